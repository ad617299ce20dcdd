"""release.py PROGRAM: times beside those of an earlier release, on one core.

PROGRAM is that release's `axiwave`. With a last word `elements`, it times the dearer cases.
"""
import importlib
import json
import os
import shutil
import subprocess
import sys
import time
from statistics import median

from harness import BUILD, CASES, LEAN, RESULTS, ROOT, finish, head, held, row

SOLVED = ["pavement", "pavement-strains", "pavement-bedrock", "pavement-viscoelastic", "halfspace",
          "two-layers", "strip-layers", "wet-soil", "zinc", "buried-force", "borehole-fast",
          "borehole-slow", "slab-impact"]
SWEEP = ["sweep", str(CASES / "pavement.yaml"),
         "--vary=materials.asphalt.young=3e9,3.8e9,4.9e9,6.3e9,8e9",
         "--vary=materials.base.young=1.8e8,4.8e8",
         "--vary=materials.subgrade.young=4.8e7,6.1e7,7.8e7,1e8,1.28e8"]


def seconds_of(program: str, words: list[str]) -> float:
    shutil.rmtree(RESULTS / "release", ignore_errors=True)
    start = time.perf_counter()
    subprocess.run([program, *words, "-o", RESULTS / "release"], check=True, capture_output=True)
    return time.perf_counter() - start


def compare(release: str, name: str, jobs: list[list[str]], repeats: int, most: float,
            method: str = "elements") -> None:
    """The two programs take turns, so that both meet the same load on the machine."""
    programs: list[tuple[str, list[str]]] = [
        (release, []), (str(BUILD / "axiwave"), [f"--set=method={method}"])]
    turns = [[seconds_of(program, words + own) for program, own in programs]
             for _ in range(repeats) for words in jobs]
    old, new = (sum(median(turn[k] for turn in turns[i::len(jobs)]) for i in range(len(jobs)))
                for k in (0, 1))
    row(name, f"{old:.3g}", f"{new:.3g}", held(f"{new / old:.3f}", new <= most * old))


def time_elements(release: str) -> None:
    lean = [f"--set={setting}" for setting in LEAN]
    sys.path.append(str(ROOT / "tests"))
    draw, draws = importlib.import_module("oracle.draws").draw, []
    RESULTS.mkdir(parents=True, exist_ok=True)
    for seed in range(1, 57):
        (RESULTS / f"draw-{seed}.yaml").write_text(json.dumps(draw(seed)))
        draws.append(["run", str(RESULTS / f"draw-{seed}.yaml"), *lean])
    compare(release, f"{len(draws)} drawn cases", draws, 1, 1 / 1.5)
    for case, least in (("borehole-dipole", 2), ("borehole-collar", 2), ("borehole-slow", 2),
                        ("two-layers", 2), ("hammer-survey", 3)):
        words = [] if case in ("borehole-slow", "two-layers") else lean
        compare(release, case, [["run", str(CASES / f"{case}.yaml"), "--set=method=null", *words]],
                1, 1 / least)


def main(release: str, dear: bool) -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    lean = [f"--set={setting}" for setting in (*LEAN, "method=null")]
    runs = [["run", str(CASES / f"{case}.yaml")] for case in SOLVED]
    head("work", "the release (s)", "today (s)", "ratio")
    if dear:
        time_elements(release)
        return
    compare(release, f"{len(runs)} cases, receivers only", [run + lean for run in runs], 1, 1.05)
    compare(release, "a sweep of 50 pavements", [SWEEP + lean], 5, 1.05)
    for case, least in ("borehole-fast", 15), ("pavement", 5):
        compare(release, f"{case}, by wavenumbers", [["run", str(CASES / f"{case}.yaml"), *lean]],
                5, 1 / least, "wavenumber")
    static = ["run", str(CASES / "pavement-duals.yaml"), *lean]
    for case, most in ("pavement-rolling", 2), ("footing", 1):
        turns = [(seconds_of(release, static),
                  seconds_of(str(BUILD / "axiwave"), ["run", str(CASES / f"{case}.yaml")]))
                 for _ in range(5)]
        old, new = (median(turn[k] for turn in turns) for k in range(2))
        row(f"{case}, against the static pavement-duals", f"{old:.3g}", f"{new:.3g}",
            held(f"{new / old:.3f}", new <= most * old))


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["elements"]):
        sys.exit(__doc__)
    main(sys.argv[1], len(sys.argv) > 2)
    finish()
