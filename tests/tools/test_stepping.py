"""A simulation that is stepped, steered, copied and pickled."""
import copy
import itertools
import pickle
import sys
from pathlib import Path

import pandas as pd
import pytest
from conftest import PLANTS, SCENARIOS, call

import thermocline as tc

pytestmark = pytest.mark.filterwarnings("ignore::thermocline.ThermoclineWarning")
HOUR = 3600
DAY = 24 * HOUR
OFF_ABOVE = "heaters.0.control.off_above"
ELECTRIC = tc.load(SCENARIOS / "electric.yaml")
# 100 l that are mixed, lose nothing and take 400 kJ/K; 2 kW warm them by 18 K an hour.
MIXED = tc.Scenario({"water": {"density": "1000 kg/m3", "specific_heat": "4000 J/(kg K)"},
                     "tank": {"volume": "100 l", "nodes": 1, "initial": "30 °C", "loss": {"ua": "0 W/K"}},
                     "heaters": [{"name": "element", "source": {"type": "electric", "power": "2 kW"},
                                  "control": {"off_above": "50 °C"}}],
                     "simulation": {"duration": "1 d"}})


def supplied(summary):
    return summary["energy_kWh"]["supplied"]


@pytest.mark.parametrize("file", PLANTS, ids=lambda file: file.stem)
def test_steps_of_any_length_add_up_to_the_whole_run(file):
    plant = tc.load(file)
    if file.stem in ("flats", "year-electric"):
        plant = plant.set({"simulation.duration": "7 d"})
    whole = tc.run(plant, solver="fast").summary
    for lengths in ([1, 7, 60, 900, HOUR], [60]):
        live = tc.Simulation(plant, solver="fast")
        for length in itertools.takewhile(lambda _: live.time < whole["duration_s"], itertools.cycle(lengths)):
            live.advance(min(length, whole["duration_s"] - live.time))
        assert supplied(live.summary) == pytest.approx(supplied(whole), rel=0.002)
        assert live.summary["verdict"]["holds"] == whole["verdict"]["holds"]


@pytest.mark.parametrize("solver", ["fast", "cvode"])
def test_changes_act_as_a_hand_calculation_says(solver):
    live = tc.Simulation(MIXED, solver=solver)
    for seconds, changes, temperature, running in [
        (1800, None, 39, True),
        (1000, {"heaters.element.source.power": "400 W"}, 40, True),
        (HOUR, {"heaters.0.switch": "off"}, 40, False),
        (HOUR, {"heaters.0.switch": "auto", "heaters.0.source.power": "2 kW"}, 50, False),
        (HOUR, {OFF_ABOVE: "54 °C"}, 50, False),  # the cut-in follows, to 49 °C
        (HOUR, {OFF_ABOVE: "58 °C"}, 58, False),
        (200, {"heaters.0.switch": True}, 59, True),
        (600, {"heaters.0.switch": False, "draw.flow": "10 l/min", "cold_water": "9 °C"}, 9 + 50 / 2.718282, False),
        (HOUR, {"heaters.0.switch": "auto", "draw.flow": "0 l/min", "heaters.0.control.windows": ["22:00-23:00"]},
         9 + 50 / 2.718282, False),
        (DAY, {}, 9 + 50 / 2.718282 + 18, False),
        (DAY, {"heaters.0.switch": "on"}, 95, False),
    ]:
        live.advance(seconds, changes)
        assert (live.temperatures[0], live.running[0]) == (pytest.approx(temperature, abs=0.1), running), changes


def test_a_blended_draw_takes_its_heat_and_counts_in_the_verdict():
    live = tc.Simulation(MIXED.set({"tank.initial": "50 °C"}))
    live.advance(60, {"heaters.0.switch": "off", "draw.flow": "10 l/min", "draw.temperature": "40 °C"})
    assert live.temperatures[0] == pytest.approx(47) and live.summary["verdict"]["holds"]
    live.advance(60, {"draw.temperature": "48 °C"})
    assert not live.summary["verdict"]["holds"]


@pytest.mark.parametrize("solver", ["fast", "cvode"])
def test_a_changed_setpoint_is_a_schedule(solver):
    plant = ELECTRIC.set({"heaters.0.control": {"sensor": "20 %", "off_above": "62 °C"}, "tank.initial": "60 °C",
                          "simulation.duration": "1 d"})
    live = tc.Simulation(plant, solver=solver)
    live.advance(9 * HOUR)
    live.advance(15 * HOUR, {OFF_ABOVE: "56 °C"})
    whole = tc.run(plant.set({OFF_ABOVE: {"daily": {"00:00": "62 °C", "09:00": "56 °C"}}}), solver=solver).summary
    assert supplied(live.summary) == pytest.approx(supplied(whole), rel=1e-4)


@pytest.mark.parametrize("changes, words", [
    ({"tank.volume": "1 l"}, "cannot change during a run"),
    ({"heaters.3.switch": "on"}, "no heater"),
    ({"heaters.0.switch": "maybe"}, "on, off or auto"),
    ({OFF_ABOVE: "40 °C"}, "no dead band"),
    ({OFF_ABOVE: 60}, "needs a unit"),
    ({"cold_water": "70 °C"}, "not below a tap"),
    ({"draw.flow": "-1 l/min"}, "out of range"),
])
def test_a_refused_change_changes_nothing(changes, words):
    live = tc.Simulation(ELECTRIC, solver="fast")
    untouched = live.copy()
    with pytest.raises(tc.InputError, match=words):
        live.advance(60, {"heaters.0.source.power": "1 W", **changes})
    for each in (live, untouched):
        each.advance(DAY)
    assert live.summary == untouched.summary


