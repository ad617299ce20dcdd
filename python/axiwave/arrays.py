"""The library's analysis of a line of receivers, and its reader of dispersion curves."""
import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import library as c
from .cases import File

Values = NDArray[np.float64]
WAVES = ("rayleigh", "love", "borehole", "")
PICKED = np.dtype([(name, float) for name in ("frequency", "speed", "low", "high", "coherence")])
POINT = np.dtype([("wave", np.intc), ("mode", np.intc), *PICKED.descr[:4], ("order", np.intc)],
                 align=True)


def address(values: Values) -> ctypes.c_void_p:
    return c.HANDLE(values.ctypes.data)


def take(name: str, kind: Any, *arguments: Any) -> NDArray[Any]:
    """The records that a call hands over, which are then freed."""
    items, count = c.HANDLE(), c.INT()
    with c.LOCK:
        c.call(name, *arguments, ctypes.byref(items), ctypes.byref(count))
    found = np.frombuffer(ctypes.string_at(items, count.value * kind.itemsize), kind)
    ctypes.CDLL(None).free(items)
    return found


def read_curve(path: File) -> NDArray[Any]:
    return take("dispersion_read", POINT, c.encoded(path), None, 0)


class Array:
    """Computed traces, in the order of their distances from the source."""

    def __init__(self, times: Values, traces: Values, distances: Values, guided: bool) -> None:
        order = np.argsort(distances)
        self.times, self.traces, self.distances = (
            np.ascontiguousarray(own, float) for own in (times, traces[order], distances[order]))
        self.handle = ctypes.byref(c.Array(len(order), len(times), times[0], times[1] - times[0],
                                           address(self.distances), address(self.traces), guided,
                                           True))

    def pick(self) -> NDArray[Any]:
        """The fundamental mode. An InputError says why there is none."""
        return take("array_pick", PICKED, self.handle)

    def image(self, frequencies: Values, slownesses: Values) -> Values:
        """The coherence of the phases, [slowness, frequency]."""
        rows, tried = np.zeros((len(frequencies), len(slownesses))), np.array(slownesses, float)
        with c.LOCK:
            for row, hertz in zip(rows, frequencies):
                c.call("array_image", self.handle, ctypes.c_double(hertz), address(tried),
                       len(tried), address(row))
        return rows.T

    def semblance(self, slownesses: Values, window: float) -> tuple[Values, Values]:
        """The semblance and the stack's level, each [slowness, time]."""
        shares, levels = np.zeros((2, len(slownesses), len(self.times)))
        with c.LOCK:
            for slowness, share, level in zip(slownesses, shares, levels):
                c.call("array_semblance", self.handle, ctypes.c_double(slowness),
                       ctypes.c_double(window), address(share), address(level))
        return shares, levels
