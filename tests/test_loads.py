"""Harmonic and moving cases, rigid plates and drops, and receivers that follow or seek."""
from pathlib import Path

import numpy as np
import pytest
import yaml

from helpers import CASES, LEAN, ROOT, read_table
from test_wavenumber import AROUND, CYLINDRICAL, SOURCES, layers, rings

METHODS = ["wavenumber", "elements"]
SOLID = {"density": 1800, "shear": 2e7, "poisson": 0.25}
PLATE = {"type": "plate", "radius": 0.5, "force": 1e3}
LOSSY = {"reference_frequency": 1, "q": 20}
MATERIALS = {
    "soil": {"density": 1, "cs": 1, "poisson": 0.3, **LOSSY},
    "rock": {"density": 1.4, "cs": 1.7, "poisson": 0.2, **LOSSY},
    "crystal": {"density": 1, "c11": 5, "c13": 1.5, "c33": 3.5, "c44": 1, "c66": 1.4,
                "zener": {"p": [[0.17, 0.15]], "s": [[0.2, 0.15]]}},
    "water": {"type": "fluid", "density": 0.5, "cp": 0.9}}
PAVEMENT = {
    "analysis": "static",
    "materials": {"asphalt": {"young": 3e9, "poisson": 0.35},
                  "base": {"young": 2.5e8, "poisson": 0.35},
                  "subgrade": {"young": 6e7, "poisson": 0.45}},
    "domain": layers(("asphalt", 0.12), ("base", 0.3), "subgrade"),
    "loads": [{"type": "disk", "force": 2e4, "pressure": 7e5}]}


def misfit(table, exact):
    """The largest relative L2 error of a receiver's quantities of one kind."""
    groups = {}
    for name in list(exact)[1:]:
        receiver, _, quantity = name.removesuffix(".real").removesuffix(".imag").partition(".")
        groups.setdefault((receiver, quantity[:1]), []).append(name)
    return max(np.linalg.norm([table[name] - exact[name] for name in names])
               / np.linalg.norm([exact[name] for name in names]) for names in groups.values())


def value(table, name):
    return table[f"{name}.real"] + 1j * table[f"{name}.imag"]


def half_space(**keys):
    return {"materials": {"soil": SOLID}, "domain": layers("soil"), "loads": [PLATE], **keys}


def wheels(xs, ys):
    return [{"type": "disk", "x": x, "y": y, "radius": 0.095, "force": 2e4} for x in xs for y in ys]


def with_density(case):
    return {**case, "materials": {name: {"density": 2000, **keys}
                                  for name, keys in case["materials"].items()}}


@pytest.mark.parametrize("name, method", [
    *((name, "wavenumber") for name in ("pavement-rolling", "train-on-clay", "vibrator", "footing",
                                        "plate-load", "light-drop")),
    ("plate-load", "elements"), ("light-drop", "elements"),
    pytest.param("vibrator", "elements", marks=pytest.mark.long),
    pytest.param("footing", "elements", marks=pytest.mark.long)])
def test_the_exact_tables_are_met_with_an_honest_estimate(axiwave, name, method):
    result = axiwave("run", CASES / f"{name}.yaml", f"method={method}")
    true = misfit(result.table("impedance" if name == "footing" else "receivers"),
                  read_table(CASES / f"{name}.csv"))
    assert true < 0.01 and result.json()["error"]["met"]
    assert result.json()["error"]["estimate"] > true / 2 or true < 1e-4


@pytest.mark.parametrize("method", METHODS)
def test_a_plate_on_a_half_space_has_the_classical_stiffnesses(axiwave, method):
    table = axiwave("run", half_space(analysis="static", method=method)).table("impedance")
    g, a, nu = SOLID["shear"], PLATE["radius"], SOLID["poisson"]
    for name, exact in {"vertical": 4 * g * a / (1 - nu), "rocking": 8 * g * a**3 / (3 - 3 * nu),
                        "torsion": 16 * g * a**3 / 3, "horizontal": 8 * g * a / (2 - nu)}.items():
        assert value(table, name) == pytest.approx([exact], rel=0.002), name


