"""A backcalculated survey: the fitted values along the road, and the basins with their fits."""
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from .result import Array, ResultError, numbers, read_cells
from .style import key_scale, legend_beside, literal, new_figure

BASINS_ON_A_PAGE, MOST_PAGES, MOST_LABELS = 24, 20, 30
COLOURS = {"ok": "C0", "flagged": "C1"}


class Survey:
    def __init__(self, folder: Path) -> None:
        self.name = folder.resolve().name
        self.stations = read_cells(folder / "stations.csv")
        self.keys = [name[:-4] for name in self.stations if name.endswith(".low")]
        try:
            self.status = np.array(self.stations["status"])
            self.names = self.stations["station"]
            self.fitted = {name + end: numbers(self.stations[name + end])
                           for name in self.keys for end in ("", ".low", ".high")}
            self.misfit = numbers(self.stations["misfit"])
            cells = read_cells(folder / "basins.csv")
            self.sensors = {name: numbers(cells[name])
                            for name in ("row", "offset", "measured", "fitted")}
        except (KeyError, ValueError) as error:
            raise ResultError(f"{folder}: its tables are not as axiwave writes them ({error}); "
                              "run backcalculate again") from error

    def lay_out_road(self, panel: Any) -> Array:
        """Each row's place: its station if those are numbers, or else its turn."""
        try:
            places = np.array(self.names, float)
        except ValueError:
            places = np.arange(len(self.names), dtype=float)
            stride = -(-len(places) // MOST_LABELS)
            labels = [literal(name[:20]) for name in self.names[::stride]]
            panel.set_xticks(places[::stride], labels, rotation=90)
        else:
            panel.ticklabel_format(axis="x", style="plain", useOffset=False)
        panel.set(xlabel="station")
        return places

    def draw_road(self) -> Figure:
        figure, panels = new_figure(f"{self.name}: fitted values, with their 95% ranges",
                                    len(self.keys) + 1, size=(10, 2.3), sharex=True)
        places = self.lay_out_road(panels[-1])
        for panel, key in zip(panels, self.keys):
            factor, label = key_scale(key, np.nanmin(np.abs(self.fitted[key]), initial=np.inf) * 10)
            value, low, high = (self.fitted[key + end] * factor for end in ("", ".low", ".high"))
            for status, colour in COLOURS.items():
                if (rows := self.status == status).any():
                    panel.vlines(places[rows], low[rows], high[rows], colour, alpha=0.5)
                    panel.plot(places[rows], value[rows], "o", color=colour, ms=4, label=status)
            if 0 < 8 * np.nanmin(low, initial=np.inf) < np.nanmax(high, initial=0):
                panel.set_yscale("log")
                panel.yaxis.set_major_formatter("{x:g}")
                panel.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(1.6, 0.4)))
            panel.set_title(label, loc="left", fontsize="medium")
        for status, colour in COLOURS.items():
            if (rows := self.status == status).any():
                panels[-1].plot(places[rows], 100 * self.misfit[rows], "o", color=colour, ms=4,
                                label=status)
        if (failed := places[self.status == "failed"]).size:
            panels[-1].plot(failed, 0 * failed, "C3x", clip_on=False, label="failed")
        panels[-1].set_title("misfit (%)", loc="left", fontsize="medium")
        panels[-1].set_ylim(bottom=0)
        legend_beside(panels[-1])
        return figure

    def draw_basin(self, panel: Any, row: int) -> None:
        own = np.flatnonzero(self.sensors["row"] == row + 1)
        own = own[np.argsort(self.sensors["offset"][own])]
        offset, measured, fitted = (self.sensors[name][own]
                                    for name in ("offset", "measured", "fitted"))
        used = ~np.isnan(fitted)
        panel.plot(offset[used], 1e6 * measured[used], "ko", ms=4, label="measured")
        panel.plot(offset[~used], 1e6 * measured[~used], "C3x", label="not fitted")
        panel.plot(offset[used], 1e6 * fitted[used], color=COLOURS.get(self.status[row], "C0"),
                   label="fit")
        outcome = f"{100 * self.misfit[row]:.2g}%" if used.any() else "failed"
        panel.set_title(literal(f"{self.names[row][:20]}, drop {self.stations['drop'][row]}: ")
                        + outcome, fontsize="medium")
        panel.set_ylim(1.1e6 * np.nanmax(measured, initial=1e-7), 0)

    def draw_basins(self) -> Iterator[Figure]:
        """In pages. A very long survey is thinned evenly."""
        rows = range(0, len(self.names), -(-len(self.names) // (BASINS_ON_A_PAGE * MOST_PAGES)))
        for start in range(0, len(rows), BASINS_ON_A_PAGE):
            page = rows[start:start + BASINS_ON_A_PAGE]
            columns = min(len(page), 4)
            figure, panels = new_figure(f"{self.name}: basins, their fits and misfits",
                                        -(-len(page) // columns), columns,
                                        (max(3, 6 / columns), 2))
            for panel, row in zip(panels, page):
                self.draw_basin(panel, row)
            legend_beside(panels[columns - 1])
            figure.supxlabel("offset (m)")
            figure.supylabel("deflection (µm)")
            for panel in panels[len(page):]:
                panel.remove()
            yield figure
