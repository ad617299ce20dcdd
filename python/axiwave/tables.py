"""Columns from CSV text, and from any file that the library reads."""
import csv
import io
import re
from ctypes import byref
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import library as c
from .cases import File
from .watching import watch

Columns = dict[str, NDArray[Any]]


def as_typed(cell: str) -> str:
    """Drops the apostrophe that keeps a spreadsheet from reading a cell as a formula."""
    return cell[1:] if re.match(r"' *[=+\-@]", cell) else cell


def parse_columns(text: str) -> Columns:
    """A column of numbers has NaN for an empty cell; any other stays text."""
    names, *rows = filter(None, csv.reader(io.StringIO(text, newline="")))
    columns: Columns = {}
    for index, name in enumerate(map(as_typed, names)):
        cells = [as_typed(row[index]) for row in rows]
        try:
            columns[name] = np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            columns[name] = np.array(cells)
    return columns


def read_in_si(path: File, block: int = 0, columns: Any = None) -> Columns:
    """`columns` is the C array that aw_read_options takes."""
    text = c.HANDLE()
    with c.LOCK, watch(False) as options:
        c.call("read_as_csv", c.encoded(path), byref(c.ReadOptions(columns, block)), options,
               byref(text))
        return parse_columns(c.take_text(text))


def spread_modes(frequencies: NDArray[Any], rows: Columns) -> Columns:
    """The rows of modes.csv as columns such as rayleigh0.phase_speed, with NaN for no root."""
    columns: Columns = {}
    for index, (wave, order, mode) in enumerate(zip(rows["wave"], rows["order"], rows["mode"])):
        name = f"{wave}{order:.0f}_{mode:.0f}" if wave == "borehole" else f"{wave}{mode:.0f}"
        row = np.abs(frequencies - rows["frequency"][index]).argmin()
        for quantity in ("phase_speed", "group_speed", "ellipticity", "attenuation"):
            column = columns.setdefault(f"{name}.{quantity}", np.full(len(frequencies), np.nan))
            column[row] = rows[quantity][index]
    return columns


def read_columns(path: Path) -> Columns:
    c.verify(path.parent, path.name)
    return parse_columns(path.read_bytes().decode("utf-8-sig", "replace"))
