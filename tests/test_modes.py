"""The modes of layers and of holes, against eigenproblems and closed forms."""
import csv
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.optimize import brentq

from helpers import BUILD, CASES, read_table
from oracle.modes import phase_speeds

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

MODES = CASES / "modes"
SOIL, ROCK = {"density": 1800, "cp": 400, "cs": 180}, {"density": 2200, "cp": 1600, "cs": 800}
SITE = {"analysis": "modes", "materials": {"soil": SOIL, "rock": ROCK},
        "domain": {"layers": [{"material": "soil", "thickness": 8}, {"material": "rock"}]},
        "frequencies": [7, 20, 45], "modes": {"waves": ["rayleigh", "love"]}}


def roots(path):
    """Phase speed, group speed, ellipticity and any attenuation, by wave, mode and frequency."""
    with open(path) as file:
        return {(row[0] + row[1] * (row[0] == "borehole"), int(row[2]),
                 float(f"{float(row[3]):.6g}")):
                [float(cell or "nan") for cell in row[4:]] for row in list(csv.reader(file))[1:]}


def solve(axiwave, case, *arguments, **options):
    return roots(axiwave("run", case, *arguments, **options).folder / "modes.csv")


def assert_same(found, exact, within):
    assert len(exact) > 5 and found.keys() == exact.keys()
    for key, (phase, group, *_) in exact.items():
        assert found[key][0] == pytest.approx(phase, rel=within), key
        assert found[key][1] == pytest.approx(group, rel=100 * within), key


@pytest.mark.parametrize("name", ["site", "channel", "plate", "seabed"])
def test_no_root_is_missing_or_false(axiwave, name):
    """The table has only rounding noise at the surface for a mode in a buried channel."""
    found = solve(axiwave, MODES / f"{name}-modes.yaml")
    exact = roots(MODES / f"{name}-modes.csv")
    leaking = 0.999 * {"site": 420, "channel": 900, "plate": 1e5, "seabed": 380}[name]
    found, exact = ({key: own for key, own in table.items() if own[0] < leaking}
                    for table in (found, exact))
    assert_same(found, exact, 1e-5)
    for key, own in exact.items():
        if name != "channel" or key[2] < 30:
            assert np.arctan(found[key][2]) == pytest.approx(np.arctan(own[2]), abs=1e-4,
                                                             nan_ok=True)


@pytest.mark.parametrize("bond", [None, 2e7])
def test_love_waves_in_a_layer_that_may_slip(axiwave, bond):
    found = solve(axiwave, SITE, *[f"domain.layers.0.bond={bond}"] * bool(bond))
    for hertz in SITE["frequencies"]:
        def balance(speed):
            across, down = (2 * np.pi * hertz * np.sqrt(abs(own["cs"] ** -2.0 - speed ** -2.0))
                            for own in (SOIL, ROCK))
            yielding = 1 / (2200 * 800**2 * down) + (1 / bond if bond else 0)
            return np.cos(8 * across) - yielding * 1800 * 180**2 * across * np.sin(8 * across)
        grid = np.linspace(180.001, 799.8, 20000)
        exact = [brentq(balance, grid[i], grid[i + 1])
                 for i in np.flatnonzero(np.diff(np.sign(balance(grid))))]
        assert exact and exact == pytest.approx(
            [own[0] for key, own in found.items() if key[::2] == ("love", hertz)], rel=1e-8)


def test_a_lossy_half_space(axiwave):
    """With one Q for both waves, every speed goes as the frequency to the power 1/(πQ)."""
    soil = {"density": 1800, "cs": 200, "poisson": 0.25, "q": 100, "reference_frequency": 20}
    case = {"analysis": "modes", "materials": {"soil": soil}, "frequencies": [20],
            "domain": {"layers": [{"material": "soil"}]}}
    (phase, group, ellipticity, attenuation), = solve(axiwave, case).values()
    assert phase == pytest.approx(200 * np.sqrt(2 - 2 / np.sqrt(3)), rel=1e-4)
    assert group / phase - 1 == pytest.approx(1 / (100 * np.pi), rel=0.02)
    assert ellipticity == pytest.approx(0.68125, rel=1e-4)
    assert attenuation == pytest.approx(2 * np.pi * 20 / (2 * 100 * phase), rel=0.01)


