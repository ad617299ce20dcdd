"""Interruptions, kills, full disks and other people's files."""
import resource
import shlex
import signal
import subprocess
import time
from pathlib import Path

import pytest

from helpers import CASES, PAVEMENT, small, snapshot_of, worst

CHECKPOINT = Path("out/.axiwave/checkpoint")
CLAY = {"soil": {"density": 1, "cs": 1, "poisson": 0.3, "q": 30, "reference_frequency": 1}}
SLOW = {"uncorrected": small(materials=CLAY, time={"step": 0.002}, output={"snapshots": 40}),
        "corrected": small(materials=CLAY, output={"snapshots": 3},
                           time={"step": 0.004, "dispersion_correction": True})}


def wait_for(run, condition):
    while not condition():
        assert run.poll() is None
        time.sleep(0.002)


def start(axiwave, *words, command="run", every=0.1, processes=1):
    """Returns once the run has written a checkpoint."""
    run = subprocess.Popen(axiwave.line(command, *words, f"--checkpoint-every={every}",
                                        processes=processes), stderr=subprocess.PIPE, text=True)
    wait_for(run, CHECKPOINT.exists)
    return run


@pytest.mark.parametrize("kind, stop, status, processes, bar", [
    ("uncorrected", signal.SIGINT, 130, 1, 1e-10), ("corrected", signal.SIGTERM, 130, 1, 1e-10),
    ("uncorrected", signal.SIGKILL, -9, 2, 1e-8),
    pytest.param("corrected", signal.SIGKILL, -9, 3, 1e-8, marks=pytest.mark.long)])
def test_a_stopped_run_resumes_to_the_same_result(axiwave, kind, stop, status, processes, bar):
    whole = axiwave("run", SLOW[kind], out="whole")
    run = start(axiwave, SLOW[kind])
    run.send_signal(stop)
    assert run.wait() == status and not snapshot_of(Path("out"))
    resumed = axiwave("run", SLOW[kind], "--resume", processes=processes)
    assert "resuming from step" in resumed.err and not CHECKPOINT.exists()
    assert worst(resumed.table(), whole.table()) < bar
    for name, column in whole.table("energy").items():
        assert resumed.table("energy")[name] == pytest.approx(column, abs=bar * column.max())
    if processes == 1:
        assert ({path.name: len(data) for path, data in snapshot_of(Path("out/fields")).items()}
                == {path.name: len(data)
                    for path, data in snapshot_of(Path("whole/fields")).items()})


@pytest.mark.parametrize("corrected, against, late, processes", [
    (False, "enlarged", False, 2), (True, "enlarged", False, 1), (True, "refined", False, 1),
    (True, "refined", True, 2)])
@pytest.mark.long
def test_a_stopped_verification_resumes_to_the_same_result(axiwave, corrected, against, late,
                                                           processes):
    """Once the refined run has begun, its state makes the checkpoint larger."""
    case = small(time={"step": 0.004, "dispersion_correction": corrected},
                 output={"snapshots": 2, "energy": False}, error_check=against == "enlarged")
    words = case, f"--against={against}"
    whole = axiwave("verify", *words, out="whole")
    run = start(axiwave, *words, command="verify",
                every=whole.json()["seconds"]["steps"] / 2 if against == "enlarged" else 0.02)
    first = CHECKPOINT.stat().st_size
    wait_for(run, lambda: not late or CHECKPOINT.stat().st_size > first)
    run.terminate()
    assert run.wait() == 130
    assert "another command" in axiwave("run", case, "--resume", status=2).err
    resumed = axiwave("verify", *words, "--resume", processes=processes)
    assert "resuming from" in resumed.err and ("resuming the refined" in resumed.err) == late
    bar = 1e-10 if processes == 1 else 1e-8
    for name in "receivers", "reference":
        assert worst(resumed.table(name), whole.table(name)) < bar
    for name, column in whole.table("error").items():
        assert resumed.table("error")[name] == pytest.approx(column, abs=1e3 * bar * column.max())


@pytest.mark.long
def test_a_run_that_is_stopped_in_every_solve_resumes_to_the_same_result(axiwave):
    """Each time it goes on only until its next checkpoint, and once on two processes. As a
    region, the ice takes many solves."""
    words = (CASES / "ice-on-water.yaml", "tolerance=0.05", "time.duration=0.2",
             "domain.layers=[{material: water}]",
             "domain.regions=[{material: ice, r: [0, inf], z: [-0.3, 0]}]",
             "receivers=[{name: g, r: 10, z: 0}]", "output.snapshots=2")
    whole, solves = axiwave("run", *words, out="whole"), set()
    start(axiwave, *words, every=0.001).kill()
    while len(solves) < 6:
        before = CHECKPOINT.stat().st_mtime_ns
        run = start(axiwave, *words, "--resume", every=0.01)
        solves.add(int(run.stderr.readline().split()[-1]))
        wait_for(run, lambda: CHECKPOINT.stat().st_mtime_ns > before)
        time.sleep(0.02)
        run.terminate()
        assert run.wait() == 130
    resumed = axiwave("run", *words, "--resume", processes=2)
    assert worst(resumed.table(), whole.table()) < 1e-8 and len(list(Path("out/fields").iterdir()))
    assert resumed.json()["solves"] == whole.json()["solves"] > 6
    assert resumed.json()["error"]["receivers"] == pytest.approx(whole.json()["error"]["receivers"])


