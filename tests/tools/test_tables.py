"""Tables as meters, loggers and simulators write them."""
import re
import shlex
import signal
import subprocess
import time
from pathlib import Path

import pytest

from conftest import PROGRAM, ROOT, answer, call

FILES = ROOT / "tests" / "faults" / "files"


def profile(text, *options, status=0):
    Path("t.csv").write_text(text)
    return call("profile", "t.csv", *options, status=2).stderr if status else answer("profile", "t.csv", *options)


def hours(day, values, year="2025-03"):
    return "".join(f"{year}-{day:02} {hour:02}:00,{value}\n" for hour, value in enumerate(values))


@pytest.mark.parametrize("command, expected", [
    ("serial-dates.csv", {"total_l": 200, "peak_hour_start": "2024-03-12 07:00"}),
    ("split-date-hourly.csv", {"peak_hour_start": "2025-07-14 08:00"}),
    ("clock-only.csv", {"peak_hour_start": "10:00:00"}),
    ("unix-ms.csv", {"total_l": 30, "duration_s": 12000, "start": "2025-02-14T06:00:00", "utc_offset_s": 0}),
    ("utf16-bad-unit.txt", {"total_l": 960}),
    ("eplus.csv", {"total_l": 100, "peak_hour_start": "01-01 07:00", "start_clock_s": 0, "calendar": "typical year"}),
    ("table.mos --column 2 --unit kg/s", {"total_kg": 108}),
    ("printer.prt --column Qdhw --unit kWh --time-unit h", {"total_kWh": 12}),
    ("footer.csv --cumulative", {"total_l": 600}),
    ("ha-flow.csv --unit l/min --gaps zero", {"total_l": 62.5}),
    ("ha-flow.csv --unit l/min --gaps interpolate --step irregular", {"total_l": 62.5}),
    ("draw-log.csv", {"total_l": 73}),
    ("draw-log-2.csv", {"total_l": 73}),
    ("long-format.csv --where Unit=kWh", {"total_kWh": 10, "duration_s": 14400}),
    ("decilitres.csv --cumulative", {"total_l": 60}),
    ("two-digit-year-first.csv", {"total_l": 120, "start": "2025-06-14T00:00:00", "duration_s": 3 * 86400}),
    ("toa5.dat --column HotFlow_Avg", {"total_l": 180, "unit": "l/min"}),
    ("split-date.csv", {"total_l": 210, "start": "2025-07-14T06:00:00"}),
    ("empty-column.csv", {"total_l": 60}),
    ("strict-times.xlsx", {"total_l": 573, "step_s": 3600}),
    ("relative-parts.xlsx", {"total_l": 573}),
    ("date-format-31.xlsx", {"total_l": 573, "start": "2024-01-01T00:00:00"}),
    ("phonetic-header.xlsx", {"total_l": 573})])
def test_a_file_gives_what_it_holds(command, expected):
    found = answer("profile", *command.split(), cwd=FILES)
    assert {key: found[key] for key in expected} == pytest.approx(expected)


def test_formulas_that_were_never_calculated_are_named():
    assert "never calculated" in call("profile", FILES / "uncached-formulas.xlsx", status=2).stderr


DAY = hours(3, [0, 10, 20, 30, 0, 5])


@pytest.mark.parametrize("text", [
    "2025-03-09\n2025-03-03,2025-03-04\n\ntime,v [l]\n" + DAY,
    "month,year\n1,2009\n2,2010\n3,2011\n4,2012\n5,2008\n6,2009\n7,2010\ntime,v [l]\n" + DAY,
    "time,v\n,l\n,Tot\n" + DAY,
    "time,v（l）\n-,-\n" + DAY,
    "End,Start,v [l]\n" + "".join(f"2025-03-03 {n + 1:02}:00,{row}\n" for n, row in enumerate(DAY.splitlines())),
    "Year,Month,Day,Hour,v [l]\n" + re.sub("[- ]", ",", DAY).replace(":00", "") + "Total,18,18,15,65\n",
    "time,v [l]\n" + DAY + "\nMonth,Total\nMarch,65\n",
    "time,v [l]\n" + DAY + "Exported 2025-03-09 by the portal\n4 readings are estimates,see the notes\n",
    "Day,Month,Year,Hour,AM/PM,v [l]\n" + "".join(
        f"3,Mar,25,{hour},AM,{value}\n" for hour, value in zip((12, 1, 2, 3, 4, 5), (0, 10, 20, 30, 0, 5))),
    "".join(f"{1740960000 + 3600 * hour};{value} l\n" for hour, value in enumerate((0, 10, 20, 30, 0, 5)))])
