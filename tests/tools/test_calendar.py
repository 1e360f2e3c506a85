"""One calendar for the run, its schedules and its files."""
import csv
import datetime
import json
from pathlib import Path

import pytest

from conftest import ROOT, answer, call

FILES = ROOT / "tests" / "faults" / "files"
HOUR = 3600


def scenario(duration, **keys):
    """A litre of water that follows the room within seconds, so that its temperature shows that signal."""
    simulation = {key: keys.pop(key) for key in ("start", "time_zone") if key in keys}
    Path("s.yaml").write_text(json.dumps({
        "tank": {"volume": "1 l", "nodes": 1, "loss": {"ua": "40 W/K"}, "initial": "10 C"},
        "simulation": {"duration": duration, "output_step": "1 h", **simulation}, **keys}))
    return "s.yaml"


def room(signal, duration, **keys):
    """The room's temperature in each hour of the run."""
    call("run", scenario(duration, ambient=signal, **keys), "--solver=fast", "--csv=out.csv")
    rows = list(csv.DictReader(open("out.csv")))
    column = next(name for name in rows[0] if name.startswith("mean"))
    return [round(float(row[column]), 1) for row in rows[1:]]


def hours_on(windows, duration, **keys):
    heater = {"source": {"type": "electric", "power": "1 W"}, "control": {"always": True, "windows": windows}}
    run = answer("run", scenario(duration, heaters=[heater], **keys), "--solver=fast")
    return run["heaters"][0]["on_time_s"] / HOUR


def test_elapsed_time_counts_from_zero():
    cut = answer("run", FILES / "elapsed-offset.yaml")["verdict"]
    padded = answer("run", "elapsed-offset.yaml", "--set", "demand.profile.file=elapsed-offset-padded.csv", cwd=FILES)
    assert not cut["holds"] and cut["min_supply_C"] == pytest.approx(10.1, abs=0.05)
    assert cut == padded["verdict"]


def test_a_repeated_part_of_a_day_keeps_its_hours():
    Path("d.csv").write_text("hour,v [l]\n6,0\n7,1\n8,0\n")
    run = answer("run", scenario("3 d", demand={"profile": {"file": "d.csv", "repeat": True}}))
    assert run["delivery"]["tap_volume_l"] == pytest.approx(3)
    assert run["verdict"]["first_failure_s"] == 7 * HOUR


@pytest.mark.parametrize("air", [[], ["--set", "heaters.0.source.source_temperature={file: year-2023.csv}"]])
def test_a_july_demand_gets_julys_air(air):
    heater = answer("run", "typical-year.yaml", "--set=tank.initial=55 C", *air, cwd=FILES)["heaters"][0]
    assert (heater["seasonal_cop"], heater["input_kWh"]) == pytest.approx((3.75, 1.559), abs=0.005)


def test_a_repeated_year_survives_the_leap_day():
    assert answer("run", FILES / "leap.yaml")["energy_kWh"]["delivered"] == pytest.approx(2.333, abs=5e-4)


def write_days(year):
    """Each day is as warm as its number in the month."""
    first = datetime.date(year, 1, 1)
    days = [day for day in (first + datetime.timedelta(n) for n in range(366)) if day.year == year]
    Path("days.csv").write_text("date,T [C]\n" + "".join(f"{day},{day.day}\n" for day in days))
    return {"file": "days.csv", "repeat": True}


def test_a_year_follows_the_days_of_the_run():
    assert room(write_days(2023), "4 d", start="2028-02-27")[12::24] == [27, 28, 28, 1]
    assert room(write_days(2024), "3 d", start="2027-02-27")[12::24] == [27, 28, 1]
    assert room(write_days(2024), "3 d", start="2028-02-28")[12::24] == [28, 29, 1]
    assert room(write_days(2023), "1500 d", start="2023-12-30")[-12] == 6  # 6 February 2028


def test_months_from_several_years_are_one_year():
    values = room({"file": str(FILES / "typical-mixed-years.csv")}, "48 h")
    assert values == [2] * 24 + [4] * 24


def test_rows_of_a_month_last_their_month():
    signal = {"file": str(FILES / "monthly.csv"), "column": 2, "step": "1 month"}
    days = room(signal, "365 d")[12::24]
    assert (days[30], days[31], days[58], days[59], days[364]) == (7, 6, 6, 7, 8)
    assert room(signal, "2 d", start="2031-05-31")[12::24] == [11, 13]


