"""Weather files, and a collector under them."""
import datetime
from pathlib import Path

import pytest

from conftest import DATA, answer, call
from test_calendar import FILES, room, scenario

YEAR = [datetime.datetime(2019, 1, 1) + datetime.timedelta(hours=hour) for hour in range(8760)]


def air(moment):
    return moment.month + moment.hour / 2


def light(moment):
    """Diffuse light, even about noon on the site's standard time."""
    return 400 if 9 <= moment.hour < 15 else 0


def epw(moments=YEAR, air=air, light=light):
    head = "LOCATION,Town,-,X,Y,0,50.0,15.0,1.0,100\nDESIGN CONDITIONS,0\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
    return head + "".join(f"{1980 + m.month},{m.month},{m.day},{m.hour + 1},60,?,"
                          f"{air(m)},0,0,0,0,0,0,{light(m)},0,{light(m)}\n"
                          for m in moments)


def tmy3():
    head = '1,"TOWN",X,1.0,50.0,15.0,100\n'
    head += "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C)\n"
    return head + "".join(f"{m:%m/%d}/{1990 + m.month},{m.hour + 1:02}:00,{light(m)},0,{light(m)},{air(m)}\n"
                          for m in YEAR)


def pvgis():
    head = ("Latitude (decimal degrees): 50.000\nLongitude (decimal degrees): 15.000\nIrradiance Time Offset (h): 0.5\n"
            "month,year\n1,2009\ntime(UTC),T2m,G(h),Gb(n),Gd(h)\n")
    pairs = zip(YEAR, YEAR[1:] + YEAR[:1])
    return head + "".join(f"{2006 + utc.month}{utc:%m%d:%H}00,{air(m)},{light(m)},-0.0,{light(m)}\n"
                          for utc, m in pairs) + "\nT2m: air temperature\n"


def nsrdb():
    head = "Source,Latitude,Longitude,Time Zone\nNSRDB,50,15,1\nYear,Month,Day,Hour,Minute,DNI,DHI,Temperature\n"
    return head + "".join(f"2019,{m.month},{m.day},{m.hour},30,0,{light(m)},{air(m)}\n" for m in YEAR)


def reference_year(site="Lage: 50°00'N <- B.  15°00'O <- L.  100 Meter über NN"):
    head = f"TRY01\n{site}\nArt des TRY : mittleres Jahr\n\nRG MM DD HH t B D\n***\n"
    return head + "".join(f" 1 {m.month:3} {m.day:3} {m.hour + 1:3} {air(m):6} 0 {light(m)}\n" for m in YEAR)


def on_a_grid():
    return reference_year("Rechtswert : 4345700 Meter\nHochwert : 2596900 Meter")


def written(text):
    Path("weather.txt").write_text(text)
    return {"file": "weather.txt"}


COLLECTOR = {"type": "solar", "area": "2 m2", "tilt": "0 deg", "eta0": 0.8, "kd": 0.9, "a1": "4 W/(m2 K)"}


def solar(weather, duration, volume="1000 m3", control=None, **keys):
    heater = {"source": COLLECTOR, "control": control or {}}
    tank = {"volume": volume, "nodes": 1, "loss": "none", "initial": "20 C"}
    return answer("run", scenario(duration, weather=weather, tank=tank, heaters=[heater], **keys))


@pytest.mark.parametrize("kind", [epw, tmy3, pvgis, nsrdb, reference_year, on_a_grid])
def test_each_format_gives_the_right_hours_air_and_light(kind):
    weather = written(kind())
    assert room("outdoor", "3 h", weather=weather, start="2024-07-15 06:00") == [10, 10.5, 11]
    # Clocks in Prague are an hour ahead of the file's in July.
    assert room("outdoor", "2 h", weather=weather, start="2024-07-15 06:00", time_zone="Europe/Prague") == [9.5, 10]
    run = solar(weather, "10 h", start="2024-07-15")
    assert run["irradiation_kWh_per_m2"] == pytest.approx(0.4)
    assert run["warnings"] == []


@pytest.mark.parametrize("name, first", [("weather.epw", -2.5), ("pvgis-tmy.csv", -3)])
def test_a_weather_file_serves_as_a_temperature(name, first):
    assert room({"file": str(FILES / name)}, "3 h") == [first, first + 0.5, first + 1]


def test_a_missing_reading_is_refused_or_filled():
    weather = written(epw(air=lambda m: 99.9 if (m.month, m.day, m.hour) == (1, 1, 1) else air(m)))
    hint = call("run", scenario("3 h", weather=weather, ambient="outdoor"), status=2).stderr
    assert "weather.txt:5" in hint and "gaps: interpolate" in hint
    assert room("outdoor", "3 h", weather={**weather, "gaps": "interpolate"}) == [1, 1.5, 2]


def test_light_at_the_wrong_hours_is_questioned():
    weather = written(epw(light=lambda m: 400 if 7 <= m.hour < 13 else 0))
    assert "2.0 h earlier" in solar(weather, "1 h")["warnings"][0]


