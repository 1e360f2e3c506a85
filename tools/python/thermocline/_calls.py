"""Runs one of the program's commands in this process, with progress and Ctrl-C."""
from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Union

from . import _native
from .errors import warn
from .scenario import Scenario

Progress = Union[bool, Callable[[str], None], None]

_hdf5 = threading.Lock()  # most builds of HDF5 allow one thread at a time


def in_notebook() -> bool:
    return "ipykernel" in sys.modules


class ProgressLine:
    """Shows progress as it is asked to: by default on a terminal or in a notebook, and from the main thread only."""

    def __init__(self, wanted: Progress) -> None:
        self._wanted = wanted
        self._width = 0

    def show(self, line: str) -> None:
        wanted = self._wanted
        if wanted is None:
            is_watched = sys.stderr is not None and (sys.stderr.isatty() or in_notebook())
            wanted = is_watched and threading.current_thread() is threading.main_thread()
        if callable(wanted):
            wanted(line)
        elif wanted:
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0


def flags(options: Mapping[str, Any]) -> list[str]:
    """Keyword arguments as options of the command line. None and False leave one out, and a list repeats it."""
    words = []
    for key, given in options.items():
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is not None and value is not False:
                words.append("--" + key.replace("_", "-") + ("" if value is True else f"={value}"))
    return words


def call(name: str, options: Mapping[str, Any], scenario: Scenario | None = None, *, inputs: Iterable[Any] = (),
         progress: Progress = None, uses_hdf5: bool = False, warns: bool = True) -> _native.Command:
    """Works on a thread of its own, so that this one is free to hear Ctrl-C."""
    words = [name, *flags(options), *map(str, inputs), *([scenario._file] if scenario else [])]
    command = _native.Command()
    line = ProgressLine(progress)
    # A bare lock, as Ctrl-C within `futures.wait` can leave the future locked for ever.
    busy = threading.Lock()
    busy.acquire()
    with _hdf5 if uses_hdf5 else threading.Lock(), ThreadPoolExecutor(1, "thermocline") as pool:
        try:
            job = pool.submit(command.run, [os.fsencode(word) for word in words],
                              scenario._document() if scenario else None)
            job.add_done_callback(lambda _: busy.release())
            while not busy.acquire(timeout=0.2):
                if command.progress:
                    line.show(command.progress)
        finally:
            command.stop()
            line.clear()
    job.result()
    if warns:
        warn(command.warnings)
    return command
