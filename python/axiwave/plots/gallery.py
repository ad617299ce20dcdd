"""Decides what a folder can show."""
import importlib.util
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import AxiwaveWarning
from ..tables import read_columns, read_in_si
from . import dispersion, gather, harmonic, histories, model, modes, plan, statics
from .design import Design
from .dispersion import Curves, read_curves
from .folder import Gallery
from .log import Log
from .profiles import draw_profiles
from .result import Array, Result, ResultError, read_result, read_table
from .survey import Survey
from .sweep import draw_sweep


@dataclass
class Request:
    """The options of `axiwave plot`."""
    reference: Path | None = None
    revolve: bool = False
    format: str = "png"
    dispersion: Path | None = None
    gain: str = "trace"

    def curves(self) -> Curves | None:
        return read_curves(self.dispersion) if self.dispersion else None


def draw_picks(result: Result, line: gather.Line, curves: Curves | None,
               gallery: Gallery) -> Iterator[Path]:
    times, name = result.histories["time"], "slowness" if line.axis == "z" else "dispersion"
    image = dispersion.image_of_run(times, line, curves)
    if image is None:
        return
    if image.obstacle:
        warnings.warn(f"no speed is picked, as {image.obstacle}", AxiwaveWarning)
    yield from gallery.add_figure(name, dispersion.draw_image(result.title, image, curves))
    table = dispersion.picks_table(image)
    yield from gallery.add(f"{name}.csv", lambda path: path.write_text(table))


def draw_lines(result: Result, request: Request, gallery: Gallery) -> Iterator[Path]:
    lines, zero = gather.find_lines(result)
    if zero:
        print(f"note: {' and '.join(zero)} {'is' if len(zero) == 1 else 'are'} zero along the "
              "line of receivers, so there is no such gather", file=sys.stderr)
    for index, line in enumerate(lines):
        yield from gallery.add_figure("gather" + f"-{line.quantity}" * (index > 0),
                                      gather.draw_gather(result, line, request.gain))
    if lines:
        yield from gallery.add_figure("coherence", gather.draw_coherence(
            result.title, result.histories["time"], lines[0], {}))
        yield from draw_picks(result, lines[0], request.curves(), gallery)


def draw_histories(result: Result, request: Request, gallery: Gallery) -> Iterator[Path]:
    yield from gallery.add_figure("receivers", histories.draw_receivers(result))
    yield from gallery.add_figure("energy", histories.draw_energy(result))
    yield from gallery.add_figure("error", histories.draw_error(result))
    yield from gallery.add_figure("signal", histories.draw_drop(result)
                                  or model.draw_signals(result))
    if not result.is_moving:
        yield from draw_lines(result, request, gallery)


def draw_harmonic(result: Result, gallery: Gallery) -> Iterator[Path]:
    yield from gallery.add_figure("receivers", harmonic.draw_response(result))
    yield from gallery.add_figure("distance", harmonic.draw_decay(result))
    yield from gallery.add_figure("impedance", harmonic.draw_impedance(result))
    yield from gallery.add_figure("plan", plan.draw_plan(harmonic.amplitudes(result)))


def draw_survey(survey: Survey, gallery: Gallery) -> Iterator[Path]:
    yield from gallery.add_figure("deflections", survey.draw_deflections())
    yield from gallery.add_figure("stations", survey.draw_road())
    for page, figure in enumerate(survey.draw_basins(), 1):
        yield from gallery.add_figure("basins" + f"-{page}" * (page > 1), figure)


def read_reference(path: Path) -> dict[str, Array]:
    """The command has already put what it was given on standard input, in SI."""
    table = read_table(path) if path == Path("/dev/stdin") else read_in_si(path)
    return {"time": next(iter(table.values())), **table}


