"""The command line's commands, as functions. `changes` is its --set."""
import json
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from ctypes import byref, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

from . import library as c
from . import results
from .cases import Case, Changes, Data, File, as_file, is_frame, listed, loaded, settings
from .errors import AxiwaveWarning, InputError
from .library import HANDLE, call, decoded, encoded, library, session, take_text, text_array
from .results import Fit, Inversion, Result, Table
from .tables import read_in_si
from .watching import Progress, watch

ENERGIES = ("kinetic", "strain", "total", "work")
REFERENCES = ("enlarged", "refined", "wavenumber")
Pairs = Mapping[str, str] | str | None


def version() -> str:
    return decoded(library().aw_version())


def schema() -> dict[str, Any]:
    """The JSON Schema of a case."""
    text = HANDLE()
    with c.LOCK:
        call("case_schema", byref(text))
    return dict(json.loads(take_text(text)))


def paired(columns: Pairs) -> bytes | None:
    return encoded(",".join(settings(columns)) if isinstance(columns, Mapping) else columns)


def read(path: Data, *, block: int = 0, columns: Pairs = None) -> Table:
    """What axiwave understands of a table, a log or a deflectometer's file, in SI."""
    return Table(read_in_si(as_file(path), block, paired(columns)))


def check(case: Case, changes: Changes = None) -> str:
    """Validates a case, and describes it in SI with its plan and cost."""
    plan = HANDLE()
    with loaded(case, changes) as subject, ExitStack() as stack:
        stack.callback(library().aw_plan_destroy, plan)
        call("plan_create", session(), subject, byref(plan))
        for index in range(library().aw_plan_warning_count(plan)):
            warnings.warn(decoded(library().aw_plan_warning(plan, index)), AxiwaveWarning, 2)
        description = decoded(library().aw_plan_description(plan))
    return description


def copied(handle: c_void_p, folder: File | None) -> Result:
    api = library()

    def array(pointer: Any) -> Any:
        return np.ctypeslib.as_array(pointer, (api.aw_result_row_count(handle),)).copy()

    columns = {decoded(api.aw_result_first_column(handle)): array(api.aw_result_times(handle))}
    energy = {**columns, **{name: array(api.aw_result_energy(handle, kind))
                            for kind, name in enumerate(ENERGIES)}
              } if api.aw_result_energy(handle, 0) else None
    for index in range(api.aw_result_column_count(handle)):
        columns[decoded(api.aw_result_column_name(handle, index))] = array(
            api.aw_result_history(handle, index))
    return Result(columns, json.loads(api.aw_result_summary(handle)), energy,
                  None if folder is None else Path(folder).absolute())


def run(case: Case, changes: Changes = None, *, folder: File | None = None, resume: bool = False,
        threads: int = 0, progress: Progress = None) -> Result:
    """Solves a case and measures its error. Without a folder, nothing is written.

    `threads` caps the threads; 0 is all the cores.
    """
    handle = HANDLE()
    with loaded(case, changes) as subject, ExitStack() as stack:
        stack.callback(library().aw_result_destroy, handle)
        with watch(progress, folder, resume) as options:
            library().aw_session_set_threads(session(), threads)
            stack.callback(library().aw_session_set_threads, session(), 0)
            call("run", session(), subject, options, byref(handle))
        result = copied(handle, folder)
    return result


def verify(case: Case, changes: Changes = None, *, against: str = "enlarged",
           folder: File | None = None, resume: bool = False, progress: Progress = None) -> Result:
    """Solves a case and a reference for it. The result's `verification` is verify.json."""
    if against not in REFERENCES:
        raise InputError(f"against is {against!r}; use one of {', '.join(REFERENCES)}")
    with loaded(case, changes) as subject, ExitStack() as stack:
        place = folder or stack.enter_context(tempfile.TemporaryDirectory(prefix="axiwave-"))
        with watch(progress, place, resume) as options:
            call("verify", session(), subject, REFERENCES.index(against), options, None)
        result: Result = results.open(place)
    result.folder = result.folder if folder else None
    return result


def mesh(case: Case, path: File, changes: Changes = None) -> Path:
    """Writes the first solve's mesh, with its PML, for Gmsh."""
    plan = HANDLE()
    with loaded(case, changes) as subject, ExitStack() as stack:
        stack.callback(library().aw_plan_destroy, plan)
        call("plan_create", session(), subject, byref(plan))
        call("plan_write_mesh", session(), plan, encoded(path))
    return Path(path)


def study(name: str, case: Case, changes: Changes, how: Any, folder: File | None, resume: bool,
          progress: Progress) -> Any:
    """A study needs a folder, so without one it borrows a temporary one."""
    text = HANDLE()
    with loaded(case, changes) as subject, ExitStack() as stack:
        place = folder or stack.enter_context(tempfile.TemporaryDirectory(prefix="axiwave-"))
        stack.callback(take_text, text)
        with watch(progress, place, resume) as options:
            call(name, session(), subject, byref(how), options, byref(text))
        outcome = results.open(place)
        outcome.folder = outcome.folder if folder else None
        return outcome


def sweep(case: Case, vary: Changes = None, changes: Changes = None, *, table: Data = None,
          folder: File | None = None, workers: int = 1, progress: Progress = None) -> Table:
    """Solves every combination of `vary`, a list of values for each key. It gives sweep.csv.

    Each row of `table` is a case, and so is each row of a DataFrame that is given as `vary`.
    """
    if is_frame(vary) and table is None and np.ndim(vary) == 2:  # type: ignore[arg-type]
        vary, table = None, vary
    if is_frame(table) and np.ndim(table) == 2:
        table = dict(table.items())  # its index only names the rows
    lists = settings(vary)
    how = c.SweepOptions(text_array(lists), len(lists),
                         None if table is None else encoded(as_file(table)), workers)
    outcome: Table = study("sweep", case, changes, how, folder, False, progress)
    return outcome


