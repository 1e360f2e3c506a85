"""Fits the pattern `measured` to the metered blocks, and holds the sizes that it gives against their own records."""
import csv
import math
import subprocess
import tempfile
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from statistics import geometric_mean, mean, median

import numpy as np

import pages
from program import DATA, HERE, ROOT, Array, Json, ask, datasets, in_parallel, settings

NAMES = ["growA", "vetelangden", "ejames", "sunset", "block11"]
PLANT = HERE / "measured" / "block.yaml"
KWH_IN_A_LITRE = 4.18 * 45 / 3600
SOURCES = (1.5, 2.5)  # times the mean load

TABLE = """\
// Statistics of metered blocks of flats, written by `validation/run blocks-fit`. docs/validation.md credits the data.
#include "models/demand/habits.hpp"

namespace thermocline {{

const std::vector<MeteredBlock>& metered_blocks() {{
  static const std::vector<MeteredBlock> all{{{}}};
  return all;
}}

}}  // namespace thermocline
"""


@dataclass
class Block:
    name: str
    days: dict[date, list[float]]  # the good ones, in litres at 55 °C

    @property
    def litres(self) -> float:
        return mean(sum(hours) for hours in self.days.values())

    def power(self, source: float) -> str:
        return f"{source * self.litres * KWH_IN_A_LITRE / 24:.4f} kW"

    def write(self, file: Path, first: date = date.min, last: date = date.max) -> Path:
        """With dates, and in the quantity that was metered."""
        unit, factor = ("kWh", KWH_IN_A_LITRE) if self.name == "vetelangden" else ("l", 1)
        file.write_text(f"time,drawn [{unit}]\n" + "".join(
            f"{day} {hour:02}:00,{litres * factor:.4f}\n" for day, hours in self.days.items() if first <= day <= last
            for hour, litres in enumerate(hours)))
        return file

    def record(self, folder: Path) -> Json:
        """The good days one after the other, as a demand."""
        file = folder / f"{self.name}.txt"
        if not file.exists():
            file.write_text("".join(f"{litres:.3f}\n" for hours in self.days.values() for litres in hours))
        return {"demand.profile": {"file": str(file), "unit": "l", "step": "1 h"}}


def read_block(name: str) -> Block:
    days: dict[date, list[float]] = {}
    with (DATA / "buildings" / f"{name}.csv").open() as file:
        header, *rows = csv.reader(file)
    for stamp, value, excluded in rows:
        if value and not excluded:
            litres = float(value) / (KWH_IN_A_LITRE if "kWh" in header[1] else 1)
            days.setdefault(date.fromisoformat(stamp[:10]), []).append(litres)
    return Block(name, {day: hours for day, hours in days.items() if len(hours) == 24})


def fit() -> None:
    rows = []
    for block in map(read_block, NAMES):
        with tempfile.TemporaryDirectory() as folder:
            seen = ask("profile", block.write(Path(folder, "record.csv")), "--gaps=interpolate")["habits"]
        shapes = "".join(f".{kind} = {{{', '.join(f'{share:.4f}' for share in seen[kind])}}}, "
                         for kind in ("weekday", "weekend"))
        # The pattern's season peaks on day 45, and a block counts with its swing towards that day.
        season = seen["season"] * math.cos(2 * math.pi * (seen["season_peak_day"] - 45) / 365)
        rows.append(f'{{"{block.name}", {{.daily_volume = {seen["daily_volume_l"] / 1000:.3f}, {shapes}'
                    f'.season = {season * seen["season_is_its_own"]:.3f}, .drift = {seen["drift"]:.3f}, '
                    f'.daily = {seen["daily"]:.3f}, .hourly = {seen["hourly"]:.3f}}}, '
                    f'{str(seen["season_is_its_own"]).lower()}}}')
    table = ROOT / "models" / "demand" / "metered_blocks.cpp"
    table.write_text(TABLE.format(", ".join(rows)))
    subprocess.run(["clang-format", "-i", table], check=True)


