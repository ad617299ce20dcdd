"""From a file or a dictionary, and changes to it, to the library's case."""
import ctypes
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from .errors import InputError
from .library import HANDLE, LOCK, call, encoded, library

File = str | os.PathLike[str]
Case = File | Mapping[str, Any]
Changes = Mapping[str, Any] | None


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
    if isinstance(values, str) or not isinstance(values, Iterable):
        return str(values)
    return ",".join(value if isinstance(value, str) else as_yaml(value) for value in values)


def settings(pairs: Changes) -> list[str]:
    return [f"{key}={listed(values)}" for key, values in (pairs or {}).items()]


@contextmanager
def loaded(case: Case, changes: Changes) -> Iterator[ctypes.c_void_p]:
    """It holds the library's lock."""
    handle = HANDLE()
    with LOCK:
        try:
            if isinstance(case, Mapping):
                call("case_parse", encoded(as_yaml(case)), None, ctypes.byref(handle))
            elif isinstance(case, (str, os.PathLike)):
                call("case_read", encoded(case), ctypes.byref(handle))
            else:
                raise InputError(f"{case!r} is not a case; give a file's path, or a dictionary")
            for key, value in (changes or {}).items():
                text = value if isinstance(value, str) and key != "title" else as_yaml(value)
                call("case_set", handle, encoded(key), encoded(text))
            yield handle
        finally:
            library().aw_case_destroy(handle)
