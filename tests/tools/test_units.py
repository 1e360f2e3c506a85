"""--units us changes what is shown, and nothing that is stored."""
import re

import pytest
from conftest import DS439, FIXTURES, SCENARIOS, answer, call

ELECTRIC = SCENARIOS / "electric.yaml"
METRIC = r"°C|\d (l|K|W|kW|l/h|kWh/m²)\b"


@pytest.mark.parametrize("arguments", [
    ["run", SCENARIOS / "station.yaml", "--set=simulation.duration=1 d"],
    ["run", SCENARIOS / "substation.yaml", "--solver=fast"],
    ["run", FIXTURES / "everything.yaml", "--solver=fast"],
    ["margin", DS439, "--refine=1"],
    ["margin", ELECTRIC, "--set=heaters.0.source.power=100 W"],
    ["compare", DS439, "--set=building.flats=1", "--quick"],
    ["rate", ELECTRIC, "--solver=fast"],
    ["profile", FIXTURES / "minutes.csv"],
], ids=lambda arguments: arguments[0])
def test_no_metric_figure_is_left_and_the_json_is_the_same(arguments):
    done = call(*arguments, "--units=us")
    assert re.search(METRIC, call(*arguments).stdout) and not re.search(METRIC, done.stdout + done.stderr)
    assert answer(*arguments, "--units=us") == answer(*arguments)


def test_what_goes_in_as_us_units_comes_out_the_same_and_names_stay():
    plant = ["--set=name=300 l at 60 °C", "--set=tank={volume: 50 gal, initial: 140 °F, loss: none}",
             "--set=heaters=[]", "--set=simulation={duration: 1 h}", "--set=cold_water=50 °F",
             "--set=demand={draws: [{at: 0 s, flow: 1 gal/min, for: 1 min, temperature: 105 °F}]}"]
    shown = call("run", ELECTRIC, *plant, "--units", "us").stdout
    assert "140.0 °F, 35.0 °F above the tap's 105 °F" in shown and "300 l at 60 °C: 50 gal" in shown
    # A gallon weighs about 8.2 lb when hot, and each takes a Btu for each degree.
    assert float(re.search(r"delivered +(\S+)", shown)[1]) == pytest.approx(8.2 * 55 / 1000, rel=0.01)
