"""threads.py: what a second thread gains on the explicit methods, beside two separate runs."""
import subprocess
import time
from statistics import median

from harness import BUILD, CASES, LEAN, ONCE, RESULTS, finish, head, held, row

REPEATS = 3
RUNS = {
    "quadrilaterals": ("borehole-dipole", ["method=explicit", "time.duration=20 ms"]),
    "hexahedra": ("zhuang-force", ["geometry=3d", "method=explicit", "tolerance=0.005"]),
    "finite differences": ("zhuang-force",
                           ["geometry=3d", "method=finite-difference", "mesh.size=7"])}


def seconds_of(case: str, settings: list[str], threads: int, copies: int) -> float:
    start = time.perf_counter()
    runs = [subprocess.Popen(
        [BUILD / "axiwave", "run", CASES / f"{case}.yaml", "--quiet", f"--threads={threads}",
         *(f"--set={setting}" for setting in (*LEAN, ONCE, *settings)),
         "-o", RESULTS / f"threads-{copy}"], stdout=subprocess.DEVNULL) for copy in range(copies)]
    if any([run.wait() for run in runs]):
        raise RuntimeError(f"{case} failed")
    return time.perf_counter() - start


def main() -> None:
    head("method", "one thread (s)", "gain of two separate runs", "gain of two threads")
    for name, (case, settings) in RUNS.items():
        turns = [[seconds_of(case, settings, *way) for way in ((1, 1), (2, 1), (1, 2))]
                 for _ in range(REPEATS)]
        one, two, apart = (median(turn[k] for turn in turns) for k in range(3))
        row(name, f"{one:.1f}", f"{2 * one / apart:.2f}",
            held(f"{one / two:.2f}", one / two >= 0.9 * 2 * one / apart))


if __name__ == "__main__":
    main()
    finish()
