"""The program's commands. Each takes a `Scenario`, a dict, or the name of a YAML file.

`progress` is a line on standard error, shown on a terminal or in a notebook unless it is True or False. A function gets
that line instead. `units="us"` changes the text and the report, and never the summary.
"""
from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._calls import Progress, call, in_notebook
from ._table import Table, is_pandas
from ._values import as_yaml, frozen
from .errors import warn
from .results import Curve, Report, Result, Run, Simulated, read_dataset
from .scenario import File, Scenario, ScenarioLike, as_scenario

if TYPE_CHECKING:
    import xarray


def _search(name: str, options: Mapping[str, Any], scenario: Scenario, progress: Progress,
            with_page: bool = True) -> Simulated:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html") if with_page else None
        command = call(name, {**options, "report": page}, scenario, progress=progress)
        return Simulated(name, options, scenario, command, page.read_text(encoding="utf-8") if page else None)


def _around(given: ScenarioLike, mark: str, keys: Mapping[str, Any]) -> Scenario:
    """A study or a design: one that is given whole, which has the key `mark`, or one made around a scenario."""
    scenario = as_scenario(given)
    stated = {key: value for key, value in keys.items() if value is not None}
    if scenario._document().has(mark):
        return scenario.set(stated)
    around = Scenario({"scenario": scenario, **stated}, name=scenario._name)
    around._file = scenario._file
    return around


def example(kind: str) -> Scenario:
    """A starter file, such as "electric" or "heat-pump"; `thermocline new` lists them."""
    return Scenario(call("new", {}, inputs=[kind]).text, name=kind)


def run(scenario: ScenarioLike, *, solver: str = "cvode", traces: bool = False, output: File | None = None,
        csv: File | None = None, units: str = "si", progress: Progress = None) -> Run:
    """Simulates a scenario on "cvode" or "fast", and gives the verdict.

    `traces` records them at once, which saves a second run if they are needed. `output` and `csv` write them to files.
    """
    plant, options = as_scenario(scenario), {"solver": solver, "units": units}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "run.h5") if traces and output is None else output
        command = call("run", {**options, "output": file, "csv": csv}, plant, progress=progress,
                       uses_hdf5=file is not None)
        result = Run("run", options, plant, command)
        if traces:
            result._recorded(file)
        return result


def margin(scenario: ScenarioLike, *, vary: str = "tank.volume", quick: bool = False, refine: int = 0,
           solver: str | None = None, units: str = "si", progress: Progress = None,
           threads: int | None = None) -> Simulated:
    """Finds the size to build, and the least with which this one run holds. `quick` finds the latter alone.

    `refine` repeats the search on so many finer grids. Unless a solver is named, "fast" searches and "cvode" confirms.
    """
    options = {"vary": vary, "quick": quick, "refine": refine, "solver": solver, "units": units, "threads": threads}
    return _search("margin", options, as_scenario(scenario), progress, with_page=in_notebook())


def compare(scenario: ScenarioLike, *, quick: bool = False, solver: str | None = None, units: str = "si",
            progress: Progress = None, threads: int | None = None) -> Simulated:
    """Sizes the plant by every rule that applies, simulates each, and gives its margin."""
    options = {"quick": quick, "solver": solver, "units": units, "threads": threads}
    return _search("compare", options, as_scenario(scenario), progress)


def curve(scenario: ScenarioLike, *, powers: Iterable[str] = (), threads: int | None = None, csv: File | None = None,
          units: str = "si", progress: Progress = None) -> Curve:
    """Finds the store that each power needs, and places every rule against that."""
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        options = {"powers": list(powers), "threads": threads, "csv": csv, "units": units, "report": page}
        return Curve(call("curve", options, as_scenario(scenario), progress=progress), page.read_text(encoding="utf-8"))


def size(rule: str | None = None, /, *, units: str = "si", **inputs: Any) -> Result:
    """Applies a closed-form rule, as in `size("peak-hour", occupants=200)`. Alone, it lists the rules."""
    values = [f"{key}={as_yaml(frozen(value, key, os.getcwd()))}" for key, value in inputs.items()]
    return Result(call("size", {"units": units}, inputs=[*([rule] if rule else []), *values]))


def rate(scenario: ScenarioLike, *, solver: str = "cvode", units: str = "si", progress: Progress = None) -> Result:
    """Simulates the standard tests: V40, the first hour, standing loss, the EU's cycles and DIN 4708."""
    return Result(call("rate", {"solver": solver, "units": units}, as_scenario(scenario), progress=progress))


def design(design: ScenarioLike, *, threads: int | None = None, units: str = "si", progress: Progress = None,
           **keys: Any) -> Simulated:
    """Chooses the cheapest plant that holds. Takes a design, or a scenario with a design's keys, such as `choose`."""
    return _search("design", {"threads": threads, "units": units}, _around(design, "choose", keys), progress)


def calibrate(calibration: ScenarioLike, *, solver: str | None = None, threads: int | None = None,
              output: File | None = None, units: str = "si", progress: Progress = None) -> Result:
    """Fits a scenario's values to measured runs. `plant.set(result.summary["set"])` is the fitted plant."""
    options = {"solver": solver, "threads": threads, "output": output, "units": units}
    return Result(call("calibrate", options, as_scenario(calibration), progress=progress))


def sweep(study: ScenarioLike, vary: Mapping[str, Any] | None = None, *, output: File | None = None,
          csv: File | None = None, solver: str | None = None, threads: int | None = None, audit: int | None = None,
          resume: bool = False, shard: str | None = None, progress: Progress = None, **keys: Any) -> xarray.Dataset:
    """Runs many cases. Takes a study, or a scenario with `vary` and a study's other keys, such as `job="margin"`.

    The attribute `summary` of the result is the command's JSON, as text. With `output` the file is kept, and `resume`
    can then go on after an interruption.
    """
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "sweep.h5") if output is None else output
        options = {"output": file, "csv": csv, "solver": solver, "threads": threads, "audit": audit, "resume": resume,
                   "shard": shard}
        cases = _around(study, "vary", {"vary": vary, **keys})
        summary = Result(call("sweep", options, cases, progress=progress, uses_hdf5=True)).summary
        if summary["errors"] > 0:
            warn([f"{summary['errors']} of the cases could not be run; the first is {summary['first_error']}"])
        return read_dataset(file)


def merge(shards: Iterable[File], output: File, *, progress: Progress = None) -> xarray.Dataset:
    """Joins the shards of a sweep into one file."""
    call("merge", {"output": output}, inputs=map(os.path.abspath, shards), progress=progress, uses_hdf5=True)
    return read_dataset(output)


def profile(demand: Any, **options: Any) -> Result:
    """Shows how a demand's file or pandas Series is read. The options are those of `demand.profile`."""
    table = Table.of(demand) if is_pandas(demand) else None
    stated: dict[str, Any] = {**(table.options if table else {}), **options}
    stated["where"] = [f"{column}={value}" for column, value in stated.get("where", {}).items()]
    return Result(call("profile", stated, inputs=[table.path if table else os.path.abspath(demand)]))


def report(result: Result | File, output: File | None = None, *, units: str = "si") -> Report:
    """The page of a result, or in `units` that of a run's or a sweep's HDF5 file. With `output` it is saved too."""
    if isinstance(result, Result):
        page = result.report
        if page is None:
            raise TypeError("only run, margin, compare, curve and design have a report; print this result instead")
        if output is not None:
            page.save(output)
        return page
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "report.html") if output is None else Path(output)
        call("report", {"output": file, "units": units}, inputs=[os.path.abspath(result)], uses_hdf5=True)
        return Report(file.read_text(encoding="utf-8"))
