"""The explicit method, and the planner's choice of it."""
import os
import re
import signal
from pathlib import Path

import numpy as np
import pytest

import test_accuracy
import test_orders
from helpers import (CASES, LEAN, ONCE, PAPERS, PAVEMENT, RICKER, misfits, read_table, small,
                     worst)
from oracle.exact import exact_table
from results import snapshot_values
from test_faults import start

EXPLICIT = "method=explicit"
MIXED = test_orders.sheared(
    method="explicit", error_check=False, tolerance=0.05, time={"duration": 3},
    materials={"firm": {"density": 1.2, "cs": 1.5, "poisson": 0.25, "damping": 0.02},
               "water": {"type": "fluid", "density": 0.5, "cp": 1.1, "damping": 0.02}},
    domain={"layers": [{"material": "soil", "thickness": 0.6, "bond": 2},
                       {"material": "firm", "thickness": 0.5}, {"material": "water"}]})
PHYSICS = {
    **{name: case for name, case in test_accuracy.PHYSICS.items() if "scheme" not in case["time"]},
    **{name: case for name, case in test_orders.PHYSICS.items() if "time" in case},
    "a haversine": small(loads=[{"type": "disk", "radius": 0.5, "pressure": 1,
                                 "signal": {"type": "haversine", "duration": 1.5}}]),
    "uncorrected": small(time={"dispersion_correction": False}),
    "a tight tolerance": small(tolerance=1e-4),
    "the split layer": small(geometry="plane-strain", pml={"form": "split"})}
QUICK = ["anisotropic with Zener", "strip without its mirror", "mud with a nearly-PML", "a dipole",
         "the split layer"]


@pytest.mark.parametrize("name", [pytest.param(name, marks=[pytest.mark.long] * (name not in QUICK))
                                  for name in PHYSICS])
def test_physics_matches_the_oracle(axiwave, name):
    case = PHYSICS[name]
    result = axiwave("run", case, EXPLICIT, *LEAN)
    assert worst(result.table(), exact_table(case)) < case.get("tolerance", 0.01)
    assert result.json()["method"] == "explicit" and result.json()["factorizations"] == 0


def test_a_curved_mesh_of_the_users_own(axiwave):
    """Some of its elements meet the axis only in a corner."""
    result = axiwave("run", CASES / "cavity.yaml", EXPLICIT, "mesh.order=3", ONCE, *LEAN)
    assert worst(result.table(), read_table(CASES / "cavity.csv")) < 0.01


@pytest.mark.parametrize("pml", [{"form": "dashpot"}, {
    "multiaxial": 0.2, "thickness": 1, "elements": 4, "shift": 1, "scale": 2, "degree": 2,
    "reflection": 1e-3}], ids=["dashpot", "multi-axial"])
def test_an_edge_that_reflects_does_so_as_in_the_implicit_method(axiwave, pml):
    case = {**MIXED, "pml": pml, "mesh": {"order": 6, "size": 0.3}, "tolerance": 0.01,
            "domain": {**MIXED["domain"], "radius": 1.5, "z": [-1.4, 0]}}
    tables = [axiwave("run", case, f"method={method}", *LEAN, "time.max_frequency=2").table()
              for method in ("explicit", "implicit")]
    assert worst(*tables) < 0.005


def test_the_split_layer_is_the_stretched_one_without_multiaxial_damping(axiwave):
    tables = [axiwave("run", PAPERS / "ping-case-3.yaml", EXPLICIT, ONCE, *LEAN,
                      "time.duration=0.4", "domain.radius=120", "domain.layers.0.thickness=100",
                      f"pml={{form: {form}, shift: 0, scale: 1, multiaxial: 0, thickness: 180, "
                      "elements: 6, degree: 2, reflection: 1e-5}").table()
              for form in ("split", "stretched")]
    assert worst(*tables) < 1e-3


def test_the_result_depends_neither_on_the_processes_nor_on_the_vectors(axiwave):
    one = axiwave("run", MIXED, out="one")
    for processes in 2, 5:
        other = axiwave("run", MIXED, processes=processes)
        assert worst(other.table(), one.table()) < 1e-10
        assert other.table("energy")["total"] == pytest.approx(
            one.table("energy")["total"], abs=1e-5 * one.json()["energy"]["peak"])
    narrow = axiwave("run", MIXED, env={**os.environ, "AXIWAVE_VECTORS": "128"})
    assert worst(narrow.table(), one.table()) < 1e-4
    assert worst(axiwave("run", one.folder / "case.yaml").table(), one.table()) < 1e-10


def test_the_energy_is_the_work_and_the_snapshot_the_receivers(axiwave):
    case = {**MIXED, "tolerance": 0.01, "materials": {
        name: {key: value for key, value in keys.items() if key != "damping"}
        for name, keys in MIXED["materials"].items()}}
    case["domain"] = {"radius": 1.5, "side": "fixed", "bottom": "fixed", "layers": [
        *MIXED["domain"]["layers"][:2], {"material": "water", "thickness": 0.5}]}
    result = axiwave("run", case, "output.snapshots=[2.5]", "output.azimuth=2")
    energy, row = result.table("energy"), [result.table()[f"top.u{a}"][125] for a in "rzt"]
    assert abs(energy["total"] - energy["work"]).max() < 0.005 * energy["work"].max()
    assert snapshot_values(result.folder / "fields/snapshot_0001.vtu", "displacement",
                           (1, 0, 0)) == pytest.approx(row, abs=1e-3 * np.linalg.norm(row))


