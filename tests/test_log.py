"""Sonic logs, holes from calipers, and windows on a history."""
import copy
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

from helpers import BUILD, CASES, LEAN, ROOT, read_table
from oracle.exact import exact_table

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

MUD = {"type": "fluid", "density": 1000, "cp": 1500}
ONE = ["--from=20", "--to=20", "--step=1"]


def tool(cp=4000, cs=2300, hertz=8e3, order=0, duration=3.5e-3):
    source = {"type": "multipole", "order": order, "r": 0.02} if order else {"type": "monopole"}
    return {"materials": {"rock": {"density": 2200, "cp": cp, "cs": cs}, "mud": MUD},
            "domain": {"top": "absorbing", "layers": [{"material": "rock"}],
                       "regions": [{"material": "mud", "r": [0, 0.1]}]},
            "loads": [{**source, "z": -10, "pressure": 1,
                       "signal": {"type": "ricker", "frequency": hertz}}],
            "time": {"duration": duration},
            "receivers": [{"name": "r", "r": 0.04 * bool(order),
                           "z": {"from": -7, "to": -5.95, "count": 8}}]}


def well(diameter="CALI"):
    """Two beds that meet at 25 m, with a washout from 36 to 37 m, and a tight spot at 44 m."""
    Path("well.las").write_text(
        "~V\nVERS. 2.0:\n~W\nNULL. -999.25:\n~C\nDEPT.M:\nDT.US/M:\nDTS.US/M:\nRHOB.G/C3:\n"
        "CALI.CM:\n~A\n" + "".join(
            f"{depth} {'250 440' if depth < 25 else '300 520'} 2.3 "
            f"{30 if 36 < depth < 37 else 3 if 44 < depth < 45 else 20}\n"
            for depth in np.arange(10.25, 50, 0.5)))
    return {**tool(hertz=5e3, duration=3.2e-3), "materials": {"mud": MUD}, "tolerance": 0.02,
            "domain": {"top": "absorbing", "profile": {
                "file": "well.las", "hole": {"material": "mud", "diameter": diameter}}}}


@pytest.mark.parametrize("cp, cs", [(4000, 2300), (5500, 3100), (3100, 1750)])
def test_a_monopole_in_fast_rock(cp, cs):
    log = aw.log(tool(cp, cs), 20, 20, 1)
    assert 1 / log["dtc"] == pytest.approx(cp, rel=0.01)
    assert 1 / log["dts"] == pytest.approx(cs, rel=0.02)
    tube = (1500 ** -2 + 1000 / (2200 * cs ** 2)) ** -0.5
    assert tube < 1 / log["dtst"] < 1.05 * tube and log["error"] < 0.01


def test_in_slow_rock_only_a_dipole_or_a_quadrupole_gives_the_shear():
    assert np.isnan(aw.log(tool(2300, 1000, duration=5e-3), 20, 20, 1)["dts"])
    for order in 1, 2:
        log = aw.log(tool(2300, 1000, 3e3, order, 7e-3), 20, 20, 1)
        assert 1 / log["dts"] == pytest.approx(1000, rel=0.015) and np.isnan(log["dtst"])


def test_a_record_that_ends_before_its_waves_gives_no_pick(axiwave):
    assert "no DTC" in axiwave("log", tool(duration=6e-4), *ONE).err
    assert Path("out/log.las").read_text().split()[-3:] == ["-999.2500000"] * 3


def test_two_beds_are_logged_kept_and_reported(axiwave):
    words = ["--from=19", "--to=29", "--step=10", "title='<b>: ~A'"]
    assert "2 solved" in axiwave("log", well(), *words, "-j2").out
    log, read = aw.open("out"), aw.read("out/log.las")
    assert log["depth"] == pytest.approx([19, 29]) and all(log["error"] < 0.02)
    assert log["dtc"] == pytest.approx([250e-6, 300e-6], rel=0.015)
    assert log["dts"] == pytest.approx([440e-6, 520e-6], rel=0.02)
    assert [read["depth"], 1 / read["cp"], 1 / read["cs"]] == [
        pytest.approx(log[name]) for name in ("depth", "dtc", "dts")]
    traces = read_table(Path("out", log["traces"][1], "receivers.csv"))
    assert abs(traces["r1.p"]).max() == pytest.approx(log["amplitude"][1], rel=1e-6)
    Path("out", log["traces"][1], "receivers.csv").write_text("time\n")
    assert "1 solved, 1 kept" in axiwave("log", well(), *words, processes=2).out
    assert aw.open("out")["dts"] == pytest.approx(log["dts"], rel=1e-9)
    assert [path.stem for path in log.plot()] == ["log", "density", "coherence"]
    assert "&lt;b&gt;" in aw.report("out").read_text()


