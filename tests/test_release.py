"""The two promises: programs written against a release work, and what it stored opens."""
import csv
import json
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from helpers import BUILD, PAVEMENT, ROOT, read_table, worst
from oracle.exact import exact_table

RELEASE, SECOND = ROOT / "tests/release/a910cc3", ROOT / "tests/release/cd04faf"
# Single precision rounds differently on each processor.
METHODS = {"implicit": 1e-8, "nodal": 1e-8, "explicit": 1e-4, "hexahedra": 1e-4,
           "differences": 1e-4}


def stored(name, table="receivers", release=RELEASE):
    return read_table(release / "results" / name / f"{table}.csv")


def keys_of(value, path=""):
    if not isinstance(value, dict):
        return {path}
    return {key for name, item in value.items() for key in keys_of(item, f"{path}/{name}")}


@pytest.mark.parametrize("release", [RELEASE, SECOND], ids=lambda path: path.name)
def test_a_program_built_against_its_header_runs_with_todays_library(axiwave, release):
    subprocess.run(["cc", f"-I{release / 'include'}", RELEASE.parent / "interrupt.c", f"-L{BUILD}",
                    "-laxiwave", f"-Wl,-rpath,{BUILD}", "-o", "program"], check=True)
    line = ["./program", "run", PAVEMENT, "out"]
    assert subprocess.run([*line, "5"]).returncode == 130
    assert "resuming from step 5" in axiwave("run", PAVEMENT, "--resume").err
    subprocess.run(["./program", "sweep", RELEASE / "cases/strip.yaml", "sweep", "0"], check=True)
    line = ["./program", "run", RELEASE / "results/ice/case.yaml", "ice", "0"]
    peak = subprocess.check_output(line)
    assert float(peak) == pytest.approx(max(stored("ice")["g.ur"], key=abs), rel=1e-6)


def test_the_library_exports_every_function_of_its_header():
    exported = subprocess.check_output(["nm", "-D", BUILD / "libaxiwave.so.0"], text=True).split()
    text = "".join(path.read_text() for path in RELEASE.parent.glob("*/include/axiwave/*.h"))
    names = [part.split("(")[0].split()[-1].lstrip("*") for part in text.split("\nAW_API ")[1:]]
    assert len(names) > 50 and set(names) <= set(exported)


@pytest.mark.parametrize("name, bar", [("layers", 1e-6), ("ice", 1e-6), ("strip-refined", 1e-6),
                                       ("point", 0.01)])
def test_its_resolved_cases_give_the_same_receivers(axiwave, name, bar):
    """A point source is now spread over a patch, which changes the error but not the answer."""
    assert worst(axiwave("run", RELEASE / "results" / name / "case.yaml").table(),
                 stored(name)) < bar


@pytest.mark.parametrize("name", ["layers", "ice", "point"])
def test_its_checkpoints_finish_the_solve_that_they_began(axiwave, name):
    shutil.copytree(RELEASE / "checkpoints" / name, "out")
    resumed = axiwave("run", RELEASE / f"cases/{name}.yaml", "--resume")
    assert "resuming from step" in resumed.err and worst(resumed.table(), stored(name)) < 1e-9
    assert resumed.json().get("error") is None


@pytest.mark.parametrize("against", ["enlarged", "refined"])
def test_its_verifications_resume(axiwave, against):
    name = f"strip-{against}"
    shutil.copytree(RELEASE / "checkpoints" / name, "out")
    resumed = axiwave("verify", RELEASE / "cases/strip.yaml", f"--against={against}", "--resume")
    assert "resuming from step" in resumed.err and worst(resumed.table(), stored(name)) < 1e-9
    # A checkpoint does not hold the refined run's plan, so that run begins anew, on today's.
    assert worst(resumed.table("reference"), stored(name, "reference")) < (
        1e-9 if against == "enlarged" else 0.02)


def test_its_sweep_keeps_the_finished_rows_and_goes_on(axiwave):
    shutil.copytree(RELEASE / "sweep", "out")
    done = axiwave("sweep", RELEASE / "cases/strip.yaml", "--vary=loads.0.pressure=1,2,3")
    assert "2 solved, 1 already there" in done.out and "resuming from step" in done.err
    assert (Path("out/0001/receivers.csv").read_bytes()
            == (RELEASE / "sweep/0001/receivers.csv").read_bytes())
    with open("out/sweep.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0])[:6] == "case loads.0.pressure status top.ur top.uz message".split()
    assert not rows[0].get("error")
    assert float(rows[1]["top.uz"]) == pytest.approx(2 * float(rows[0]["top.uz"]), rel=1e-9)


def test_its_result_is_drawn_and_replaced_by_one_with_every_key(axiwave):
    shutil.copytree(RELEASE / "results/layers", "out")
    old = axiwave("plot", "out").json()
    assert Path("out/plots/snapshots.png").exists()
    new = axiwave("run", RELEASE / "cases/layers.yaml").json()
    assert keys_of(old) <= keys_of(new) and new["fingerprint"] == old["fingerprint"]


@pytest.mark.parametrize("name", [*METHODS, "static"])
def test_the_second_releases_cases_keep_their_keys_fingerprints_and_receivers(axiwave, name):
    old = json.loads((SECOND / "results" / name / "summary.json").read_text())
    new = axiwave("run", SECOND / f"cases/{name}.yaml").json()
    assert keys_of(old) <= keys_of(new) and new["fingerprint"] == old["fingerprint"]
    resolved = axiwave("run", SECOND / "results" / name / "case.yaml", "error_check=false")
    assert worst(resolved.table(), stored(name, release=SECOND)) < METHODS.get(name, 1e-8)


@pytest.mark.parametrize("checkpoint", [*METHODS, "implicit-checking"])
def test_the_second_releases_checkpoints_finish_with_their_error_measured(axiwave, checkpoint):
    name = checkpoint.removesuffix("-checking")
    shutil.copytree(SECOND / "checkpoints" / checkpoint, "out")
    resumed = axiwave("run", SECOND / f"cases/{name}.yaml", "--resume")
    assert "resuming from step" in resumed.err and resumed.json()["error"]["met"]
    assert worst(resumed.table(), stored(name, release=SECOND)) < METHODS[name]


def test_its_coarse_first_solve_is_finished_and_then_planned_anew(axiwave):
    shutil.copytree(SECOND / "checkpoints/ice", "out")
    case = SECOND / "cases/ice.yaml"
    resumed = axiwave("run", case, "--resume")
    assert "resuming from step" in resumed.err and "planning anew" in resumed.err
    assert worst(resumed.table(), exact_table(yaml.safe_load(case.read_text()))) < 0.03
    assert resumed.json()["error"]["met"]


def test_the_second_releases_results_open_and_its_studies_are_kept(axiwave):
    shutil.copytree(SECOND, "old")
    axiwave("plot", "old/results/nodal")
    swept = axiwave("sweep", "old/cases/strip.yaml", "--vary=loads.0.pressure=1,2,3",
                    out="old/sweep")
    assert "1 solved, 2 already there" in swept.out
    surveyed = axiwave("backcalculate", "old/cases/static.yaml", "--data=old/cases/basins.csv",
                       "--free=materials.asphalt.young=1 GPa,10 GPa",
                       "--free=materials.subgrade.young=30 MPa,500 MPa", out="old/survey")
    assert "0 solved, 2 already there" in surveyed.out
    assert (Path("old/survey/stations.csv").read_bytes()
            == (SECOND / "survey/stations.csv").read_bytes())
