"""What a report says of each kind of result, in tables and sentences."""
import math
from collections import Counter
from typing import Any

import numpy as np

from .design import Design, rounded
from .harmonic import MOTIONS, amplitudes, complex_columns
from .log import CURVES, Log
from .page import Page
from .result import Result, numbers, read_facts, thinned
from .style import KINDS, key_scale, literal, named_scale, scaled
from .survey import Survey

MOST_ROWS = 300


def figure_of(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "no limit"
    value = float(f"{value:.{digits}g}")
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value + 0.0:.{digits}g}"


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    factor, unit = scaled(value, unit)
    return f"{figure_of(value * factor, digits)} {unit}"


def percent(share: float | None) -> str:
    return "–" if share is None or math.isnan(share) else f"{100 * share:.2g}%"


def say_peaks(page: Page, result: Result) -> None:
    shown = amplitudes(result) if result.is_harmonic else result
    axis, *names = shown.histories
    errors = (result.summary.get("error") or {}).get("receivers", {})
    rows = []
    for index in thinned([np.abs(shown.histories[name]).max() for name in names],
                         MOST_ROWS) if names else []:
        receiver, _, quantity = names[index].rpartition(".")
        values = shown.histories[names[index]]
        top, (kind, unit) = np.abs(values).argmax(), KINDS[quantity[0]]
        rows.append([receiver, ", ".join(f"{round(x, 6) + 0.0:.4g}"
                                         for x in result.positions([receiver])[0]),
                     f"{kind} {quantity}", with_unit(values[top], unit),
                     *[with_unit(shown.histories[axis][top], "Hz" if result.is_harmonic else "s")]
                     * (not result.is_static), percent(errors.get(receiver))])
    if len(rows) < len(names):
        page.add("p", f"These are {len(rows)} of {len(names)} columns, with the largest.")
    if rows:
        page.table(["Receiver", "x, y, z (m)", "Quantity",
                    *(["Value"] if result.is_static else ["Peak", "At"]), "Error"], rows)


def say_modes(page: Page, result: Result) -> None:
    rows, hertz = [], result.histories["frequency"]
    for name in result.by_quantity().get("phase_speed", []):
        speeds = result.histories[f"{name}.phase_speed"]
        rows.append([name, *(f"{figure_of(speeds[row], 5)} m/s at {with_unit(hertz[row], 'Hz')}"
                             for row in np.flatnonzero(np.isfinite(speeds))[[0, -1]])])
    page.table(["Mode", "Phase speed, from", "To"], rows)


def say_fit(page: Page, result: Result) -> None:
    if fit := read_facts(result.folder / "fit.json"):
        page.add("p", f"The fit {'converged' if fit['converged'] else 'did not converge'}, and "
                 f"leaves a misfit of {percent(fit['misfit'])} to the measurements.")
        rows = []
        for key, own in fit["parameters"].items():
            factor, label = named_scale(key, own["value"])
            value, low, high = (figure_of(factor * (math.nan if own.get(part) is None
                                                    else own[part]), 4)
                                for part in ("value", "low", "high"))
            rows.append([label, value, "none" if own.get("low") is None else f"{low} to {high}",
                         "poorly determined" * (not own.get("determined", True))])
        page.table(["Fitted", "Value", "95% range", ""], rows)


def say_run(page: Page, result: Result) -> None:
    say_fit(page, result)
    if result.is_modal:
        say_modes(page, result)
        return
    error = result.summary.get("error")
    page.add("p", "The error was not measured." if not error else
             f"The estimated error is {percent(error['estimate'])} at most, which is "
             f"{'within' if error['met'] else 'NOT within'} the tolerance of "
             f"{percent(result.summary['tolerance'])}.")
    if checked := read_facts(result.folder / "verify.json"):
        page.add("p", f"Against a second solution ({checked['against']}), the largest difference "
                 f"is {percent(checked['max_error_percent'] / 100)} of its peak.")
    say_peaks(page, result)
    if table := result.table("impedance.csv"):
        values = complex_columns(table)
        page.add("h3", "Stiffness of the massless plate, with the real part and the imaginary")
        scales = {name: scaled(np.abs(values[name]), own[0]) for name, own in MOTIONS.items()}
        page.table(["Frequency (Hz)",
                    *(f"{name.title()} ({own[1]})" for name, own in scales.items())],
                   [[f"{table['frequency'][row]:.4g}", *(
                       f"{values[name][row] * own[0]:.4g}".replace("j", "i")
                       for name, own in scales.items())]
                    for row in thinned(table["frequency"], MOST_ROWS)])