def test_a_station_that_fails_stops_no_other(axiwave):
    Path("out/stations").mkdir(parents=True)
    Path("out/stations/21.0000").write_text("a file of the user's")
    assert "1 of 3 stations failed" in axiwave("log", tool(), "--from=22", "--to=20", "--step=1",
                                               status=3).err
    assert list(aw.open("out")["status"]) == ["ok", "failed", "ok"]


def test_a_caliper_gives_the_regions_of_its_washout(axiwave):
    moved = ["loads.0.z=-38", "receivers.0.z={from: -35, to: -34, count: 3}", "time.duration=1 ms",
             "error_check=false", "tolerance=0.3", *LEAN]
    axiwave("run", well(), *moved)
    regions = yaml.safe_load(Path("out/case.yaml").read_text())["domain"]["regions"]
    assert [own["z"] for own in regions] == [[-36, 0], [-37, -36], ["-inf", -37]]
    assert [own["r"][1] for own in regions] == pytest.approx([0.1, 0.15, 0.1], rel=0.025)
    axiwave("run", well("8 in"), *moved)
    assert yaml.safe_load(Path("out/case.yaml").read_text())["domain"]["regions"] == [
        {"material": "mud", "r": [0, 0.1016]}]


@pytest.mark.parametrize("words, message", [
    (["--from=5", "--to=20", "--step=1"], "--from is 5 m, outside the profile"),
    (["--from=20", "--to=21", "--step=0"], "--step is '0'"), (ONE[:2], "needs --step"),
    ([*ONE, "receivers.0.z=-7"], "no array"), ([*ONE, "output.interval=0.1 ms"], "too long"),
    (["--from=40", "--to=45", "--step=1", "receivers.0.r=0.04"], "narrower than the tool"),
    ([*ONE, "materials.steel={density: 7850, cp: 5900, cs: 3200}",
      "domain.regions=[{material: steel, r: [0.05, 0.11]}]"], "narrower than the tool"),
    ([*ONE, "domain.profile.hole.diameter=CAL"], "did you mean 'CALI'"),
    ([*ONE, "output.window=[1 ms, 1 s]"], "after the run")])
def test_bad_input_is_refused_before_any_work(axiwave, words, message):
    assert message in axiwave("log", well(), *words, status=2).err
    assert not Path("out").exists()


@pytest.mark.parametrize("behind", ["cement", "mud"])
def test_a_window_has_the_casings_amplitude(axiwave, behind):
    case = yaml.safe_load((ROOT / "inputs/cement-bond.yaml").read_text())
    del case["domain"]["regions"][1]
    case["domain"]["regions"][0]["material"] = behind
    case.update(time={"duration": 5e-4}, receivers=[{"name": "r", "r": 0, "z": "-333 ft"}])
    whole = copy.deepcopy(case)
    del whole["output"]["window"]
    exact = exact_table(whole)
    inside = exact["r.p"][(exact["time"] > 0.2499e-3) & (exact["time"] < 0.3501e-3)]
    assert abs(inside).max() < 0.6 * abs(exact["r.p"]).max()
    for method in "wavenumber", "elements":
        summary = axiwave("run", case, *LEAN, f"method={method}").json()
        assert abs(summary["peaks"]["r.p"]["value"]) == pytest.approx(abs(inside).max(), rel=0.02)
        assert summary["error"]["met"]


def test_a_fit_refuses_a_window(axiwave):
    assert "output.window is for run" in axiwave(
        "fit", CASES / "pavement.yaml", f"--data={CASES / 'pavement.csv'}",
        "--free=materials.base.young=1e8,1e9", "output.window=[0, 0.01]", status=2).err
