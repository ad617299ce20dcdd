"""The sheet of snapshots, and the animation."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image

from .fields import Snapshot, list_snapshots, read_snapshot
from .result import Result
from .style import DIVERGING, new_figure, quantity_axis, scaled

MOST_FRAMES, MOST_POINTS, SHEET = 60, 40000, 6
SHOWN = {"ur": ("displacement", 0), "uz": ("displacement", 1), "ut": ("displacement", 2),
         "p": ("pressure", 0)}


def choose_quantity(result: Result, listed: list[tuple[float, Path]]) -> str:
    """The pressure if it is recorded; or else uz, unless the ground moves far more sideways."""
    if "p" in result.by_quantity() or not listed:
        return "p"
    frame = read_snapshot(*listed[len(listed) // 3], ["displacement"])
    sizes = np.sqrt((frame.fields["displacement"][frame.pml == 0] ** 2).sum(axis=(0, 1, 2)))
    return ("ur", "uz", "ut")[(sizes * [1, 3, 1]).argmax()] if sizes.any() else "uz"


class Film:
    """A result's snapshots of one quantity, on one colour scale."""

    def __init__(self, result: Result) -> None:
        self.result = result
        listed = list_snapshots(result.folder)
        quantity = self.quantity = choose_quantity(result, listed)
        name, component = SHOWN[quantity]
        self.frames: list[Snapshot] = []
        for time, path in listed[::max(-(-len(listed) // MOST_FRAMES), 1)]:
            frame = read_snapshot(time, path, [name])
            frame.fields = {"shown": frame.fields[name][..., component:component + 1]}
            self.frames.append(frame.resampled(int(np.clip((MOST_POINTS / len(frame.pml)) ** 0.5,
                                                           2, 10))))
        if not self.frames:
            return
        # The load's own peak would leave the waves invisible, so the scale stops below it.
        peaks = [np.percentile(np.abs(f.fields["shown"][f.pml == 0]), 99.5) for f in self.frames]
        limit = float(np.percentile(peaks, 75)) or float(max(peaks)) or 1.0
        self.factor, self.label = quantity_axis(quantity, limit)
        self.limit = limit * self.factor
        first = self.frames[0]
        self.interfaces, self.pml_edge = first.borders(first.material), first.borders(first.pml)
        self.window = self.choose_window(first)
        self.aspect = float(np.ptp(self.window[1]) / np.ptp(self.window[0]))

    def choose_window(self, frame: Snapshot) -> list[tuple[float, float]]:
        """The regular domain, and no more of the PML than shows where it starts."""
        window = []
        for axis, name in enumerate("rz"):
            low, high = self.result.model[name]
            reach, margin = frame.points[..., axis], 0.15 * (high - low)
            window.append((max(reach.min(), low - margin), min(reach.max(), high + margin)))
        return window

    def paint(self, panel: Any, frame: Snapshot) -> Any:
        quads = frame.quads()
        image = panel.tripcolor(frame.points[..., 0].ravel(), frame.points[..., 1].ravel(),
                                frame.fields["shown"].ravel() * self.factor,
                                triangles=np.vstack([quads[:, :3], quads[:, [0, 2, 3]]]),
                                shading="gouraud", cmap=DIVERGING, vmin=-self.limit,
                                vmax=self.limit)
        panel.add_collection(LineCollection(self.interfaces, colors="0.15", linewidths=0.6))
        panel.add_collection(LineCollection(self.pml_edge, colors="green", linewidths=1.2))
        pace, unit = scaled(self.frames[-1].time, "s")
        panel.set(xlim=self.window[0], ylim=self.window[1], aspect="equal",
                  title="at rest" if self.result.is_static else f"{frame.time * pace:.4g} {unit}",
                  xlabel="r (m)", ylabel="z (m)")
        panel.locator_params(axis="x", nbins=2 if self.aspect > 1.8 else 6)
        panel.grid(False)
        return image

    def caption(self) -> str:
        azimuth = np.degrees(self.result.model.get("azimuth", 0))
        turning = max(self.result.summary.get("orders", [0])) > 0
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
        figure.colorbar(image, ax=panels, label=self.label, extend="both", shrink=0.8)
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
                figure.colorbar(image, label=self.label, extend="both")
            canvas.draw()
            figure.set_layout_engine("none")
            pictures.append(Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB"))
        pictures[0].save(path, "GIF", save_all=True, append_images=pictures[1:], duration=180,
                         loop=0)
