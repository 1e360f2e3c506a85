"""HDF5 files as xarray and h5py see them, files from format 1, and workbooks from a spreadsheet library."""
import csv
import datetime
import hashlib
import os
import shutil
import subprocess
import time
import zipfile
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pytest
import xarray as xr
from conftest import DS439, FIXTURES, PROGRAM, ROOT, SCENARIOS, answer, call


def datasets(file):
    found = []
    file.visititems(lambda _, item: found.append(item) if isinstance(item, h5py.Dataset) else None)
    return found


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_run_opens_in_xarray_and_its_powers_sum_to_the_ledger(engine):
    result = answer("run", FIXTURES / "everything.yaml", "--set", "simulation.output_step=7 min", "-o", "run.h5")
    run = xr.open_dataset("run.h5", engine=engine).load()
    assert run.temperature.dims == ("time", "height")
    assert (run.time.units, run.height.units, run.temperature.units) == ("s", "m", "degC")
    assert list(run.heater.values) == ["pump", "network"]
    assert run.time[-1] == 2 * 86400
    assert list(run.temperature[-1].values) == pytest.approx(result["final"]["nodes_C"], abs=1e-9)
    hours = np.diff(run.time, prepend=0) / 3600
    for entry in ("supplied", "delivered", "unmet", "tank_loss", "pipe_loss"):
        assert float((run[f"{entry}_power"] * hours).sum()) == pytest.approx(result["energy_kWh"][entry], abs=1e-8)
    assert float((run.lowest_supply - run.setpoint).min()) == pytest.approx(result["verdict"]["min_margin_K"], abs=0.01)
    events = xr.open_dataset("run.h5", engine=engine, group="events")
    assert int(events.on.sum()) == sum(heater["starts"] for heater in result["heaters"])


def test_stored_scenario_runs_again_and_has_each_files_hash():
    result = answer("run", FIXTURES / "everything.yaml", "-o", "run.h5")
    with h5py.File("run.h5") as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("thermocline-run", 1)
        assert all("units" in dataset.attrs for dataset in datasets(file))
        Path("again.yaml").write_text(file.attrs["scenario"])
    assert hashlib.sha256((FIXTURES / "hours.csv").read_bytes()).hexdigest() in Path("again.yaml").read_text()
    assert answer("run", "again.yaml") == result


def test_stored_scenario_warns_when_its_profile_has_changed():
    Path("hours.csv").write_text("Hot water [l]\n10\n20\n")
    Path("home.yaml").write_text("tank: {volume: 99 l}\ndemand: {profile: {file: hours.csv, step: 1 h}}")
    call("run", "home.yaml", "-o", "run.h5")
    with h5py.File("run.h5") as file:
        Path("again.yaml").write_text(file.attrs["scenario"])
    assert "has changed" not in call("run", "again.yaml").stderr
    Path("hours.csv").write_text("Hot water [l]\n10\n21\n")
    assert call("run", "again.yaml").stderr.count("has changed") == 1


def test_plants_without_a_tank_or_a_heater_open_too():
    call("run", SCENARIOS / "instantaneous.yaml", "-o", "tankless.h5", "--report", "a.html")
    assert "temperature" not in xr.open_dataset("tankless.h5").load()
    call("run", DS439, "--set", "heaters=[]", "-o", "unheated.h5")
    call("report", "unheated.h5", "-o", "b.html")
    assert xr.open_dataset("unheated.h5", group="events").sizes["event"] == 0


def test_samples_open_with_their_paths_as_coordinates():
    call("sweep", FIXTURES / "sampled-study.yaml", "-o", "sweep.h5")
    sweep = xr.open_dataset("sweep.h5").load()
    assert sweep.required.dims == ("tank.advection", "plant", "point")
    assert sweep.supply_temperature.dims[-1] == "time"
    assert list(sweep.required.coords["heaters.0.source.power"].values) == [1, 2, 4]
    assert (sweep.required.diff("plant") < 0).all()


def test_format_1_files_stay_readable():
    call("report", FIXTURES / "run-format-1.h5", "-o", "run.html")
    assert '"min_supply_C":23.8' in Path("run.html").read_text()
    assert answer("merge", FIXTURES / "sweep-format-1.h5", "-o", "copy.h5", "--report", "sweep.html")["holding"] == 33
    with h5py.File(FIXTURES / "sweep-format-1.h5") as old, h5py.File("copy.h5") as new:
        assert new.attrs["program_version"] == old.attrs["program_version"]
        for dataset in datasets(old):
            np.testing.assert_array_equal(new[dataset.name][()], dataset[()])


