"""The manual's commands run and print what it shows, and every example and starter runs."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, SCENARIOS, answer, call

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", page.read_text(), re.M | re.S)


def check_commands(transcript):
    """Runs each `$ command`. What the page shows of its output must be there, line by line; … stands for any text."""
    environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M):
        if command.startswith("tools/test"):  # which is running now
            continue
        done = subprocess.run(command.replace("tools/thermocline", "thermocline"), shell=True, env=environment,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert done.returncode == 0 or shown, done.stdout
        pattern = ".*".join(re.escape(part.strip()) for line in shown.splitlines() for part in line.split("…"))
        assert re.search(pattern, done.stdout, re.S), f"{command} printed:\n{done.stdout}"


WORKED = [page for page in PAGES if {kind for kind, _, _ in blocks(page)} & {"console", "python"}]


@pytest.mark.parametrize("page", WORKED, ids=lambda page: page.name)
def test_commands_print_what_the_page_shows(page, monkeypatch):
    shutil.copytree(SCENARIOS, "scenarios")
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {}
    for kind, name, text in blocks(page):
        if name:
            Path(name).write_text(text)
        elif kind == "console":
            check_commands(text)
        elif kind == "python":
            exec(text, names)


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []


def keys_in(schema):
    if isinstance(schema, list):
        return set().union(*map(keys_in, schema))
    if not isinstance(schema, dict):
        return set()
    properties = schema.get("properties", {})
    inner = [value for key, value in properties.items() if key not in ("building", "compare")]
    return set(properties) | keys_in(inner + [value for key, value in schema.items() if key != "properties"])


def test_every_key_leads_a_row_of_the_reference():
    forms = json.loads(call("new", "schema").stdout)["$defs"]
    keys = keys_in([form for name, form in forms.items() if name != "size_by"])  # a rule's own --help lists those
    leads = " ".join(cell for page in PAGES for cell in re.findall(r"^\| ([^|]*) \|", page.read_text(), re.M))
    assert len(keys) > 150
    assert keys - {key for path in re.findall(r"`([\w.-]+)`", leads) for key in path.split(".")} == set()


def test_every_starter_runs():
    kinds = [line.split()[0] for line in call("new").stdout.splitlines()]
    assert len(kinds) == 20
    for kind in set(kinds) - {"schema", "study", "calibration", "design"}:
        call("new", kind, "-o", f"{kind}.yaml")
        assert answer("run", f"{kind}.yaml", "--solver", "fast")["energy_kWh"]["delivered"] > 0


def test_study_starter_shows_less_risk_in_larger_stores():
    call("new", "study", "-o", "study.yaml")
    risks = answer("sweep", "study.yaml", "-o", "study.h5")["reliability"]["shortfall"]
    assert risks[0]["probability"] > risks[-1]["probability"]


def test_wrapper_script_prints_only_the_programs_output():
    if BUILD != ROOT / "build":
        pytest.skip("the script builds in its own folder")
    assert call("--version", program=[ROOT / "tools" / "thermocline"]).stdout == call("--version").stdout
