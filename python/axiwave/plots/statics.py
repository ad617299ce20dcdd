"""A static result's single row, as bars."""
import numpy as np
from matplotlib.figure import Figure

from .result import Result, Table, share_shown, thinned
from .style import literal, new_figure, quantity_axis

MOST_BARS = 24


def draw_values(result: Result, other: Table | None = None, other_name: str = "") -> Figure | None:
    """A panel for each quantity; with another table, for those that the two share."""
    groups = {quantity: [name for name in names if other is None or f"{name}.{quantity}" in other]
              for quantity, names in result.by_quantity().items()}
    counts = {quantity: len(names) for quantity, names in groups.items()}
    groups = {quantity: [names[index] for index in thinned(
        [result.histories[f"{name}.{quantity}"][0] for name in names], MOST_BARS)]
        for quantity, names in groups.items() if names}
    if not groups:
        return None
    columns = min(len(groups), 2 if len(groups) <= 4 else 3)
    figure, panels = new_figure(result.title + (f": result and {other_name}" if other else ""),
                                -(-len(groups) // columns), columns,
                                (4.6, 1.2 + 0.28 * max(map(len, groups.values()))))
    for panel, (quantity, names) in zip(panels, groups.items()):
        values = np.array([result.histories[f"{name}.{quantity}"][0] for name in names])
        factor, label = quantity_axis(quantity, values)
        rows = np.arange(len(names))
        bars = panel.barh(rows, values * factor, 0.6, label="result")
        panel.bar_label(bars, fmt="%.4g", padding=6, fontsize="small")
        if other:
            panel.plot([other[f"{name}.{quantity}"][0] * factor for name in names], rows, "C3|",
                       ms=14, mew=2, label=other_name)
        panel.axvline(0, color="k", lw=0.8)
        panel.set_yticks(rows, [literal(name) for name in names])
        panel.use_sticky_edges = False
        panel.margins(x=0.3)
        panel.invert_yaxis()
        panel.set(xlabel=label)
        panel.set_title(share_shown(len(names), counts[quantity]), loc="right", fontsize="small")
    if other:
        panels[0].legend(fontsize="small", loc="lower left", bbox_to_anchor=(0, 1), ncols=2,
                         frameon=False)
    for panel in panels[len(groups):]:
        panel.remove()
    return figure
