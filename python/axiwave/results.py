"""What runs, sweeps, fits and surveys give."""
import csv
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from .cases import File
from .errors import InputError
from .library import verify
from .tables import Columns, read_columns, spread_modes

OF_A_PLATE = ("vertical", "rocking", "torsion", "horizontal", "force")


class Table(Mapping[str, NDArray[Any]]):
    """Columns by their names. `pandas.DataFrame(dict(table))` makes a frame of it."""

    def __init__(self, columns: Columns, folder: Path | None = None) -> None:
        self.columns, self.folder = columns, folder

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.columns and f"{name}.imag" in self.columns:
            whole: NDArray[Any] = self.columns[f"{name}.real"] + 1j * self.columns[f"{name}.imag"]
            return whole
        if name not in self.columns:
            raise KeyError(f"there is no column {name!r}; use one of {', '.join(self.columns)}")
        return self.columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def __repr__(self) -> str:
        return f"<axiwave.{type(self).__name__} of {', '.join(self.columns)[:500]}>"

    def plot(self, format: str = "png", *, reference: File | None = None, revolve: bool = False,
             dispersion: File | None = None, gain: str = "trace") -> list[Path]:
        """Draws what `axiwave plot` does, into the folder's plots/, and returns the files."""
        from .plots.gallery import Request, draw_all
        if self.folder is None:
            raise InputError("pictures are drawn from a result's folder; run with folder=...")
        return list(draw_all(self.folder, Request(
            Path(reference) if reference else None, revolve, format,
            Path(dispersion) if dispersion else None, gain)))


class Result(Table):
    """The receivers' histories, such as result["d0.uz"], in SI. A harmonic result has `frequency`
    in place of `time`, and result["d0.uz"] is then complex. A plate's `impedance`, or a drop's
    `load`, is a table of its own. Modes are columns such as result["love0.phase_speed"]."""

    def __init__(self, columns: Columns, summary: dict[str, Any], energy: Columns | None,
                 folder: Path | None) -> None:
        self.first_column = next(iter(columns))
        rows = columns.pop(self.first_column)
        self.time, self.frequency = (rows if self.first_column == name else rows[:0]
                                     for name in ("time", "frequency"))
        own = {name: columns.pop(name) for name in list(columns)
               if name.removesuffix(".real").removesuffix(".imag") in OF_A_PLATE}
        super().__init__(columns, folder)
        self.load = Table({"time": rows, **own}) if "force" in own else None
        self.impedance = Table({"frequency": rows, **own}) if own and not self.load else None
        self.summary, self.energy = summary, energy
        self.warnings: list[str] = summary["warnings"]
        # The estimated relative error at the worst receiver; None if it was not measured.
        self.error: float | None = (summary.get("error") or {}).get("estimate")


class Fit(Result):
    """The result at the fitted values. `report` is fit.json."""

    def __init__(self, result: Result, report: dict[str, Any]) -> None:
        vars(self).update(vars(result))
        self.report = report
        self.parameters: dict[str, dict[str, Any]] = report["parameters"]
        self.fitted: dict[str, float] = {key: own["value"] for key, own in self.parameters.items()}
        self.misfit: float = report["misfit"]


class Inversion(Table):
    """The best profile. `report` is invert.json, and `fitted` the curve beside the profile's."""

    def __init__(self, folder: Path) -> None:
        super().__init__(read_columns(folder / "profile.csv"), folder)
        verify(folder, "invert.json")
        self.report: dict[str, Any] = json.loads((folder / "invert.json").read_bytes())
        self.vs30: dict[str, float] = self.report["vs30"]
        self.ensemble, self.fitted = (Table(read_columns(folder / name))
                                      for name in ("ensemble.csv", "fitted.csv"))


def open_result(folder: Path) -> Result:
    for name in ("summary.json", "fit.json"):
        verify(folder, name)
    energy = read_columns(folder / "energy.csv") if (folder / "energy.csv").is_file() else None
    columns = read_columns(folder / "receivers.csv")
    for name in ("impedance.csv", "load.csv"):
        if (folder / name).is_file():
            columns.update(list(read_columns(folder / name).items())[1:])
    if (folder / "modes.csv").is_file():
        columns.update(spread_modes(columns["frequency"], read_columns(folder / "modes.csv")))
    result = Result(columns, json.loads((folder / "summary.json").read_bytes()), energy, folder)
    fitted = folder / "fit.json"
    return Fit(result, json.loads(fitted.read_bytes())) if fitted.is_file() else result


def open(folder: File) -> Any:
    """A run's Result, a Fit, an Inversion, or the Table of any other study."""
    path = Path(folder).absolute()
    try:
        if (path / "invert.json").is_file():
            return Inversion(path)
        for name in ("sweep.csv", "design.csv", "stations.csv", "curve.csv", "log.csv"):
            if (path / name).is_file() and not (path / "summary.json").is_file():
                return Table(read_columns(path / name), path)
        return open_result(path)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, IndexError, TypeError, csv.Error) as error:
        raise InputError(f"{folder}: this is not a whole result ({error}); give the folder that "
                         "axiwave wrote, such as results/pavement") from error
