"""From a survey to a design and its report."""
import csv
import json
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.optimize import brentq

from helpers import ROOT
from make_survey import KEYS, OFFSETS, basin, structure
from oracle.exact import exact_table
from test_surveys import CASE, FREE, STATIC, SURVEY, TOLD

DESIGN = ROOT / "inputs/overlay.yaml"
ROAD = {0: (2500, 150, 55), 50: (5200, 340, 130), 100: (900, 400, 40)}
PSI, HOSTILE = 6894.757, '<script>&"'
ASPHALT = {"density": 2400, "poisson": 0.35, "wlf": {"reference": "20 degC", "c1": 19, "c2": 150},
           "prony": {"long_term": 1e8, "terms": [
               {"modulus": modulus, "time": seconds}
               for modulus, seconds in [(5e9, 1e-4), (4e9, 3e-3), (2e9, 0.1), (6e8, 3)]]}}


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def column(path, name):
    return np.array([float(row[name] or "nan") for row in rows(path)])


def write_basins(basins, names=None, **more):
    """`basins` are for one newton."""
    with open("basins.csv", "w", newline="") as file:
        csv.writer(file).writerows([
            ["station", "force (N)", *more, *(f"d{k + 1} (um)" for k in range(len(OFFSETS)))],
            *([name, 5e4, *(own[i] for own in more.values()), *5e10 * deflections]
              for i, (name, deflections) in enumerate(zip(names or range(len(basins)), basins)))])


def survey(axiwave, *options, **keys):
    return axiwave("backcalculate", CASE, *STATIC, "--data=basins.csv", TOLD, *FREE, *options,
                   out="survey", **keys)


def oracle_life(moduli, overlay=0):
    """The strains and the passes under the duals, from one tyre's field along their axle."""
    case = structure(moduli, static=True)
    if overlay:
        case["materials"]["overlay"] = {"density": 2400, "young": 3.5e9, "poisson": 0.35}
        case["domain"]["layers"].insert(0, {"material": "overlay", "thickness": overlay})
    radii = np.linspace(0, 0.33, 23).tolist()
    case["loads"] = [{"type": "disk", "radius": float(np.sqrt(2e4 / 7e5 / np.pi)), "force": 2e4}]
    case["receivers"] = [{"name": f"{name}{k}", "r": r, "z": -z - overlay, "material": material}
                         for name, z, material in [("a", 0.15, "asphalt"),
                                                   ("s", 0.45001, "subgrade")]
                         for k, r in enumerate(radii)]
    case["output"]["quantities"] = ["err", "ett", "ezz"]
    table = exact_table(case)

    def both(name, quantity):
        one = np.array([table[f"{name}{k}.{quantity}"][0] for k in range(len(radii))])
        return one + one[::-1]

    strains = max(both("a", "err").max(), both("a", "ett").max()), -both("s", "ezz").min()
    return strains, (0.0796 * strains[0] ** -3.291 * (1e6 * moduli[0] / PSI) ** -0.854,
                     1.365e-9 * strains[1] ** -4.477)


@pytest.fixture(scope="module")
def basins():
    return np.array([basin(moduli, static=True) for moduli in ROAD.values()])


def test_a_surveys_design_is_the_oracles(axiwave, basins):
    write_basins(basins, temperature=[20, 28, 12])
    survey(axiwave)
    axiwave("design", DESIGN, "--stations", "survey")
    for row, moduli, celsius in zip(rows("out/design.csv"), ROAD.values(), [20, 28, 12]):
        moduli = (moduli[0] * 10 ** (-0.0195 * (20 - celsius)), *moduli[1:])
        strains, passes = oracle_life(moduli)
        for name, strain, own in zip(["cracking", "rutting"], strains, passes):
            assert float(row[f"{name}.strain"]) == pytest.approx(strain, rel=0.01)
            assert float(row[f"{name}.passes"]) == pytest.approx(own, rel=0.05)
        assert row["governs"] == ["cracking", "rutting"][np.argmin(passes)]
        assert float(row["years"]) == pytest.approx(min(passes) / 5e5, rel=0.05)
        overlay = 0 if min(passes) > 1e7 else brentq(
            lambda h: np.log(min(oracle_life(moduli, h)[1]) / 1e7), 0.001, 0.25, xtol=2e-4)
        assert float(row["thickness"]) == pytest.approx(overlay, abs=0.002)
        assert row["status"] == "ok"


