"""Ten measured runs of a 267 l tank: the jet model's error, and the fit of its constants."""
import csv
import json
import sys
from dataclasses import dataclass
from functools import cache

import numpy as np
import pages
from program import DATA, HERE, Array, Json, datasets, in_parallel, rms
from scipy.optimize import least_squares

# Round numbers of the right size, from which every fit starts.
START = {"reach": 0.3, "entrainment": 0.3, "richardson": 0.1, "plume": 1.0, "withdrawal": 5.0}
FITS = HERE / "jet_fits.json"
LIMIT = 1.2


@dataclass(frozen=True)
class Run:
    row: dict[str, str]
    heights: Array
    measured: Array
    flow: Array
    inflow: Array

    def scenario(self, tank: Json) -> Json:
        series = {"file": str(DATA / "lab-tank" / f"exp_{self.row['exp']}.csv"), "time": "time_s"}
        start = [[f"{z} m", f"{t:.4f} °C"] for z, t in zip(self.heights, self.measured[0])]
        return {"tank": {"volume": "267 l", "height": "1.225 m", "heads": "dished", "loss": {"insulation": "100 mm"},
                         "initial": start, **tank},
                "streams": [{"enters": f"{self.row['z_in_m']} m", "leaves": f"{self.row['z_out_m']} m",
                             "diameter": "40 mm", "flow": {**series, "column": "flow_l_per_min", "negative": "zero"},
                             "temperature": {**series, "column": "T_in_K"}}],
                "simulation": {"output_step": f"{self.row['step_s']} s"}}

    def errors(self, tank: Json, solver: str = "fast") -> Array:
        """At every sensor in every row, with the nodes interpolated to the sensors' heights."""
        run = datasets("run", self.scenario(tank), "--solver", solver)
        weights = np.array([np.interp(self.heights, run["height"], node) for node in np.eye(len(run["height"]))])
        errors: Array = run["temperature"][:len(self.measured)] @ weights - self.measured
        return errors


@cache
def runs() -> list[Run]:
    found = []
    for row in csv.DictReader((DATA / "lab-tank" / "experiments.csv").read_text().splitlines()):
        path = DATA / "lab-tank" / f"exp_{row['exp']}.csv"
        names = path.read_text().split("\n", 1)[0].split(",")
        values = np.loadtxt(path, delimiter=",", skiprows=1)
        heights = np.array([float(name[3:8]) for name in names[:3:-1]])
        found.append(Run(row, heights, values[:, :3:-1] - 273.15, values[:, 1], values[:, 2] - 273.15))
    return found


def scores(tank: Json, solver: str = "fast") -> Array:
    return np.array(in_parallel(lambda run: rms(run.errors(tank, solver)), runs()))


def jet(constants: dict[str, float]) -> Json:
    return {"inlet_mixing": {"jet": constants}}


def fitted(chosen: list[Run]) -> dict[str, float]:
    """The constants with the least mean of the runs' RMS errors."""
    def residuals(logs: Array) -> Array:
        errors = in_parallel(lambda run: run.errors(jet(dict(zip(START, np.exp(logs))))), chosen)
        return np.concatenate([(error / np.sqrt(error.size * rms(error))).ravel() for error in errors])

    def slopes(logs: Array) -> Array:
        here = residuals(logs)
        return np.array([(residuals(logs + 0.02 * step) - here) / 0.02 for step in np.eye(len(logs))]).T

    start = np.log(list(START.values()))
    best = least_squares(residuals, start, slopes, bounds=(start - 3, start + 2.5), ftol=2e-4, max_nfev=15).x
    return {name: float(f"{value:.3g}") for name, value in zip(START, np.exp(best))}


def fit() -> None:
    fits = {"all": fitted(runs())}
    for left_out in runs():
        fits[f"without {left_out.row['exp']}"] = fitted([run for run in runs() if run is not left_out])
    FITS.write_text("{\n" + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in fits.items()) + "\n}\n")
    print(f"  the defaults in models/tank/tank.hpp should be {fits['all']}")


def read_fits() -> dict[str, dict[str, float]]:
    fits: dict[str, dict[str, float]] = json.loads(FITS.read_text())
    return fits


def draw_profiles() -> None:
    axes = pages.figure(2, 5, 5.6, sharey=True)
    for run, plot in zip(runs(), axes.flat):
        simulated = run.measured + run.errors({})
        for share, colour in zip((0.15, 0.4, 0.7, 1), (pages.GREY, pages.BLUE, pages.ORANGE, pages.RED)):
            row = round(share * (len(simulated) - 1))
            plot.plot(run.measured[row], run.heights, "o", color=colour, markersize=2.5)
            plot.plot(simulated[row], run.heights, color=colour, linewidth=1, label=f"{share:.0%} of the run")
        plot.set_title(f"Run {run.row['exp']}: {float(run.row['z_in_m']):g} m to {float(run.row['z_out_m']):g} m",
                       fontsize=8)
    axes[0, 0].figure.supxlabel("Temperature (°C): dots measured, lines simulated", fontsize=9)
    axes[0, 0].figure.supylabel("Height (m)", fontsize=9)
    axes[0, 3].legend(fontsize=7, loc="lower right")
    pages.save_figure("lab-tank")


def validate() -> None:
    fits = read_fits()
    left_out = np.array([rms(run.errors(jet(fits[f"without {run.row['exp']}"]))) for run in runs()])
    rows = {"`jet`, 50 nodes": scores({}), "The same on `cvode`": scores({}, "cvode"),
            "Fitted without that run": left_out, "`jet`, 100 nodes": scores({"nodes": 100}),
            "No inlet mixing": scores({"inlet_mixing": "none"}), "A 20 % zone": scores({"inlet_mixing": {"zone": 0.2}}),
            "12 upwind nodes": scores({"inlet_mixing": "none", "nodes": 12, "advection": "upwind"})}
    pages.table("lab errors", ["RMS error, K", "Mean", *(f"Run {run.row['exp']}" for run in runs())],
                [[name, f"**{row.mean():.2f}**", *(f"{error:.2f}" for error in row)] for name, row in rows.items()])
    pages.table("jet constants", ["Constant", "Fitted to all runs", "Range with one run left out"],
                [[f"`{name}`", fits["all"][name],
                  f"{min(fit[name] for fit in fits.values())} to {max(fit[name] for fit in fits.values())}"]
                 for name in START])
    draw_profiles()


def check() -> None:
    coarse, fine = scores({}).mean(), scores({"nodes": 100}).mean()
    if coarse > LIMIT or abs(fine - coarse) >= 0.15 or abs(scores(jet(read_fits()["all"])).mean() - coarse) > 1e-9:
        sys.exit(f"the error is {coarse:.3f} K at 50 nodes and {fine:.3f} K at 100, or the defaults are not the fit's")
    print(f"  {coarse:.3f} K at 50 nodes meets the limit of {LIMIT} K; {fine:.3f} K at 100")
