"""Reads the tables and summaries of a result folder."""
import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..library import verify
from ..tables import as_typed, read_columns, spread_modes

Array = NDArray[np.float64]
Table = dict[str, Array]


class ResultError(InputError):
    """A folder that cannot be drawn; the message says what to do."""


def read_cells(path: Path) -> dict[str, list[str]]:
    if path.is_file():
        verify(path.parent, path.name)
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            names, *rows = filter(None, csv.reader(file))
        return {as_typed(name): [as_typed(row[i]) for row in rows] for i, name in enumerate(names)}
    except (OSError, ValueError, IndexError, csv.Error) as error:
        raise ResultError(f"{path}: this is not a table as axiwave writes them ({error}); "
                          "run the case again") from error


def read_facts(path: Path) -> dict[str, Any]:
    """A study's JSON file; nothing if it is from a version that wrote none."""
    if not path.is_file():
        return {}
    verify(path.parent, path.name)
    try:
        return dict(json.loads(path.read_bytes()))
    except (ValueError, TypeError) as error:
        raise ResultError(f"{path}: axiwave did not write this; run the study again") from error


def given(case: Any, key: str) -> Any:
    """A key of a case as it was written, in any capitals; or None."""
    return next((value for name, value in case.items() if name.lower() == key), None)


def numbers(cells: list[str]) -> Array:
    """NaN for an empty cell."""
    return np.array([float(cell or "nan") for cell in cells])


def thinned(peaks: Any, most: int) -> list[int]:
    """The places of at most that many of some peaks, evenly spread, with the largest among them."""
    sizes = np.nan_to_num(np.abs(peaks))
    chosen = np.unique(np.linspace(0, len(sizes) - 1, min(most, len(sizes))).round().astype(int))
    chosen[np.abs(chosen - sizes.argmax()).argmin()] = sizes.argmax()
    return [int(index) for index in chosen]


def share_shown(shown: int, count: int) -> str:
    """What a picture says of those that it leaves out."""
    return f"{shown} of {count} receivers, with the largest" if shown < count else ""


def line_axis(places: Array) -> int | None:
    """The axis along which three or more places spread most, if they lie on one line."""
    if len(places) < 3:
        return None
    spread = np.linalg.svd(places - places.mean(axis=0), compute_uv=False)
    return int(np.ptp(places, axis=0).argmax()) if spread[1] <= 1e-6 * spread[0] else None


def read_table(path: Path) -> Table:
    columns = read_cells(path)
    try:
        table = {name: np.array(cells, float) for name, cells in columns.items()}
    except ValueError as error:
        raise ResultError(f"{path}: {error}; run the case again") from error
    if not len(table.get("time", table.get("frequency", []))):
        raise ResultError(f"{path}: it has no column 'time' with rows; run the case again")
    return table


@dataclass
class Result:
    folder: Path
    summary: dict[str, Any]
    histories: Table

    @property
    def title(self) -> str:
        return str(self.summary["title"] or self.folder.resolve().name)

    @property
    def model(self) -> dict[str, Any]:
        return dict(self.summary["model"])

    @property
    def is_static(self) -> bool:
        """Whether it has one row, at time 0, as under a moving load with no `time`."""
        return "time" in self.histories and len(self.histories["time"]) == 1

    @property
    def is_harmonic(self) -> bool:
        return "frequency" in self.histories and not self.is_modal

    @property
    def is_modal(self) -> bool:
        return bool(self.summary.get("analysis") == "modes")

    @property
    def is_moving(self) -> bool:
        return bool(self.summary.get("analysis") == "moving")

    @property
    def is_3d(self) -> bool:
        return bool(self.model["geometry"] == "3d")

    def table(self, name: str) -> Table | None:
        return read_table(self.folder / name) if (self.folder / name).is_file() else None

    def renamed(self, other: Table) -> Table:
        """Another table, with its names in the same capitals as the result's."""
        ours = {name.casefold(): name for name in self.histories}
        return {name if name in self.histories else ours.get(name.casefold(), name): column
                for name, column in other.items()}

    def by_quantity(self) -> dict[str, list[str]]:
        """The receivers that record each quantity."""
        groups: dict[str, list[str]] = {}
        for column in list(self.histories)[1:]:
            receiver, _, quantity = column.rpartition(".")
            groups.setdefault(quantity, []).append(receiver)
        return groups

    def positions(self, receivers: list[str]) -> Array:
        """x, y and z of each. Version 0.1 gave r alone."""
        places = [self.model["receivers"][name] for name in receivers]
        return np.array([[at.get("x", at["r"]), at.get("y", 0), at["z"]] for at in places],
                        float).reshape(-1, 3)

    def sources(self) -> Array:
        """x, y and z of each load; of a ring, where it meets the x axis."""
        return np.array([[at.get("x") or at["r"], at.get("y", 0), at["z"]]
                         for at in self.model["loads"]], float)

    def axis_name(self, axis: int) -> str:
        """x is called r while everything lies on its positive side."""
        places = np.vstack([self.positions(list(self.model["receivers"])), self.sources()])
        turned = self.is_3d or self.model["geometry"] == "axisymmetric" and (places[:, 0] < 0).any()
        return ("xyz" if turned or places[:, 1].any() else "ryz")[axis]


def read_result(folder: Path) -> Result:
    for start in ("summary.json", "fit.json", "fields"):
        verify(folder, start)
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        summary["title"], summary["model"]["receivers"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ResultError(f"{folder}: this is not a result, as it has no summary.json of "
                          "axiwave's, sweep.csv or stations.csv; give the folder that an axiwave "
                          "command wrote, such as results/pavement") from error
    table = read_table(folder / "receivers.csv")
    if summary.get("analysis") == "modes":
        table.update(spread_modes(table["frequency"], read_columns(folder / "modes.csv")))
    return Result(folder, summary, table)