@pytest.mark.parametrize("loads", [
    [], ["loads.2={type: disk, x: 1.2, y: -0.165, force: 2e4, radius: 0.095}",
         "loads.3={type: disk, x: 1.2, y: 0.165, force: 2e4, radius: 0.095}"]],
    ids=["duals", "tandem"])
def test_a_stations_strains_are_those_of_its_own_search(axiwave, basins, loads):
    thicknesses = [0.04, 0.1, 0.3]
    write_basins(basins, **{"domain.layers.0.thickness": thicknesses})
    survey(axiwave)
    axiwave("design", DESIGN, *loads, "--stations", "survey")
    for station, row, thickness in zip(rows("survey/stations.csv"), rows("out/design.csv"),
                                       thicknesses):
        axiwave("design", DESIGN, *loads, *(f"{key}={station[key]}" for key in KEYS),
                f"domain.layers.0.thickness={thickness}", out="one")
        for name in "cracking.strain", "rutting.strain", "thickness":
            assert float(row[name] or "nan") == pytest.approx(column("one/design.csv", name)[0],
                                                              rel=0.005, nan_ok=True)


def test_the_low_passes_are_the_fifth_percentile_of_noisy_surveys(axiwave, basins):
    noise = np.random.default_rng(1).normal(1, 0.01, (200, len(OFFSETS)))
    write_basins(basins[0] * noise)
    survey(axiwave)
    axiwave("design", DESIGN, "design.temperature=null", "design.thickness=null", "--stations",
            "survey")
    low, passes = (column("out/design.csv", name) for name in ("passes.low", "passes"))
    assert 0.005 <= np.mean(low > min(oracle_life(ROAD[0])[1])) <= 0.1
    assert np.mean(np.log(passes / low)) == pytest.approx(1.9 * np.std(np.log(passes)), rel=0.25)
    assert len(rows("survey/sections.csv")) == 1


@pytest.mark.parametrize("seed", range(4))
def test_three_stretches_are_found_and_a_wild_station_makes_none(axiwave, basins, seed):
    random = np.random.default_rng(seed)
    softer = basin((2500, 150, 44), static=True)
    road = np.array(14 * [basins[0]] + 9 * [softer] + 20 * [basins[1]])
    road[33] = basins[2]
    write_basins(road * random.normal(1, 0.01, road.shape) * random.normal(1, 0.03, (43, 1)))
    survey(axiwave)
    assert column("survey/sections.csv", "from") == pytest.approx([0, 14, 23], abs=1)
    assert column("survey/sections.csv", KEYS[2]) == pytest.approx([55e6, 44e6, 130e6], rel=0.05)
    axiwave("design", DESIGN, "--stations", "survey")
    first = rows("out/sections.csv")[0]
    served = column("out/design.csv", "thickness")[:int(first["stations"])] <= float(
        first["thickness"])
    assert 0.85 <= served.mean() < 0.95


def test_the_ranges_hold_the_truth_whatever_the_pulse_and_the_temperature(axiwave):
    """The truth is this program's own, by a method that test_wavenumber.py holds to the oracle."""
    random = np.random.default_rng(5)
    case = structure((1, 250, 90))
    case["materials"]["asphalt"] = ASPHALT
    temperatures, pulses = random.uniform(5, 38, 100), random.uniform(0.025, 0.035, 100)
    Path("truth.csv").write_text(
        "materials.asphalt.temperature,loads.0.signal.duration\n" + "".join(
            f"{t} degC,{p}\n" for t, p in zip(temperatures, pulses)))
    axiwave("sweep", case, "method=wavenumber", "tolerance=1e-3",
            "materials.asphalt.temperature=20 degC", "--table=truth.csv", out="truth")
    exact = -np.transpose([column("truth/sweep.csv", f"d{k + 1}.uz") for k in range(len(OFFSETS))])
    write_basins(exact * random.normal(1, 0.01, exact.shape), temperature=temperatures)
    done = axiwave("backcalculate", case, "--data=basins.csv", TOLD, *FREE[1:], "-j2",
                   "materials.base.young=400 MPa", "materials.subgrade.young=150 MPa")
    assert "each station's asphalt temperature" in done.err and "25.5 ms to 34.5 ms" in done.err
    for key, true in zip(KEYS[1:], (250e6, 90e6)):
        low, high = (column("out/stations.csv", f"{key}.{end}") for end in ("low", "high"))
        assert ((low <= true) & (true <= high)).sum() >= 88 and np.median(high / low) < 1.6
    write_basins(exact[:3], temperature=temperatures[:3], **{"pulse (s)": pulses[:3]})
    axiwave("backcalculate", case, "--data=basins.csv", TOLD, *FREE[1:])
    for end in "low", "high":
        assert column("out/stations.csv", f"{KEYS[2]}.{end}") == pytest.approx(90e6, rel=0.01)