def test_an_undated_day_in_a_run_that_starts_later_is_asked_about():
    Path("day.csv").write_text("T [C]\n" + "".join(f"{hour}\n" for hour in range(24)))
    signal = {"file": "day.csv", "step": "1 h", "repeat": True}
    hint = call("run", scenario("2 h", ambient=signal, start="2025-07-14 06:00"), status=2).stderr
    assert '"align: date" if it starts at midnight' in hint and '"align: start"' in hint
    assert room({**signal, "align": "date"}, "2 h", start="2025-07-14 06:00") == [6, 7]
    assert room({**signal, "align": "start"}, "2 h", start="2025-07-14 06:00") == [0, 1]


def test_a_file_of_clock_times_needs_no_asking():
    Path("day.csv").write_text("time,T [C]\n" + "".join(f"{hour:02}:00,{hour}\n" for hour in range(24)))
    assert room({"file": "day.csv", "repeat": True}, "3 h", start="2025-07-14 22:00") == [22, 23, 0]


def test_a_file_for_other_days_is_refused_and_its_hint_helps():
    Path("t.csv").write_text("time,T [C]\n2025-01-10 00:00,3\n2025-01-10 01:00,4\n")
    hint = call("run", scenario("2 h", ambient={"file": "t.csv"}, start="2025-07-14"), status=2).stderr
    assert "simulation.start" in hint and "align" not in hint
    assert room({"file": "t.csv"}, "2 h", start="2025-01-10") == [3, 4]


DAY_AND_NIGHT = {"daily": {"06:00": "30 C", "22:00": "10 C"}}


@pytest.mark.parametrize("zone, start, first_warm_hour", [
    ("Europe/Berlin", "2025-03-30", 5), ("Europe/Berlin", "2025-10-26", 7), ("America/Chicago", "2025-03-09", 5),
    ("Australia/Sydney", "2025-04-06", 7), ("Europe/Berlin", "2053-03-30", 5), ("UTC+1", "2025-03-30", 6)])
def test_schedules_follow_summer_time(zone, start, first_warm_hour):
    assert room(DAY_AND_NIGHT, "12 h", start=start, time_zone=zone).index(30) == first_warm_hour


def test_a_night_window_is_an_hour_short_in_spring():
    assert hours_on("22:00-06:00", "24 h", start="2025-03-29 12:00", time_zone="Europe/Berlin") == 7


def test_stamps_in_utc_are_put_on_the_zones_clock():
    Path("d.csv").write_text("time,v [l]\n2025-07-14T03:00Z,0\n2025-07-14T04:00Z,0\n")
    keys = {"demand": {"profile": {"file": "d.csv"}}, "time_zone": "Europe/Copenhagen"}
    assert room(DAY_AND_NIGHT, "2 h", **keys) == [10, 30]
    assert answer("run", "s.yaml")["start"] == "2025-07-14T05:00:00"


def test_standard_draws_follow_summer_time_and_still_count_as_repeating():
    keys = ["--set=simulation={start: 2025-03-30, time_zone: Europe/Berlin, duration: 24 h}", "--solver=fast"]
    cold = answer("run", scenario("1 h", demand="eu-m"), *keys)["verdict"]["first_failure_s"]
    assert cold == 6 * HOUR  # the cycle starts at 07:00
    plant = ["--set=tank={volume: 150 l, nodes: 2}",
             "--set=heaters=[{source: {type: electric, power: 2 kW}, control: always}]",
             "--set=heaters.0.source.supply=70 C"]
    assert answer("margin", "s.yaml", *keys, *plant)["demand_kind"] == "repeating"


@pytest.mark.parametrize("week", [
    {"mon-fri": {"00:00": "10 C", "06:00": "30 C", "22:00": "10 C"}, "sat,sun": "20 C"},
    {"weekdays 00:00": "10 C", "weekdays 06:00": "30 C", "weekdays 22:00": "10 C", "Saturday": "20 C"}])
def test_a_weekly_schedule(week):
    # 18 July 2025 is a Friday.
    assert room({"weekly": week}, "4 d", start="2025-07-18")[5::12] == [10, 30, 20, 20, 20, 20, 10, 30]


