"""The sheet of snapshots, and the animation."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize, SymLogNorm
from matplotlib.figure import Figure
from PIL import Image

from .fields import Snapshot, list_snapshots, read_slice, read_snapshot
from .result import Result
from .style import DIVERGING, new_figure, quantity_axis, scaled

MOST_FRAMES, MOST_POINTS, SHEET = 60, 40000, 6
TALLEST = 4.0
SHOWN = {"ur": ("displacement", 0), "uz": ("displacement", 1), "ut": ("displacement", 2),
         "p": ("pressure", 0)}


def read_frame(result: Result, listed: tuple[float, Path], name: str, plan: bool) -> Snapshot:
    """In 3D, a slice through the first load."""
    if result.is_3d:
        return read_slice(*listed, [name], 1 + plan, result.sources()[0, 1 + plan])
    return read_snapshot(*listed, [name])


def choose_quantity(result: Result, listed: list[tuple[float, Path]]) -> str:
    """The pressure if it is recorded; or else uz, unless the ground moves far more sideways."""
    if "p" in result.by_quantity() or not listed:
        return "p"
    frame = read_frame(result, listed[len(listed) // 3], "displacement", False)
    sizes = np.sqrt((frame.fields["displacement"][frame.pml == 0] ** 2).sum(axis=(0, 1, 2)))
    return ("ur", "uz", "ut")[(sizes * [1, 3, 1]).argmax()] if sizes.any() else "uz"


class Film:
    """A result's snapshots of one quantity, on one colour scale."""

    def __init__(self, result: Result, plan: bool = False) -> None:
        self.result = result
        self.axes = ("xy" if plan else "xz") if result.is_3d else "rz"
        listed = list_snapshots(result.folder)
        quantity = self.quantity = choose_quantity(result, listed)
        name, component = SHOWN[quantity]
        self.frames: list[Snapshot] = []
        for time, path in listed[::max(-(-len(listed) // MOST_FRAMES), 1)]:
            frame = read_frame(result, (time, path), name, plan)
            frame.fields = {"shown": frame.fields[name][..., component:component + 1]}
            self.frames.append(frame.resampled(int(np.clip((MOST_POINTS / len(frame.pml)) ** 0.5,
                                                           2, 10))))
        if not self.frames:
            return
        # The scale holds the peak. Where that would leave the waves invisible, it is linear only
        # up to their size, and logarithmic beyond.
        sizes = [np.abs(f.fields["shown"][f.pml == 0]) for f in self.frames]
        peak = float(max(size.max() for size in sizes)) or 1.0
        waves = float(np.percentile([np.percentile(size, 99.5) for size in sizes], 75)) or peak
        self.factor, self.label = quantity_axis(
            {"ur": "ux", "ut": "uy"}.get(quantity, quantity) if result.is_3d else quantity, peak)
        self.peak = peak * self.factor
        self.scale: dict[str, Any] = {"vmin": -self.peak, "vmax": self.peak}
        self.ticks = None
        if peak > 3 * waves:
            knee = 10 ** np.floor(np.log10(waves * self.factor))
            self.scale = {"norm": SymLogNorm(knee, 1.5, base=10, **self.scale)}
            decades = knee * 10 ** np.arange(np.log10(self.peak / knee / 1.8))
            self.ticks = [0, *decades, *-decades, self.peak, -self.peak]
        first = self.frames[0]
        self.interfaces = first.borders(first.material, outline=result.is_3d)
        self.pml_edge = first.borders(first.pml)
        self.window = self.choose_window(first)
        aspect = float(np.ptp(self.window[1]) / np.ptp(self.window[0]))
        self.aspect = min(aspect, TALLEST)  # a borehole is drawn wider than it is
        self.widening = self.aspect / aspect

    def stops(self) -> list[float]:
        """The values at equal steps along the colour scale."""
        norm = self.scale.get("norm") or Normalize(**self.scale)
        return [float(f"{value:.3g}") for value in norm.inverse(np.linspace(0, 1, 65))]

    def choose_window(self, frame: Snapshot) -> list[tuple[float, float]]:
        """The regular domain, and no more of the PML than shows where it starts."""
        window = []
        for axis, name in enumerate(self.axes.replace("x", "r")):
            low, high = self.result.model[name]
            reach, margin = frame.points[..., axis], 0.15 * (high - low)
            window.append((max(reach.min(), low - margin), min(reach.max(), high + margin)))
        return window

    def paint(self, panel: Any, frame: Snapshot) -> Any:
        quads = frame.quads()
        image = panel.tripcolor(frame.points[..., 0].ravel(), frame.points[..., 1].ravel(),
                                frame.fields["shown"].ravel() * self.factor,
                                triangles=np.vstack([quads[:, :3], quads[:, [0, 2, 3]]]),
                                shading="gouraud", cmap=DIVERGING, rasterized=True, **self.scale)
        panel.add_collection(LineCollection(
            self.interfaces, colors="0.15", linewidths=0.6,
            alpha=1 if len(np.unique(frame.material)) < 12 else 0.15))
        panel.add_collection(LineCollection(self.pml_edge, colors="green", linewidths=1.2))
        pace, unit = scaled(self.frames[-1].time, "s")
        panel.set(xlim=self.window[0], ylim=self.window[1], aspect=self.widening,
                  title="at rest" if self.result.is_static else f"{frame.time * pace:.4g} {unit}",
                  xlabel=f"{self.axes[0]} (m)", ylabel=f"{self.axes[1]} (m)")
        panel.locator_params(axis="x", nbins=2 if self.aspect > 1.8 else 5)
        panel.ticklabel_format(useOffset=False)
        panel.grid(False)
        return image

    def caption(self) -> str:
        azimuth = np.degrees(self.result.model.get("azimuth", 0))
        turning = any(self.result.summary.get("orders", []))
        if self.result.is_3d:
            axis = 2 if self.axes == "xy" else 1
            return f"{self.result.title}, at {'xyz'[axis]} = {self.result.sources()[0, axis]:g} m"
        return self.result.title + f", at azimuth {azimuth:.4g}°" * turning + (
            " (the PML starts at the green line)" if self.pml_edge else "")

    def panel_size(self, longest: float) -> tuple[float, float]:
        width = longest / max(self.aspect, 1)
        return width + 0.9, width * self.aspect + 0.6

    def draw_sheet(self) -> Figure:
        count = min(len(self.frames), SHEET)
        columns = min(count, 6 if self.aspect > 1.8 else 3 if self.aspect > 0.4 else 2)
        size = self.panel_size(6 if self.aspect > 1.8 or count == 1 else 3.4)
        figure, panels = new_figure(self.caption(), -(-count // columns), columns,
                                    (max(size[0], 6 / columns), size[1]), sharex=True, sharey=True)
        for index, panel in enumerate(panels[:count]):
            frame = self.frames[(2 * index + 1) * len(self.frames) // (2 * count)]
            image = self.paint(panel, frame)
            panel.label_outer()
        figure.colorbar(image, ax=panels, label=self.label, shrink=0.8, ticks=self.ticks,
                        format="%.4g")
        for panel in panels[count:]:
            panel.set_visible(False)
        return figure

    def save_animation(self, path: Path) -> None:
        width, height = self.panel_size(5)
        figure, (panel,) = new_figure(self.caption(), size=(max(width + 1.2, 5), height))
        canvas = FigureCanvasAgg(figure)
        pictures: list[Any] = []
        for frame in self.frames:
            panel.clear()
            image = self.paint(panel, frame)
            if not pictures:
                figure.colorbar(image, label=self.label, ticks=self.ticks, format="%.4g")
            canvas.draw()
            figure.set_layout_engine("none")
            pictures.append(Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB"))
        pictures[0].save(path, "GIF", save_all=True, append_images=pictures[1:], duration=180,
                         loop=0)
