"""A backcalculated survey: the fitted values along the road, and the basins with their fits."""
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .result import ResultError, given, numbers, read_cells, read_facts
from .road import COLOURS, Road, spread_out
from .style import legend_beside, literal, named_scale, new_figure

BASINS_ON_A_PAGE, MOST_PAGES = 24, 20
INDICES = {"SCI": "surface curvature (SCI)", "BDI": "base damage (BDI)",
           "BCI": "base curvature (BCI)"}


class Survey:
    def __init__(self, folder: Path) -> None:
        self.facts = read_facts(folder / "survey.json")
        self.name = given(self.facts.get("given", {}), "title") or folder.resolve().name
        self.stations = read_cells(folder / "stations.csv")
        self.keys = [name[:-4] for name in self.stations if name.endswith(".low")]
        try:
            self.status = np.array(self.stations["status"])
            self.names = self.stations["station"]
            self.fitted = {name + end: numbers(self.stations[name + end])
                           for name in self.keys for end in ("", ".low", ".high")}
            self.misfit = numbers(self.stations["misfit"])
            self.road = Road(folder, self.names, self.stations["status"])
            cells = read_cells(folder / "basins.csv")
            self.sensors = {name: numbers(cells[name])
                            for name in ("row", "offset", "measured", "fitted")}
        except (KeyError, ValueError) as error:
            raise ResultError(f"{folder}: its tables are not as axiwave writes them ({error}); "
                              "run backcalculate again") from error

    def scale_of(self, key: str) -> tuple[float, str]:
        return named_scale(key, np.nanmin(np.abs(self.fitted[key]), initial=np.inf) * 10)

    def draw_road(self) -> Figure:
        figure, panels = new_figure(f"{self.name}: the layers along the road, with 95% ranges",
                                    len(self.keys) + 1, size=(10, 2.3), sharex=True)
        self.road.lay_out(panels)
        for panel, key in zip(panels, self.keys):
            factor, label = self.scale_of(key)
            value, low, high = (self.fitted[key + end] * factor for end in ("", ".low", ".high"))
            self.road.mark(panel, value, low, high)
            self.road.mark_stretches(panel, numbers(self.road.sections.get(key, [])) * factor,
                                     "median of\nthe stretch")
            spread_out(panel, low, high)
            panel.set_title(literal(label), loc="left", fontsize="medium")
        self.road.mark(panels[-1], 100 * self.misfit)
        self.road.mark_top(panels[-1], self.status == "failed", "C3x", "failed")
        panels[-1].set_title("Misfit of the basin (%)", loc="left", fontsize="medium")
        panels[-1].set_ylim(bottom=0)
        legend_beside(panels[0])
        legend_beside(panels[-1])
        return figure

    def draw_deflections(self) -> Figure:
        figure, panels = new_figure(f"{self.name}: measured deflections along the road", 3,
                                    size=(10, 2.3), sharex=True)
        self.road.lay_out(panels)
        order = np.lexsort((np.nan_to_num(self.sensors["offset"], nan=-1), self.sensors["row"]))
        order = order[~np.isnan(self.sensors["offset"][order])]
        rows, along = self.sensors["row"][order].astype(int) - 1, self.road.places
        for ends, label in ((np.diff(rows, prepend=-1) > 0, "nearest sensor"),
                            (np.diff(rows, append=len(along)) > 0, "furthest sensor")):
            panels[0].plot(along[rows[ends]], 1e6 * self.sensors["measured"][order][ends], "o",
                           ms=3, label=label)
        for name, label in INDICES.items():
            panels[1].plot(along, 1e6 * numbers(self.stations[name]), "o", ms=3, label=label)
        panels[2].plot(along, numbers(self.stations["force"]) / 1e3, "ko", ms=3)
        for panel, title in zip(panels, ("Deflection (µm)", "Indices of the basin (µm)",
                                         "Load of the drop (kN)")):
            panel.set_title(title, loc="left", fontsize="medium")
            panel.set_ylim(0, 1.08 * panel.get_ylim()[1])
        legend_beside(panels[0])
        legend_beside(panels[1])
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
            figure.supxlabel("distance from the load (m)")
            figure.supylabel("deflection (µm)")
            for panel in panels[len(page):]:
                panel.remove()
            yield figure
