"""speed3d.py SPECFEM3D_CHECKOUT: a tilted force in a full space beside the peer, on one core."""
import os
import sys
from pathlib import Path
from statistics import median

import yaml

from harness import (CASES, LEAN, ONCE, RESULTS, finish, head, held, misfits, percent, read_table,
                     row, solve)
from peer3d import Peer3D

CASE = "zhuang-force"
# Each way to solve it, and the least ratio that it must reach.
WAYS: dict[str, tuple[list[str], float]] = {
    "about an axis": ([ONCE], 10), "about an axis, with its error measured": ([], 10),
    "in 3D": (["geometry=3d", ONCE], 5)}


def main(checkout: Path) -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    path, exact = CASES / f"{CASE}.yaml", read_table(CASES / f"{CASE}.csv")
    resolved = yaml.safe_load((solve(CASE, path, [*LEAN, ONCE]).folder / "case.yaml").read_text())
    peer = Peer3D(checkout, resolved, RESULTS / "peer-3d")
    theirs = peer.solve()
    head("solver", "seconds", "misfit", "ratio")
    row("SPECFEM3D", f"{theirs:.1f}",
        percent(max(misfits(peer.histories(exact["time"]), exact).values())), "")
    for name, (settings, least) in WAYS.items():
        outcomes = [solve(CASE, path, [*LEAN, *settings]) for _ in range(3)]
        ours, misfit = median(outcome.seconds for outcome in outcomes), outcomes[0].misfit(CASE)
        row(f"axiwave {name}", f"{ours:.2f}", held(percent(misfit), misfit <= 0.01),
            held(f"{theirs / ours:.1f}", theirs / ours >= least))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
    finish()
