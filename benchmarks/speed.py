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
LEAST = {"halfspace": (10, 6), "pavement": (10, 10)}  # the ratios without and with the check
MODULI = {"asphalt": 5e9, "base": 3e8, "subgrade": 8e7}


def race(checkout: Path, case: str) -> float:
    """Prints a row without the check and one with it, and returns the peer's seconds."""
    path, exact = CASES / f"{case}.yaml", read_table(CASES / f"{case}.csv")
    once = [*LEAN, ONCE]
    resolved = yaml.safe_load((solve(case, path, once).folder / "case.yaml").read_text())
    peer = Peer(checkout, resolved, BEST[case], RESULTS / f"peer-{case}")
    turns = [(peer.solve(), solve(case, path, once), solve(f"{case}-checked", path, LEAN))
             for _ in range(REPEATS)]
    theirs, *ours = zip(*turns)
    for outcomes, label, least in zip(ours, ("", ", with the check"), LEAST[case]):
        seconds, misfit = median(outcome.seconds for outcome in outcomes), outcomes[0].misfit(case)
        summary, ratio = outcomes[0].json(), median(theirs) / seconds
        row(case + label, f"{median(theirs):.2f}",
            percent(max(misfits(peer.histories(exact["time"]), exact).values())),
            summary["method"], f"{seconds:.2f}", held(percent(misfit), misfit <= 0.01),
            held(f"{ratio:.1f}", ratio >= least),
            f"{1e9 * median(theirs) / (peer.unknowns * len(peer.times)):.0f}",
            f"{1e9 * summary['seconds']['steps'] / (summary['unknowns'] * summary['steps']):.1f}")
    return float(median(theirs))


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
    head("case", "peer (s)", "its misfit", "method", "axiwave (s)", "its misfit", "ratio",
         "the peer's ns", "axiwave's ns")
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