def test_the_table_is_found_among_the_rest(text):
    found = profile(text)
    assert (found["total_l"], found["peak_hour_start"]) == (pytest.approx(65), "2025-03-03 03:00")


@pytest.mark.parametrize("text, cause", [
    ("time,v [l]\n" + DAY + "oops,3\n" + hours(4, [1]), "t.csv:8"),
    ("time,v [l]\n" + DAY + "2025-03-03 0x:00,3\n", "t.csv:8"),
    ("time,v [l]\n" + DAY + "2025-03-0\n", "t.csv:8"),
    ("v [l]\n1\n2\nthree\n4\n", "t.csv:4")])
def test_a_spoilt_row_never_passes_for_a_footer(text, cause):
    assert cause in profile(text, "--step=1h", status=2)


@pytest.mark.parametrize("labels", [
    [f"{hour:02}:00" for hour in range(24)], [f"{hour:02}:00" for hour in range(1, 25)],
    [f"{hour:02}:00-{hour + 1:02}:00" for hour in range(24)], [str(n) for n in range(1, 25)],
    [f"H{n}" for n in range(24)]])
@pytest.mark.parametrize("order", [1, -1])
def test_a_day_in_each_row(labels, order):
    days = [f"2025-03-0{day}," + ",".join(str(day * (hour == 7)) for hour in range(24)) + ",9\n" for day in (3, 4, 5)]
    found = profile(f"Date,{','.join(labels)},Total\n" + "".join(days[::order]), "--unit=l")
    assert (found["total_l"], found["peak_hour_start"]) == (pytest.approx(12), "2025-03-05 07:00")


def test_groups_above_equal_names_tell_them_apart():
    text = ",Cold,,Hot,\ntime,Volume,Temp,Volume,Temp\n,l,°C,l,°C\n" + hours(3, ["1,9,5,50", "2,9,7,50"])
    assert profile(text, "--column", "Hot Volume")["total_l"] == pytest.approx(12)


def test_design_days_are_no_part_of_a_simulated_year():
    rows = [f" {day}  {hour:02}:00:00,{volume}\n"
            for day, volume in (("01/21", 9), ("07/21", 9), ("01/01", 1), ("01/02", 1)) for hour in range(1, 25)]
    found = profile("Date/Time,Use [l](Hourly)\n" + "".join(rows))
    assert (found["total_l"], found["duration_s"]) == (pytest.approx(48), 2 * 86400)


def followed(hint):
    """The options that a hint offers, each with its value."""
    return [shlex.split(option) for option in re.findall(r'"(--[a-z-]+ [^"]+)"', hint)]


@pytest.mark.parametrize("text, key, outcomes", [
    ("time,a [l]\n" + DAY + "\ntime,b [l]\n" + hours(3, [1, 2]), "total_l", [65, 3]),
    ("day,v [l]\n25/06/14,1\n25/06/15,2\n25/06/16,1\n", "start", ["2025-06-14T00:00:00", "2014-06-25T00:00:00"]),
    ("t,v [l]\n01/02/2024 10:00,1\n01/02/2024 11:00,1\n", "start", ["2024-02-01T10:00:00", "2024-01-02T10:00:00"]),
    ("t;v [l]\n10:00;1,250\n11:00;3\n", "total_l", [1253, 4.25]),
    ("time,v [l]\n" + hours(3, [5000, 5020, 5030, 5050]), "total_l", [50, 20100]),
    ("time,v [l]\n" + hours(3, [10, "unavailable", 30, 0]), "total_l", [40, 60]),
    ("time,v [l]\n" + hours(3, [10, -1, 30, 0]), "total_l", [40, 60])])
def test_following_a_hint_gives_the_reading_that_it_names(text, key, outcomes):
    options = followed(profile(text, status=2))
    assert len(options) >= len(outcomes)
    assert [profile(text, *option)[key] for option in options[:len(outcomes)]] == pytest.approx(outcomes)


