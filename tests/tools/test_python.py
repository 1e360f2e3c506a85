"""The Python package gives the command's answers, in Python's ways."""
import json
import pickle
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray
from conftest import DS439, PLANTS, ROOT, SCENARIOS, answer, call

import thermocline as tc

pytestmark = pytest.mark.filterwarnings("ignore::thermocline.ThermoclineWarning")
ELECTRIC = SCENARIOS / "electric.yaml"
PYTHON = [sys.executable, "-B"]


def litres(days=2, **index):
    """100 l a day."""
    times = pd.date_range("2025-03-29", periods=24 * days, freq="60min", **index)
    return pd.Series(np.tile([0] * 6 + [30, 38] + [2] * 16, days), times, dtype=float, name="Hot water (l)")


def with_demand(demand):
    return tc.load(ELECTRIC).set({"demand": demand, "simulation": {}})


@pytest.mark.parametrize("file", PLANTS, ids=lambda file: file.stem)
def test_every_example_gives_the_commands_numbers(file):
    for solver in ["fast"] if file.stem in ("flats", "year-electric") else ["fast", "cvode"]:
        assert tc.run(file, solver=solver).summary == answer("run", file, "--solver", solver)


def test_every_question_gives_the_commands_json():
    plant = tc.load(DS439)
    assert tc.margin(plant, refine=1).summary == answer("margin", DS439, "--refine", 1)
    flat = plant.set({"building.flats": 1})
    assert tc.compare(flat, quick=True).summary == answer("compare", DS439, "--set=building.flats=1", "--quick")
    assert tc.rate(ELECTRIC, solver="fast").summary == answer("rate", ELECTRIC, "--solver=fast")
    assert tc.size("peak-hour", occupants=200, hot="55 °C").summary == answer("size", "peak-hour", "occupants=200",
                                                                              "hot=55C")
    assert tc.size().summary == answer("size")


def test_design_and_calibration_take_a_scenario_in_place_of_a_file():
    choose = {"tank.volume": [{"value": f"{volume} l", "price": volume} for volume in (40, 130, 200)]}
    assert tc.design(tc.load(DS439), choose=choose).summary["best"] == {"tank.volume": "130 l"}

    hours = np.arange(0, 48.5, 0.5)  # 100 l cool by 2 W/K towards 20 °C
    log = pd.DataFrame({"middle (°C)": 20 + 40 * np.exp(-2 * hours * 3600 / (100 * 4180))}, pd.to_timedelta(hours, "h"))
    cooling = tc.Scenario({"water": {"density": "1000 kg/m3", "specific_heat": "4180 J/(kg K)"},
                           "tank": {"volume": "100 l", "nodes": 1, "loss": {"ua": "1 W/K"}},
                           "measured": {"file": log, "sensors": {"middle": "50 %"}}})
    fit = tc.calibrate({"runs": [cooling], "fit": {"tank.loss.ua": {"from": "0.5 W/K", "to": "5 W/K"}}})
    assert float(fit.summary["set"]["tank.loss.ua"].split()[0]) == pytest.approx(2, rel=0.01)
    assert tc.run(cooling.set(fit.summary["set"])).summary["measured"]["rms_K"] < 0.05


def test_traces_and_sweeps_are_those_of_the_files():
    call("run", ELECTRIC, "--set=simulation.start=2025-07-14", "-o", "run.h5")
    plant = tc.load(ELECTRIC).set({"simulation.start": pd.Timestamp("2025-07-14")})
    for run in (tc.run(plant), tc.run(plant, traces=True)):
        xarray.testing.assert_equal(run.traces, xarray.load_dataset("run.h5"))
        assert run.traces.temperature.units == "degC" and run.traces.date[0] == np.datetime64("2025-07-14")
        assert len(run.events.time) >= run.summary["heaters"][0]["starts"] > 0

    study = SCENARIOS / "study-volume-nodes.yaml"
    call("sweep", study, "-o", "sweep.h5")
    xarray.testing.assert_equal(tc.sweep(study), xarray.load_dataset("sweep.h5"))
    vary = {"tank.volume": ["40 l", "200 l"]}
    assert tc.sweep(tc.load(DS439), vary=vary).holds.values.tolist() == [False, True]
    for shard in ("1/2", "2/2"):
        tc.sweep(DS439, vary, shard=shard, output=f"{shard[0]}.h5")
    assert tc.merge(["1.h5", "2.h5"], "all.h5").holds.values.tolist() == [False, True]
    assert tc.report("all.h5", "all.html").html == Path("all.html").read_text() != ""


