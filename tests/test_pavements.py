"""Static loads, sets of wheels, sliding layers, and asphalt from its dynamic modulus."""
from pathlib import Path

import numpy as np
import pytest

from helpers import CASES, LEAN, PAVEMENT, RICKER, read_table, shared_case, small, worst
from oracle.exact import exact_table
from oracle.media import si

DUALS = CASES / "pavement-duals.yaml"
VISCOELASTIC = CASES / "pavement-viscoelastic.yaml"
WLF = {"reference": "20 degC", "c1": 19, "c2": 140}


def at_rest(**changes):
    case = small(**{"analysis": "static", "time": None,
                    "loads": [{"type": "disk", "radius": 0.5, "pressure": 1}], **changes})
    del case["output"]["interval"]
    return case


def two_layers(**upper):
    return {"materials": {"crust": {"density": 1, "cs": 2, "poisson": 0.2}},
            "domain": {"layers": [{"material": "crust", "thickness": 0.4, **upper},
                                  {"material": "soil", "thickness": 1}]}}


def test_a_static_disk_sinks_as_boussinesq_says(axiwave):
    result = axiwave("run", at_rest(receivers=[{"name": "centre", "r": 0, "z": 0}]))
    assert result.table()["time"] == [0] and result.json()["error"]["met"]
    assert result.table()["centre.uz"] == pytest.approx([-(1 - 0.3) * 0.5], rel=0.01)


UNEQUAL = {
    "loads": [{"type": "disk", "x": 0.3, "y": -0.6, "radius": 0.5, "force": 1},
              {"type": "disk", "x": -0.4, "y": 0.7, "radius": 0.3, "force": 2}],
    "receivers": [{"name": "a", "x": 0.3, "y": -0.6, "z": -0.2},
                  {"name": "b", "x": -1, "y": 0.1, "z": -0.9}],
    "output": {"quantities": "ux uy uz sxx syy szz sxy sxz syz exx exy eyz".split()}}
MOVING = [{**load, "signal": RICKER} for load in UNEQUAL["loads"]]
PHYSICS = {
    "sliding at rest": at_rest(**two_layers(bond=0)),
    "a weak bond at rest": at_rest(**two_layers(bond=2)),
    "a weak bond": small(**two_layers(bond=2)),
    "a strip over bedrock": at_rest(geometry="plane-strain", domain={"bottom": "fixed"}),
    "a sliding strip": small(geometry="plane-strain", **two_layers(bond=0)),
    "a buried force at rest": at_rest(loads=[{"type": "point", "z": -0.4, "force": 1}]),
    "unequal wheels at rest": at_rest(**UNEQUAL, **two_layers()),
    "unequal wheels": small(**{**UNEQUAL, "loads": MOVING}),
}


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.long] * (name in ("a weak bond", "a sliding strip")))
    for name in PHYSICS])
def test_physics_matches_the_oracle(axiwave, name):
    result = axiwave("run", PHYSICS[name])
    assert worst(result.table(), exact_table(PHYSICS[name])) < 0.01
    assert result.json()["error"]["met"]


def drawn_design(seed):
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    layers = [{"material": f"m{k}", "thickness": spread(0.03, 0.3) * (1 + k)}
              for k in range(rng.integers(2, 6))]
    for layer in layers[:-1]:
        layer.update({"bond": float(rng.choice([0, 1e7, 1e9]))} if rng.random() < 0.25 else {})
    depths = np.cumsum([layer["thickness"] for layer in layers]).tolist()
    bedrock = rng.random() < 0.3
    layers[-1] = {**layers[-1], "thickness": 3} if bedrock else {"material": layers[-1]["material"]}
    return {
        "analysis": "static", "tolerance": float(rng.choice([0.01, 0.01, 0.001])),
        "materials": {f"m{k}": {"density": 2000, "young": spread(1e9, 4e10) / 4 ** k,
                                "poisson": rng.uniform(0.15, 0.49)} for k in range(len(layers))},
        "domain": {"layers": layers, "bottom": "fixed" if bedrock else "absorbing"},
        "loads": [{"type": "disk", "x": 1.3 * (k // 2), "y": 0.34 * (k % 2), "force": 2e4,
                   "radius": float(rng.choice([0.09, 0.12]))} for k in range(rng.integers(1, 5))],
        "receivers": [{"name": f"p{k}", "x": rng.uniform(-0.1, 0.5), "y": rng.uniform(0, 0.3),
                       "z": -depth} for k, depth in enumerate(depths[:-1])],
        "output": {"quantities": "ux uy uz exx eyy ezz sxx szz".split()}}


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.long] * (seed > 2))
                                  for seed in range(40)])
