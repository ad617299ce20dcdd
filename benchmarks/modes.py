"""Times the modes and an inversion against surf96, on one core.

    benchmarks/modes.py LIBRARY

LIBRARY is surfdisp96.f of pysurf96 as a shared library.
"""
import ctypes
import sys
import timeit
from typing import Any

import numpy as np
import yaml

from harness import BUILD, CASES, RESULTS, finish, head, held, row

sys.path.insert(0, str(BUILD / "python"))
import axiwave  # noqa: E402
from axiwave import arrays, library  # noqa: E402


def least(call: Any, repeat: int = 200) -> float:
    return min(timeit.repeat(call, number=1, repeat=repeat))


def time_peer(layers: Any, hertz: Any, modes: int) -> float:
    """Its call for the highest mode finds the lower ones on the way."""
    model, periods, speeds = np.zeros((4, 100), np.float32), np.zeros(60), np.zeros(60)
    model[:, :len(layers)], periods[:len(hertz)] = layers.T / 1e3, 1 / hertz[::-1]
    whole = [ctypes.byref(ctypes.c_int(own))
             for own in (len(layers), 0, 2, modes, 0, len(hertz), 0)]
    line = [*map(arrays.address, model), *whole[:-1], arrays.address(periods),
            arrays.address(speeds), whole[-1]]
    peer = ctypes.CDLL(sys.argv[1]).surfdisp96_
    return least(lambda: peer(*line))


def main() -> None:
    case = yaml.safe_load((CASES / "modes/site-modes.yaml").read_text())
    layers = np.array([[own.get("thickness", 0), *(case["materials"][own["material"]][key]
                                                   for key in ("cp", "cs", "density"))]
                       for own in case["domain"]["layers"]], float)
    points = arrays.read_curve(CASES / "modes/site-modes.csv")
    points = points[points["wave"] == arrays.WAVES.index("rayleigh")]
    speeds, error = np.zeros(len(points)), ctypes.create_string_buffer(2048)
    line = [arrays.address(layers), len(layers), arrays.address(points), len(points),
            arrays.address(speeds), error]
    ours = library.library().aw_phase_speeds
    ratio = least(lambda: ours(*line)) / time_peer(layers, np.unique(points["frequency"]),
                                                   points["mode"].max() + 1)
    head("work", "time, over surf96's")
    row(f"{len(points)} Rayleigh roots, within {abs(speeds / points['speed'] - 1).max():.0e}",
        held(f"1/{1 / ratio:.1f}", ratio <= 1 / 5))
    curve = points[points["mode"] == 0][::2]
    RESULTS.mkdir(parents=True, exist_ok=True)
    noise = 1 + 0.02 * np.random.default_rng(0).standard_normal(len(curve))
    np.savetxt(RESULTS / "curve.txt", np.transpose([curve["frequency"], curve["speed"] * noise]))
    curves = (least(lambda: axiwave.invert(RESULTS / "curve.txt"), 3)
              / time_peer(layers, curve["frequency"], 1))
    row(f"an inversion of {len(curve)} points", held(f"{curves:,.0f} curves", curves <= 20000))
    finish()


if __name__ == "__main__":
    main()
