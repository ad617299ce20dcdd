"""What a call shows while it runs, and how Ctrl-C stops it."""
import ctypes
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import library
from .errors import AxiwaveWarning

# Whether to draw a bar, None being where someone watches; or a function of (done, total).
Progress = bool | Callable[[int, int], object] | None
WIDTH, REDRAW_SECONDS, WARNING = 30, 0.25, 1


class Watcher:
    """An exception cannot pass through C, so it waits here until the call has stopped."""

    def __init__(self, progress: Progress) -> None:
        watched = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self.report = progress if callable(progress) else self.draw if (
            watched if progress is None else progress) else None
        self.pending: BaseException | None = None
        self.warnings: list[str] = []
        self.label, self.drawn, self.next_draw = "", 0, time.monotonic() + REDRAW_SECONDS
        self.process = os.getpid()

    def draw(self, done: int, total: int) -> None:
        if time.monotonic() < self.next_draw:
            return
        self.next_draw = time.monotonic() + REDRAW_SECONDS
        bar = f"[{'#' * (WIDTH * done // total):{WIDTH}}] {done}/{total}" if total else f"{done}"
        line = f"{bar} {self.label}"
        print(f"\r{line:{self.drawn}}", end="", file=sys.stderr, flush=True)
        self.drawn = len(line)

    def progress(self, done: int, total: int, _: object) -> bool:
        try:
            if self.report and not self.pending and os.getpid() == self.process:
                self.report(done, total)
        except BaseException as error:
            self.pending = error
        return self.pending is not None

    def note(self, kind: int, text: bytes, _: object) -> None:
        if kind == WARNING:
            self.warnings.append(library.decoded(text))

    def solving(self, text: bytes, _: object) -> None:
        self.label = library.decoded(text)

    def interrupt(self, *_: object) -> None:
        self.pending = KeyboardInterrupt()


@contextmanager
def watch(progress: Progress, folder: object = None, resume: bool = False) -> Iterator[object]:
    """Gives the aw_options of one call."""
    watcher = Watcher(progress)
    options = library.Options(
        folder=library.encoded(folder), resume=resume, progress=library.PROGRESS(watcher.progress),
        note=library.NOTE(watcher.note), solving=library.SOLVING(watcher.solving))
    handler = signal.getsignal(signal.SIGINT)
    catches = threading.current_thread() is threading.main_thread() and callable(handler)
    if catches:
        signal.signal(signal.SIGINT, watcher.interrupt)
    try:
        yield ctypes.byref(options)
    except KeyboardInterrupt:
        if isinstance(watcher.pending, (KeyboardInterrupt, type(None))):
            raise
    finally:
        if catches:
            signal.signal(signal.SIGINT, handler)
        if watcher.drawn:
            print("\r" + " " * watcher.drawn, end="\r", file=sys.stderr, flush=True)
        for text in dict.fromkeys(watcher.warnings):
            warnings.warn(text, AxiwaveWarning, stacklevel=4)
    if watcher.pending:
        raise watcher.pending
