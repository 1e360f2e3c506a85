"""Commercial tanks and a plate exchanger: the errors of both constructions, and the fit of the ordinary one."""
import copy
import sys
from functools import cache
from typing import Any

import fits
import lab_tank
import numpy as np
import pages
import yaml
from program import DATA, Json, datasets, in_parallel, measured, settings

ORDINARY: Json = {"tank.construction": "ordinary"}
JET = "tank.inlet_mixing.wide-jet."
# The least, a round number of the right size, and the greatest. These runs cannot tell `entrainment` from
# `richardson`, so it stays at a round number.
RANGES: dict[str, tuple[object, object, object]] = {
    "tank.wall.thickness": ("1 mm", "3 mm", "8 mm"), "tank.inlet.at": ("0 %", "10 %", "40 %"),
    JET + "reach": (0.1, 0.4, 1), JET + "richardson": (0.005, 0.1, 1),
    JET + "plume": (0.05, 0.5, 5)}
GAS_INLET = "53 %"


def load(folder: str, name: str) -> Json:
    """A run with absolute paths. Where it has no `measured`, that is made from its log's columns."""
    def absolute(value: Any) -> Any:
        if isinstance(value, dict):
            return {k: str(DATA / "tanks" / folder / v) if k == "file" else absolute(v) for k, v in value.items()}
        return [absolute(item) for item in value] if isinstance(value, list) else value

    run: Json = absolute(yaml.safe_load((DATA / "tanks" / folder / f"{name}.yaml").read_text()))
    log = DATA / "tanks" / folder / f"{name}.csv"
    sensors = {column: f"{column[2:-5]} %" for column in log.read_text().split("\n", 1)[0].split(",")
               if column.endswith("pct_C")}
    if "measured" not in run:
        run["measured"] = {"file": str(log), "time": "time_s", "supply": "draw_out_C",
                           "readings": "end" if folder == "deep-draws" else "middle"}
        if sensors:
            run["measured"]["sensors"] = sensors
    if folder == "carnot-store":
        run["measured"]["streams"] = {"charge": "charge_out_C"}
    return run


@cache
def runs(folder: str) -> list[Json]:
    return [load(folder, path.stem) for path in sorted((DATA / "tanks" / folder).glob("*.yaml")) if path.stem != "CD"]


def with_own_inlet(run: Json, height: str) -> Json:
    """The draw as a stream, so that a fit of `tank.inlet` leaves this tank's own height alone."""
    run = copy.deepcopy(run)
    run["streams"] = [{"enters": height, "flow": run.pop("demand")["profile"], "temperature": run.pop("cold_water")},
                      *run.get("streams", [])]
    if "supply" in run["measured"]:
        run["measured"].setdefault("streams", {})["stream 1"] = run["measured"].pop("supply")
    return run


def fit() -> None:
    sets = {"carnot-store": [with_own_inlet(run, "10 %") for run in runs("carnot-store")],
            "deep-draws": runs("deep-draws"),
            "gas-heater": [with_own_inlet(run, GAS_INLET) for run in runs("gas-heater")]}
    for name in [None, *sets]:
        chosen = [run for other, some in sets.items() if other != name for run in some]
        # Without the two heat-pump heaters no run tells the inlet's height, so it keeps its round number.
        ranges = {path: span for path, span in RANGES.items() if name != "deep-draws" or path != "tank.inlet.at"}
        fits.keep(f"ordinary without {name}" if name else "ordinary",
                  fits.calibrate(chosen, ranges, set={**ORDINARY, JET + "entrainment": 0.7}, scouts=0))


def errors(chosen: list[Json], values: Json) -> tuple[float, float]:
    """The means over the runs, at the sensors and at the outlet; NaN where there are none."""
    def one(run: Json) -> tuple[float, float]:
        stated = {path: value for path, value in values.items() if path != "tank.inlet" or "inlet" not in run["tank"]}
        found = measured(run, stated)
        return found["rms_K"] if "sensors" in run["measured"] else np.nan, found["supply_rms_K"] or np.nan

    sensors, outlet = np.array(in_parallel(one, chosen)).T
    return float(sensors.mean()), float(np.mean(outlet[~np.isnan(outlet)])) if any(~np.isnan(outlet)) else np.nan


def cell(chosen: list[Json], values: Json) -> str:
    return " / ".join("–" if np.isnan(error) else f"{error:.2f}" for error in errors(chosen, values))


def without(folder: str) -> Json:
    values: Json = {**ORDINARY, **fits.read()[f"ordinary without {folder}"]}
    values["tank.inlet"] = values.pop("tank.inlet.at", RANGES["tank.inlet.at"][1])
    return values


def hot_litres(values: Json) -> tuple[float, float]:
    """Drawn above 55 °C in the carnot store's run C: measured, and simulated."""
    log: Any = np.genfromtxt(DATA / "tanks" / "carnot-store" / "C.csv", delimiter=",", names=True)
    supply = datasets("run", load("carnot-store", "C"), "--solver=fast", *settings(values))["supply_temperature"]
    litres = log["draw_l_per_min"] / 3
    return float(litres[log["draw_out_C"] > 55].sum()), float(litres[supply[:len(log)] > 55].sum())


