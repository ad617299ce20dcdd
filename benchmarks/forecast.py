"""forecast.py: the time and memory that `check` expects, beside those of a run's first solve.

The runs are plain ones, with their energy and snapshots, and each delivers its first solve.
"""
import re
import subprocess

from harness import BUILD, CASES, finish, head, held, row, solve

NAMES = ["pavement", "halfspace", "two-layers", "wet-soil", "buried-force", "ice-on-water",
         "slab-impact", "borehole-fast", "borehole-slow", "borehole-dipole", "borehole-collar",
         "zhuang-force"]


def expected(case: str) -> tuple[float, float]:
    """Seconds and bytes."""
    text = subprocess.check_output([BUILD / "axiwave", "check", CASES / f"{case}.yaml", "--quiet"],
                                   text=True)
    ((memory, time, unit),) = re.findall(r"(\S+) MB of memory.* a time of (\S+) (s|min)", text)
    return float(time) * (60 if unit == "min" else 1), 1e6 * float(memory)


def main() -> None:
    head("case", "method", "first solve (s)", "over the expected time", "memory over the expected")
    for case in NAMES:
        seconds, memory = expected(case)
        summary = solve(case, CASES / f"{case}.yaml", command=("run", "--threads=1")).json()
        if summary["solves"] > 2:
            raise RuntimeError(f"{case} may have been refined; choose another case")
        first = summary["seconds"]["total"] - summary["seconds"]["check"]
        row(case, summary["method"], f"{first:.2g}",
            *(held(f"{ratio:.2f}", 0.5 <= ratio <= 2)
              for ratio in (first / seconds, summary["peak_memory"] / memory)))


if __name__ == "__main__":
    main()
    finish()
