"""Two measured rating tests: the idle periods and the first draw, which need no knowledge of the heat input."""
import numpy as np
import pages
from program import DATA, Array, Json, datasets, rms

# Litres and W/K, from the publisher's model files.
TANKS = {"RE2H50": (170.3, 1.90), "RE2H80": (283.9, 2.01)}
SETTLING = 20  # minutes after a draw or a charge, while the wall and the condenser still give off heat


def simulate(rows: Array, litres: float, ua: float, more: Json) -> Array:
    """The temperatures of six equal volumes, from the bottom up, starting from the first row."""
    start = [[f"{(i + 0.5) / 6:.4%}", f"{value} °C"] for i, value in enumerate(rows[0, 8:2:-1])]
    nodes = datasets("run", {"ambient": f"{rows[:, 1].mean()} °C", **more,
                             "tank": {"volume": f"{litres} l", "nodes": 54, "initial": start,
                                      "loss": {"ua": f"{ua} W/K"}, "construction": "ordinary"},
                             "simulation": {"duration": f"{len(rows) - 1} min", "output_step": "1 min"}})
    return nodes["temperature"][:, 4::9]


def idle_periods(rows: Array) -> list[Array]:
    busy = np.flatnonzero((rows[:, 2] > 20) | (rows[:, 11] > 0))
    periods = [rows[start + SETTLING:end] for start, end in zip(busy, [*busy[1:], len(rows)])]
    return [period for period in periods if len(period) >= 120]


def first_draw(rows: Array) -> tuple[Array, Json]:
    drawing = rows[:int(np.argmin(rows[:, 11] > 0))]
    # A row's temperatures are those at the end of its minute of flow.
    draws = [{"at": f"{minute} min", "for": "1 min", "flow": f"{row[11]} gal/min"}
             for minute, row in enumerate(drawing[1:])]
    return drawing, {"cold_water": f"{drawing[1:, 9].mean()} °C", "demand": {"draws": draws}}


def read_test(name: str) -> Array:
    rows: Array = np.genfromtxt(DATA / "lab-standby" / f"{name}_UEF67.csv", delimiter=",", skip_header=1)
    return rows


def validate() -> None:
    table = []
    for name, (litres, ua) in TANKS.items():
        rows = read_test(name)
        cases: list[tuple[str, Array, Json]] = [("first draw", *first_draw(rows))]
        cases += [(f"idle from minute {period[0, 0]:.0f}", period, {}) for period in idle_periods(rows)]
        for label, period, more in cases:
            measured, simulated = period[:, 8:2:-1], simulate(period, litres, ua, more)
            drops = [f"{values[0].mean() - values[-1].mean():.2f}" for values in (measured, simulated)]
            table.append([f"{name}, {label}", len(period) - 1, *drops, f"{rms(simulated - measured):.2f}"])
    pages.table("standby", ["Period", "Minutes", "Mean drop measured, K", "Simulated, K", "RMS error, K"], table)