def say_sweep(page: Page, cells: dict[str, list[str]]) -> None:
    names = list(cells)
    keys = names[1:names.index("status")]
    peaks = [name for name in names[names.index("status") + 1:]
             if "." in name and name.rpartition(".")[2][:1] in KINDS]
    shown = peaks[:max(6 - len(keys), 2)]
    page.add("p", f"{len(cells['status'])} cases were solved, of which "
             f"{cells['status'].count('failed')} failed. The table has "
             + ("their peaks." if shown == peaks else
                f"{len(shown)} of the {len(peaks)} peaks of sweep.csv."))
    columns = {"Case": cells[names[0]]}
    for name in keys + shown:
        try:
            values = numbers(cells[name])
        except ValueError:
            columns[name] = cells[name]
            continue
        factor, label = (key_scale(name, values) if name in keys
                         else scaled(values, KINDS[name.rpartition(".")[2][0]][1]))
        label = name + (label.removeprefix(literal(name)) if name in keys else f" ({label})")
        columns[label] = [figure_of(value * factor, 4) for value in values]
    columns["Error"] = [percent(value) for value in numbers(cells.get("error", []))] or [
        "–"] * len(cells["status"])
    columns["Status"] = cells["status"]
    page.table(list(columns), zip(*columns.values()))


def say_count(page: Page, status: Any, errors: list[str]) -> None:
    count = Counter(status)
    page.add("p", f"Of {len(status)} tests, {count['ok']} are sound, {count['flagged']} are "
             f"flagged and {count['failed']} failed. The estimated error of the "
             f"computation is {percent(np.fmax.reduce(numbers(errors)))} at most.")


def moduli_columns(survey: Survey, cells: dict[str, list[str]], ranges: bool) -> dict[str, Any]:
    columns = {}
    for key in survey.keys:
        factor, label = survey.scale_of(key)
        texts = [[figure_of(value * factor) for value in numbers(cells[key + end])]
                 for end in ("", ".low", ".high")[:1 + 2 * ranges]]
        columns[label] = [own[0] + (f" ({own[1]}–{own[2]})" if ranges and own[1] != "–" else "")
                          for own in zip(*texts)]
    return columns


def life_columns(design: Design, cells: dict[str, list[str]], name: str, label: str) -> dict[
        str, list[str]]:
    each, unit = (design.per_year, "years") if design.per_year else (1e6, "million passes")
    return {f"{label} ({unit})": [figure_of(value / each) for value in numbers(cells[name])]}


def thickness_columns(design: Design, cells: dict[str, list[str]]) -> dict[str, list[str]]:
    """Whole millimetres, rounded up."""
    over = f"over {1e3 * (design.facts['thickest'] or 0):.0f}"
    return {f"{design.layer} (mm)": [
        f"{math.ceil(1e3 * float(cell) - 1e-6)}" if cell else over if passes else "–"
        for cell, passes in zip(cells["thickness"], cells["passes"])]} if design.layer else {}


def say_stretches(page: Page, survey: Survey, design: Design | None) -> None:
    cells = survey.road.sections
    if not cells:
        return
    columns = {"From": cells["from"], "To": cells["to"], "Stations": cells["stations"],
               **moduli_columns(survey, cells, False)}
    if design:
        columns.update({**life_columns(design, cells, "passes", "Life"),
                        **thickness_columns(design, cells)})
    page.add("h3", "Uniform stretches")
    page.table(list(columns), zip(*columns.values()))
    page.add("p", "The layers' values are the medians of each stretch, as they were on the day."
             + " The life is reached, and the thickness suffices, at 85% of its stations."
             * bool(design))


