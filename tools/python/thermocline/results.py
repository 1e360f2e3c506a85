"""What the commands return."""
from __future__ import annotations

import html
import json
import math

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._calls import call
from .errors import InputError
from .scenario import File, Scenario

if TYPE_CHECKING:
    import xarray


def read_dataset(file: File, group: str | None = None) -> xarray.Dataset:
    """All of a result file, in memory."""
    import xarray

    with xarray.open_dataset(file, engine="h5netcdf", group=group) as dataset:
        return dataset.load()


class Report:
    """A self-contained page with charts. A notebook shows it."""

    def __init__(self, page: str) -> None:
        self.html = page

    def save(self, file: File) -> None:
        """Writes the page to a file."""
        Path(file).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        return (f'<iframe title="Thermocline report" sandbox="allow-scripts allow-downloads" '
                f'style="width: 100%; height: 48rem; border: 0" srcdoc="{html.escape(self.html)}"></iframe>')


class Result:
    """A command's answer. `summary` is its JSON, and printing it gives the terminal's text."""

    def __init__(self, command: _native.Command, page: str | None = None) -> None:
        self.summary: Any = json.loads(command.json)
        self.warnings = command.warnings
        self._text = command.text
        self._page = page

    @property
    def report(self) -> Report | None:
        """The page that `--report` would write, for the commands that have one."""
        return None if self._page is None else Report(self._page)

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        report = self.report
        return f"<pre>{html.escape(repr(self))}</pre>" if report is None else report._repr_html_()


class Curve(Result):
    """A sizing curve."""

    @property
    def points(self) -> xarray.Dataset:
        """The volumes by `power_kW`. A figure that does not apply is NaN."""
        import xarray

        rows = self.summary["points"]
        columns = {name: [row[name] for row in rows] for name in ("volume_l", "ideal_l")}
        for end, name in enumerate(("demand_low_l", "demand_high_l")):
            columns[name] = [row["demand_range"] and row["demand_range"][end] for row in rows]
        for level in (95, 99.9):
            columns[f"volume_{level}_percent_l"] = [
                {each["reliability_percent"]: each["volume_l"] for each in row["by_reliability"]}.get(level)
                for row in rows]
        return xarray.Dataset({name: ("power_kW", [math.nan if value is None else value for value in values],
                                      {"units": "l"}) for name, values in columns.items()},
                              coords={"power_kW": ("power_kW", [row["power_kW"] for row in rows], {"units": "kW"})})


class Simulated(Result):
    """An answer whose page costs time. Unless that was made at once, the command runs again when it is first used."""

    def __init__(self, name: str, options: Mapping[str, Any], scenario: Scenario, command: _native.Command,
                 page: str | None = None) -> None:
        super().__init__(command, page)
        self._name, self._options, self._scenario, self._json = name, options, scenario, command.json

    @property
    def report(self) -> Report:
        """The page that `--report` would write."""
        if self._page is None:
            with tempfile.TemporaryDirectory() as folder:
                self._page = Path(self._again("report", folder)).read_text(encoding="utf-8")
        return Report(self._page)

    def _again(self, option: str, folder: str) -> str:
        file = os.path.join(folder, option)
        command = call(self._name, {**self._options, option: file}, self._scenario, uses_hdf5=option == "output",
                       warns=False)
        if {**json.loads(command.json), "warnings": []} != {**json.loads(self._json), "warnings": []}:
            raise InputError("error: a file of this scenario has changed since this result; ask again")
        return file


class Run(Simulated):
    """One simulation. Unless it was asked to keep its traces, it runs once more when they are first used."""

    _datasets: tuple[xarray.Dataset, xarray.Dataset] | None = None

    @property
    def traces(self) -> xarray.Dataset:
        """Temperatures, flows and powers over time, as the run's HDF5 file has them."""
        return self._recorded()[0]

    @property
    def events(self) -> xarray.Dataset:
        """Every switch of a heater, at its exact time."""
        return self._recorded()[1]

    def _recorded(self, file: File | None = None) -> tuple[xarray.Dataset, xarray.Dataset]:
        if self._datasets is None:
            with tempfile.TemporaryDirectory() as folder:
                file = file or self._again("output", folder)
                self._datasets = read_dataset(file), read_dataset(file, "events")
        return self._datasets