def test_a_drawn_design_is_within_its_tolerance(axiwave, seed):
    case = drawn_design(seed)
    result = axiwave("run", case)
    error, estimate = worst(result.table(), exact_table(case)), result.json()["error"]["estimate"]
    print(f"{error:.2g} beside an estimate of {estimate:.2g}")
    assert error < min(case["tolerance"], 2 * estimate) and not result.json()["warnings"]


@pytest.mark.parametrize("bond", ["1e4 MPa/mm", "1e7 MPa/mm", "1e30"])
def test_a_very_stiff_bond_is_a_weld(axiwave, bond):
    result = axiwave("run", PAVEMENT, *LEAN, f"domain.layers.0.bond={bond}")
    assert worst(result.table(), read_table(CASES / "pavement.csv")) < 0.001


def test_the_springs_energy_is_counted(axiwave):
    energy = axiwave("run", at_rest(**two_layers(bond=2)), "domain.radius=null",
                     "domain.bottom=fixed", "receivers.0.r=12").table("energy")
    assert energy["strain"] == pytest.approx(energy["work"], rel=0.01) and energy["work"] > 0


def test_equal_wheels_cost_what_one_does(axiwave):
    case = {**shared_case("pavement-duals"), "error_check": False}
    one = axiwave("run", {**case, "loads": case["loads"][:1]}).json()["unknowns"]
    two = axiwave("run", case)
    assert two.json()["unknowns"] < 1.3 * one
    assert "several axes" in two.err and not (two.folder / "energy.csv").exists()


def test_cylindrical_quantities_are_about_the_origin(axiwave):
    table = axiwave("run", DUALS, "receivers=[{name: a, r: 0.5, azimuth: 30 deg, z: -0.05}]",
                    "output.quantities=[ux, uy, ur, ut, sxx, syy, sxy, srt]").table()
    ux, uy, ur, ut, sxx, syy, sxy, srt = list(table.values())[1:]
    cos, sin = 3 ** 0.5 / 2, 0.5
    assert [ur, ut, srt] == [pytest.approx(x, rel=1e-6) for x in (
        cos * ux + sin * uy, cos * uy - sin * ux, cos * sin * (syy - sxx) + 0.5 * sxy)]


@pytest.mark.parametrize("name", ["sliding at rest", "unequal wheels", "a weak bond"])
def test_the_resolved_case_and_two_processes_repeat_the_run(axiwave, name):
    first = axiwave("run", PHYSICS[name]).table()
    assert worst(axiwave("run", "out/case.yaml", out="again").table(), first) < 1e-6
    assert worst(axiwave("run", PHYSICS[name], processes=2).table(), first) < 1e-6


def test_a_static_case_is_verified_swept_and_fitted(axiwave):
    for against in "enlarged", "refined":
        checked = axiwave("verify", DUALS, f"--against={against}", out=against)
        assert 0 < worst(checked.table(), checked.table("reference")) < 0.01
    assert "2 solved" in axiwave("sweep", DUALS, "--vary=domain.layers.0.bond=0,1e15").out
    assert worst(read_table(Path("out/0002/receivers.csv")),
                 read_table(CASES / "pavement-duals.csv")) < 0.01
    found = axiwave("fit", DUALS, f"--data={CASES / 'pavement-duals.csv'}", "--columns=surface.uz,"
                    "far.uz,under.exx", "materials.base.young=100 MPa",
                    "--free=materials.base.young=50 MPa,1 GPa", out="fitted").json("fit")
    assert found["parameters"]["materials.base.young"]["value"] == pytest.approx(250e6, rel=0.01)


def test_a_static_run_says_what_it_does_with_memory(axiwave):
    result = axiwave("run", VISCOELASTIC, "analysis=static", "time=null", "loads.0.signal=null")
    assert "fully relaxed, with a Young's modulus of 80 MPa" in result.err
    assert "damping of 'subgrade' is dropped" in result.err
    case = {**shared_case("pavement-viscoelastic"), "analysis": "static"}
    case["materials"]["asphalt"] = {"density": 1, "young": 80e6, "poisson": 0.35}
    assert worst(result.table(), exact_table(case)) < 0.01


