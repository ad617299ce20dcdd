"""Every run measures its error, and refines what the case leaves free."""
import csv
import os
import pty
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from helpers import CASES, LEAN, PAVEMENT, RICKER, read_table, shared_case, small, worst
from oracle.exact import exact_table

FULL_SPACE = {"top": "absorbing", "layers": [{"material": "soil"}], "radius": None}
SHEET = {**shared_case("ice-on-water"), "time": {"duration": 0.15}, "tolerance": 0.03,
         "receivers": [{"name": "g", "r": 8, "z": 0}]}
# The planner foresees no bending wave in a region. It is ten times slower than any body wave, so
# the first guess is far off.
ICE = {**SHEET, "domain": {"layers": [{"material": "water"}],
                           "regions": [{"material": "ice", "r": [0, "inf"], "z": [-0.3, 0]}]}}


def free(**changes):
    """The small case, with its domain left to the planner."""
    case = small(**changes)
    case["domain"] = {"layers": [{"material": "soil"}], **changes.get("domain", {})}
    case["domain"] = {key: value for key, value in case["domain"].items() if value}
    return case


def judged(result, exact):
    """The true error, once the summary is found to be sound."""
    summary, true = result.json(), worst(result.table(), exact)
    error = summary["error"]
    assert error["estimate"] == max(error["receivers"].values())
    assert error["met"] == (error["estimate"] <= summary["tolerance"]) != bool(summary["warnings"])
    assert summary["solves"] >= 2
    assert summary["factorizations"] >= summary["solves"] * (summary["method"] == "implicit")
    assert 0 < summary["seconds"]["check"] < summary["seconds"]["total"]
    assert f"estimated error {100 * error['estimate']:.2g}" in result.out or true > 0.3
    return true


@pytest.mark.parametrize("name", [
    "ice-on-water", "plastic-pipe", "monopole-near", "impact-echo",
    *(pytest.param(name, marks=pytest.mark.long)
      for name in ("fracture", "tool-at-depth", "hammer-survey", "pile"))])
