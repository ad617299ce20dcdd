"""Fits to records as instruments give them: late, drifting, noisy, and in their own units."""
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

from helpers import CASES, LEAN, PAVEMENT, read_table

EXACT = read_table(CASES / "pavement.csv")
NAMES = [name for name in EXACT if name.endswith(".uz")]
TIMES, CLEAN = EXACT["time"], np.array([EXACT[name] for name in NAMES])
TRUTH = {"materials.asphalt.young": 5e9, "materials.base.young": 3e8,
         "materials.subgrade.young": 8e7}
LINE = ["fit", PAVEMENT, *LEAN, "--data=data.csv",
        *(f"{key}={1.5 * value}" for key, value in TRUTH.items()),
        *(f"--free={key}={value / 10},{value * 10}" for key, value in TRUTH.items())]


def save(columns, times=TIMES):
    np.savetxt("data.csv", np.vstack([times, columns]).T, delimiter=",", comments="",
               header=",".join(["time", *NAMES]))


def values(found, part="value"):
    return np.array([found["parameters"][key][part] for key in TRUTH]) / list(TRUTH.values())


def test_drift_and_lag_are_found(axiwave):
    rates = np.linspace(-3e-4, 5e-4, len(NAMES))[:, None]
    save(CLEAN + 4e-6 + rates * TIMES, TIMES + 1.3e-3)
    assert axiwave(*LINE).json("fit")["misfit"] > 0.05
    found = axiwave(*LINE, "--drift", "--lag").json("fit")
    assert values(found) == pytest.approx(1, rel=0.02) and found["misfit"] < 0.003
    assert found["lag"] == pytest.approx(1.3e-3, rel=0.02)
    assert all(entry["determined"] for entry in found["parameters"].values())


@pytest.mark.parametrize("unit", [-25.4e-6, -1e-6, 1e-3, -1])
@pytest.mark.parametrize("given", [[], ["--scale=-1 in"]])
def test_the_advice_on_the_scale_is_right(axiwave, unit, given):
    save(CLEAN / unit)
    line = ["fit", PAVEMENT, *LEAN, "--data=data.csv", "--free=loads.0.force=3e4,8e4"]
    advice = subprocess.run(axiwave.line(*line, *given, "--iterations=1"), capture_output=True,
                            text=True).stderr
    scale = re.search(r'use --scale ("[^"]+"|\S+)', advice)[1].strip('"')
    found = axiwave(*line, f"--scale={scale}").json("fit")
    assert found["parameters"]["loads.0.force"]["value"] == pytest.approx(5e4, rel=0.01)


def test_a_killed_fit_resumes(axiwave):
    save(CLEAN)
    assert "no checkpoint" in axiwave(*LINE, "--resume", status=2).err
    run = subprocess.Popen(axiwave.line(*LINE))
    saved, seen = Path("out/.axiwave/fit-checkpoint"), set()
    while run.poll() is None and len(seen) < 3:
        seen |= {saved.read_bytes()} if saved.exists() else set()
        time.sleep(0.002)
    run.kill()
    run.wait()
    assert "no checkpoint" in axiwave(*LINE, "--resume", "--drift", status=2).err
    resumed = axiwave(*LINE, "--resume")
    assert re.search(r"best point of [1-9]\d* runs", resumed.err) and not saved.exists()
    assert values(resumed.json("fit")) == pytest.approx(1, rel=0.02)


def test_a_key_that_the_data_hardly_feels_is_not_determined(axiwave):
    save(CLEAN + np.random.default_rng(3).normal(0, 4e-6, CLEAN.shape))
    found = axiwave(*LINE, "--free=materials.base.poisson=0.3,0.4").json("fit")["parameters"]
    assert found["materials.subgrade.young"]["determined"]
    assert not found["materials.base.poisson"]["determined"]


@pytest.mark.long
@pytest.mark.parametrize("shared", [0, 0.7])
def test_the_ranges_hold_the_truth_and_are_not_too_wide(axiwave, shared):
    """The noise is 3% of each history and smooth over 3 ms; the sensors have a share of it in
    common."""
    fits = []
    for seed in range(40):
        white = np.random.default_rng(seed).normal(size=(1 + len(NAMES), 3 * len(TIMES)))
        noise = ndimage.gaussian_filter1d(white, 6)[:, len(TIMES):-len(TIMES)]
        noise = shared ** 0.5 * noise[0] + (1 - shared) ** 0.5 * noise[1:]
        save(CLEAN + 0.03 * noise * (np.linalg.norm(CLEAN, axis=1)
                                     / np.linalg.norm(noise, axis=1))[:, None])
        fits.append(axiwave(*LINE, "-j2").json("fit"))
    value, low, high = (np.log([values(found, part) for found in fits])
                        for part in ("value", "low", "high"))
    held, width = np.mean((low < 0) & (high > 0)), np.median(high - low, 0) / 3.92 / value.std(0)
    print(f"{held:.0%} hold the truth; the widths are {width.round(2)} times the scatter's")
    assert held >= 0.85 and width.max() < 3