def test_ground_without_loss_takes_energy_from_a_plate_alike_by_both_methods(axiwave):
    case = half_space(analysis="harmonic", frequencies=[5, 60])
    own, other = (axiwave("run", case, f"method={method}").table("impedance") for method in METHODS)
    assert (own["vertical.imag"] > 0).all() and misfit(other, own) < 0.005
    # Lysmer's dashpot, 3.4 a² √(ρG)/(1 − ν), is known to be within about 10%.
    assert own["vertical.imag"] / (2 * np.pi * own["frequency"]) == pytest.approx(
        2 * [3.4 * 0.25 * np.sqrt(1800 * 2e7) / 0.75], rel=0.1)


def test_a_harmonic_force_in_unbounded_ground_without_loss_is_stokes_solution(axiwave):
    case = {"analysis": "harmonic", "frequencies": [0.2, 1.5], "tolerance": 1e-3,
            "materials": {"soil": {"density": 1, "cs": 1, "cp": 2}},
            "domain": layers("soil", top="absorbing"),
            "loads": [{"type": "point", "z": -5, "force": -1}],
            "receivers": [{"name": "a", "r": 3, "z": -5}], "output": {"quantities": ["uz"]}}
    table = axiwave("run", case).table()
    p, s = (2j * np.pi * table["frequency"] * 3 / speed for speed in (2, 1))
    exact = ((1 + 1 / s + 1 / s**2) * np.exp(-s) - (1 / p + 1 / p**2) * np.exp(-p) / 4) / 12 / np.pi
    assert value(table, "a.uz") == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("domain, load, receivers, quantities", [
    (layers(("crystal", 0.7, 3), "rock"), {**SOURCES["disk"], "z": 0}, AROUND, CYLINDRICAL),
    (layers(("water", 0.6), "soil"), {"type": "monopole", "z": -0.3, "pressure": 1}, AROUND,
     ["ur", "uz", "p"]),
    (rings("rock", ("water", 0.4)), {"type": "multipole", "order": 1, "r": 0.2, "z": -3,
                                     "pressure": 1}, [{"name": "a", "r": 0.3, "z": -2}], ["p"])],
    ids=["bond", "seabed", "hole"])
def test_the_two_methods_agree_at_a_frequency(axiwave, domain, load, receivers, quantities):
    case = {"analysis": "harmonic", "frequencies": [0.6], "materials": MATERIALS, "domain": domain,
            "loads": [load], "receivers": receivers, "output": {"quantities": quantities}}
    own, other = (axiwave("run", case, f"method={method}").table() for method in METHODS)
    assert misfit(other, own) < 0.01


def test_a_plate_in_a_pit_or_on_a_pile_is_stiffer_and_over_a_void_softer(axiwave):
    def stiffness(region, z=0):
        case = half_space(analysis="static", loads=[{**PLATE, "z": z}], tolerance=0.05)
        case["materials"] = {"soil": SOLID, "concrete": {"young": 3e10, "poisson": 0.2}}
        case["domain"]["regions"] = [region]
        return axiwave("run", case, *LEAN).table("impedance")["vertical.real"][0] / (4e7 / 0.75)

    assert stiffness({"material": "soil", "r": [0, "inf"], "z": ["-inf", -1]}) == pytest.approx(
        1, rel=0.01)
    assert stiffness({"material": "void", "r": [0, 0.6], "z": [-1, 0]}, -1) > 1.1
    assert stiffness({"material": "concrete", "r": [0, 0.3], "z": [-4, 0]}) > 2
    assert stiffness({"material": "void", "r": [0, 1], "z": [-1.5, -0.5]}) < 0.6


def test_a_drop_on_hard_ground_is_a_half_sine_and_both_methods_give_its_force(axiwave):
    forces = [axiwave("run", CASES / "light-drop.yaml", f"method={method}").table("load")["force"]
              for method in METHODS]
    assert np.linalg.norm(forces[0] - forces[1]) < 0.005 * np.linalg.norm(forces[0])
    load = axiwave("run", CASES / "light-drop.yaml", *LEAN, "materials.base.young=100 GPa",
                   "materials.subgrade.young=100 GPa").table("load")
    phase = np.minimum(load["time"] * np.sqrt(3.6e5 / 10), np.pi)
    assert load["force"] == pytest.approx(
        np.sqrt(2 * 9.80665 * 0.72 * 3.6e5 * 10) * np.sin(phase), abs=10)


@pytest.mark.parametrize("name", ["light-drop", "plate-load", "pavement-rolling", "vibrator"])
def test_processes_and_the_resolved_case_give_the_same(axiwave, name):
    alone = axiwave("run", CASES / f"{name}.yaml", "error_check=false", "tolerance=0.05")
    again = axiwave("run", alone.folder / "case.yaml", out="again", processes=2)
    assert misfit(again.table(), alone.table()) < 1e-5


