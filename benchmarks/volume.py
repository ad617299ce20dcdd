"""volume.py: how a 3D step and its memory grow with the elements, and over processes."""
from statistics import median
from typing import Any

from harness import CASES, LEAN, ONCE, finish, head, held, row, solve

STEPS, REPEATS = 40, 3


def measure(cells: int, processes: int) -> dict[str, Any]:
    """A cube of that many elements of order 4 along a side, two of which at each end absorb."""
    size = 600 / (cells - 4)
    step = 0.00001 * size
    summary: dict[str, Any] = solve(
        "volume", CASES / "zhuang-force.yaml",
        [*LEAN, ONCE, "geometry=3d", f"mesh={{order: 4, size: {size}}}", "domain.x=[0, 600]",
         "domain.y=[0, 600]", "domain.z=[-700, -100]", "pml.elements=2",
         f"pml.thickness={2 * size}", "output.interval=null",
         f"time={{duration: {STEPS * step}, step: {step}}}"],
        launcher=["mpiexec", "-n", str(processes)] * (processes > 1)).json()
    summary["pace"] = summary["seconds"]["steps"] / summary["steps"]
    return summary


def main() -> None:
    turns = [[measure(*size) for size in ((18, 1), (38, 1), (38, 2))] for _ in range(REPEATS)]
    small, large, shared = runs = [{**own[0], "pace": median(run["pace"] for run in own)}
                                   for own in zip(*turns)]
    head("elements", "unknowns", "processes", "a step (ms)", "ns an unknown",
         "memory of a process (MB)")
    for run in runs:
        row(run["elements"], run["unknowns"], run["processes"], f"{1e3 * run['pace']:.1f}",
            f"{1e9 * run['pace'] / run['unknowns']:.1f}", f"{run['peak_memory'] / 1e6:.0f}")
    head("ratio", "measured")
    for name, key in ("a step", "pace"), ("memory", "peak_memory"):
        growth = 10 * large[key] / small[key] * small["elements"] / large["elements"]
        row(f"{name}, at ten times the elements", held(f"{growth:.1f}", growth <= 12))
    gain, memory = large["pace"] / shared["pace"], large["peak_memory"] / large["unknowns"] / 100
    row("a step on one process, over that on two", held(f"{gain:.2f}", gain >= 1.7))
    row("GB at ten million unknowns", held(f"{memory:.2f}", memory <= 4))


if __name__ == "__main__":
    main()
    finish()
