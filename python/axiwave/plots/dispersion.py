"""Pictures of the speed of each frequency along a line, and curves to lay over them."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .. import arrays
from ..errors import InputError
from ..tables import read_columns
from .gather import Line
from .result import Array, read_facts
from .style import FOOT, new_figure, scaled

MOST_TRACES, COLUMNS, ROWS = 120, 160, 240
FAINTEST = 3e-3  # of the spectrum's peak, where the picture ends


@dataclass
class Curves:
    points: NDArray[Any]
    computed: bool  # whether they are the modes of a result, and not measurements


def read_curves(path: Path) -> Curves:
    file = path / "modes.csv" if path.is_dir() else path
    return Curves(arrays.read_curve(file),
                  file.name == "modes.csv" and (file.parent / "summary.json").is_file())


@dataclass
class Image:
    """The coherence goes [slowness, frequency]. In a hole the slownesses are evenly spaced, and on
    the surface the speeds."""
    frequencies: Array
    slownesses: Array
    coherence: Array
    picks: NDArray[Any]
    wavelengths: list[float]  # the shortest and the longest that the line measures
    guided: bool = False
    spectrum: Array | None = None
    obstacle: str = ""  # why nothing is picked, if that is so


def image_of_run(times: Array, line: Line, curves: Curves | None) -> Image | None:
    if len(times) < 16 or np.ptp(line.distances) == 0:
        return None
    array, obstacle = line.array(times, MOST_TRACES), ""
    try:
        picks = array.pick()
    except InputError as error:
        picks, obstacle = np.zeros(0, arrays.PICKED), str(error)
    taper = np.sin(np.pi / 2 * np.clip(12 * (1 - times / times[-1]), 0, 1)) ** 2
    spectrum = np.abs(np.fft.rfft(array.traces * taper, 4 * len(times))).sum(axis=0)
    bins = np.fft.rfftfreq(4 * len(times), times[1] - times[0])
    highest = max(bins[spectrum >= FAINTEST * spectrum.max()][-1], bins[8])
    frequencies = np.linspace(0, highest, COLUMNS + 1)[1:]
    energy = array.traces[-1] ** 2
    typical = array.distances[-1] / (energy @ times / (energy.sum() or 1) or times[-1])
    speeds = np.percentile(picks["speed"], [5, 95]) if len(picks) else np.array([typical])
    if curves and not curves.computed:
        speeds = np.append(speeds, curves.points["speed"])
    guided = line.axis == "z"
    slownesses = (np.linspace(0, 1.7 / speeds.min(), ROWS + 1)[1:] if guided
                  else 1 / np.linspace(0.5 * speeds.min(), 1.6 * speeds.max(), ROWS))
    gaps = np.diff(array.distances)
    return Image(frequencies, slownesses, array.image(frequencies, slownesses), picks,
                 [gaps[gaps > 1e-9 * gaps.max()].min(), gaps.sum()], guided,
                 np.interp(frequencies, bins, spectrum / spectrum.max()), obstacle)


def image_of_picks(folder: Path) -> Image:
    grid, curve = (read_columns(folder / name) for name in ("image.csv", "curve.csv"))
    frequencies = np.unique(grid["frequency"])
    speeds, coherence = (grid[name].reshape(len(frequencies), -1).T
                         for name in ("phase_speed", "coherence"))
    return Image(frequencies, 1 / speeds[:, 0], coherence,
                 np.array(list(zip(*curve.values())), arrays.PICKED),
                 read_facts(folder / "pick.json")["wavelengths"])


def picks_table(image: Image) -> str:
    assert image.spectrum is not None
    hertz, speeds = image.picks["frequency"], image.picks["speed"]
    return "frequency,slowness,speed,strength\n" + "".join(
        f"{f:.6g},{1 / c:.6g},{c:.6g},{a:.3g}\n"
        for f, c, a in zip(hertz, speeds, np.interp(hertz, image.frequencies, image.spectrum)))


def draw_image(title: str, image: Image, curves: Curves | None) -> Figure:
    """What the line cannot measure is grey."""
    def shown(speeds: Any) -> Any:
        return 1e6 / speeds if image.guided else speeds

    figure, (panel,) = new_figure(
        f"{title}: {'slowness' if image.guided else 'phase speed'} against frequency", size=(9, 5))
    pace, unit = scaled(image.frequencies, "Hz")
    x, (low, high) = image.frequencies * pace, shown(1 / image.slownesses[[0, -1]])
    picture = panel.imshow(image.coherence ** 2, cmap="Blues", vmin=0, vmax=1, origin="lower",
                           aspect="auto", extent=(x[0], x[-1], low, high))
    inner = np.clip(np.sort([shown(image.frequencies * length) for length in image.wavelengths],
                            axis=0), low, high)
    shade = {"color": "0.55", "alpha": 0.55, "lw": 0}
    panel.fill_between(x, low, inner[0], label="not measurable", **shade)
    panel.fill_between(x, inner[1], high, **shade)
    if image.obstacle:
        panel.set_title(f"No pick, as {image.obstacle}", fontsize="small", wrap=True)
    hertz = image.picks["frequency"] * pace
    panel.plot(hertz, shown(image.picks["speed"]), "o", color="C1", ms=3, label="picks")
    if image.spectrum is None:
        panel.fill_between(hertz, image.picks["low"], image.picks["high"], color="C1", alpha=0.3,
                           lw=0, label="95% range")
    elif image.guided:
        panel.plot(x, low + 0.2 * high * image.spectrum, "k-", lw=1, label="spectrum")
    if curves and curves.computed:
        panel.plot(curves.points["frequency"] * pace, shown(curves.points["speed"]), "D",
                   color="C3", mfc="w", ms=3, label="modes")
    elif curves:
        y = shown(curves.points["speed"])
        ends = np.sort([shown(curves.points[end]) for end in ("low", "high")], axis=0)
        panel.errorbar(curves.points["frequency"] * pace, y, np.nan_to_num(np.abs(ends - y)),
                       fmt="s", color="k", mfc="w", ms=4, lw=0.8, label="measured")
    panel.set(xlabel=f"frequency ({unit})", xlim=x[[0, -1]], ylim=(low, high),
              ylabel="slowness (µs/m)" if image.guided else "phase speed (m/s)")
    if image.guided:
        panel.secondary_yaxis("right", functions=(lambda y: y * FOOT, lambda y: y / FOOT)
                              ).set_ylabel("slowness (µs/ft)")
    panel.legend(loc="upper left" if image.guided else "upper right", fontsize="small")
    figure.colorbar(picture, label="coherence", pad=0.02)
    return figure
