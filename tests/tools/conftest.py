"""What the tests of the built program share."""
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("THERMOCLINE_BUILD", ROOT / "build"))
PROGRAM = BUILD / "thermocline"
SCENARIOS = ROOT / "scenarios"
FIXTURES = ROOT / "tests" / "data"
DATA = Path(os.environ.get("THERMOCLINE_DATA", ROOT.parent / "shared" / "data"))
DS439 = SCENARIOS / "ds439-secondary.yaml"
PLANTS = [file for file in sorted(SCENARIOS.glob("*.yaml"))
          if not file.stem.startswith(("study", "design", "calibration"))]

# The Python package as it has been built, for the tests and for whatever they start.
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")


def call(*arguments, status=0, program=(PROGRAM,), **options):
    """Runs the program, and checks its exit status."""
    done = subprocess.run([*program, *map(str, arguments)], capture_output=True, text=True, timeout=900, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def answer(*arguments, **options):
    return json.loads(call(*arguments, "--json", **options).stdout)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
