"""Pandas objects as files, so that they meet the same reader and the same checks."""
from __future__ import annotations

import os
import re
import shutil
import sys
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .errors import InputError, warn


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")  # whoever has a Series has imported it
    return pandas is not None and isinstance(value, (pandas.Series, pandas.DataFrame))


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # a forked worker leaves its parent's files alone
        shutil.rmtree(folder, ignore_errors=True)


def _times(index: Any) -> Any:
    """The index as a column that says what it is; None if it only counts the rows."""
    import pandas

    if isinstance(index, pandas.MultiIndex):
        raise InputError("error: a series has several levels of index; keep only that of the times")
    if isinstance(index, pandas.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pandas.TimedeltaIndex):
        return index.total_seconds().rename("Time (s)")
    if index.name is None and index.equals(pandas.RangeIndex(len(index))):
        return None
    return index.rename("Time") if isinstance(index, pandas.DatetimeIndex) or index.name is None else index


def _headers(frame: Any, units: object) -> list[str]:
    """The columns' names with the units of `attrs`, which may give one for each."""
    if not isinstance(units, Mapping):
        numbers = [label for label, column in frame.items() if column.dtype.kind in "fiu" or frame.shape[1] == 1]
        if units and len(numbers) > 1:
            warn([f"the one unit in the table's attrs is not used, as several columns hold numbers; make it a dict, "
                  f"such as {({numbers[-1]: units})}, or give \"unit\""])
        units = {numbers[0]: units} if len(numbers) == 1 else {}
    stated = ((label, "s" if column.dtype.kind == "m" else units.get(label)) for label, column in frame.items())
    return [f"{label} [{unit}]" if unit else str(label) for label, unit in stated]


class Table:
    """A CSV file that lasts as long as this object, and travels with it when that is pickled."""

    options = {"decimal": "point", "delimiter": "comma"}  # which a reader would otherwise have to guess

    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text
        self.folder = tempfile.mkdtemp(prefix="thermocline-")
        weakref.finalize(self, _remove, self.folder, os.getpid())
        self.path = Path(self.folder, name)
        self.path.write_text(text, encoding="utf-8")

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.name, self.text)

    @staticmethod
    def of(data: Any) -> Table:
        """A snapshot of a Series or a DataFrame. Units go into its header, so that no other file inherits them."""
        name = "table"
        units = data.attrs.get("unit", data.attrs.get("units"))
        times = _times(data.index)
        if data.ndim == 1:
            name = data.name if isinstance(data.name, str) and re.search(r"[^\W\d]", data.name) else "series"
            data, units = data.to_frame(name), units.get(data.name) if isinstance(units, Mapping) else units
        headers = _headers(data, units)
        data = data.apply(lambda column: column.dt.total_seconds() if column.dtype.kind == "m" else column)
        if times is not None:
            data = data.set_axis(times, axis=0)
        text = data.to_csv(header=headers, index=times is not None, na_rep="NA", lineterminator="\n")
        return Table(re.sub(r"\W+", "_", name).strip("_")[:40] + ".csv", text)
