"""The pictures of a run's snapshots, which alone need VTK."""
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from . import revolve
from .fields import list_snapshots, read_snapshot
from .folder import Gallery
from .render import render_apart
from .result import Result
from .snapshots import Film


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


def draw_films(result: Result, cutaway: bool, gallery: Gallery) -> Iterator[Path]:
    film = Film(result)
    if film.frames:
        yield from gallery.add_figure("snapshots", film.draw_sheet())
    if film.frames and result.is_3d:
        yield from gallery.add_figure("snapshots-plan", Film(result, plan=True).draw_sheet())
    if len(film.frames) > 1:
        yield from gallery.add("animation.gif", film.save_animation)
    if cutaway:
        yield from draw_cutaway(result, film, gallery)
