"""report.html: a result or a study as one page for a client."""
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..tables import read_columns
from . import findings
from .design import Design
from .folder import Gallery
from .gallery import Request, draw_into, study_in
from .log import Log
from .page import Page, words
from .profiles import vs30_of
from .result import ResultError, given, read_cells, read_facts, read_result
from .survey import Survey

METHODS = {"wavenumber": "wavenumber integration, which is exact for flat layers and rings",
           "finite-difference": "finite differences, within a perfectly matched layer"}
CHECK = ("The error is measured against a second solution of another fineness, and is relative, in "
         "the root mean square. It is that of the computation: the inputs are taken as exact.")
MODES = ("The trapped modes of linear ground, found by Wittrick and Williams's count. They "
         "are numbered by rising phase speed at each frequency. The inputs are taken as exact.")
PROFILE = ("The ground is taken as flat, elastic layers. Least squares from many random starts "
           "finds the best profiles, and random walks from those sample all that fit within the "
           "curve's noise. Vs30 is their median. Each layer has its own Poisson's ratio, "
           "and the density follows the shear speed; the curve says little of either.")
PICKS = ("The traces' phases are stacked at each frequency and speed. The slowest clear branch is "
         "taken for the fundamental mode. This line measures waves from {:.3g} to {:.3g} m long.")
LOG = ("The waves are computed with the tool at each depth, in linear ground about the axis. "
       "The slownesses are the peaks of the semblance near each wave's expected arrival. With a "
       "dipole or a quadrupole, the shear slowness is that whose mode best matches the traces. The "
       "error is how far the picks move between solutions of different fineness. Like a real "
       "tool's, they differ a little from the rock's own slownesses.")
SURVEY = ("At each station the layers' values are those whose computed deflections best match the "
          "measured peaks. Their 95% ranges come from the scatter of the sensors about that match, "
          "and from the duration of the pulse where that is not known. They assume the layers and "
          "the thicknesses that are listed under the inputs. The road is cut into stretches by "
          "optimal partitioning (Jackson and others, 2005).")
DESIGN = ("The strains are the largest under the listed wheels: the horizontal tension at the "
          "bottom of a layer for fatigue, and the vertical compression at its top for rutting. The "
          "laws below turn them into passes. They are empirical, and scatter far more than the "
          "moduli do. The life counts from today's moduli; damage done so far is not taken off.")


class Album(Gallery):
    """Puts the pictures on a page in place of the folder. It takes one page of basins."""

    def __init__(self, folder: Path, page: Page) -> None:
        super().__init__(folder, "png")
        self.page = page

    def add(self, name: str, write: Callable[[Path], object]) -> Iterator[Path]:
        return iter(())

    def add_figure(self, name: str, figure: Figure | None) -> Iterator[Path]:
        if figure is not None:
            self.page.picture(name, figure)
            yield Path(name)

    def fill(self) -> None:
        for path in draw_into(self, Request()):
            if path.name == "basins":
                return


def say_inputs(page: Page, case: dict[str, Any], start: str = "") -> None:
    """The plain keys share a table, and each list of parts has its own."""
    plain, lists = [], {}
    for key, value in case.items():
        if key.lower() == "materials" and isinstance(value, dict):
            lists[key] = [{"name": name, **own} for name, own in value.items()]
        elif key.lower() in ("domain", "design") and isinstance(value, dict):
            for name, own in value.items():
                if isinstance(own, list) and own and isinstance(own[0], dict):
                    lists[name] = own
                else:
                    plain.append([f"{key}: {name}", words(own)])
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            lists[key] = value
        elif key.lower() != "title":
            plain.append([key, words(value)])
    for key, parts in lists.items():
        names = list(dict.fromkeys(name for part in parts for name in part))
        page.add("h3", (start + key).capitalize())
        page.table(names, [[words(part.get(name)) for name in names] for part in parts])
    if plain:
        page.add("h3", (start + "settings").capitalize())
        page.table(["setting", "value"], plain)


