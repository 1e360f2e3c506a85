"""Times the plants of scenarios/speed. If THERMOCLINE_OTHER names another build, it also prints how the two compare."""
import json
import math
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import pages
from program import PROGRAM, ROOT

PLANTS = ["electric", "heat-pump", "boiler", "substation", "flats-60", "flats-600"]


def plant(name: str) -> Path:
    return ROOT / "scenarios" / "speed" / f"{name}.yaml"


def seconds(program: object, *arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([str(program), *map(str, arguments)], check=True, capture_output=True)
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


def usual_seconds(*arguments: object) -> float:
    times: list[float] = []
    while sum(times) < 2:
        times.append(seconds(PROGRAM, *arguments))
    return median(times)


def time_plants() -> None:
    rows = [[label, *(f"{usual_seconds(*command, plant(name)):.2g}" for name in PLANTS)] for label, command in (
        ("A year on `fast`", ["run", "--solver=fast"]), ("`margin --quick`", ["margin", "--quick"]),
        ("`margin`", ["margin"]))]
    pages.table("speed plants", ["Seconds", *(f"`{name}`" for name in PLANTS)], rows)


def compare_with(other: str) -> None:
    for command in (["run", "--solver=fast"], ["margin"]):
        ratios = {name: in_turns([other, *command, plant(name)], [PROGRAM, *command, plant(name)])[2]
                  for name in PLANTS}
        ratios["geometric mean"] = math.prod(ratios.values()) ** (1 / len(ratios))
        print(f"{command[0]}, times as fast:", ", ".join(f"{name} {ratio:.2f}" for name, ratio in ratios.items()))


def time_grids() -> None:
    grids = (12, 25, 50, 100, 200)
    pages.table("speed grids", ["Seconds for a year", *(f"{nodes} nodes" for nodes in grids)], [
        [f"`{name}`", *(f"{seconds(PROGRAM, 'run', '--solver=fast', plant(name), f'--set=tank.nodes={nodes}'):.2g}"
                        for nodes in grids)] for name in ("electric", "flats-60")])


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
    time_plants()
    time_grids()
    measure_scaling()
    if "THERMOCLINE_OTHER" in os.environ:
        compare_with(os.environ["THERMOCLINE_OTHER"])