def test_a_sweep_names_its_program_and_merges_with_no_earlier_releases():
    call("sweep", FIXTURES / "sampled-study.yaml", "-o", "sweep.h5")
    with h5py.File(FIXTURES / "sweep-format-1.h5") as old, h5py.File("sweep.h5") as new:
        assert new.attrs["program_version"] != old.attrs["program_version"]
    refusal = call("merge", FIXTURES / "sweep-format-1.h5", "sweep.h5", "-o", "both.h5", status=2)
    assert "from another sweep" in refusal.stderr


@pytest.mark.parametrize("fixture", ["run-format-1.h5", "sweep-format-1.h5"])
def test_newer_truncated_and_foreign_files_are_refused(fixture):
    shutil.copyfile(FIXTURES / fixture, "newer.h5")
    with h5py.File("newer.h5", "r+") as file:
        file.attrs["format_version"] = 3 if fixture.startswith("run") else 2
    Path("cut.h5").write_bytes((FIXTURES / fixture).read_bytes()[:20_000])
    with h5py.File("foreign.h5", "w") as file:
        file["x"] = [1]
    for name, cause in (("newer.h5", "newer"), ("cut.h5", "cut short"), ("foreign.h5", "not a Thermocline"),
                        (DS439, "not an HDF5")):
        assert cause in call("report", name, "-o", "page.html", status=2).stderr
    assert not Path("page.html").exists()


def save_workbook(rows, formats=(), epoch=None, sheets=("Meter",)):
    book = openpyxl.Workbook()
    if epoch:
        book.epoch = epoch
    for name in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for column, code in zip(sheet.columns, formats):
            for cell in column:
                cell.number_format = code
    book.save("book.xlsx")


START = datetime.datetime(2024, 1, 29, 6)
HOURS = [(START + datetime.timedelta(hours=i), litres) for i, litres in enumerate([12.5, 140.25, 0, 1250.5, 31, 7.75])]


@pytest.mark.parametrize("rows, options", [
    ([["Time", "Water [l]"], *HOURS], {}),
    ([["Title"], [], [None, "Time", "Water [l]"], *[[None, *row] for row in HOURS]], {}),
    ([["Time", "Water [l]"], *HOURS], {"formats": ["dd/mm/yy\\ hh:mm", '0.0 "dm3"']}),
    ([["Time", "Water [l]"], *HOURS], {"epoch": openpyxl.utils.datetime.CALENDAR_MAC_1904}),
    ([["Day", "Clock", "Water [l]"], *[[at.date(), at.time(), litres] for at, litres in HOURS]], {}),
    ([["Time", "Water [l]"], *[[str(at), str(litres).replace(".", ",")] for at, litres in HOURS]], {}),
])
def test_workbook_reads_like_the_clean_file(rows, options):
    save_workbook(rows, **options)
    found, clean = answer("profile", "book.xlsx"), answer("profile", FIXTURES / "hours.csv")
    for key in ("rows", "step_s", "start", "total_l", "hours_l"):
        assert found[key] == clean[key]


def test_workbook_asks_for_its_sheet_and_reads_percent_cells():
    save_workbook([["Hour", "Share"], [0, 0.25], [1, 0.75]], formats=["0", "0%"], sheets=("North", "South"))
    assert '"North", "South"' in call("profile", "book.xlsx", status=2).stderr
    south = answer("profile", "book.xlsx", "--sheet", "south", "--daily-total", "200l")
    assert south["peak_hour_l"] == pytest.approx(150)


def test_damaged_and_inflating_workbooks_are_refused():
    Path("cut.xlsx").write_bytes((FIXTURES / "hours.xlsx").read_bytes()[:3000])
    assert "cut short" in call("profile", "cut.xlsx", status=2).stderr
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as bomb:
        bomb.writestr("xl/workbook.xml", "<a>" + " " * 50_000_000)
    assert "inflates" in call("profile", "bomb.xlsx", status=2).stderr


def test_run_of_several_tanks_names_each_node_and_reports_from_its_file():
    run = answer("run", SCENARIOS / "swing.yaml", "--solver", "fast", "--set", "simulation.duration=1 d", "--set",
                 "tanks.swing.nodes=7", "-o", "run.h5", "--csv", "run.csv", "--report", "direct.html")
    for engine in ("h5netcdf", "netcdf4"):
        with xr.open_dataset("run.h5", engine=engine) as file:
            swing = file.temperature.where(file.node_tank == "swing", drop=True)
            assert swing[-1].values == pytest.approx(run["tanks"][2]["final"]["nodes_C"])
            assert file.tank_mean_temperature.sel(tank="swing").values == pytest.approx(swing.mean("node").values)
            assert file.circulation_return_temperature.min() >= run["circulation"]["min_return_C"] - 1e-6
            assert file.format_version == 2
    table = list(csv.DictReader(open("run.csv")))
    assert float(table[-1]["node_6_C (swing)"]) == pytest.approx(run["tanks"][2]["final"]["nodes_C"][-1])
    call("report", "run.h5", "-o", "stored.html")
    assert Path("stored.html").read_text().split('"inputs"')[0] == Path("direct.html").read_text().split('"inputs"')[0]


