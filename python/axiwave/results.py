"""What runs, sweeps, fits and surveys give."""
import csv
import json
from html import escape
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from .cases import Data, File, as_file, columns_of
from .errors import InputError
from .library import verify
from .tables import Columns, read_columns, spread_modes

OF_A_PLATE = ("vertical", "rocking", "torsion", "horizontal", "force")
SHOWN = 20  # rows, in a notebook


def in_html(rows: Any) -> str:
    return "<table>" + "".join("<tr>" + "".join(
        f"<td>{escape(f'{cell:.6g}' if isinstance(cell, float) else str(cell))}</td>"
        for cell in row) + "</tr>" for row in rows) + "</table>"


class Table(dict[str, NDArray[Any]]):
    """Columns by their names. A name without its .real and .imag gives complex values."""

    def __init__(self, columns: Columns, folder: Path | None = None) -> None:
        super().__init__(columns)
        self.folder = folder

    @property
    def columns(self) -> Columns:
        return self

    def __missing__(self, name: str) -> NDArray[Any]:
        if name not in self:
            raise KeyError(f"there is no column {name!r}; use one of {', '.join(self)}")
        whole: NDArray[Any] = self[f"{name}.real"] + 1j * self[f"{name}.imag"]
        return whole

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or super().__contains__(f"{name}.imag")

    def get(self, name: Any, default: Any = None) -> Any:
        return self[name] if name in self else default

    def __repr__(self) -> str:
        return f"<axiwave.{type(self).__name__} of {', '.join(self)[:500]}>"

    def _repr_html_(self) -> str:
        count = len(next(iter(self.values()), []))
        return (in_html([list(self), *zip(*(column[:SHOWN] for column in self.values()))])
                + f"<p>{count} rows</p>")

    def to_pandas(self) -> Any:
        """A DataFrame, indexed by the time or the frequency if the table has one."""
        try:
            import pandas
        except ImportError as error:
            raise ImportError("to_pandas() needs pandas; run pip install pandas") from error
        frame = pandas.DataFrame(columns_of(self))
        index = [name for name in ("time", "frequency") if name in frame]
        return frame.set_index(index[0]) if index else frame

    def own_folder(self) -> Path:
        if self.folder is None:
            raise InputError("pictures are drawn from a result's folder; run with folder=...")
        return self.folder

    def plot(self, format: str = "png", *, reference: Data = None, revolve: bool = False,
             dispersion: Data = None, gain: str = "trace") -> list[Path]:
        """Draws what `axiwave plot` does, into the folder's plots/, and returns the files."""
        from .plots.gallery import Request, draw_all
        dispersion = dispersion.own_folder() if isinstance(dispersion, Result) else dispersion
        over, curves = (None if own is None else Path(as_file(own))
                        for own in (reference, dispersion))
        return list(draw_all(self.own_folder(), Request(over, revolve, format, curves, gain)))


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
        self.verification: dict[str, Any] | None = None

    def _repr_html_(self) -> str:
        error = ("The error was not measured." if self.error is None else
                 f"The estimated error is {100 * self.error:.2g}%, for a tolerance of "
                 f"{100 * self.summary['tolerance']:.2g}%.")
        peaks = [[name, own["value"], own.get(self.first_column, "")]
                 for name, own in list(self.summary["peaks"].items())[:SHOWN]]
        return (f"<b>{escape(self.summary['title'])}</b>"
                + "".join(f"<p>{escape(text)}</p>" for text in [error, *self.warnings])
                + in_html([["column", "peak, in SI", self.first_column], *peaks]))


class Fit(Result):
    """The result at the fitted values. `report` is fit.json."""

    def __init__(self, result: Result, report: dict[str, Any]) -> None:
        self.update(result)
        vars(self).update(vars(result))
        self.report = report
        self.parameters: dict[str, dict[str, Any]] = report["parameters"]
        self.fitted: dict[str, float] = {key: own["value"] for key, own in self.parameters.items()}
        self.misfit: float = report["misfit"]

    def _repr_html_(self) -> str:
        return in_html([["fitted, in SI", "value", "low", "high"], *(
            [key, *map(own.get, ("value", "low", "high"))] for key, own in self.parameters.items()),
            ["misfit", self.misfit]]) + super()._repr_html_()


class Inversion(Table):
    """The best profile. `report` is invert.json, and `fitted` the curve beside the profile's."""

    def __init__(self, folder: Path) -> None:
        super().__init__(read_columns(folder / "profile.csv"), folder)
        verify(folder, "invert.json")
        self.report: dict[str, Any] = json.loads((folder / "invert.json").read_bytes())
        self.vs30: dict[str, float] = self.report["vs30"]
        self.ensemble, self.fitted = (Table(read_columns(folder / name))
                                      for name in ("ensemble.csv", "fitted.csv"))

    def _repr_html_(self) -> str:
        return ("<p>Vs30 is {value:.0f} m/s, with a 95% range of {low:.0f} to {high:.0f} m/s.</p>"
                .format(**self.vs30) + super()._repr_html_())


def open_result(folder: Path) -> Result:
    for name in ("summary.json", "fit.json", "verify.json"):
        verify(folder, name)
    energy = read_columns(folder / "energy.csv") if (folder / "energy.csv").is_file() else None
    columns = read_columns(folder / "receivers.csv")
    for name in ("impedance.csv", "load.csv"):
        if (folder / name).is_file():
            columns.update(list(read_columns(folder / name).items())[1:])
    if (folder / "modes.csv").is_file():
        columns.update(spread_modes(columns["frequency"], read_columns(folder / "modes.csv")))
    result = Result(columns, json.loads((folder / "summary.json").read_bytes()), energy, folder)
    if (folder / "verify.json").is_file():
        result.verification = json.loads((folder / "verify.json").read_bytes())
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