def test_a_graded_layer_is_the_limit_of_thin_ones(axiwave):
    """Its density and moduli are linear in depth. The staircase errs as its step squared."""
    def staircase(count):
        materials = {"rock": ROCK}
        for k in range(count):
            share = (k + 0.5) / count
            density, p, shear = ((1 - share) * own(SOIL) + share * own(ROCK) for own in (
                lambda m: m["density"], lambda m: m["density"] * m["cp"] ** 2,
                lambda m: m["density"] * m["cs"] ** 2))
            materials[f"m{k}"] = {"density": density, "cp": (p / density) ** 0.5,
                                  "cs": (shear / density) ** 0.5}
        layers = [{"material": f"m{k}", "thickness": 8 / count} for k in range(count)]
        return solve(axiwave, {**case, "materials": materials,
                               "domain": {"layers": [*layers, {"material": "rock"}]}})
    case = {**SITE, "frequencies": [20, 45, 90]}
    rough, fine = staircase(400), staircase(800)
    exact = {key: (4 * np.array(fine[key]) - rough[key]) / 3 for key in fine}
    assert_same(solve(axiwave, case, "domain.layers.0.to=rock"), exact, 1e-5)


def test_a_profile_a_written_case_and_two_processes_give_the_same(axiwave):
    exact = solve(axiwave, SITE, out="first")
    Path("site.csv").write_text("h,vp,vs,rho\n8,400,180,1800\n,1600,800,2200\n")
    profiled = {**SITE, "domain": {"profile": {"file": "site.csv"}}}
    del profiled["materials"]
    assert_same(solve(axiwave, profiled), exact, 1e-10)
    assert_same(solve(axiwave, "first/case.yaml", out="again"), exact, 1e-10)
    assert_same(solve(axiwave, SITE, out="both", processes=2), exact, 1e-10)


def test_a_pavement_traps_no_mode(axiwave):
    layers = [{"material": "rock", "thickness": 8}, {"material": "soil"}]
    result = axiwave("run", {**SITE, "domain": {"layers": layers}, "frequencies": [200]})
    assert set(result.json()["warning_codes"]) == {"no-modes"}
    assert "transient run" in result.err and not roots("out/modes.csv")
    axiwave("report", "out")


def test_python_plots_reports_and_sweeps_have_the_curves(axiwave):
    exact = roots(MODES / "site-modes.csv")
    axiwave("run", MODES / "site-modes.yaml")
    for result in (aw.open("out"), aw.run(MODES / "site-modes.yaml")):
        assert result["love1.phase_speed"] == pytest.approx(
            [exact.get(("love", 1, hertz), [np.nan])[0] for hertz in result.frequency], nan_ok=True)
    axiwave("plot", "out")
    axiwave("report", "out")
    assert Path("out/plots/modes.png").stat().st_size > 2e4
    assert "348.55 m/s at 5 Hz" in Path("out/report.html").read_text()
    axiwave("sweep", MODES / "site-modes.yaml", "--vary=modes.count=1,2", out="swept")
    with open("swept/sweep.csv") as file:
        one, two = csv.DictReader(file)
    assert one["love1.phase_speed"] == "" and "love0.ellipticity" not in two
    assert float(two["love1.phase_speed"]) == pytest.approx(exact["love", 1, 12][0])
    assert len(read_table(Path("swept/0001/receivers.csv"))["frequency"]) == 60


@pytest.mark.parametrize("command, word, message", [
    ("run", "tolerance=1e-6", "raise tolerance"), ("run", "budget=10", "budget means nothing"),
    ("run", "method=elements", "remove method"), ("run", "domain.radius=5", "without end"),
    ("run", "frequencies=[1 MHz]", "past the limit"), ("verify", "title=x", "needs a mesh")])
def test_what_modes_cannot_do_is_refused(axiwave, command, word, message):
    assert message in axiwave(command, SITE, word, status=2).err


@pytest.mark.parametrize("name, shear", [("hole", 2300), ("cased", (6.5e9 / 2300) ** 0.5)])
def test_no_root_of_a_hole_is_missing_or_false(axiwave, name, shear):
    found, exact = solve(axiwave, MODES / f"{name}-modes.yaml"), roots(MODES / f"{name}-modes.csv")
    assert_same(*({key: own for key, own in table.items() if own[0] < 0.999 * shear}
                  for table in (found, exact)), 1e-5)


def test_a_slow_stoneley_wave_is_whites_tube_wave(axiwave):
    (phase, *_), = solve(axiwave, MODES / "hole-modes.yaml", "frequencies=[10]",
                         "orders=[0]").values()
    assert phase == pytest.approx((1500 ** -2 + 1000 / (2300 * 2300 ** 2)) ** -0.5, rel=1e-4)


