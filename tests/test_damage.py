"""Stored files that were cut short or changed, and sweeps whose values change."""
import csv
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from helpers import BUILD, ROOT, small, snapshot_of
from test_faults import SLOW, start, wait_for

sys.path.append(str(BUILD / "python"))
import axiwave as package  # noqa: E402

CASE = small(error_check=False, tolerance=0.2, output={"snapshots": 1})
VARY = "--vary=loads.0.pressure="


def cut(path):
    data = Path(path).read_bytes()
    Path(path).write_bytes(data[:len(data) // 2].rstrip())


def cut_at_a_line(path):
    Path(path).write_text("".join(Path(path).read_text().splitlines(True)[:-1]))


def change(path):
    Path(path).write_bytes(Path(path).read_bytes().replace(b"1", b"2", 9))


@pytest.mark.parametrize("name, damage", [
    ("receivers.csv", cut), ("receivers.csv", cut_at_a_line), ("energy.csv", change),
    ("summary.json", change), ("fields/snapshot_0001.vtu", cut)])
def test_a_damaged_result_is_refused_and_a_sweep_solves_it_again(axiwave, name, damage):
    axiwave("sweep", CASE, VARY + "1,2")
    whole = Path("out/0002/receivers.csv").read_bytes()
    damage(f"out/0002/{name}")
    with pytest.raises(package.InputError, match="cut short or changed"):
        package.open("out/0002").plot()
    assert "1 solved, 1 already there" in axiwave("sweep", CASE, VARY + "1,2").out
    assert Path("out/0002/receivers.csv").read_bytes() == whole


def test_a_sweeps_table_is_checked_too_and_other_line_ends_are_no_change(axiwave):
    axiwave("sweep", CASE, VARY + "1,2")
    table = Path("out/sweep.csv")
    table.write_bytes(b"\xef\xbb\xbf" + table.read_bytes().replace(b"\n", b"\r\n"))
    assert list(package.open("out")["loads.0.pressure"]) == [1, 2]
    cut_at_a_line(table)
    assert "cut short" in axiwave("plot", "out", status=2).err


@pytest.mark.parametrize("release, name", [("a910cc3", "layers"), ("cd04faf", "nodal")])
def test_a_releases_result_opens_unless_it_ends_in_the_middle_of_a_row(axiwave, release, name):
    shutil.copytree(ROOT / "tests/release" / release / "results" / name, "old")
    assert len(package.open("old").time) == 51
    cut("old/receivers.csv")
    with pytest.raises(package.InputError, match="cut short"):
        package.open("old")


@pytest.mark.parametrize("damage", [cut, change])
def test_a_damaged_snapshot_is_not_resumed_from(axiwave, damage):
    run = start(axiwave, SLOW["uncorrected"])
    wait_for(run, lambda: list(Path("out").glob(".axiwave/*/fields/*2.vtu")))
    run.send_signal(signal.SIGTERM)
    assert run.wait() == 130
    damage(*Path("out").glob(".axiwave/*/fields/*0001.vtu"))
    assert "snapshot_0001.vtu" in axiwave("run", SLOW["uncorrected"], "--resume", status=2).err


def rows_that_agree():
    with open("out/sweep.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["status"] == "ok"]
    for row in rows:
        case = yaml.safe_load(Path(f"out/{row['case']}/case.yaml").read_text())
        assert case["loads"][0]["pressure"] == float(row["loads.0.pressure"])
    return len(rows)


@pytest.mark.parametrize("stop, least", [(signal.SIGINT, 2), (signal.SIGKILL, 1)])
def test_the_table_agrees_with_the_folders_when_a_changed_sweep_is_stopped(axiwave, stop, least):
    case = small(error_check=False, time={"step": 0.02})
    axiwave("sweep", case, VARY + "1,2,3,4")
    run = subprocess.Popen(axiwave.line("sweep", case, VARY + "1,5,6,7,8,9,10,11,12"),
                           stderr=subprocess.DEVNULL)
    wait_for(run, lambda: "pressure: 5" in Path("out/0002/case.yaml").read_text())
    run.send_signal(stop)
    assert run.wait() != 0 and least <= rows_that_agree() < 9


@pytest.mark.parametrize("room", [50, 3000])
def test_a_changed_sweep_on_a_full_disk_leaves_the_earlier_one(axiwave, room):
    earlier = snapshot_of(axiwave("sweep", CASE, VARY + "1,2,3").folder)
    failed = axiwave("sweep", CASE, VARY + "4,5", status=3,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert snapshot_of(failed.folder) == earlier
