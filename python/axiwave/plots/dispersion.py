"""The speed of each frequency along a line of receivers, by the phase-shift transform."""
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..commands import read
from .gather import Line
from .result import Array, Result, ResultError
from .style import new_figure, scaled

FOOT = 0.3048
FAINTEST = 3e-3  # of the spectrum's peak; below that a phase says little


@dataclass
class Image:
    """The coherence goes [slowness, frequency], and the ridge has a slowness a frequency."""
    frequencies: Array
    slownesses: Array
    coherence: Array
    ridge: Array
    strength: Array


@dataclass
class Measured:
    frequencies: Array
    speeds: Array
    bounds: Array | None  # [low or high, point]


def read_measured(path: Path) -> Measured:
    """Speeds or slownesses, by frequency, period or wavelength. Two unnamed columns are the first
    of each."""
    table = {name.lower(): column for name, column in read(path).items()
             if column.dtype.kind == "f"}

    def find(pattern: str) -> Array | None:
        return next((table[name] for name in table if re.search(pattern, name)), None)

    low, high = find(r"(\b|_)(low|min)"), find(r"(\b|_)(up|high|max)")
    table = {name: table[name] for name in table
             if not re.search(r"(\b|_)(low|min|up|high|max|std|sigma|err)", name)}
    speeds = find(r"speed|(?<!wa)vel|^(c|v)(r|ph?)?(_|\b)|^2$")
    slownesses = find("slowness")
    frequencies, periods, lengths = (find(r"freq|^f(_|\b)|^1$"), find(r"period|^t\b"),
                                     find("wave.?length|lambda|λ"))
    with np.errstate(all="ignore"):
        speeds = 1 / slownesses if speeds is None and slownesses is not None else speeds
        if frequencies is None and speeds is not None:
            frequencies = (1 / periods if periods is not None
                           else None if lengths is None else speeds / lengths)
    if speeds is None or frequencies is None:
        raise ResultError(f"{path}:1: this is no dispersion curve; call one column speed or "
                          "slowness, and another frequency, period or wavelength")
    sound = (speeds > 5) & (speeds < 2e4) & (frequencies > 0) & np.isfinite(frequencies)
    if not sound[np.isfinite(speeds)].all() or not sound.any():
        raise ResultError(f"{path}:1: some frequencies are not above 0, or no ground has these "
                          "speeds; put the units in the header, such as speed (km/s)")
    bounds = None if low is None or high is None else np.array([low, high])[:, sound]
    if bounds is not None and speeds is not None and slownesses is not None and bounds.max() < 1:
        bounds = 1 / bounds[::-1]
    return Measured(frequencies[sound], speeds[sound], bounds)


def stack(spectra: Array, offsets: Array, frequency: float, slownesses: Array) -> Array:
    """How well the receivers' phases line up at each slowness, from 0 to 1."""
    shifts = np.exp(2j * np.pi * frequency * np.outer(slownesses, offsets))
    return np.asarray(np.abs(shifts @ np.exp(1j * np.angle(spectra))) / len(offsets))


