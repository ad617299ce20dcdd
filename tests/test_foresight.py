"""The first guess foresees slow guided waves, and the loss of the short ones in a long record."""
import numpy as np
import pytest

from helpers import CASES, LEAN, read_table, small, worst
from oracle.draws import draw
from oracle.exact import exact_table

SOIL = {"density": 1, "cs": 1, "poisson": 0.3, "q": 4, "reference_frequency": 1}
LONG = {**small(materials={"soil": SOIL}, time={"duration": 40}, output={"interval": 0.05}),
        "domain": {"layers": [{"material": "soil"}]}, "method": "implicit"}
WHOLE_BAND = "time.late_frequency=100"


@pytest.mark.parametrize("name", ["ice-on-water", "plastic-pipe",
                                  pytest.param("fracture", marks=pytest.mark.long)])
def test_a_slow_guided_wave_takes_few_solves(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", *LEAN)
    true = worst(result.table(), read_table(CASES / f"{name}.csv"))
    assert true < result.json()["error"]["estimate"] < 0.01 and result.json()["solves"] <= 3


@pytest.mark.parametrize("seed", [16, 17], ids=["free plate", "fluid layer"])
def test_so_does_a_drawn_one(axiwave, seed):
    case = draw(seed)
    result = axiwave("run", case, *LEAN, "method=elements")
    assert worst(result.table(), exact_table(case)) < case["tolerance"]
    assert result.json()["solves"] <= 3


def test_a_long_record_in_lossy_ground_takes_far_fewer_steps(axiwave):
    result = axiwave("run", LONG, *LEAN, out="first")
    summary = result.json()
    true = worst(result.table(), exact_table(LONG))
    assert true / 2 < summary["error"]["estimate"] < 0.01
    assert summary["steps"] < 0.6 * 2 * np.pi * summary["model"]["band"] * 40
    again = axiwave("run", result.folder / "case.yaml")
    assert worst(again.table(), result.table()) < 1e-10 and again.json()["error"]["met"]


@pytest.mark.parametrize("change", [
    {"materials": {"soil": SOIL, "rock": {"density": 1, "cs": 2, "poisson": 0.3}},
     "domain": {"layers": [{"material": "soil", "thickness": 1}, {"material": "rock"}]}},
    {"domain": {"layers": [{"material": "soil", "thickness": 1, "bond": 1}, {"material": "soil"}]}},
    {"loads": [{"type": "disk", "radius": 0.5, "pressure": 1,
                "signal": {"type": "ricker", "frequency": 1, "delay": 37}}]},
    {"time": {"duration": 40, "step": 0.1, "dispersion_correction": True}},
    {"materials": small()["materials"], "time": {"duration": 40, "max_frequency": 6}},
], ids=["lossless rock", "bond", "late load", "given step", "wide band without loss"])
def test_the_band_stays_where_short_waves_may_last(axiwave, change):
    assert "narrows" in axiwave("check", LONG).out
    assert "narrows" not in axiwave("check", {**LONG, **change}).out


def test_a_late_band_that_is_given_too_low_is_measured(axiwave):
    result = axiwave("run", LONG, *LEAN, "time.late_frequency=0.2")
    true = worst(result.table(), exact_table(LONG))
    assert result.json()["error"]["estimate"] > true / 2 > 0.01
    assert "remove time.late_frequency" in result.err


@pytest.mark.parametrize("setting", ["method=explicit", "time.dispersion_correction=false"])
def test_a_late_band_needs_the_corrected_implicit_steps(axiwave, setting):
    assert "time.late_frequency" in axiwave("run", LONG, WHOLE_BAND, setting, status=2).err


@pytest.mark.parametrize("duration, interval", [(40, 0.05), pytest.param(
    1500, 0.25, marks=pytest.mark.long, id="by the fast transform")])
def test_the_energy_is_that_of_the_whole_band(axiwave, duration, interval):
    words = (LONG, "error_check=false", f"output.interval={interval}", "tolerance=0.02",
             "materials.soil.q_tolerance=0.01", "mesh={order: 4, size: 0.4}", "domain.radius=1.6",
             "domain.layers.0.thickness=1.2", "domain.side=fixed", "domain.bottom=fixed",
             f"time.duration={duration}")
    narrowed = axiwave("run", *words, out="narrowed")
    whole = axiwave("run", *words, WHOLE_BAND)
    assert narrowed.json()["steps"] < 0.7 * whole.json()["steps"]
    for name in "kinetic", "strain", "work":
        expected = whole.table("energy")[name]
        assert narrowed.table("energy")[name] == pytest.approx(expected, abs=0.01 * expected.max())
