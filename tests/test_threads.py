"""No result depends on the number of threads."""
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from helpers import CASES, LEAN, ONCE, RICKER, small

pytestmark = pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="there is one core")
BOX = {"geometry": "3d", "materials": {"soil": {"density": 1, "cs": 1, "poisson": 0.3}},
       "domain": {"layers": [{"material": "soil"}], "top": "absorbing"}, "tolerance": 0.1,
       "loads": [{"type": "point", "z": -1, "force": 1, "signal": RICKER}], "time": {"duration": 2},
       "receivers": [{"name": "g", "x": 0.5, "y": 0.2, "z": -1.3}]}
HOLE = [CASES / "borehole-fast.yaml", "method=explicit", "tolerance=0.1", ONCE]


def most_threads(line):
    """Runs a command, and counts its threads and its children as it goes."""
    with subprocess.Popen(line, stdout=subprocess.DEVNULL) as process:
        most = 0
        while process.poll() is None:
            try:
                tasks = Path(f"/proc/{process.pid}/task")
                most = max(most, len(list(tasks.iterdir()))
                           + len((tasks / f"{process.pid}/children").read_text().split()))
            except OSError:
                pass
            time.sleep(0.005)
    assert process.returncode == 0
    return most


@pytest.mark.parametrize("words", [
    HOLE, [BOX, ONCE], [BOX, "method=finite-difference", "mesh.size=0.06", ONCE],
    [small(tolerance=1e-4, method="implicit", time={"duration": 12}), "domain.radius=4"]],
    ids=["plane", "volume", "differences", "check"])
def test_two_threads_give_the_same_bits(axiwave, words):
    one, two = (most_threads(axiwave.line("run", *words, "output.snapshots=0", "-q",
                                          f"--threads={count}", out=f"{count}")) for count in (1, 2))
    assert two > one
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
