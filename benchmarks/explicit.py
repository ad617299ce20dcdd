"""explicit.py: how the explicit method's step grows with the unknowns, and over processes."""
import math
import time
from statistics import median
from typing import Any

import numpy as np

from harness import CASES, LEAN, ONCE, finish, head, held, row, solve

ORDER, STEPS, REPEATS = 6, 1500, 3


def measure(unknowns: float, processes: int) -> dict[str, Any]:
    cells = round(math.sqrt(unknowns / 2) / ORDER) - 3
    step = 0.004 * 10 / cells
    summary: dict[str, Any] = solve(
        "explicit", CASES / "halfspace.yaml",
        [*LEAN, ONCE, "method=explicit", f"mesh={{order: {ORDER}, size: {10 / cells}}}",
         "pml.elements=3", f"pml.thickness={30 / cells}", "output.interval=null",
         f"time={{duration: {STEPS * step}, step: {step}, dispersion_correction: true}}"],
        launcher=["mpiexec", "-n", str(processes)] * (processes > 1)).json()
    summary["pace"] = summary["seconds"]["steps"] / summary["steps"]
    return summary


def best_rate(work: Any, amount: float) -> float:
    times = []
    for _ in range(7):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return amount / min(times)


def report_peaks(large: dict[str, Any]) -> None:
    """Each unknown's u and change are read and written; a third also have slots, indices, a force
    and a bend. The arithmetic is that of four folded derivatives, and of the stress."""
    n = ORDER + 1
    operations = (4 * (n + 2.5) + 16) * n * n / ORDER ** 2 + 4
    traffic = 4 * (4.5 + (2 * ORDER - 1) / ORDER ** 2 * 14)
    square, line = np.ones((1500, 1500), np.float32), np.ones(10 ** 7, np.float32)
    rate = large["unknowns"] / large["pace"]
    head("bound", "the machine's peak", "the kernel's share")
    for name, peak, own in (
            ("Gflop/s", best_rate(lambda: square @ square, 2 * 1500 ** 3), operations),
            ("GB/s", best_rate(lambda: np.multiply(line, 1, out=line), 2 * line.nbytes), traffic)):
        row(name, f"{peak / 1e9:.0f}", f"{own * rate / peak:.0%}")


def main() -> None:
    turns = [[measure(*size) for size in ((1e5, 1), (1e6, 1), (1e6, 2))] for _ in range(REPEATS)]
    head("unknowns", "processes", "a step (ms)", "ns an unknown", "memory of a process (MB)")
    for runs in zip(*turns):
        pace = median(run["pace"] for run in runs)
        row(runs[0]["unknowns"], runs[0]["processes"], f"{1e3 * pace:.2f}",
            f"{1e9 * pace / runs[0]['unknowns']:.1f}", f"{runs[0]['peak_memory'] / 1e6:.0f}")
    head("ratio", "measured")
    growth = median(large["pace"] / large["unknowns"] / (small["pace"] / small["unknowns"])
                    for small, large, _ in turns)
    gain = median(large["pace"] / shared["pace"] for _, large, shared in turns)
    memory = turns[0][1]["peak_memory"] / turns[0][1]["unknowns"]
    row("a step, at ten times the unknowns", held(f"{10 * growth:.1f}", growth <= 1.2))
    row("a step on one process, over that on two", held(f"{gain:.2f}", gain >= 1.7))
    row("MB at a million unknowns", held(f"{memory:.0f}", memory <= 400))
    report_peaks(min((large for _, large, _ in turns), key=lambda run: float(run["pace"])))


if __name__ == "__main__":
    main()
    finish()