def fit(case: Case, data: Data, free: Mapping[str, Any], changes: Changes = None, *,
        columns: Pairs = None, scale: str | float | None = None, time_column: str | None = None,
        time_unit: str | None = None, block: int = 0, drift: bool = False, lag: bool = False,
        iterations: int = 0, folder: File | None = None, resume: bool = False, workers: int = 1,
        progress: Progress = None) -> Fit:
    """Fits the keys of `free`, each with its (low, high), to the histories in `data`."""
    how = c.FitOptions(encoded(as_file(data)), text_array(settings(free)), len(free),
                       paired(columns), encoded(scale), encoded(time_column), encoded(time_unit),
                       block, workers, iterations, drift=drift, lag=lag)
    outcome: Fit = study("fit", case, changes, how, folder, resume, progress)
    return outcome


def backcalculate(case: Case, data: Data, free: Mapping[str, Any], changes: Changes = None, *,
                  drops: str | None = None, offsets: str | Sequence[float] | None = None,
                  sensors: str | Sequence[int] | None = None, columns: Pairs = None,
                  temperature: str | None = None, pulse: str | Sequence[Any] | None = None,
                  flag_above: str | float | None = None,
                  folder: File | None = None, workers: int = 1, progress: Progress = None) -> Table:
    """Fits the keys of `free` at every station of a deflectometer's file. It gives stations.csv."""
    lists = [None if values is None else encoded(listed(values)) for values in (offsets, sensors)]
    how = c.BackcalculateOptions(encoded(as_file(data)), text_array(settings(free)), len(free),
                                 encoded(drops), *lists, paired(columns), workers,
                                 encoded(temperature),
                                 None if pulse is None else encoded(listed(pulse)),
                                 encoded(flag_above))
    outcome: Table = study("backcalculate", case, changes, how, folder, False, progress)
    return outcome


def design(case: Case, changes: Changes = None, *, stations: File | Table | None = None,
           folder: File | None = None, workers: int = 1, progress: Progress = None) -> Table:
    """Finds the life and the thickness that the case's `design` asks for. It gives design.csv.

    `stations` is the folder of a backcalculation, or the table that one with a folder gave.
    """
    if isinstance(stations, Table) and stations.folder is None:
        raise InputError("stations are read from a survey's folder; backcalculate with folder=...")
    how = c.DesignOptions(encoded(stations.folder if isinstance(stations, Table) else stations),
                          workers)
    outcome: Table = study("design", case, changes, how, folder, False, progress)
    return outcome


def log(case: Case, start: str | float, stop: str | float, step: str | float,
        changes: Changes = None, *, folder: File | None = None, workers: int = 1,
        progress: Progress = None) -> Table:
    """Moves the middle of the case's array from one depth to another. It gives log.csv."""
    how = c.LogOptions(encoded(start), encoded(stop), encoded(step), workers)
    outcome: Table = study("sonic_log", case, changes, how, folder, False, progress)
    return outcome


def pick(*records: Data, offsets: str | Sequence[Any] | None = None,
         first: str | float | None = None, spacing: str | float | None = None,
         interval: str | float | None = None, speeds: str | Sequence[Any] | None = None,
         frequencies: str | Sequence[Any] | None = None, folder: File | None = None) -> Table:
    """Picks the fundamental mode from the records of a line. It gives curve.csv."""
    own, *ranges = (None if values is None else encoded(listed(values))
                    for values in (offsets, speeds, frequencies))
    paths = [str(own.folder if isinstance(own, Result) and own.folder else as_file(own))
             for own in records]
    how = c.PickOptions(text_array(paths), len(records), own,
                        encoded(first), encoded(spacing), encoded(interval), *ranges)
    with c.LOCK, ExitStack() as stack:
        place = folder or stack.enter_context(tempfile.TemporaryDirectory(prefix="axiwave-"))
        with watch(None, place, False) as options:
            call("pick", session(), byref(how), options, None)
        outcome: Table = results.open(place)
    outcome.folder = outcome.folder if folder else None
    return outcome


def invert(curve: Data, *, layers: int = 0, water_table: str | float | None = None,
           wave: str | None = None, seed: int = 0, columns: Pairs = None, block: int = 0,
           folder: File | None = None, workers: int = 1) -> Inversion:
    """Finds the profiles of shear speed that explain a dispersion curve, and their Vs30."""
    how = c.InvertOptions(encoded(as_file(curve)), paired(columns), encoded(water_table),
                          encoded(wave), block, layers, seed, workers)
    with c.LOCK, ExitStack() as stack:
        place = folder or stack.enter_context(tempfile.TemporaryDirectory(prefix="axiwave-"))
        with watch(None, place, False) as options:
            call("invert", session(), byref(how), options, None)
        outcome = Inversion(Path(place).absolute())
    outcome.folder = outcome.folder if folder else None
    return outcome


def plot(folder: File | Table, format: str = "png", **options: Any) -> list[Path]:
    """Draws a result or a study into its folder's plots/. The options are those of Table.plot()."""
    table: Table = folder if isinstance(folder, Table) else results.open(folder)
    return table.plot(format, **options)


def report(folder: File | Table) -> Path:
    """Writes report.html into the folder of a result or a study, and returns its path."""
    from .plots.report import write_report
    return write_report(folder.own_folder() if isinstance(folder, Table) else Path(folder))