def draw_result(result: Result, request: Request, gallery: Gallery) -> Iterator[Path]:
    reference, cutaway = request.reference, request.revolve
    has_waves = result.summary.get("analysis", "transient") == "transient"
    if (request.dispersion or request.gain != "trace") and not (has_waves
                                                                and gather.find_lines(result)[0]):
        raise ResultError(f"{result.folder}: --dispersion and --gain need a line of three or more "
                          "numbered receivers; leave them out, or give a receiver "
                          "r: {from, to, count}")
    has_fields = (result.folder / "fields.pvd").is_file()
    if cutaway and (result.model["geometry"] != "axisymmetric" or not has_fields):
        raise ResultError(f"{result.folder}: only the snapshots of an axisymmetric result can be "
                          "revolved; leave out --revolve, or run with output.snapshots above 0")
    if result.is_modal:
        if reference:
            raise ResultError("--reference: analysis: modes takes no table; leave the option out")
        yield from gallery.add_figure("modes", modes.draw_curves(result))
        if (result.folder / "fit.json").is_file():
            figure = modes.draw_fit(result, read_columns(result.folder / "data.csv"))
            histories.add_fitted_values(figure, result)
            yield from gallery.add_figure("fit", figure)
        return
    request.curves()  # to refuse them before anything is drawn
    overlays = [("reference", "reference",
                 result.renamed(read_reference(reference)) if reference
                 else result.table("reference.csv")),
                ("fit", "data", result.table("data.csv") if (result.folder / "fit.json").is_file()
                 else None)]
    for name, label, table in overlays:
        figures = ([] if not table else [statics.draw_values(result, table, label)]
                   if result.is_static else [harmonic.draw_overlay(result, table, label)]
                   if result.is_harmonic else histories.draw_overlays(result, table, label))
        if name == "reference" and reference and not any(figures):
            raise ResultError("--reference: the table shares no column with the result; name its "
                              f"columns as in {result.folder / 'receivers.csv'}")
        for page, figure in enumerate(figures, 1):
            if figure and name == "fit":
                histories.add_fitted_values(figure, result)
            yield from gallery.add_figure(name + f"-{page}" * (page > 1), figure)
    yield from gallery.add_figure("model", model.draw_model(result))
    if result.is_harmonic:
        yield from draw_harmonic(result, gallery)
        return
    yield from gallery.add_figure("plan", plan.draw_plan(result))
    if result.is_static:
        yield from gallery.add_figure("receivers", statics.draw_values(result))
    else:
        yield from draw_histories(result, request, gallery)
    yield from gallery.add_figure("basin", histories.draw_basin(result))
    if has_fields and importlib.util.find_spec("vtkmodules"):
        from .films import draw_films
        yield from draw_films(result, cutaway, gallery)
    elif has_fields:
        warnings.warn("the snapshots are not drawn, as VTK is missing; run pip install vtk, or "
                      "install python3-vtk9", AxiwaveWarning)


def draw_all(folder: Path, request: Request) -> Iterator[Path]:
    """Yields each picture's path once it is written."""
    for option, value, choices in (("format", request.format.lower(), ("png", "svg", "pdf")),
                                   ("gain", request.gain, tuple(gather.GAINS))):
        if value not in choices:
            raise ResultError(f"--{option} is '{value}'; use one of {', '.join(choices)}")
    return draw_into(Gallery(folder, request.format.lower()), request)


def study_in(folder: Path) -> str | None:
    """The kind of study that a folder holds; None for one run or a fit."""
    if (folder / "sweep.csv").is_file():
        return "sweep"
    if (folder / "invert.json").is_file():
        return "profile"
    kinds = [kind for kind, name in (("design", "design.csv"), ("survey", "stations.csv"),
                                     ("curve", "curve.csv"), ("log", "log.csv"))
             if (folder / name).is_file()]
    return kinds[0] if kinds and not (folder / "summary.json").is_file() else None


def draw_log(log: Log, curves: Curves | None, gallery: Gallery) -> Iterator[Path]:
    yield from gallery.add_figure("log", log.draw_tracks())
    yield from gallery.add_figure("density", log.draw_density())
    title, times, line = log.station()
    yield from gallery.add_figure("coherence", gather.draw_coherence(title, times, line,
                                                                     log.picks()))
    if (curves or log.facts["order"]) and (image := dispersion.image_of_run(times, line, curves)):
        yield from gallery.add_figure("slowness", dispersion.draw_image(title, image, curves))


def draw_study(kind: str, gallery: Gallery, request: Request) -> Iterator[Path]:
    if kind == "sweep":
        for page, figure in enumerate(draw_sweep(gallery.folder), 1):
            yield from gallery.add_figure("sweep" + f"-{page}" * (page > 1), figure)
    if kind == "profile":
        yield from gallery.add_figure("profiles", draw_profiles(gallery.folder))
    if kind == "curve":
        yield from gallery.add_figure("curve", dispersion.draw_image(
            gallery.folder.resolve().name, dispersion.image_of_picks(gallery.folder),
            request.curves()))
    if kind == "log":
        yield from draw_log(Log(gallery.folder), request.curves(), gallery)
    if kind == "design":
        yield from gallery.add_figure("design", Design(gallery.folder).draw())
    if kind != "sweep" and (gallery.folder / "stations.csv").is_file():
        yield from draw_survey(Survey(gallery.folder), gallery)


def draw_into(gallery: Gallery, request: Request) -> Iterator[Path]:
    kind = study_in(gallery.folder)
    if not kind:
        return draw_result(read_result(gallery.folder), request, gallery)
    if request != Request(format=request.format,
                          dispersion=request.dispersion if kind in ("curve", "log") else None):
        raise ResultError(f"{gallery.folder}: --reference, --revolve, --dispersion and --gain are "
                          f"for one run, and this is a {kind}; leave them out")
    return draw_study(kind, gallery, request)
