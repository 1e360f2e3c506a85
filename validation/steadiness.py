"""How far the recommended size moves when nothing that matters changes, and whether its range keeps its promise."""
import copy
import json
import random
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
import pages
from program import Json, ask, datasets, in_parallel

PLANTS = 60
SEED = 2026
SOURCES = ("electric", "heat-pump", "boiler", "district-heating")


def heater(kind: str, flats: int, draw: random.Random) -> tuple[Json, float]:
    """A heater of a usual size, and the temperature at which it stores."""
    scale = flats ** 0.7
    cut_in = draw.uniform(56, 59)
    control: Json = {"sensor": f"{draw.randint(25, 50)} %", "on_below": cut_in,
                     "off_above": cut_in + draw.uniform(3, 6)}
    power = {"electric": draw.uniform(2, 3.5), "heat-pump": draw.uniform(3, 6), "boiler": draw.uniform(8, 16),
             "district-heating": draw.uniform(4, 8)}[kind] * (1 if flats == 1 else scale * 0.6)
    source: Json = {"type": kind, "capacity" if kind == "heat-pump" else "power": f"{power:.1f} kW"}
    via: Json = {"type": "coil", "ua": f"{power * draw.uniform(120, 200):.0f} W/K", "flow": f"{power * 150:.0f} l/h"}
    if kind == "electric":
        via = {"type": "element", "at": f"{draw.randint(5, 15)} %"}
    elif kind == "heat-pump":
        source |= {"supply": "70 °C", "min_run": "10 min", "min_rest": "10 min"}
        via = via if flats == 1 else {"type": "direct", "charge_temperature": "66 °C"}
    elif kind == "boiler":
        via["ua"] = f"{power * draw.uniform(35, 60):.0f} W/K"
    else:
        source["supply"] = "72 °C"
        via = {"type": "exchanger", "rating": f"{power:.1f} kW at 72/25/10/66 °C"}
    return {"source": source, "via": via, "control": control}, control["off_above"]


