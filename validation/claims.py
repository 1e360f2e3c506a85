"""Holds what `margin` claims against long plain runs, for plants of every kind. It needs no trust in the search."""
import json
import os
import random
import tempfile
from pathlib import Path

import pages
from program import Json, ask, in_parallel

SEED = 2027
CYCLES = {"eu-s": 2.1, "eu-m": 5.8, "eu-l": 11.7, "eu-xl": 19.1, "ds439-day": 16.2, "us-medium": 9.5}  # kWh a day
WINDOWS = [(None, 1.0), (None, 1.0), (["22:00-06:00"], 1 / 3), (["00:00-05:00", "13:00-16:00"], 1 / 3),
           (["mon-fri"], 5 / 7), (["mon-sat 08:00-20:00"], 3 / 7)]


def demand_of(draw: random.Random, is_random: bool) -> tuple[Json, float]:
    """With its heat a day, in kWh."""
    if not is_random and draw.random() < 0.7:
        name = draw.choice(list(CYCLES))
        return {"standard": name}, CYCLES[name]
    if not is_random:
        hours = draw.choice([20, 36, 50, 72, 192])
        draws = [{"at": f"{draw.uniform(0, hours - 1):.2f} h", "volume": f"{draw.randint(40, 160)} l",
                  "flow": "10 l/min", "temperature": "40 °C"} for _ in range(1 + hours // 16)]
        return {"draws": draws, "repeat": f"{hours} h"}, 3.5 * len(draws) * 24 / hours
    size = draw.choice([1, 1, 3, 8, 20])
    flats: Json = {"flats": size}
    keys, litres = draw.choice([(flats, 120 * size)] * 3 + [
        ({"building": "office", "floor_area": f"{600 * size} m2"}, 120 * size),
        ({"building": "hotel", "beds": 4 * size}, 240 * size)])
    keys = keys | {"pattern": draw.choice(["measured", "measured", "czech-day"])}
    return {"random": keys, "temperature": "45 °C"}, 0.041 * litres


def heater_of(draw: random.Random, power: float, has_weather: bool) -> Json:
    kind = draw.choice(["electric", "electric", "heat-pump", "boiler", "district-heating"])
    cut_in = draw.uniform(52, 59)
    control: Json = {"sensor": f"{draw.randint(20, 55)} %", "on_below": f"{cut_in:.1f} °C",
                     "off_above": f"{cut_in + draw.uniform(2, 6):.1f} °C"}
    source: Json = {"type": kind, "power": f"{power:.2f} kW"}
    via: Json = {"type": "coil", "ua": f"{150 * power:.0f} W/K", "flow": f"{150 * power:.0f} l/h"}
    if kind == "electric":
        via = {"type": "element", "at": f"{draw.randint(5, 18)} %"}
    elif kind == "heat-pump":
        source = {"type": kind, "supply": "70 °C", "min_rest": "10 min", "source_temperature": "7 °C", "map": {
            "source": ["-10 °C", "20 °C"], "sink": ["70 °C"], "outside": "lock-out", "cop": [[2], [3.5]],
            "capacity": [[f"{0.7 * power:.2f} kW"], [f"{1.2 * power:.2f} kW"]]}}
        if has_weather:  # with a frost that locks it out for some hours
            source["source_temperature"] = {"weekly": {"mon-sat": {"00:00": "0 °C", "09:00": "12 °C"},
                                                       "sun": {"00:00": "-12 °C", "06:00": "4 °C"}}}
        via = draw.choice([via, {"type": "direct"}])
    elif kind == "district-heating":
        source["supply"] = "72 °C"
        via = {"type": "exchanger", "rating": f"{power:.2f} kW at 72/25/10/66 °C"}
    return {"source": source, "via": via, "control": control}


def plant(number: int) -> Json:
    """One in three has random draws."""
    draw = random.Random(SEED * 10_000 + number)
    demand, heat = demand_of(draw, number % 3 == 2)
    windows, open_share = draw.choice(WINDOWS)
    strength = draw.choice([1.3, 1.8, 2.5, 4, 8, 25])
    heater = heater_of(draw, strength * (heat + 1.5) / 24 / open_share, draw.random() < 0.6)
    if windows:
        heater["control"]["windows"] = windows
    litres = 19 * heat * draw.choice([0.2, 0.7, 1, 1.5, 3, 10])
    tank = {"volume": f"{litres:.0f} l", "nodes": draw.choice([6, 10, 12]),
            "construction": draw.choice(["ideal", "ordinary"])}
    scenario: Json = {"format": 2, "tank": tank, "heaters": [heater], "demand": demand,
                      "simulation": {"duration": draw.choice(["2 d", "7 d"])}}
    if draw.random() < 0.15:
        scenario["tanks"] = [scenario.pop("tank") | {"name": "first", "nodes": 6}, tank | {"name": "last", "nodes": 6}]
        heater["tank"] = "last"
    if draw.random() < 0.2:
        scenario["circulation"] = {"flow": f"{5 * heat:.0f} l/h", "ua": f"{0.15 * heat:.2f} W/K"}
    if draw.random() < 0.15:
        scenario["require"] = {"hygiene": "br18"}
    if draw.random() < 0.3:
        scenario["cold_water"] = {"monthly": [f"{mean} °C" for mean in (6, 5, 6, 8, 11, 14, 16, 17, 15, 12, 9, 7)]}
    return scenario


class Claims:
    """Of one plant."""

    def __init__(self, number: int, folder: Path, years: int) -> None:
        self.number, self.years, self.folder = number, years, folder
        self.scenario = plant(number)
        self.file = folder / f"{number}.yaml"
        self.file.write_text(json.dumps(self.scenario, ensure_ascii=False))
        self.answer = ask("margin", self.file, "--threads=1")

    def holds(self, litres: float) -> bool:
        return bool(ask("run", self.file, "--solver=fast", f"--set={self.answer['vary']}={litres} l",
                        "--set=simulation.duration=3 years")["verdict"]["holds"])

    def cold_share(self, litres: float) -> float:
        """Of the taps, over years that each have their own seed."""
        study = self.folder / f"{self.number}-study.yaml"
        study.write_text(json.dumps({"scenario": self.file.name, "solver": "fast", "set": {
            self.answer["vary"]: f"{litres} l", "simulation.duration": "365 d"},
            "vary": {"demand.random.seed": list(range(101, 101 + self.years))}}))
        table = study.with_suffix(".csv")
        ask("sweep", study, "-o", study.with_suffix(".h5"), "--csv", table, "--audit=0", "--threads=1")
        header, *rows = (line.split(",") for line in table.read_text().splitlines())
        column = next(i for i, name in enumerate(header) if name.startswith("cold_days"))
        return sum(float(row[column]) for row in rows) / (365 * len(rows))

    def check(self) -> Json:
        size, given = self.answer["recommended"], self.answer["given"]
        found: Json = {"is_random": "random" in self.scenario["demand"], "has_size": bool(size),
                       "holds": self.answer["enough"], "refuted": [], "is_too_large": False}
        for claim, litres in (("recommended", size), ("HOLDS", given if found["holds"] else None)):
            if litres and not found["is_random"] and not self.holds(litres):
                found["refuted"].append(claim)
            if litres and found["is_random"] and (claim == "recommended" or given < 2 * (size or given)):
                share = found[f"share {claim}"] = self.cold_share(litres)
                found["refuted"] += [claim] * (share > 0.016)
        if size and found["is_random"] and found["share recommended"] < 0.004 and "require" not in self.scenario:
            found["is_too_large"] = self.cold_share(0.9 * size) <= 0.01
        print(f"  plant {self.number}: {size} l, {found}", flush=True)
        return found


def check(numbers: range | list[int], years: int) -> list[Json]:
    with tempfile.TemporaryDirectory() as folder:
        return in_parallel(lambda number: Claims(number, Path(folder), years).check(), numbers)


def validate() -> None:
    found = check(range(int(os.environ.get("THERMOCLINE_PLANTS", 300))), 100)
    rows = [[name, len(own), sum(each["has_size"] for each in own), sum(each["holds"] for each in own),
             sum(bool(each["refuted"]) for each in own)]
            for name, own in (("Repeating", [each for each in found if not each["is_random"]]),
                              ("Random draws", [each for each in found if each["is_random"]]))]
    pages.table("claims", ["Demand", "Plants", "Get a size", "HOLDS", "Refuted"], rows)
    shares = sorted(100 * each["share recommended"] for each in found if "share recommended" in each)
    pages.prose("claims notes",
                f"At the recommended size, random draws are cold on {shares[0]:.1f} to {shares[-1]:.1f} % "
                f"of days, and {shares[len(shares) // 2]:.2f} % in the median. "
                "Sizes that are too large, as they are cold on under 0.4 % and on no more than 1 % when a tenth "
                f"smaller: {sum(each['is_too_large'] for each in found)}.")
