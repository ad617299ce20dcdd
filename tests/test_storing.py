"""A result is whole whatever happens to the run, the disk or the memory."""
import errno
import os
import resource
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from helpers import BUILD, LEAN, PAVEMENT, small, snapshot_of

CASE = small(error_check=False, tolerance=0.2, output={"snapshots": 2})
OTHER = "loads.0.pressure=2", "output.snapshots=1", "output.energy=false", "output.segy=true"


def meddling(**settings):
    Path("log").unlink(missing_ok=True)
    return {**os.environ, "LD_PRELOAD": str(BUILD / "tests/libmeddle.so"), "MEDDLE_LOG": "log",
            **{f"MEDDLE_{name}": str(value) for name, value in settings.items()}}


def operations():
    return [tuple(line.split()) for line in Path("log").read_text().splitlines()]


def result():
    """Once any commit has ended. The summary's times differ from run to run."""
    if Path("out/.axiwave").exists():
        subprocess.run(["flock", "out/.axiwave", "true"], check=True)
    files = {**snapshot_of(Path("out")), **snapshot_of(Path("out/fields"))}
    return {path: path.name == "summary.json" or data for path, data in files.items()
            if not path.name.startswith(".")}


@pytest.mark.parametrize("replacing", [True, False])
@pytest.mark.long
def test_a_kill_at_each_file_operation_leaves_the_old_result_or_the_new(axiwave, replacing):
    def restore():
        shutil.rmtree("out", ignore_errors=True)
        if replacing:
            shutil.copytree("old", "out")

    axiwave("run", CASE, out="old")
    restore()
    old = result()
    axiwave("run", CASE, *OTHER, env=meddling())
    new, count, outcomes = result(), len(operations()), []
    for number in range(1, count + 1):
        restore()
        axiwave("run", CASE, *OTHER, env=meddling(KILL=number), status=-signal.SIGKILL,
                start_new_session=True)
        outcomes.append([old, new].index(result()))
    assert count > 30 and outcomes == sorted(outcomes) and set(outcomes) == {0, 1}


def test_files_and_folders_are_synced_before_the_old_ones_go(axiwave):
    axiwave("run", CASE)
    axiwave("run", CASE, *OTHER, "--checkpoint-every=1e-9", env=meddling())
    done = operations()
    first_loss = done.index(("remove", "out/summary.json"))
    synced = {Path(path).name for operation, path in done[:first_loss] if operation == "sync"}
    assert {path.name for path in result()} | {"fields", ".commit", ".axiwave"} <= synced
    moved = done.index(("rename", "out/summary.json"))
    gone = done.index(("remove", "out/energy.csv"))
    assert {("sync", "out"), ("sync", "out/fields")} <= set(done[moved:gone])
    saved = done.index(("rename", "out/.axiwave/checkpoint"))
    assert (done[saved - 1], done[saved + 1]) == (("sync", "out/.axiwave/checkpoint.part"),
                                                  ("sync", "out/.axiwave"))


def test_snapshots_may_be_linked_to_another_file_system(axiwave):
    axiwave("run", CASE, *OTHER)
    new = result()
    axiwave("run", CASE)
    with tempfile.TemporaryDirectory(dir="/dev/shm") as elsewhere:
        assert os.stat(elsewhere).st_dev != os.stat("out").st_dev
        Path("out/fields").symlink_to(shutil.move("out/fields", elsewhere))
        axiwave("run", CASE, *OTHER)
        assert result() == new and len(os.listdir("out/fields")) == 1


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_is_not_taken_for_a_second_run(axiwave, code):
    assert "has no locks" in axiwave("run", CASE, env=meddling(FLOCK=code)).err


def test_a_case_that_fails_takes_the_earlier_sweeps_result_with_it(axiwave):
    axiwave("sweep", CASE, "--vary=materials.soil.poisson=0.1,0.2,0.3,0.35")
    axiwave("sweep", CASE, "--vary=materials.soil.poisson=0.1,0.7,0.8,0.35", status=3)
    assert [path.parent.name for path in sorted(Path("out").glob("*/*.json"))] == ["0001", "0004"]
    axiwave("sweep", CASE, "--vary=materials.soil.poisson=0.1")
    assert not Path("out/0004").exists()


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_limit_on_memory_gives_a_result_or_a_message(axiwave, kind):
    def status(kilobytes):
        done = subprocess.run(
            axiwave.line("run", PAVEMENT), capture_output=True, text=True, timeout=100,
            preexec_fn=lambda: resource.setrlimit(kind, (1024 * kilobytes,) * 2))
        if done.stderr.startswith("OpenBLAS error: Memory allocation"):
            return 3  # its OpenMP build gives up as it is loaded, before the program begins
        assert done.returncode == 0 or (done.returncode == 3 and "memory" in done.stderr)
        return done.returncode

    lowest = 350000 if kind == resource.RLIMIT_AS else 150000
    assert {status(lowest + 100000 * k) for k in range(8)} == {0, 3}


def test_a_phase_that_takes_no_steps_stops_too(axiwave):
    """Transforming this load would take many minutes, before the first step."""
    run = subprocess.Popen(axiwave.line(
        "run", CASE, *LEAN, "loads.0.signal={type: step, rise: 1}", "time.step=2.1e-5",
        "time.dispersion_correction=true"), stderr=subprocess.PIPE, text=True)
    while not Path("out/.axiwave").exists():
        assert run.poll() is None
        time.sleep(0.01)
    run.terminate()
    assert "interrupted" in run.communicate(timeout=60)[1] and run.returncode == 130
