"""The 30 l study: runs the studies in correction/, and writes every number on the study's page."""
from functools import cache

import numpy as np
import pages
from lab_standby import TANKS, stirred_zone
from lab_tank import read_fits
from program import DATA, HERE, Array, Json, ask, datasets, settings

FOLDER = HERE / "correction"
SIDES = {"secondary": pages.BLUE, "primary": pages.RED}
PRIMARY: Json = {"heaters.0.source.supply": "55 °C",
                 "delivery": {"type": "exchanger", "return": "17 °C", "approach": "3 K"}}
ALLOWANCE = 30

# The values that the study files vary, in their order.
STEPS = ["No mixing at all (the grid alone)", "Conduction in the water", "A 2 mm stainless wall", "A class C envelope",
         "Jets from 20 mm pipes"]
GRIDS = [4, 5, 6, 8, 10, 12, 15, 20, 50, 100, 200]
FLOWS = np.arange(0, 151, 10)
SHAPES = [1, 1.5, 2.5, 4, 6]
ZONES = np.linspace(5, 50, 10)
CONTROLS = ["Always charging", "A sensor at 10 % of the height", "A sensor at 30 %", "A sensor at 50 %"]
INLETS = ["12 mm pipes", "16 mm pipes", "20 mm pipes", "28 mm pipes", "40 mm pipes", "20 mm, with a baffle",
          "20 mm, with a diffuser", "Ports 10 % of the height from the ends", "Ports 15 % from the ends"]


@cache
def required(name: str) -> Array:
    return datasets("sweep", FOLDER / f"{name}.yaml")["required"]


def closed_form(side: str, *inputs: str) -> float:
    return float(ask("size", "ds439-store", f"side={side}", *inputs)["volume_l"])


@cache
def closed_forms() -> Array:
    return np.array([closed_form(side) for side in SIDES])


def excess(name: str) -> Array:
    """Litres above the closed form, by side and by the study's other dimensions."""
    litres: Array = (required(name).T - closed_forms()).T
    return litres


def both(litres: Array) -> str:
    return f"{litres[0]:.0f} l on the secondary side and {litres[1]:.0f} l on the primary"


def tabulate_steps() -> None:
    volumes, added = required("steps"), np.diff(excess("steps"), axis=1, prepend=0)
    rows = [["Closed form", *(cell for litres in closed_forms() for cell in (f"{litres:.1f}", ""))]]
    for step, name in enumerate(STEPS):
        rows.append([name])
        for side in range(len(SIDES)):
            for values, form in ((volumes, "{:.1f}"), (added, "{:+.1f}")):
                rows[-1].append(f"{form.format(values[side, step, -1])} ± {abs(np.diff(values[side, step])[-1]):.1f}")
    pages.table("study steps", ["Step", "Secondary, l", "Added", "Primary, l", "Added"], rows)


def tabulate_variations() -> None:
    cases = [*zip(INLETS, excess("inlets").T),
             *((f"Height over diameter {shape:g}", litres) for shape, litres in zip(SHAPES, excess("shape").T)),
             ("50 °C at the store's outlet", required("criterion")[1::2] - closed_forms()),
             ("12 mm pipes, height over diameter 1, and 50 °C", excess("combined"))]
    pages.table("study variations", ["Litres above the closed form", "Secondary", "Primary"],
                [[name, *map(pages.signed, litres)] for name, litres in cases])


def tabulate_controls() -> None:
    pages.table("study controls",
                ["Litres above the closed form", "Peak, secondary", "Peak, primary", "Two days, secondary",
                 "Two days, primary"],
                [[name, *map(pages.signed, litres.ravel())] for name, litres in zip(CONTROLS, excess("control").T)])


def crossing(values: Array, litres: Array) -> float:
    """The value at which the litres above the closed form equal the note's allowance."""
    order = np.argsort(litres)
    if not litres.min() < ALLOWANCE < litres.max():
        raise ValueError("the study's range does not reach the allowance")
    return float(np.interp(ALLOWANCE, litres[order], values[order]))


def draw_causes() -> None:
    grids, zones = pages.figure(1, 2, 3.2, sharey=True)
    for index, (side, colour) in enumerate(SIDES.items()):
        for scheme, name, line in ((0, "upwind", "o-"), (1, "limited", "s:")):
            grids.semilogx(GRIDS, excess("diffusion")[index, scheme], line, color=colour, markersize=3,
                           label=f"{side}, {name}")
        zones.plot(ZONES, excess("zones")[index], "o-", color=colour, markersize=3, label=side)
    grids.set(xlabel="Nodes", ylabel="Litres above the closed form", title="A coarse grid, and no physical mixing")
    grids.set_xticks([4, 6, 12, 20, 50, 100, 200], [4, 6, 12, 20, 50, 100, 200])
    zones.set(xlabel="Share of the store stirred by each draw (%)", title="A bad inlet", ylim=(0, 85))
    for plot in (grids, zones):
        plot.axhline(ALLOWANCE, color=pages.GREY, linewidth=0.8, linestyle="--", label="the note's 30 l")
        plot.legend()
    pages.save_figure("correction-causes")


def draw_charging() -> Array:
    """Returns the litres above the closed form at each charging flow."""
    closed = np.array([[closed_form(side, f"charge_flow={flow}l/h") for flow in FLOWS] for side in SIDES])
    for index, (plot, (side, colour)) in enumerate(zip(pages.figure(1, 2, 3.2, sharey=True), SIDES.items())):
        plot.plot(FLOWS, closed[index] + ALLOWANCE, "--", color=pages.GREY, label="closed form + 30 l")
        plot.plot(FLOWS, required("charging")[index], "o-", color=colour, markersize=3, label="required, by simulation")
        plot.plot(FLOWS, closed[index], color=pages.GREY, label="closed form")
        plot.set(xlabel="Charging flow (l/h)", ylabel="Volume (l)", title=f"Store on the {side} side", ylim=(0, 200))
        plot.legend()
    pages.save_figure("correction-charging")
    above: Array = required("charging") - closed
    return above