def say_warnings(page: Page, warnings: list[str], notes: list[str]) -> None:
    page.add("h2", "Warnings")
    if warnings:
        page.items(dict.fromkeys(warnings))
    else:
        page.add("p", "There are none.")
    if notes:
        page.add("h3", "Notes")
        page.items(notes)


def say_case(page: Page, folder: Path, summary: dict[str, Any]) -> None:
    page.add("h2", "Inputs")
    if "given" in summary:
        say_inputs(page, summary["given"])
    else:
        page.add("pre", (folder / "case.yaml").read_text(encoding="utf-8"))
    page.add("h2", "Method")
    method = METHODS.get(summary.get("method", ""),
                         "finite elements, within a perfectly matched layer where there are waves")
    page.add("p", MODES if summary.get("analysis") == "modes" else
             f"A {summary.get('analysis', 'transient')} analysis of linear ground, by "
             f"{method}. z points up, and tension is positive. {CHECK}")
    page.add("p", f"Computed with axiwave {summary['version']}.")


def run_page(folder: Path) -> Page:
    result = read_result(folder)
    page = Page(result.title)
    page.add("h2", "Results")
    findings.say_run(page, result)
    say_warnings(page, read_facts(folder / "fit.json").get("warnings", [])
                 + result.summary["warnings"], [])
    page.add("h2", "Pictures")
    Album(folder, page).fill()
    say_case(page, folder, result.summary)
    return page


def sweep_page(folder: Path) -> Page:
    cells = read_cells(folder / "sweep.csv")
    found = {path.parent: read_facts(path) for path in sorted(folder.glob("*/summary.json"))}
    if not found or "status" not in cells:
        raise ResultError(f"{folder}: no case of this sweep was solved; mend them, and run again")
    first, summary = next(iter(found.items()))
    page = Page(summary["title"] or folder.resolve().name)
    page.add("h2", "Results")
    findings.say_sweep(page, cells)
    told = [(own.name, text) for own, facts in found.items() for text in facts["warnings"]]
    told += zip(next(iter(cells.values())), cells.get("message", []))
    say_warnings(page, findings.remarks("Case", [own[0] for own in told], [own[1] for own in told]),
                 [f"The inputs below are those of case {first.name}."])
    if any("." in name for name in list(cells)[list(cells).index("status"):]):
        page.add("h2", "Pictures")
        Album(folder, page).fill()
    say_case(page, first, summary)
    return page


def say_road_inputs(page: Page, survey: Survey | None, design: Design | None) -> None:
    page.add("h2", "Inputs")
    if survey and survey.facts:
        facts = survey.facts
        page.add("p", f"The deflections are from {facts['data']}, with the choice of drops "
                 f"'{facts['drops']}' and of temperature '{facts['temperature']}'. The file's load "
                 "and plate replace those below. These were fitted, between these bounds:")
        page.items(facts["free"])
        say_inputs(page, facts["given"], "survey: ")
    if design:
        say_inputs(page, design.facts["given"], "design: " * bool(survey))
    page.add("h2", "Method")
    page.add("p", " ".join([SURVEY] * bool(survey) + [CHECK]))
    if design:
        page.add("p", DESIGN)
        page.items(f"{law['name']}, in {law['material']}: N = {law['k1']:g} · ε^−{law['k2']:g}"
                   + (f" · (E / {law['unit']:.6g} Pa)^−{law['k3']:g}" if law["k3"] else "")
                   for law in design.facts["criteria"])
    version = (design.facts if design else survey.facts if survey else {}).get("version")
    page.add("p", f"Computed with axiwave {version}." if version else
             "Computed with a version of axiwave that did not keep its inputs.")


