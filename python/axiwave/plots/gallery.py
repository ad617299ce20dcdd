"""Decides what a folder can show, and writes it without touching the user's own files."""
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..errors import AxiwaveWarning
from ..tables import read_columns, read_in_si
from . import dispersion, gather, harmonic, histories, model, modes, plan, revolve, statics
from .design import Design
from .dispersion import Curves, read_curves
from .fields import list_snapshots, read_snapshot
from .log import Log
from .profiles import draw_profiles
from .render import render_apart
from .result import Array, Result, ResultError, read_result, read_table
from .snapshots import Film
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


class Gallery:
    """DIR/plots. The list in DIR/.axiwave/plots is also how a new result removes old pictures."""

    def __init__(self, folder: Path, suffix: str) -> None:
        self.suffix = suffix
        self.folder, self.listing = folder, folder / ".axiwave" / "plots"
        self.own = set(self.listing.read_text().splitlines()) if self.listing.is_file() else set()

    def add(self, name: str, write: Callable[[Path], object]) -> Iterator[Path]:
        return self.put(f"plots/{name}", write)

    def put(self, entry: str, write: Callable[[Path], object]) -> Iterator[Path]:
        path = self.folder / entry
        if (path.exists() or path.is_symlink()) and entry not in self.own:
            print(f"warning: axiwave did not write {path}, and leaves it; move it to get that "
                  "picture", file=sys.stderr)
            return
        path.parent.mkdir(exist_ok=True)
        self.listing.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="stage-", dir=self.listing.parent) as stage:
            draft = Path(stage) / path.name
            write(draft)
            if draft.exists():
                self.own.add(entry)
                listing = Path(stage) / ".list"
                listing.write_text("".join(f"{line}\n" for line in sorted(self.own)))
                listing.replace(self.listing)
                yield draft.replace(path)

    def add_figure(self, name: str, figure: Figure | None) -> Iterator[Path]:
        if figure is not None:
            save = figure.savefig
            yield from self.add(f"{name}.{self.suffix}", lambda path: save(
                path, dpi=110 if self.suffix == "png" else 200))


def draw_cutaway(result: Result, film: Film, gallery: Gallery) -> Iterator[Path]:
    entries = []
    for number, (time, path) in enumerate(list_snapshots(result.folder), 1):
        orders = result.summary.get("orders", [0])
        grid = revolve.revolve(read_snapshot(time, path, revolve.arrays_for(orders)), orders)
        entries.append((time, f"revolved_{number:04d}.vtu"))
        list(gallery.add(entries[-1][1], lambda draft: revolve.write_grid(grid, draft)))
    yield from gallery.add("revolved.pvd",
                           lambda draft: draft.write_text(revolve.collection(entries)))
    stops = film.stops()
    liveliest = max(film.frames, key=lambda frame: float(np.square(np.interp(
        frame.fields["shown"][frame.pml == 0] * film.factor, stops,
        np.linspace(-1, 1, len(stops)))).sum()))
    source = result.folder / "plots" / dict(entries)[liveliest.time]
    drawn = list(gallery.add("cutaway.png", lambda draft: render_apart(
        source, draft, film.quantity, film.factor, film.label, stops)))
    if not drawn:
        print("warning: this VTK cannot render without a display; install xvfb and xauth, or open "
              "revolved.pvd in ParaView", file=sys.stderr)
    yield from drawn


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
    if cutaway and (result.model["geometry"] != "axisymmetric"
                    or not list_snapshots(result.folder)):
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
    film = Film(result)
    if film.frames:
        yield from gallery.add_figure("snapshots", film.draw_sheet())
    if film.frames and result.is_3d:
        yield from gallery.add_figure("snapshots-plan", Film(result, plan=True).draw_sheet())
    if len(film.frames) > 1:
        yield from gallery.add("animation.gif", film.save_animation)
    if cutaway:
        yield from draw_cutaway(result, film, gallery)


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
        yield from gallery.add_figure("sweep", draw_sweep(gallery.folder))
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
