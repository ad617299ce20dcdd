"""verify, sweep and fit."""
import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

from helpers import CASES, LEAN, ONCE, PAVEMENT, RICKER, misfits, read_table, small, worst

EXACT = read_table(CASES / "pavement.csv")
TRUTH = {"materials.asphalt.young": 5e9, "materials.base.young": 3e8,
         "materials.subgrade.young": 8e7}
THICKNESS = {"domain.layers.0.thickness": 0.15}
SUBGRADE = "--free=materials.subgrade.young=10 MPa,1 GPa"


def test_verify_passes_a_good_pml_and_fails_a_bad_one(axiwave):
    good = axiwave("verify", PAVEMENT)
    assert good.json("verify")["max_error_percent"] < 0.5 and "will cost" in good.err
    assert worst(good.table("reference"), EXACT) < 0.002
    assert list(good.table("error")) == ["time", "norm", "reference_norm", "error_percent"]
    bad = axiwave("verify", PAVEMENT, ONCE, "pml.reflection=0.5", "pml.thickness=1",
                  "domain.radius=2")
    assert bad.json("verify")["max_error_percent"] > 2
    assert bad.json("verify")["receivers"]["d1800"] == pytest.approx(
        misfits(bad.table(), EXACT)["d1800.u"], rel=0.1)


def test_verify_judges_the_solution_that_a_run_gives_after_refining(axiwave):
    words = small(), *LEAN, "mesh.size=0.5"
    run = axiwave("run", *words, out="run")
    assert "solving again" in run.err and run.json()["order"] > 2
    for against in "enlarged", "refined":
        assert worst(axiwave("verify", *words, f"--against={against}").table(), run.table()) < 1e-12


PAPERS_PML = {"thickness": 0.5, "elements": 5, "reflection": 1e-8, "degree": 2, "shift": 0,
              "scale": 1}


@pytest.mark.parametrize("case, processes", [
    (small(mesh={"size": 0.1}, time={"step": 0.02}, pml=PAPERS_PML), 1),
    (small(mesh={"size": 0.1}, time={"step": 0.02}, pml=PAPERS_PML, formulation="nodal"), 1),
    (small(geometry="plane-strain", domain={"left": -1}), 2),
    (small(materials={"mud": {"type": "fluid", "density": 0.5, "cp": 0.9}},
           domain={"top": "absorbing", "regions": [{"material": "mud", "r": [0, 0.2]}]},
           loads=[{"type": "monopole", "z": -0.7, "pressure": 1, "signal": RICKER}]), 1)])
def test_the_pml_matches_the_enlarged_domain(axiwave, case, processes):
    verdict = axiwave("verify", case, ONCE, processes=processes).json("verify")
    assert 0 < verdict["max_error_percent"] < (1 if "formulation" in case else 0.18)


@pytest.mark.parametrize("name, settings", [
    ("pavement", []), ("pavement", ["mesh.size=0.3", "time.step=1 ms", ONCE]),
    ("cavity", [])])
def test_the_refined_estimate_is_near_the_true_misfit(axiwave, name, settings):
    result = axiwave("verify", CASES / f"{name}.yaml", "--against", "refined", *LEAN, *settings)
    true = misfits(result.table(), read_table(CASES / f"{name}.csv"))
    for receiver, estimate in result.json("verify")["receivers"].items():
        assert 0.5 < estimate / true[f"{receiver}.u"] < 2


def test_an_enlarged_domain_that_cannot_fit_is_refused(axiwave):
    refused = axiwave("verify", PAVEMENT, "time.duration=60", "output.interval=1", status=2)
    assert "would fit" in refused.err and not refused.folder.exists()


