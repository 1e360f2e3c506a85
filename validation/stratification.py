"""The 30 l study: runs the studies in correction/, and writes every number on the study's page."""
from functools import cache

import fits
import numpy as np
import pages
from program import HERE, Array, Json, ask, datasets, in_parallel, settings

FOLDER = HERE / "correction"
SIDES = {"secondary": pages.BLUE, "primary": pages.RED}
PRIMARY: Json = {"heaters.0.source.supply": "55 °C",
                 "delivery": {"type": "exchanger", "return": "17 °C", "approach": "3 K"}}
ALLOWANCE = 30

# The values that the study files vary, in their order.
STEPS = ["No mixing at all (the grid alone)", "Conduction in the water", "Conduction along a 2 mm stainless wall",
         "The wall's heat", "A class C envelope", "Jets from 20 mm pipes: **the ideal store**"]
ORDINARY = ["The ordinary wall", "Its wider jet", "Its inlet, above the floor: **the ordinary store**",
            "The same with a wall of 2 mm", "With **the worst measured inlet**, at 53 % of the height",
            "With a dip tube (not measured)", "With a pipe that points up from the floor (not measured)"]
GRIDS = [4, 5, 6, 8, 10, 12, 15, 20, 50, 100, 200]
FLOWS = np.arange(0, 151, 10)
SHAPES = [1, 1.5, 2.5, 4, 6]
ADVISED_SHAPES = [1, 1.5, 2.5, 4]
ADVISED_FLOWS = [20, 50, 70, 90]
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


def tabulate_ordinary() -> None:
    litres = excess("ordinary")
    pages.table("study ordinary", ["Litres above the closed form", "Secondary", "Primary"],
                [[name, *(f"{pages.signed(grids[-1])} ± {abs(grids[-1] - grids[0]):.1f}" for grids in litres[:, step])]
                 for step, name in enumerate(ORDINARY)])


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


def spread_of_fits() -> Array:
    """The least and the most that an ordinary store needs by the fits that each leave out a tank, on either side."""
    ordinary = {"tank.construction": "ordinary", "tank.wall": {}, "tank.inlet_mixing": "wide-jet", "tank.nodes": 100}
    sides: list[Json] = [{}, PRIMARY]
    found = np.array([[ask("margin", FOLDER / "store.yaml", "--solver=fast", "--quick",
                           *settings({**side, **ordinary, **fit}))["required"] for side in sides]
                      for name, fit in fits.read().items() if name.startswith("ordinary")]) - closed_forms()
    return np.array([found.min(axis=0), found.max(axis=0)])


def advice() -> Array:
    """Per cent above the closed form, by shape and flow: the most for either side and any fit of `ordinary`."""
    def percent(case: tuple[float, int]) -> float:
        values = {"tank.construction": "ordinary", "tank.wall": {}, "tank.inlet_mixing": "wide-jet", "tank.nodes": 50,
                  "tank.aspect_ratio": case[0], "heaters.0.via.flow": f"{case[1]} l/h"}
        plants: dict[str, Json] = {"secondary": {}, "primary": PRIMARY}
        return max(100 * float(ask("margin", FOLDER / "store.yaml", "--solver=fast", "--quick", "--threads=1",
                                   *settings(plant | values | fit))["required"])
                   / closed_form(side, f"charge_flow={case[1]}l/h") - 100
                   for side, plant in plants.items()
                   for name, fit in fits.read().items() if name.startswith("ordinary"))

    found = in_parallel(percent, [(shape, flow) for shape in ADVISED_SHAPES for flow in ADVISED_FLOWS])
    rounded: Array = 5 * np.ceil(np.reshape(found, (len(ADVISED_SHAPES), -1)) / 5)
    pages.table("study advice", ["Height over diameter", *(f"{flow} l/h" for flow in ADVISED_FLOWS)],
                [[f"{shape:g}", *(f"{each:.0f} %" for each in row)] for shape, row in zip(ADVISED_SHAPES, rounded)])
    return rounded


