"""The command line: exit statuses, streams, JSON keys, and files that must come to no harm."""
import csv
import os
import pty
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from conftest import DS439, FIXTURES, PROGRAM, SCENARIOS, answer, call

YEAR = SCENARIOS / "year-electric.yaml"


def test_result_leads_with_the_answer_and_strict_sets_the_status():
    plain = call("run", DS439)
    assert plain.stdout.startswith("FAILS  supply falls to 23.8 °C, 16.2 K below the tap's 40 °C, at 1:05:00\n")
    assert "\x1b" not in plain.stdout and plain.stderr == ""
    call("run", DS439, "--strict", status=1)
    call("run", "--set", "tank.volume=98l", DS439, "--strict", "--set", "heaters.0.via.flow=75l/h")


@pytest.mark.parametrize("arguments, status, cause", [
    (["run", "nowhere.yaml"], 2, "No such file"),
    (["run", DS439, "--solver", "quick"], 2, "cvode"),
    (["run", DS439, "--set", "tank.volume=68"], 2, "tank.volume needs a unit"),
    (["rnu"], 2, "choose from"),
    (["run", DS439, "--csv", "-"], 2, "needs a file"),
    (["run", DS439, "-o", ""], 2, "needs a file"),
    (["sweep", DS439, "-o", "x.h5"], 2, "not a study"),
    (["run", DS439, "-o", "no/folder/x.h5"], 3, "cannot write"),
    (["run", DS439, "--set", "heaters.0.via.flow=90m3/s", "--set", "tank.volume=0.001l"], 3, "failed at 0:00:00"),
    (["profile", FIXTURES / "readings.csv"], 2, "--cumulative true"),
])
def test_errors_name_their_cause_on_standard_error(arguments, status, cause):
    done = call(*arguments, status=status)
    assert cause in done.stderr and done.stdout == ""


def test_json_has_the_promised_keys():
    run = answer("run", DS439)
    assert {"holds", "min_margin_K", "min_supply_C", "first_failure_s", "time_below_s", "volume_below_l"} <= set(
        run["verdict"])
    assert list(run["energy_kWh"]) == [
        "supplied", "delivered", "unmet", "tank_loss", "pipe_loss", "stored_change", "residual"]
    assert {"name", "heat_kWh", "input_kWh", "starts", "on_time_s"} <= set(run["heaters"][0])
    assert (len(run["final"]["nodes_C"]), run["solver"], run["warnings"]) == (12, "cvode", [])

    assert "recommended" not in answer("margin", DS439, "--quick")
    margin = answer("margin", DS439)
    assert margin["recommended"] == margin["recommended_range"][1] == 86
    assert margin["required"] + sum(step["amount"] for step in margin["allowances"]) == pytest.approx(86)
    assert (margin["vary"], margin["unit"], margin["given"], margin["confirmed_by"]) == (
        "tank.volume", "l", 68, "cvode")
    assert margin["margin_percent"] == pytest.approx(100 * (68 / 85.9 - 1), abs=0.2)
    assert answer("margin", DS439, "--solver", "fast")["confirmed_by"] is None

    size = answer("size", "peak-hour", "occupants=200", "hot=55C", "cold=10C", "fraction=0.7", "efficiency=0.985")
    assert (size["volume_l"], size["power_kW"]) == pytest.approx((850, 63.387), abs=5e-4)
    assert size["rule"] == "peak-hour" and size["steps"] and size["warnings"] == []

    profile = answer("profile", FIXTURES / "hours.csv")
    assert (profile["rows"], profile["step_s"], profile["start"], profile["gaps"]) == (
        6, 3600, "2024-01-29T06:00:00", 0)
    assert profile["total_l"] == pytest.approx(1442)


def test_help_has_examples_and_rules_list_their_inputs():
    assert call("--version").stdout.startswith("thermocline 1.")
    for command in "run size margin compare sweep merge profile report new".split():
        assert f"thermocline {command} " in call(command, "--help").stdout.split("Examples:")[1]
    assert "demand_number" in call("size", "din-4708", "--help").stdout
    assert "ds439-exchanger" in call("size").stdout


def test_result_ignores_locale_and_time_zone():
    elsewhere = {**os.environ, "LC_ALL": "de_DE.UTF-8", "TZ": "Pacific/Auckland"}
    arguments = ("run", FIXTURES / "everything.yaml", "--solver", "fast")
    assert answer(*arguments, env=elsewhere) == answer(*arguments)


def test_terminal_gets_colour_and_progress():
    reader, writer = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    environment.pop("NO_COLOR", None)
    process = subprocess.Popen([PROGRAM, "run", YEAR, "--set", "simulation.duration=100 years"], stderr=writer,
                               env=environment)
    seen = b""
    while b"simulating" not in seen:
        seen += os.read(reader, 1000)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    subprocess.run([PROGRAM, "run", DS439], stdout=writer, env=environment, check=True)
    while b"FAILS" not in seen:
        seen += os.read(reader, 1000)
    assert b"\x1b[1;31mFAILS" in seen


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))


def bytes_written(process):
    assert process.poll() is None
    return int(re.search(r"wchar: (\d+)", Path(f"/proc/{process.pid}/io").read_text())[1])


@pytest.mark.parametrize("option", ["-o", "--csv"])
def test_existing_output_survives_whatever_happens(option):
    Path("out").write_text("precious")
    long_run = ["run", YEAR, "--set", "simulation.duration=50 years", option, "out"]
    call("run", DS439, "--set", "tank.nodes=0", option, "out", status=2)
    assert re.search("cannot write .*out", call(*long_run, status=3, preexec_fn=small_files).stderr)
    for stop in (signal.SIGINT, signal.SIGKILL):
        assert os.listdir() == ["out"]
        process = subprocess.Popen([PROGRAM, *long_run])
        while bytes_written(process) < 10_000:
            time.sleep(0.05)
        process.send_signal(stop)
        assert process.wait() != 0
    assert Path("out").read_text() == "precious"


def test_output_may_replace_a_file_that_is_open_but_never_an_input():
    call("run", DS439, "-o", "out.h5")
    with h5py.File("out.h5") as held:
        call("run", DS439, "--set", "tank.nodes=3", "-o", "out.h5")
        assert held["temperature"][:].shape == (391, 12)
    Path("meter.csv").write_text("time_min,v [l]\n0,5\n1,0\n")
    done = call("run", DS439, "--set", "demand={profile: {file: meter.csv}}", "--csv", "./meter.csv", status=2)
    assert "also an input" in done.stderr
    call("new", "electric", "-o", "meter.csv", status=2)


@pytest.mark.parametrize("name", ["=1+1", "+SUM(A1)", "-2+3", "@cmd", " \t=1", 'a",=1', "a;=1", "two\nlines"])
def test_names_stay_text_in_csv(name):
    quoted = '"' + name.replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t") + '"'
    call("run", DS439, "--set", f"heaters.0.name={quoted}", "--csv", "run.csv")
    Path("study.yaml").write_text(f"scenario: {DS439}\nvary: {{name: [{quoted}, plain]}}")
    call("sweep", "study.yaml", "-o", "study.h5", "--csv", "study.csv")
    for table, rows in (("run.csv", 392), ("study.csv", 3)):
        lines = Path(table).read_text().splitlines()
        assert len(lines) == rows and len({len(row) for row in csv.reader(lines)}) == 1
        cells = next(csv.reader(lines)) + [row[0] for row in csv.reader(lines)]
        cells += [cell for row in csv.reader(lines, delimiter=";") for cell in row]
        assert not any(cell.strip().startswith(tuple("=+-@")) for cell in cells)