def test_an_interrupted_fit_says_how_to_go_on(axiwave):
    free = [f"--free=materials.{name}.young=2e7,2e10" for name in ("asphalt", "base", "subgrade")]
    words = [PAVEMENT, f"--data={CASES / 'pavement.csv'}", *free, "materials.base.young=2e9"]
    run = subprocess.Popen(axiwave.line("fit", *words), stderr=subprocess.PIPE, text=True)
    wait_for(run, CHECKPOINT.parent.exists)
    run.terminate()
    settings = shlex.split(run.communicate()[1].rpartition(", add")[2])[1::2]
    assert run.returncode == 130 and len(settings) == 3
    fitted = axiwave("fit", *words, *settings).json("fit")["parameters"]
    assert fitted["materials.base.young"]["value"] == pytest.approx(300e6, rel=0.02)


def test_a_wrong_checkpoint_is_refused_and_kept(axiwave):
    case = SLOW["uncorrected"]
    assert "no checkpoint" in axiwave("run", case, "--resume", status=2).err
    run = start(axiwave, case)
    run.terminate()
    run.wait()
    sound = CHECKPOINT.read_bytes()
    assert "another case" in axiwave("run", case, "--resume", "loads.0.pressure=2", status=2).err
    middle = len(sound) // 2
    for damaged in sound[:-9], sound[:middle] + bytes([sound[middle] ^ 1]) + sound[middle + 1:]:
        CHECKPOINT.write_bytes(damaged)
        assert "damaged" in axiwave("run", case, "--resume", status=2).err
    CHECKPOINT.write_bytes(sound)
    axiwave("run", case, "--resume")


def test_two_runs_do_not_share_a_folder(axiwave):
    run = start(axiwave, SLOW["uncorrected"])
    run.send_signal(signal.SIGSTOP)
    try:
        assert "another run" in axiwave("run", PAVEMENT, status=2).err
    finally:
        run.send_signal(signal.SIGCONT)
    assert run.wait() == 0


@pytest.mark.parametrize("snapshots", [0, 2])
def test_a_failed_write_leaves_the_earlier_result(axiwave, snapshots):
    earlier = snapshot_of(axiwave("run", small()).folder)
    failed = axiwave("run", PAVEMENT, f"output.snapshots={snapshots}", status=3,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    assert "cannot write" in failed.err and snapshot_of(failed.folder) == earlier


def test_a_failure_on_one_process_ends_all_with_one_message(axiwave):
    run = start(axiwave, SLOW["uncorrected"], processes=2)
    (stage,) = CHECKPOINT.parent.glob("stage-*")
    (stage / "fields/snapshot_0040_1.vtu.part").mkdir()
    assert run.communicate()[1].count("cannot write") == 1 and run.returncode == 3


def test_the_users_files_stay_and_stale_ones_go(axiwave):
    axiwave("run", PAVEMENT)
    for name in "notes.txt", "fields/mine.vtu":
        Path("out", name).write_text("mine")
    axiwave("run", PAVEMENT, "output.snapshots=0", "output.energy=false")
    assert sorted(path.name for path in snapshot_of(Path("out"))) == [
        "case.yaml", "mine.vtu", "notes.txt", "receivers.csv", "summary.json"]
    Path("out/energy.csv").write_text("mine")
    assert "did not write" in axiwave("run", PAVEMENT, status=2).err
    assert Path("out/energy.csv").read_text() == "mine"


def test_mumps_gets_more_workspace_when_it_runs_short(axiwave):
    case = small(formulation="nodal", mesh={"size": 0.1}, time={"step": 0.1})
    plain = axiwave("run", case, out="plain")
    starved = axiwave("run", case, "--", "-mat_mumps_icntl_14", "-90")
    assert starved.json()["factorizations"] > 1 and worst(starved.table(), plain.table()) < 1e-8


def test_a_run_on_one_process_does_not_share_a_folder_of_open_mpi(axiwave, monkeypatch):
    """Runs that start side by side would trip over it."""
    Path("taken").write_text("")
    monkeypatch.setenv("OMPI_MCA_orte_tmpdir_base", str(Path("taken").resolve()))
    assert "mkdir" not in axiwave("run", PAVEMENT, "error_check=false", "output.snapshots=0").err


def test_options_in_a_stray_file_do_not_reach_the_solver(axiwave):
    Path(".petscrc").write_text("-pc_type jacobi\n")
    assert axiwave("run", small()).json()["solver"] == "mumps"


def resealed(checkpoint):
    """With the checksum of src/base/text.c."""
    body, mask = checkpoint[:-8], 2 ** 64 - 1
    total = len(body)
    for at in range(0, len(body), 8):
        word = int.from_bytes(body[at:at + 8], "little")
        total = ((total ^ word) + 1) * 0x9E3779B97F4A7C15 & mask
        total ^= total >> 29
    return body + total.to_bytes(8, "little")


@pytest.mark.long
def test_a_checkpoint_keeps_its_plan_when_the_planner_would_choose_another(axiwave):
    """The checkpoint of a run with its own PML is made to claim a case that leaves that open."""
    case = {**SLOW["uncorrected"], "pml": {"elements": 7}}
    whole = axiwave("run", case, out="whole")
    other = axiwave("run", SLOW["uncorrected"], out="other").json()
    run = start(axiwave, case)
    run.terminate()
    run.wait()
    CHECKPOINT.write_bytes(resealed(CHECKPOINT.read_bytes().replace(
        whole.json()["fingerprint"].encode(), other["fingerprint"].encode(), 1)))
    resumed = axiwave("run", SLOW["uncorrected"], "--resume")
    assert other["unknowns"] != resumed.json()["unknowns"] and "keeps the mesh" in resumed.err
    assert worst(resumed.table(), whole.table()) < 1e-10
