"""log.py CASE FROM: a logging run of 10 m from that depth, and how its cost grows, on two cores."""
import resource
import sys
from pathlib import Path
from shutil import rmtree

import numpy as np

from harness import RESULTS, finish, head, held, percent, row, solve


def run(case: Path, start: float, count: int) -> tuple[float, float]:
    """The seconds, and the most memory that any process has had so far."""
    rmtree(RESULTS / "log", ignore_errors=True)
    outcome = solve("log", case, command=["log", f"--from={start}", "--step=6 in", "-j2",
                                          f"--to={start + 0.1524 * (count - 1)}"])
    outcome.json("log")
    return outcome.seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3


def main(case: Path, start: float) -> None:
    few, many = run(case, start + 4.5, 6), run(case, start, 66)
    log = np.genfromtxt(RESULTS / "log/log.csv", delimiter=",", skip_header=1, usecols=range(12))
    head("66 stations", "")
    row("seconds", f"{many[0]:.0f}")
    row("time, over that of 6", held(f"{many[0] / few[0]:.1f}", many[0] <= 12.1 * few[0]))
    row("memory, over that of 6", held(f"{many[1] / few[1]:.2f}", many[1] <= 1.2 * few[1]))
    row("largest estimated error", percent(log[:, 8].max()))
    for name, column, most in ("DTC", 1, 0.02), ("DTS", 2, 0.04):
        ratios = log[:, column] / log[:, column + 9]
        apart = float(np.median(np.nan_to_num(abs(ratios - 1), nan=1)))
        row(f"{name}'s median difference from the input", held(percent(apart), apart < most))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), float(sys.argv[2]))
    finish()
