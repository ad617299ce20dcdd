"""The axis along a road, with its stretches, that a survey's and a design's pictures share."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.ticker import LogFormatter

from .result import Array, read_cells
from .style import literal

MOST_LABELS = 30
COLOURS = {"ok": "C0", "flagged": "C1"}


class Road:
    def __init__(self, folder: Path, names: list[str], status: list[str]) -> None:
        self.names, self.status = names, np.array(status)
        try:
            self.places, self.numbered = np.array(names, float), True
        except ValueError:
            self.places, self.numbered = np.arange(len(names), dtype=float), False
        path = folder / "sections.csv"
        self.sections = read_cells(path) if path.is_file() else {}
        firsts = [row for row, name in enumerate(names) if not row or name != names[row - 1]]
        ends = np.cumsum([0, *map(int, self.sections.get("stations", []))])
        self.cuts = [[*firsts, len(names)][end] for end in ends]

    def lay_out(self, panels: list[Any]) -> None:
        """A row's place is its station if those are numbers, or else its turn."""
        if self.numbered:
            panels[-1].ticklabel_format(axis="x", style="plain", useOffset=False)
        else:
            stride = -(-len(self.places) // MOST_LABELS)
            labels = [literal(name[:20]) for name in self.names[::stride]]
            panels[-1].set_xticks(self.places[::stride], labels, rotation=90)
        panels[-1].set(xlabel="station")
        for panel in panels:
            for cut in self.cuts[1:-1]:
                panel.axvline(self.places[cut - 1:cut + 1].mean(), color="0.4", lw=0.8, ls="--")

    def mark(self, panel: Any, values: Array, low: Any = None, high: Any = None) -> None:
        for status, colour in COLOURS.items():
            if (rows := self.status == status).any():
                if low is not None:
                    panel.vlines(self.places[rows], low[rows], high[rows], colour, alpha=0.5)
                panel.plot(self.places[rows], values[rows], "o", color=colour, ms=4, label=status)

    def mark_top(self, panel: Any, rows: Any, style: str, label: str) -> None:
        if rows.any():
            panel.plot(self.places[rows], np.ones(rows.sum()), style, clip_on=False, label=label,
                       transform=panel.get_xaxis_transform())

    def mark_stretches(self, panel: Any, values: Array, label: str) -> None:
        for index, (first, end) in enumerate(zip(self.cuts, self.cuts[1:])):
            panel.plot(self.places[[first, end - 1]], 2 * [values[index]], "k-", lw=1.5,
                       label=None if index else label)


def spread_out(panel: Any, low: Array, high: Array) -> None:
    """A logarithmic axis for values that differ widely."""
    if 0 < 8 * np.nanmin(low, initial=np.inf) < np.nanmax(high, initial=0):
        panel.set_yscale("log")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(1.6, 0.4)))
