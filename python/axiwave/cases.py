"""From a file or a dictionary, and changes to it, to the library's case."""
import csv
import ctypes
import functools
import hashlib
import io
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from .errors import InputError
from .library import HANDLE, LOCK, call, encoded, library

File = str | os.PathLike[str]
Case = File | Mapping[str, Any]
Changes = Mapping[str, Any] | None
Data = Any  # a file, or a table in memory: a DataFrame, a Series, a dictionary of columns, an array


def is_frame(value: Any) -> bool:
    return hasattr(value, "to_csv")


def columns_of(table: Any) -> dict[Any, Any]:
    """An index counts as the first column if it has a name, or is a Series' own."""
    if is_frame(table):
        if table.ndim == 1 and table.index.name is None:
            table = table.rename_axis("time").rename(table.name or "value")
        return dict((table.reset_index() if any(table.index.names) else table).items())
    if isinstance(table, Mapping):
        first = getattr(table, "first_column", None)
        return {first: getattr(table, first), **table} if first else dict(table)
    rows = np.asarray(table)
    if rows.dtype.names:
        return {name: rows[name] for name in rows.dtype.names}
    if rows.ndim != 2:
        raise InputError("this is no table; give a file's path, a DataFrame, a dictionary of "
                         "columns, or an array with a column for each quantity")
    return dict(enumerate(rows.T))


@functools.cache
def scratch() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="axiwave-")


def as_file(data: Data) -> File:
    """A table in memory becomes a CSV file, which lasts as long as the process."""
    if isinstance(data, (str, bytes, os.PathLike)):
        return os.fsdecode(data)
    columns, text = columns_of(data), io.StringIO()
    cells = [np.asarray(column, object).reshape(-1).tolist() for column in columns.values()]
    if len(set(map(len, cells))) != 1:
        raise InputError("the table's columns differ in length; give them all one length")
    writer = csv.writer(text)
    if any(isinstance(name, str) for name in columns):
        writer.writerow(columns)
    writer.writerows(["" if str(cell) in ("nan", "None", "<NA>") else cell for cell in row]
                     for row in zip(*cells))
    raw = text.getvalue().encode()
    path = Path(scratch().name, f"table-{hashlib.sha256(raw).hexdigest()[:8]}.csv")
    path.write_bytes(raw)
    return path


def with_files(value: Any, key: str = "") -> Any:
    """A part of a case, with a file for each table that is given as a `file` or a `path`."""
    last = key.rpartition(".")[2].lower()
    if last in ("file", "path") and not isinstance(value, (str, type(None))):
        return as_file(value)
    if is_frame(value) and value.ndim == 2:
        value = [{name: cell for name, cell in row.items() if cell == cell}
                 for row in value.to_dict("records")]
    if isinstance(value, Mapping):
        return {name: with_files(own, str(name)) for name, own in value.items()}
    return [with_files(own) for own in value] if isinstance(value, (list, tuple)) else value


def plain(value: Any) -> Any:
    """What JSON, and so YAML, can write in place of NumPy's values, paths and other collections."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (Mapping, Iterable)):
        return dict(value) if isinstance(value, Mapping) else list(value)
    raise TypeError(f"{value!r} is no number, text, list or dictionary")


def as_yaml(value: Any) -> str:
    try:
        return json.dumps(value, default=plain, ensure_ascii=False)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"a case cannot hold this: {error}; convert it") from error


def listed(values: Any) -> str:
    """Values as the command line lists them."""
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, str) or not isinstance(values, Iterable):
        return str(values)
    return ",".join(value if isinstance(value, str) else as_yaml(value) for value in values)


def settings(pairs: Changes) -> list[str]:
    return [f"{key}={listed(values)}" for key, values in ({} if pairs is None else pairs).items()]


@contextmanager
def loaded(case: Case, changes: Changes) -> Iterator[ctypes.c_void_p]:
    """It holds the library's lock."""
    handle = HANDLE()
    with LOCK:
        try:
            if isinstance(case, Mapping):
                call("case_parse", encoded(as_yaml(with_files(case))), None, ctypes.byref(handle))
            elif isinstance(case, (str, os.PathLike)):
                call("case_read", encoded(case), ctypes.byref(handle))
            else:
                raise InputError(f"{case!r} is not a case; give a file's path, or a dictionary")
            for key, value in ({} if changes is None else changes).items():
                value = with_files(value, key)
                text = value if isinstance(value, str) and key != "title" else as_yaml(value)
                call("case_set", handle, encoded(key), encoded(text))
            yield handle
        finally:
            library().aw_case_destroy(handle)