@pytest.mark.parametrize("months", [[f"{20 if 4 <= n <= 9 else 5} C" for n in range(1, 13)],
                                    {"oct-mar": "5 C", "April to September": "20 C"}])
def test_a_monthly_schedule(months):
    assert room({"monthly": months}, "2 d", start="2024-03-31")[23:25] == [5, 20]


@pytest.mark.parametrize("windows, hours", [
    ("sat-sun", 104 * 24), (["mon-fri 22:00-06:00", "sat 05:00-07:00"], 261 * 8 + 52), ("feb", 28 * 24),
    ({"weekly": {"sun": ["01:00-02:00", "03:00-05:00"]}}, 52 * 3),
    (["jun-aug 10:00-12:00", "dec sun"], 92 * 2 + 4 * 24)])
def test_windows_by_day_and_month(windows, hours):
    assert hours_on(windows, "365 d", start="2025-01-01") == hours


@pytest.mark.parametrize("keys, cause", [
    ({"time_zone": "Mars/Olympus"}, "no time zone"), ({"start": "01/02/2025"}, "2025-07-14"),
    ({"ambient": {"monthly": ["5 C"] * 11}}, "every month"),
    ({"ambient": {"weekly": {"someday": "5 C"}}}, "names no days"),
    ({"ambient": {"weekly": {"mon-fri": "5 C", "fri": "6 C"}}}, "given twice")])
def test_a_bad_calendar_is_named(keys, cause):
    assert cause in call("run", scenario("1 h", **keys), status=2).stderr


def test_random_draws_follow_the_season_of_a_dated_run():
    def volume(start):
        demand = {"random": {"flats": 3000}}
        plant = {"tank": {"volume": "1000 m3", "nodes": 1}, "demand": demand}
        return answer("run", scenario("7 d", start=start, **plant), "--solver=fast")["delivery"]["tap_volume_l"]
    # DHWcalc's seasons swing by 10 %, with the peak in mid-February.
    assert volume("2025-02-10") / volume("2025-08-11") == pytest.approx(1.1 / 0.9, rel=0.02)


def local_hours(first, days, skipped=None):
    """A file that reads the hour of the day, on the local clock."""
    stamps = [datetime.datetime.fromisoformat(first) + datetime.timedelta(hours=n) for n in range(int(24 * days))]
    Path("t.csv").write_text("time,T [C]\n" + "".join(f"{at},{at.hour}\n" for at in stamps if str(at) != skipped))


@pytest.mark.parametrize("cut, keys", [({}, {"start": "2024-04-02"}), ({"from": "2024-04-02"}, {})])
def test_a_local_file_keeps_its_hours_in_summer(cut, keys):
    local_hours("2024-03-30", 5, skipped="2024-03-31 02:00:00")
    assert room({"file": "t.csv", **cut}, "3 h", **keys) == [0, 1, 2]


def test_a_dated_file_that_repeats_keeps_its_hours():
    local_hours("2024-03-04", 1.5)
    assert room({"file": "t.csv", "repeat": True}, "3 h", start="2024-03-06 07:00") == [7, 8, 9]


def test_named_days_lie_on_those_days():
    names = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]
    Path("t.csv").write_text("Day,Time,T [C]\n" + "".join(f"{name},00:00,{n + 1}\n" for n, name in enumerate(names)))
    assert room({"file": "t.csv", "repeat": True}, "2 h", start="2025-01-01 23:00") == [4, 5]  # a Wednesday


def test_a_single_draw_at_a_clock_time_is_asked_about():
    demand = {"draws": [{"at": "06:30", "volume": "1 l", "for": "1 min"}]}
    assert "repeat: 24 h" in call("run", scenario("1 d", demand=demand, start="2025-07-14 06:00"), status=2).stderr


def test_a_demand_beyond_the_end_of_the_run_is_not_passed_over():
    Path("d.csv").write_text("time,v [l]\n" + "".join(f"2024-03-0{day},1\n" for day in range(4, 9)))
    demand = {"profile": {"file": "d.csv"}}
    assert "into the run" in call("run", scenario("7 d", demand=demand, start="2023-03-04"), status=2).stderr
    assert "beyond the run's end" in call("run", scenario("7 d", demand=demand, start="2024-03-01")).stderr