def write_answer(charging: Array) -> None:
    real, wall_ports = excess("steps")[:, -1, -1], excess("inlets")[:, -2:]
    ordinary, _, worst, _, upwards = excess("ordinary")[:, 2:, -1].T
    nodes = [crossing(np.array(GRIDS), litres) for litres in excess("diffusion")[:, 0]]
    zones = [crossing(ZONES, litres) for litres in excess("zones")]
    fitted = spread_of_fits()
    advised = advice()
    late_sensor = excess("control")[:, 1, 2]
    pages.prose("study finding",
                f"**Whether the 30 l is real depends on the inlet and the control.** Kept charging at 50 l/h, and "
                "above the DS 439 closed form, an ideal store "
                f"needs {real[0]:.0f} to {real[1]:.0f} l, and an ordinary one {ordinary[0]:.0f} to {ordinary[1]:.0f} "
                f"l. With the inlet of the worst of four measured heaters it needs {worst[0]:.0f} to {worst[1]:.0f} l. "
                f"All these are simulated, with mixing carried over from larger tanks. An upwind grid of "
                f"{nodes[0]:.0f} to {nodes[1]:.0f} nodes gives 30 l by numerical diffusion alone. "
                "[The study](docs/correction.md) says what to allow.")
    pages.prose(
        "study answer",
        f"- **Too much** where the store starts full and keeps charging, its outlet is at the top, and cold water "
        f"enters low down. An ideal store needs {both(real)} above the closed form. An ordinary one, like three of the "
        f"four commercial tanks that were measured, needs {both(ordinary)}.",
        f"- **Of that order** with both ports in the wall, which leave water that the taps cannot use. At 10 % of the "
        f"height from the ends they need {both(wall_ports[:, 0])}; at 15 %, {both(wall_ports[:, 1])}.",
        f"- **Too little** with an inlet like the fourth tank's, which stirs half of the water: {both(worst)}. A pipe "
        f"that points up from the floor needs {both(upwards)}. The allowance is spent once each draw stirs "
        f"{zones[0]:.0f} % of a secondary store or {zones[1]:.0f} % of a primary one. It is also too little if a "
        f"thermostat ends the charge early: over two days, a sensor at 30 % of the height needs {both(late_sensor)}.",
        f"- **A designer should** find out where the cold water enters and which way it points. If "
        f"that is about a tenth up, "
        f"and sideways or downwards, keep the store fully charged, draw from its top, take the "
        f"closed form for the water below the "
        f"outlet, and add {advised[1:, :3].max():.0f} %. That is for a store 1.5 to 4 times as high as it is wide, "
        f"charged at 20 to 70 l/h; [the table](#what-to-add) has squatter stores and faster charging, which take up "
        f"to {advised.max():.0f} % at 90 l/h. Use no percentage beyond that. "
        f"With an inlet of unknown design, 30 l is no safe allowance: the inlet fitted to the worst "
        f"measured tank takes {100 * (worst / closed_forms()).max():.0f} %.")
    pages.prose("study charging",
                f"From no charging to 150 l/h, the required volume lies {charging[0].min():.0f} to "
                f"{charging[0].max():.0f} l above the closed form on the secondary side, and {charging[1].min():.0f} "
                f"to {charging[1].max():.0f} l on the primary. The gap at high flows is no mixing effect. The closed "
                f"form credits all 65 min of charging, but the store then runs lowest before the last shower.")

    closed, found = closed_form("primary", "hot=50C", "return=16C"), required("reference")
    pages.prose("study reference",
                f"For the note's reference store (50 °C, returned at 16 °C, 50 l/h) the closed form gives {closed:.0f} "
                f"l. The ideal store needs {found[0]:.0f} l. With no inlet mixing, 12 upwind nodes need "
                f"{found[1]:.0f} l and 20 need {found[2]:.0f} l. The note's figure is 152 l.")

    speed = ask("size", "ds439-store")["store_peak_flow_l_per_h"] / 3.6e6 / (np.pi * 0.01 ** 2)
    pages.prose("study support",
                f"At the peak, cold water enters the secondary store at {speed:.2f} m/s, which is faster than in any "
                f"laboratory run. By the fits that each leave out a kind of tank, an ordinary store needs from "
                f"{fitted[0, 0]:.0f} to {fitted[1, 0]:.0f} l above the closed form on the secondary side, and from "
                f"{fitted[0, 1]:.0f} to {fitted[1, 1]:.0f} l on the primary.")


def study() -> None:
    tabulate_steps()
    tabulate_ordinary()
    tabulate_variations()
    tabulate_controls()
    draw_causes()
    write_answer(draw_charging())
