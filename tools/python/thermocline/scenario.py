"""The input of every command."""
from __future__ import annotations

import copy
import os
from collections.abc import Mapping
from typing import Any, Union

from . import _native
from ._values import as_yaml, frozen, frozen_changes, parts
from .errors import InputError

File = Union[str, "os.PathLike[str]"]


class Scenario:
    """A plant with its demand, or a study, a design or a calibration, with the keys of its YAML file.

    It never changes, and can be pickled. Its values are checked when it is used, so `set` may still complete it.
    A pandas Series can stand wherever a file can.
    """

    def __init__(self, content: Mapping[str, Any] | str | bytes, *, folder: File = "", name: str = "scenario") -> None:
        """Takes a dict, or YAML text. The files that it names are relative to `folder`, or else to the present one."""
        self._name = name
        self._folder = os.path.abspath(folder)
        self._file = "scenario"
        self._changes: tuple[tuple[str, Any], ...] = ()
        self._content: Any = content.encode() if isinstance(content, str) else content
        if not isinstance(self._content, bytes):
            if not isinstance(content, Mapping):
                raise TypeError(f"a Scenario takes a dict or YAML text, not a {type(content).__name__}; "
                                "thermocline.load reads a file")
            self._content = frozen(content, "", self._folder)
        self._document()

    def set(self, changes: Mapping[str, Any]) -> Scenario:
        """A copy with other values at some paths, as `--set` gives: `plant.set({"tank.volume": "900 l"})`."""
        other = copy.copy(self)
        other._changes += tuple(frozen_changes(changes))
        other._document()
        return other

    def to_yaml(self) -> str:
        """As it was written, with the changes and without the defaults."""
        return self._document().yaml() + "\n"

    def __repr__(self) -> str:
        return self.to_yaml().rstrip()

    def _document(self) -> _native.Document:
        text = self._content if isinstance(self._content, bytes) else as_yaml(self._content, indent=1).encode()
        document = _native.Document(text, self._name, os.fsencode(self._folder))
        for path, value in (("", self._content), *self._changes):
            if path:
                document.set(f"{path}={as_yaml(value)}")
            for place, part in parts(value, path):
                if isinstance(part, Scenario):
                    document.graft(place, part._document())
        return document

    def _parts(self) -> list[Any]:
        """What must live for as long as its files are needed."""
        found = [part for _, value in (("", self._content), *self._changes) for _, part in parts(value)]
        return [inner for part in found for inner in (part._parts() if isinstance(part, Scenario) else [part])]


ScenarioLike = Union[Scenario, Mapping[str, Any], File]


def load(file: File) -> Scenario:
    """Reads a YAML file: a scenario, a study, a design or a calibration."""
    path = os.path.abspath(file)
    name = os.fsencode(file).decode(errors="replace")
    try:
        with open(path, "rb") as stream:
            content = stream.read(10_000_001)  # enough for the reader to refuse one that is too large
    except OSError as error:
        raise InputError(f"{name}: error: cannot be read: {error.strerror}") from error
    scenario = Scenario(content, folder=os.path.dirname(path), name=name)
    scenario._file = path
    return scenario


def as_scenario(given: ScenarioLike) -> Scenario:
    """Every command also takes a dict, or a file's name."""
    if isinstance(given, Scenario):
        return given
    return Scenario(given) if isinstance(given, Mapping) else load(given)
