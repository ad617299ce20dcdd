"""No result depends on the number of threads."""
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from helpers import BUILD, CASES, LEAN, ONCE, RICKER

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

pytestmark = pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="there is one core")
BOX = {"geometry": "3d", "materials": {"soil": {"density": 1, "cs": 1, "poisson": 0.3}},
       "domain": {"layers": [{"material": "soil"}], "top": "absorbing"}, "tolerance": 0.1,
       "loads": [{"type": "point", "z": -1, "force": 1, "signal": RICKER}], "time": {"duration": 2},
       "receivers": [{"name": "g", "x": 0.5, "y": 0.2, "z": -1.3}]}
HOLE = [CASES / "borehole-fast.yaml", "method=explicit", "tolerance=0.1", ONCE]


def threads_and_children():
    tasks = Path("/proc/self/task")
    return {*os.listdir(tasks), *(tasks / f"{os.getpid()}/children").read_text().split()}


def helpers_of(case, changes, threads):
    """How many threads and children work during a run's steps, and neither before nor after."""
    before, during = threads_and_children(), set()
    aw.run(case, {**changes, "output.snapshots": 0}, folder=f"{threads}", threads=threads,
           progress=lambda done, total: during.update(threads_and_children()))
    return len(during - before - threads_and_children())


@pytest.mark.parametrize("case, changes", [
    (HOLE[0], {"method": "explicit", "tolerance": 0.2, "error_check": False}),
    (BOX, {"error_check": False, "mesh.size": 0.3}),
    (BOX, {"method": "finite-difference", "mesh.size": 0.06, "error_check": False}),
    (CASES / "buried-force.yaml", {"method": "implicit", "tolerance": 0.002})],
    ids=["plane", "volume", "differences", "check"])
def test_two_threads_give_the_same_bits(axiwave, case, changes):
    assert helpers_of(case, changes, 1) < helpers_of(case, changes, 2)
    for name in "receivers.csv", "energy.csv":
        assert Path("1", name).read_bytes() == Path("2", name).read_bytes()


def test_an_interrupted_run_resumes_with_other_threads(axiwave):
    words = [*HOLE, *LEAN, "tolerance=0.02"]
    whole = axiwave("run", *words, out="whole")
    with subprocess.Popen(axiwave.line("run", *words, "--checkpoint-every=0.05 s")) as process:
        while process.poll() is None and not Path("out/.axiwave/checkpoint").exists():
            time.sleep(0.005)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    resumed = axiwave("run", *words, "--resume", "--threads=1")
    assert "resuming" in resumed.err
    assert all((resumed.table()[name] == own).all() for name, own in whole.table().items())