@pytest.mark.parametrize("keys, cause", [
    ({"ambient": "outdoor"}, "needs the weather"),
    ({"weather": {"file": str(FILES / "footer.csv")}}, "is no EPW"),
    ({"weather": {"file": str(FILES / "weather.epw")}, "cold_water": "mains"}, "whole year"),
    ({"weather": {"file": str(FILES / "weather.epw")}, "cold_water": "outdoor"}, "out of range"),
    ({"weather": {"file": str(FILES / "weather.epw")}, "ambient": "outdoor", "start": "2025-07-01"}, "does not cover"),
    ({"weather": {"file": str(FILES / "pvgis-tmy.csv")}, "heaters": [{"source": COLLECTOR}]}, "has no sunlight")])
def test_weather_that_cannot_serve_is_named(keys, cause):
    assert cause in call("run", scenario("1 h", **keys), status=2).stderr


def test_mains_follow_burch_and_christensen():
    # A mean of 10 °C, with monthly means 25 K apart.
    weather = written(epw(air=lambda m: {1: -2.5, 7: 22.5}.get(m.month, 10)))
    days = room("mains", "227 d", weather=weather)[12::24]
    assert (days[0], days[43], days[226]) == (9.1, 7.6, 19.1)


def test_a_collector_gives_the_heat_of_its_equation():
    weather = written(epw(air=lambda m: 10))
    heat = solar(weather, "24 h")["heaters"][0]["heat_kWh"]
    # Hottel and Whillier, with the fluid's mean half of its rise above the store's 20 °C, at 80 l/h.
    rate = 80 / 3600 * 4172
    assert heat == pytest.approx(6 * 2 * (0.8 * 0.9 * 400 - 4 * 10) / (1 + 2 * 4 / (2 * rate)) / 1000, rel=1e-3)


def test_the_pump_waits_for_its_difference_and_stops_at_the_highest_store():
    weather = written(epw(air=lambda m: 10))
    # With no flow the collector is 0.72 × 400 / 4 = 72 K above the air, and so 62 K above the store.
    assert solar(weather, "24 h", control={"on_difference": "63 K"})["heaters"][0]["starts"] == 0
    assert solar(weather, "24 h", control={"on_difference": "61 K"})["heaters"][0]["on_time_s"] == 6 * 3600
    run = solar(weather, "24 h", volume="10 l", control={"max_store": "50 C"})
    assert run["final"]["mean_C"] == pytest.approx(50, abs=0.01)
    assert run["stagnation_h"] + run["heaters"][0]["on_time_s"] / 3600 == pytest.approx(6)
    assert run["solar_fraction_percent"] == 100


def test_a_margin_says_what_is_needed_with_no_sun():
    weather = written(epw())
    element = {"source": {"type": "electric", "power": "1 kW"},
               "control": {"on_below": "50 C", "windows": "00:00-06:00"}}
    keys = {"tank": {"volume": "200 l", "nodes": 8}, "weather": weather, "start": "2025-07-01",
            "demand": {"draws": [{"at": "19:00", "volume": "150 l", "for": "15 min"}], "temperature": "45 C"}}
    dark = answer("margin", scenario("1 d", heaters=[element], **keys), "--quick")["required"]
    collector = {"source": {**COLLECTOR, "area": "6 m2"}}
    sunny = answer("margin", scenario("1 d", heaters=[element, collector], **keys), "--quick")
    assert sunny["without_sun"]["required"] == pytest.approx(dark, rel=2e-3)
    assert sunny["required"] < 0.95 * dark


needs_data = pytest.mark.skipif(not (DATA / "weather").exists(),
                                reason="docs/validation.md says where the files are published")


@needs_data
@pytest.mark.parametrize("name, mean", [("chicago.epw", 9.988), ("tmy3.csv", 14.422), ("pvgis-tmy.csv", 13.564),
                                        ("dwd-try2010.dat", 10.086)])
def test_published_years_have_their_stated_means(name, mean):
    hours = room("outdoor", "365 d", weather={"file": str(DATA / "weather" / name)})
    assert sum(hours) / 8760 == pytest.approx(mean, abs=0.002)


@needs_data
def test_a_july_demand_gets_the_published_days_air():
    hours = room("outdoor", "24 h", weather={"file": str(DATA / "weather" / "tmy3.csv")},
                 demand={"profile": {"file": str(FILES / "july-demand.csv"), "scale": 0}})
    assert sum(hours) / 24 == pytest.approx(25.83, abs=0.005)


@needs_data
@pytest.mark.parametrize("tilt, azimuth, pvlib, tolerance", [(40, 180, 1564.4, 0.005), (90, 90, 825.4, 0.01)])
def test_chicagos_light_is_pvlibs(tilt, azimuth, pvlib, tolerance):
    run = answer("run", DATA.parent / "cases" / "solar.yaml", "--solver=fast",
                 f"--set=heaters.0.source.tilt={tilt} deg",
                 f"--set=heaters.0.source.azimuth={azimuth} deg")
    assert run["irradiation_kWh_per_m2"] == pytest.approx(pvlib, rel=tolerance)
