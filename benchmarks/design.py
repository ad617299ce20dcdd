"""Times the static design of a survey, with its overlay, beside its backcalculation.

Usage: design.py
"""
import os
import shutil
import subprocess
import time
from statistics import median

import numpy as np

from harness import BUILD, RESULTS, finish, head, held, row

INPUTS = BUILD.parent / "inputs"
OFFSETS = [0, 0.2, 0.3, 0.45, 0.6, 0.9, 1.2, 1.5, 1.8]
BASIN = np.array([640, 548, 487, 402, 331, 232, 170, 133, 108.])  # in µm, of a road that is worn
SURVEY = ["backcalculate", str(INPUTS / "survey.yaml"), "--set=analysis=static", "--set=time=null",
          "--set=loads.0.signal=null", "--data=design-basins.csv",
          "--offsets=" + ",".join(map(str, OFFSETS)),
          "--free=materials.asphalt.young=300 MPa,30 GPa",
          "--free=materials.base.young=20 MPa,3 GPa",
          "--free=materials.subgrade.young=10 MPa,1 GPa"]
DESIGN = ["design", str(INPUTS / "overlay.yaml"), "--stations=design-survey"]


def seconds_of(words: list[str], folder: str) -> float:
    shutil.rmtree(RESULTS / folder, ignore_errors=True)
    start = time.perf_counter()
    subprocess.run([str(BUILD / "axiwave"), *words, "-o", folder], cwd=RESULTS, check=True,
                   capture_output=True)
    return time.perf_counter() - start


def times_of(count: int) -> list[float]:
    random = np.random.default_rng(1)
    basins = BASIN * random.uniform(0.7, 1.3, (count, 1)) * random.normal(1, 0.01, (count, 9))
    np.savetxt(RESULTS / "design-basins.csv", np.column_stack(
        [25 * np.arange(count), np.full((count, 2), [5e4, 18]), basins]), "%.6g", ",", comments="",
        header="station,force (N),temperature," + ",".join(f"d{k} (um)" for k in range(1, 10)))
    turns = [(seconds_of(SURVEY, "design-survey"), seconds_of(DESIGN, "design")) for _ in range(3)]
    return [median(own) for own in zip(*turns)]


if __name__ == "__main__":
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    RESULTS.mkdir(parents=True, exist_ok=True)
    (survey, design), (longer_survey, longer) = times_of(400), times_of(4000)
    head("stations", "backcalculate (s)", "design (s)", "ratio")
    row("400", f"{survey:.3g}", f"{design:.3g}",
        held(f"{design / survey:.2f}", design <= 5 * survey))
    row("4000", f"{longer_survey:.3g}", f"{longer:.3g}",
        held(f"{longer / design:.1f} times that of 400", longer <= 11 * design))
    finish()
