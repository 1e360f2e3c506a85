"""Holds `fast` against CVODE on drawn plants. If THERMOCLINE_OTHER names another build, it prints its figures too."""
import json
import os
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

import claims
import pages
from program import PROGRAM, Array, Json, in_parallel

PLANTS = 700


def plant(number: int) -> Json:
    """One of those that the margin is tried on, for a day, on any grid and with any inlet."""
    draw = random.Random(number)
    scenario = claims.plant(1000 + number)
    scenario.pop("require", None)
    scenario["simulation"] = {"duration": "1 d", "output_step": "20 min"}
    for tank in scenario.get("tanks") or [scenario["tank"]]:
        tank["nodes"] = draw.choice([3, 8, 12, 20, 30, 50, 50])
        tank["construction"] = draw.choice(["ideal", "ordinary", "ordinary"])
        if draw.random() < 0.3:
            tank["inlet"] = {"at": f"{draw.randint(0, 40)} %", "type": draw.choice(["pipe", "dip-tube", "from-below"])}
        if draw.random() < 0.15:
            tank["inlet_mixing"] = draw.choice(["none", "jet", "stirring-jet", "wide-jet"])
    return scenario


@dataclass
class Seen:
    nodes: Array
    holds: bool
    margin: float
    heat: float


def run(program: object, number: int, solver: str) -> Seen:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "plant.yaml").write_text(json.dumps(plant(number), ensure_ascii=False))
        subprocess.run([str(program), "run", "plant.yaml", "--solver", solver, "-o", "run.h5"], cwd=folder, check=True,
                       capture_output=True)
        with h5py.File(Path(folder, "run.h5")) as file:
            result = json.loads(file.attrs["result"])
            return Seen(file["temperature"][()], result["verdict"]["holds"], result["verdict"]["min_margin_K"] or 0,
                        result["energy_kWh"]["supplied"] - result["energy_kWh"]["stored_change"])


def compare(exact: list[Seen], fast: list[Seen]) -> str:
    misses = [np.abs(a.nodes - b.nodes) for a, b in zip(exact, fast)]
    flips = [abs(a.margin) for a, b in zip(exact, fast) if a.holds != b.holds]
    return (f"Over a day of {len(exact)} drawn plants, `fast` and CVODE differ in {len(flips)} of the verdicts"
            + (f", at margins of up to {max(flips):.2f} K" if flips else "")
            + f". Of the nodes' readings, {100 * np.mean([(miss > 1).mean() for miss in misses]):.2f} % stray by over "
            f"1 K, mostly as a thermostat switches at another moment. The median plant's are "
            f"{np.median([np.sqrt(np.mean(miss ** 2)) for miss in misses]):.3f} K RMS apart.")


def validate() -> None:
    exact = in_parallel(lambda number: run(PROGRAM, number, "cvode"), range(PLANTS))
    pages.prose("solvers", compare(exact, in_parallel(lambda number: run(PROGRAM, number, "fast"), range(PLANTS))))
    if other := os.environ.get("THERMOCLINE_OTHER"):
        print("The other:", compare(exact, in_parallel(lambda number: run(other, number, "fast"), range(PLANTS))))
