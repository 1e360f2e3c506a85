"""Other people's measurements, where they are at hand. docs/validation.md says where they are published."""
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


def test_jet_model_matches_the_laboratory_tank():
    assert "meets" in call("check", program=[ROOT / "validation" / "run"]).stdout
