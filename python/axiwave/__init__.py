"""Waves in the ground, with their measured error. See docs/python.md.

    result = axiwave.run("pavement.yaml", {"materials.base.young": "250 MPa"})
    result.time, result["d0.uz"], result.error
"""
from .commands import (backcalculate, check, design, fit, invert, log, mesh, pick, plot, read,
                       report, run, schema, sweep, verify, version)
from .errors import AxiwaveWarning, Error, InputError, SolveError
from .results import Fit, Inversion, Result, Table, open

__all__ = ["AxiwaveWarning", "Error", "Fit", "InputError", "Inversion", "Result", "SolveError",
           "Table", "backcalculate", "check", "design", "fit", "invert", "log", "mesh", "open",
           "pick", "plot", "read", "report", "run", "schema", "sweep", "verify", "version"]
