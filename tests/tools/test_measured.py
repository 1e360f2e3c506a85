"""Other people's measurements, where they are at hand. docs/validation.md says where they are published."""
import json
from pathlib import Path

import pytest
from conftest import DATA, ROOT, answer, call

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="THERMOCLINE_DATA does not name the measurements' folder")
CASES = DATA.parent / "cases"


@pytest.mark.parametrize("file, options, total, gaps", [
    ("vetelangden_slim.csv", ["--column", "Varmvatten [kW]", "--gaps", "zero"], 73_223.77, 3),
    ("sunset_volume.csv", ["--time", "time_pt", "--column", "value", "--unit", "gal/h", "--gaps", "zero"],
     8_707_940, 20),
    ("ejh_hrly_cwf.csv", ["--time", "time_pt", "--column", "value", "--unit", "gal/min"], 1_960_694, 0),
    # The sum of the column, by pandas, in litres.
    ("GrowA_hourly.csv", ["--column", "Total.Flow", "--unit", "gal/min", "--gaps", "zero"], 139_900.3, 4),
    ("week 12 water consumption.csv", [], 6_850, 0),
    ("net_flow_10292.csv", ["--unit", "l/min", "--step", "1min"], 46_659, 0),
    ("2000L_60min_4cat_sf_nods_max1200.txt", ["--unit", "l/h", "--step", "1h"], 729_998, 0),
    ("WH Medium UEF Schedule.csv", [], 2 * 55 * 3.785412, 0),
])
def test_profile_reads_as_it_stands(file, options, total, gaps):
    profile = answer("profile", DATA / "profiles" / file, *options)
    assert profile.get("total_l", profile.get("total_kWh")) == pytest.approx(total, abs=0.5)
    assert profile["gaps"] == gaps


@pytest.mark.skipif(not CASES.is_dir(), reason="there are no cases beside the measurements")
@pytest.mark.parametrize("solver", ["cvode", "fast"])
def test_measured_cases_run_unchanged(solver):
    energy = answer("run", CASES / "apartments-measured.yaml", "--solver", solver)["energy_kWh"]
    assert energy["delivered"] + energy["unmet"] == pytest.approx(73_223.77, abs=0.001)
    assert abs(energy["residual"]) < 1e-6 * energy["supplied"]
    last_row = (DATA / "lab-tank" / "exp_13.csv").read_text().split()[-1].split(",")
    nodes = answer("run", CASES / "lab-run-13.yaml", "--solver", solver)["final"]["nodes_C"]
    assert nodes[20] == pytest.approx(float(last_row[14]) - 273.15, abs=1), "the sensor at 0.5 m"


def test_models_match_the_measured_tanks():
    assert "meets" in call("check", program=[ROOT / "validation" / "run"]).stdout


@pytest.mark.parametrize("file", [pytest.param(file, id=file.stem) for file in sorted(DATA.glob("tanks/*/*.yaml"))])
def test_measured_tank_runs_unchanged(file):
    energy = answer("run", file)["energy_kWh"]
    assert abs(energy["residual"]) < 1e-6 * max(energy["supplied"], energy["delivered"])


def test_log_balance_is_the_one_that_its_source_states():
    file = DATA / "tanks" / "carnot-store" / "C.yaml"
    found = answer("run", file, "--solver", "fast", "--set", "measured.streams.charge=charge_out_C")["measured"]
    assert -6 < found["balance"]["residual_percent"] < -4


def test_gas_heaters_inlet_is_found_from_far_off():
    runs = sorted(map(str, (DATA / "tanks" / "gas-heater").glob("*.yaml")))
    Path("fit.yaml").write_text(json.dumps({"runs": runs, "fit": {"tank.inlet.at": {
        "from": "0 %", "to": "90 %", "start": "5 %"}}}))
    Path("out").mkdir()
    fit = answer("calibrate", "fit.yaml", "-o", "out/fitted.yaml")
    assert fit["rms_K"] <= 1.7 and 47 < fit["values"][0]["value"] < 58, "it stirs 90 to 102 l of 190"
    assert answer("run", "out/fitted.yaml")["measured"]["rms_K"] == fit["runs"][0]["rms_K"]
    assert "also an input" in call("calibrate", "fit.yaml", "-o", "fit.yaml", status=2).stderr
