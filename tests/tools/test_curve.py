"""The sizing curve, and the rules against it."""
import csv
import json
import re
from pathlib import Path

import pytest
from conftest import ROOT, SCENARIOS, answer, call

import thermocline as tc


FLATS = (SCENARIOS / "flats.yaml", "--set=tank.nodes=8", "--set=simulation.duration=2 d")
# 300 l at 50 K within an hour, once a day, from a store that hardly mixes and loses nothing.
HOUR = {"tank": {"volume": "300 l", "nodes": 60, "inlet_mixing": "none", "loss": "none"},
        "heaters": [{"source": {"type": "district-heating", "supply": "60 °C", "power": "5 kW"},
                     "via": {"type": "direct", "flow": "86 l/h"}, "control": "always"}],
        "water": {"density": "1000 kg/m3", "specific_heat": "4186 J/(kg K)", "conductivity": "0 W/(m K)"},
        "demand": {"draws": [{"at": "7 h", "volume": "500 l", "for": "1 h", "temperature": "40 °C"}], "repeat": "24 h"},
        "compare": {"rules": "none", "designs": [{"name": "twice", "volume": "428 l", "power": "10 kW"}]}}


def test_the_curve_of_one_even_draw_is_the_straight_line_of_its_balance():
    Path("hour.yaml").write_text(json.dumps(HOUR))
    curve = answer("curve", "hour.yaml", "--csv", "curve.csv", "-o", "curve.h5")
    *stored, last = curve["points"]
    assert len(stored) == 10 and stored[0]["power_kW"] < 1.5 * curve["mean_load_kW"]
    assert last["volume_l"] == 0 and last["power_kW"] == pytest.approx(17.44, rel=0.01)
    for point in stored:
        assert point["ideal_l"] == pytest.approx(300 - 17.2 * point["power_kW"], rel=0.01)
        assert point["volume_l"] == pytest.approx(300 - 17.2 * point["power_kW"], rel=0.04)
    assert curve["rules"][0]["margin_percent"] == pytest.approx(100, abs=6)
    rows = list(csv.DictReader(Path("curve.csv").open()))
    assert [float(row["volume_l"]) for row in rows] == pytest.approx([point["volume_l"] for point in curve["points"]])
    call("report", "curve.h5", "-o", "curve.html")
    assert "twice" in Path("curve.html").read_text()


def test_points_are_those_of_margin_with_the_flow_following():
    points = answer("curve", *FLATS, "--powers=30kW,20kW")["points"]
    assert [point["power_kW"] for point in points] == [20, 30]
    for point in points:
        margin = answer("margin", *FLATS, f"--set=heaters.0.source.power={point['power_kW']} kW",
                        f"--set=heaters.0.via.flow={17.5 * point['power_kW']} l/h")
        assert point["volume_l"] == pytest.approx(margin["recommended"], rel=0.06)
        volumes = [row["volume_l"] for row in point["by_reliability"]]
        assert len(volumes) == 3 and volumes == sorted(volumes)


def test_python_has_the_points_as_a_dataset():
    points = tc.curve(HOUR, powers=["5 kW", "10 kW"]).points
    assert float(points.ideal_l.sel(power_kW=10)) == pytest.approx(128, rel=0.01)


@pytest.mark.parametrize("arguments, cause", [
    ([SCENARIOS / "instantaneous.yaml"], "has no tank"), ([*FLATS, "--powers=5"], "needs a unit"),
    ([*FLATS, "--powers=0kW"], "above zero")])
def test_what_has_no_curve_is_refused(arguments, cause):
    assert cause in call("curve", *arguments, status=2).stderr


def test_compare_gives_the_margin_by_plant_and_marks_a_rule_outside_its_range():
    Path("hour.yaml").write_text(json.dumps(HOUR))
    assert answer("compare", "hour.yaml", "--quick")["rows"][-1]["plant_margin_percent"] == pytest.approx(28, abs=4)
    found = answer("compare", *FLATS, "--quick", "--solver=fast", "--set=building.occupants=100")
    assert {row["name"] for row in found["rows"] if row["outside_range"]} == {"peak-hour"}
    assert any("one seed" in text for text in found["warnings"])


@pytest.mark.parametrize("flats, kilowatts", [(8, 3), (60, 40)])
def test_the_closed_form_lies_a_little_above_the_recommended_plant(flats, kilowatts):
    litres = answer("size", "measured-flats", f"flats={flats}", "daily_volume=110l", f"power={kilowatts}kW")["volume_l"]
    margin = answer("margin", *FLATS, "--vary=plant", f"--set=demand.random.flats={flats}", "--set=tank.nodes=12",
                    f"--set=tank={{volume: {litres:.1f} l, construction: ordinary, nodes: 12}}",
                    f"--set=heaters.0.source.power={kilowatts} kW", f"--set=heaters.0.via.flow={17.5 * kilowatts} l/h")
    assert 0 <= margin["recommended_margin_percent"] <= 15


@pytest.mark.parametrize("shape", [1.5, 4])
@pytest.mark.parametrize("flow", [20, 70])
@pytest.mark.parametrize("side", ["secondary", "primary"])
def test_the_advice_on_the_30_litres_holds_at_its_corners(shape, flow, side):
    advised = int(re.search(r"outlet,\s+and\s+add\s+(\d+) %", (ROOT / "docs" / "correction.md").read_text())[1])
    litres = answer("size", "ds439-store", f"side={side}", f"charge_flow={flow}l/h")["volume_l"] * (1 + advised / 100)
    assert answer("run", SCENARIOS / f"ds439-{side}.yaml", f"--set=heaters.0.via.flow={flow} l/h",
                  f"--set=tank={{volume: {litres:.1f} l, construction: ordinary, aspect_ratio: {shape}}}"
                  )["verdict"]["holds"]
