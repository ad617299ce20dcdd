"""An inversion's profiles, beside the curve and its fit."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..tables import read_columns
from .result import read_facts
from .style import new_figure

MOST_PROFILES = 150


def staircase(thickness: Any, speeds: Any, bottom: float) -> tuple[Any, Any]:
    depths = np.cumsum([0, *thickness[:-1]])
    return np.repeat(speeds, 2), np.repeat([*depths, max(bottom, depths[-1])], 2)[1:-1]


def vs30_of(facts: dict[str, Any]) -> str:
    return "Vs30 is {value:.0f} m/s, with a 95% range of {low:.0f} to {high:.0f} m/s".format(
        **facts["vs30"])


def draw_profiles(folder: Path) -> Figure:
    facts = read_facts(folder / "invert.json")
    found, ensemble, points = (read_columns(folder / f"{name}.csv")
                               for name in ("profile", "ensemble", "fitted"))
    figure, (ground, curve) = new_figure(vs30_of(facts), 1, 2, (5, 5))
    depth = facts["depth"]
    bottom, models = 1.15 * max(depth, 30), np.unique(ensemble["model"])
    for model in models[::max(1, len(models) // MOST_PROFILES)]:
        rows = ensemble["model"] == model
        ground.plot(*staircase(ensemble["thickness"][rows], ensemble["cs"][rows], bottom),
                    color="C0", alpha=0.15, lw=0.8,
                    label="others that fit" if model == models[0] else None)
    ground.plot(*staircase(found["thickness"], found["cs"], bottom), "k", label="the best")
    ground.axhspan(depth, bottom, color="0.5", alpha=0.2, label="not resolved")
    ground.set(xlabel="shear speed (m/s)", ylabel="depth (m)", ylim=(bottom, 0),
               xlim=(0, 1.1 * max(np.percentile(ensemble["cs"], 99), found["cs"].max())))
    ground.legend(loc="upper right", fontsize="small")
    for index, (wave, mode) in enumerate(sorted(set(zip(points["wave"], points["mode"])))):
        rows = np.flatnonzero((points["wave"] == wave) & (points["mode"] == mode))
        rows = rows[np.argsort(points["frequency"][rows])]
        hertz, speeds = points["frequency"][rows], points["phase_speed"][rows]
        curve.errorbar(hertz, speeds, 1.96 * points["noise"][rows] * speeds, fmt="o", ms=3, lw=0.8,
                       color=f"C{index}", label=f"{wave.title()} {mode:.0f}, with 95% ranges")
        curve.plot(hertz, points["fitted"][rows], "k", lw=1, label=None if index else "the best")
    curve.set(xlabel="frequency (Hz)", ylabel="phase speed (m/s)")
    curve.legend(fontsize="small")
    return figure
