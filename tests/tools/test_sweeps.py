"""However a sweep's work is shared out or interrupted, its results have the same bits."""
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest
import xarray as xr
from conftest import BUILD, PROGRAM, SCENARIOS, answer, call

STUDY = """
scenario:
  tank: {volume: 100 l}
  heaters: [{source: {type: electric, power: 2 kW}}]
  demand: {profile: {file: meter.csv, repeat: true}, temperature: 42 °C}
  simulation: {duration: 30 d}
vary:
  tank.nodes: [8, 0, 20]
  tank.volume: {from: 40 l, to: 140 l, count: 700}
"""


def write_study(folder):
    (folder / "study.yaml").write_text(STUDY)
    (folder / "meter.csv").write_text("time_h,flow [l/h]\n0,0\n1,90\n2,0\n3,30\n4,0\n5,0\n")


def contents(path):
    with h5py.File(path) as file:
        return {name: item[()].tolist() if item.dtype == object else item[()].tobytes() for name, item in file.items()}


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one-thread")
    write_study(folder)
    summary = answer("sweep", folder / "study.yaml", "-o", folder / "out.h5", "--threads", 1)
    assert (summary["cases"], summary["errors"]) == (2100, 700) and 0 < summary["holding"] < 1400
    return contents(folder / "out.h5")


@pytest.fixture(autouse=True)
def study(in_empty_folder):
    write_study(Path())


def mpirun(ranks):
    """Local ranks, over shared memory and loopback alone."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--host", f"localhost:{ranks}", "-n", str(ranks),
            "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "btl_vader_single_copy_mechanism", "none",
            "--mca", "oob_tcp_if_include", "lo", "--mca", "plm_rsh_agent", "false", BUILD / "thermocline-mpi"]


def stop_part_way(stop):
    process = subprocess.Popen([PROGRAM, "sweep", "study.yaml", "-o", "out.h5", "--threads", "1"])
    journal = Path("out.h5.journal")
    while process.poll() is None and not (journal.exists() and journal.stat().st_size > 10_000):
        time.sleep(0.005)
    process.send_signal(stop)
    assert process.wait() != 0 and not Path("out.h5").exists()


def test_example_study_gives_the_volumes_in_its_comment():
    call("sweep", SCENARIOS / "study-volume-nodes.yaml", "-o", "out.h5")
    holds = xr.open_dataset("out.h5").holds
    assert holds.dims == ("tank.volume", "tank.nodes")
    assert [float(holds.sel({"tank.nodes": nodes}).idxmax()) for nodes in (6, 12, 50)] == [100, 90, 80]
    assert holds.sel({"tank.volume": 90, "tank.nodes": 12}) and not holds.sel({"tank.volume": 85, "tank.nodes": 12})


def test_two_threads(expected):
    call("sweep", "study.yaml", "-o", "out.h5", "--threads", 2)
    assert contents("out.h5") == expected
    assert sorted(os.listdir()) == ["meter.csv", "out.h5", "study.yaml"]


@pytest.mark.parametrize("ranks", [2, 3])
def test_mpi_ranks(expected, ranks):
    assert answer("sweep", "study.yaml", "-o", "out.h5", program=mpirun(ranks))["cases"] == 2100
    assert contents("out.h5") == expected


def test_mpi_says_an_error_once_and_ends():
    done = call("sweep", "study.yaml", "-o", "out.h5", "--set", "tank.colour=red", program=mpirun(2), status=2)
    assert done.stderr.count("tank.colour is not a known key") == 1


def test_mpi_writes_no_colour_into_a_log_and_warns_of_idle_threads():
    done = call("sweep", SCENARIOS / "study-volume-nodes.yaml", "-o", "out.h5",
                f"--threads={os.cpu_count() + 1}", program=mpirun(1),
                env={**os.environ, "TERM": "xterm"})
    assert "\x1b" not in done.stdout + done.stderr and "--bind-to none" in done.stderr


def test_merged_shards(expected):
    for shard in (1, 2, 3):
        call("sweep", "study.yaml", "-o", f"{shard}.h5", "--shard", f"{shard}/3")
    assert "missing: 2/3" in call("merge", "1.h5", "3.h5", "-o", "out.h5", status=2).stderr
    assert "same shard" in call("merge", "1.h5", "2.h5", "3.h5", "1.h5", "-o", "out.h5", status=2).stderr
    call("sweep", "study.yaml", "-o", "other.h5", "--shard", "2/3", "--set", "simulation.duration=1d")
    assert "another sweep" in call("merge", "1.h5", "other.h5", "3.h5", "-o", "out.h5", status=2).stderr
    call("merge", "3.h5", "1.h5", "2.h5", "-o", "out.h5")
    assert contents("out.h5") == expected


def test_job_script_runs_a_shard():
    slurm = {"SLURM_ARRAY_TASK_ID": "2", "SLURM_ARRAY_TASK_COUNT": "16", "SLURM_CPUS_PER_TASK": "1"}
    environment = {**os.environ, **slurm, "PATH": f"{BUILD}:{os.environ['PATH']}"}
    call("study.yaml", program=[SCENARIOS / "slurm-array.sh"], env=environment)
    with h5py.File("shard-2.h5") as file:
        assert (file.attrs["shard_index"], file.attrs["shard_count"]) == (2, 16)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_stopped_and_resumed(expected, stop):
    stop_part_way(stop)
    assert "--resume" in call("sweep", "study.yaml", "-o", "out.h5", status=2).stderr
    assert 0 < answer("sweep", "study.yaml", "-o", "out.h5", "--resume")["resumed"] < 2100
    assert contents("out.h5") == expected
    assert answer("sweep", "study.yaml", "-o", "out.h5", "--resume")["resumed"] == 2100
    assert contents("out.h5") == expected


def test_full_disk_and_resumed(expected):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))
    assert "--resume" in call("sweep", "study.yaml", "-o", "out.h5", status=3, preexec_fn=small_files).stderr
    assert answer("sweep", "study.yaml", "-o", "out.h5", "--resume")["resumed"] > 0
    assert contents("out.h5") == expected


@pytest.mark.parametrize("file, old, new", [("study.yaml", "2 kW", "3 kW"), ("meter.csv", "90", "91")])
def test_resume_refuses_after_a_change(file, old, new):
    stop_part_way(signal.SIGKILL)
    Path(file).write_text(Path(file).read_text().replace(old, new))
    assert "has changed" in call("sweep", "study.yaml", "-o", "out.h5", "--resume", status=2).stderr
    assert Path("out.h5.journal").exists()


def test_margin_job_recommends_only_when_asked_and_shards_keep_it():
    study = f"{{scenario: {SCENARIOS}/ds439-secondary.yaml, job: margin, vary: {{tank.nodes: [6, 12]}}"
    Path("plain.yaml").write_text(study + "}")
    Path("asked.yaml").write_text(study + ", margin: {recommend: true}}")
    call("sweep", "plain.yaml", "-o", "plain.h5")
    assert "recommended" not in xr.open_dataset("plain.h5")
    for shard in (1, 2):
        call("sweep", "asked.yaml", "-o", f"{shard}.h5", "--shard", f"{shard}/2")
    call("merge", "1.h5", "2.h5", "-o", "asked.h5")
    found = xr.open_dataset("asked.h5")
    assert found.recommended.values == pytest.approx([99.1, 85.9], abs=0.25)
    assert (found.recommended_low < found.recommended).all()
