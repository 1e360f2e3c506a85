"""Runs clang-tidy on the C++ files that are named, with the flags of build/.

Nearly all of its time goes into the system's headers, so files are first checked in joined batches, which read those
once. Only if a batch is not clean are its files checked alone, and only that is reported.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_FILES = 16


@dataclass
class Batch:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def flags_by_file() -> dict[Path, list[str]]:
    found = {}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        found[Path(entry["file"])] = words[1:words.index("-o")]
    return found


def own_names(file: Path) -> set[str]:
    """About those that the file declares for itself, and that another file of its batch must therefore not."""
    text = "\n".join(re.findall(r"^namespace \{$(.*?)^\}  // namespace$", file.read_text(), re.M | re.S))
    return set(re.findall(r"^(?![A-Z_]+\(|/|#|\s|\})[^=({\n]*?(\w+)(?: final)?(?:\(| =| ?\{| :)", text, re.M))


def batches(files: list[Path]) -> list[Batch]:
    flags = flags_by_file()
    made: list[Batch] = []
    for file in files:
        names, own_flags = own_names(file), flags.get(file, [])
        fitting = (batch for batch in made if own_flags and batch.flags == own_flags
                   and len(batch.files) < MOST_FILES and not batch.names & names)
        batch = next(fitting, None)
        if batch is None:
            made.append(batch := Batch(own_flags))
        batch.files.append(file)
        batch.names |= names
    return sorted(made, key=lambda batch: -sum(file.stat().st_size for file in batch.files))


def tidy(*arguments: object) -> str:
    """What it finds; empty if that is nothing."""
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    return "" if done.returncode == 0 else done.stdout or done.stderr or f"clang-tidy ended with {done.returncode}"


def is_clean(batch: Batch) -> bool:
    if len(batch.files) == 1:
        return False
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.write("\n".join(file.read_text() for file in batch.files))
        joined.flush()
        return not tidy(joined.name, "--", *batch.flags, *(f"-iquote{file.parent}" for file in batch.files))


def main(names: list[str]) -> int:
    made = batches([Path(name).resolve() for name in names])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        doubtful = [file for batch, clean in zip(made, pool.map(is_clean, made)) if not clean for file in batch.files]
        findings = "".join(pool.map(lambda file: tidy("-p", ROOT / "build", file), doubtful))
    print(findings, end="")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