def sweep_rows():
    with open("out/sweep.csv", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("workers, processes", [(1, 1), (2, 1), (1, 2)])
def test_a_sweep_gives_each_cases_own_result_and_redoes_only_the_missing(axiwave, workers,
                                                                         processes):
    line = ["sweep", PAVEMENT, *LEAN, f"-j{workers}", "--vary=loads.0.force=25 kN,50 kN",
            "--vary=materials.subgrade.poisson=0.4,0.7,0.3"]
    assert "2 of 6 cases failed" in axiwave(*line, status=3, processes=processes).err
    rows = sweep_rows()
    assert [row["status"] for row in rows] == ["ok", "failed", "ok"] * 2
    assert [float(rows[i]["d0.uz"]) for i in (0, 3)] == pytest.approx([-202.35e-6, -404.7e-6], 0.01)
    assert worst(read_table(Path("out/0004/receivers.csv")), EXACT) < 0.01
    kept = Path("out/0001/summary.json").stat().st_mtime_ns
    shutil.rmtree("out/0003")
    assert "1 solved, 3 already there" in axiwave(*line, status=3, processes=processes).out
    assert Path("out/0001/summary.json").stat().st_mtime_ns == kept
    again = sweep_rows()
    # A newer MUMPS rounds differently where it reuses an earlier case's analysis.
    assert list(again[2]) == list(rows[2]) and all(
        own == first or float(own) == pytest.approx(float(first), rel=1e-6)
        for own, first in zip(again.pop(2).values(), rows.pop(2).values()))
    assert again == rows


def test_a_changed_sweep_is_solved_anew_and_reuses_the_analysis(axiwave):
    axiwave("sweep", PAVEMENT, *LEAN, "--vary=loads.0.force=1,2,3")
    again = axiwave("sweep", PAVEMENT, *LEAN, "--vary=loads.0.force=4,5")
    assert "2 solved" in again.out and not Path("out/0003").exists()
    assert again.json("0002/summary")["analysis_reused"]


def test_a_sweep_takes_a_table_and_writes_no_formula(axiwave):
    Path("t.csv").write_text("title;domain.layers.0.thickness (mm)\n=cmd();150\nthin;99,5\n")
    axiwave("sweep", PAVEMENT, *LEAN, "--table=t.csv")
    assert [(row["title"], row["domain.layers.0.thickness"]) for row in sweep_rows()] == [
        ("'=cmd()", "0.15"), ("thin", "0.0995")]


def fit(axiwave, truth, factor, data, *arguments, **options):
    columns = ",".join(name for name in EXACT if name.endswith(".uz"))
    return axiwave("fit", PAVEMENT, *LEAN, f"--data={data}", f"--columns={columns}", *arguments,
                   *(f"{key}={value * factor}" for key, value in truth.items()),
                   *(f"--free={key}={value / 10},{value * 10}" for key, value in truth.items()),
                   **options).json("fit")


@pytest.mark.parametrize("truth, factor, bar, options", [
    (TRUTH, 3, 0.02, {}), (TRUTH, 1 / 3, 0.02, {"processes": 2}),
    ({**TRUTH, **THICKNESS}, 1.6, 0.05, {})])
def test_a_fit_finds_the_pavement(axiwave, truth, factor, bar, options):
    found = fit(axiwave, truth, factor, CASES / "pavement.csv", "-j2", **options)
    assert found["converged"] and found["misfit"] < 0.005
    assert {key: x["value"] for key, x in found["parameters"].items()} == pytest.approx(truth, bar)


@pytest.mark.long
def test_the_truth_is_within_three_standard_errors_of_a_noisy_fit(axiwave):
    clean = np.transpose(list(EXACT.values()))
    clean[:, 1:] += np.random.default_rng(1).normal(0, 404.7e-8, clean[:, 1:].shape)
    np.savetxt("noisy.csv", clean, delimiter=",", header=",".join(EXACT), comments="")
    for key, x in fit(axiwave, TRUTH, 2, "noisy.csv", "tolerance=0.001")["parameters"].items():
        assert abs(x["value"] - TRUTH[key]) < 3 * x["standard_error"] < 0.1 * TRUTH[key]


@pytest.mark.parametrize("arguments, words", [
    (["--free=materials.base.yuong=1,2"], "did you mean 'young'"),
    (["--free=materials.base.young=1 GPa,2 GPa"], "outside the bounds"),
    ([SUBGRADE, "receivers=[{name: other, r: 0, z: 0}]"], "shares no column"),
    ([SUBGRADE, "--scale=1 kg"], "wrong dimension")])
def test_a_bad_fit_is_refused_before_any_run(axiwave, arguments, words):
    refused = axiwave("fit", PAVEMENT, f"--data={CASES / 'pavement.csv'}", *arguments, status=2)
    assert words in refused.err and not refused.folder.exists()


def test_data_of_the_wrong_sign_gets_a_hint_and_does_not_converge(axiwave):
    failed = axiwave("fit", PAVEMENT, *LEAN, f"--data={CASES / 'pavement.csv'}", SUBGRADE,
                     "--scale=-1", status=3)
    assert "--scale" in failed.err and not failed.json("fit")["converged"]
    assert (failed.folder / "receivers.csv").exists()


def test_a_fit_warns_of_bounds_and_of_values_that_trade_off(axiwave):
    data = f"--data={CASES / 'pavement.csv'}"
    bounded = axiwave("fit", PAVEMENT, *LEAN, data, "materials.subgrade.young=100 MPa",
                      "--free=materials.subgrade.young=90 MPa,1 GPa")
    assert "sits on its lower bound" in bounded.err
    second = "{type: disk, radius: 0.15, force: 9 kN, signal: {type: haversine, duration: 0.03}}"
    twins = axiwave("fit", PAVEMENT, *LEAN, data, f"loads.1={second}",
                    "--free=loads.0.force=1e3,1e5", "--free=loads.1.force=1e3,1e5")
    assert "cannot tell loads.0.force and loads.1.force apart" in twins.err
