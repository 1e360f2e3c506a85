"""Notes what a released program gives, for test_release.py: record.py PROGRAM FOLDER, with the release's scenarios in
FOLDER/scenarios and its other commands in FOLDER/questions.txt. It is run once for each release, and what it writes is
never changed again."""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py

# The answers that a later release must give again, wherever a command's JSON has them.
ANSWERS = ("required", "recommended", "v40_l", "first_hour_l", "standing_loss_W", "volume_l", "power_kW", "price")


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in {path + key} | key_paths(inner, f"{path}{key}.")}
    return {found for inner in value for found in key_paths(inner, path)} if isinstance(value, list) else set()


def describe(item):
    return f"{item.dtype.kind} {item.shape} {item.attrs.get('units')}"


def observe(program, folder, command):
    """The JSON of a command, and all that a program could rely on in it and in its files."""
    with tempfile.TemporaryDirectory() as scratch:
        file, table = Path(scratch, "result.h5"), Path(scratch, "result.csv")
        outputs = ["-o", file, "--csv", table] if command.split()[0] in ("run", "sweep") else []
        done = subprocess.run([program, *command.split(), "--json", *outputs], cwd=folder, capture_output=True)
        assert done.returncode == 0, done.stderr
        result = json.loads(done.stdout)
        seen = {"keys": " ".join(sorted(key_paths(result)))}
        if outputs:
            seen["columns"] = table.read_text().split("\n")[0]
            with h5py.File(file) as stored:
                seen["attributes"] = " ".join(stored.attrs)
                seen["datasets"] = {name: describe(item) for name, item in stored.items() if hasattr(item, "shape")}
                seen["stored"] = stored.attrs["scenario"]
        return result, seen


def figures(run):
    return {"supplied": run["energy_kWh"]["supplied"], "delivered": run["energy_kWh"]["delivered"],
            "holds": run["verdict"]["holds"]}


def answers(result):
    return {key: result[key] for key in ANSWERS if isinstance(result.get(key), (int, float))}


def main(program, folder):
    runs = [f"run scenarios/{path.name}" for path in sorted(Path(folder, "scenarios").glob("*.yaml"))
            if not path.name.startswith(("study", "design", "calibration"))]
    lines = []
    for command in [f"{run} --solver fast" for run in runs] + Path(folder, "questions.txt").read_text().splitlines():
        result, seen = observe(program, folder, command)
        if command.startswith("run"):
            seen |= {"figures": figures(result), "drawn": result["delivery"]["tap_volume_l"]}
        else:
            seen |= {"stored": None, "answers": answers(result)}
        lines.append(json.dumps({"command": command, **seen}, ensure_ascii=False))
    Path(folder, "record.jsonl").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
