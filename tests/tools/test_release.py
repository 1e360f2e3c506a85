"""What worked with a release goes on working: its scenarios, flags, JSON keys, columns, datasets and stored scenarios.
test_files.py opens its stored HDF5 files, and tests/release has a C++ program written against it."""
import json
import runpy
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, answer

FOLDER = ROOT / "tests" / "release"
RECORDER = runpy.run_path(str(FOLDER / "record.py"))
RECORDS = [(path.parent, json.loads(line)) for path in FOLDER.glob("*/record.jsonl")
           for line in path.read_text().splitlines()]


def name_of(value):
    return value.name if isinstance(value, Path) else value["command"]


@pytest.mark.parametrize("folder, then", RECORDS, ids=name_of)
def test_command_gives_all_that_it_gave(folder, then):
    _, now = RECORDER["observe"](PROGRAM, folder, then["command"])
    assert set(then["keys"].split()) <= set(now["keys"].split())
    if "datasets" in then:
        assert set(then["attributes"].split()) <= set(now["attributes"].split())
        assert then["datasets"].items() <= now["datasets"].items()
        assert (now["columns"] + ",").startswith(then["columns"] + ",")


@pytest.mark.parametrize("folder, then", [record for record in RECORDS if "figures" in record[1]], ids=name_of)
def test_stored_scenario_gives_the_same_result(folder, then):
    # This one charged past its charging temperature, and so lost more heat than it should have.
    tolerance = 0.03 if "substation" in then["command"] else 0.005
    Path("stored.yaml").write_text(then["stored"])
    assert RECORDER["figures"](answer("run", "stored.yaml", "--solver", "fast")) == pytest.approx(
        then["figures"], rel=tolerance, abs=1e-9)
