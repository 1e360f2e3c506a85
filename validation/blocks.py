"""Every rule that applies to a block of flats, against the recommended size."""
import pages
from program import HERE, Json, ask, settings

FLATS = (10, 50, 200)


def compare(flats: int) -> dict[str, Json]:
    block = {"building": {"flats": flats, "occupants": 2.5 * flats}, "demand.random.flats": flats,
             "tank.volume": f"{200 * flats ** 0.6:.0f} l", "heaters.0.source.power": f"{4 * flats ** 0.7:.0f} kW"}
    return {row["name"]: row for row in ask("compare", HERE / "blocks.yaml", *settings(block))["rows"][:-1]}


def cell(row: Json | None) -> str:
    if row is None:
        return "–"
    size = pages.design_size(row)
    if row["margin"]["recommended"] is None and not row["enough"]:
        return f"{size}: **fails**, as does any size"
    return f"{size}: {pages.verdict(row['enough'], row['recommended_margin_percent'], decimals=0)}"


def study() -> None:
    found = [compare(flats) for flats in FLATS]
    names = {name: row["volume_l"] is None for rows in found for name, row in rows.items()}
    pages.table("blocks of flats", ["Rule", *(f"{flats} flats" for flats in FLATS)],
                [[f"`{name}`", *(cell(rows.get(name)) for rows in found)]
                 for name in sorted(names, key=names.__getitem__)])