def test_set_leaves_the_original_alone_and_files_are_found_from_any_folder(monkeypatch):
    litres().to_csv("meter.csv")
    values = {"tank": {"volume": "200 l", "initial": "60 °C"}, "demand": {"profile": {"file": "meter.csv"}}}
    plant = tc.Scenario(values)
    values["tank"]["volume"] = "1 l"
    larger = plant.set({"tank.volume": "300 l"})
    monkeypatch.chdir(ROOT)
    assert [tc.run(each).summary["tanks"][0]["volume_l"] for each in (plant, larger)] == pytest.approx([200, 300])


@pytest.mark.parametrize("demand", [
    litres(),
    litres(tz="Europe/Berlin"),  # over the change to summer time
    litres().to_period("60min"),
    litres().set_axis(pd.to_timedelta(np.arange(48), "h")),
    {"profile": {"file": litres().reset_index(drop=True).rename(None), "step": "1 h", "unit": "l"}},
    {"profile": {"series": (litres() / 1000).rename("m"), "unit": "m3"}},
    {"profile": {"file": pd.DataFrame({"cold (l)": 2 * litres(), "hot (l)": litres()}), "column": "hot"}},
])
def test_a_series_is_a_demand_and_travels_with_a_pickle(demand):
    plant = pickle.loads(pickle.dumps(with_demand(demand)))
    summary = tc.run(plant, solver="fast").summary
    assert summary["delivery"]["tap_volume_l"] == pytest.approx(200) and summary["duration_s"] == 48 * 3600


@pytest.mark.parametrize("name", ["a", "Hot water (flat 3)"])
def test_a_series_keeps_its_own_unit_in_anothers_place(name):
    first, second = litres().rename(name), litres().rename("b")
    first.attrs["units"], second.attrs["units"] = "l", "m3"
    run = tc.run(with_demand(first).set({"demand.profile.file": second}), solver="fast")
    assert run.summary["delivery"]["tap_volume_l"] == pytest.approx(200_000)


@pytest.mark.parametrize("name", ["Hot water (flat 3)", "Hot water (m3)", "volume_m3"])
def test_a_unit_in_attrs_counts_and_another_in_the_name_is_warned_of(name):
    series = litres().rename(name)
    series.attrs["unit"] = "l"
    run = tc.run(with_demand(series), solver="fast")
    assert run.summary["delivery"]["tap_volume_l"] == pytest.approx(200)
    assert any("the header says m3" in warning for warning in run.warnings) == ("m3" in name)


def test_a_frames_attrs_may_give_each_column_its_unit():
    frame = pd.DataFrame({"hot (flat 3)": litres() / 1000, "cold": litres()})
    frame.attrs["units"] = {"hot (flat 3)": "m3", "cold": "l"}
    for read in (tc.profile(frame, column="hot (flat 3)"), tc.profile(frame["cold"])):
        assert read.summary["total_l"] == pytest.approx(200)


def test_one_unit_for_several_columns_is_laid_on_none():
    log = pd.DataFrame({"duration_min": 10, "volume": 200.0}, pd.date_range("2025-03-03 07:00", periods=3))
    log.attrs["units"] = "l"
    with pytest.warns(tc.ThermoclineWarning, match="several columns"):
        assert tc.profile(log, unit="l").summary["step_s"] == 600


def test_a_frame_of_draws_keeps_their_lengths():
    log = pd.DataFrame({"Duration": pd.Timedelta("10min"), "v (l)": 200.0},
                       pd.date_range("2025-03-03 07:00", periods=3))
    assert float(tc.run(with_demand(log), solver="fast").traces.tap_flow.max()) == pytest.approx(20)


def test_a_sweep_warns_of_cases_that_could_not_be_run():
    with pytest.warns(tc.ThermoclineWarning, match="1 of the cases could not be run"):
        tc.sweep(ELECTRIC, {"cold_water": ["5 °C", "25 °C"]}, audit=0)


def test_a_series_is_any_signal():
    cold = pd.Series(50.0, litres().index)
    cold.attrs["units"] = "°F"
    given, usual = (tc.run(with_demand(litres()).set({"cold_water": value})).summary for value in (cold, "10 °C"))
    assert given["energy_kWh"]["delivered"] == pytest.approx(usual["energy_kWh"]["delivered"], rel=1e-3)


def test_a_series_meets_a_files_checks():
    series = litres()
    assert tc.profile(series).summary["total_l"] == pytest.approx(200)
    for fault, words in ((np.nan, "gap"), (-1, "negative"), (np.inf, "inf")):
        damaged = series.copy()
        damaged.iloc[7] = fault
        with pytest.raises(tc.InputError, match=words):
            tc.run(with_demand(damaged))
    with pytest.raises(tc.InputError, match="unit"):
        tc.run(with_demand(series.rename("water")))


