"""A sweep's peaks against what was varied."""
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .histories import MOST_CURVES
from .result import Array, ResultError, numbers, read_cells, share_shown, thinned
from .style import KINDS, colours, key_scale, literal, new_figure, quantity_axis

ACROSS, MOST_PANELS, MOST_CLOUDS, MOST_LABELS = 3, 12, 4, 12


def key_axis(key: str, cells: list[str]) -> tuple[Array | list[str], str]:
    """Numbers in a unit that suits them, or else the texts."""
    try:
        values = np.array(cells, float)
    except ValueError:
        return [literal(cell) for cell in cells], literal(key)
    factor, label = key_scale(key, values)
    return values * factor, label


def families_of(cells: dict[str, list[str]], keys: list[str], key: str) -> list[list[int]]:
    """The rows that differ in one key alone, in its order."""
    x, _ = key_axis(key, cells[key])
    families: dict[tuple[str, ...], list[int]] = {}
    for row in range(len(x)) if isinstance(x, list) else np.argsort(x).tolist():
        families.setdefault(tuple(cells[k][row] for k in keys if k != key), []).append(row)
    return list(families.values())


def draw_against(panel: Any, key: str, cells: list[str], families: list[list[int]],
                 peaks: dict[str, Array]) -> None:
    """Each family is joined by a line."""
    x, label = key_axis(key, cells)
    if isinstance(x, list):
        names = list(dict.fromkeys(x))
        step = -(-len(names) // MOST_LABELS)
        panel.set_xticks(range(0, len(names), step), [name[:20] for name in names[::step]],
                         rotation=30 * (len(names) > 4))
        x = np.array([names.index(name) for name in x], float)
    rows = [row for family in families for row in (*family, -1)]
    for (name, values), colour in zip(peaks.items(), colours(len(peaks))):
        panel.plot(np.append(x, np.nan)[rows], np.append(values, np.nan)[rows], "o-", ms=3, lw=1,
                   color=colour, alpha=1 if len(cells) < 50 else 0.6, label=literal(name))
    panel.set(xlabel=label)


def draw_sweep(folder: Path) -> Iterator[Figure]:
    """Pages of a panel for each quantity and key. Cases that are no product of lists, as those of a
    table, get a histogram too."""
    cells = read_cells(folder / "sweep.csv")
    names = list(cells)
    if "status" not in names:
        raise ResultError(f"{folder}/sweep.csv: axiwave did not write this; run the sweep again")
    keys = names[1:names.index("status")]
    peaks = {name: numbers(cells[name])
             for name in names[names.index("status") + 1:]
             if "." in name and name.rpartition(".")[2][:1] in KINDS}
    peaks = {name: values for name, values in peaks.items() if np.nan_to_num(values).any()}
    if not peaks or not keys:
        raise ResultError(f"{folder}/sweep.csv: no case has any peak; mend the failed cases, or "
                          "add receivers")
    count = len(cells["status"])
    scattered = (math.prod(len(set(cells[key])) for key in keys) > count
                 or len(keys) == 1 and count > 30)
    quantities = dict.fromkeys(name.rpartition(".")[2] for name in peaks)
    wanted = [(quantity, key) for quantity in quantities for key in [""] * scattered + keys]
    across = min(len(keys) + scattered, ACROSS) if len(keys) + scattered != 4 else 2
    for start in range(0, len(wanted), MOST_PANELS):
        page = wanted[start:start + MOST_PANELS]
        figure, panels = new_figure(f"Peaks of {folder.resolve().name}", -(-len(page) // across),
                                    across, (5.5 if across < ACROSS else 4.4, 3.2))
        for index, (panel, (quantity, key)) in enumerate(zip(panels, page)):
            alike = [name for name in peaks if name.endswith(f".{quantity}")]
            columns = [alike[k] for k in thinned([np.nanmax(np.abs(peaks[name])) for name in alike],
                                                 MOST_CLOUDS if count >= 50 else MOST_CURVES)]
            factor, label = quantity_axis(quantity, [peaks[name] for name in columns])
            shown = {name: factor * peaks[name] for name in columns}
            if key:
                draw_against(panel, key, cells[key], families_of(cells, keys, key), shown)
                panel.set(ylabel=f"peak {label}")
            else:
                panel.hist([own[np.isfinite(own)] for own in shown.values()], 30, histtype="step",
                           color=colours(len(shown)), label=list(map(literal, shown)))
                panel.set(xlabel=f"peak {label}", ylabel="cases")
                panel.set_ylim(top=1.4 * panel.get_ylim()[1])  # which leaves room for the legend
            if not index or page[index - 1][0] != quantity:
                panel.set_title(share_shown(len(columns), len(alike)), loc="left", size="medium")
                panel.legend(fontsize="x-small", ncol=1 + len(columns) // 7)
        for panel in panels[len(page):]:
            panel.remove()
        yield figure
