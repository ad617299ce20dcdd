"""Each signal drives a buried force to Stokes's solution."""
import numpy as np
import pytest

from helpers import LEAN, shared_case, worst
from oracle.exact import exact_table


def window(t, length):
    return (t > 0) & (t < length)


def ormsby(t, corners=(3, 8, 25, 35), delay=0.25):
    """The cosine transform of its trapezoid."""
    f = np.linspace(0, corners[3], 1401)
    height = np.interp(f, corners, [0, 1, 1, 0])
    table = np.linspace(0, 2, 8001)
    values = np.cos(2 * np.pi * np.outer(table - delay, f)) @ height / height.sum()
    return np.interp(t, table, values, left=0)


SIGNALS = {
    "{type: half-sine, duration: 0.15}": lambda t: np.sin(np.pi * t / 0.15) * window(t, 0.15),
    "{type: step, rise: 0.05}": lambda t: np.sin(np.pi / 2 * np.clip(t / 0.05, 0, 1)) ** 2,
    "{type: gaussian, frequency: 15}": lambda t: np.exp(-(np.pi * 15 * t - 1.5 * 6 ** 0.5) ** 2),
    "{type: burst, frequency: 20, cycles: 3}": lambda t: (
        np.sin(40 * np.pi * t) * np.sin(np.pi * t / 0.15) ** 2 * window(t, 0.15)),
    "{type: ormsby, frequencies: [3, 8, 25, 35], delay: 0.25}": ormsby}


def transform_of(signal):
    times = np.linspace(0, 2, 20001)
    values = signal(times)
    return lambda s: np.array([np.trapz(values * np.exp(-x * times), times) for x in s]), 400


@pytest.mark.parametrize("keys", SIGNALS)
def test_a_signal_gives_stokess_solution(axiwave, keys):
    case = shared_case("buried-force")
    result = axiwave("run", case, *LEAN, f"loads.0.signal={keys}")
    assert worst(result.table(), exact_table(case, signal=transform_of(SIGNALS[keys]))) < 0.01
    assert not result.json()["warnings"]


def test_an_ormsby_pulse_needs_four_rising_frequencies(axiwave):
    for corners in "[1, 2, 3]", "[5, 2, 30, 40]":
        assert "four frequencies" in axiwave(
            "check", shared_case("buried-force"),
            f"loads.0.signal={{type: ormsby, frequencies: {corners}}}", status=2).err