def test_errors_are_typed_and_have_the_commands_message():
    with pytest.raises(tc.InputError) as caught:
        tc.run(tc.load(ELECTRIC).set({"tank.volume": 850}))
    assert str(caught.value) == call("run", ELECTRIC, "--set=tank.volume=850", status=2).stderr.rstrip()
    assert [fault.path for fault in pickle.loads(pickle.dumps(caught.value)).diagnostics] == ["tank.volume"]
    with pytest.raises(tc.InputError, match="missing.yaml"):
        tc.load("missing.yaml")
    with pytest.raises(tc.InputError, match="solver"):
        tc.run(ELECTRIC, solver="euler")
    with pytest.raises(tc.Error, match="nowhere"):
        tc.run(ELECTRIC, output="nowhere/run.h5")
    with pytest.raises(tc.SolverError, match="too often"):
        tc.run(tc.load(ELECTRIC).set({"tank.volume": "1 l", "heaters.0.control.on_below": "61.99 °C",
                                      "tank.loss": {"ua": "20 W/K"}}), solver="fast")


def test_warnings_are_pythons_and_point_at_the_caller():
    with pytest.warns(tc.ThermoclineWarning, match="poorly insulated") as caught:
        tc.size("peak-hour", occupants=200)
    assert caught[0].filename == __file__


def test_a_result_does_not_mix_with_a_file_that_has_changed():
    litres().to_csv("meter.csv")
    run = tc.run(with_demand({"profile": {"file": "meter.csv"}}))
    (2 * litres()).to_csv("meter.csv")
    with pytest.raises(tc.InputError, match="has changed"):
        run.traces


def test_a_notebook_shows_reports_with_names_as_text():
    plant = tc.load(DS439).set({"name": 'a"></iframe><b>"'})
    for result in (tc.run(plant), tc.margin(plant, quick=True)):
        assert re.fullmatch(r'<iframe [^<>]* srcdoc="[^"<>]{100000,}"></iframe>', result._repr_html_())
    assert "<b>" not in tc.rate(plant, solver="fast")._repr_html_()
    assert repr(tc.run(DS439)) == call("run", DS439).stdout.rstrip()


def test_other_threads_go_on_during_a_long_call():
    plant = tc.load(ELECTRIC).set({"simulation.duration": "20 years"})
    started = threading.Event()

    def stop_at_second_sight(line):
        if started.is_set():
            raise TimeoutError(line)
        started.set()

    with ThreadPoolExecutor(1) as pool:
        long = pool.submit(tc.run, plant, progress=stop_at_second_sight)
        started.wait()
        assert tc.run(ELECTRIC).summary["verdict"]["holds"]  # which the other's stop must not reach
        with pytest.raises(TimeoutError, match="simulating"):
            long.result()


@pytest.mark.parametrize("work", ["tc.run(plant, progress=tell)", "tc.margin(plant, progress=tell)",
                                  "tc.sweep(plant, {'ambient': ['9 C', '8 C']}, solver='cvode', progress=tell)",
                                  "tc.Simulation(plant).advance(3e9, progress=tell)"])
def test_ctrl_c_stops_a_long_call_and_python_goes_on(work):
    script = f"""
import signal, thermocline as tc
signal.signal(signal.SIGINT, signal.default_int_handler)
plant = tc.example("heat-pump").set({{"simulation.duration": "99 years"}})
def tell(line): print("working", flush=True)
try: {work}
except KeyboardInterrupt: print("stopped", tc.run(tc.example("electric")).summary["verdict"]["holds"])
"""
    with subprocess.Popen([*PYTHON, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "working\n"
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=120)[0].endswith("stopped True\n")


def test_a_failed_write_leaves_python_alive_to_its_exit():
    script = """
import resource, thermocline as tc
resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 10**9))
try: tc.run(tc.example("electric"), output="run.h5")
except tc.FileError: print("refused")
resource.setrlimit(resource.RLIMIT_FSIZE, (10**9, 10**9))
print(tc.run(tc.example("electric")).traces.sizes["height"])
"""
    assert call("-c", script, program=PYTHON).stdout == "refused\n50\n"
    assert list(Path().iterdir()) == []


def test_the_package_has_the_command():
    module = [*PYTHON, "-m", "thermocline"]
    assert json.loads(call("run", DS439, "--json", program=module).stdout) == answer("run", DS439)
    call("run", "missing.yaml", program=module, status=2)


def test_the_examples_run(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    assert "is recommended" in call(ROOT / "docs/example/margin_from_series.py", program=PYTHON).stdout
    assert Path("margin.png").stat().st_size > 10_000
    printed = call(ROOT / "docs/example/price_control.py", program=PYTHON).stdout
    thermostat, planner = map(float, re.findall(r"costs (\S+), and holds", printed))
    assert planner < 0.9 * thermostat
