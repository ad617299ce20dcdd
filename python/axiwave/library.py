"""The C API of include/axiwave/axiwave.h, through ctypes. It is loaded when it is first needed."""
import atexit
import ctypes as c
import functools
import itertools
import os
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .errors import InputError, SolveError

BAD_INPUT, INTERRUPTED = 2, 130
TEXT, HANDLE, INT, TEXTS = c.c_char_p, c.c_void_p, c.c_int, c.POINTER(c.c_char_p)
PROGRESS = c.CFUNCTYPE(c.c_bool, c.c_long, c.c_long, HANDLE)
NOTE = c.CFUNCTYPE(None, INT, TEXT, HANDLE)
SOLVING = c.CFUNCTYPE(None, TEXT, HANDLE)
RETURNS = {TEXT: "version plan_description plan_warning result_column_name result_summary "
                 "result_first_column",
           c.POINTER(c.c_double): "result_times result_history result_energy",
           None: "case_destroy plan_destroy result_destroy session_destroy session_set_threads"}
# The library takes one thread at a time.
LOCK = threading.RLock()


class Options(c.Structure):
    _fields_ = [("folder", TEXT), ("resume", c.c_bool), ("into", HANDLE), ("like", HANDLE),
                ("progress", PROGRESS), ("note", NOTE), ("context", HANDLE),
                ("checkpoint_seconds", c.c_double), ("solving", SOLVING), ("reserved", HANDLE * 7)]


class ReadOptions(c.Structure):
    _fields_ = [("columns", TEXT), ("block", INT), ("reserved", HANDLE * 4)]


class Array(c.Structure):
    _fields_ = [("count", INT), ("samples", INT), ("start", c.c_double), ("interval", c.c_double),
                ("distances", HANDLE), ("values", HANDLE), ("guided", c.c_bool),
                ("computed", c.c_bool)]


class SweepOptions(c.Structure):
    _fields_ = [("vary", TEXTS), ("vary_count", INT), ("table", TEXT), ("workers", INT),
                ("reserved", HANDLE * 4)]


class FitOptions(c.Structure):
    _fields_ = [("data", TEXT), ("free", TEXTS), ("free_count", INT), ("columns", TEXT),
                ("scale", TEXT), ("time_column", TEXT), ("time_unit", TEXT), ("block", INT),
                ("workers", INT), ("iterations", INT), ("reserved", HANDLE * 3),
                ("drift", c.c_bool), ("lag", c.c_bool)]


class BackcalculateOptions(c.Structure):
    _fields_ = [("data", TEXT), ("free", TEXTS), ("free_count", INT), ("drops", TEXT),
                ("offsets", TEXT), ("sensors", TEXT), ("columns", TEXT), ("workers", INT),
                ("temperature", TEXT), ("pulse", TEXT), ("flag_above", TEXT), ("reserved", HANDLE)]


class DesignOptions(c.Structure):
    _fields_ = [("stations", TEXT), ("workers", INT), ("reserved", HANDLE * 6)]


class LogOptions(c.Structure):
    _fields_ = [("start", TEXT), ("stop", TEXT), ("step", TEXT), ("workers", INT),
                ("reserved", HANDLE * 6)]


class PickOptions(c.Structure):
    _fields_ = [("records", TEXTS), ("record_count", INT), ("offsets", TEXT), ("first", TEXT),
                ("spacing", TEXT), ("interval", TEXT), ("speeds", TEXT), ("frequencies", TEXT),
                ("reserved", HANDLE * 4)]


class InvertOptions(c.Structure):
    _fields_ = [("curve", TEXT), ("columns", TEXT), ("water_table", TEXT), ("wave", TEXT),
                ("block", INT), ("layers", INT), ("seed", INT), ("workers", INT),
                ("reserved", HANDLE * 4)]


def location() -> Path:
    """An installed package is told where its library lies. Otherwise it is in the build folder."""
    package = Path(os.path.abspath(__file__)).parent
    if (package / "library.txt").is_file():
        return package.resolve() / (package / "library.txt").read_text() / "libaxiwave.so.0"
    linked = package.parents[1] / "libaxiwave.so.0"
    return linked if linked.exists() else package.parents[1] / "build" / linked.name


@functools.cache
def library() -> Any:
    try:
        loaded = c.CDLL(str(location()), c.RTLD_GLOBAL)  # MPI's plug-ins need its symbols
    except OSError as error:
        raise SolveError(f"axiwave's library does not load ({error}); build or install axiwave "
                         "again") from error
    for kind, names in RETURNS.items():
        for name in names.split():
            getattr(loaded, f"aw_{name}").restype = kind
    return loaded


def call(name: str, *arguments: Any) -> None:
    """Calls aw_NAME with an aw_error last, and raises what it reports."""
    error = c.create_string_buffer(2048)
    status = getattr(library(), f"aw_{name}")(*arguments, error)
    if status:
        kind = {BAD_INPUT: InputError, INTERRUPTED: KeyboardInterrupt}.get(status, SolveError)
        raise kind(decoded(error.value))


def verify(folder: Path, start: str) -> None:
    """Refuses the stored files whose names start so, if they have been cut short or changed."""
    with LOCK:
        call("folder_verify", encoded(folder), encoded(start))


def environment() -> set[bytes]:
    """The names in C's own, which os.environ does not follow."""
    entries: Any = TEXTS.in_dll(c.CDLL(None), "environ")
    return {entry.partition(b"=")[0] for entry in itertools.takewhile(bool, entries)}


@functools.cache
def session() -> c.c_void_p:
    handle, before = HANDLE(), environment()
    call("session_create", c.byref(handle))
    atexit.register(library().aw_session_destroy, handle)
    # With what MPI has added, a program that this one starts would take itself for part of its job.
    for name in environment() - before:
        os.unsetenv(name)
    return handle


def encoded(text: object) -> bytes | None:
    if text is None:
        return None
    raw = os.fsencode(text if isinstance(text, (os.PathLike, bytes)) else str(text))
    if b"\0" in raw:
        raise InputError(f"{text!r} holds a null character; remove it")
    return raw


def decoded(raw: bytes | None) -> str:
    return (raw or b"").decode(errors="replace")


def text_array(texts: Sequence[str]) -> Any:
    return (TEXT * len(texts))(*map(encoded, texts))


def take_text(pointer: c.c_void_p) -> str:
    """A text that the library has handed over, which is then freed."""
    text = decoded(c.cast(pointer, TEXT).value)
    c.CDLL(None).free(pointer)
    return text
