"""A line of receivers: the wiggle gather, and the coherence of its waves by slowness and time."""
import re
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from .. import arrays
from .result import Array, Result, line_axis, share_shown, thinned
from .style import FOOT, KINDS, new_figure, scaled, time_axis

MOST_TRACES = 100
GAINS = {"trace": "each trace to its own peak", "agc": "with automatic gain",
         "none": "all to one scale"}


@dataclass
class Line:
    quantity: str
    axis: str
    coordinates: Array
    distances: Array  # from the first load
    traces: Array

    def array(self, times: Array, most: int) -> arrays.Array:
        """Of at most that many traces."""
        chosen = np.argsort(self.distances)[::-(-len(self.traces) // most)]
        return arrays.Array(times, self.traces[chosen], self.distances[chosen], self.axis == "z")


def find_line(result: Result, quantity: str) -> Line | None:
    """The longest run of three or more numbered receivers, such as r1, r2 and r3, on one line."""
    families: dict[str, list[str]] = {}
    for name in result.by_quantity()[quantity]:
        families.setdefault(re.sub(r"\d+$", "", name), []).append(name)
    for stem, names in sorted(families.items(), key=lambda item: -len(item[1])):
        if names != [f"{stem}{number + 1}" for number in range(len(names))]:
            continue
        places = result.positions(names)
        axis = line_axis(places)
        traces = np.array([result.histories[f"{name}.{quantity}"] for name in names])
        if axis is not None and np.ptp(places[:, axis]) > 0:
            distances = np.linalg.norm(places - result.sources()[0], axis=1)
            return Line(quantity, result.axis_name(axis), places[:, axis], distances, traces)
    return None


def find_lines(result: Result) -> tuple[list[Line], list[str]]:
    """A line for each quantity, with the one that is usually read first; and apart from those, the
    quantities that are zero along theirs, within the rounding of their other components."""
    groups = result.by_quantity()
    order = dict.fromkeys([q for q in ("p", "uz", "vz", "az") if q in groups] + list(groups))
    lines = [line for quantity in order if (line := find_line(result, quantity))]
    peaks = {line.quantity: np.abs(line.traces).max() for line in lines}
    zero = [quantity for quantity, peak in peaks.items() if peak <= 1e-6 * max(
        other for name, other in peaks.items() if name[0] == quantity[0])]
    return [line for line in lines if line.quantity not in zero], zero


def gained(traces: Array, gain: str) -> Array:
    """Traces that reach 1. The automatic gain divides by a running root mean square."""
    if gain == "agc":
        window = np.hanning(traces.shape[1] // 5 + 3)[:traces.shape[1]]
        level = np.sqrt([np.convolve(trace ** 2, window, "same") for trace in traces])
        # The floor keeps the solver's own error from being raised to a wave.
        traces = traces / (level + 0.02 * level.max(axis=1, keepdims=True) + 1e-300)
    peaks = np.abs(traces).max(axis=None if gain == "none" else 1, keepdims=True)
    return np.asarray(traces / np.where(peaks > 0, peaks, 1))


def draw_gather(result: Result, line: Line, gain: str) -> Figure:
    figure, (panel,) = new_figure(f"{result.title}: {KINDS[line.quantity[0]][0]} {line.quantity}, "
                                  + GAINS[gain], size=(9, 5.5))
    pace, time_label = time_axis(result.histories["time"])
    times = result.histories["time"] * pace
    shown = thinned(np.abs(line.traces).max(axis=1), MOST_TRACES)
    height = 0.9 * np.ptp(line.coordinates) / (len(shown) - 1)
    panel.set_title(share_shown(len(shown), len(line.traces)), loc="left", fontsize="medium")
    for at, trace in zip(line.coordinates[shown], gained(line.traces[shown], gain)):
        wiggle = at + height * trace
        panel.plot(times, wiggle, "k-", lw=0.7)
        panel.fill_between(times, at, wiggle, wiggle > at, interpolate=True, color="k", lw=0)
    panel.set(xlabel=time_label, ylabel=f"{line.axis} (m)")
    panel.margins(x=0)
    return figure


def semblance(times: Array, line: Line) -> tuple[Array, Array]:
    """Slownesses, and for each the share of the energy that stacks, in a window about each time."""
    interval = times[1] - times[0]
    power = (np.abs(np.fft.rfft(line.traces)) ** 2).sum(axis=0)
    frequency = (power * np.fft.rfftfreq(len(times), interval)).sum() / power.sum()
    window = np.clip(2.5 / (frequency * interval + 1e-30), 5, len(times) // 2 + 5) * interval
    slownesses = np.linspace(0, times[-1] / line.distances.mean(), 240)
    shares, levels = line.array(times, 32).semblance(slownesses, window)
    # What is as weak as the solver's own error is dimmed.
    return slownesses, shares * levels ** 2 / (levels ** 2 + 1e-7 * np.abs(line.traces).max() ** 2)


def draw_coherence(title: str, times: Array, line: Line,
                   picks: dict[str, tuple[float, float]]) -> Figure | None:
    """Each pick is a time and a slowness."""
    if np.ptp(line.distances) == 0:
        return None
    slownesses, coherence = semblance(times, line)
    figure, (panel,) = new_figure(f"{title}: slowness–time coherence", size=(9, 5))
    pace, time_label = time_axis(times)
    factor, unit = scaled(slownesses, "s/m")
    image = panel.imshow(coherence, cmap="magma", vmin=0, vmax=1, origin="lower", aspect="auto",
                         extent=(0, times[-1] * pace, 0, slownesses[-1] * factor))
    panel.set(xlabel=f"{time_label} at the nearest receiver", ylabel=f"slowness ({unit})")
    for name, (time, slowness) in picks.items():
        panel.plot(time * pace, slowness * factor, "+", color="c", ms=14, mew=2)
        panel.annotate(name, (time * pace, slowness * factor), (-24, 12), color="c",
                       textcoords="offset points", ha="right")
    if line.axis == "z":
        panel.secondary_yaxis("right", functions=(lambda y: y / factor * 1e6 * FOOT,
                                                  lambda y: y * factor / 1e6 / FOOT)
                              ).set_ylabel("slowness (µs/ft)")
    panel.grid(False)
    figure.colorbar(image, label="semblance")
    return figure