def spread_of_fits() -> float:
    """How far the required volume moves between the fits that each leave out a run."""
    sides: list[Json] = [{}, PRIMARY]
    found = [[ask("margin", FOLDER / "store.yaml", "--solver=fast", "--quick",
                  *settings({**side, "tank.inlet_mixing": {"jet": fit}}))["required"]
              for fit in read_fits().values()] for side in sides]
    return float(np.ptp(found, axis=1).max())


def write_answer(charging: Array) -> None:
    real, wall_ports = excess("steps")[:, -1, -1], excess("inlets")[:, -2:]
    nodes = [crossing(np.array(GRIDS), litres) for litres in excess("diffusion")[:, 0]]
    zones = [crossing(ZONES, litres) for litres in excess("zones")]
    good = np.column_stack([excess("inlets")[:, :-2], excess("shape"), required("criterion")[1::2] - closed_forms()])
    share = np.ceil(20 * (good.T / closed_forms()).max()) * 5
    combined_share = np.ceil(20 * (excess("combined") / closed_forms()).max()) * 5
    late_sensor = excess("control")[:, 1, 2]
    too_little = 100 * charging > share * (required("charging") - charging)
    covered = FLOWS[too_little.any(axis=0).argmax() - 1]
    pages.prose("study finding",
                f"**Stratification and losses cost a well-built store {real[0]:.0f} to {real[1]:.0f} l above the DS "
                f"439 closed form, not 30 l.** Ports or a thermostat far from the ends can cost 30 l, as can an inlet "
                f"that stirs {zones[1]:.0f} to {zones[0]:.0f} % of the store. An upwind grid of {nodes[0]:.0f} to "
                f"{nodes[1]:.0f} nodes gives the same by numerical diffusion. [The study](docs/correction.md) says "
                "what to allow.")
    pages.prose(
        "study answer",
        f"- **Too much** where the store starts full and keeps charging, the ports are at the very ends, and no inlet "
        f"points along the store. The base case needs {both(real)} above the closed form. No one pipe size, shape or "
        f"criterion tried needs more than {both(good.max(axis=1))}; the worst of each together need "
        f"{both(excess('combined'))}.",
        f"- **About right** with ports in the wall, which leave water that the taps cannot use. At 10 % of the height "
        f"from the ends they need {both(wall_ports[:, 0])}; at 15 %, {both(wall_ports[:, 1])}.",
        f"- **Too little** on the primary side with those ports at 15 %, or with very fast charging (below). Also "
        f"if each draw stirs more than {zones[0]:.0f} % of a secondary store or {zones[1]:.0f} % of a primary one. And "
        f"if a thermostat ends the charge early: over two days, a sensor at 30 % of the height needs "
        f"{both(late_sensor)}.",
        f"- **A designer should** keep the store fully charged, apply the closed form to the volume between the ports, "
        f"and add {share:.0f} %. That covers any one pipe size, shape or criterion tried, or charging at up to "
        f"{covered:.0f} l/h. The worst pipe, shape and criterion together take {combined_share:.0f} %. With an inlet "
        "of unknown design, keep the 30 l: a commercial heater can mix more than the base case (see the last section).")
    pages.prose("study charging",
                f"From no charging to 150 l/h, the required volume lies {charging[0].min():.0f} to "
                f"{charging[0].max():.0f} l above the closed form on the secondary side, and {charging[1].min():.0f} "
                f"to {charging[1].max():.0f} l on the primary. The gap at high flows is no mixing effect. The closed "
                f"form credits all 65 min of charging, but the store then runs lowest before the last shower.")

    closed, found = closed_form("primary", "hot=50C", "return=16C"), required("reference")
    pages.prose("study reference",
                f"For the note's reference store (50 °C, returned at 16 °C, 50 l/h) the closed form gives {closed:.0f} "
                f"l. The realistic store needs {found[0]:.0f} l. With no inlet mixing, 12 upwind nodes need "
                f"{found[1]:.0f} l and 20 need {found[2]:.0f} l. The note's figure is 152 l.")

    speed = ask("size", "ds439-store")["store_peak_flow_l_per_h"] / 3.6e6 / (np.pi * 0.01 ** 2)
    pages.prose("study support",
                f"At the peak, cold water enters the secondary store at {speed:.2f} m/s, which is faster than in any "
                f"laboratory run. Between the fits that each leave out one run, the required volume moves by at most "
                f"{spread_of_fits():.1f} l.")


def write_real_heaters() -> None:
    zones, errors = zip(*sorted(stirred_zone(name) for name in TANKS))
    secondary, primary = (np.interp(zones, ZONES, litres) for litres in excess("zones"))
    pages.prose("study real heaters",
                f"Their first draws fit a stirred share of {zones[0]} and {zones[1]} % best, with RMS errors of "
                f"{errors[0]:.1f} and {errors[1]:.1f} K. Such an inlet would add {secondary[0]:.0f} to "
                f"{secondary[1]:.0f} l on the secondary side, and {primary[0]:.0f} to {primary[1]:.0f} l on the "
                "primary.")


def study() -> None:
    if DATA.is_dir():
        write_real_heaters()
    tabulate_steps()
    tabulate_variations()
    tabulate_controls()
    draw_causes()
    write_answer(draw_charging())
