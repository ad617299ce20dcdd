"""The model as it was solved, and its signals."""
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from .result import Result
from .style import literal, material_colour, new_figure, scaled, time_axis

MOST_NAMES = 10


def draw_ground(panel: Any, model: dict[str, Any], box: list[list[float]]) -> None:
    """A few materials are named; the beds of a log are shaded by their shear speed."""
    left, right = model["r"]
    points = max(len(layer.get("section", model["r"])) for layer in model["layers"])
    across = np.concatenate([box[0][:1], np.linspace(left, right, points), box[0][1:]])
    tops = [np.pad(layer["section"], 1, "edge") if "section" in layer
            else np.array(layer["top"] if index else box[1][1])
            for index, layer in enumerate(model["layers"])]
    layers = [(across, [below, top], layer)
              for top, below, layer in zip(tops, [*tops[1:], np.array(-np.inf)], model["layers"])
              if below.min() < box[1][1] and top.max() > box[1][0]]
    speeds = [layer["speeds"][0][1] for *_, layer in layers]
    named: set[int] = set()
    sides = [1, -1] if model["geometry"] == "axisymmetric" and box[0][0] < 0 else [1]
    for r, z, own in layers + [(side * np.array(own["r"] or box[0]), own["z"] or box[1], own)
                               for own in model["regions"] for side in sides]:
        material, shaded = own["material"], len(layers) > MOST_NAMES and "speeds" in own
        name = model["materials"][material]
        colour = "w" if own.get("void") else material_colour(name) if not shaded else (
            colormaps["YlOrBr"](0.1 + 0.5 * (own["speeds"][0][1] - min(speeds))
                                / (np.ptp(speeds) or 1)))
        label = None if shaded or material in named else literal(name)
        named.add(material)
        panel.fill_between(np.clip(r, box[0][0], box[0][1]),
                           *(np.clip(level, box[1][0], box[1][1]) for level in z),
                           facecolor=colour, edgecolor="0.3", lw=0 if shaded else 0.6, label=label)


def draw_speeds(panel: Any, layers: list[dict[str, Any]], heights: list[float]) -> None:
    tops = [max(heights[1], 0)] + [layer["top"] for layer in layers[1:]]
    z = np.ravel([tops, tops[1:] + [min(heights[0], tops[-1])]], "F")
    speeds = np.array([layer["speeds"] for layer in layers]).reshape(-1, 2)
    panel.plot(speeds[:, 0], z, "C0-", label="cp")
    panel.plot(speeds[:, 1], z, "C3-", label="cs")
    panel.set(xlabel="speed (m/s)", xlim=(0, None))
    panel.locator_params(axis="x", nbins=4)
    panel.legend(fontsize="small")


def placed(model: dict[str, Any]) -> list[dict[str, float]]:
    return [*model["loads"], *model["receivers"].values()]


def is_off_axis(model: dict[str, Any]) -> bool:
    return any(load.get("x") or load.get("y") for load in model["loads"])


def needs_plan(result: Result) -> bool:
    """Whether a section alone cannot show where everything stands."""
    return is_off_axis(result.model) or any(own.get("y") for own in placed(result.model))


def place_in_section(result: Result, own: dict[str, float]) -> float:
    """The distance from the axis; or x, once the loads are not all on it."""
    return own["x"] + own["r"] * ("radius" in own) if (
        result.is_3d or is_off_axis(result.model)) else own["r"]


def draw_plan(panel: Any, model: dict[str, Any]) -> None:
    for region in model["regions"] if model["geometry"] == "axisymmetric" else []:
        panel.add_patch(Circle((0, 0), region["r"][1], fill=False, edgecolor="0.3", lw=0.6))
    for load in model["loads"]:
        panel.add_patch(Circle((load["x"], load["y"]), load["radius"] or load["r"], lw=1.5,
                               fill=bool(load["radius"]), color="C3", alpha=0.4))
        panel.plot(load["x"], load["y"], "C3*", ms=9)
    places = model["receivers"].values()
    panel.plot([at["x"] for at in places], [at["y"] for at in places], "kv", ms=5)
    panel.set(title="plan", xlabel="x (m)", ylabel="y (m)")
    panel.set_aspect("equal", adjustable="datalim")


