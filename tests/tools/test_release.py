"""What worked with a release goes on working: its scenarios, flags, JSON keys, columns, datasets and stored scenarios.
tests/release also has its HDF5 files, and a C++ and a Python program written against it."""
import json
import runpy
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import PROGRAM, ROOT, answer, call

FOLDER = ROOT / "tests" / "release"
RECORDER = runpy.run_path(str(FOLDER / "record.py"))
RECORDS = [(path.parent, json.loads(line)) for path in FOLDER.glob("*/record.jsonl")
           for line in path.read_text().splitlines()]


def name_of(value):
    return value.name if isinstance(value, Path) else value["command"]


@pytest.mark.parametrize("folder, then", RECORDS, ids=name_of)
def test_command_gives_all_that_it_gave(folder, then):
    result, now = RECORDER["observe"](PROGRAM, folder, then["command"])
    assert set(then["keys"].split()) <= set(now["keys"].split())
    # Thresholds are found to 0.1 %, and a recommended size is steady to some per cent.
    for key, value in then.get("answers", {}).items():
        assert result[key] == pytest.approx(value, rel=0.05 if key == "recommended" else 0.005), key
    if "drawn" in then:
        assert result["delivery"]["tap_volume_l"] == pytest.approx(then["drawn"], rel=1e-9)
    if "datasets" in then:
        assert set(then["attributes"].split()) <= set(now["attributes"].split())
        assert then["datasets"].items() <= now["datasets"].items()
        assert (now["columns"] + ",").startswith(then["columns"] + ",")


@pytest.mark.parametrize("folder, then", [record for record in RECORDS if "figures" in record[1]], ids=name_of)
def test_stored_scenario_gives_the_same_result(folder, then):
    # This one charged past its charging temperature, and so lost more heat than it should have.
    tolerance = 0.03 if (folder.name, "substation" in then["command"]) == ("829d487", True) else 0.005
    Path("stored.yaml").write_text(then["stored"])
    assert RECORDER["figures"](answer("run", "stored.yaml", "--solver", "fast")) == pytest.approx(
        then["figures"], rel=tolerance, abs=1e-9)


@pytest.mark.parametrize("file", FOLDER.glob("*/stored/run-*.h5"), ids=name_of)
def test_stored_run_gives_its_page_and_runs_again(file):
    with h5py.File(file) as stored:
        scenario, then = stored.attrs["scenario"], json.loads(stored.attrs["result"])
    call("report", file, "-o", "page.html")
    page = Path("page.html").read_text()
    assert all(f'"name":"{tank["name"]}"' in page for tank in then["tanks"])
    assert f'"supplied":{then["energy_kWh"]["supplied"]}' in page
    Path("stored.yaml").write_text(scenario)
    assert RECORDER["figures"](answer("run", "stored.yaml")) == pytest.approx(RECORDER["figures"](then), rel=0.005)


@pytest.mark.parametrize("file", FOLDER.glob("*/stored/sweep-*.h5"), ids=name_of)
def test_stored_sweep_is_read_whole(file):
    call("merge", file, "-o", "copy.h5", "--report", "page.html")
    with h5py.File(file) as old, h5py.File("copy.h5") as new:
        assert len(old) > 20
        for name, dataset in old.items():
            np.testing.assert_array_equal(new[name][()], dataset[()])


@pytest.mark.parametrize("program", FOLDER.glob("*/program.py"), ids=lambda path: path.parent.name)
def test_python_program_still_works(program):
    assert call(program, program=[sys.executable]).stdout == "all is as it was\n"
