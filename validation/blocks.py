"""The study of rules: every rule that applies to a block of flats, against the sizing curve."""
import math
import tempfile
from pathlib import Path
from statistics import median
from typing import Callable


import numpy as np

import buildings
import pages
from program import DATA, HERE, Json, ask, datasets, in_parallel, settings

PLANT = HERE / "blocks.yaml"
FLATS = (10, 50, 200)
EACH = 143  # litres a flat at 45 °C: 2.5 occupants who draw 40 l at 60 °C
OCCUPANTS = {"growA": 18, "ejames": 62, "vetelangden": 100, "sunset": 110}
AT_THE_TAPS = 45 / 35  # litres at 45 °C in one at 55 °C


def kilowatts(litres: float, ratio: float) -> str:
    return f"{ratio * litres * 4.187 * 35 / 86400:.4f} kW"


def block(occupants: float, litres: float, demand: Json) -> Json:
    """A rule that sets no power gets 2.5 times the mean load."""
    return {"building": {"flats": round(occupants / 2.5), "occupants": occupants}, **demand,
            "tank.volume": f"{litres / 4:.0f} l", "heaters.0.source.power": kilowatts(litres, 2.5)}


def drawn(flats: int, each: float = EACH) -> Json:
    return block(2.5 * flats, flats * each, {"demand.random": {"flats": flats, "daily_volume": f"{each:.1f} l"}})


def record(metered: buildings.Block, folder: Path) -> Json:
    profile = metered.record(folder)["demand.profile"] | {"scale": AT_THE_TAPS, "spread": {"seed": 1}}
    return {"demand.profile": profile, "require.reliability": "99 %"}


def rules_on(values: Json) -> dict[str, Json]:
    return {rule["rule"]: rule for rule in ask("curve", PLANT, "--threads=1", *settings(values))["rules"]}


def rules_on_record(values: Json) -> dict[str, Json]:
    """By plain runs of the record. A curve at a power that cannot last gives the rules' sizes and no more."""
    demand = {"demand.profile": values["demand.profile"]}
    hourly = {key: value for key, value in values["demand.profile"].items() if key != "spread"}
    rules = ask("curve", PLANT, "--powers=1W", *settings(values | {"demand.profile": hourly}))["rules"]

    def least_factor(file: Path, plant: Callable[[float], Json]) -> float:
        low, high = 0.25, 4.0
        while high > 1.025 * low:
            middle = math.sqrt(low * high)
            verdict = ask("run", file, "--solver=fast", *settings(demand | plant(middle)))["verdict"]
            low, high = (middle, high) if verdict["cold_days"] > 0.01 * verdict["days"] else (low, middle)
        return high

    usual = median(rule["power_kW"] for rule in rules if rule["volume_l"] == 0)
    no_store = usual * least_factor(HERE / "no-store.yaml",
                                    lambda by: {"heaters.0.source.power": f"{by * usual:.2f} kW"})
    for rule in rules:
        needed = no_store / rule["power_kW"] if rule["volume_l"] == 0 else least_factor(PLANT, lambda by: {
            "tank.volume": f"{by * rule['volume_l']:.1f} l",
            "heaters.0.source.power": f"{by * rule['power_kW']:.3f} kW"})
        rule["margin_percent"] = 100 / needed - 100
    return {rule["rule"]: rule for rule in rules}


def factor(rule: Json | None) -> str:
    if rule is None or rule["margin_percent"] is None:
        return "–" if rule is None else "**too weak**"
    text = f"{1 / (1 + rule['margin_percent'] / 100):.2f}"
    return (text if float(text) <= 1 else f"**{text}**") + (" †" if rule["outside_range"] else "")


def tabulate(name: str, header: list[str], found: list[dict[str, Json]]) -> None:
    names = {name: rule["volume_l"] == 0 for rules in found for name, rule in rules.items()}
    pages.table(name, ["Rule", *header], [[f"`{name}`", *(factor(rules.get(name)) for rules in found)]
                                          for name in sorted(names, key=names.__getitem__)])


