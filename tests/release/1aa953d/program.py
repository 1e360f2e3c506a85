"""A program written against release 1aa953d's Python package. It is never changed to suit a later release."""
import copy
import pickle
import warnings
from datetime import timedelta
from pathlib import Path

import pandas as pd
import thermocline as tc

HERE = Path(__file__).resolve().parent
SCENARIOS = HERE / "scenarios"
warnings.simplefilter("ignore", tc.ThermoclineWarning)


def near(value, expected, share=0.005):
    return abs(value / expected - 1) < share


plant = tc.load(SCENARIOS / "electric.yaml").set({"tank.volume": "150 l"})
run = tc.run(plant, solver="fast", traces=True, output="run.h5", csv="run.csv", units="si", progress=False)
assert isinstance(run, tc.Run) and isinstance(run, tc.Simulated) and isinstance(run, tc.Result)
assert run.summary["verdict"]["holds"] and str(run).startswith("HOLDS") and isinstance(run.warnings, list)
assert run.traces.supply_temperature.max() > 50 and len(run.events.time) > 1
assert "<html" in run.report.html and "<html" in tc.report("run.h5", "run.html", units="us").html
assert "volume: 150 l" in plant.to_yaml() and isinstance(tc.example("electric"), tc.Scenario) and tc.__version__

event = SCENARIOS / "ds439-secondary.yaml"
margin = tc.margin(event, vary="tank.volume", quick=True, refine=0, solver="fast", units="si", progress=None)
assert near(margin.summary["required"], 85.9) and "<html" in margin.report.html
assert tc.margin(event).summary["recommended"] > 80
assert tc.compare(tc.load(event).set({"building.flats": 1}), quick=True).summary["rows"][0]["name"] == "ds439-store"
assert near(tc.size("peak-hour", occupants=200).summary["volume_l"], 850) and len(tc.size().summary["rules"]) >= 23
assert tc.rate(plant, solver="fast").summary["v40_l"] > 150
assert tc.design(event, choose={"tank.volume": {"60 l": 1, "120 l": 2}}, threads=1).summary["price"] == 2
assert near(tc.calibrate(SCENARIOS / "calibration.yaml", solver="fast").summary["values"][0]["value"], 2, 0.01)

cases = tc.sweep(event, vary={"tank.volume": ["60 l", "120 l"]}, output="sweep.h5", threads=1, audit=0)
assert list(cases.holds.values) == [0, 1] and list(tc.merge(["sweep.h5"], "copy.h5").holds.values) == [0, 1]

litres = pd.Series(5.0, index=pd.date_range("2025-03-03", periods=168, freq="60min"), name="Hot water (l)")
assert near(tc.profile(litres).summary["total_l"], 840)
metered = plant.set({"demand": {"profile": litres, "temperature": "45 °C"}})
assert near(tc.run(metered, solver="fast").summary["delivery"]["tap_volume_l"], 840)

live = tc.Simulation(tc.Scenario({"tank": {"volume": "200 l", "nodes": 1, "loss": "none", "initial": "20 °C"},
                                  "water": {"density": "1000 kg/m3", "specific_heat": "4180 J/(kg K)"},
                                  "heaters": [{"source": {"type": "electric", "power": "2 kW"}}],
                                  "simulation": {"duration": "1 h"}}), solver="fast")
live.advance(418, {"heaters.0.source.power": "4 kW"})
for twin in (live.copy(), copy.deepcopy(live), pickle.loads(pickle.dumps(live))):
    twin.advance(timedelta(seconds=418))
    assert twin.time == 836 and near(twin.temperatures[0], 24) and twin.running == [True]
assert near(live.summary["energy_kWh"]["supplied"], 4 * 418 / 3600)

try:
    tc.run(plant.set({"tank.volume": 3}))
except tc.InputError as error:
    assert isinstance(error, tc.Error) and error.diagnostics[0].path == "tank.volume"
    assert issubclass(tc.SolverError, tc.Error) and issubclass(tc.FileError, tc.Error) and tc.Diagnostic
    print("all is as it was")