def say_stations(page: Page, survey: Survey, design: Design | None) -> None:
    cells = survey.stations
    columns = {"Station": cells["station"], "Drop": cells["drop"],
               "°C": [figure_of(value) for value in numbers(cells["temperature"])],
               **moduli_columns(survey, cells, True),
               "Misfit": [percent(value) for value in survey.misfit], "Status": cells["status"]}
    page.add("h3", "The layers, with their 95% ranges")
    page.table(list(columns), zip(*columns.values()))
    if design:
        cells = design.cells
        columns = {"Station": cells["station"],
                   **{f"Strain for {law['name']} (µm/m)": [
                       figure_of(1e6 * value) for value in numbers(cells[f"{law['name']}.strain"])]
                      for law in design.facts["criteria"]},
                   "Governs": cells["governs"], **life_columns(design, cells, "passes", "Life"),
                   **life_columns(design, cells, "passes.low", "5th percentile"),
                   **thickness_columns(design, cells), "Status": cells["status"]}
        page.add("h3", "The design")
        page.table(list(columns), zip(*columns.values()))


def say_design(page: Page, design: Design) -> None:
    cells = design.cells
    page.table(["Criterion", "Strain (µm/m)", "Passes", ""], [
        [law["name"], figure_of(1e6 * numbers(cells[f"{law['name']}.strain"])[0]),
         figure_of(numbers(cells[f"{law['name']}.passes"])[0]),
         "governs" * (law["name"] == cells["governs"][0])] for law in design.facts["criteria"]])
    if design.per_year:
        page.add("p", f"As it stands, it lasts {figure_of(design.passes[0] / design.per_year)} "
                 "years.")
    for label, (text,) in thickness_columns(design, cells).items():
        page.add("p", f"{label} for {rounded(design.wanted):,.0f} passes: {text}.")
    page.add("p", f"The estimated error of the strains is {percent(numbers(cells['error'])[0])}.")


def say_log(page: Page, log: Log) -> None:
    table, rows = log.table, []
    page.add("p", f"{len(log.solved)} of {len(log.depths)} stations were solved. The estimated "
             f"error of their picks is {percent(np.fmax.reduce(table['error']))} at most.")
    for name in CURVES:
        found = np.isfinite(table[name])
        if found.any():
            spread = 1e6 * log.length * np.percentile(table[name][found], [50, 0, 100])
            apart = abs(table[name] / table.get(f"{name}.model", np.nan) - 1)[found]
            rows.append([name.upper(), str(found.sum()), *(f"{own:.1f}" for own in spread),
                         percent(np.median(apart))])
    page.table([f"Slowness (µs/{log.unit})", "Stations", "Median", "Least", "Most",
                "Median difference from the input"], rows)


def say_picks(page: Page, log: Log) -> None:
    columns = {f"Depth ({log.unit})": [f"{depth:.7g}" for depth in log.depths],
               **{f"{name.upper()} (µs/{log.unit})": [
                   figure_of(1e6 * log.length * own, 4) for own in log.table[name]]
                  for name in CURVES}}
    if log.windowed:
        columns["Amplitude (Pa)"] = [figure_of(own) for own in log.table["amplitude"]]
    columns["Error"] = [percent(own) for own in log.table["error"]]
    page.table(list(columns), zip(*columns.values()))


def remarks(kind: str, places: list[str], messages: list[str]) -> list[str]:
    """Each message once, with the places that have it."""
    groups: dict[str, list[str]] = {}
    for place, message in zip(places, messages):
        for part in filter(None, message.split("; ")) if kind == "Station" else [message]:
            groups.setdefault(part, []).append(place)
    return [(f"{kind}{'s' * (len(own) > 1)} {', '.join(own)}: " if any(own) else "") + message
            for message, own in groups.items() if message]
