"""Contours over receivers that cover an area at one height, with the loads drawn on them."""
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from .result import Result, line_axis
from .style import DIVERGING, new_figure, quantity_axis

LEAST_RECEIVERS, MOST_PANELS = 9, 6


def draw_plan(result: Result) -> Figure | None:
    """A result of several rows shows each receiver's peak."""
    maps = []
    for quantity, names in result.by_quantity().items():
        places = result.positions(names)
        for z in np.unique(places[:, 2].round(9))[::-1]:
            own = np.flatnonzero(places[:, 2].round(9) == z)
            if len(own) >= LEAST_RECEIVERS and line_axis(places[own]) is None:
                rows = np.array([result.histories[f"{names[i]}.{quantity}"] for i in own])
                peaks = rows[np.arange(len(own)), np.abs(rows).argmax(axis=1)]
                if np.ptp(peaks) > 0:
                    maps.append((quantity, z, places[own], peaks))
    maps = maps[:MOST_PANELS]
    if not maps:
        return None
    columns = min(len(maps), 2)
    width, height = np.ptp(maps[0][2], axis=0)[:2]
    figure, panels = new_figure(
        f"{result.title}: plan" + ("" if result.is_static else " of the peaks"),
        -(-len(maps) // columns), columns, (6, 1 + 4.2 * min(max(height / width, 0.35), 1.2)))
    for panel, (quantity, z, places, peaks) in zip(panels, maps):
        factor, label = quantity_axis(quantity, peaks)
        most = np.abs(peaks).max() * factor
        filled = panel.tricontourf(places[:, 0], places[:, 1], peaks * factor, 14, cmap=DIVERGING,
                                   vmin=-most, vmax=most)
        figure.colorbar(filled, ax=panel, label=label)
        limits = panel.get_xlim(), panel.get_ylim()
        for (x, y, _), load in zip(result.sources(), result.model["loads"]):
            panel.add_patch(Circle((x, y), load["radius"], fill=False, color="k", lw=1.5))
            panel.plot(x, y, "k+")
        panel.grid(False)
        panel.set(aspect="equal", xlim=limits[0], ylim=limits[1], ylabel="y (m)",
                  xlabel="x (m)" + ", the loads move this way →" * result.is_moving,
                  title=f"at z = {z + 0.0:.4g} m")
    for panel in panels[len(maps):]:
        panel.remove()
    return figure
