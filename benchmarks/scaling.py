"""scaling.py [ORDER]: how time and memory grow with unknowns, steps and processes."""
import math
import sys
import time
from typing import Any

import numpy as np

from harness import CASES, LEAN, ONCE, finish, head, held, row, solve


def measure(order: int, unknowns: float, steps: int, processes: int) -> dict[str, Any]:
    cells = round(math.sqrt(unknowns / 2) / order) - 4
    outcome = solve("scaling", CASES / "halfspace-published.yaml",
                    [*LEAN, ONCE, f"mesh={{order: {order}, size: {10 / cells}}}",
                     "pml.elements=4", f"time.duration={0.002 * steps}",
                     "output.interval=0.02"],
                    launcher=["mpiexec", "-n", str(processes)] * (processes > 1))
    summary: dict[str, Any] = outcome.json()
    summary.update(whole=outcome.seconds, pace=summary["seconds"]["steps"] / steps)
    row(summary["unknowns"], steps, processes, f"{1e3 * summary['pace']:.1f}",
        f"{1e3 * summary['seconds']['solve'] / steps:.1f}", f"{summary['seconds']['factor']:.1f}",
        f"{outcome.seconds:.1f}", f"{summary['peak_memory'] / 1e6:.0f}",
        f"{summary['factor_entries'] / 1e6:.1f}")
    return summary


def streaming_seconds(entries: int) -> float:
    """The time to read that many numbers from memory once."""
    values, times = np.ones(entries), []
    for _ in range(5):
        start = time.perf_counter()
        values @ values
        times.append(time.perf_counter() - start)
    return min(times)


def main(order: int) -> None:
    head("unknowns", "steps", "processes", "a step (ms)", "its solve (ms)", "factor (s)",
         "whole (s)", "memory of a process (MB)", "factor's entries (millions)")
    small, longer = measure(order, 1e5, 100, 1), measure(order, 1e5, 500, 1)
    large, shared = measure(order, 1e6, 100, 1), measure(order, 1e6, 100, 2)
    head("ratio", "measured", "expected")
    for name, value, low, high in (
            ("a step, at ten times the unknowns", large["pace"] / longer["pace"], 0, 14),
            ("memory, at ten times the unknowns", large["peak_memory"] / small["peak_memory"], 0,
             14),
            ("GB at a million unknowns", large["peak_memory"] / 1e9, 0, 3),
            ("memory, at five times the steps", longer["peak_memory"] / small["peak_memory"], 0,
             1.02),
            ("a step on one process, over that on two", large["pace"] / shared["pace"], 1.4, 99),
            ("the whole run on one process, over that on two", large["whole"] / shared["whole"],
             1.4, 99)):
        row(name, held(f"{value:.2f}", low <= value <= high), f"≥ {low}" if low else f"≤ {high}")
    row("a step, over streaming the factor once",
        f"{large['pace'] / streaming_seconds(large['factor_entries']):.1f}", "")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2)
    finish()
