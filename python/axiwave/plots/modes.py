"""The curves of analysis: modes."""
import re
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .result import Result, Table
from .style import legend_beside, new_figure, scaled

LABELS = {"phase_speed": "phase speed (m/s)", "group_speed": "group speed (m/s)",
          "ellipticity": "ellipticity |ux/uz|", "attenuation": "attenuation (1/m)"}
IN_A_HOLE = ("Monopole", "Flexural", "Screw")
MOST_NAMED = 5


def look_of(name: str) -> dict[str, Any]:
    """The label and the marks of a mode such as love1 or borehole2_0."""
    *orders, mode = map(int, re.findall(r"\d+", name))
    family = (name.rstrip("0123456789").title() if not orders else IN_A_HOLE[orders[0]]
              if orders[0] < len(IN_A_HOLE) else f"Order {orders[0]}, mode")
    label = "Stoneley" if name == "borehole0_0" else f"{family} {mode}"
    return {"marker": "ox^sv"[orders[0] % 5 if orders else family == "Love"], "ms": 3.5, "ls": "",
            "color": f"C{mode}" if mode < MOST_NAMED else "0.6",
            "label": label + " and higher" * (mode == MOST_NAMED) if mode <= MOST_NAMED else None}


def draw_curves(result: Result) -> Figure | None:
    """A mode's number is its rank at each frequency, so points are not joined."""
    groups = {quantity: names for quantity, names in result.by_quantity().items()
              if any(np.any(abs(result.histories[f"{name}.{quantity}"]) > 0) for name in names)}
    if not groups:
        return None
    figure, panels = new_figure(result.title, len(groups), 1, (8, 3), sharex=True)
    pace, unit = scaled(result.histories["frequency"], "Hz")
    for panel, (quantity, names) in zip(panels, groups.items()):
        for name in names:
            panel.plot(pace * result.histories["frequency"], result.histories[f"{name}.{quantity}"],
                       **look_of(name))
        panel.set(ylabel=LABELS[quantity], yscale="log" if quantity == "ellipticity" else "linear")
    legend_beside(panels[0])
    panels[-1].set(xlabel=f"frequency ({unit})")
    return figure


def draw_fit(result: Result, data: Table) -> Figure:
    figure, (panel,) = new_figure(f"{result.title}: the fitted modes", size=(8, 4.5))
    pace, unit = scaled(data["frequency"], "Hz")
    panel.plot(pace * data["frequency"], data["phase_speed"], "ks", mfc="w", label="measured")
    for name in result.by_quantity().get("phase_speed", []):
        panel.plot(pace * result.histories["frequency"], result.histories[f"{name}.phase_speed"],
                   **look_of(name))
    panel.set(xlabel=f"frequency ({unit})", ylabel=LABELS["phase_speed"])
    legend_beside(panel)
    return figure