SIGMOID = {"delta": 1.6, "alpha": 2.75, "beta": -1.1, "gamma": -0.55, "unit": "MPa"}


@pytest.mark.parametrize("changes, words", [
    ({"domain": {"bottom": "free"}}, "holds"),
    ({"geometry": "plane-strain"}, "bottom: fixed"),
    ({"materials": {"soil": {"type": "fluid", "density": 1, "cp": 1}}}, "fluid"),
    ({"time": {"duration": 1}}, "static"),
    ({"loads": small()["loads"]}, "static"),
    ({"materials": {"soil": {"density": 1, "poisson": 0.3, "dynamic_modulus": SIGMOID}}},
     "give young"),
    (two_layers(bond=-1), "bond"),
    ({"domain": {"layers": [{"material": "soil", "thickness": 1, "bond": 0}]}}, "bond")])
def test_what_has_no_static_answer_is_refused(axiwave, changes, words):
    refused = axiwave("run", at_rest(**changes), status=2)
    assert words in refused.err and "given.yaml:" in refused.err


def complex_modulus(frequencies):
    series, s = shared_case(VISCOELASTIC.stem)["materials"]["asphalt"]["prony"], 2j * np.pi
    return si(series["long_term"]) + sum(
        si(term["modulus"]) / (1 + 1 / (s * frequencies * si(term["time"])))
        for term in series["terms"])


def shift(celsius):
    return 10 ** (-WLF["c1"] * (celsius - 20) / (WLF["c2"] + celsius - 20))


def misfit_with_table(axiwave, header, columns, **keys):
    np.savetxt("e.csv", np.transpose(columns), "%.6g", ",", header=header, comments="")
    case = shared_case(VISCOELASTIC.stem)
    case["materials"]["asphalt"] = {"density": 2400, "poisson": 0.35, **keys,
                                    "dynamic_modulus": {"file": "e.csv", "unit": "MPa"}}
    result = axiwave("run", case, *LEAN)
    assert not result.json()["warnings"]
    assert worst(axiwave("run", "out/case.yaml", out="again").table(), result.table()) < 1e-6
    return worst(result.table(), read_table(VISCOELASTIC.with_suffix(".csv")))


def test_a_table_of_the_dynamic_modulus_gives_its_series(axiwave):
    hertz = np.logspace(-2, 4, 19)
    assert misfit_with_table(axiwave, "frequency,E",
                             [hertz, abs(complex_modulus(hertz)) / 1e6]) < 0.01


def test_a_table_from_another_temperature_is_shifted(axiwave):
    """The case's series is that at 35 °C, and the table that at the reference."""
    hertz = np.logspace(-4, 2, 19)
    assert misfit_with_table(axiwave, "frequency,E",
                             [hertz, abs(complex_modulus(hertz / shift(35))) / 1e6],
                             wlf=WLF, temperature="95 degF") < 0.01


def test_a_laboratorys_table_makes_a_master_curve(axiwave):
    hertz, celsius = np.reshape(np.meshgrid([0.1, 0.5, 1, 5, 10, 25], [-10, 4, 21, 37, 54]),
                                (2, -1))
    modulus = complex_modulus(hertz * shift(celsius))
    assert misfit_with_table(axiwave, "Temperature (°C),Frequency (Hz),|E*|,Phase angle (deg)",
                             [celsius, hertz, abs(modulus) / 1e6, np.angle(modulus, deg=True)],
                             wlf=WLF, temperature="20 degC") < 0.01


def test_a_sigmoid_is_followed_by_its_series(axiwave):
    case = shared_case(VISCOELASTIC.stem)
    case["materials"]["asphalt"] = {"density": 2400, "poisson": 0.35, "dynamic_modulus": SIGMOID}
    assert "dynamic modulus" in axiwave("check", case).out
    hertz = np.logspace(-3, 5, 25)
    modulus = 10 ** (1.6 + 2.75 / (1 + np.exp(-1.1 - 0.55 * np.log10(hertz))))
    np.savetxt("e.csv", np.transpose([hertz, modulus]), delimiter=",")
    formula = axiwave("run", case, *LEAN).table()
    case["materials"]["asphalt"]["dynamic_modulus"] = {"file": "e.csv", "unit": "MPa"}
    assert worst(axiwave("run", case, *LEAN).table(), formula) < 0.002