class Trial:
    """One block on one source, against its own record."""

    def __init__(self, block: Block, source: float, folder: Path) -> None:
        self.block, self.source, self.folder = block, source, folder
        self.plant = {"heaters.0.source.capacity": block.power(source)}
        self.record = self.plant | block.record(folder)
        self.need = self.least(block.litres / 200, block.litres * 10, {})
        self.need_with_minutes = self.least(self.need / 1.5, self.need * 8, {"demand.profile.spread": {"seed": 1}})

    def least(self, low: float, high: float, more: Json) -> float:
        while high > 1.02 * low:
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.cold_share(middle, more) > 0.01 else (low, middle)
        return high

    def cold_share(self, litres: float, more: Json | None = None) -> float:
        values = self.record | (more or {}) | {"tank.volume": f"{litres:.2f} l"}
        verdict = ask("run", PLANT, "--solver=fast", *settings(values))["verdict"]
        return float(verdict["cold_days"] / verdict["days"])

    def margin(self, draws: Json) -> Json:
        values = self.plant | {"demand.random": draws | {"without": self.block.name}, "simulation.duration": "1 d"}
        return ask("margin", PLANT, "--solver=fast", "--threads=1", *settings(values))

    def by_pattern(self) -> tuple[float, float, bool]:
        flats = round(self.block.litres / 110)
        found = self.margin({"flats": flats, "daily_volume": f"{self.block.litres / flats:.3f} l"})
        low, high = found["demand_range"]
        return found["recommended"] / self.need, self.cold_share(found["recommended"]), low <= self.need <= high

    def by_windows(self) -> list[tuple[float, float]]:
        """From four weeks in each season that the record has."""
        found = []
        for month in (1, 4, 7, 10):
            starts = [day for day in self.block.days if day.month == month
                      and sum(day + timedelta(i) in self.block.days for i in range(28)) >= 26]
            if starts:
                file = self.folder / f"{self.block.name}-{self.source}-{month}.csv"
                self.block.write(file, starts[0], starts[0] + timedelta(27))
                size = self.margin({"like": {"file": str(file)}})["recommended"]
                found.append((size / self.need, self.cold_share(size)))
        return found


def peaks(flows: Array) -> list[float]:
    """Of litres by the minute: what the busiest 10 min, 1 h and 4 h draw on one day in a hundred."""
    total = np.concatenate([[0], np.cumsum(flows)])
    days = len(flows) // 1440 - 1
    return [float(np.quantile((total[window:] - total[:-window])[:days * 1440].reshape(days, 1440).max(axis=1), 0.99))
            for window in (10, 60, 240)]


def validate_home() -> str:
    flows = np.loadtxt(DATA / "profiles" / "net_flow_10292.csv")
    draws = {"flats": 1, "daily_volume": f"{flows.mean() * 1440:.1f} l"}
    drawn = [datasets("run", PLANT, "--solver=fast", *settings({
        "demand": {"random": draws | {"seed": seed}, "temperature": "45 °C"}, "tank.nodes": 1,
        "simulation.output_step": "1 min"}))["tap_flow"][1:] for seed in range(1, 11)]
    return ", ".join(f"{ours:.0f} l against {own:.0f} l in {window}" for ours, own, window in zip(
        peaks(np.concatenate(drawn)), peaks(flows), ("10 min", "1 h", "4 h")))


def validate() -> None:
    with tempfile.TemporaryDirectory() as folder:
        blocks = list(map(read_block, NAMES))
        for block in blocks:
            block.record(Path(folder))
        trials = in_parallel(lambda case: Trial(*case, Path(folder)), [(b, s) for b in blocks for s in SOURCES])
        pattern = in_parallel(Trial.by_pattern, trials)
        windows = in_parallel(Trial.by_windows, trials)

    def percent(share: float) -> str:
        return f"{100 * share:.1f} %"

    def of_windows(found: list[tuple[float, float]]) -> list[str]:
        return [f"{median(ratio for ratio, _ in found):.2f}", percent(mean(cold for _, cold in found))]

    with_minutes = [ratio * trial.need / trial.need_with_minutes for trial, (ratio, _, _) in zip(trials, pattern)]
    rows = [[f"{trial.block.name}, {trial.block.litres:,.0f} l a day", f"{trial.source}×", f"{trial.need:,.0f} l",
             f"{ratio:.2f}", f"{spread:.2f}", percent(cold), "yes" if is_covered else "no", *of_windows(own)]
            for trial, (ratio, cold, is_covered), spread, own in zip(trials, pattern, with_minutes, windows)]
    rows.append(["**All**", "", "", f"**{geometric_mean(ratio for ratio, _, _ in pattern):.2f}**",
                 f"**{geometric_mean(with_minutes):.2f}**",
                 f"**{percent(max(cold for _, cold, _ in pattern))}** at worst",
                 f"**{sum(is_covered for _, _, is_covered in pattern)} of {len(pattern)}**",
                 *(f"**{text}**" for text in of_windows([each for own in windows for each in own]))])
    pages.table("metered blocks", ["Block", "Source", "It needs", "`measured` ÷ need", "With minutes", "Cold days",
                                   "In `demand_range`", "Four weeks ÷ need", "Cold days"], rows)
    pages.prose("metered home", f"On one day in a hundred, the draws of one flat take {validate_home()}, where the "
                "second figure is the measured home's. That home had no part in any fit.")
