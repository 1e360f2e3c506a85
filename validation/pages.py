"""Writes results into the manual: tables and sentences between markers, and figures."""
import re
import textwrap
from typing import Any, Iterable, Sequence

import matplotlib
import matplotlib.pyplot as plt
from program import ROOT, Json

matplotlib.use("Agg")
plt.rcParams.update({"font.size": 9, "axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False})

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, RED, ORANGE, GREEN, GREY = "#0072b2", "#d55e00", "#e69f00", "#009e73", "#555555"


def put(name: str, text: str) -> None:
    """Replaces what stands between `<!-- name -->` and `<!-- end -->`, on whichever page has them."""
    block = re.compile(f"(<!-- {re.escape(name)} -->\n).*?(<!-- end -->)", re.S)
    pages = [page for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")) if block.search(page.read_text())]
    if not pages:
        raise LookupError(f"no page has a place for {name}")
    for page in pages:
        page.write_text(block.sub(lambda found: f"{found[1]}{text}\n{found[2]}", page.read_text()))


def prose(name: str, *paragraphs: str) -> None:
    """Wraps the text, and keeps each number on one line with the word that follows it."""
    joined = (re.sub(r"(?<=\d) ", "\0", text) for text in paragraphs)
    put(name, "\n\n".join(textwrap.fill(text, 120, subsequent_indent="  " if text.startswith("- ") else "")
                          for text in joined).replace("\n\n- ", "\n- ").replace("\0", " "))


def table(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    put(name, "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines))


def figure(rows: int, columns: int, height: float, **options: Any) -> Any:
    return plt.subplots(rows, columns, figsize=(9, height), layout="constrained", **options)[1]


def save_figure(name: str) -> None:
    plt.savefig(ROOT / "docs" / "figures" / f"{name}.png", dpi=110, metadata={"Software": None})
    plt.close()


def signed(value: float, decimals: int = 1) -> str:
    return f"{round(value, decimals) + 0.0:+.{decimals}f}".replace("-", "−")


def verdict(holds: bool, margin_percent: float | None, decimals: int = 1) -> str:
    margin = "at every size tried" if margin_percent is None else f"{signed(margin_percent, decimals)} %"
    return f"{'holds' if holds else '**fails**'}, {margin}"


def design_size(row: Json) -> str:
    """What a row of `compare` sets: a volume, a power, or both."""
    sizes = [(row["volume_l"], "l"), (row["power_kW"], "kW")]
    return ", ".join(f"{size:.0f} {unit}" for size, unit in sizes if size is not None)
