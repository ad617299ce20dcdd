"""The curves of analysis: modes."""
import numpy as np
from matplotlib.figure import Figure

from .result import Result
from .style import legend_beside, new_figure

LABELS = {"phase_speed": "phase speed (m/s)", "group_speed": "group speed (m/s)",
          "ellipticity": "ellipticity |ux/uz|", "attenuation": "attenuation (1/m)"}
MOST_NAMED = 5


def draw_curves(result: Result) -> Figure | None:
    """A mode's number is its rank at each frequency, so points are not joined."""
    groups = {quantity: names for quantity, names in result.by_quantity().items()
              if any(np.any(abs(result.histories[f"{name}.{quantity}"]) > 0) for name in names)}
    if not groups:
        return None
    figure, panels = new_figure(result.title, len(groups), 1, (8, 3), sharex=True)
    for panel, (quantity, names) in zip(panels, groups.items()):
        for name in names:
            wave = name.rstrip("0123456789")
            mode = int(name[len(wave):])
            label = f"{wave.title()} {mode}" + " and higher" * (mode == MOST_NAMED)
            panel.plot(result.histories["frequency"], result.histories[f"{name}.{quantity}"],
                       "x" if wave == "love" else "o", ms=3.5,
                       color=f"C{mode}" if mode < MOST_NAMED else "0.6",
                       label=label if mode <= MOST_NAMED else None)
        panel.set(ylabel=LABELS[quantity], yscale="log" if quantity == "ellipticity" else "linear")
    legend_beside(panels[0])
    panels[-1].set(xlabel="frequency (Hz)")
    return figure
