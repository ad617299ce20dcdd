"""Pictures against time, and the deflection basin."""
import json
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .result import Result, Table, line_axis, share_shown, thinned
from .style import (colours, key_scale, legend_beside, literal, new_figure, quantity_axis, scaled,
                    time_axis)

MOST_CURVES, PAGE = 12, 24


def add_travel(panel: Any, speed: float, duration: float) -> None:
    """A second axis, of how far moving loads are past their given places."""
    axis = panel.secondary_xaxis("top", functions=(lambda time: speed * (time - duration / 2),
                                                   lambda way: way / speed + duration / 2))
    axis.set_xlabel("the loads' travel (m)", fontsize="small")


def draw_drop(result: Result) -> Figure | None:
    load = result.table("load.csv")
    if load is None:
        return None
    figure, (panel,) = new_figure(f"{result.title}: the force on the plate")
    (pace, time_label), (factor, unit) = time_axis(load["time"]), scaled(load["force"], "N")
    panel.plot(load["time"] * pace, load["force"] * factor)
    panel.set(xlabel=time_label, ylabel=f"force ({unit})")
    panel.margins(x=0)
    return figure


def draw_receivers(result: Result) -> Figure | None:
    groups = result.by_quantity()
    if not groups:
        return None
    columns = 1 + (len(groups) > 3)
    figure, panels = new_figure(result.title, -(-len(groups) // columns), columns)
    pace, time_label = time_axis(result.histories["time"])
    for panel, (quantity, names) in zip(panels, groups.items()):
        peaks = [np.abs(result.histories[f"{name}.{quantity}"]).max() for name in names]
        receivers = [names[index] for index in thinned(peaks, MOST_CURVES)]
        panel.set_title(share_shown(len(receivers), len(names)), loc="left", fontsize="medium")
        curves = [result.histories[f"{name}.{quantity}"] for name in receivers]
        factor, label = quantity_axis(quantity, curves)
        for name, curve, colour in zip(receivers, curves, colours(len(curves))):
            panel.plot(result.histories["time"] * pace, curve * factor, color=colour, lw=1.3,
                       label=literal(name))
        panel.set(xlabel=time_label, ylabel=label)
        panel.margins(x=0)
        if result.is_moving:
            add_travel(panel, result.model["speed"] / pace, result.histories["time"][-1] * pace)
        legend_beside(panel)
    for panel in panels[len(groups):]:
        panel.remove()
    return figure


def draw_basin(result: Result) -> Figure | None:
    """The deflection of the highest receivers, if in a line: at its peak, and as it develops."""
    receivers = result.by_quantity().get("uz", [])
    places = result.positions(receivers)
    level = np.flatnonzero(places[:, 2] == places[:, 2].max(initial=-np.inf))
    axis = line_axis(places[level])
    if axis is None:
        return None
    top = level[np.argsort(places[level, axis])]
    r, times = places[top, axis], result.histories["time"]
    uz = np.array([result.histories[f"{receivers[i]}.uz"] for i in top])
    factor, label = quantity_axis("uz", uz)
    pace, unit = scaled(times, "s")
    figure, (panel,) = new_figure(f"{result.title}: deflection basin", size=(8, 4))
    deepest = int(np.abs(uz).max(axis=0).argmax())
    rows = np.unique(np.minimum(deepest * np.array([2, 3, 4, 6, 7]) // 4, len(times) - 1))
    for row, colour in zip([] if result.is_static else rows, colours(len(rows))):
        panel.plot(r, uz[:, row] * factor, color=colour, lw=1,
                   label=f"at {times[row] * pace:.4g} {unit}")
    peaks = uz[np.arange(len(r)), np.abs(uz).argmax(axis=1)]
    panel.plot(r, peaks * factor, "ko-", lw=2, label="each receiver's peak")
    panel.set(xlabel=f"{result.axis_name(axis)} (m)", ylabel=label)
    if not result.is_static:
        legend_beside(panel)
    return figure


def draw_energy(result: Result) -> Figure | None:
    energy = result.table("energy.csv")
    if energy is None or not energy["total"].any():
        return None
    figure, panels = new_figure(f"{result.title}: energy in the domain", 2, sharex=True)
    pace, time_label = time_axis(energy["time"])
    joules = "J/m" if result.model["geometry"] == "plane-strain" else "J"
    factor, unit = scaled(energy["total"], joules)
    for name, line in (("kinetic", "C0-"), ("strain", "C1-"), ("total", "k-"), ("work", "C2--")):
        panels[0].plot(energy["time"] * pace, energy[name] * factor, line, lw=1.3, label=name)
    panels[0].set(ylabel=f"energy ({unit})")
    share = energy["total"] / energy["total"].max()
    panels[1].semilogy(energy["time"] * pace, np.where(share > 0, share, np.nan), "k-", lw=1.3)
    floor = np.abs(share[share.argmax():]).min()
    panels[1].set(xlabel=time_label, ylabel="total energy / its peak",
                  ylim=(min(max(floor / 10, 1e-20), 1e-2), 2))
    panels[1].margins(x=0)
    legend_beside(panels[0])
    return figure


def draw_error(result: Result) -> Figure | None:
    error = result.table("error.csv")
    if error is None:
        return None
    figure, panels = new_figure(f"{result.title}: error against the reference", 2, sharex=True)
    pace, time_label = time_axis(error["time"])
    peak = error["reference_norm"].max() or 1
    panels[0].plot(error["time"] * pace, error["norm"] / peak, "C0-", label="result")
    panels[0].plot(error["time"] * pace, error["reference_norm"] / peak, "k--", label="reference")
    panels[0].set(ylabel="norm / the reference's peak")
    panels[1].plot(error["time"] * pace, error["error_percent"], "C3-")
    panels[1].set(xlabel=time_label, ylabel="e(t) (%)", ylim=(0, None))
    panels[1].margins(x=0)
    legend_beside(panels[0])
    return figure


def draw_overlays(result: Result, other: Table, other_name: str) -> list[Figure | None]:
    """Each column that the two share, in a panel of its own, on as many pages as that takes."""
    shared = [name for name in list(result.histories)[1:]
              if name in other and (other[name].any() or result.histories[name].any())]
    return [draw_overlay(result, other, other_name, shared[first:first + PAGE])
            for first in range(0, len(shared), PAGE)]


def add_fitted_values(figure: Figure, result: Result) -> None:
    report = json.loads((result.folder / "fit.json").read_text(encoding="utf-8"))
    lines = []
    for key, own in report["parameters"].items():
        factor, label = key_scale(key, own["value"])
        known = own.get("low") is not None and own.get("high") is not None
        lines.append(f"{label}: {own['value'] * factor:.4g}" + (
            f"  (95%: {own['low'] * factor:.4g} to {own['high'] * factor:.4g})" if known else "")
            + ", poorly determined" * (not own.get("determined", True)))
    if report["misfit"] is not None:
        lines.append(f"misfit {100 * report['misfit']:.3g}%")
    figure.set_figheight(figure.get_figheight() + 0.2 * len(lines))
    figure.supxlabel("\n".join(lines), fontsize="medium")


def draw_overlay(result: Result, other: Table, other_name: str, shared: list[str]) -> Figure:
    columns = min(len(shared), 2 if len(shared) <= 4 else 3)
    figure, panels = new_figure(f"{result.title}: result and {other_name}",
                                -(-len(shared) // columns), columns, (4.4, 2.5))
    pace, time_label = time_axis(result.histories["time"])
    for panel, name in zip(panels, shared):
        factor, label = quantity_axis(name.rpartition(".")[2],
                                      np.append(other[name], result.histories[name]))
        panel.plot(other["time"] * pace, other[name] * factor, color="0.7", lw=3, label=other_name)
        panel.plot(result.histories["time"] * pace, result.histories[name] * factor, "C3-", lw=1,
                   label="result")
        panel.set(title=literal(name), xlabel=time_label, ylabel=label)
    panels[0].legend(fontsize="small")
    for panel in panels[len(shared):]:
        panel.remove()
    return figure
