"""The JSON Schema is made from the readers. It must accept all that they do in the examples, and refuse nonsense."""
import json
import re

import jsonschema
import pytest
import yaml
from conftest import FIXTURES, ROOT, SCENARIOS, answer, call

SCHEMA = json.loads(call("new", "schema").stdout)
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
FILES = sorted([*SCENARIOS.glob("*.yaml"), *FIXTURES.glob("*.yaml"), *(ROOT / "validation").rglob("*.yaml"),
                *(ROOT / "tests" / "faults").rglob("*.yaml"), *(ROOT / "tests" / "release").rglob("*.yaml")])


def load(text):
    # PyYAML follows YAML 1.1, where 12:30 is a number and 2025-01-01 a date; editors and the reader do not.
    return yaml.safe_load(re.sub(r"(?<=[ \[])(\d\d:\d\d|\d{4}-\d\d-\d\d)(?=[,\]}\n])", r'"\1"', text))


def test_accepts_every_example_and_stored_scenario():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    records = [json.loads(line) for path in (ROOT / "tests" / "release").glob("*/record.jsonl") for line in path.open()]
    texts = [path.read_text() for path in FILES] + [record["stored"] for record in records if record.get("stored")]
    assert len(texts) > 80
    for text in texts:
        document = load(text)
        kind = next((i for i, mark in enumerate(["vary", "fit", "choose"], 1) if mark in document), 0)
        jsonschema.validate(document, {**SCHEMA, "anyOf": [SCHEMA["anyOf"][kind]]})


@pytest.mark.parametrize("text", [
    "tank: {volume: 68}", "tank: {volum: 68 l}", "tanks: [{role: spare}]", "tank: {loss: {class: G}}",
    "heaters: [{source: {type: wood}}]", "heaters: [{control: {disinfection: {day: payday}}}]",
    "heaters: [{via: {to: {tank: a, height: 1 m}}}]", "demand: eu-5xl", "demand: {profile: {spread: {seeds: 1}}}",
    "cold_water: {file: a.csv, gaps: skip}", "require: {hygiene: {growth: 3}}", "compare: {rules: {thumb: skip}}",
    "{scenario: a.yaml, vary: {a: {from: 1, to: 2, spacing: wide}}}",
])
def test_refuses_what_the_reader_refuses(text):
    assert not VALIDATOR.is_valid(load(text))


def test_knows_every_rule_with_its_inputs():
    size_by = SCHEMA["$defs"]["size_by"]["properties"]
    rules = answer("size")["rules"]
    assert size_by["rule"]["enum"] == [rule["rule"] for rule in rules]
    assert {entry["name"] for rule in rules for entry in rule["inputs"]} == set(size_by) - {"rule"}


def keys_of(schema):
    if isinstance(schema, list):
        return {key for inner in schema for key in keys_of(inner)}
    if not isinstance(schema, dict):
        return set()
    named = schema.get("properties", {})
    return set(named) | keys_of([*named.values(), *(value for key, value in schema.items() if key != "properties")])


def test_every_key_is_in_the_manual():
    manual = set(re.findall(r"\w+-jet|\w+", " ".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))))
    forms = SCHEMA["$defs"]
    # The rules' names and inputs are listed by "size --help".
    of_rules = set(forms["size_by"]["properties"]) | set(forms["size_by"]["properties"]["rule"]["enum"])
    assert keys_of(list(forms.values())) - of_rules - manual == set()
