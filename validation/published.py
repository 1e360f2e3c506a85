"""Published figures, and the sizing rules under their own assumptions."""
import pages
from program import HERE, Json, ask, datasets, in_parallel, settings

# What is compared, the command's arguments, the JSON key, and the figure that the source prints.
FIGURES = [
    ("Danfoss: secondary store, l", "ds439-store", "volume_l", 68),
    ("Danfoss: primary store, l", "ds439-store side=primary", "volume_l", 106),
    ("Danfoss: primary peak flow, l/h", "ds439-store side=primary", "total_peak_flow_l_per_h", 729),
    ("Danfoss: scaled reference, primary, l", "ds439-store side=primary", "scaled_reference_l", 135.3),
    ("Čermanová: store, l", "peak-hour occupants=200", "volume_l", 850),
    ("Čermanová: power, kW", "peak-hour occupants=200 fraction=0.7 efficiency=0.985", "power_kW", 63.38),
    ("Čermanová: DIN 4708 store, l", "din-4708 demand_number=53 power=62.5kW", "volume_l", 1623.4),
    ("Čermanová: ČSN power, kW", "csn-06-0320 occupants=200", "power_kW", 53.70),
    ("Čermanová: ČSN store, l", "csn-06-0320 occupants=200", "volume_l", 5700),
    ("Marigo: dwelling, l a day", "uni-11300 floor_area=180m2", "daily_volume_l", 228.73),
    ("Marigo: dwelling, kWh a year", "uni-11300 floor_area=180m2", "yearly_energy_kWh", 2257),
    ("Marigo: hotel, kWh a year", "uni-11300 building=hotel beds=10", "yearly_energy_kWh", 6616),
    ("Vavřička: store for a gap of 13 kWh, l", "supply-demand gap=13kWh", "volume_l", 248.4),
    ("Vavřička: store for a gap of 25 kWh, l", "supply-demand gap=25kWh", "volume_l", 477.7),
    ("Vavřička: flow from 34 kW, l/h", "priority-reheat power=34kW", "continuous_flow_l_per_h", 834),
    ("Vavřička: power for 720 l/h, kW", "priority-reheat power=34kW tap_flow=720l/h", "tap_power_kW", 28),
]

# The lecture's datasheet: litres, kW, minutes to heat by 45 K, and kWh lost a day at 65 °C.
HEATERS = [(10, 1.2, 30, 0.71), (15, 1.2, 45, 0.61), (30, 1.5, 70, 0.77)]

REALISTIC: Json = {"tank.nodes": 50, "tank.advection": "limited", "tank.inlet_mixing": "jet",
                   "tank.loss": {"class": "C"},
                   "tank.wall": {"thickness": "2 mm"}, "water.conductivity": "0.64 W/(m K)"}


def heater_row(litres: int, power: float, minutes: int, loss: float) -> list[object]:
    def run(start: int) -> Json:
        return {"tank": {"volume": f"{litres} l", "nodes": 10, "initial": f"{start} °C",
                         "loss": {"standing_loss": f"{loss} kWh/d"}},
                "heaters": [{"source": {"type": "electric", "power": f"{power} kW"},
                             "control": {"sensor": "50 %", "on_below": "64.5 °C", "off_above": "65.5 °C"}}],
                "simulation": {"duration": "2 h" if start < 60 else "10 d", "output_step": "5 s"}}

    def minutes_from(start: int) -> str:
        heated = datasets("run", run(start))
        return f"{heated['time'][(heated['mean_temperature'] >= 65).argmax()] / 60:.1f}"

    daily = datasets("run", run(65))["supplied_power"].mean() * 24
    return [f"{litres} l, {power} kW", minutes, minutes_from(20), minutes_from(15), loss, f"{daily:.3f}"]


def validate() -> None:
    rows = []
    for name, arguments, key, printed in FIGURES:
        found = ask("size", *arguments.split())[key]
        rows.append([name, f"{printed:g}", f"{found:.5g}", f"{pages.signed(100 * (found / printed - 1))} %"])
    pages.table("published figures", ["Figure", "Printed", "Thermocline", "Difference"], rows)
    pages.table("electric heaters", ["Heater", "Heat-up printed, min", "Simulated by 45 K", "By 50 K",
                                     "Loss printed, kWh/d", "Simulated"], [heater_row(*row) for row in HEATERS])


def rule_row(name: str) -> list[str]:
    # A store that is heated from cold for a fixed time only gets cooler as it grows, so its margin is in the power.
    vary = "heaters.0.source.power" if name in ("mixed-store", "coil-store") else "tank.volume"
    search = ["margin", HERE / "rules" / f"{name}.yaml", "--quick", "--vary", vary]
    own, real = ask(*search), ask(*search, *settings(REALISTIC))
    cells = [pages.verdict(found["holds"], found["margin_percent"]) for found in (own, real)]
    return [f"[`{name}`](../validation/rules/{name}.yaml)", f"{own['given']:.4g} {own['unit']}", *cells]


def validate_rules() -> None:
    names = sorted(path.stem for path in (HERE / "rules").glob("*.yaml"))
    pages.table("rule verdicts", ["Rule", "Gives", "Under its own assumptions", "On a realistic tank"],
                in_parallel(rule_row, names))
