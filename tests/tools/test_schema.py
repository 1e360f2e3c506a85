"""The JSON Schema says what the reader does: the same keys at every place, and the same words."""
import copy
import json
import re
from pathlib import Path
from subprocess import run

import jsonschema
import yaml
from conftest import FIXTURES, PROGRAM, ROOT, SCENARIOS, answer, call

SCHEMA = json.loads((ROOT / "tools" / "schema.json").read_text())
FILES = sorted([*SCENARIOS.glob("*.yaml"), *FIXTURES.glob("*.yaml"), *(ROOT / "validation").rglob("*.yaml")])

# Forms that no example happens to use.
MORE = [
    {"tank": {"volume": "9 l", "inlet_mixing": {"zone": "9 %"}, "loss": {"insulation": "5 cm"}},
     "demand": {"standard": "din-4708", "demand_number": 1}, "delivery": {"type": "exchanger"}},
    {"tank": {"volume": "9 l"}, "demand": {"standard": "csn-06-0320", "occupants": 1},
     "delivery": {"type": "exchanger", "ua": "2 kW/K"}},
    {"tank": {"volume": "9 l"}, "demand": "eu-s", "delivery": {"type": "coil", "ua": "2 kW/K"}},
]


def load(path):
    # PyYAML follows YAML 1.1, where 12:30 is a number; editors and the reader do not.
    return yaml.safe_load(re.sub(r"(?<=[ \[])(\d\d:\d\d)(?=[,\]}\n])", r'"\1"', path.read_text()))


def alternatives(schema):
    if "$ref" in schema:
        return alternatives(SCHEMA["$defs"][schema["$ref"].split("/")[-1]])
    return [leaf for choice in schema["anyOf"] for leaf in alternatives(choice)] if "anyOf" in schema else [schema]


def places(value, schema, path=()):
    """Every value of a document that the schema closes: a map of known keys, or a word of a list."""
    choices = alternatives(schema)
    if isinstance(value, dict):
        fitting = [choice for choice in choices if jsonschema.Draft202012Validator(
            {**choice, "$defs": SCHEMA["$defs"]}).is_valid(value)][0]
        if fitting.get("additionalProperties") is False:
            yield path, fitting, [choice for choice in choices if "properties" in choice]
        for key, inner in value.items():
            rule = fitting.get("properties", {}).get(key, fitting.get("additionalProperties"))
            yield from places(inner, rule, (*path, key)) if rule else ()
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            for choice in choices:
                yield from places(inner, choice["items"], (*path, index)) if "items" in choice else ()
    elif "enum" in schema:
        yield path, schema, [schema]


def offered(document, path):
    """What the reader offers in place of nonsense at a path."""
    spoilt = copy.deepcopy(document)
    parent = holder = {"root": spoilt}
    key = "root"
    for step in path:
        parent, key = parent[key], step
    if isinstance(parent[key], dict):
        parent[key]["qqqqqqqqqqqq"] = 1
    else:
        parent[key] = "qqqqqqqqqqqq"
    Path("spoilt.yaml").write_text(json.dumps(holder["root"], indent=1, ensure_ascii=False))
    command = ["sweep", "-o", "x.h5"] if "vary" in document else ["compare" if path[:1] == ("compare",) else "run"]
    errors = run([PROGRAM, *command, "spoilt.yaml"], capture_output=True, text=True).stderr
    choices = re.search(r"qqqq.*\n.*\n.*choose from: (.*)", errors)
    return set(choices[1].split(", ")) if choices else set()


def test_new_writes_this_schema_and_it_accepts_every_example():
    assert json.loads(call("new", "schema").stdout) == SCHEMA
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    for path in FILES:
        jsonschema.validate(load(path), SCHEMA)
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid({"tank": {"volume": 68}})
    rules = [rule["rule"] for rule in answer("size")["rules"]]
    assert SCHEMA["$defs"]["size_by"]["properties"]["rule"]["enum"] == rules


def test_schema_and_reader_have_the_same_keys_and_words():
    for source in (*FIXTURES.glob("*.csv"), *SCENARIOS.glob("*.yaml")):
        Path(source.name).symlink_to(source)
    schemas, read, tried = {}, {}, set()
    for document in [load(path) for path in FILES if "validation" not in path.parts] + MORE:
        for path, schema, siblings in places(document, SCHEMA):
            value = document
            for step in path:
                value = value[step]
            kind = (*sorted(value), value.get("type"), value.get("side")) if isinstance(value, dict) else ()
            form = (id(schema), kind)
            if form not in tried:
                tried.add(form)
                schemas.setdefault(id(schema), (path, schema, []))[2].extend(siblings)
                read.setdefault(id(schema), set()).update(offered(document, path))

    assert len(schemas) > 40
    for identity, (path, schema, siblings) in schemas.items():
        allowed = {word for choice in siblings for word in choice.get("properties", choice.get("enum"))}
        assert read[identity] <= allowed, f"the schema lacks something at {path}"
        # A temperature's series has no scale, and the one in the examples is a temperature's.
        promised = set(schema.get("properties", schema.get("enum"))) - ({"scale"} if path == ("ambient",) else set())
        assert promised <= read[identity], f"the reader lacks something at {path}"
