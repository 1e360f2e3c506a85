"""Random draws in both formats, and years like a meter's record."""
import json
import math
import random
from datetime import date, timedelta
from pathlib import Path

import numpy
import pytest
import xarray
from conftest import DATA, ROOT, answer, call

STATION = ROOT / "tests" / "faults" / "demand" / "flat-station.yaml"
PLANT = {"tank": {"volume": "600 l", "nodes": 6}, "require": {"setpoint": "45 °C"},
         "heaters": [{"source": {"type": "electric", "power": "10 kW"}}]}
HOURS = [1, 1, 1, 1, 1, 2, 6, 12, 8, 4, 3, 3, 4, 3, 3, 3, 4, 6, 8, 9, 7, 5, 3, 2]  # per cent of the day
needs_data = pytest.mark.skipif(not (DATA / "profiles").is_dir(), reason="THERMOCLINE_DATA names no measurements")


def scenario(demand, version=2, **keys):
    Path("plant.yaml").write_text(json.dumps({"format": version, **PLANT, "demand": demand | {"temperature": "55 °C"},
                                              **keys}))
    return "plant.yaml"


def litres_by_hour(demand, days=364, version=2):
    call("run", scenario(demand, version, simulation={"duration": f"{days} d", "output_step": "1 h"}),
         "--solver=fast", "-o", "run.h5")
    with xarray.open_dataset("run.h5") as run:
        return 60 * run.tap_flow.values[1:].reshape(days, 24)


def meter(first=date(2026, 5, 4), days=28, change=lambda day, litres: litres, step=1, unit="l", factor=1):
    """2,000 l a day."""
    draw = random.Random(1)
    rows = []
    for day in range(days):
        litres = change(day, [20 * share * draw.uniform(0.6, 1.4) for share in HOURS])
        rows += [f"{first + timedelta(day)} {hour:02}:00,{factor * sum(litres[hour:hour + step]):.4f}\n"
                 for hour in range(0, 24, step) if litres]
    Path("meter.csv").write_text(f"time,hot water [{unit}]\n" + "".join(rows))
    return {"file": "meter.csv"}


def test_format_1_keeps_its_draws_and_is_told_of_format_2():
    flats = {"flats": 3, "seed": 7}
    kept = litres_by_hour({"random": flats}, 14, version=1)
    assert 'write "format: 2"' in call("run", "plant.yaml").stderr
    assert (litres_by_hour({"random": flats | {"pattern": "czech-day"}}, 14) == kept).all()
    assert "format" not in call("run", "plant.yaml").stderr
    assert (litres_by_hour({"random": flats}, 14) != kept).any()


@pytest.mark.parametrize("outer, own, pattern", [(2, {}, "measured"), (2, {"format": 1}, "czech-day"),
                                                 (1, {}, "czech-day"), (1, {"format": 2}, "measured")])
def test_a_studys_scenario_takes_its_format_and_is_stored_with_its_pattern(outer, own, pattern):
    plant = {**own, **PLANT, "demand": {"random": {"flats": 2}}, "simulation": {"duration": "1 d"}}
    Path("study.yaml").write_text(json.dumps({"format": outer, "scenario": plant, "vary": {"tank.nodes": [2, 3]}}))
    assert f"(pattern {pattern}) for 2 flats, 240 l a day" in call("sweep", "study.yaml", "-o", "x.h5").stdout
    assert f"pattern: {pattern}" in xarray.open_dataset("x.h5").attrs["scenario"]


def test_a_building_keeps_its_mean_day_and_larger_ones_vary_less():
    variation = []
    for flats in (5, 50, 500):
        days = litres_by_hour({"random": {"flats": flats, "seasons": "none"}}).sum(axis=1)
        assert days.mean() == pytest.approx(120 * flats, rel=0.05)
        variation.append(days.std() / days.mean())
    assert variation == sorted(variation, reverse=True)
    # Independent draws would leave 2 % of 500 flats' day; metered blocks have 10 to 20 %.
    assert variation[-1] > 0.06


def test_stated_hours_are_the_shape_and_the_days_still_vary():
    evening = [0] * 18 + [1] * 4 + [0] * 2
    litres = litres_by_hour({"random": {"flats": 200, "hours": HOURS, "weekend_hours": evening}})
    is_weekend = numpy.arange(len(litres)) % 7 >= 5
    assert 100 * litres[~is_weekend].sum(axis=0) / litres[~is_weekend].sum() == pytest.approx(HOURS, abs=0.7)
    assert litres[is_weekend, 18:23].sum() == pytest.approx(litres[is_weekend].sum())
    assert litres[~is_weekend, 7].std() > 0.15 * litres[~is_weekend, 7].mean()


