"""Exact solutions: tanks in series, the error-function thermocline, and cooling."""
import numpy as np
import pages
from program import Array, Json, datasets, rms
from scipy import special

DIFFUSIVITY = 0.6 / 4.18e6


def scenario(conductivity: float, duration: float, **tank: object) -> Json:
    return {"water": {"density": "1 kg/l", "specific_heat": "4180 J/(kg K)", "conductivity": f"{conductivity} W/(m K)"},
            "tank": {"volume": "200 l", "height": "1 m", "inlet_mixing": "none", "loss": "none", **tank},
            "simulation": {"duration": f"{duration} s", "output_step": f"{duration / 60} s"}}


def series_error(nodes: int, *options: str) -> float:
    """Upwind nodes are tanks in series, whose outlet follows the gamma distribution."""
    case = scenario(0, 2400, nodes=nodes, advection="upwind", initial="60 °C")
    run = datasets("run", {**case, "demand": {"draws": [{"at": "0 s", "flow": "10 l/min", "for": "1 h"}]}}, *options)
    expected = 10 + 50 * special.gammaincc(nodes, nodes * run["time"] / 1200)
    return float(np.abs(run["supply_temperature"] - expected).max())


def overturn_error(*options: str) -> float:
    """Hot water enters a cold node under a hot one. They are tanks in series until they meet, and then one tank."""
    case = scenario(0, 1800, nodes=2, advection="upwind", initial=[["49.99999 %", "10 °C"], ["50.00001 %", "60 °C"]])
    run = datasets("run", {**case, "streams": [{"flow": "10 l/min", "temperature": "60 °C"}]}, *options)
    turns = run["time"] / 600
    expected = 60 - 50 * np.where(turns < 1, turns * np.exp(-turns), np.exp(-(turns + 1) / 2))
    return float(np.abs(run["temperature"][:, 1] - expected).max())


def cooling_error(*options: str) -> float:
    run = datasets("run", scenario(0, 6e5, nodes=1, initial="60 °C", loss={"ua": "2 W/K"}), *options)
    return float(np.abs(run["mean_temperature"] - 20 - 40 * np.exp(-2 * run["time"] / 836e3)).max())


def thermocline(heights: Array, middle: float, age: float) -> Array:
    profile: Array = 35 + 25 * special.erf((heights - middle) / np.sqrt(4 * DIFFUSIVITY * age))
    return profile


def thermocline_error(nodes: int, advection: str, travel: float, duration: float) -> float:
    """A thermocline that is two hours old conducts on, while a draw lifts it by `travel` metres."""
    heights = np.linspace(0, 1, 4001)
    start = [[f"{z:.5f} m", f"{t:.9f} °C"] for z, t in zip(heights, thermocline(heights, 0.5 - travel / 2, 7200))]
    case = scenario(0.6, duration, nodes=nodes, advection=advection, initial=start)
    if travel:
        case["demand"] = {"draws": [{"at": "0 s", "volume": f"{200 * travel} l", "for": f"{duration} s"}]}
    fine = (np.arange(40 * nodes) + 0.5) / (40 * nodes)
    expected = thermocline(fine, 0.5 + travel / 2, 7200 + duration).reshape(nodes, -1).mean(axis=1)
    return rms(datasets("run", case, "--set=simulation.step_error=1e-6K")["temperature"][-1] - expected)


def validate() -> None:
    tolerances = ["1e-3", "1e-4", "1e-5", "1e-6"]
    solvers = ["--solver=fast"] + [f"--set=simulation.step_error={error}K" for error in tolerances]
    rows = [(f"{nodes} tanks in series", [series_error(nodes, solver) for solver in solvers]) for nodes in (2, 12, 50)]
    rows.append(("2 tanks that overturn", [overturn_error(solver) for solver in solvers]))
    rows.append(("Cooling for a week", [cooling_error(solver) for solver in solvers]))
    pages.table("time errors", ["Largest error, K", "`fast`", *(f"`cvode`, {error} K" for error in tolerances)],
                [[name, *(f"{error:.1e}" for error in errors)] for name, errors in rows])

    grids = [25, 50, 100, 200, 400]
    cases = {"At rest for 6 h": ("limited", 0.0, 21600), "Lifted 0.5 m, `limited`": ("limited", 0.5, 600),
             "Lifted 0.5 m, `upwind`": ("upwind", 0.5, 600)}
    errors = {name: [thermocline_error(nodes, *case) for nodes in grids] for name, case in cases.items()}
    pages.table("grid errors", ["RMS error, K", *(f"{nodes} nodes" for nodes in grids), "Observed order"],
                [[name, *(f"{error:.2g}" for error in row), f"{np.log2(row[-2] / row[-1]):.2f}"]
                 for name, row in errors.items()])
