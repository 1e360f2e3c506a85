"""Plants that lead a search astray, and what plain runs say of the answers."""
import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import xarray
from conftest import DATA, PROGRAM, ROOT, SCENARIOS, answer, call

sys.path.insert(0, str(ROOT / "validation"))
import claims  # noqa: E402

FAULTS = ROOT / "tests" / "faults" / "answers"


def plain(file, litres, duration="365 d", *more):
    return answer("run", file, "--solver=fast", f"--set=tank.volume={litres} l",
                  f"--set=simulation.duration={duration}", *more)["verdict"]


def cold_share(file, litres, *more):
    verdict = plain(file, litres, "60 years", *more)
    return verdict["cold_days"] / verdict["days"]


@pytest.mark.parametrize("name", ["settles-too-soon", "large-store", "runs-down"])
def test_a_store_that_runs_down_slowly_does_not_hold(name):
    file = FAULTS / f"{name}.yaml"
    margin = answer("margin", file, "--strict", status=1)
    # The last lies in a narrow window of sizes that get through.
    assert not plain(file, 400 if name == "runs-down" else margin["given"])["holds"]
    assert ("only a window from about" in margin["reason"]) == (name == "runs-down")

    assert not margin["enough"]
    assert margin["recommended"] is None or plain(file, margin["recommended"], "3 years")["holds"]


def test_a_size_lasts_through_the_common_period_of_all_inputs():
    file = FAULTS / "common-period.yaml"
    margin = answer("margin", file)
    assert margin["verdict"] == "too small"
    assert 350 <= margin["recommended"] <= 380
    assert plain(file, margin["recommended"])["holds"] and not plain(file, 340)["holds"]
    Path("design.yaml").write_text(json.dumps({
        "scenario": str(file), "choose": {"tank.volume": {"200 l": 500, "300 l": 600, "400 l": 700}}}))
    assert answer("design", "design.yaml")["best"] == {"tank.volume": "400 l"}


def test_a_cycle_of_several_days_is_judged_whole():
    margin = answer("margin", FAULTS / "every-other-day.yaml")
    assert plain(FAULTS / "every-other-day.yaml", margin["given"])["cold_days"] > 150
    assert margin["verdict"] == "fails"
    by_month = {answer("margin", FAULTS / "every-other-day.yaml", "--set=require.period=month",
                       f"--set=simulation.start=2025-01-{day}")["recommended"] for day in (10, 24, 27, 29)}
    assert by_month == {margin["recommended"]}


def test_a_close_call_is_followed_for_years():
    Path("plant.yaml").write_text(json.dumps(claims.plant(298)))
    margin = answer("margin", "plant.yaml")
    assert plain("plant.yaml", margin["given"])["min_margin_K"] < 0.5
    assert margin["enough"] == plain("plant.yaml", margin["given"], "5 years")["holds"]


def test_a_weekly_demand_meets_a_yearly_frost_on_every_weekday():
    Path("air.csv").write_text("time [d],air [°C]\n" + "".join(
        f"{day},{-20 if day == 45 else 10}\n" for day in range(365)))
    source = {"type": "heat-pump", "capacity": "4 kW", "supply": "60 °C", "cop": 3, "rated_at": "A7/W55",
              "source_temperature": {"file": "air.csv", "repeat": True}}
    Path("frost.yaml").write_text(json.dumps({
        "tank": {"volume": "450 l", "nodes": 8}, "heaters": [{"source": source}], "demand": {
            "draws": [{"at": "130 h", "volume": "1200 l", "for": "8 h", "temperature": "42 °C"}], "repeat": "7 d"}}))
    margin = answer("margin", "frost.yaml")
    size = margin["recommended"]
    assert margin["recommended_if_ordinary"] > 0.95 * size

    assert plain("frost.yaml", size, "8 years")["holds"]
    assert plain("frost.yaml", 0.9 * size)["holds"] and not plain("frost.yaml", 0.9 * size, "8 years")["holds"]


def test_a_quiet_first_week_does_not_bound_the_search():
    Path("camp.csv").write_text("time [h],v [l]\n" + "".join(
        f"{hour},{(900 if hour > 24 * 20 else 5) * (hour % 24 == 8)}\n" for hour in range(24 * 30)))
    Path("camp.yaml").write_text(json.dumps({
        "tank": {"volume": "900 l", "nodes": 8}, "heaters": [{"source": {"type": "electric", "power": "10 kW"}}],
        "demand": {"profile": {"file": "camp.csv"}, "temperature": "42 °C"}}))
    assert answer("margin", "camp.yaml")["verdict"] == "holds"