def test_a_slow_elastic_wheel_gives_the_static_answer_with_any_load(axiwave):
    case = {**with_density(PAVEMENT), "method": "wavenumber", "tolerance": 1e-3,
            "loads": [{**SOURCES["disk"], "radius": 0.1, "direction": 0.6, "torque": 0.1, "x": 0.1},
                      {"type": "disk", "radius": 0.15, "force": 1, "x": -0.4, "y": 0.2}],
            "receivers": [{"name": "a", "x": 0.2, "y": -0.15, "z": [0, -0.05, -0.5]}],
            "output": {"quantities": CYLINDRICAL}}
    static = axiwave("run", case).table()
    assert misfit(axiwave("run", case, "analysis=moving", "speed=0.01").table(), static) < 1e-3


def test_a_receiver_that_stands_still_sees_the_moving_field_pass(axiwave):
    def run(*settings):
        return axiwave("run", CASES / "pavement-rolling.yaml", "output.quantities=[exx]",
                       *settings).table()

    history = run("time={duration: 0.12}", "output.interval=0.02",
                  "receivers=[{name: a, x: 0.1, y: 0.1, z: -0.1}]")["a.exx"]
    line = run("receivers=[{name: a, x: {from: 1.1, to: -0.9, count: 7}, y: 0.1, z: -0.1}]")
    assert history == pytest.approx([line[f"a{k}.exx"][0] for k in range(1, 8)], abs=2e-7)


@pytest.mark.parametrize("loads", [wheels([0], [-0.165, 0.165]), wheels([0, 1.3], [-0.165, 0.165]),
                                   wheels([-1.2, 0, 1.3], [0, 0.33])],
                         ids=["duals", "tandem", "tridem"])
