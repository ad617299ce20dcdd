"""The Python package, and the schema."""
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from helpers import BUILD, CASES, PAVEMENT, ROOT, small

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

QUICK = {"error_check": False, "output.snapshots": 0}


def test_a_run_gives_the_command_lines_numbers(axiwave):
    theirs = axiwave("run", PAVEMENT, "materials.base.young=250 MPa", "output.snapshots=0")
    ours = aw.run(PAVEMENT, {"materials.base.young": "250 MPa", "output.snapshots": np.int64(0)})
    assert sorted(os.listdir()) == ["out"]
    for result in ours, aw.open("out"):
        assert result.time == pytest.approx(theirs.table()["time"]) and result.warnings == []
        assert result["d0.uz"] == pytest.approx(theirs.table()["d0.uz"], rel=1e-6, abs=1e-12)
        assert result.error == pytest.approx(theirs.json()["error"]["estimate"], rel=1e-3)
        assert result.energy["work"][-1] == pytest.approx(theirs.table("energy")["work"][-1])


def test_an_error_is_an_exception_with_the_command_lines_message(axiwave):
    said = axiwave("run", PAVEMENT, "materials.base.yung=1", status=2).err
    with pytest.raises(aw.InputError) as caught:
        aw.run(PAVEMENT, {"materials.base.yung": 1})
    assert f"{caught.value}\n" == said
    for call in (lambda: aw.run("absent.yaml"), lambda: aw.run(None), lambda: aw.open("absent"),
                 lambda: aw.run({"title": object()}), lambda: aw.read("a\0b")):
        with pytest.raises(aw.InputError):
            call()
    with pytest.raises(aw.SolveError):
        aw.run(small(), folder="/proc/none/out")


def test_ctrl_c_and_a_callbacks_exception_stop_a_run_that_can_resume(axiwave):
    with pytest.raises(ZeroDivisionError):
        aw.run(small(), QUICK, progress=lambda done, total: 1 / (5 - done))
    with pytest.raises(KeyboardInterrupt):
        aw.run(small(), QUICK, folder="out",
               progress=lambda done, total: done == 9 and signal.raise_signal(signal.SIGINT))
    steps = []
    resumed = aw.run(small(), QUICK, folder="out", resume=True,
                     progress=lambda done, total: steps.append(done))
    assert steps[0] >= 9 and resumed["top.uz"] == pytest.approx(aw.run(small(), QUICK)["top.uz"])
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_sweeps_and_fits(axiwave):
    table = aw.sweep(PAVEMENT, {"loads.0.force": [2e4, "40 kN"]}, QUICK, workers=2)
    assert table["d0.uz"][1] == pytest.approx(2 * table["d0.uz"][0]) and table["status"][0] == "ok"
    fit = aw.fit(PAVEMENT, CASES / "pavement.csv", {"loads.0.force": (1e4, "90 kN")},
                 {**QUICK, "loads.0.force": 2e4}, folder="fit")
    assert fit.fitted["loads.0.force"] == pytest.approx(
        4e4 * fit["d0.uz"].min() / table["d0.uz"][1], rel=0.01)
    assert fit.misfit < 0.01 and "fit.pdf" in [path.name for path in fit.plot("pdf")]


@pytest.mark.long
def test_a_survey():
    road = aw.backcalculate(ROOT / "inputs/survey.yaml", ROOT / "inputs/survey.f25",
                            {"materials.subgrade.young": ("20 MPa", "400 MPa")}, sensors=[6, 7])
    assert set(road["station"]) == set(aw.read(ROOT / "inputs/survey.f25")["station"])


@pytest.mark.long
def test_a_thousand_runs_leak_nothing():
    def held(runs):
        for _ in range(runs):
            aw.run(small(mesh={"order": 2, "size": 0.8}, pml={"elements": 2, "thickness": 1},
                         time={"duration": 2, "step": 0.2}, output={"interval": 0.2}), QUICK)
        return (int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE"),
                len(os.listdir("/proc/self/fd")))

    before, after = held(100), held(1000)
    print(before, after)
    assert after[0] - before[0] < 1e6 and after[1] == before[1]


def test_every_case_fits_the_schema_and_a_misspelt_key_does_not():
    schema = json.loads(subprocess.check_output([BUILD / "axiwave", "schema"]))
    jsonschema.Draft7Validator.check_schema(schema)
    checker = jsonschema.Draft7Validator(schema)
    for path in *ROOT.glob("inputs/**/*.yaml"), *CASES.glob("*.yaml"):
        checker.validate(yaml.safe_load(path.read_text()))
    for right, wrong in ("thickness", "thikness"), ("young", "yong"), ("disk", "disc"):
        assert not checker.is_valid(yaml.safe_load(PAVEMENT.read_text().replace(right, wrong)))