def primax(drops, separator="\t"):
    lines = ["$1", "Filename:....|a road", "Load plate radius [mm].|150",
             "Radial offset [cm].....|-20|0|30|90"]
    for station, (deflections, kilonewtons, manual) in drops.items():
        lines += ["$2", f"Chainage [m]....|{station}", "Remarks....|", "$3",
                  "Sequence: 1/1|No. of drops: 1|Fallheight: 0", "",
                  "Drop|D(1)|D(2)|D(3)|D(4)|kPa|kN|Air|Sur.|Man.|Pulse time",
                  "|".join(map(str, [1, *deflections, 0, kilonewtons, 11.4, 12.9, manual, 26.1]))]
    return "\r\n".join(lines).replace("|", separator) + "\r\n"


@pytest.mark.parametrize("seed", range(6))
def test_a_primax_file_reads_back_and_a_cut_one_is_refused(axiwave, seed):
    random = np.random.default_rng(seed)
    drops = {25 * k: (random.uniform(20, 900, 4).round(1), round(random.uniform(30, 70), 1),
                      [0.0, 17.5][k % 2]) for k in range(2 + seed)}
    text = primax(drops, "\t;,"[seed % 3])
    Path("road.fwd").write_bytes(text.encode(["utf-8", "utf-16"][seed % 2]))
    read = np.genfromtxt(axiwave("read", "road.fwd").out.splitlines()[1:], delimiter=",")
    assert read == pytest.approx(np.array([
        [station, 1, 1e3 * force, 0.15, manual or np.nan, *own / 1e6, 0.2, 0, 0.3, 0.9]
        for station, (own, force, manual) in drops.items()]), nan_ok=True)
    Path("road.fwd").write_text(text[:-random.integers(12, 100)])
    assert "cut off" in axiwave("read", "road.fwd", status=2).err


@pytest.mark.parametrize("text, name", [
    ("IKUAB FWD FILE : a.fwd\nD 0 1 50 300 200\n", "KUAB"),
    ("[Pavement Deflection Data Exchange File]\nPDDXVersionNumber = 1.0\n", "PDDX"),
    ("R80 19 970611A1 36F20\n7 00031008002\n", "R80")])
def test_a_format_without_a_reader_is_named(axiwave, text, name):
    Path("road.fwd").write_text(text)
    said = axiwave("read", "road.fwd", status=2).err
    assert name in said and "plain table" in said


def test_what_goes_wrong_at_one_station_is_said_and_stops_no_other(axiwave, basins):
    write_basins([basins[0], 0 * basins[0], basins[1], basins[2]], temperature=[20, 20, "", 20])
    survey(axiwave, status=3)
    axiwave("design", DESIGN, "design.thickness.to=60 mm", "--stations", "survey")
    own = rows("out/design.csv")
    assert [row["status"] for row in own[1:]] == ["failed", "flagged", "flagged"]
    assert "sensors are left" in own[1]["message"] and not own[1]["passes"]
    assert "no temperature" in own[2]["message"] and own[2]["passes"]
    assert "even the thickest" in own[3]["message"] and not own[3]["thickness"]
    assert "folder of its own" in axiwave("design", DESIGN, "--stations", "survey", out="survey",
                                          status=2).err


@pytest.mark.long
def test_an_interrupted_design_goes_on_with_any_workers(axiwave, basins):
    write_basins(basins[0] * np.random.default_rng(2).normal(1, 0.01, (600, len(OFFSETS))))
    survey(axiwave, "-j2")
    running = subprocess.Popen(axiwave.line("design", DESIGN, "--stations", "survey"))
    while not list(Path("out/.axiwave").glob("life-*")) and running.poll() is None:
        time.sleep(0.005)
    running.send_signal(signal.SIGINT)
    assert running.wait() == 130
    assert " 0 already there" not in axiwave("design", DESIGN, "--stations", "survey", "-j2").out
    axiwave("design", DESIGN, "--stations", "survey", out="whole", processes=2)
    assert Path("out/design.csv").read_bytes() == Path("whole/design.csv").read_bytes()


