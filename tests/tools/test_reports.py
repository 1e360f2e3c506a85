"""Every kind of page, in a real browser."""
import json
import os
import shutil
from pathlib import Path

import pytest
from conftest import DS439, FIXTURES, SCENARIOS, answer, call
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

NAME = "</script><b>x"
NAMED = ("--set", f"name={NAME}", "--set", "heaters.0.name=<!--<img src=x>")

# For each chart, the number of pixels within its axes that have a colour rather than a grey.
COLOURED_PIXELS = """
return [...document.querySelectorAll('canvas')].map(canvas => {
  const {left, top, width, height} = Chart.getChart(canvas).chartArea;
  const pixels = canvas.getContext('2d').getImageData(left, top, width, height).data;
  let count = 0;
  for (let i = 0; i < pixels.length; i += 4) count += pixels[i + 3] > 50 && Math.abs(pixels[i] - pixels[i + 2]) > 40;
  return count;
});
"""


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def check_page(browser, charts):
    page = Path("page.html").resolve().as_uri()
    for width in (1280, 360):
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        browser.get("about:blank")
        browser.get_log("performance")
        browser.get(page)
        assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []
        events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
        requests = {event["params"]["request"]["url"] for event in events
                    if event["method"] == "Network.requestWillBeSent"}
        assert requests == {page}
        coloured = browser.execute_script(COLOURED_PIXELS)
        assert len(coloured) == charts and min(coloured) > 20
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        assert browser.execute_script("return document.querySelector('h1').textContent") == NAME
        assert browser.execute_script("return document.querySelectorAll('b, img').length") == 0


@pytest.mark.parametrize("arguments, charts", [
    (["run", DS439], 9),
    (["run", SCENARIOS / "instantaneous.yaml"], 9),
    (["run", SCENARIOS / "preheat.yaml", "--set", f"tanks.0.name={json.dumps(NAME)}", "--set",
      f"heaters.0.tank={json.dumps(NAME)}"], 11),
    (["run", SCENARIOS / "substation.yaml", "--solver", "fast"], 12),
    (["margin", DS439, "--refine", 1], 2),
    (["compare", DS439, "--set", "building.flats=1"], 2),
    (["sweep", SCENARIOS / "study-volume-nodes.yaml", "-o", "sweep.h5"], 2),
])
def test_page_draws_offline_and_shows_names_as_text(browser, arguments, charts):
    call(*arguments, *NAMED, "--report", "page.html")
    check_page(browser, charts)


def test_every_view_of_a_sampled_sweep_draws(browser):
    Path("study.yaml").write_text((FIXTURES / "sampled-study.yaml").read_text().replace("Sampled", NAME))
    call("sweep", "study.yaml", "-o", "sweep.h5")
    call("report", "sweep.h5", "-o", "page.html")
    check_page(browser, 2)
    for across in range(5):
        for against in range(5):
            for chooser, option in enumerate((across, against)):
                browser.execute_script("const select = document.querySelectorAll('select')[arguments[0]];"
                                       "select.selectedIndex = arguments[1];"
                                       "select.dispatchEvent(new Event('change'));", chooser, option)
            assert min(browser.execute_script(COLOURED_PIXELS)) > 10  # some views have a few small points
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def test_sweep_page_maps_the_networks_return(browser):
    Path("study.yaml").write_text(json.dumps({"name": NAME, "scenario": str(SCENARIOS / "substation.yaml"), "set": {
        "tank.nodes": 8}, "vary": {"tank.volume": ["150 l", "250 l", "400 l"]}}))
    call("sweep", "study.yaml", "-o", "sweep.h5", "--audit", 0, "--report", "page.html")
    check_page(browser, 1)
    drawn = browser.execute_script(
        "const select = document.querySelector('select'); select.selectedIndex = 1;"
        "select.dispatchEvent(new Event('change'));"
        "return Chart.getChart(document.querySelector('canvas')).data.datasets[0].data.map(point => point.y)")
    alone = answer("run", SCENARIOS / "substation.yaml", "--solver=fast", "--set=tank.nodes=8",
                   "--set=tank.volume=150l")
    assert drawn[0] == pytest.approx(alone["heaters"][0]["network"]["mean_return_C"], abs=0.01)


def test_a_years_page_is_small_and_keeps_the_extremes(browser):
    result = answer("run", SCENARIOS / "flats.yaml", *NAMED, "--solver", "fast", "--set", "tank.nodes=100",
                    "--set", "simulation={duration: 1 year, output_step: 10 min}", "-o", "run.h5")
    call("report", "run.h5", "-o", "page.html")
    assert Path("page.html").stat().st_size < 3_000_000
    check_page(browser, 11)
    lowest = browser.execute_script("return Math.min(...data.overview.map(row => row.worst ?? 99))")
    assert lowest == pytest.approx(result["verdict"]["min_supply_C"], abs=0.001)


def test_measurements_are_laid_over_the_run_and_its_file_keeps_them(browser):
    rows = "".join(f"{10 * i},{60 - 0.1 * i},{60 - 0.01 * i}\n" for i in range(390))
    Path("log.csv").write_text("time_s,<b>low [°C],out [°C]\n" + rows)
    log = "measured={file: log.csv, supply: out, sensors: {<b>low: 20 %}}"
    call("run", DS439, *NAMED, "--set", log, "-o", "run.h5")
    call("report", "run.h5", "-o", "page.html")
    check_page(browser, 11)