def transform(times: Array, line: Line) -> Image | None:
    chosen = np.argsort(line.distances)[::-(-len(line.traces) // 96)]
    traces, distances = line.traces[chosen], line.distances[chosen]
    if len(times) < 16 or np.ptp(distances) == 0:
        return None
    # What has not died away by the end would ring through the whole spectrum.
    traces = traces * np.sin(np.pi / 2 * np.clip(12 * (1 - times / times[-1]), 0, 1)) ** 2
    coarse = np.abs(np.fft.rfft(traces)).sum(axis=0)
    band = np.flatnonzero(coarse > FAINTEST * coarse.max()).clip(1) / (len(times) * times[1])
    frequencies = np.linspace(band[0], max(band[-1], 1.5 * band[0]), 200)
    spectra = np.exp(-2j * np.pi * np.outer(frequencies, times)) @ traces.T
    strength = np.abs(spectra).sum(axis=1)
    energy = traces[-1] ** 2
    typical = (energy @ times / (energy.sum() or 1) or times[-1]) / distances[-1]
    slownesses = np.linspace(0, 2 * typical, 401)
    coherence = np.array([stack(own, distances, f, slownesses)
                          for own, f in zip(spectra, frequencies)]).T
    # Evenly spaced receivers cannot tell a wave from its aliases; the arrival time can.
    favoured = coherence * (1 - 0.02 * np.abs(slownesses / typical - 0.9))[:, None]
    ridge = []
    for own, f, best in zip(spectra, frequencies, slownesses[favoured.argmax(axis=0)]):
        near = best + np.linspace(-0.1, 0.1, 401) * typical
        ridge.append(near[stack(own, distances, f, near).argmax()])
    return Image(frequencies, slownesses, coherence, np.array(ridge), strength / strength.max())


def ridge_table(image: Image) -> str:
    return "frequency,slowness,speed,strength\n" + "".join(
        f"{f:.6g},{s:.6g},{1 / s:.6g},{a:.3g}\n"
        for f, s, a in zip(image.frequencies, image.ridge, image.strength) if s > 0)


def draw_speeds(result: Result, image: Image, line: Line, measured: Measured | None) -> Figure:
    """For a line on the surface. A wave longer than the line is not resolved, so has no mark."""
    figure, (panel,) = new_figure(f"{result.title}: phase speed against frequency", size=(9, 5))
    pace, unit = scaled(image.frequencies, "Hz")
    x, ridge = image.frequencies * pace, 1 / np.maximum(image.ridge, 1e-9)
    clear = (ridge / image.frequencies < np.ptp(line.distances)) & (image.strength > 0.02)
    usual = np.percentile(ridge[clear] if clear.any() else ridge, [10, 90])
    shown = np.append(usual, [] if measured is None else measured.speeds)
    speeds = np.linspace(0.6 * shown.min(), 1.6 * shown.max(), 400)
    coherence = np.array([np.interp(1 / speeds, image.slownesses, column, right=0)
                          for column in image.coherence.T]).T
    picture = panel.imshow(coherence ** 2, cmap="Blues", vmin=0, vmax=1, origin="lower",
                           aspect="auto", extent=(x[0], x[-1], speeds[0], speeds[-1]))
    panel.plot(x[clear][::2], ridge[clear][::2], "o", color="C1", ms=3.5, label="strongest wave")
    if measured:
        spread = None if measured.bounds is None else np.abs(measured.bounds - measured.speeds)
        panel.errorbar(measured.frequencies * pace, measured.speeds, spread, fmt="s", color="k",
                       mfc="w", ms=4, lw=0.8, label="measured")
    panel.set(xlabel=f"frequency ({unit})", ylabel="phase speed (m/s)", ylim=speeds[[0, -1]])
    panel.legend(loc="upper right", fontsize="small")
    figure.colorbar(picture, label="coherence", pad=0.02)
    return figure


def draw_slowness(result: Result, image: Image, measured: Measured | None) -> Figure:
    """For an array in a hole. A flexural or screw wave starts at the shear slowness."""
    figure, (panel,) = new_figure(f"{result.title}: slowness against frequency", size=(9, 5))
    pace, unit = scaled(image.frequencies, "Hz")
    x = image.frequencies * pace
    picture = panel.imshow(image.coherence ** 2, cmap="Blues", vmin=0, vmax=1, origin="lower",
                           aspect="auto", extent=(x[0], x[-1], 0, 1e6 * image.slownesses[-1]))
    panel.plot(x[::3], 1e6 * image.ridge[::3], "o", color="C1", ms=3.5, label="strongest wave")
    panel.plot(x, 0.2e6 * image.slownesses[-1] * image.strength, "k-", lw=1, label="spectrum")
    if measured:
        panel.plot(measured.frequencies * pace, 1e6 / measured.speeds, "ks", mfc="w", ms=4,
                   label="measured")
    panel.set(xlabel=f"frequency ({unit})", ylabel="slowness (µs/m)",
              ylim=(0, 1e6 * image.slownesses[-1]))
    panel.secondary_yaxis("right", functions=(lambda y: y * FOOT, lambda y: y / FOOT)
                          ).set_ylabel("slowness (µs/ft)")
    panel.legend(loc="upper left", fontsize="small")
    figure.colorbar(picture, label="coherence", pad=0.02)
    return figure