def test_a_rolling_design_takes_an_agencys_own_law(axiwave):
    case = {**yaml.safe_load((ROOT / "inputs/rolling-axle.yaml").read_text()), "design": {
        "passes": 3e7, "thickness": {"material": "asphalt", "from": "80 mm", "to": "300 mm"},
        "criteria": {"name": "own", "material": "asphalt", "modulus": "5 GPa", "law": {
            "type": "fatigue", "k1": 1e-6, "k2": 4, "k3": 1, "unit": "MPa"}}}}
    axiwave("design", case)
    strain = axiwave("run", case, "time=null", out="run").table()["worst.eh"][0]
    assert column("out/design.csv", "passes") == pytest.approx(1e-6 / strain**4 / 5e3, rel=0.01)
    thickness = column("out/design.csv", "thickness")[0]
    strain = axiwave("run", case, "time=null", f"domain.layers.0.thickness={thickness}",
                     out="run").table()["worst.eh"][0]
    assert 1e-6 / strain**4 / 5e3 == pytest.approx(3e7, rel=0.01)
    del case["design"]["criteria"]["modulus"]
    assert "its own modulus" in axiwave("design", case, status=2).err


@pytest.mark.parametrize("settings, words", [
    (["design=null"], "lacks the key 'design'"), (["design.passes=null"], "needs design.passes"),
    (["design.criteria.0.material=overlay", "design.thickness=null"], "no layer is of 'overlay'"),
    (["design.criteria.0.law=shel-fatigue"], "shell-fatigue"),
    (["design.criteria.0.law={type: fatigue, k1: 1, k2: 3, k3: 1}"], "needs the unit"),
    (["design.thickness.material=subgrade"], "goes on for ever"),
    (["design.thickness.to=100"], "write that unit"),
    ([f"materials.asphalt={json.dumps({**ASPHALT, 'temperature': '20 degC'})}"], "has wlf"),
    (["--stations", "."], "no survey.json")])
def test_a_design_that_cannot_be_made_is_refused_by_name(axiwave, settings, words):
    assert words in axiwave("design", DESIGN, *settings, status=2).err


def printed(folder):
    """The text of the report, as Chromium prints it to A4."""
    subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu",
                    "--disable-background-networking", "--user-data-dir=browser",
                    "--print-to-pdf=report.pdf", Path(folder, "report.html").absolute().as_uri()],
                   check=True, capture_output=True, timeout=120)
    assert "A4" in subprocess.check_output(["pdfinfo", "report.pdf"], text=True)
    return subprocess.check_output(["pdftotext", "-layout", "report.pdf", "-"], text=True)


def test_the_report_shows_a_users_text_as_text(axiwave, basins):
    write_basins(basins, ["a", HOSTILE, "c"])
    survey(axiwave)
    axiwave("design", DESIGN, f"title='Road {HOSTILE}'", "--stations", "survey")
    axiwave("report", "out")
    html, text = Path("out/report.html").read_text(), printed("out")
    assert "<script" not in html and "://" not in html
    assert f"Road {HOSTILE}" in text
    assert any(line.split()[:1] == [HOSTILE] for line in text.splitlines())
    for words in "700 kPa", "Uniform stretches", "no temperature", "Computed with axiwave":
        assert words in text
    axiwave("design", DESIGN)
    assert not Path("out/report.html").exists()


@pytest.mark.parametrize("command, words", [
    (["run", ROOT / "inputs/footing.yaml"], "40000 kg"), (["design", DESIGN], "Overlay (mm) for"),
    (["sweep", ROOT / "inputs/rolling-axle.yaml", "--vary=speed=5,20"], "2 cases were solved"),
    (["backcalculate", CASE, *STATIC, f"--data={SURVEY}", *FREE], "Modulus of base"),
    (["fit", ROOT / "tests/cases/vibrator.yaml", f"--data={ROOT}/tests/cases/vibrator.csv",
      "--free=materials.sand.cs=150,200"], "Shear speed of sand")],
    ids=lambda value: value[0] if isinstance(value, list) else "")
def test_every_result_and_study_has_a_report(axiwave, command, words):
    axiwave(*command)
    axiwave("report", "out")
    html = Path("out/report.html").read_text()
    assert words in html and "data:image/png" in html and "Warnings" in html
