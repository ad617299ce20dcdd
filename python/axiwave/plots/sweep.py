"""A sweep's peaks against what was varied."""
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from .histories import MOST_CURVES
from .result import Array, ResultError, numbers, read_cells, share_shown, thinned
from .style import KINDS, colours, key_scale, legend_beside, literal, new_figure, quantity_axis


def key_axis(key: str, cells: list[str]) -> tuple[Array | list[str], str]:
    """Numbers in a unit that suits them, or else the texts."""
    try:
        values = np.array(cells, float)
    except ValueError:
        return [literal(cell) for cell in cells], literal(key)
    factor, label = key_scale(key, values)
    return values * factor, label


def draw_sweep(folder: Path) -> Figure:
    cells = read_cells(folder / "sweep.csv")
    names = list(cells)
    if "status" not in names:
        raise ResultError(f"{folder}/sweep.csv: axiwave did not write this; run the sweep again")
    keys = names[1:names.index("status")]
    peaks = {name: numbers(cells[name])
             for name in names[names.index("status") + 1:]
             if "." in name and name.rpartition(".")[2][:1] in KINDS}
    peaks = {name: values for name, values in peaks.items() if np.nan_to_num(values).any()}
    quantities = list(dict.fromkeys(name.rpartition(".")[2] for name in peaks))
    if not quantities or not keys:
        raise ResultError(f"{folder}/sweep.csv: no case has any peak; mend the failed cases, or "
                          "add receivers")
    figure, panels = new_figure(f"Peaks of {folder.resolve().name}", len(quantities), len(keys),
                                (5.5, 3.2))
    for index, panel in enumerate(panels):
        quantity, key = quantities[index // len(keys)], keys[index % len(keys)]
        alike = [name for name in peaks if name.endswith(f".{quantity}")]
        columns = [alike[k] for k in thinned([np.nanmax(np.abs(peaks[name])) for name in alike],
                                             MOST_CURVES)]
        panel.set_title(share_shown(len(columns), len(alike)), loc="left", fontsize="medium")
        factor, label = quantity_axis(quantity, [peaks[name] for name in columns])
        x, x_label = key_axis(key, cells[key])
        # Cases that differ in this key alone are joined by a line.
        families: dict[tuple[str, ...], list[int]] = {}
        for row in range(len(x)) if isinstance(x, list) else np.argsort(x).tolist():
            families.setdefault(tuple(cells[k][row] for k in keys if k != key), []).append(row)
        for name, colour in zip(columns, colours(len(columns))):
            for number, rows in enumerate(families.values()):
                panel.plot([x[row] for row in rows], peaks[name][rows] * factor, "o-", ms=3, lw=1,
                           color=colour, label=None if number else literal(name))
        panel.set(xlabel=x_label, ylabel=f"peak {label}")
        if key == keys[-1]:
            legend_beside(panel)
    return figure
