"""A sonic log as its analysts draw it: tracks against depth, and the waves of one station."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..tables import read_columns
from . import gather
from .result import Array, ResultError, given, read_facts, read_table
from .style import FOOT, new_figure, quantity_axis, time_axis

CURVES = {"dtc": "C0", "dts": "C3", "dtst": "C2"}
MOST_TRACES = 600


class Log:
    def __init__(self, folder: Path) -> None:
        self.folder, self.facts = folder, read_facts(folder / "log.json")
        self.table = read_columns(folder / "log.csv")
        self.solved = np.flatnonzero(self.table["status"] == "ok")
        if not self.facts or not self.solved.size:
            raise ResultError(f"{folder}: no station of this log was solved; run it again")
        self.title = given(self.facts["given"], "title") or folder.resolve().name
        self.length, self.unit = (FOOT, "ft") if self.facts["feet"] else (1, "m")
        self.depths = self.table["depth"] / self.length
        self.windowed = given(given(self.facts["given"], "output") or {}, "window") is not None
        self.middle = self.solved[len(self.solved) // 2]

    def traces(self, row: int) -> dict[str, Array]:
        return read_table(self.folder / self.table["traces"][row] / "receivers.csv")

    def against_depth(self, panel: Any) -> None:
        half = abs(self.depths[1] - self.depths[0]) / 2 if len(self.depths) > 1 else 0.5
        panel.set(ylabel=f"depth of the array's middle ({self.unit})",
                  ylim=(self.depths.max() + half, self.depths.min() - half))
        panel.ticklabel_format(useOffset=False)

    def draw_tracks(self) -> Figure:
        names = [name for name in CURVES if np.isfinite(self.table[name]).any()]
        figure, panels = new_figure(self.title, 1, len(names) + 1 + self.windowed, (2.6, 7),
                                    sharey=True)
        marks = ".-" if len(self.depths) < 150 else "-"
        for panel, name in zip(panels, names):
            shown = 1e6 * self.length * self.table[name]
            panel.plot(shown, self.depths, marks, color=CURVES[name], label="picked")
            if f"{name}.model" in self.table:
                panel.plot(1e6 * self.length * self.table[f"{name}.model"], self.depths, "k--",
                           lw=1, label="input, over the array")
            low, high = panel.get_xlim()
            panel.set(xlabel=f"{name.upper()} (µs/{self.unit})",
                      xlim=(max(high, 1.03 * np.nanmax(shown)), min(low, 0.97 * np.nanmin(shown))))
        for name, colour in CURVES.items():
            if np.isfinite(self.table[f"{name}.coherence"]).any():
                panels[len(names)].plot(self.table[f"{name}.coherence"], self.depths, marks,
                                        color=colour, label=name.upper())
        panels[len(names)].set(xlabel="coherence", xlim=(0, 1.05))
        if self.windowed:
            factor, label = quantity_axis("p", self.table["amplitude"])
            panels[-1].plot(factor * self.table["amplitude"], self.depths, f"k{marks}")
            panels[-1].set(xlabel=label.replace("pressure p", "amplitude"), xlim=(0, None))
        for panel in panels:
            if panel.get_legend_handles_labels()[0]:
                panel.legend(loc="lower center", bbox_to_anchor=(0.5, 1), fontsize="small",
                             frameon=False)
        self.against_depth(panels[0])
        return figure

    def draw_density(self) -> Figure:
        """The nearest receiver's traces. The square root lets the weak first wave show."""
        rows = np.arange(len(self.depths))[::-(-len(self.depths) // MOST_TRACES)]
        times = self.traces(self.middle)["time"]
        values = np.array([self.traces(row)[self.facts["columns"][0]]
                           if self.table["traces"][row] else np.nan * times for row in rows])
        figure, (panel,) = new_figure(f"{self.title}: variable density", size=(8, 7))
        pace, label = time_axis(times)
        half = (self.depths[rows[1]] - self.depths[0]) / 2 if len(rows) > 1 else 0.5
        panel.imshow(np.sign(values) * np.sqrt(abs(values) / (np.nanmax(abs(values)) or 1)),
                     cmap="Greys", vmin=-0.4, vmax=0.4, aspect="auto", interpolation="nearest",
                     extent=(0, times[-1] * pace, self.depths[rows[-1]] + half,
                             self.depths[0] - half))
        panel.set(xlabel=f"{label} at the nearest receiver")
        panel.grid(False)
        self.against_depth(panel)
        return figure

    def station(self) -> tuple[str, Array, gather.Line]:
        """The title, the times and the array of the middle one."""
        table, distances = self.traces(self.middle), np.array(self.facts["distances"])
        return (f"{self.title}, at {self.depths[self.middle]:.6g} {self.unit}", table["time"],
                gather.Line("p", "z", distances, distances,
                            np.array([table[name] for name in self.facts["columns"]])))

    def picks(self) -> dict[str, tuple[float, float]]:
        """The time and the slowness of each wave at that station."""
        return {name.upper(): (self.table[f"{name}.time"][self.middle], own) for name in CURVES
                if np.isfinite(own := self.table[name][self.middle])}
