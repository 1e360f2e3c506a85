"""Does this hot-water plant keep the taps at temperature, and by what margin?

    >>> import thermocline as tc
    >>> plant = tc.example("electric").set({"tank.volume": "150 l"})
    >>> tc.run(plant).summary["verdict"]["holds"]
    True

Each function is the command of the same name. Values are text with a unit, as in a scenario's file.
"""
from . import _native
from .commands import (calibrate, compare, curve, design, example, margin, merge, profile, rate, report, run, size,
                       sweep)
from .errors import Diagnostic, Error, FileError, InputError, SolverError, ThermoclineWarning
from .results import Curve, Report, Result, Run, Simulated
from .scenario import Scenario, load
from .simulation import Simulation

__version__: str = _native.version
__all__ = ["Curve", "Diagnostic", "Error", "FileError", "InputError", "Report", "Result", "Run", "Scenario",
           "Simulated", "Simulation", "SolverError", "ThermoclineWarning", "calibrate", "compare", "curve", "design",
           "example", "load", "margin", "merge", "profile", "rate", "report", "run", "size", "sweep"]
