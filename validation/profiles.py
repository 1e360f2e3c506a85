"""The sizing rules under measured demand, and what averaging to hours hides."""
import tempfile
from pathlib import Path

import numpy as np
import pages
from program import DATA, HERE, Json, ask, in_parallel, settings

FLATS = HERE / "measured" / "flats-200.yaml"
HOME = HERE / "measured" / "home.yaml"


def building_profiles() -> dict[str, Json]:
    """Three buildings, each scaled to the mean day of flats-200.yaml: 480 kWh, or 9,180 l at 55 °C."""
    seattle = {"time": "time_pt", "column": "value", "gaps": "zero", "scale_to": "9180 l"}
    folder = DATA / "profiles"
    return {"Vetelängden": {"demand.profile.file": str(folder / "vetelangden_slim.csv")},
            "Sunset, 2017": {"demand.profile": {**seattle, "file": str(folder / "sunset_volume.csv"), "unit": "gal/h",
                                                "from": "2017-01-01", "to": "2018-01-01"}},
            "EJH, after its leak": {"demand.profile": {**seattle, "file": str(folder / "ejh_hrly_cwf.csv"),
                                                       "unit": "gal/min", "from": "2019-06-20"}}}


def verdict(row: Json) -> str:
    if row["recommended_volume_l"] is None:
        return "**fails**, as does any volume"
    return pages.verdict(row["enough"], row["recommended_margin_percent"], decimals=0)


def compare_buildings() -> None:
    profiles = building_profiles()
    designs = ask("compare", FLATS, *settings(profiles["Vetelängden"]))["rows"][:-1]
    pages.table("four designs", ["Design", "Volume, l", "Heat, kW", "Worst shortfall, K", "Recommended, l", "Verdict"],
                [[row["name"], f"{row['volume_l']:.0f}", f"{row['power_kW']:.1f}", f"{row['worst_shortfall_K']:.1f}",
                  f"{row['recommended_volume_l']:.0f}" if row["recommended_volume_l"] else "–", verdict(row)]
                 for row in designs])

    by_rules = {"compare": {"rules": {"snip": "skip"}}}
    found = [ask("compare", FLATS, "--solver=fast", *settings({**profile, **by_rules}))["rows"][:-1]
             for profile in profiles.values()]
    stores = [{row["name"]: row for row in rows if row["volume_l"] is not None} for rows in found]
    pages.table("measured verdicts", ["Rule", *profiles], [
        [f"`{name}`", *(f"{pages.design_size(rows[name])}: {verdict(rows[name])}" if name in rows else "–"
                        for rows in stores)]
        for name in stores[0]])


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