@pytest.mark.long
def test_what_a_prediction_misses_is_met_with_no_warning(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml")
    assert judged(result, read_table(CASES / f"{name}.csv")) < result.json()["tolerance"]
    assert result.json()["error"]["met"] and "warning" not in result.err


def test_without_the_check_there_is_one_solve_and_no_estimate(axiwave):
    result = axiwave("run", PAVEMENT, *LEAN, "error_check=false")
    assert (result.json()["error"], result.json()["solves"]) == (None, 1)
    assert "not measured" in result.out and result.json()["seconds"]["check"] == 0
    assert worst(result.table(), read_table(CASES / "pavement.csv")) < 0.01
    assert "no receivers" in axiwave("check", small(receivers=None)).out


def test_check_says_that_more_solves_may_follow(axiwave):
    shown = axiwave("check", PAVEMENT, "budget=2 min").out
    assert "The first solve" in shown and "more solves follow" in shown and "2 min" in shown


def test_the_resolved_case_repeats_the_delivered_solve(axiwave):
    lossy = ["materials.ice.q=40", "materials.ice.reference_frequency=30", *LEAN]
    first = axiwave("run", ICE, *lossy, out="first")
    assert "mostly from" in first.err
    again = axiwave("run", first.folder / "case.yaml")
    assert worst(again.table(), first.table()) < 1e-10 and again.json()["error"]["met"]


def follow(remedy):
    """The settings that a warning asks for. Of two ways, it takes the first."""
    settings = []
    for advice in re.findall(r", so (.*?)(?:;|$)", remedy):
        advice = advice.split(", or ")[0]
        settings += [f"{key}={value}" for key, value in re.findall(r"set (\S+) (\S+)", advice)]
        for keys in re.findall(r"remove ([^,]+)", advice):
            settings += [f"{key}=null" for key in keys.split(" and ")]
    return settings


COARSE = {
    "mesh": ["mesh={order: 2, size: 0.3}"],
    "mesh of order 1": ["mesh={order: 1, size: 0.25}"],
    "mesh of order 8": ["mesh={order: 8, size: 2}", "tolerance=0.002"],
    "mesh with a free order": ["mesh.size=3", "tolerance=0.001"],
    "step": ["time.step=0.04"],
    "step of a damping scheme": ["time.step=0.01",
                                 "time.scheme={alpha: 0.1, beta: 0.3025, gamma: 0.6}"],
    "band": ["time.max_frequency=1"],
    "PML": ["pml={thickness: 0.2, elements: 1, reflection: 0.3}"],
    "dashpot": ["pml.form=dashpot"],
    "all of them": ["mesh={order: 2, size: 0.3}", "time.step=0.05", "pml.reflection=0.3"],
    "nodal mesh": ["formulation=nodal", "mesh.size=0.4", "tolerance=0.03"],
}


@pytest.mark.parametrize("name", COARSE)
@pytest.mark.long
def test_what_is_given_too_coarse_is_measured_and_its_remedy_works(axiwave, name):
    case, settings = small(), [*COARSE[name], *LEAN]
    exact = exact_table(case)
    result = axiwave("run", case, *settings)
    summary, true = result.json(), judged(result, exact)
    assert true > summary["tolerance"] and summary["error"]["estimate"] > true / 2
    mended = axiwave("run", case, *settings, *follow(summary["warnings"][-1]))
    assert judged(mended, exact) < summary["tolerance"] and mended.json()["error"]["met"]


def test_a_given_fit_of_q_is_measured(axiwave):
    case = small(materials={"soil": {"density": 1, "cs": 1, "poisson": 0.3, "q": 4,
                                     "reference_frequency": 1}}, tolerance=0.003)
    result = axiwave("run", case, *LEAN, "materials.soil.q_tolerance=0.5")
    true = judged(result, exact_table(case))
    assert true / 2 < result.json()["error"]["estimate"] and "q_tolerance" in result.err


@pytest.mark.long
def test_a_users_own_mesh_is_measured_and_its_order_raised_if_it_is_free(axiwave):
    case, exact = CASES / "cavity.yaml", read_table(CASES / "cavity.csv")
    plain = axiwave("run", case, *LEAN)
    assert judged(plain, exact) < plain.json()["error"]["estimate"] < 0.005
    assert plain.json()["order"] == 2
    coarse = axiwave("run", case, *LEAN, "mesh.order=1")
    assert judged(coarse, exact) / 2 < coarse.json()["error"]["estimate"]
    mended = axiwave("run", case, *LEAN, "mesh.order=1", *follow(coarse.json()["warnings"][0]))
    assert judged(mended, exact) < 0.01
    tight = axiwave("run", case, *LEAN, "loads.0.signal.frequency=1500", "time.duration=4 ms")
    assert tight.json()["error"]["met"] and tight.json()["order"] > 2


SOURCES = {"point": {"force": 1}, "explosion": {"moment": 1}, "monopole": {"pressure": 1}}


@pytest.mark.parametrize("kind", SOURCES)
@pytest.mark.long
def test_a_receiver_on_the_axis_near_a_point_source_converges_with_the_order(axiwave, kind):
    fluid = kind == "monopole"
    case = free(domain=FULL_SPACE, loads=[{"type": kind, "z": -2, "signal": RICKER,
                                           **SOURCES[kind]}],
                receivers=[{"name": "axis", "r": 0, "z": -2.45}], error_check=False,
                time={"duration": 3.2, "max_frequency": 3.5}, tolerance=1e-5,
                pml={"thickness": 1.2, "elements": 6, "reflection": 1e-7, "degree": 2, "scale": 2,
                     "shift": 0.3},
                output={"quantities": ["p" if fluid else "uz"], "energy": False})
    if fluid:
        case["materials"] = {"soil": {"type": "fluid", "density": 1, "cp": 1}}
    exact = exact_table(case)
    errors = [worst(axiwave("run", case, f"mesh={{order: {order}, size: 0.2}}").table(), exact)
              for order in (2, 3, 4, 6)]
    assert all(np.diff(np.log(errors)) < -0.7) and errors[-1] < 1e-4, errors


@pytest.mark.long
def test_a_tool_costs_the_same_at_any_depth_and_among_beds_that_it_cannot_hear(axiwave):
    def run(depth, **domain):
        case = free(domain=domain, materials={"rock": {"density": 2, "cs": 2, "poisson": 0.2}},
                    loads=[{"type": "point", "z": -depth, "force": 1, "signal": RICKER}],
                    receivers=[{"name": "x", "r": 0.5, "z": -depth - 1}], tolerance=0.03)
        return axiwave("run", case, *LEAN, out=f"at-{depth}")

    def beds(*thicknesses):
        return [{"material": name, "thickness": h}
                for name, h in zip(["rock", "soil", "rock"], thicknesses)]

    near = run(1, top="absorbing")
    for far in run(1000), run(1001, layers=beds(990, 20, 50), bottom="fixed"):
        assert far.json()["unknowns"] == pytest.approx(near.json()["unknowns"], rel=0.3)
        assert worst(far.table(), near.table()) < 0.03
        assert worst(axiwave("run", far.folder / "case.yaml").table(), far.table()) < 1e-10
    heard = run(1002, layers=beds(990, 14, 50), bottom="fixed")
    assert worst(heard.table(), near.table()) > 0.1 and heard.json()["model"]["z"][0] < -1004


def test_the_ground_beyond_a_given_height_is_left_out(axiwave):
    case = free(domain=FULL_SPACE, loads=[{"type": "point", "z": -1, "force": 1, "signal": RICKER}],
                receivers=[{"name": "x", "r": 0.5, "z": -1.5}])
    result = axiwave("run", case, *LEAN, "domain.top=free", "domain.z=[-2, -0.5]")
    assert result.json()["model"]["z"] == [-2, -0.5] and judged(result, exact_table(case)) < 0.01
    assert "widen domain.z" in axiwave("run", case, "domain.z=[-1.2, 0]", status=2).err
    assert "above the ground" in axiwave("run", small(), "domain.z=[-1, 1]", status=2).err
    assert "lacks a thickness" in axiwave("run", free(), "domain.bottom=free", status=2).err


@pytest.mark.parametrize("load, place, quantity", [
    ({"type": "point", "z": 0, "force": 1}, 0, "uz"),
    ({"type": "disk", "radius": 0.5, "force": 1}, 0.5, "srr")])
@pytest.mark.long
def test_a_singular_receiver_is_named_and_the_others_meet_the_tolerance(axiwave, load, place,
                                                                        quantity):
    case = small(loads=[{**load, "signal": RICKER}], output={"quantities": [quantity]},
                 receivers=[{"name": "deep", "r": 0.7, "z": -0.8}])
    exact, alone = exact_table(case), axiwave("run", case, *LEAN, out="alone").json()
    result = axiwave("run", case, *LEAN, f"receivers.1={{name: on, r: {place}, z: 0}}")
    summary = result.json()
    assert worst(result.table(), exact) < 0.01 and summary["error"]["receivers"]["deep"] < 0.01
    assert not summary["error"]["met"] and all("'on'" in text for text in summary["warnings"])
    assert summary["solves"] <= alone["solves"] + 2


def test_stress_at_a_regions_corner_is_not_refined_for(axiwave):
    case = small(materials={"rock": {"density": 2, "cs": 2, "poisson": 0.2}}, tolerance=0.05,
                 domain={"regions": [{"material": "rock", "r": [0, 0.7], "z": [-1.5, -0.8]}]},
                 output={"quantities": ["srr", "szz"]})
    summary = axiwave("run", case, *LEAN).json()
    assert "'deep' is on a region's corner" in summary["warnings"][0] and summary["solves"] < 8
    assert summary["error"]["receivers"]["top"] < 0.05 and not summary["error"]["met"]


def test_a_budget_ends_the_refining_with_the_best_result_and_a_warning(axiwave):
    result = axiwave("run", ICE, *LEAN, "budget=0.03 s")
    assert judged(result, exact_table(SHEET)) / 2 < result.json()["error"]["estimate"]
    assert "'g'" in result.err and "raise budget" in result.json()["warnings"][0]
    hopeless = axiwave("run", PAVEMENT, *LEAN, "tolerance=1e-7", "budget=0.3 s")
    assert worst(hopeless.table(), read_table(CASES / "pavement.csv")) < 0.001
    assert "raise budget" in hopeless.json()["warnings"][0]


def test_a_receiver_that_records_next_to_nothing_does_not_drive_the_cost(axiwave):
    alone = axiwave("run", PAVEMENT, *LEAN, out="alone").json()
    result = axiwave("run", PAVEMENT, *LEAN, "receivers.9={name: far, r: 2 km, z: 0}")
    assert judged(result, read_table(CASES / "pavement.csv")) < 0.01
    assert "next to nothing is recorded at 'far'" in result.err
    assert result.json()["error"]["met"] and result.json()["unknowns"] < 6 * alone["unknowns"]


def test_noise_in_a_record_costs_nothing_where_the_ground_smooths_it(axiwave):
    times = np.arange(0, 0.0601, 2e-4)
    force = np.sin(np.pi * np.minimum(times / 0.03, 1)) ** 2
    np.savetxt("drop.csv", np.transpose([times, force + 0.003 * (-1) ** np.arange(len(times))]))
    result = axiwave("run", PAVEMENT, *LEAN,
                     f"loads.0.signal={{type: file, path: {Path('drop.csv').resolve()}}}")
    assert judged(result, read_table(CASES / "pavement.csv")) < 0.01
    assert result.json()["error"]["met"] and result.json()["steps"] < 150


def test_a_signal_with_a_jump_is_met_or_warned_of(axiwave):
    """Right under the load, the stress is the signal itself."""
    Path("square.csv").write_text("0.51,1\n1.51,1\n")
    case = small(receivers=[{"name": "under", "r": 0, "z": 0}], output={"quantities": ["szz"]},
                 budget=1)
    case["loads"][0]["signal"] = {"type": "file", "path": "square.csv"}
    result = axiwave("run", case, *LEAN)
    times = result.table()["time"]
    true = judged(result, {"time": times, "under.szz": -1.0 * ((times > 0.51) & (times < 1.51))})
    assert result.json()["error"]["estimate"] > true / 2 > 0.005


@pytest.mark.long
def test_the_summary_is_whole_when_a_large_factor_is_freed_for_the_check(axiwave, monkeypatch):
    monkeypatch.setenv("MALLOC_PERTURB_", "165")
    summary = axiwave("run", CASES / "halfspace-published.yaml", *LEAN, "method=implicit",
                      "mesh={order: 2, size: 0.06}", "time.duration=0.02", "budget=1").json()
    assert summary["unknowns"] > 200000 and summary["solves"] > 1
    assert summary["solver"] == "mumps" and summary["seconds"]["factor"] > 0


@pytest.mark.long
def test_a_million_unknowns_are_checked_within_three_gigabytes(axiwave):
    case = {**shared_case("halfspace-published"), "mesh": {"order": 2, "size": 0.028571},
            "receivers": [{"name": "near", "r": 0.6, "z": 0}]}
    case["time"]["duration"] = 0.3
    result = axiwave("run", case, *LEAN, "method=implicit", "pml.elements=4",
                     "output.interval=0.004")
    summary = result.json()
    assert summary["unknowns"] > 1e6 and summary["peak_memory"] < 3e9
    case["output"]["interval"] = 0.004
    assert worst(result.table(), exact_table(case)) / 2 < summary["error"]["estimate"] < 0.01


def test_a_sweep_measures_each_case(axiwave):
    axiwave("sweep", ICE, *LEAN, "--vary=error_check=true,false")
    with open("out/sweep.csv", newline="") as file:
        checked, unchecked = csv.DictReader(file)
    assert list(checked)[-1] == "error" and unchecked["error"] == ""
    true = worst(read_table(Path("out/0001/receivers.csv")), exact_table(SHEET))
    assert true < float(checked["error"]) < 0.03


@pytest.mark.parametrize("case, key, start, bounds, true", [
    (SHEET, "domain.layers.0.thickness", 0.27, "0.2,0.4", 0.3),
    (ICE, "materials.ice.cs", 1650, "1400,2200", 1850)], ids=["foreseen", "unforeseen"])
def test_a_fit_refines_its_plan(axiwave, case, key, start, bounds, true):
    exact = exact_table(SHEET)
    np.savetxt("data.csv", np.transpose(list(exact.values())), delimiter=",",
               header=",".join(exact), comments="")
    result = axiwave("fit", case, *LEAN, "--data=data.csv", f"{key}={start}",
                     f"--free={key}={bounds}")
    (found,) = result.json("fit")["parameters"].values()
    assert found["value"] == pytest.approx(true, rel=0.01) and result.json()["error"]["met"]


def test_the_progress_says_which_solve_is_running(axiwave):
    ours, theirs = pty.openpty()
    subprocess.run(axiwave.line("run", PAVEMENT, *LEAN), stderr=theirs, check=True)
    shown = os.read(ours, 1 << 16)
    assert b"solve 1" in shown and b"solve 2, to measure the error" in shown


@pytest.mark.long
def test_a_large_run_gives_its_energy_in_true_time_at_some_rows(axiwave):
    """A closed box holds the work done. The step is so short that the store would overflow."""
    case = small(domain={"side": "fixed", "bottom": "fixed"}, mesh={"order": 6, "size": 0.09},
                 time={"step": 7e-4, "dispersion_correction": True}, error_check=False)
    large = axiwave("run", case)
    energy, whole = large.table("energy"), axiwave("run", case, "time.step=null", out="whole")
    rows = np.round(energy["time"] / 0.02).astype(int)
    assert 30 < len(rows) < 50 and "energy is computed at" in large.err
    for name, column in whole.table("energy").items():
        assert energy[name] == pytest.approx(column[rows], abs=2e-3 * column.max())
