"""A harmonic result: amplitudes and phases, and a plate's stiffness and damping."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .result import Result, Table, share_shown, thinned
from .style import colours, legend_beside, literal, new_figure, quantity_axis, scaled

MOST_CURVES, MOST_PANELS = 12, 12
MOTIONS = {"vertical": ("N/m", "N s/m"), "horizontal": ("N/m", "N s/m"),
           "rocking": ("N m/rad", "N m s/rad"), "torsion": ("N m/rad", "N m s/rad")}


def complex_columns(table: Table) -> dict[str, Any]:
    return {name[:-5]: table[name] + 1j * table[name[:-5] + ".imag"] for name in table
            if name.endswith(".real") and name[:-5] + ".imag" in table}


def amplitudes(result: Result) -> Result:
    """The same result with a column of amplitudes for each complex one."""
    sizes = {name: np.abs(values) for name, values in complex_columns(result.histories).items()}
    return Result(result.folder, result.summary,
                  {"frequency": result.histories["frequency"], **sizes})


def marker_for(values: Any) -> str:
    return "o-" if len(values) <= 30 else "-"


def draw_response(result: Result) -> Figure | None:
    """Each quantity's amplitude, and its phase ahead of the load."""
    groups, values = amplitudes(result).by_quantity(), complex_columns(result.histories)
    if not groups:
        return None
    hertz = result.histories["frequency"]
    figure, panels = new_figure(result.title, len(groups), 2, (5.2, 2.8), sharex=True)
    for size, phase, (quantity, names) in zip(panels[::2], panels[1::2], groups.items()):
        peaks = np.array([np.abs(values[f"{name}.{quantity}"]).max() for name in names])
        factor, label = quantity_axis(quantity, peaks)
        shown = thinned(peaks, MOST_CURVES)
        for index, colour in zip(shown, colours(len(shown))):
            curve = values[f"{names[index]}.{quantity}"]
            size.plot(hertz, np.abs(curve) * factor, marker_for(hertz), color=colour, ms=3)
            heard = np.abs(curve) > 1e-9 * peaks.max()
            phase.plot(hertz[heard], np.angle(curve[heard], deg=True), "o", color=colour, ms=3,
                       label=literal(names[index]))
        size.set(ylabel=label, ylim=(0, None))
        size.set_title(share_shown(len(shown), len(names)), loc="left", fontsize="medium")
        phase.set(ylabel="phase (°)", ylim=(-190, 190), yticks=range(-180, 181, 90))
        legend_beside(phase)
    for panel in panels[-2:]:
        panel.set(xlabel="frequency (Hz)")
    return figure


def draw_decay(result: Result) -> Figure | None:
    """Amplitude against the distance from the first load, for the highest receivers."""
    sizes = amplitudes(result)
    groups = sizes.by_quantity()
    places = result.positions(list(result.model["receivers"]))
    names = [name for name, place in zip(result.model["receivers"], places)
             if place[2] == places[:, 2].max()]
    distances = np.linalg.norm(result.positions(names) - result.sources()[0], axis=1)
    if len(np.unique(distances.round(9))) < 3:
        return None
    hertz, order = result.histories["frequency"], np.argsort(distances)
    rows = thinned(np.ones(len(hertz)), 8)
    groups = {quantity: own for quantity, own in groups.items() if set(names) <= set(own)}
    figure, panels = new_figure(f"{result.title}: amplitude against distance", len(groups))
    for panel, quantity in zip(panels, groups):
        table = np.array([sizes.histories[f"{names[index]}.{quantity}"] for index in order])
        factor, label = quantity_axis(quantity, table)
        for row, colour in zip(rows, colours(len(rows))):
            panel.plot(distances[order], table[:, row] * factor, marker_for(order), color=colour,
                       ms=3, label=f"{hertz[row]:.4g} Hz")
        panel.set(xlabel="distance from the load (m)", ylabel=label,
                  yscale="log" if table.min() > 1e-6 * table.max() else "linear")
        legend_beside(panel)
    return figure


def draw_impedance(result: Result) -> Figure | None:
    table = result.table("impedance.csv")
    if table is None:
        return None
    hertz, values = table["frequency"], complex_columns(table)
    figure, panels = new_figure(f"{result.title}: stiffness and damping of the massless plate",
                                len(MOTIONS), 2, (5.2, 2.2), sharex=True)
    for row, (motion, units) in enumerate(MOTIONS.items()):
        curves = values[motion].real, values[motion].imag / (2 * np.pi * hertz)
        for panel, curve, unit, kind in zip(panels[2 * row:], curves, units,
                                            ("stiffness", "dashpot")):
            factor, unit = scaled(curve, unit)
            panel.plot(hertz, curve * factor, marker_for(hertz), ms=3)
            panel.axhline(0, color="k", lw=0.8)
            panel.set(title=f"{motion} {kind}", ylabel=unit)
    for panel in panels[-2:]:
        panel.set(xlabel="frequency (Hz)")
    return figure


def draw_overlay(result: Result, other: Table, other_name: str) -> Figure | None:
    ours = complex_columns({**(result.table("impedance.csv") or {}), **result.histories})
    theirs = complex_columns(other)
    shared = [name for name in ours if name in theirs][:MOST_PANELS]
    if not shared:
        return None
    columns = min(len(shared), 3)
    figure, panels = new_figure(f"{result.title}: result and {other_name}",
                                -(-len(shared) // columns), columns, (4.4, 2.5))
    for panel, name in zip(panels, shared):
        factor, label = (scaled(np.abs(ours[name]), MOTIONS[name][0]) if name in MOTIONS
                         else quantity_axis(name.rpartition(".")[2], np.abs(ours[name])))
        for part, colour in (("real", "C0"), ("imag", "C3")):
            panel.plot(next(iter(other.values())), getattr(theirs[name], part) * factor, "o",
                       color=colour, mfc="none", label=f"{other_name}, {part}")
            panel.plot(result.histories["frequency"], getattr(ours[name], part) * factor,
                       color=colour, label=f"result, {part}")
        panel.set(title=literal(name), xlabel="frequency (Hz)", ylabel=label)
    panels[0].legend(fontsize="small")
    for panel in panels[len(shared):]:
        panel.remove()
    return figure