def test_network_loop_and_heaters_reach_traces_and_sweeps():
    plant = SCENARIOS / "substation.yaml"
    run = answer("run", plant, "--solver", "fast", "-o", "run.h5")
    network = run["heaters"][0]["network"]
    traces = xr.open_dataset("run.h5")
    assert float(traces.network_flow.sum()) / 60 == pytest.approx(network["volume_l"])
    weighted = traces.network_return_temperature.weighted(traces.network_flow).mean()
    assert float(weighted) == pytest.approx(network["mean_return_C"], abs=0.01)

    Path("study.yaml").write_text(
        f"{{scenario: {plant}, traces: [network_flow], vary: {{tanks.*.volume: [100 l, 200 l]}}}}")
    call("sweep", "study.yaml", "-o", "sweep.h5", "--csv", "sweep.csv", "--audit", 0)
    case = xr.open_dataset("sweep.h5").sel({"tanks.*.volume": 200})
    assert case.network_mean_return_C == network["mean_return_C"]
    assert case.network_peak_flow_l_per_h == network["peak_flow_l_per_h"]
    assert case.circulation_min_return_C == run["circulation"]["min_return_C"]
    assert case.heater_0_on_time_s == run["heaters"][0]["on_time_s"]
    assert (case.network_flow.values == traces.network_flow.values).all()
    row = list(csv.DictReader(open("sweep.csv")))[1]
    assert float(row["network_mean_return_C"]) == pytest.approx(case.network_mean_return_C)


def test_broken_hygiene_fails_under_strict():
    plant = [ROOT / "tests" / "faults" / "plants" / "legionella-circ.yaml", "--solver", "fast", "--strict"]
    assert "the circulation returns at 4" in call("run", *plant).stdout
    assert call("run", *plant, "--set", "require.hygiene=w551", status=1).stdout.startswith("FAILS  hygiene: the circ")


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_a_dated_run_has_dates_in_xarray(engine):
    call("run", DS439, "--set", "simulation.start=2025-07-14 06:00", "-o", "run.h5")
    with xr.open_dataset("run.h5", engine=engine) as run:
        assert run.time[-1] == 3900 and run.temperature.date[-1] == np.datetime64("2025-07-14T07:05")


def test_an_axis_in_days_stays_a_number_and_netcdf_can_add_to_the_file():
    Path("s.yaml").write_text(f"scenario: {DS439}\nvary: {{simulation.duration: [1 days, 2 days]}}")
    call("sweep", "s.yaml", "-o", "s.h5")
    xr.Dataset({"note": ("simulation.duration", [7, 8])}).to_netcdf("s.h5", mode="a", engine="netcdf4")
    with xr.open_dataset("s.h5") as sweep:
        assert sweep.note.sel({"simulation.duration": 2}) == 8


def test_a_result_that_is_open_for_writing_is_called_locked():
    call("run", DS439, "-o", "run.h5")
    with h5py.File("run.h5", "r"):
        call("report", "run.h5", "-o", "run.html")
    with h5py.File("run.h5", "r+"):
        assert "is locked" in call("report", "run.h5", "-o", "run.html", status=2).stderr


def test_a_file_system_without_locks_takes_a_sweep():
    Path("nolock.c").write_text("#include <errno.h>\nint flock(int file, int how) { errno = ENOLCK; return -1; }\n")
    subprocess.run(["g++", "-xc", "-shared", "-fPIC", "nolock.c", "-o", "nolock.so"], check=True)
    environment = {**os.environ, "LD_PRELOAD": str(Path("nolock.so").resolve())}
    call("sweep", SCENARIOS / "study-volume-nodes.yaml", "-o", "s.h5", "--report", "s.html", env=environment)
    assert Path("s.html").exists()


def test_a_killed_run_leaves_nothing_behind():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no files without a name")
    arguments = ["run", SCENARIOS / "electric.yaml", "--set=simulation.duration=99 years",
                 "-o", "a.h5", "--csv", "a.csv"]
    with subprocess.Popen([PROGRAM, *arguments]) as run:
        while run.poll() is None and int(Path(f"/proc/{run.pid}/io").read_text().split()[3]) < 100_000:
            time.sleep(0.01)
        run.kill()
    assert run.returncode == -9 and os.listdir() == []


def test_no_output_is_a_journal_and_no_journal_replaces_a_file():
    study = SCENARIOS / "study-volume-nodes.yaml"
    assert "journal" in call("sweep", study, "-o", "s.h5", "--csv", "s.h5.journal", status=2).stderr
    call("run", DS439, "-o", "s.h5.journal")
    before = Path("s.h5.journal").read_bytes()
    assert "another file has it" in call("sweep", study, "-o", "s.h5", status=2).stderr
    assert Path("s.h5.journal").read_bytes() == before
