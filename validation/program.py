"""Calls the built program."""
import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable, Iterable, TypeVar

import h5py
import numpy as np
import numpy.typing as npt

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PROGRAM = Path(os.environ.get("THERMOCLINE_BUILD", ROOT / "build")) / "thermocline"
DATA = Path(os.environ.get("THERMOCLINE_DATA", ROOT.parent / "shared" / "data")).resolve()

Json = dict[str, Any]
Array = npt.NDArray[np.float64]
Item = TypeVar("Item")
Result = TypeVar("Result")


def ask(*arguments: object) -> Json:
    done = subprocess.run([PROGRAM, *map(str, arguments), "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    answer: Json = json.loads(done.stdout)
    return answer


def settings(values: Json) -> list[str]:
    return [f"--set={path}={value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
            for path, value in values.items()]


def datasets(command: str, source: Path | Json, *options: object) -> dict[str, Array]:
    """The numbers that `run` or `sweep` writes, for a file or for a document given here."""
    with tempfile.TemporaryDirectory() as folder:
        if not isinstance(source, Path):
            text = json.dumps(source, ensure_ascii=False)
            source = Path(folder, "input.yaml")
            source.write_text(text)
        ask(command, source, "-o", Path(folder, "result.h5"), *options)
        with h5py.File(Path(folder, "result.h5")) as file:
            return {name: item[()] for name, item in file.items() if isinstance(item, h5py.Dataset)}


def measured(scenario: Json, values: Json, solver: str = "fast") -> Json:
    """What `run` says of a scenario's measurements, with some values set."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input.yaml").write_text(json.dumps(scenario, ensure_ascii=False))
        found: Json = ask("run", Path(folder, "input.yaml"), "--solver", solver, *settings(values))["measured"]
        return found


def in_parallel(task: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(task, items))


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))