def draw_model(result: Result) -> Figure | None:
    """A section, in which all that is off the axis is seen along y, and then a plan too. In 3D
    it goes through the first load. An older result does not hold its layers."""
    model = result.model
    if "layers" not in model:
        return None
    pml, (left, right), (low, high) = model["pml"], model["r"], model["z"]
    high = max([high, *(max(own["section"]) for own in model["layers"][:1] if "section" in own)])
    box = [[left - pml.get("side" if result.is_3d else "left", 0), right + pml.get("side", 0)],
           [low - pml.get("bottom", 0), high + pml.get("top", 0)]]
    layered, has_plan = bool(model["layers"]), needs_plan(result)
    ratios = [3, *[1] * layered, *[2.5] * has_plan]
    figure, panels = new_figure(f"{result.title}: the model", 1, len(ratios),
                                ((8 + 2 * layered + 4 * has_plan) / len(ratios), 5),
                                gridspec_kw={"width_ratios": ratios})
    panel = panels[0]
    if not result.is_3d:  # loads on axes of their own may stand beyond the ground that was solved
        reach = [place_in_section(result, own) for own in placed(model)]
        rim = 2 * max(load["radius"] for load in model["loads"]) * is_off_axis(model)
        box[0] = [min(box[0][0], 1.1 * min(reach) - rim), max(box[0][1], 1.1 * max(reach) + rim)]
    if layered:
        draw_ground(panel, model, box)
        panels[1].sharey(panel)
        panels[1].tick_params(labelleft=False)
        draw_speeds(panels[1], model["layers"], box[1])
    if has_plan:
        draw_plan(panels[-1], model)
    strips = [(left - pml.get("side" if result.is_3d else "left", 0), left, *box[1]),
              (right, right + pml.get("side", 0), *box[1]),
              (left, right, box[1][0], low), (left, right, high, box[1][1])]
    for index, (a, b, c, d) in enumerate(s for s in strips if s[0] < s[1] and s[2] < s[3]):
        panel.add_patch(Rectangle((a, c), b - a, d - c, fill=False, hatch="///", lw=0.8,
                                  edgecolor="0.5", label=None if index else "PML"))
    across = "x" if result.is_3d or is_off_axis(model) else "r"
    for index, load in enumerate(model["loads"]):
        at = place_in_section(result, load)
        panel.plot(np.clip([at - load["radius"], at + load["radius"]], *box[0]),
                   [load["z"]] * 2, "C3-", lw=5, solid_capstyle="butt", clip_on=False)
        panel.plot(at, load["z"], "C3*", ms=14, clip_on=False, label=None if index else "load")
    if places := list(model["receivers"].values()):
        panel.plot([place_in_section(result, at) for at in places], [at["z"] for at in places],
                   "kv", ms=5, clip_on=False, label="receivers")
    panel.set(xlabel=f"{across} (m)", ylabel="z (m)", xlim=box[0], ylim=box[1])
    panel.ticklabel_format(useOffset=False)
    panel.grid(False)
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncol=6,
                 fontsize="small", frameon=False)
    return figure


def draw_signals(result: Result) -> Figure | None:
    signals = result.model.get("signals")
    if not signals:
        return None
    figure, panels = new_figure(f"{result.title}: the signal and its spectrum", 1, 2, (5, 3.4))
    pace, time_label = time_axis([signal["span"] for signal in signals])
    band = result.model["band"] or 50 / signals[0]["span"]
    rate, unit = scaled(band, "Hz")
    frequencies = np.linspace(0, 1.25 * band, 400)[1:]
    for index, signal in enumerate(signals):
        values = np.array(signal["values"].split(), float)
        times = np.linspace(0, signal["span"], len(values))
        # That of the rate, over the frequency: a load that stays on has no end to ring from.
        spectrum = np.abs(np.exp(-2j * np.pi * np.outer(frequencies, times))
                          @ np.diff(values, prepend=0)) / frequencies
        panels[0].plot(times * pace, values, label=f"loads.{index}")
        panels[1].plot(frequencies * rate, spectrum / (spectrum.max() or 1))
    panels[1].axvline(band * rate, color="0.3", ls="--", lw=1, label="resolved up to here")
    panels[0].set(xlabel=time_label, ylabel="signal")
    panels[1].set(xlabel=f"frequency ({unit})", ylabel="amplitude / its peak", ylim=(0, 1.05))
    for panel in panels[len(signals) == 1:]:
        panel.legend(fontsize="small")
    for panel in panels:
        panel.margins(x=0)
    return figure
