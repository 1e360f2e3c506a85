"""Every kind of page, in a real browser."""
import csv
import json
import os
import re
import shutil
import time
from pathlib import Path

import pytest
import xarray
from conftest import DS439, FIXTURES, PLANTS, SCENARIOS, answer, call
from selenium import webdriver
from selenium.webdriver import ActionChains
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


def text_of(browser, selector):
    return browser.execute_script("return document.querySelector(arguments[0]).innerText", selector)


def canvas(browser, label):
    return browser.find_element("css selector", f'canvas[aria-label="{label}"]')


def saved(browser, label, kind):
    """Clicks a chart's button, and returns the file that this gives."""
    folder = Path(f"{label} {kind}").resolve()
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
    browser.execute_script("arguments[0].click()",
                           canvas(browser, label).find_element("xpath", f"../..//button[text()='{kind}']"))
    while not (files := [*folder.glob("*.csv"), *folder.glob("*.png")]):
        time.sleep(0.05)
    return files[0]


def saved_rows(browser, label):
    return list(csv.reader(saved(browser, label, "CSV").open(encoding="utf-8-sig")))


def time_axis(browser):
    return browser.execute_script("const {min, max, ticks} = Chart.getChart(document.querySelector('canvas')).scales.x;"
                                  "return [min, max, ticks.map(tick => [tick.value, tick.label])]")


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
        assert browser.execute_script("return document.querySelectorAll('.drawing svg rect').length") > 0
        assert browser.execute_script("return document.querySelector('details').open") is False
        assert not re.search(r"undefined|NaN|null|heaters\.\d|tank\.volume", text_of(browser, "main"))
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


@pytest.mark.parametrize("arguments, charts", [
    (["run", DS439], 9),
    (["run", SCENARIOS / "instantaneous.yaml"], 9),
    (["run", SCENARIOS / "preheat.yaml", "--set", f"tanks.0.name={json.dumps(NAME)}", "--set",
      f"heaters.0.tank={json.dumps(NAME)}"], 11),
    (["run", SCENARIOS / "substation.yaml", "--solver", "fast"], 12),
    (["margin", DS439, "--refine", 1], 2),
    (["compare", DS439, "--set", "building.flats=1"], 2),
    (["curve", DS439, "--set", "building.flats=1", "--powers=2kW,3kW,4kW"], 1),
    (["run", SCENARIOS / "swing.yaml", "--solver", "fast", "--set", "simulation.duration=1 d", "--units", "us"], 14),
    (["design", SCENARIOS / "design.yaml", "--set", "tank.nodes=6"], 1),
    (["sweep", SCENARIOS / "study-volume-nodes.yaml", "-o", "sweep.h5"], 2),
])
def test_page_draws_offline_and_shows_names_as_text(browser, arguments, charts):
    if arguments[0] == "design":
        Path("design.yaml").write_text(re.sub("(?m)^name: .*", f"name: {NAME}", arguments[1].read_text()))
        arguments = ["design", "design.yaml", *arguments[2:]]
    call(*arguments, *NAMED, "--report", "page.html")
    check_page(browser, charts)
    assert "<!--<img src=x>" in browser.execute_script("return document.querySelector('svg').textContent")


def test_a_records_page_sets_it_beside_its_draws(browser):
    Path("<b>.csv").write_text("time,v [l]\n" + "".join(
        f"2026-03-{day:02} {hour:02}:00,{0 if day == 9 else hour * (day % 3 + 4)}\n"
        for day in range(1, 22) for hour in range(24)))
    call("profile", "<b>.csv", "--report", "page.html")
    browser.get(Path("page.html").resolve().as_uri())
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []
    coloured = browser.execute_script(COLOURED_PIXELS)
    assert len(coloured) == 4 and min(coloured) > 20
    assert text_of(browser, "h1") == "<b>.csv" and "2026-03-09" in text_of(browser, "main")


@pytest.mark.parametrize("file", PLANTS, ids=lambda file: file.stem)
def test_every_example_is_drawn_whole(browser, file):
    result = answer("run", file, "--solver=fast", "--set=simulation.duration=1 h", "--report", "page.html")
    browser.get(Path("page.html").resolve().as_uri())
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []
    inside, tanks = browser.execute_script("""
        const svg = document.querySelector('svg'), drawn = svg.getBBox(), {width, height} = svg.viewBox.baseVal;
        return [drawn.x >= 0 && drawn.y >= 0 && drawn.x + drawn.width <= width && drawn.y + drawn.height <= height,
                svg.querySelectorAll('rect[fill^=url]').length]""")
    assert inside and tanks == len(result["tanks"])


def test_the_drawing_has_a_sensor_at_its_height_even_once_the_demands_file_is_gone(browser):
    Path("meter.csv").write_text("time_min,v [l]\n0,5\n1,0\n")
    call("run", SCENARIOS / "electric.yaml", "--set=demand={profile: {file: meter.csv}}", "--set=simulation={}",
         "--set=heaters.0.control.sensor=75%", "-o", "run.h5")
    Path("meter.csv").unlink()
    call("report", "run.h5", "-o", "page.html")
    browser.get(Path("page.html").resolve().as_uri())
    tank, sensor = (browser.find_element("css selector", name).rect for name in ("rect[fill^=url]", "svg circle"))
    assert 1 - (sensor["y"] + sensor["height"] / 2 - tank["y"]) / tank["height"] == pytest.approx(0.75, abs=0.02)
    assert "The profile in meter.csv" in text_of(browser, "dl")


