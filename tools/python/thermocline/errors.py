"""What the package raises and warns of. The messages are the command's."""
import inspect
import warnings
from collections.abc import Iterable
from typing import NamedTuple


class Diagnostic(NamedTuple):
    """One fault in the input. `line` counts from 1, and is 0 if there is none."""

    file: str
    line: int
    path: str
    message: str
    mend: str


class Error(Exception):
    """The base of every error that Thermocline raises on purpose."""


class InputError(Error, ValueError):
    """The input cannot be used as it is. `diagnostics` has each of its faults."""

    def __init__(self, message: str, diagnostics: Iterable[tuple[str, int, str, str, str]] = ()) -> None:
        super().__init__(message)
        self.diagnostics = [Diagnostic(*fault) for fault in diagnostics]


class SolverError(Error, RuntimeError):
    """The integration could not go on."""


class FileError(Error, OSError):
    """A result could not be written."""


class ThermoclineWarning(UserWarning):
    """Something about the input or the result that the command would print as a warning."""


def warn(messages: Iterable[str]) -> None:
    """Warns in the name of the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, ThermoclineWarning, stacklevel=level)