def plant(number: int) -> Json:
    """Every kind of source meets households and flats, cycles and random draws, with and without circulation."""
    draw = random.Random(SEED * 1000 + number)
    is_random, is_block, circulates = (bool(number // 4 >> bit & 1) for bit in range(3))
    flats = draw.randint(8, 40) if is_block else 1
    unit, hot = heater(SOURCES[number % 4], flats, draw)
    demand: Json = {"standard": draw.choice(["eu-m", "eu-l", "eu-xl", "ds439-day", "us-medium"])}
    if is_random:
        demand = {"random": {"flats": flats, "daily_volume": f"{draw.randint(100, 140) * (1 if is_block else 1.6)} l",
                             "seed": draw.randint(1, 10 ** 6)}, "temperature": "45 °C"}
    elif is_block:
        demand = {"standard": "eu-3xl" if flats < 24 else "eu-4xl"}
    scenario: Json = {"tank": {"volume": draw.randint(150, 300) * flats ** 0.6, "initial": hot - 1,
                               "aspect_ratio": draw.choice([2, 2.5, 3]), "loss": {"class": draw.choice("BC")}},
                      "heaters": [unit], "demand": demand, "simulation": {"duration": "7 d"}}
    # Many draws, and more so a loop's plume, make the default grid too dear for so many searches.
    scenario["tank"]["nodes"] = 12 if circulates else 20 if is_block else 50
    if circulates:
        scenario["circulation"] = {"flow": f"{40 * flats ** 0.6:.0f} l/h", "ua": f"{3 * flats ** 0.7:.1f} W/K"}
    return scenario


def changed(scenario: Json) -> Json:
    """All five harmless changes at once."""
    other = copy.deepcopy(scenario)
    other["tank"]["volume"] *= 1.6
    other["tank"]["initial"] += 0.5
    for threshold in ("on_below", "off_above"):
        other["heaters"][0]["control"][threshold] += 0.1
    if "random" in other["demand"]:
        other["demand"]["random"]["seed"] += 1
    other["simulation"]["duration"] = "12 d"
    return other


def with_units(scenario: Json) -> Json:
    written = copy.deepcopy(scenario)
    tank, control = written["tank"], written["heaters"][0]["control"]
    for owner, key, unit in ((tank, "volume", "l"), (tank, "initial", "°C"), (control, "on_below", "°C"),
                             (control, "off_above", "°C")):
        owner[key] = f"{owner[key]:.2f} {unit}"
    return written


def margin(scenario: Json, *options: str) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "plant.yaml")
        file.write_text(json.dumps(scenario, ensure_ascii=False))
        return ask("margin", file, *options)


def failures_above(scenario: Json, recommended: float) -> int:
    """Of 150 volumes up to half as much again, each for four weeks from the store that its heaters would leave."""
    volumes = {"from": f"{recommended} l", "to": f"{1.5 * recommended} l", "count": 150}
    charged = {**scenario, "tank": {key: value for key, value in scenario["tank"].items() if key != "initial"}}
    study = {"scenario": charged, "set": {"simulation.duration": "28 d"}, "vary": {"tank.volume": volumes}}
    return int((datasets("sweep", study, "--audit=0")["holds"] == 0).sum())


def change(first: float | None, second: float | None) -> float:
    """In per cent. A size of 0 means that every size tried holds, and None that none does."""
    if first == second:
        return 0
    return 100 * abs(second - first) / first if first and second is not None else float("inf")


def trial(number: int) -> Json:
    scenario = with_units(plant(number))
    first, second = margin(scenario), margin(with_units(changed(plant(number))))
    found: Json = {"is_random": "random" in scenario["demand"], "size": first["recommended"]}
    for key in ("required", "recommended"):
        found[key] = change(first[key], second[key])
    if first["recommended"] and not found["is_random"]:
        found["failures"] = failures_above(scenario, first["recommended"])
    print(f"  plant {number}: {first['recommended']} l, then {second['recommended']} l; {found}", flush=True)
    return found


def validate() -> None:
    trials = in_parallel(trial, range(PLANTS))
    rows = []
    for name, chosen in (("Cycles", [found for found in trials if not found["is_random"]]),
                         ("Random draws", [found for found in trials if found["is_random"]]), ("All", trials)):
        moves = [[found[key] for found in chosen] for key in ("required", "recommended")]
        rows.append([name, len(chosen), *(f"{move:.1f}".replace("inf", "∞") for each in moves
                                          for move in (median(each), max(each)))])
    pages.table("steadiness", ["Demand", "Plants", "`required` moves, median %", "At worst",
                               "`recommended` moves, median %", "At worst"], rows)
    swept = [found["failures"] for found in trials if "failures" in found]
    sizes = [found["size"] for found in trials]
    pages.prose("steadiness notes", f"Of the {PLANTS} plants, {sum(map(bool, sizes))} get a size, and every size tried "
                f"holds for {sizes.count(0)}. A move of ∞ is from a run in which every size holds to one with a "
                f"threshold. For the cycles, {sum(swept)} of {150 * len(swept):,} volumes between `recommended` "
                "and 1.5 times it go cold within four weeks.")


HOUSEHOLD: Json = {
    "tank": {"volume": "150 l", "aspect_ratio": 3, "loss": {"class": "B"}, "nodes": 20},
    "heaters": [{"source": {"type": "electric", "power": "2.7 kW"}, "via": {"type": "element", "at": "10 %"},
                 "control": {"sensor": "30 %", "on_below": "50 °C", "off_above": "55 °C"}}],
    "demand": {"random": {"flats": 1, "daily_volume": "170 l"}, "temperature": "45 °C"},
    "simulation": {"duration": "7 d"}}


def with_seed(seed: int) -> Json:
    scenario = copy.deepcopy(HOUSEHOLD)
    scenario["demand"]["random"]["seed"] = seed
    return scenario


def cold_share(volume: float, seed: int) -> float:
    """By plain runs, which share nothing with the search's sampling."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "plant.yaml")
        file.write_text(json.dumps(with_seed(seed), ensure_ascii=False))
        verdict = ask("run", file, "--solver=fast", f"--set=tank.volume={volume} l",
                      "--set=simulation.duration=100 years")["verdict"]
    return float(verdict["cold_days"] / verdict["days"])


def coverage() -> None:
    answers = in_parallel(lambda seed: margin(with_seed(seed)), range(1, 41))
    centre = median(answer["recommended"] for answer in answers)
    volumes = np.repeat([0.95 * centre, 1.05 * centre], 10)
    shares = np.reshape(in_parallel(lambda i: cold_share(volumes[i], 1000 + i), range(len(volumes))), (2, -1)).mean(1)
    truth = float(np.exp(np.interp(np.log(0.01), np.log(shares[::-1]), np.log(volumes[::-10]))))
    covered = sum(low <= truth <= high for low, high in (answer["recommended_range"] for answer in answers))
    sizes = [answer["recommended"] for answer in answers]
    pages.prose("coverage", f"For a household's electric heater on 20 nodes, 2,000 years of plain runs put one cold "
                f"day in 100 at {truth:.1f} l. Forty seeds recommend {min(sizes):.0f} to {max(sizes):.0f} l, and the "
                f"ranges of {covered} of them cover that figure.")