def peak_hour_on_its_own_demand() -> None:
    """150 occupants are the most that get 4.5 l, and the fewest that were measured."""
    def peak_hour(seed: int) -> float:
        flows = datasets("run", PLANT, "--solver=fast", *settings(drawn(60) | {
            "demand.random.seed": seed, "tank.nodes": 1, "simulation.output_step": "1 h"}))["tap_flow"][1:]
        return float(60 * flows.reshape(-1, 24).max(axis=1).mean() / AT_THE_TAPS / 150)

    usual = float(np.mean(in_parallel(peak_hour, range(1, 21))))
    rule = rules_on(drawn(60, EACH * 4.5 / usual) | {"compare.rules.peak-hour.hot": "55 °C"})["peak-hour"]
    pages.prose("peak hour",
                f"`peak-hour` assumes a mean peak hour of 4.5 l an occupant at 55 °C, and these draws have "
                f"{usual:.1f} l. For 150 occupants whose draws are scaled to its 4.5 l, its factor is {factor(rule)}.")


def own_rule(flats: int, each: float, ratio: float) -> Json:
    power = kilowatts(flats * each, ratio)
    litres = ask("size", "measured-flats", f"flats={flats}", f"daily_volume={each:.1f} l", f"power={power}")["volume_l"]
    return {"tank.volume": f"{litres:.1f} l", "heaters.0.source.power": power}


def try_own_rule(metered: list[buildings.Block], folder: Path) -> None:
    """By the whole search, on another grid, seed and mean day than it was fitted for."""
    def margin(case: tuple[int, float]) -> str:
        values = drawn(case[0]) | own_rule(case[0], EACH, case[1])
        if float(values["tank.volume"].split()[0]) < 0.02 * case[0] * EACH:
            return "–"
        found = ask("margin", PLANT, "--vary=plant", "--threads=1",
                    *settings(values | {"demand.random.seed": 2, "simulation.duration": "1 d"}))
        return f"{pages.signed(found['recommended_margin_percent'], 0)} %"

    def cold_share(case: tuple[buildings.Block, float]) -> float:
        litres = case[0].litres * AT_THE_TAPS
        flats = round(litres / EACH)
        verdict = ask("run", PLANT, "--solver=fast", *settings(
            record(case[0], folder) | own_rule(flats, litres / flats, case[1])))["verdict"]
        return float(100 * verdict["cold_days"] / verdict["days"])

    ratios = (1.5, 2.5, 4, 6)
    rows = [[f"{flats} flats: margin by `plant`", *in_parallel(margin, [(flats, ratio) for ratio in ratios])]
            for flats in (5, 25, 100, 500)]
    rows += [[f"{each.name}: cold days",
              *(f"{found:.1f} %" for found in in_parallel(cold_share, [(each, ratio) for ratio in ratios]))]
             for each in metered]
    pages.table("own rule", ["Source over mean load", *map(str, ratios)], rows)


def study_meters() -> None:
    metered = {name: buildings.read_block(name) for name in buildings.NAMES}
    with tempfile.TemporaryDirectory() as folder:
        plants = [block(occupants, metered[name].litres * AT_THE_TAPS, record(metered[name], Path(folder)))
                  for name, occupants in OCCUPANTS.items()]
        tabulate("rules on meters", [f"{name}: {count} people, {metered[name].litres / count:.0f} l each"
                                     for name, count in OCCUPANTS.items()], in_parallel(rules_on_record, plants))
        try_own_rule(list(metered.values()), Path(folder))


def study() -> None:
    tabulate("blocks of flats", [f"{flats} flats" for flats in FLATS], in_parallel(rules_on, map(drawn, FLATS)))
    peak_hour_on_its_own_demand()
    if DATA.is_dir():
        study_meters()
    else:
        print("  the metered blocks are skipped, as THERMOCLINE_DATA names no folder of measurements")
