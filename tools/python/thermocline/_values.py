"""Python's values as the YAML that a scenario's reader takes."""
from __future__ import annotations

import datetime
import json
import os
from collections.abc import Mapping
from typing import Any

from ._table import Table, is_pandas
from .errors import InputError


def _is_table(value: object) -> bool:
    return isinstance(value, Table) or is_pandas(value)


def _frozen_map(entries: Mapping[Any, Any], folder: str) -> dict[str, Any]:
    result = {}
    for key, value in entries.items():
        name = "file" if key == "series" and _is_table(value) else str(frozen(key, "", folder))
        result[name] = frozen(value, name, folder)
    table = result.get("file")
    return table.options | result if isinstance(table, Table) else result


def frozen(value: Any, path: str, folder: str) -> Any:
    """A copy that later changes to `value` leave alone, made of plain values, tables and scenarios.

    `path` is where the value is to stand, and `folder` is what its files are relative to.
    """
    key = path.rpartition(".")[2]
    if _is_table(value):
        table = value if isinstance(value, Table) else Table.of(value)
        if key == "file":
            return table
        series = table.options | {"file": table}
        return {"profile": series} if path == "demand" else series
    if isinstance(value, os.PathLike) or (key == "file" and isinstance(value, str)):
        return os.path.join(folder, os.fspath(value))
    if value is None or isinstance(value, (str, bool, int, float)) or hasattr(value, "_document"):
        return value
    if isinstance(value, Mapping):
        return _frozen_map(value, folder)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, (datetime.date, datetime.time)):
        return str(value)
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        return frozen(value.tolist(), path, folder)
    if isinstance(value, (list, tuple, range)):
        return [frozen(item, path, folder) for item in value]
    raise InputError(f"error: {path} cannot be a {type(value).__name__}; give text with a unit, such as '300 l'")


def frozen_changes(changes: Mapping[str, Any]) -> list[tuple[str, Any]]:
    """Paths with their frozen values. A table that takes a file's place brings its own options."""
    result = []
    for path, given in changes.items():
        value = frozen(given, path, os.getcwd())
        result.append((path, value))
        if isinstance(value, Table):
            result += [(path.removesuffix("file") + key, option) for key, option in value.options.items()]
    return result


def parts(value: Any, path: str = "") -> list[tuple[str, Any]]:
    """The tables and scenarios within a frozen value, each with its path."""
    if isinstance(value, (dict, list)):
        entries = value.items() if isinstance(value, dict) else enumerate(value)
        return [part for key, item in entries for part in parts(item, f"{path}.{key}" if path else str(key))]
    return [(path, value)] if isinstance(value, Table) or hasattr(value, "_document") else []


def as_yaml(value: Any, indent: int | None = None) -> str:
    """A frozen value as YAML, with an empty map in each scenario's place. Text by itself is YAML already."""
    if isinstance(value, (str, Table)):
        return value if isinstance(value, str) else str(value.path)
    return json.dumps(value, ensure_ascii=False, indent=indent,
                      default=lambda part: str(part.path) if isinstance(part, Table) else {})
