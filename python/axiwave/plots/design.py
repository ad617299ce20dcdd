"""A design: the life of each criterion, and along a road the life and the thickness."""
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from .result import ResultError, given, numbers, read_cells, read_facts
from .road import Road, spread_out
from .style import legend_beside, literal, new_figure


class Design:
    def __init__(self, folder: Path) -> None:
        self.cells = read_cells(folder / "design.csv")
        self.facts = read_facts(folder / "design.json")
        self.has_road = (folder / "stations.csv").is_file()
        try:
            self.name = given(self.facts["given"], "title") or folder.resolve().name
            self.road = Road(folder, self.cells["station"], self.cells["status"])
            self.passes, self.low, self.thickness = (
                numbers(self.cells[name]) for name in ("passes", "passes.low", "thickness"))
        except (KeyError, ValueError) as error:
            raise ResultError(f"{folder}: its files are not as axiwave writes them ({error}); "
                              "run design again") from error
        self.per_year, self.wanted = self.facts["passes_per_year"], self.facts["passes"]
        self.layer = self.facts["material"] and (
            "Overlay" if self.facts["overlay"] else f"Thickness of {self.facts['material']}")

    def draw_criteria(self) -> Figure | None:
        passes = {law["name"]: numbers(self.cells[f"{law['name']}.passes"])[0]
                  for law in self.facts["criteria"]}
        passes = {name: value for name, value in passes.items() if np.isfinite(value)}
        if not passes:
            return None
        figure, (panel,) = new_figure(f"{self.name}: life as the pavement stands",
                                      size=(8, 1 + 0.5 * len(passes)))
        bars = panel.barh([literal(name) for name in passes], list(passes.values()), 0.6, log=True)
        panel.bar_label(bars, [f"{value:,.0f}" for value in map(rounded, passes.values())],
                        padding=4)
        if self.wanted:
            panel.axvline(self.wanted, color="C3", label="required")
            legend_beside(panel)
        ends = [*passes.values(), *filter(None, [self.wanted])]
        panel.set(xlabel="passes", xlim=(min(ends) / 10, max(ends) * 10))
        panel.invert_yaxis()
        return figure

    def draw(self) -> Figure | None:
        if not self.has_road:
            return self.draw_criteria()
        figure, panels = new_figure(f"{self.name}: what the road bears, and what it needs",
                                    1 + bool(self.layer), size=(10, 3), sharex=True)
        self.road.lay_out(panels)
        each = self.per_year or 1e6
        life, low = (np.where(np.isinf(own), np.nan, own / each) for own in (self.passes, self.low))
        self.road.mark(panels[0], life, low, life)
        self.road.mark_top(panels[0], self.road.status == "failed", "C3x", "failed")
        if self.wanted:
            panels[0].axhline(self.wanted / each, color="C3", lw=1, label="required")
        spread_out(panels[0], np.fmin(low, life), life)
        panels[0].set_title(f"Remaining life ({'years' if self.per_year else 'million passes'}), "
                            "with a bar down to its 5th percentile", loc="left", fontsize="medium")
        legend_beside(panels[0])
        if self.layer:
            self.road.mark(panels[1], 1e3 * self.thickness)
            self.road.mark_stretches(panels[1], 1e3 * numbers(self.road.sections["thickness"]),
                                     "serves 85% of\nthe stretch")
            self.road.mark_top(panels[1], np.isnan(self.thickness) & (self.road.status != "failed"),
                               "C3^", "the thickest\nfails")
            panels[1].set_title(literal(f"{self.layer} (mm)"), loc="left", fontsize="medium")
            panels[1].set_ylim(np.array([-0.03, 1]) * max(panels[1].get_ylim()[1], 10))
            legend_beside(panels[1])
        return figure


def rounded(value: float) -> float:
    """To the three digits that a life is worth."""
    return float(f"{value:.3g}")