def test_a_stopped_run_resumes_on_other_processes(axiwave):
    case = {**MIXED, "time": {"duration": 30}, "output": {"snapshots": 3, "interval": 0.1}}
    whole = axiwave("run", case, out="whole")
    run = start(axiwave, case)
    run.send_signal(signal.SIGTERM)
    assert run.wait() == 130
    resumed = axiwave("run", case, "--resume", processes=2)
    assert "resuming from step" in resumed.err and worst(resumed.table(), whole.table()) < 1e-10
    assert resumed.table("energy")["work"] == pytest.approx(whole.table("energy")["work"])


@pytest.mark.long
def test_verify_and_fit(axiwave):
    case = small(method="explicit", tolerance=0.02)
    assert axiwave("verify", case).json("verify")["max_error_percent"] < 1
    Path("out/receivers.csv").rename("data.csv")
    found = axiwave("fit", case, "--data=data.csv", "materials.soil.cs=1.1", "--columns=top.uz",
                    "--free=materials.soil.cs=0.8,1.3", out="fitted").json("fit")
    assert found["parameters"]["materials.soil.cs"]["value"] == pytest.approx(1, abs=0.003)


def test_the_limit_is_that_of_the_mesh(axiwave):
    """Order 1 on squares is the five-point difference scheme, whose limit is h/(c√2)."""
    case = small(geometry="plane-strain", method="explicit", mesh={"order": 1, "size": 0.05},
                 materials={"soil": {"type": "fluid", "density": 1, "cp": 2}}, error_check=False,
                 domain={"side": "fixed", "bottom": "fixed"}, output={"interval": 0.1},
                 loads=[{"type": "monopole", "z": -0.5, "pressure": 1, "signal": RICKER}])
    refused = axiwave("run", case, "time.step=0.018", status=2).err
    limit = float(re.search(r"above (\S+) s, the stability limit", refused)[1])
    assert limit == pytest.approx(0.05 / 2 / 2 ** 0.5, rel=0.01)
    energy = axiwave("run", case, f"time.step={limit}", "time.duration=100").table("energy")
    assert energy["total"][-1] == pytest.approx(energy["work"][-1], rel=0.02)


@pytest.mark.parametrize("words, method, reason", [
    ([CASES / "halfspace.yaml"], "explicit", "an implicit one"),
    ([PAVEMENT], "implicit", "an implicit one"),
    ([CASES / "halfspace.yaml", "time.step=0.002"], "implicit", "gives a step"),
    ([CASES / "halfspace.yaml", "formulation=condensed"], "implicit", "or a formulation"),
    ([CASES / "halfspace.yaml", "--", "-mat_mumps_icntl_7", "2"], "implicit", "PETSc")])
def test_check_says_which_method_and_why(axiwave, words, method, reason):
    assert re.search(f"Method: {method}, .*{reason}", axiwave("check", *words).out)


@pytest.mark.parametrize("case, words", [
    (small(time={"scheme": "trapezoidal"}), "time.scheme means nothing"),
    (small(formulation="nodal"), "formulation: nodal is implicit"),
    (test_orders.at_rest(small()), "analysis: static has none"),
    (small(pml={"form": "split"}), "not about an axis"),
    (small(pml={"form": "split", "shift": 1}, geometry="plane-strain"), "split has no shift"),
    (small(pml={"degree": 0}), "starts from 1")])
def test_refusals(axiwave, case, words):
    assert words in axiwave("run", case, EXPLICIT, status=2).err


@pytest.mark.long
def test_a_million_steps_on_a_layered_lossy_site_do_not_grow(axiwave):
    case = small(method="explicit", error_check=False, tolerance=0.03, output={"interval": 5},
                 materials={"soil": {"density": 1, "cs": 1, "poisson": 0.35, "damping": 0.02},
                            "firm": {"density": 1.2, "cs": 2, "poisson": 0.3, "damping": 0.01}},
                 domain={"layers": [{"material": "soil", "thickness": 0.6},
                                    {"material": "firm", "thickness": 1}]},
                 time={"duration": 5000, "step": 0.005})
    result = axiwave("run", case)
    total = abs(result.table("energy")["total"])
    assert result.json()["steps"] == 10 ** 6 and not result.json()["warnings"]
    assert total[-100:].max() <= max(total[100:200].max(), 1e-14 * result.json()["energy"]["peak"])


@pytest.mark.long
@pytest.mark.parametrize("name", ["halfspace", "two-layers", "borehole-fast", "zhuang-seabed"])
def test_case_matches_its_table(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", EXPLICIT, *LEAN)
    assert max(misfits(result.table(), read_table(CASES / f"{name}.csv")).values()) < 0.01