@pytest.mark.parametrize("seconds", [-1, float("nan"), float("inf")])
def test_time_goes_forward_only(seconds):
    with pytest.raises(tc.InputError, match="cannot advance"):
        tc.Simulation(MIXED).advance(seconds)


@pytest.mark.parametrize("solver", ["fast", "cvode"])
@pytest.mark.parametrize("kind", ["electric", "heat-pump", "flats", "swing"])
def test_copies_go_on_bit_for_bit_even_in_another_process(kind, solver):
    live = tc.Simulation(tc.load(SCENARIOS / f"{kind}.yaml").set({"simulation.duration": "1 d"}), solver=solver)
    air = pd.Series(15.0, pd.to_timedelta(range(0, 240, 12), "h"), name="Air (°C)")
    live.advance(30_000.5, {"ambient": air, "heaters.0.control.windows": ["01:00-23:00"]})
    live.advance(DAY, {"cold_water": "8.1 °C", "draw.flow": "0.1 l/min", "heaters.0.switch": "on"})
    live.advance(77, {"heaters.0.switch": "auto"})
    Path("live.pickle").write_bytes(pickle.dumps(live))
    twin = copy.deepcopy(live)
    for each in (live, twin):
        each.advance(DAY)
    expected = repr((live.summary, live.temperatures.tolist()))
    assert repr((twin.summary, twin.temperatures.tolist())) == expected
    del live, twin, each  # and with them, the series' file
    script = ("import pickle; live = pickle.load(open('live.pickle', 'rb')); live.advance(86400);"
              "print(repr((live.summary, live.temperatures.tolist())))")
    assert call("-Bc", script, program=[sys.executable]).stdout == expected + "\n"


def test_it_goes_on_beyond_the_duration_with_the_same_plant():
    rule = {"rule": "peak-hour", "occupants": 100}
    plant = tc.load(SCENARIOS / "flats.yaml").set({"simulation.duration": "1 d", "tank": {"size_by": rule}})
    live = tc.Simulation(plant, solver="fast")
    volumes = [0]
    for _ in range(9):
        live.advance(DAY)
        volumes.append(live.summary["delivery"]["tap_volume_l"])
    assert min(later - earlier for earlier, later in zip(volumes, volumes[1:])) > volumes[1] / 3
    sized = tc.run(plant, solver="fast").summary["tanks"][0]["volume_l"]
    assert live.summary["tanks"][0]["volume_l"] == pytest.approx(sized, rel=1e-12)


def test_the_end_of_a_series_is_never_passed_in_silence():
    hours = pd.to_timedelta(range(48), "h")
    live = tc.Simulation(MIXED.set({"ambient": pd.Series(15.0, hours, name="Air (°C)")}))
    live.advance(47 * HOUR)
    with pytest.raises(tc.InputError, match="ends after 2 d"):
        live.advance(2 * HOUR)
    assert live.time == 47 * HOUR

    live = tc.Simulation(MIXED.set({"demand": pd.Series(1.0, hours, name="Water (l)")}))
    with pytest.warns(tc.ThermoclineWarning, match="nothing is drawn from then on"):
        live.advance(49 * HOUR)


@pytest.mark.parametrize("kind, start, changes", [
    ("station", {}, {"ambient": "0 °C"}),
    ("electric", {"tank.initial": "55 °C", "heaters.0.via": {"type": "direct"}}, {"heaters.0.source.power": "0.6 kW"}),
    ("buffer", {}, {"heaters.0.source.power": "80 kW"}),
    ("inline", {"demand": {"random": {"flats": 2}, "temperature": "45 °C"}, "heaters.1.source": {
        "type": "electric", "power": "30 kW"}}, {"demand.temperature": "58 °C"}),
    ("electric", {"demand": {"random": {"building": "school", "children": 40}}},
     {"demand.random.building": "kindergarten", "demand.random.children": 100}),
])
def test_a_change_at_the_start_reaches_all_that_follows_it_in_a_file(kind, start, changes):
    plant = tc.load(SCENARIOS / f"{kind}.yaml").set({"simulation.duration": "1 d", **start})
    live = tc.Simulation(plant, solver="fast")
    live.advance(DAY, changes)
    whole = tc.run(plant.set(changes), solver="fast").summary
    assert live.summary["energy_kWh"] == pytest.approx(whole["energy_kWh"], rel=1e-3, abs=1e-3)
    assert live.summary["verdict"]["holds"] == whole["verdict"]["holds"]


def test_a_demand_that_is_over_is_refused():
    live = tc.Simulation(MIXED)
    live.advance(pd.Timedelta("2h"))
    with pytest.raises(tc.InputError, match="lies in the past"):
        live.advance(HOUR, {"demand": {"draws": [{"at": "0 s", "flow": "20 l/min", "for": "30 min"}]}})


def test_a_runs_own_warnings_are_raised_once():
    live = tc.Simulation(MIXED.set({"heaters.0.control": "always"}), solver="fast")
    with pytest.warns(tc.ThermoclineWarning) as caught:
        for _ in range(2):
            live.advance(6 * HOUR)
            assert len(live.summary["warnings"]) == 1
    assert len(caught) == 1
