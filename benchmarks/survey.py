"""survey.py PROGRAM: the time of a backcalculated station, beside one run of an earlier release.

PROGRAM is that release's `axiwave`.
"""
import os
import re
import sys
from statistics import median

from harness import BUILD, CASES, RESULTS, ROOT, finish, head, held, row
from release import seconds_of

DATA = RESULTS / "survey.f25"
SURVEY = ["backcalculate", str(ROOT / "inputs/survey.yaml"), "--drops=all",
          f"--data={DATA}", "--free=materials.asphalt.young=5e8,3e10",
          "--free=materials.base.young=3e7,3e9", "--free=materials.subgrade.young=1e7,1e9"]
STATIC = ["--set=analysis=static", "--set=time=null", "--set=loads.0.signal=null"]
COPIES, REPEATS = 4, 3


def write_survey() -> int:
    """The tutorial's road several times, under other loads, so that no two basins are the same."""
    lines = (ROOT / "inputs/survey.f25").read_text().splitlines(keepends=True)
    road = "".join(lines[40:])
    drop = re.compile(r"^( +\d+),( +\d+),", re.M)
    DATA.parent.mkdir(parents=True, exist_ok=True)
    DATA.write_text("".join(lines[:40]) + "".join(
        drop.sub(lambda found: f"{found[1]},{int(found[2]) + 30 * copy:6d},", road)
        for copy in range(COPIES)))
    return COPIES * len(drop.findall(road))


def main(release: str) -> None:
    basins = write_survey()
    program, cores = str(BUILD / "axiwave"), os.sched_getaffinity(0)
    head("station", "its time (s)", "a run of the release (s)", "ratio",
         "one worker's time, over that of two")
    for name, words, most in ("static", SURVEY + STATIC, 1), ("transient", SURVEY, 5):
        turns = []
        for _ in range(REPEATS):
            os.sched_setaffinity(0, cores)
            shared = seconds_of(program, [*words, "-j2"])
            os.sched_setaffinity(0, {max(cores)})
            turns.append((shared / basins, seconds_of(program, words) / basins,
                          seconds_of(release, ["run", str(CASES / "pavement.yaml")])))
        two, one, run = (median(turn[k] for turn in turns) for k in range(3))
        row(name, f"{one:.2f}", f"{run:.2f}", held(f"{one / run:.2f}", one <= most * run),
            held(f"{one / two:.2f}", one >= 1.7 * two))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
    finish()
