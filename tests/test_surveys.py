"""axiwave backcalculate, on surveys that the oracle made."""
import csv
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from helpers import ROOT
from make_survey import KEYS, OFFSETS, ROAD, as_f25, basin, structure
from oracle.exact import exact_table

CASE, SURVEY = ROOT / "inputs/survey.yaml", ROOT / "inputs/survey.f25"
FREE = [f"--free={key}={bounds}" for key, bounds in zip(
    KEYS, ["300 MPa,40 GPa", "20 MPa,5 GPa", "10 MPa,1 GPa"])]
STATIC = ["analysis=static", "time=null", "loads.0.signal=null"]
EXTREMES = {0: (900, 600, 30), 10: (15000, 90, 250), 20: (2500, 1500, 60), 30: (9000, 200, 25)}
TOLD = "--offsets=" + ",".join(map(str, OFFSETS))


@pytest.fixture(scope="module")
def basins():
    return {station: basin(moduli, static=True) for station, moduli in EXTREMES.items()}


def stations():
    with open("out/stations.csv", newline="") as file:
        return list(csv.DictReader(file))


def moduli(row, end=""):
    return np.array([float(row[key + end]) / 1e6 for key in KEYS])


def write_table(rows, more=""):
    """Each row is a station's name, its basin, and the cells for the columns in `more`."""
    with open("basins.csv", "w", newline="") as file:
        csv.writer(file).writerows([
            ["station", "force (kN)", *(f"d{k + 1} (um)" for k in range(9)), *more.split()],
            *([name, 50, *np.round(5e10 * values, 1), *cells] for name, values, *cells in rows)])


def test_a_static_survey_gives_its_moduli_and_indices(axiwave, basins):
    Path("road.f25").write_text(as_f25(basins))
    axiwave("backcalculate", CASE, "--data=road.f25", *FREE, *STATIC)
    for row, (station, truth) in zip(stations(), EXTREMES.items(), strict=True):
        assert (float(row["station"]), row["drop"], row["status"]) == (station, "2", "ok")
        assert moduli(row) == pytest.approx(truth, rel=0.03) and float(row["misfit"]) < 0.002
        assert all(abs(moduli(row) - truth) < moduli(row, ".high") - moduli(row, ".low"))
        assert all(moduli(row, ".high") < 1.1 * moduli(row, ".low"))
        d0, d300, d600, d900 = float(row["force"]) * basins[station][[0, 2, 4, 5]]
        assert [float(row[name]) for name in ("SCI", "BDI", "BCI")] == pytest.approx(
            [d0 - d300, d300 - d600, d600 - d900], abs=0.11e-6)
        assert float(row["AREA"]) == pytest.approx(
            0.15 * (d0 + 2 * d300 + 2 * d600 + d900) / d0, rel=0.002)


@pytest.mark.parametrize("options, workers", [({}, "-j2"), ({"processes": 2}, "-j1")])
def test_a_transient_survey_gives_its_moduli(axiwave, options, workers):
    axiwave("backcalculate", CASE, f"--data={SURVEY}", *FREE, workers, **options)
    assert [moduli(row) for row in stations()] == [
        pytest.approx(truth, rel=0.03) for truth in ROAD.values()]


@pytest.mark.long
def test_a_transient_survey_far_from_the_first_guess(axiwave):
    Path("road.f25").write_text(as_f25({at: basin(truth) for at, truth in EXTREMES.items()}))
    axiwave("backcalculate", CASE, "--data=road.f25", *FREE, "time.duration=50 ms")
    assert [moduli(row) for row in stations()] == [
        pytest.approx(truth, rel=0.03) for truth in EXTREMES.values()]


def test_an_interrupted_survey_does_only_what_is_missing(axiwave):
    line = ["backcalculate", CASE, f"--data={SURVEY}", *FREE, *STATIC, "--drops=all"]
    run = subprocess.Popen(axiwave.line(*line), stderr=subprocess.PIPE, text=True)
    while run.poll() is None and not list(Path("out/.axiwave").glob("basin-*")):
        time.sleep(0.005)
    run.terminate()
    assert "again" in run.communicate()[1] and run.returncode == 130
    assert " 0 already there" not in axiwave(*line).out
    first = stations()
    assert "16 basins: 0 solved, 16 already there" in axiwave(*line).out and stations() == first
    assert "8 basins: 8 solved" in axiwave(*line[:-1], "--drops=mean").out
    assert {row["drop"] for row in stations()} == {"mean"}


def test_bad_stations_are_named_and_stop_no_other(axiwave, basins):
    good = basins[0]
    write_table([("=1+1", good), ("dead", good * (np.arange(9) != 3)),
                 ("wild", good * np.where(np.arange(9) == 6, 3, 1)), ("nothing", 0 * good)])
    axiwave("backcalculate", CASE, "--data=basins.csv", TOLD, *FREE, *STATIC, status=3)
    formula, dead, wild, nothing = rows = stations()
    assert [row["status"] for row in rows] == ["ok", "flagged", "flagged", "failed"]
    assert formula["station"] == "'=1+1" and "line 5" in nothing["message"]
    assert "sensor 4 (d4) looks dead" in dead["message"]
    assert "does not fall" in wild["message"] and "sensor 7 (d7) looks wild" in wild["message"]
    assert [moduli(row) for row in rows[:3]] == [pytest.approx(EXTREMES[0], rel=0.03)] * 3
    axiwave("plot", "out")
    assert all(np.asarray(Image.open(f"out/plots/{name}.png").convert("L")).std() > 5
               for name in ("stations", "basins"))


def test_each_station_may_have_its_own_thickness(axiwave):
    case, rows = structure(ROAD[0], static=True), []
    for millimetres in 100, 240:
        case["domain"]["layers"][0]["thickness"] = millimetres / 1000
        rows.append((millimetres, -np.ravel(list(exact_table(case).values()))[1:], millimetres))
    write_table(rows, "h_mm")
    axiwave("backcalculate", CASE, "--data=basins.csv", TOLD, *FREE, *STATIC,
            "--columns=domain.layers.0.thickness=h_mm", "--sensors=1,2,3,5,7,9")
    assert [moduli(row) for row in stations()] == [pytest.approx(ROAD[0], rel=0.03)] * 2


@pytest.mark.parametrize("arguments, words", [
    ([], "basins.csv:2: the file does not give the offset"), (["--offsets=0,1"], "--offsets"),
    ([TOLD, "--sensors=1,2"], "3 free keys"), ([TOLD, "--sensors=1,2,3,12"], "--sensors"),
    ([TOLD, "--drops=first"], "last"), ([TOLD, "--free=loads.0.force=1,1e6"], "the data gives"),
    ([TOLD, "geometry=plane-strain", "domain.bottom=fixed", "domain.layers.2.thickness=3"],
     "about an axis")])
def test_a_bad_survey_is_refused_before_any_run(axiwave, basins, arguments, words):
    write_table([(0, basins[0])])
    refused = axiwave("backcalculate", CASE, "--data=basins.csv", *FREE, *STATIC, *arguments,
                      status=2)
    assert words in refused.err and not refused.folder.exists()