def test_the_range_is_right_where_no_bucket_foresees_the_cold_days():
    # Plain runs of 600 years are cold on 1 % of days at 505 l.
    low, high = answer("margin", FAULTS / "skipped-charge.yaml")["recommended_range"]
    assert 470 < low <= 505 <= high < 550


def test_every_command_reads_the_one_verdict():
    file = FAULTS / "event.yaml"
    assert call("margin", file, "--strict", status=1).stdout.startswith("FAILS")
    assert call("run", file, "--strict").stdout.startswith("HOLDS")
    Path("study.yaml").write_text(json.dumps({"scenario": str(file), "job": "margin", "margin": {"recommend": True},
                                              "vary": {"tank.volume": ["236 l", "300 l"]}}))
    assert answer("sweep", "study.yaml", "-o", "x.h5", "--strict", status=1)["holding"] == 1
    with xarray.open_dataset("x.h5") as sweep:
        assert list(sweep.enough.values) == [0, 1]


def test_days_start_from_their_own_weekday():
    file = FAULTS / "office-too-small.yaml"
    size = answer("margin", file)["recommended"]
    assert 263 <= size <= 274
    assert cold_share(file, size) < 0.016


def test_an_office_that_rests_at_weekends_gets_a_size():
    file = FAULTS / "office-no-size.yaml"
    size = answer("margin", file)["recommended"]
    assert size < 405
    assert 0.004 < cold_share(file, size) < 0.016


def test_no_store_cures_a_hygiene_setting():
    margin = answer("margin", FAULTS / "hygiene-binds.yaml", "--set=simulation.duration=14 d")
    assert (margin["recommended"], margin["verdict"], margin["limited_by"]) == (None, "no size", "hygiene")
    assert margin["for_the_taps"] == pytest.approx(925, rel=0.1)
    assert "the circulation's return" in margin["reason"] and "more flow or less loss" in margin["reason"]


FROST = {"format": 2, "tank": {"volume": "400 l", "nodes": 6}, "simulation": {"duration": "7 d", "start": "2026-01-01"},
         "cold_water": {"file": "mains.csv", "repeat": True},
         "heaters": [{"source": {"type": "electric", "power": "3 kW"}}],
         "demand": {"random": {"flats": 6, "pattern": "czech-day"}, "temperature": "45 °C"}}


def test_cold_days_that_gather_are_dated_and_the_worst_month_can_decide():
    Path("mains.csv").write_text("time [d],mains [°C]\n" + "".join(
        f"{day},{2 if 40 <= day < 45 else 28}\n" for day in range(365)))
    Path("frost.yaml").write_text(json.dumps(FROST))
    year = answer("margin", "frost.yaml")
    months = year["cold_share_by_month"]
    assert months[1] > 0.5 * sum(months)
    assert any("the cold days gather" in text and "February" in text for text in year["warnings"])
    month = answer("margin", "frost.yaml", "--set=require.period=month")
    assert month["period"] == "month" and month["recommended"] > 1.1 * year["recommended"]


@pytest.mark.skipif(not (DATA / "weather").exists(), reason="THERMOCLINE_DATA does not name the weather's folder")
def test_a_hotels_cold_days_fall_in_its_frost():
    margin = answer("margin", FAULTS / "hotel.yaml", "--vary=tanks.store.volume", "--set=simulation.duration=7 d",
                    f"--set=weather.file={DATA / 'weather' / 'chicago.epw'}")
    # In plain runs of 100 seeds, January and February are cold on 5 to 6 % of their days.
    months = margin["cold_share_by_month"]
    assert min(months[:2]) > 0.025 and max(months[4:10]) < 0.005
    assert any(re.search("the cold days gather.* from (December|January) to", text) for text in margin["warnings"])


def values_of(margin):
    return [f"--set={path}={value}" for path, value in margin["recommended_values"].items()]


def test_all_heaters_scale_together_and_are_answered_in_kilowatts():
    source = {"type": "heat-pump", "supply": "60 °C", "map": {
        "source": ["0 °C", "20 °C"], "sink": ["60 °C"], "capacity": [["1 kW"], ["1 kW"]], "cop": [[3], [3]]}}
    Path("two.yaml").write_text(json.dumps({"tank": {"volume": "120 l", "nodes": 6}, "demand": {"standard": "eu-l"},
                                            "heaters": [{"source": source}] * 2}))
    margin = answer("margin", "two.yaml", "--vary=heaters.*.source.map.scale")
    assert len(margin["recommended_values"]) == 2
    assert margin["recommended_kW"] == pytest.approx(2 * margin["recommended"])
    assert answer("run", "two.yaml", "--set=simulation.duration=28 d", *values_of(margin))["verdict"]["holds"]


