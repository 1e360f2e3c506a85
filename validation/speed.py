"""Times the plants of scenarios/speed in turns with another build, which THERMOCLINE_RELEASE names."""
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pages
from program import DATA, PROGRAM, ROOT

PLANTS = ["electric", "heat-pump", "boiler", "substation", "flats-60", "flats-600"]
YEAR = ROOT / "scenarios" / "year-electric.yaml"


def plant(name: str) -> Path:
    return ROOT / "scenarios" / "speed" / f"{name}.yaml"


def seconds(program: object, *arguments: object, limit: float | None = None) -> float:
    start = time.perf_counter()
    subprocess.run([str(program), *map(str, arguments)], check=True, capture_output=True, timeout=limit)
    return time.perf_counter() - start


def megabytes(*arguments: object) -> float:
    done = subprocess.run(["/usr/bin/time", "-f", "%M", PROGRAM, *map(str, arguments)], check=True,
                          capture_output=True, text=True)
    return int(done.stderr.split()[-1]) / 1024


def in_turns(first: list[object], second: list[object], least: float = 3) -> tuple[float, float, float]:
    """The median times of two commands and of their ratio, from as many rounds as fill `least` seconds."""
    rounds: list[tuple[float, float]] = []
    while sum(a + b for a, b in rounds) < least:
        rounds.append((seconds(*first), seconds(*second)))
    return median(a for a, _ in rounds), median(b for _, b in rounds), median(a / b for a, b in rounds)


def against_release(*arguments: object) -> tuple[float, float, float]:
    return in_turns([os.environ["THERMOCLINE_RELEASE"], *arguments], [PROGRAM, *arguments])


def cells(times: tuple[float, float, float]) -> list[str]:
    return [f"{times[0]:.3g}", f"{times[1]:.3g}", f"{times[2]:.2g}" if times[2] < 9.95 else f"{times[2]:.0f}"]


def time_years() -> None:
    found = [against_release("run", "--solver=fast", plant(name)) for name in PLANTS]
    rows = [[f"`{name}`", *cells(times)] for name, times in zip(PLANTS, found)]
    rows.append(["Geometric mean", "", "", f"**{math.prod(times[2] for times in found) ** (1 / len(found)):.1f}**"])
    for label, value in (("12 nodes", "tank.nodes=12"), ("96 nodes", "tank.nodes=96"),
                         ("12 nodes, 30 years", "simulation.duration=30 years")):
        times = against_release("run", "--solver=fast", YEAR, "--set", value)
        rows.append([f"`year-electric`, {label}", *cells(times)])
    pages.table("speed years", ["A year on `fast`", "Release 1.0.0, s", "Now, s", "Times as fast"], rows)


def time_grids() -> None:
    grids = (12, 25, 50, 100, 200)
    pages.table("speed grids", ["Seconds for a year", *(f"{nodes} nodes" for nodes in grids)], [
        [f"`{name}`", *(f"{seconds(PROGRAM, 'run', '--solver=fast', plant(name), f'--set=tank.nodes={nodes}'):.2g}"
                        for nodes in grids)] for name in ("electric", "flats-60")])


def margin_time(name: str) -> str:
    try:
        return f"{seconds(PROGRAM, 'margin', plant(name), limit=60):.0f}"
    except subprocess.TimeoutExpired:
        return "over 60"


def time_margins() -> None:
    cases = {"`heat-pump`": plant("heat-pump")}
    if (measured := DATA.parent / "cases" / "apartments-measured.yaml").exists():
        cases["A measured year of 40 flats"] = measured
    rows = []
    for label, file in cases.items():
        times = in_turns([os.environ["THERMOCLINE_RELEASE"], "margin", file], [PROGRAM, "margin", "--quick", file])
        rows.append([label, *cells(times)])
    pages.table("speed quick", ["`margin --quick`, confirmed", "Release 1.0.0, s", "Now, s", "Times as fast"], rows)
    pages.table("speed margins", ["", *(f"`{name}`" for name in PLANTS)],
                [["`margin`, s", *map(margin_time, PLANTS)]])


def measure_scaling() -> None:
    year, decade = (megabytes("run", "--solver=fast", plant("flats-600"), f"--set=simulation.duration={span}")
                    for span in ("365 d", "10 years"))
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("many.yaml", "one.yaml")]
        for file, step in zip(files, (0.0005, 0)):
            draws = [{"at": f"{1500 * i} s", "for": "60 s", "flow": "4 l/min", "temperature": f"{35 + step * i:.4f} C"}
                     for i in range(20_000)]
            heater = plant("electric").read_text().split("demand:")[0]
            file.write_text(f"{heater}demand: {json.dumps({'draws': draws})}")
        ratio = in_turns([PROGRAM, "run", "--solver=fast", files[0]], [PROGRAM, "run", "--solver=fast", files[1]])[2]
    pages.prose("speed scaling", f"`flats-600` runs in {year:.0f} MB for a year, and in {decade:.0f} MB for ten. "
                f"A list of 20,000 draws with as many temperatures takes {ratio:.2f} times as long as with one.")


def validate() -> None:
    if "THERMOCLINE_RELEASE" not in os.environ:
        sys.exit("set THERMOCLINE_RELEASE to the program of release 1.0.0, built from its commit")
    time_years()
    time_grids()
    measure_scaling()
    time_margins()