@pytest.mark.parametrize("moving", [False, True])
def test_largest_and_least_agree_with_a_dense_grid(axiwave, loads, moving):
    case = {**PAVEMENT, "loads": loads, "method": "wavenumber", "tolerance": 1e-3}
    if moving:
        case = {**yaml.safe_load((CASES / "pavement-rolling.yaml").read_text()), "loads": loads}
    for place, word, quantity, pick in [
            ({"material": "asphalt", "at": "bottom"}, "largest", "eh", max),
            ({"material": "subgrade", "at": "top"}, "least", "ezz", min)]:
        case["output"] = {"quantities": [quantity]}
        found = axiwave("run", {**case, "receivers": [{"name": "a", word: quantity, **place}]})
        own, at = found.table()[f"a.{quantity}"][0], found.json()["positions"]["a"]
        xs = [x + step for x in {load["x"] for load in loads}
              for step in np.linspace(-0.15, 0.09, 17).tolist()]
        grid = axiwave("run", {**case, "receivers": [{"name": "g", "grid": True, "x": xs, "y": {
            "from": -0.05, "to": 0.22, "count": 19}, **place}]}).table()
        assert own == pytest.approx(pick(column[0] for column in list(grid.values())[1:]),
                                    rel=0.005)
        there = axiwave("run", {**case, "receivers": [
            {"name": "a", "x": at["x"], "y": at["y"], **place}]}).table()
        assert there[f"a.{quantity}"][0] == pytest.approx(own, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_principal_values_are_the_tensors_eigenvalues(axiwave, method):
    parts = [["xx", "xy", "xz"], ["xy", "yy", "yz"], ["xz", "yz", "zz"]]
    case = {**PAVEMENT, "method": method, "loads": wheels([0], [0, 0.3]),
            "receivers": [{"name": "a", "x": 0.1, "y": 0.05, "z": -0.2}]}
    linear = axiwave("run", case, "output.quantities=" + str(
        [kind + part for kind in "es" for part in sorted(set(sum(parts, [])))])).table()
    own = axiwave("run", case, "output.quantities=[eh, e1, e3, s1, s3]").table()
    for kind in "se":
        tensor = np.array([[linear[f"a.{kind}{part}"][0] for part in row] for row in parts])
        assert [own[f"a.{kind}3"][0], own[f"a.{kind}1"][0]] == pytest.approx(
            np.linalg.eigvalsh(tensor)[::2], rel=1e-3)
    assert own["a.eh"][0] == pytest.approx(np.linalg.eigvalsh(tensor[:2, :2])[1], rel=1e-3)


def test_the_speed_is_the_size_of_the_velocity(axiwave):
    table = axiwave("run", CASES / "light-drop.yaml", "output.quantities=[v, vr, vz]").table()
    assert table["d300.v"] == pytest.approx(np.hypot(table["d300.vr"], table["d300.vz"]))


def test_a_receiver_follows_its_layer_through_a_sweep(axiwave):
    case = {**PAVEMENT, "method": "wavenumber", "output": {"quantities": ["err"]},
            "receivers": [{"name": "a", "r": 0, "material": "asphalt", "at": "bottom"}]}
    swept = axiwave("sweep", case, "--vary=domain.layers.0.thickness=0.1,0.25")
    placed = axiwave("run", {**case, "receivers": [{"name": "a", "r": 0, "z": -0.25}],
                             "loads": [{"type": "disk", "force": 2e4, "radius": 0.09536545}]},
                     "domain.layers.0.thickness=0.25", out="placed").table()
    assert f"{placed['a.err'][0]:.12g}"[:9] in (swept.folder / "sweep.csv").read_text()


@pytest.mark.parametrize("name, key, true", [
    ("footing", "materials.sand.cs", 180), ("vibrator", "materials.sand.cs", 180),
    ("pavement-rolling", "materials.subgrade.young", 6e7),
    ("light-drop", "materials.subgrade.young", 4e7)])
def test_a_fit_finds_the_ground_from_an_exact_table(axiwave, name, key, true):
    fit = axiwave("fit", CASES / f"{name}.yaml", f"{key}={1.1 * true}", "--data",
                  CASES / f"{name}.csv", f"--free={key}={0.8 * true},{1.3 * true}")
    assert fit.json("fit")["parameters"][key]["value"] == pytest.approx(true, rel=0.005)
    axiwave("plot", fit.folder)
    assert (fit.folder / "plots" / "fit.png").is_file()


@pytest.mark.parametrize("name, settings, pictures", [
    ("rolling-axle", [], ["receivers"]), ("light-deflectometer", LEAN, ["signal", "basin"]),
    ("footing", [], ["impedance", "distance", "receivers"]),
    ("rolling-axle", ["time=null", "receivers=[{name: g, grid: true, x: [-1, 0, 1], "
                      "y: [-0.2, 0, 0.2], z: -0.1}]"], ["plan"])])
def test_each_analysis_has_its_pictures(axiwave, name, settings, pictures):
    folder = axiwave("run", ROOT / "inputs" / f"{name}.yaml", *settings).folder
    axiwave("plot", folder)
    assert set(pictures) <= {path.stem for path in Path(folder, "plots").iterdir()}


@pytest.mark.parametrize("name, settings, words", [
    ("pavement-rolling", ["domain.regions=[{material: base, r: [0, 1], z: [-1, 0]}]"],
     "needs flat layers"),
    ("pavement-rolling", ["speed=105"], "overtake the slowest surface wave"),
    ("pavement-rolling", ["method=elements"], "by wavenumbers alone"),
    ("pavement-rolling", ["output.snapshots=3"], "output.snapshots means nothing"),
    ("pavement-rolling", ["domain.layers.1.material=asphalt"], "two layers are of 'asphalt'"),
    ("pavement-rolling", ["domain.layers.0.material=base"], "no layer of domain.layers is of"),
    ("pavement-rolling", ["receivers.4.at=bottom"], "has no bottom"),
    ("pavement-rolling", ["receivers.0.largest=uz"], "remove its r, azimuth, x and y"),
    ("plate-load", ["loads.1={type: disk, x: 0.2, radius: 0.1, force: 1}"], "overlaps loads.1"),
    ("plate-load", ["loads.1={type: disk, x: 2, radius: 0.1, force: 1}"], "only load"),
    ("light-drop", ["method=explicit"], "cannot hold a plate rigid"),
    ("light-drop", ["loads.0.force=1"], "remove force and signal"),
    ("vibrator", ["output.quantities=[v]"], "ask for its components"),
    ("vibrator", ["frequencies=null"], "lacks the key 'frequencies'"),
    ("vibrator", ["materials.sand={density: 1800, cp: 360, cs: 180, damping: 2%}"],
     "add reference_frequency"),
    ("vibrator", ["materials.sand.density=null"], "lacks the key 'density'")])
def test_what_cannot_be_solved_is_refused_by_name(axiwave, name, settings, words):
    assert words in axiwave("run", CASES / f"{name}.yaml", *settings, status=2).err