def test_a_flexural_curve_with_no_header_gives_the_shear_speed(axiwave):
    Path("curve.csv").write_text("".join(
        f"{key[2] / 1e3},{304800 / own[0]}\n"
        for key, own in roots(MODES / "hole-modes.csv").items() if key[:2] == ("borehole1", 0)))
    words = ["--data=curve.csv", "--free=materials.formation.cs=1600,2800",
             "--columns=frequency=1 (kHz),slowness=2 (us/ft)", "materials.formation.cs=1700"]
    assert "which of the case's" in axiwave("fit", MODES / "hole-modes.yaml", *words, status=2).err
    axiwave("fit", MODES / "hole-modes.yaml", *words, "orders=[1]")
    assert aw.open("out").fitted["materials.formation.cs"] == pytest.approx(2300, rel=1e-4)
    axiwave("report", "out")
    assert "Shear speed of formation" in Path("out/report.html").read_text()


def test_labelled_curves_give_a_layers_speed(axiwave):
    Path("curve.csv").write_text("".join(
        (MODES / "site-modes.csv").read_text().splitlines(keepends=True)[::17]))
    name, own = next(iter(yaml.safe_load((MODES / "site-modes.yaml").read_text())[
        "materials"].items()))
    key = f"materials.{name}.cs"
    found = aw.fit(MODES / "site-modes.yaml", "curve.csv", {key: (100, 200)}, {key: 130})
    assert found.fitted[key] == pytest.approx(own["cs"], rel=1e-4)


def test_the_attenuation_is_the_decay_of_a_harmonic_run():
    """Below its first overtone, a layer on rigid rock carries one Love wave and nothing else."""
    soil = {**SOIL, "q": 40, "reference_frequency": 12}
    ground = {"materials": {"soil": soil}, "frequencies": [12],
              "domain": {"layers": [{"material": "soil", "thickness": 8}], "bottom": "fixed"}}
    mode = aw.run({**ground, "analysis": "modes", "modes": {"waves": ["love"]}})
    far = aw.run({**ground, "analysis": "harmonic", "output": {"quantities": ["uy"]},
                  "loads": [{"type": "disk", "radius": 1, "torque": 1}],
                  "receivers": [{"name": "g", "x": {"from": 100, "to": 200, "count": 2}, "y": 0,
                                 "z": 0}]})
    decay = np.log(abs(far["g1.uy"] / far["g2.uy"]) / np.sqrt(2)) / 100
    assert mode["love0.attenuation"] == pytest.approx(decay, rel=0.02)


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 203), marks=pytest.mark.long)])
def test_sites_whose_speeds_are_shuffled(seeds):
    """The oracle's group speeds come from its roots at two neighbouring frequencies."""
    count, worst = 0, np.zeros(2)
    for seed in seeds:
        random = np.random.default_rng(seed)
        shear = [*random.permutation(random.uniform(100, 500, random.integers(2, 6))),
                 random.uniform(520, 1500)]
        layers = [(random.uniform(1, 7), cs * random.uniform(1.6, 4), cs,
                   random.uniform(1600, 2300)) for cs in shear]
        found = aw.run({**SITE, "frequencies": np.sort(random.uniform(8, 60, 2)).round(2),
                        "materials": {f"m{k}": dict(zip(("cp", "cs", "density"), own[1:]))
                                      for k, own in enumerate(layers)},
                        "domain": {"layers": [*({"material": f"m{k}", "thickness": own[0]}
                                                for k, own in enumerate(layers[:-1])),
                                              {"material": f"m{len(layers) - 1}"}]}})
        for (row, hertz), wave in product(enumerate(found.frequency), ("rayleigh", "love")):
            ours = np.array([[found[name][row], found[name.replace("phase", "group")][row]]
                             for name in found if name.startswith(wave) and "phase" in name])
            ours = ours.reshape(-1, 2)[ours.reshape(-1, 2)[:, 0] < 0.999 * shear[-1]]
            exact, low, high = (phase_speeds(layers, hertz * own, wave)
                                for own in (1, 1 - 1e-5, 1 + 1e-5))
            assert len(ours) == sum(exact < 0.999 * shear[-1]), (seed, wave, hertz)
            exact, low, high = (own[:len(ours)] for own in (exact, low, high))
            group = 2e-5 / ((1 + 1e-5) / high - (1 - 1e-5) / low)
            worst = np.fmax(worst, abs(ours.T / [exact, group] - 1).max(axis=1, initial=0))
            count += len(ours)
    print(f"{count} roots, within {worst}")
    assert count > 5 * len(seeds) and all(worst < [1e-5, 1e-3])
