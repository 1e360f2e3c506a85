"""The entry point behind validation/run."""
import sys
from typing import Callable

import blocks
import buildings
import claims
import exact
import lab_standby
import lab_tank
import profiles
import published
import solvers
import speed

import steadiness
import stratification
import tanks
from program import DATA


def lab() -> None:
    lab_tank.validate()
    lab_standby.validate()


def fit() -> None:
    tanks.fit()
    lab_tank.fit()
    print("  models/tank/construction.hpp should have the constants in validation/fits.json, under new names")


def check() -> None:
    lab_tank.check()
    tanks.check()


PARTS: dict[str, Callable[[], None]] = {
    "exact": exact.validate,
    "published": published.validate,
    "rules": published.validate_rules,
    "blocks": blocks.study,
    "blocks-fit": buildings.fit,
    "buildings": buildings.validate,
    "fit": fit,
    "lab": lab,
    "tanks": tanks.validate,
    "profiles": profiles.validate,
    "study": stratification.study,
    "check": check,
    "solvers": solvers.validate,
    "claims": claims.validate,
    "steadiness": steadiness.validate,
    "coverage": steadiness.coverage,
    "speed": speed.validate,
}
NEED_DATA = {"blocks-fit", "buildings", "fit", "lab", "tanks", "profiles", "check"}
ONLY_BY_NAME = {"blocks-fit", "fit", "check", "claims", "steadiness", "coverage", "speed"}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PARTS):
        sys.exit(f"there is no part {', '.join(unknown)}; choose from {', '.join(PARTS)}")
    for name in names or [name for name in PARTS if name not in ONLY_BY_NAME]:
        if name in NEED_DATA and not DATA.is_dir():
            print(f"{name}: skipped, as THERMOCLINE_DATA names no folder of measurements; its tables stay as they are."
                  " docs/validation.md says where the files are published.")
            continue
        print(f"{name} …", flush=True)
        PARTS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
