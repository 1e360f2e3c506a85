"""The sizing rules under measured demand, and what averaging to hours hides."""
import tempfile
from pathlib import Path

import numpy as np
import pages
from program import DATA, HERE, Json, ask, in_parallel, settings

FLATS = HERE / "measured" / "flats-200.yaml"
HOME = HERE / "measured" / "home.yaml"


def verdict(row: Json) -> str:
    if row["recommended_volume_l"] is None:
        return "**fails**, as does any volume"
    return pages.verdict(row["enough"], row["recommended_margin_percent"], decimals=0)


def compare_buildings() -> None:
    year = {"demand.profile.file": str(DATA / "profiles" / "vetelangden_slim.csv")}
    designs = ask("compare", FLATS, *settings(year))["rows"][:-1]
    pages.table("four designs", ["Design", "Volume, l", "Heat, kW", "Worst shortfall, K", "Recommended, l", "Verdict"],
                [[row["name"], f"{row['volume_l']:.0f}", f"{row['power_kW']:.1f}", f"{row['worst_shortfall_K']:.1f}",
                  f"{row['recommended_volume_l']:.0f}" if row["recommended_volume_l"] else "–", verdict(row)]
                 for row in designs])


def required(profile: Json) -> tuple[float, float]:
    """The volume of the home's store, and the power of a heater that has none."""
    demand = settings({"demand.profile": profile})
    store = ask("margin", HOME, "--quick", *demand)
    tankless = ask("margin", HERE / "measured" / "home-tankless.yaml", "--quick",
                   "--vary=heaters.0.source.power", *demand)
    return store["required"], tankless["required"]


def spread_hours() -> None:
    minutes = DATA / "profiles" / "net_flow_10292.csv"
    flows = np.loadtxt(minutes)
    with tempfile.TemporaryDirectory() as folder:
        hourly: Json = {"file": str(Path(folder, "hours.txt")), "unit": "l/min", "step": "1 h"}
        np.savetxt(hourly["file"], flows[:len(flows) // 60 * 60].reshape(-1, 60).mean(axis=1), fmt="%.9f")
        ways: list[Json] = [{"file": str(minutes), "unit": "l/min", "step": "1 min"}, hourly,
                            {**hourly, "spread": {"burst": "10 l/min"}}]
        found = in_parallel(required, ways + [{**hourly, "spread": {"seed": seed}} for seed in range(1, 6)])
    rows = [[name, f"{litres:.0f}", f"{kilowatts:.1f}"] for name, (litres, kilowatts) in zip(
        ["The measured minutes", "Hours, `even`", "Hours, `{burst: 10 l/min}`"], found)]
    litres, kilowatts = zip(*found[3:])
    rows.append(["Hours, `{seed: 1}` to `{seed: 5}`", f"{min(litres):.0f} to {max(litres):.0f}",
                 f"{min(kilowatts):.1f} to {max(kilowatts):.1f}"])
    pages.table("spreading", ["Demand", "Required store at 2 kW, l", "Required power with no store, kW"], rows)


def validate() -> None:
    spread_hours()
    compare_buildings()
