"""The speed of each frequency along a line of receivers, by the phase-shift transform."""
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from .gather import Line
from .result import Array, Result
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


def draw_slowness(result: Result, image: Image) -> Figure:
    """For an array in a hole. A flexural or screw wave starts at the shear slowness."""
    figure, (panel,) = new_figure(f"{result.title}: slowness against frequency", size=(9, 5))
    pace, unit = scaled(image.frequencies, "Hz")
    x = image.frequencies * pace
    picture = panel.imshow(image.coherence ** 2, cmap="Blues", vmin=0, vmax=1, origin="lower",
                           aspect="auto", extent=(x[0], x[-1], 0, 1e6 * image.slownesses[-1]))
    panel.plot(x[::3], 1e6 * image.ridge[::3], "o", color="C1", ms=3.5, label="strongest wave")
    panel.plot(x, 0.2e6 * image.slownesses[-1] * image.strength, "k-", lw=1, label="spectrum")
    panel.set(xlabel=f"frequency ({unit})", ylabel="slowness (µs/m)",
              ylim=(0, 1e6 * image.slownesses[-1]))
    panel.secondary_yaxis("right", functions=(lambda y: y * FOOT, lambda y: y / FOOT)
                          ).set_ylabel("slowness (µs/ft)")
    panel.legend(loc="upper left", fontsize="small")
    figure.colorbar(picture, label="coherence", pad=0.02)
    return figure
