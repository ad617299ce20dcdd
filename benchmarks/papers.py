"""papers.py [NAME...]: the time, the memory and the error of each file in inputs/papers.

Each is solved once, on all cores, without snapshots or energy.
"""
import sys

import numpy as np

from harness import (CASES, LEAN, ONCE, PAPERS, finish, head, misfits, percent, read_table, row,
                     solve)

EXACT = {"kucukcoban-example-1": "halfspace-published",
         "kucukcoban-example-2": "two-layers-published", "zhuang-3d-elastic": "zhuang-force",
         "zhuang-3d-differences": "zhuang-force", "zhuang-3d-lossy": "zhuang-force-lossy",
         "zhuang-3d-monoclinic": "zhuang-monoclinic", "zhuang-3d-seabed": "zhuang-seabed"}


def measure(name: str) -> None:
    outcome = solve(name, PAPERS / f"{name}.yaml", [*LEAN, ONCE])
    summary, ours, error = outcome.json(), outcome.table(), ""
    if name in EXACT:
        exact = read_table(CASES / f"{EXACT[name]}.csv")
        times = ours["time"][ours["time"] <= exact["time"][-1]]
        shared = {own: np.interp(times, exact["time"], exact[own]) for own in exact if own in ours}
        error = percent(max(misfits(ours, shared).values())) if len(shared) > 1 else ""
    row(name, f"{summary['unknowns']:,}", f"{summary['steps']:,}", f"{outcome.seconds:.0f}",
        f"{summary['peak_memory'] / 1e9:.1f}", error)


if __name__ == "__main__":
    head("file", "unknowns", "steps", "seconds", "memory (GB)", "error")
    for stem in sys.argv[1:] or sorted(path.stem for path in PAPERS.glob("*.yaml")):
        measure(stem)
    finish()
