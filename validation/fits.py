"""Calls `calibrate` on scenarios that are given here, and keeps the constants that take long to fit."""
import json
import tempfile
from pathlib import Path

from program import HERE, Json, ask

FITS = HERE / "fits.json"


def calibrate(runs: list[Json], fit: dict[str, tuple[object, object, object]], checks: list[Json] | None = None,
              **more: object) -> Json:
    """Each value to fit has its least, its start and its greatest."""
    with tempfile.TemporaryDirectory() as folder:
        def saved(name: str, document: Json) -> str:
            Path(folder, name).write_text(json.dumps(document, ensure_ascii=False))
            return name

        plan: Json = {"runs": [saved(f"run{i}.yaml", run) for i, run in enumerate(runs)],
                      "check": [saved(f"check{i}.yaml", run) for i, run in enumerate(checks or [])],
                      "fit": {path: dict(zip(("from", "start", "to"), span)) for path, span in fit.items()}, **more}
        return ask("calibrate", Path(folder, saved("fit.yaml", plan)), "--solver", "fast")


def rounded(calibration: Json) -> dict[str, str]:
    return {value["path"]: f"{value['value']:.3g} {value['unit']}".strip() for value in calibration["values"]}


def read() -> dict[str, dict[str, str]]:
    fits: dict[str, dict[str, str]] = json.loads(FITS.read_text()) if FITS.exists() else {}
    return fits


def keep(name: str, calibration: Json) -> None:
    fits = {**read(), name: rounded(calibration)}
    FITS.write_text("{\n" + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in fits.items()) + "\n}\n")
