"""Pictures of the speed of each frequency along a line, and a measured curve to lay over them."""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..tables import read_in_si
from .picks import Image
from .result import Array, Result, ResultError
from .style import new_figure, scaled

FOOT = 0.3048
GROUP = r"group|grp|^(u|[cv]_?g)(_|\b)"


@dataclass
class Measured:
    frequencies: Array
    speeds: Array
    bounds: Array | None  # [low or high, point]


def read_measured(path: Path) -> Measured:
    """Speeds or slownesses, by frequency, period or wavelength. Two unnamed columns are the first
    of each."""
    table = {name.lower(): column for name, column in read_in_si(path).items()
             if column.dtype.kind == "f"}

    groups = [name for name in table if re.search(GROUP, name)]
    table = {name: table[name] for name in table if name not in groups}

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
    if speeds is None and groups:
        raise ResultError(f"{path}:1: the column '{groups[0]}' holds group speeds, and the picture "
                          "is of phase speeds; give a column of those, or rename it if it is one")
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


def ridge_table(image: Image) -> str:
    rows = np.transpose([image.frequencies, image.ridge, image.strength])[image.picked]
    return "frequency,slowness,speed,strength\n" + "".join(
        f"{f:.6g},{s:.6g},{1 / s:.6g},{a:.3g}\n" for f, s, a in rows)


def shade_limits(panel: Any, x: Array, limits: list[Array], image: Image) -> None:
    """Greys what the line cannot measure: all but the span between the two `limits`."""
    low, high = panel.get_ylim()
    inner = np.clip(np.sort(limits, axis=0), low, high)
    shade = {"color": "0.55", "alpha": 0.55, "lw": 0}
    panel.fill_between(x, low, inner[0], label="not measurable", **shade)
    panel.fill_between(x, inner[1], high, **shade)
    picked = np.flatnonzero(image.picked)
    first, last = (picked[0], picked[-1]) if picked.size else (-1, -1)
    for span in (slice(0, first % len(x) + 1), slice(last, None)):
        panel.fill_between(x[span], inner[0][span], inner[1][span], **shade)
    if not picked.size:
        panel.set_title(f"No pick, as {image.obstacle}", fontsize="small", wrap=True)


def draw_speeds(result: Result, image: Image, measured: Measured | None) -> Figure:
    """For a line on the surface."""
    figure, (panel,) = new_figure(f"{result.title}: phase speed against frequency", size=(9, 5))
    pace, unit = scaled(image.frequencies, "Hz")
    x, ridge = image.frequencies * pace, 1 / image.ridge[image.picked]
    usual = np.percentile(ridge, [10, 90]) if ridge.size else [2 / image.slownesses[-1]]
    shown = np.append(usual, [] if measured is None else measured.speeds)
    speeds = np.linspace(0.5 * shown.min(), 1.6 * shown.max(), 400)
    coherence = np.array([np.interp(1 / speeds, image.slownesses, column, right=0)
                          for column in image.coherence.T]).T
    picture = panel.imshow(coherence ** 2, cmap="Blues", vmin=0, vmax=1, origin="lower",
                           aspect="auto", extent=(x[0], x[-1], speeds[0], speeds[-1]))
    panel.set(xlabel=f"frequency ({unit})", ylabel="phase speed (m/s)", ylim=speeds[[0, -1]])
    shade_limits(panel, x, [image.frequencies * length for length in image.wavelengths], image)
    panel.plot(x[image.picked][::2], ridge[::2], "o", color="C1", ms=3.5, label="strongest wave")
    if measured:
        spread = None if measured.bounds is None else np.abs(measured.bounds - measured.speeds)
        panel.errorbar(measured.frequencies * pace, measured.speeds, spread, fmt="s", color="k",
                       mfc="w", ms=4, lw=0.8, label="measured")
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
    shade_limits(panel, x, [1e6 / (image.frequencies * length) for length in image.wavelengths],
                 image)
    panel.plot(x[image.picked][::2], 1e6 * image.ridge[image.picked][::2], "o", color="C1", ms=3.5,
               label="strongest wave")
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