def test_one_flat_has_only_so_many_taps():
    assert answer("run", STATION, "--solver=fast")["verdict"]["cold_days"] > 50
    run = answer("run", STATION, "--solver=fast", "--set=format=2")
    assert run["verdict"]["cold_days"] == 0
    assert run["demand"] | {"description": ""} == {"description": "", "pattern": "measured", "building": "residential",
                                                   "size": 1, "daily_volume_l": pytest.approx(140)}


@pytest.mark.parametrize("keys", [{}, {"step": 3}, {"unit": "kWh", "factor": 4.18 * 45 / 3600}])
def test_years_like_a_record_have_its_level_and_its_hours(keys):
    # The season is at its mean in mid-May.
    litres = numpy.array([litres_by_hour({"random": {"like": meter(**keys), "seed": seed}}) for seed in range(1, 7)])
    assert litres.sum(axis=2).mean() == pytest.approx(2000, rel=0.06)
    thirds = litres.sum(axis=(0, 1)).reshape(8, 3).sum(axis=1)
    assert 100 * thirds / thirds.sum() == pytest.approx(numpy.reshape(HOURS, (8, 3)).sum(axis=1), abs=2)


def test_a_record_is_corrected_for_its_season():
    def year_from(first, **keys):
        return answer("run", scenario({"random": {"like": meter(first), **keys}}, simulation={"duration": "1 h"})
                      )["demand"]["daily_volume_l"]
    assert year_from(date(2026, 2, 2)) < 1900 < 2100 < year_from(date(2026, 8, 3))
    assert year_from(date(2026, 8, 3), seasons="south") < 1900
    assert year_from(date(2026, 8, 3), seasons="none") == pytest.approx(2000, rel=0.02)


def test_leaks_outages_and_gaps_are_left_out_and_named():
    def change(day, litres):
        return {3: [], 9: [0] * 24}.get(day, [each + 300 for each in litres] if day in (15, 16) else litres)
    run = answer("run", scenario({"random": {"like": meter(change=change), "seasons": "none"}},
                                 simulation={"duration": "1 h"}))
    assert run["demand"]["daily_volume_l"] == pytest.approx(2000, rel=0.03)
    for cause, day in (("gap", "2026-05-07"), ("outage", "2026-05-13"), ("leak", "2026-05-19")):
        assert any(cause in text and day in text for text in run["warnings"])


def test_a_few_days_are_no_habits():
    assert "a week or more" in call("run", scenario({"random": {"like": meter(days=3)}}), status=2).stderr


def test_a_shorter_record_leaves_more_open():
    widths = []
    for days in (7, 200):
        low, high = answer("margin", scenario({"random": {"like": meter(days=days)}}, simulation={"duration": "1 d"})
                           )["demand_range"]
        widths.append(math.log(high / low))
    assert widths[0] > 1.3 * widths[1] > 0


@pytest.mark.parametrize("more", [{}, {"spread": {"seed": 1}}])
def test_a_short_profile_stands_for_a_year_in_format_2(more):
    profile = meter(date(2026, 7, 6), 21) | more
    year = answer("margin", scenario({"profile": profile}))
    assert year["demand"]["pattern"] == "like" and "21 metered days" in year["demand"]["description"]
    assert year["demand_range"][1] > 1.3 * year["demand_range"][0]
    all_there_is = answer("margin", scenario({"profile": profile | {"repeat": True}}))
    assert year["recommended"] > 1.2 * all_there_is["recommended"]
    old = answer("margin", scenario({"profile": profile}, version=1))
    assert old["demand_range"] is None and any('"format: 2"' in text for text in old["warnings"])


def test_a_profile_of_heat_is_scaled_to_litres():
    profile = meter(days=7, unit="kWh") | {"scale_to": "6600 l"}
    assert litres_by_hour({"profile": profile}, 7).sum() / 7 == pytest.approx(6600, rel=0.002)


@needs_data
def test_three_summer_weeks_give_a_size_for_the_whole_record():
    file = DATA.parent / "faults" / "demand" / "three-weeks.yaml"
    if not file.exists():
        pytest.skip("there are no cases beside the measurements")
    margin = answer("margin", file, "--set=format=2")
    assert margin["demand_range"][1] > 2 * margin["demand_range"][0]
    verdict = answer("run", file, "--solver=fast", f"--set=tank.volume={margin['recommended']} l",
                     "--set=demand.profile.from=2019-02-01", "--set=demand.profile.to=2020-02-01")["verdict"]
    assert verdict["days"] > 350 and verdict["cold_days"] <= 0.03 * verdict["days"]
    assert answer("run", DATA.parent / "cases" / "like-a-meter.yaml", "--solver=fast")["demand"]["pattern"] == "like"
