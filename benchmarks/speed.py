"""speed.py SPECFEM2D_CHECKOUT: time to a right answer, beside the peer's, each on one core."""
import os
import shutil
import sys
from pathlib import Path
from statistics import median

import numpy as np
import yaml

from harness import (CASES, LEAN, ONCE, RESULTS, finish, head, held, misfits, percent, read_table,
                     row, solve)
from peer import BEST, Peer

REPEATS = 5
PHASES = ["mesh", "assemble", "factor", "solve", "steps"]
MODULI = {"asphalt": 5e9, "base": 3e8, "subgrade": 8e7}


def race(checkout: Path, case: str) -> float:
    """Prints one row, and returns the peer's seconds."""
    path, exact = CASES / f"{case}.yaml", read_table(CASES / f"{case}.csv")
    once = [*LEAN, ONCE]
    resolved = yaml.safe_load((solve(case, path, once).folder / "case.yaml").read_text())
    peer = Peer(checkout, resolved, BEST[case], RESULTS / f"peer-{case}")
    theirs, ours, phases = [], [], []
    for _ in range(REPEATS):
        theirs.append(peer.solve())
        outcome = solve(case, path, once)
        ours.append(outcome.seconds)
        seconds = outcome.json()["seconds"]
        phases.append([outcome.seconds - seconds["total"], *(seconds[name] for name in PHASES)])
    ratio, misfit = median(theirs) / median(ours), outcome.misfit(case)
    row(case, f"{median(theirs):.2f}",
        percent(max(misfits(peer.histories(exact["time"]), exact).values())), f"{median(ours):.2f}",
        held(percent(misfit), misfit <= 0.01), held(f"{ratio:.1f}", ratio >= 3),
        *(f"{value:.3f}" for value in np.median(phases, axis=0)))
    return median(theirs)


def sweep_seconds(workers: int) -> float:
    command = ["sweep", f"-j{workers}"]
    for (name, modulus), count in zip(MODULI.items(), (5, 2, 5)):
        values = ",".join(f"{modulus * factor:.4g}" for factor in np.geomspace(0.6, 1.6, count))
        command.append(f"--vary=materials.{name}.young={values}")
    shutil.rmtree(RESULTS / "sweep", ignore_errors=True)
    outcome = solve("sweep", CASES / "pavement.yaml", LEAN, command)
    if outcome.status:
        sys.exit(outcome.messages)
    return outcome.seconds


def fit_seconds() -> float:
    """From a factor of 3 off."""
    exact = CASES / "pavement.csv"
    columns = ",".join(name for name in read_table(exact) if name.endswith(".uz"))
    outcome = solve(
        "fit", CASES / "pavement.yaml",
        [*LEAN, *(f"materials.{name}.young={3 * value}" for name, value in MODULI.items())],
        ["fit", f"--data={exact}", f"--columns={columns}",
         *(f"--free=materials.{name}.young={value / 10},{value * 10}"
           for name, value in MODULI.items())])
    outcome.json("fit")
    return outcome.seconds


def main(checkout: Path) -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    head("case", "peer (s)", "its misfit", "axiwave (s)", "its misfit", "ratio", "start-up",
         *PHASES)
    peer = [race(checkout, case) for case in ("halfspace", "pavement")][-1]
    alone, fit = median(sweep_seconds(1) for _ in range(3)), median(fit_seconds() for _ in range(3))
    os.sched_setaffinity(0, cores)
    gain = median(sweep_seconds(1) / sweep_seconds(2) for _ in range(REPEATS))
    head("pavement", "seconds", "ratio")
    row("a case in a sweep of 50", f"{alone / 50:.3f}",
        held(f"{50 * peer / alone:.0f} times faster than the peer", 50 * peer / alone >= 15))
    row("the fit of three moduli", f"{fit:.1f}",
        held(f"{fit / peer:.1f} runs of the peer", fit < 10 * peer))
    row("the sweep on two workers", "", held(f"{gain:.2f} times faster than on one", gain >= 1.7))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
    finish()
