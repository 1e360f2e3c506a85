"""A plant that is stepped and steered from outside."""
from __future__ import annotations

import json
from collections.abc import Mapping
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from . import _native
from ._calls import Progress, ProgressLine
from ._table import Table
from ._values import as_yaml, frozen_changes, parts
from .errors import InputError, warn
from .scenario import ScenarioLike, as_scenario

if TYPE_CHECKING:
    import numpy
    import numpy.typing

_DAY = 86400


class Simulation:
    """Advances by any time, and takes changes on the way.

    A copy goes on bit for bit as the original does, and so does a pickled one in another process. The scenario's files
    must still be there then; pandas objects travel with it.
    """

    def __init__(self, scenario: ScenarioLike, *, solver: str = "cvode") -> None:
        if solver not in ("cvode", "fast"):
            raise InputError(f"error: there is no solver {solver!r}; write 'cvode' or 'fast'")
        plant = as_scenario(scenario)
        self._tables: list[Table] = plant._parts()
        self._live = _native.Simulation(plant._document(), solver == "fast")
        self._known = 0  # how many warnings about the input there are
        self._told: set[str] = set()
        self._warn(self._live.warnings())

    def advance(self, seconds: float | timedelta, changes: Mapping[str, Any] | None = None, *,
                progress: Progress = None) -> None:
        """Makes the changes, each of which holds until the next of its path, and then simulates for so long.

        These can change: a heater's `control.on_below`, `control.off_above`, `control.dead_band`, `control.windows`,
        `source.power` or `source.capacity`, `source.supply`, and `switch` ("on", "off" or "auto"); `cold_water`,
        `ambient`, `require.setpoint`, `delivery.temperature`, `demand`; and `draw.flow` and `draw.temperature`, a tap
        beside the scenario's own. If one is refused, none is made.
        """
        if changes:
            is_plain = all(type(value) is str for value in changes.values())
            self._live.set(list(changes.items()) if is_plain else self._as_text(changes))
        if isinstance(seconds, timedelta):
            seconds = seconds.total_seconds()
        warnings = self._live.advance(seconds, None) if seconds <= _DAY else self._advance_far(seconds, progress)
        if warnings > self._known:
            self._known = warnings
            self._warn(self._live.warnings())

    @property
    def time(self) -> float:
        """Since the start, in seconds."""
        return self._live.time()

    @property
    def temperatures(self) -> numpy.typing.NDArray[numpy.float64]:
        """Of the nodes in °C, from the bottom up, tank after tank."""
        import numpy

        return numpy.array(self._live.temperatures())

    @property
    def running(self) -> list[bool]:
        """For each heater, whether it ran at the end of the latest step."""
        return self._live.running()

    @property
    def summary(self) -> Any:
        """What `run` would give as its JSON for all that has been simulated so far."""
        text, notices = self._live.json()
        self._warn(notices)
        return json.loads(text)

    def copy(self) -> Simulation:
        """A twin that goes its own way from here."""
        twin = object.__new__(type(self))
        twin._live, twin._tables = self._live.copy(), list(self._tables)
        twin._known, twin._told = self._known, set(self._told)
        return twin

    def __copy__(self) -> Simulation:
        return self.copy()

    def __deepcopy__(self, memo: Any) -> Simulation:
        return self.copy()

    def __getstate__(self) -> tuple[str, list[tuple[str, Table]], set[str]]:
        return self._live.save(), [(table.folder, table) for table in self._tables], self._told

    def __setstate__(self, state: tuple[str, list[tuple[str, Table]], set[str]]) -> None:
        text, tables, self._told = state
        self._known = 0
        self._tables = [table for _, table in tables]
        for folder, table in tables:
            text = text.replace(json.dumps(folder, ensure_ascii=False)[1:-1], json.dumps(table.folder)[1:-1])
        self._live = _native.Simulation.load(text)
        self._warn(self._live.warnings())

    def __repr__(self) -> str:
        return f"<Simulation of {json.loads(self._live.json()[0])['name']!r} at {self.time:g} s>"

    def _as_text(self, changes: Mapping[str, Any]) -> list[tuple[str, str]]:
        plain = frozen_changes(changes)
        self._tables += [table for _, value in plain for _, table in parts(value)]
        return [(path, as_yaml(value)) for path, value in plain]

    def _advance_far(self, seconds: float, progress: Progress) -> int:
        line = ProgressLine(progress)
        try:
            return self._live.advance(seconds, lambda share: line.show(f"simulating {100 * share:3.0f} %"))
        finally:
            line.clear()

    def _warn(self, notices: list[tuple[str, str]]) -> None:
        """Of each thing once, however its figures grow."""
        for kind, message in notices:
            if kind not in self._told:
                self._told.add(kind)
                warn([message])