def test_an_exchangers_rating_is_searched():
    Path("station.yaml").write_text(json.dumps({
        "heaters": [{"source": {"type": "district-heating", "supply": "60 °C"},
                     "via": {"type": "exchanger", "rating": "20 kW at 60/20/10/45 °C"}}],
        "delivery": {"type": "instantaneous", "temperature": "45 °C"},
        "demand": {"draws": [{"at": "0 h", "flow": "12 l/min", "for": "5 min", "temperature": "45 °C"}]}}))
    margin = answer("margin", "station.yaml", "--vary=heaters.0.via.rating")
    assert margin["unit"] == "kW"
    # 12 l/min by 35 K, at the rating's own temperatures.
    assert margin["required"] == pytest.approx(12 / 60 * 4.18 * 35, rel=0.03)


def test_the_whole_plant_scales_as_the_demand_does():
    plant = (SCENARIOS / "ds439-secondary.yaml", "--vary=plant")
    margin = answer("margin", *plant)
    assert margin["given"] == 1 and {"tank.volume", "heaters.0.via.flow"} <= set(margin["recommended_values"])
    doubled = answer("margin", *plant, "--set=demand.scale=2")
    assert doubled["required"] == pytest.approx(2 * margin["required"], rel=0.01)


@pytest.mark.parametrize("arguments", [
    ["margin", FAULTS / "trials-differ.yaml", "--quick"],
    ["margin", SCENARIOS / "flats.yaml", "--set=simulation.duration=2 d", "--set=tank.nodes=6"],
    ["compare", SCENARIOS / "flats.yaml", "--quick", "--set=simulation.duration=2 d", "--set=tank.nodes=6"]])
def test_no_answer_depends_on_the_threads(arguments):
    assert answer(*arguments, "--threads=1") == answer(*arguments, "--threads=3")


def test_a_design_pays_for_its_starting_charge():
    assert answer("design", FAULTS / "design-charge.yaml")["yearly_cost"] == pytest.approx(848, abs=4)


def test_a_flow_that_caps_its_source_is_named():
    assert "caps the source" in call("sweep", FAULTS / "flat-power.yaml", "-o", "x.h5").stderr
    Path("plant.yaml").write_text(xarray.open_dataset("x.h5").attrs["scenario"])
    assert "caps the source" in call("run", "plant.yaml").stderr
    assert "caps the source" not in call("run", "plant.yaml", "--set=heaters.0.source.power=39 kW").stderr


def test_a_margin_is_stored_with_its_scenario():
    margin = answer("margin", SCENARIOS / "ds439-secondary.yaml", "-o", "margin.h5")
    with xarray.open_dataset("margin.h5") as stored:
        assert json.loads(stored.attrs["result"])["recommended"] == margin["recommended"]
        assert stored.attrs["program_version"] in call("--version").stdout
        Path("again.yaml").write_text(stored.attrs["scenario"])
    assert answer("margin", "again.yaml")["recommended"] == margin["recommended"]
    call("report", "margin.h5", "-o", "margin.html")
    assert str(margin["recommended"]) in Path("margin.html").read_text()


def test_an_interrupted_search_gives_its_bracket():
    reader, writer = os.openpty()
    process = subprocess.Popen([PROGRAM, "margin", SCENARIOS / "flats.yaml", "--set=tank.nodes=200"], stderr=writer,
                               env={**os.environ, "TERM": "xterm"})
    os.close(writer)
    seen = b""
    while b"left" not in seen:
        seen += os.read(reader, 1000)
    process.send_signal(signal.SIGINT)
    with contextlib.suppress(OSError):
        while more := os.read(reader, 1000):
            seen += more
    assert process.wait() == 130
    assert re.search(r"interrupted\s+in this one run, [\d.]+ l (holds|fails)", seen.decode())


def test_plain_runs_bear_out_the_claims_for_drawn_plants():
    found = claims.check([0, 1, 3, 4, 6, 7, 9, 10, 2, 5], years=30)
    assert [each["refuted"] for each in found] == [[]] * len(found)
    assert sum(each["has_size"] for each in found) >= 5