def road_page(folder: Path, designed: bool) -> Page:
    survey = Survey(folder) if (folder / "stations.csv").is_file() else None
    design = Design(folder) if designed else None
    cells = design.cells if design else survey.stations if survey else {}
    studies = [own.facts for own in (survey, design) if own]
    titles = [given(facts.get("given", {}), "title") for facts in studies]
    page = Page(next(filter(None, reversed(titles)), folder.resolve().name))
    page.add("h2", "Results")
    if survey:
        findings.say_count(page, cells["status"], cells["error"])
        findings.say_stretches(page, survey, design)
    elif design:
        findings.say_design(page, design)
    Album(folder, page).fill()
    say_warnings(page, [text for facts in studies for text in facts.get("warnings", [])]
                 + findings.remarks("Station", cells["station"], cells["message"]),
                 [text for facts in studies for text in facts.get("notes", [])])
    say_road_inputs(page, survey, design)
    if survey:
        page.add("h2", "Every station")
        findings.say_stations(page, survey, design)
    return page


def profile_page(folder: Path) -> Page:
    found, facts = read_columns(folder / "profile.csv"), read_facts(folder / "invert.json")
    page = Page(f"Shear-speed profile from {Path(facts['curve']).name}")
    page.add("h2", "Results")
    page.add("p", f"{vs30_of(facts)}. The curve resolves the ground to {facts['depth']:.3g} m. "
             f"The best profile, below, has a misfit of {findings.percent(facts['misfit'])}.")
    page.table(["Thickness (m)", "cs (m/s)", "cp (m/s)", "Density (kg/m³)"],
               [[f"{h:.3g}" if h > 0 else "half-space", *(f"{value:.0f}" for value in rest)]
                for h, *rest in zip(*(found[key] for key in ("thickness", "cs", "cp", "density")))])
    say_warnings(page, facts["warnings"], [])
    Album(folder, page).fill()
    page.add("h2", "Method")
    page.add("p", PROFILE)
    page.add("p", "No water table was given." if facts["water_table"] is None
             else f"The water table is {facts['water_table']:g} m deep.")
    page.add("p", f"Computed with axiwave {facts['version']}, from the seed {facts['seed']}.")
    return page


def picks_page(folder: Path) -> Page:
    curve, facts = read_columns(folder / "curve.csv"), read_facts(folder / "pick.json")
    page = Page(f"Dispersion curve from {', '.join(Path(own).name for own in facts['records'])}")
    page.add("h2", "Results")
    Album(folder, page).fill()
    page.table(["Frequency (Hz)", "Phase speed (m/s)", "95% range", "Coherence"],
               [[f"{hertz:.3g}", f"{speed:.0f}", f"{low:.0f} to {high:.0f}", f"{coherence:.2f}"]
                for hertz, speed, low, high, coherence in list(zip(*curve.values()))[::4]])
    page.add("p", "The table has every fourth pick of curve.csv.")
    say_warnings(page, facts["warnings"], [])
    page.add("h2", "Method")
    page.add("p", PICKS.format(*facts["wavelengths"]))
    page.add("p", f"Computed with axiwave {facts['version']}.")
    return page


def log_page(folder: Path) -> Page:
    log = Log(folder)
    page, cells = Page(log.title), read_cells(folder / "log.csv")
    page.add("h2", "Results")
    findings.say_log(page, log)
    Album(folder, page).fill()
    say_warnings(page, log.facts["warnings"]
                 + findings.remarks("Depth", cells["depth"], cells["message"]), log.facts["notes"])
    page.add("h2", "Inputs")
    say_inputs(page, log.facts["given"])
    page.add("h2", "Method")
    page.add("p", LOG)
    page.add("p", f"Computed with axiwave {log.facts['version']}.")
    page.add("h2", "Every station")
    findings.say_picks(page, log)
    return page


def write_report(folder: Path) -> Path:
    kind = study_in(folder)
    pages = {None: run_page, "sweep": sweep_page, "profile": profile_page, "curve": picks_page,
             "log": log_page}
    page = pages[kind](folder) if kind in pages else road_page(folder, kind == "design")
    gallery = Gallery(folder, "png")
    if (folder / "report.html").exists() and "report.html" not in gallery.own:
        raise ResultError(f"{folder / 'report.html'}: axiwave did not write this, and leaves it; "
                          "move it to get the report")
    list(gallery.put("report.html", lambda path: path.write_text(page.html(), encoding="utf-8",
                                                                 errors="replace")))
    return folder / "report.html"