def test_ticks_fall_on_the_clock_and_charts_are_saved_in_the_pages_units(browser):
    call("run", SCENARIOS / "electric.yaml", "--set=simulation={start: 2025-07-14 06:20, duration: 12 h}",
         "--set=heaters.0.name==1+1", "--units=us", "-o", "run.h5", "--report", "page.html")
    browser.get(Path("page.html").resolve().as_uri())
    ticks = time_axis(browser)[2]
    assert len(ticks) > 3 and all(label == f"{(value + 6 * 3600 + 1200) / 3600:02g}:00" for value, label in ticks)
    assert "31.7 gal" in text_of(browser, "dl") and "°C" not in text_of(browser, "main")

    header, *rows = saved_rows(browser, "Heater power")
    assert header == ["Series", "Time", "Heat (kBtu/h)"] and rows[0][:2] == ["'=1+1", "2025-07-14 06:20:00"]
    powers = xarray.load_dataset("run.h5").heater_power.values.ravel()
    assert [float(row[2]) for row in rows] == pytest.approx(3.412142 * powers, abs=0.002)
    assert saved(browser, "Temperature in the tank", "image").read_bytes().startswith(b"\x89PNG")


def test_a_margins_curve_crosses_zero_at_the_required_size_and_its_waterfall_adds_up(browser):
    found = answer("margin", SCENARIOS / "electric.yaml", "--set=demand.standard=eu-xl", "--report", "page.html")
    browser.get(Path("page.html").resolve().as_uri())
    curve = [(float(x), float(y)) for name, x, y in saved_rows(browser, "Least margin against size")
             if name == "Least margin"]
    assert curve[0][1] < -1 and all(y > -0.06 for x, y in curve if x >= found["recommended"])
    steps = saved_rows(browser, "Allowances")[1:]
    assert float(steps[0][2]) == pytest.approx(found["required"])
    assert float(steps[-2][2]) == pytest.approx(float(steps[-1][2]), rel=2e-3) == found["recommended"]


def test_a_sweep_over_seeds_opens_on_its_risk(browser):
    Path("study.yaml").write_text(json.dumps({"name": NAME, "scenario": str(SCENARIOS / "flats.yaml"), "set": {
        "tank.nodes": 6, "simulation.duration": "3 d"}, "vary": {
        "tank.volume": ["300 l", "900 l", "3000 l"], "demand.random.seed": {"from": 1, "to": 10, "step": 1}}}))
    call("sweep", "study.yaml", "-o", "sweep.h5", "--audit", 0, "--report", "page.html")
    check_page(browser, 2)
    assert browser.find_element("tag name", "canvas") == canvas(browser, "Chance of a shortfall")
    drawn = [float(row[2]) for row in saved_rows(browser, "Chance of a shortfall") if row[0] == "Chance of a shortfall"]
    assert drawn == pytest.approx(100 * (1 - xarray.load_dataset("sweep.h5").holds.mean("demand.random.seed").values))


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
                    "--set", "demand.random.pattern=czech-day",
                    "--set", "simulation={duration: 1 year, output_step: 10 min}", "-o", "run.h5")
    call("report", "run.h5", "-o", "page.html")
    assert Path("page.html").stat().st_size < 3_000_000
    check_page(browser, 11)
    lowest = min(float(row[2]) for row in saved_rows(browser, "Supply temperature") if row[0] == "Too cool")
    assert lowest == pytest.approx(result["verdict"]["min_supply_C"], abs=0.001)

    february = xarray.load_dataset("run.h5").supplied_power.sel(time=slice(31 * 86400 + 1, 59 * 86400)).sum() / 6
    assert float(saved_rows(browser, "Heat by month")[2][1]) == pytest.approx(float(february), rel=1e-4)
    drawn = sum(float(row[2]) for row in saved_rows(browser, "Draws by day and hour")[1:])
    assert drawn == pytest.approx(result["delivery"]["tap_volume_l"], rel=1e-4)

    for _ in range(3):
        browser.execute_script("document.querySelector('.zoom button').click()")
    start, end, _ = time_axis(browser)
    assert start <= result["verdict"]["worst"]["time_s"] <= end and end - start == pytest.approx(365 * 86400 / 64, 0.01)
    chart = canvas(browser, "Supply temperature")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", chart)
    ActionChains(browser).drag_and_drop_by_offset(chart, 120, 0).perform()
    assert start < time_axis(browser)[0] < time_axis(browser)[1] < end


def test_measurements_are_laid_over_the_run_and_its_file_keeps_them(browser):
    rows = "".join(f"{10 * i},{60 - 0.1 * i},{60 - 0.01 * i}\n" for i in range(390))
    Path("log.csv").write_text("time_s,<b>low [°C],out [°C]\n" + rows)
    log = "measured={file: log.csv, supply: out, sensors: {<b>low: 20 %}}"
    call("run", DS439, *NAMED, "--set", log, "-o", "run.h5")
    call("report", "run.h5", "-o", "page.html")
    check_page(browser, 11)