def calibrated_carnot() -> Json:
    return fits.calibrate(runs("carnot-store"), {
        "tank.loss.ua": ("1 W/K", "3 W/K", "6 W/K"), "tank.wall.thickness": ("1 mm", "4 mm", "8 mm"),
        "tank.inlet.at": ("0 %", "10 %", "40 %"), "streams.0.diameter": ("10 mm", "24 mm", "50 mm"),
        "streams.0.flow.scale": (0.9, 1, 1.1), JET + "plume": (0.02, 0.3, 3)},
        [load("carnot-store", "CD")], set=ORDINARY, scouts=0)


def rated_from_one(chosen: list[Json]) -> str:
    rated = copy.deepcopy(chosen)
    for run in rated:
        via = run["heaters"][0]["via"]
        via.update(ua="1 kW/K", ua_flow="20 l/min")
        del via["rating"]
    found = fits.calibrate(rated[:1], {"heaters.0.via.ua": ("200 W/K", "1 kW/K", "8 kW/K")}, rated[1:], scouts=0)
    return f"– / {found['check_rms_K']:.2f}"


def validate() -> None:
    carnot, deep, gas, coil, plate = map(runs, ("carnot-store", "deep-draws", "gas-heater", "coil-store",
                                                "plate-exchanger"))
    lab = list(lab_tank.runs().values())
    store = calibrated_carnot()
    inlet = fits.calibrate(gas, {"tank.inlet.at": ("0 %", "5 %", "90 %")})
    own = fits.calibrate(deep, {path: RANGES[path] for path in list(RANGES)[:2]}, set=ORDINARY, scouts=0)
    downwards = {"delivery.from": "100 %", "delivery.to": "0 %"}
    pages.table("tank errors", ["RMS error, K: sensors / outlet", "`ideal`", "`ordinary`", "Left out of its fit",
                                "Calibrated", "By fitting"], [
        ["Laboratory tank, 267 l", cell(lab, {}), cell(lab, ORDINARY), "the same",
         cell(lab, {"tank.inlet_mixing": "stirring-jet"}), "the constants of `stirring-jet`"],
        ["`carnot-store`, 225 l", cell(carnot, {}), cell(carnot, ORDINARY), cell(carnot, without("carnot-store")),
         cell(carnot, store["set"]), "loss, wall, two inlets, plume, a flow meter"],
        ["`deep-draws`, 170 and 246 l", cell(deep, {}), cell(deep, ORDINARY), cell(deep, without("deep-draws")),
         cell(deep, own["set"]), "wall, inlet height"],
        ["`gas-heater`, 190 l", cell(gas, {}), cell(gas, ORDINARY), cell(gas, without("gas-heater")),
         cell(gas, inlet["set"]), f"inlet height: {inlet['values'][0]['value']:.0f} %"],
        ["`coil-store`, 206 l", cell(coil, {}), cell(coil, ORDINARY), "the same",
         cell(coil, {**ORDINARY, **downwards}), "the coil's direction: downwards"],
        ["`plate-exchanger`, by its datasheet", cell(plate, {}), "", "", rated_from_one(plate),
         "UA, to one run of five"]])
    litres = [hot_litres(values) for values in ({}, ORDINARY, store["set"])]
    pages.prose("tank notes",
                f"In run C of `carnot-store`, {litres[0][0]:.0f} l leave above 55 °C. The ideal tank gives "
                f"{litres[0][1]:.0f} l, the ordinary one {litres[1][1]:.0f} l, and the calibrated one "
                f"{litres[2][1]:.0f} l. Run CD, which no fit has seen, is then matched to "
                f"{store['check_rms_K']:.2f} K. With a dip tube in place of its side inlet, the ordinary tank gives "
                f"{cell(deep, {**ORDINARY, 'tank.inlet': {'type': 'dip-tube'}})} K on `deep-draws`.")
    tabulate_constants()


def tabulate_constants() -> None:
    rows = []
    for model in ("stirring-jet", "ordinary"):
        others = [fit for name, fit in fits.read().items() if name.startswith(f"{model} without")]
        for path, value in fits.read()[model].items():
            spread = sorted((fit[path] for fit in others if path in fit), key=lambda text: float(text.split()[0]))
            rows.append([f"`{model}`", f"`{path.split('jet.')[-1].removeprefix('tank.')}`", value,
                         f"{spread[0]} to {spread[-1]}"])
    pages.table("fitted constants", ["Model", "Constant", "Fitted", "Range with one left out"], rows)


def check() -> None:
    for folder, limit in (("carnot-store", 1.2), ("deep-draws", 1.9)):
        sensors, outlet = errors(runs(folder), ORDINARY)
        if sensors > limit or outlet > 1.3:
            sys.exit(f"the ordinary tank is {sensors:.2f} K from the sensors of {folder}, {outlet:.2f} K at its outlet")
        print(f"  {folder}: {sensors:.2f} K meets the limit of {limit} K")
    if errors(runs("deep-draws"), {**ORDINARY, **fits.read()["ordinary"]}) != errors(runs("deep-draws"), ORDINARY):
        sys.exit("the constants of the ordinary tank are not the fit's")
