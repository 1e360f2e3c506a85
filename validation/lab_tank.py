"""Ten measured runs of a 267 l tank: the errors of the jet models, and the fit of their constants."""
import csv
import sys
from functools import cache

import fits
import numpy as np
import pages
from program import DATA, Array, Json, datasets, in_parallel, measured

# The least, a round number of the right size, and the greatest. These runs can hardly tell `entrainment` from
# `richardson`, so it stays as each model has it.
CONSTANTS = {"reach": (0.1, 0.3, 1), "richardson": (0.0005, 0.01, 0.5),
             "plume": (0.2, 1.5, 15), "withdrawal": (2, 7, 15), "stirring": (0.01, 0.1, 0.5)}
MODELS = {"jet": list(CONSTANTS)[:-1], "stirring-jet": list(CONSTANTS)}
PAIRS = [("1", "10"), ("2", "11"), ("3", "13"), ("6", "14"), ("9", "15")]  # left out together
LIMIT = 1.2


def log_of(number: str) -> str:
    return str(DATA / "lab-tank" / f"exp_{number}.csv")


@cache
def runs() -> dict[str, Json]:
    found: dict[str, Json] = {}
    for row in csv.DictReader((DATA / "lab-tank" / "experiments.csv").read_text().splitlines()):
        log: Json = {"file": log_of(row["exp"]), "time": "time_s"}
        with open(log["file"]) as file:
            sensors = {name: f"{name[3:8]} m" for name in file.readline().strip().split(",")[:3:-1]}
        found[row["exp"]] = {
            "tank": {"volume": "267 l", "height": "1.225 m", "heads": "dished", "loss": {"insulation": "100 mm"}},
            "water": {"temperature": "40 °C"},
            "streams": [{"enters": f"{row['z_in_m']} m", "leaves": f"{row['z_out_m']} m", "diameter": "40 mm",
                         "flow": {**log, "column": "flow_l_per_min", "negative": "zero"},
                         "temperature": {**log, "column": "T_in_K"}}],
            "measured": {**log, "sensors": sensors}, "simulation": {"output_step": f"{row['step_s']} s"}}
    return found


def scores(values: Json, solver: str = "fast") -> Array:
    def score(run: Json) -> float:
        return float(measured(run, values, solver)["rms_K"])

    return np.array(in_parallel(score, runs().values()))


def left_out(model: str) -> Array:
    without = {name: fits.read()[f"{model} without {' and '.join(pair)}"] for pair in PAIRS for name in pair}
    return np.array([measured(run, without[name])["rms_K"] for name, run in runs().items()])


def fit() -> None:
    for model, names in MODELS.items():
        ranges = {f"tank.inlet_mixing.{model}.{name}": CONSTANTS[name] for name in names}
        if model != "jet":
            fits.keep(model, fits.calibrate(list(runs().values()), dict(ranges), scouts=0))
        for pair in PAIRS:
            chosen = [run for name, run in runs().items() if name not in pair]
            fits.keep(f"{model} without {' and '.join(pair)}", fits.calibrate(chosen, dict(ranges), scouts=0))


def draw_profiles() -> None:
    axes = pages.figure(2, 5, 5.6, sharey=True)
    for (name, run), plot in zip(runs().items(), axes.flat):
        log = np.loadtxt(log_of(name), delimiter=",", skiprows=1)[:, :3:-1] - 273.15
        heights = [float(height[:-2]) for height in run["measured"]["sensors"].values()]
        simulated = datasets("run", run, "--solver=fast", "--set=tank.inlet_mixing=stirring-jet")
        for share, colour in zip((0.15, 0.4, 0.7, 1), (pages.GREY, pages.BLUE, pages.ORANGE, pages.RED)):
            row = round(share * (len(log) - 1))
            plot.plot(log[row], heights, "o", color=colour, markersize=2.5)
            plot.plot(simulated["temperature"][row], simulated["height"], color=colour, linewidth=1,
                      label=f"{share:.0%} of the run")
        ports = [float(run["streams"][0][end][:-2]) for end in ("enters", "leaves")]
        plot.set_title(f"Run {name}: {ports[0]:g} m to {ports[1]:g} m", fontsize=8)
    axes[0, 0].figure.supxlabel("Temperature (°C): dots measured, lines simulated", fontsize=9)
    axes[0, 0].figure.supylabel("Height (m)", fontsize=9)
    axes[0, 3].legend(fontsize=7, loc="lower right")
    pages.save_figure("lab-tank")


def validate() -> None:
    stirring = {"tank.inlet_mixing": "stirring-jet"}
    rows = {"`stirring-jet`": scores(stirring), "The same on `cvode`": scores(stirring, "cvode"),
            "On 100 nodes": scores({**stirring, "tank.nodes": 100}),
            "Fitted without that run and one other": left_out("stirring-jet"),
            "`jet`": scores({}), "`jet`, fitted so too": left_out("jet"),
            "No inlet mixing": scores({"tank.inlet_mixing": "none"}),
            "12 upwind nodes": scores({"tank.inlet_mixing": "none", "tank.nodes": 12, "tank.advection": "upwind"})}
    pages.table("lab errors", ["RMS error, K", "Mean", *(f"Run {name}" for name in runs())],
                [[name, f"**{row.mean():.2f}**", *(f"{error:.2f}" for error in row)] for name, row in rows.items()])
    draw_profiles()


def check() -> None:
    coarse, fine = scores({}).mean(), scores({"tank.nodes": 100}).mean()
    stirring = scores({"tank.inlet_mixing": "stirring-jet"}).mean()
    if not stirring < coarse <= LIMIT or abs(fine - coarse) >= 0.15:
        sys.exit(f"jet's error is {coarse:.3f} K at 50 nodes and {fine:.3f} K at 100; stirring-jet's {stirring:.3f} K")
    if abs(scores(fits.read()["stirring-jet"]).mean() - stirring) > 1e-9:
        sys.exit("the constants of stirring-jet are not the fit's")
    print(f"  {coarse:.3f} K at 50 nodes meets the limit of {LIMIT} K; {fine:.3f} K at 100")
