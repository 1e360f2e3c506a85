"""A controller that plans ahead on copies of the simulation, against a plain thermostat.

A copy knows the coming draws and prices exactly, so the saving is an upper bound for a real controller of this kind.
"""
import thermocline as tc

HOUR = 3600
PRICES = {"00:00": 0.12, "06:00": 0.38, "10:00": 0.18, "16:00": 0.45, "21:00": 0.22}
SETPOINT = "heaters.0.control.off_above"  # the cut-in is left out of the scenario, so it follows 5 K below
SETPOINTS = ["35 °C", "55 °C", "70 °C"]

plant = tc.Scenario({
    "tank": {"volume": "250 l", "construction": "ordinary", "loss": {"class": "B"}},
    "heaters": [{"source": {"type": "electric", "power": "3 kW"}, "via": {"type": "element", "at": "5 %"},
                 "control": {"sensor": "30 %", "off_above": "60 °C"}, "tariff": {"per_kWh": {"daily": PRICES}}}],
    "demand": {"standard": "eu-l"},
    "simulation": {"duration": "8 d"},
})


def net_cost(live: tc.Simulation) -> float:
    """The bill so far, less the worth of the heat that has been added to the store."""
    summary = live.summary
    return float(summary["cost"] - PRICES["21:00"] * summary["energy_kWh"]["stored_change"])


def outcome(live: tc.Simulation, now: str, later: str) -> tuple[float, float]:
    """The cold water and the cost of a plan: one setpoint for an hour, and another for the next five."""
    twin = live.copy()
    twin.advance(HOUR, {SETPOINT: now})
    twin.advance(5 * HOUR, {SETPOINT: later})
    return twin.summary["verdict"]["volume_below_l"], net_cost(twin)


def plan(live: tc.Simulation) -> str:
    return min(SETPOINTS, key=lambda now: min(outcome(live, now, later) for later in SETPOINTS))


thermostat = tc.Simulation(plant, solver="fast")
planner = thermostat.copy()
thermostat.advance(7 * 24 * HOUR)
for _ in range(7 * 24):
    planner.advance(HOUR, {SETPOINT: plan(planner)})

for name, live in (("thermostat", thermostat), ("planner", planner)):
    print(f"{name}: costs {net_cost(live):.2f}, and {'holds' if live.summary['verdict']['holds'] else 'fails'}")