def test_rows_of_several_meters_are_never_added_up():
    text = "sensor,time,v [l]\n" + "".join(f"{'ab'[hour % 2]},2025-03-03 {hour:02}:00,{hour}\n" for hour in range(6))
    assert '--where "sensor=VALUE"' in profile(text, status=2)
    assert profile(text, "--where", "sensor=b", "--cumulative=false")["total_l"] == pytest.approx(9)
    assert 'holds "a", "b"' in profile(text, "--where", "sensor=c", status=2)


def test_a_code_for_no_reading_is_a_gap():
    text = "time,v [l]\n" + hours(3, [10, "9999.0", 30, "ERR7", 0])
    assert "--missing" in profile(text, status=2)
    assert profile(text, "--missing=9999", "--missing=ERR7", "--gaps=zero")["total_l"] == pytest.approx(40)


def test_too_many_rows_are_refused_before_they_are_kept():
    Path("long.csv").write_bytes(b"0\n" * 51_000_000)
    done = call("profile", "long.csv", "--unit=l", "--step=1s", status=2, program=("/usr/bin/time", "-f%M", PROGRAM))
    assert "50 million" in done.stderr and int(done.stderr.split()[-1]) < 100_000


def test_ctrl_c_stops_the_reading_of_a_file_that_never_ends():
    with subprocess.Popen([PROGRAM, "profile", "/dev/stdin", "--unit=l", "--step=1s"], bufsize=0,
                          stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as reader:
        reader.stdin.write(b"0\n" * 200_000)
        reader.send_signal(signal.SIGINT)
        with pytest.raises(BrokenPipeError):
            for _ in range(100):
                reader.stdin.write(b"0\n" * 50_000)
                time.sleep(0.01)
        assert reader.wait() == 130


def day_rows(header, *days):
    return "Date," + ",".join(header) + "\n" + "".join(f"{date},{','.join(map(str, row))}\n" for date, row in days)


QUARTERS = [f"{n // 4:02}:{n % 4 * 15:02}" for n in range(1, 96)] + ["00:00"]
HALF_HOURS = [f"HH{n + 1} [l]" for n in range(50)]


@pytest.mark.parametrize("text, expected", [
    ("Start,Duration (min),v [l]\n2024-03-04 07:00,5:00,40\n2024-03-04 13:00,4:00,100\n", {"peak_hour_l": 100}),
    ("Start,Event duration (min),v [l]\n2024-03-04 07:00,5,40\n2024-03-04 13:00,4,100\n", {"peak_hour_l": 100}),
    ("Day,Time,v [l]\nSun,23:00,1\nMon,00:00,9\n,01:00,1\n", {"peak_hour_start": "Mon 0:00:00"}),
    ("Date,Time (UTC),v [l]\n2024-03-04,00:00,1\n2024-03-04,01:00,1\n", {"utc_offset_s": 0}),
    ('"Date Time, GMT-05:00",v [l]\n2024-03-04 00:00,1\n2024-03-04 01:00,1\n', {"utc_offset_s": -18000}),
    ("Time,UTC offset,v [l]\n2024-03-04 00:00,+01:00,1\n2024-03-04 01:00,+01:00,1\n", {"utc_offset_s": 3600}),
    ("Time,v [l]\n2024-03-04 00:00 EST,1\n2024-03-04 01:00 EST,1\n", {"utc_offset_s": -18000}),
    ("Datum;Uhrzeit;v [l]\n" + "".join(f"14.03.2024;{clock};1\n" for clock in QUARTERS),
     {"start": "2024-03-14T00:00:00", "duration_s": 86400}),
    ("Time,P\n2024-03-04 00:00,100 W\n2024-03-04 01:00,1.20 kW\n2024-03-04 02:00,200 W\n", {"total_kWh": 1.5}),
    ("Time,E,Unit\n2024-03-04 00:00,100,Wh\n2024-03-04 01:00,1.2,kWh\n2024-03-04 02:00,200,Wh\n", {"total_kWh": 1.5}),
    ("_start,_stop,_time,v [l]\n" + "".join(f"2024-03-04T00:00:00Z,2024-03-05T00:00:00Z,2024-03-04T0{n}:00:00Z,1\n"
                                            for n in range(3)), {"duration_s": 3 * 3600}),
    ("Date,Settlement Period,v [l]\n" + "".join(f"2024-03-04,{n},{int(n in (15, 16))}\n" for n in range(1, 49)),
     {"peak_hour_start": "2024-03-04 07:00"}),
    ("Date,Time,v [l]\n20240304,0630,1\n20240304,0700,5\n20240304,0730,5\n", {"peak_hour_start": "2024-03-04 07:00"}),
    (day_rows([f"{(6 + n) % 24:02}:00 [l]" for n in range(24)], ("2024-03-04", [1] * 23 + [9])),
     {"peak_hour_start": "2024-03-05 05:00"}),
    (day_rows(HALF_HOURS, ("2024-10-27", [1] * 50), ("2024-10-28", [1] * 14 + [9, 9] + [1] * 32 + ["", ""])),
     {"total_l": 114, "duration_s": 49 * 3600, "peak_hour_start": "2024-10-28 07:00"}),
    (day_rows(HALF_HOURS, ("2024-03-31", [1] * 46 + [""] * 4), ("2024-04-01", [1] * 48 + [0, 0])),
     {"total_l": 94, "duration_s": 47 * 3600})], ids=lambda value: str(value)[:30])
def test_times_and_units_are_read_as_they_are_meant(text, expected):
    found = profile(text)
    assert {key: found[key] for key in expected} == pytest.approx(expected)


def test_a_duration_that_may_be_minutes_or_hours_is_asked_about():
    text = "Start,Duration,v [l]\n2024-03-04 07:00,05:00,40\n2024-03-04 13:00,04:00,100\n"
    assert "--time-unit min" in profile(text, status=2)
    assert profile(text, "--time-unit=min")["peak_hour_l"] == pytest.approx(100)


def test_a_day_before_a_gap_is_no_design_day():
    text = "Time,v [l]\n" + "".join(f"03/{day} {hour:02}:00,1\n" for day in (13, 15, 16, 17) for hour in range(24))
    assert profile(text, "--gaps=zero")["total_l"] == pytest.approx(96)


@pytest.mark.parametrize("header", ["Duration", "Length", "Event length", "Draw time", "Dauer in Minuten"])
@pytest.mark.parametrize("length", ["0 days 00:10:00", "PT10M", "10"])
def test_a_length_that_cannot_be_read_is_never_left_out(header, length):
    rows = "".join(f"2025-03-0{day} 07:00,{length},200\n" for day in (3, 4, 5))
    assert "how long each draw lasts" in profile(f"Time,{header},v (l)\n" + rows, "--column=v", status=2)


@pytest.mark.parametrize("header, length, options", [
    ("Shower duration (min)", "10", []), ("Draw time (min)", "10", []), ("Duration", "10", ["--time-unit=min"]),
    ("shower_duration_min", "10", []), ("Hot water draw-off duration (s)", "600", []),
    ("Length of the shower", "00:10:00", []), ("End", "07:10", []),
    ("Shower length", "00:10:00", []), ("Duration pause (min),Shower duration (min)", "710,10", []),
    ("Pause duration (min),Duration (min)", "710,10", []), ("Duration of pause (min),Duration (min)", "710,10", []),
    ("Event duration (min),Duration (min)", "30,10", [])])
def test_a_length_is_known_by_many_names(header, length, options):
    rows = "".join(f"2025-03-0{day} 07:00,{length},200\n" for day in (3, 4, 5))
    assert profile(f"Time,{header},v (l)\n" + rows, *options)["step_s"] == 600


@pytest.mark.parametrize("times", ["2025-03-0{} 07:00", "1{}:00"])
@pytest.mark.parametrize("header, cell", [("Run time (min)", "10"), ("Total duration", "00:10:00"), ("Open", "10 min"),
                                          ("Minutes", "10:00"), ("Minutes", "10"), ("Pump duration", "10"),
                                          ("Flow time (min)", "10"), ("Length (m)", "10")])
def test_a_column_that_may_be_a_length_is_named(times, header, cell):
    rows = "".join(f"{times.format(day)},{cell},200\n" for day in (3, 4, 5))
    assert any(header in warning for warning in profile(f"Time,{header},v (l)\n" + rows, "--column=v")["warnings"])


@pytest.mark.parametrize("header, cells", [("Start,End,Event time", "07:00,07:10,07:00:00"),
                                           ("Shower time,Start,End", "00:13:00,07:00,07:10"),
                                           ("Duration,Clock", "00:10:00,07:00"), ("End,Clock", "07:10,07:00")])
def test_each_of_several_clocks_beside_a_date_keeps_its_meaning(header, cells):
    rows = "".join(f"2025-03-0{day},{cells.replace('07:', f'0{day + 4}:')},200\n" for day in (3, 4, 5))
    read = profile(f"Date,{header},v (l)\n" + rows)
    assert (read["start"], read["step_s"]) == ("2025-03-03T07:00:00", 600)


def test_a_column_that_may_be_a_length_is_named_beside_an_end():
    rows = "".join(f"2025-03-03 0{hour}:00,2025-03-03 0{hour + 1}:00,10,200\n" for hour in (3, 4, 5))
    assert any("Valve open" in warning
               for warning in profile("Start,End,Valve open (min),v (l)\n" + rows)["warnings"])


def test_the_duration_of_something_else_is_not_the_draws():
    text = "Time,Burner duration (min),v (l)\n2025-03-03 00:00,0,0\n2025-03-03 01:00,12,30\n2025-03-03 02:00,20,80\n"
    assert profile(text)["step_s"] == 3600


@pytest.mark.parametrize("header, cells, options", [
    ("End,Duration", "2025-03-0{} 07:05,300", ["--column=v"]), ("Duration", "PT24H", ["--step=24h"]),
    ("Dauerlauf", "ja", [])])
def test_a_length_that_is_not_needed_stands_in_no_files_way(header, cells, options):
    rows = "".join(f"2025-03-0{day} 07:00,{cells.format(day)},200\n" for day in (3, 4, 5))
    assert profile(f"Start,{header},v (l)\n" + rows, *options)["total_l"] == pytest.approx(600)


@pytest.mark.parametrize("clock, options", [("", []), (" 23:59", []), (" 12:00", ["--step=1month"]),
                                            ("", ["--stamps=end"])])
def test_sums_that_are_dated_on_a_months_last_day_cover_that_month(clock, options):
    rows = "".join(f"2025-{day}{clock},3000\n" for day in ("01-31", "02-28", "03-31"))
    read = profile("Date,v (l)\n" + rows, *options)
    assert (read["start"], read["duration_s"]) == ("2025-01-01T00:00:00", 90 * 86400)
    assert read["total_l"] == pytest.approx(9000)


@pytest.mark.parametrize("stamps, options", [
    (["2025-01-31 08:00", "2025-02-28 09:30", "2025-03-31 21:00"], []),
    (["2025-01-31T00:00Z", "2025-02-28T00:00Z", "2025-03-30T23:00Z"], []),
    (["2025-01-31 08:00+01:00", "2025-02-28 09:00+01:00", "2025-03-31 21:00+02:00"], []),
    (["2024-01-31", "2024-02-28", "2024-03-31"], []),
    (["2025-01-31 00:00+01:00", "2025-02-28 00:00+01:00", "2025-03-31 00:00+02:00"], []),
    (["2025-01-31 24:00", "2025-02-28 24:00", "2025-03-31 24:00"], ["--stamps=end", "--step=1month"])])
def test_months_ends_need_not_be_tidy(stamps, options):
    read = profile("Date,v (l)\n" + "".join(f"{stamp},3000\n" for stamp in stamps), *options)
    assert read["start"][4:] == "-01-01T00:00:00"


def test_quarters_are_asked_about_and_the_hint_puts_each_before_its_date():
    quarters = "Date,v (l)\n2025-03-31,1\n2025-06-30,1\n2025-09-30,1\n"
    assert '"--stamps end" and "--step irregular"' in profile(quarters, status=2)
    assert profile(quarters, "--stamps=end", "--step=irregular")["start"] < "2025-01-02"


def test_a_typographic_minus_in_a_headers_offset_counts():
    assert profile("Time (UTC −5),v (l)\n" + hours(3, [1, 0, 2]))["utc_offset_s"] == -5 * 3600


@pytest.mark.parametrize("demand, status, words", [
    ("{draws: [{at: 1 h, volume: 300 l, for: '10:00'}]}", 0, "is read as hours and minutes"),
    ("{draws: [{at: 30 h, volume: 300 l, for: 10 min}]}", 0, "lies beyond the run"),
    ("{draws: [{at: '06:30', volume: 30 l, for: 5 min}], repeat: 2 d}", 2, "may be a time of day"),
])
def test_a_draw_that_may_not_be_what_was_meant_is_questioned(demand, status, words):
    assert words in call("run", ROOT / "scenarios" / "electric.yaml", f"--set=demand={demand}",
                         "--set=simulation={start: 2025-07-14 05:00, duration: 1 d}", status=status).stderr
