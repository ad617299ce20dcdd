"""Wavenumber integration, against the oracle, the exact tables and the elements."""
import os
import signal
from pathlib import Path

import numpy as np
import pytest
import yaml

from helpers import CASES, LEAN, RICKER, ROOT, read_table, shared_case, worst
from oracle.draws import draw
from oracle.exact import exact_table
from oracle.tables import table_of
from test_draws import TABLES, true_error
from test_faults import start

OWN = "method=wavenumber"
TABLED = """borehole-cased borehole-collar borehole-dipole borehole-eccentric borehole-fast
    borehole-free-pipe borehole-slow buried-force earthquake fracture graded-soil halfspace
    halfspace-published hammer-survey ice-on-water impact-echo monopole-near pavement
    pavement-bedrock pavement-duals pavement-slip pavement-strains pavement-viscoelastic
    plastic-pipe shear-disk slab-impact strip-layers tool-at-depth two-layers wet-soil zhuang-force
    zhuang-force-lossy zhuang-seabed zinc""".split()
MATERIALS = {
    "soil": {"density": 1, "cs": 1, "poisson": 0.3},
    "twin": {"density": 1, "cs": 1, "poisson": 0.3},
    "rock": {"density": 1.4, "cs": 1.7, "poisson": 0.2},
    "crystal": {"density": 1, "c11": 5, "c13": 1.5, "c33": 3.5, "c44": 1, "c66": 1.4,
                "zener": {"p": [[0.17, 0.15]], "s": [[0.2, 0.15]]}},
    "water": {"type": "fluid", "density": 0.5, "cp": 0.9, "q": 30, "reference_frequency": 1}}
CYLINDRICAL = "ur ut uz srr stt szz srz srt stz err ett ezz erz ert etz".split()
TENSOR = dict(zip(["xx", "yy", "zz", "xy", "xz", "yz"], [0.7, -0.4, 1, 0.5, -0.8, 0.6]))
SOURCES = {"force": {"type": "point", "force": 1, "horizontal": 0.7, "direction": 0.5},
           "moment": {"type": "moment", **TENSOR},
           "disk": {"type": "disk", "radius": 0.3, "force": 1, "horizontal": 0.7, "torque": 0.4}}
AROUND = [{"name": "side", "r": 0.7, "azimuth": 2, "z": -0.4},
          {"name": "axis", "r": 0, "z": -1.7}, {"name": "level", "r": 0.9, "azimuth": 1, "z": -1}]


def case_of(domain, load, receivers, quantities, static=False, **more):
    names = {part.get(key) for part in domain["layers"] + domain.get("regions", [])
             for key in ("material", "to")}
    case = {"method": "wavenumber", "tolerance": 1e-3, "domain": domain, "receivers": receivers,
            "materials": {name: keys for name, keys in MATERIALS.items() if name in names},
            "output": {"quantities": quantities}, **more}
    loads = load if isinstance(load, list) else [load]
    if static:
        return {**case, "analysis": "static", "loads": loads}
    case["output"]["interval"] = 0.05
    return {**case, "time": {"duration": 3.5}, "loads": [{"signal": RICKER, **x} for x in loads]}


def layers(*parts, **keys):
    """Each is a material's name, or that with a thickness and perhaps a bond."""
    return {"layers": [dict(zip(["material", "thickness", "bond"],
                                [part] if isinstance(part, str) else part)) for part in parts],
            **keys}


def rings(ground, *parts):
    """Each is a material's name and its outer radius, from the outside in."""
    return layers(ground, top="absorbing",
                  regions=[{"material": name, "r": [0, outer]} for name, outer in parts])


def judged(result, exact):
    """The true error, which the estimate must cover."""
    true, summary = true_error(result.table(), exact), result.json()
    assert summary["method"] == "wavenumber" and summary["error"]["met"]
    return true


@pytest.mark.parametrize("name", TABLED)
def test_a_case_matches_its_table(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", OWN)
    true = judged(result, read_table(CASES / f"{name}.csv"))
    own = 4e-3 if name == "graded-soil" else 5e-4  # the table's error
    assert true < 0.01 and result.json()["error"]["estimate"] > (true - own) / 2


@pytest.mark.parametrize("name", ["buried-force", "pavement-duals", "plastic-pipe", "impact-echo"])
def test_a_fine_tolerance_is_met(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", OWN, "tolerance=1e-4")
    assert judged(result, exact_table(shared_case(name), 1.3)) < 1e-4


@pytest.mark.parametrize("static", [False, True], ids=["transient", "static"])
@pytest.mark.parametrize("source", SOURCES)
def test_every_quantity_of_a_load_in_slipping_layers_matches_the_oracle(axiwave, source, static):
    case = case_of(layers(("rock", 0.6, 3), ("crystal", 0.9), "soil"), {**SOURCES[source], "z": -1},
                   AROUND, CYLINDRICAL, static)
    assert judged(axiwave("run", case), exact_table(case)) < 1e-3


@pytest.mark.parametrize("static", [False, True], ids=["transient", "static"])
@pytest.mark.parametrize("source, ground, x", [
    ("force", "crystal", 0), ("moment", "soil", 0), ("disk", "crystal", 0), ("force", "soil", 0.2),
    ("moment", "crystal", 0.2)])
def test_rings_of_one_material_give_its_full_space(axiwave, source, ground, x, static):
    case = case_of(layers(ground, top="absorbing"), {**SOURCES[source], "z": -1, "x": x}, AROUND,
                   CYLINDRICAL, static, tolerance=3e-3)
    case["materials"]["twin"] = MATERIALS[ground]
    exact = axiwave("run", case, "tolerance=1e-5").table()
    case["domain"] = rings(ground, ("twin", 0.5))
    assert judged(axiwave("run", case), exact) < 3e-3


MIXED = {
    "a seabed on bedrock, with a multipole and a ring": case_of(
        layers(("water", 0.8), ("soil", 0.9), bottom="fixed"),
        [{"type": "multipole", "order": 2, "r": 0.2, "z": -0.5, "pressure": 1, "direction": 0.3},
         {"type": "point", "r": 0.4, "z": -0.8, "force": 1,
          "signal": {"type": "burst", "frequency": 0.7, "cycles": 2}}],
        [{"name": "wet", "r": 0.9, "azimuth": 1, "z": -0.3}, {"name": "bed", "r": 1, "z": -0.8},
         {"name": "under", "r": 1, "z": -0.8, "material": "soil"}], ["ur", "ut", "vz", "p"]),
    "a graded half-space under a step": case_of(
        {"layers": [{"material": "soil", "to": "rock", "thickness": 1}, {"material": "rock"}]},
        {"type": "disk", "radius": 0.4, "force": 1, "signal": {"type": "step", "rise": 1.5}},
        [{"name": "a", "r": 0.2, "z": -0.3}, {"name": "b", "r": 1, "z": 0}], ["uz", "srr", "szz"]),
    "twins in plane strain": case_of(
        layers(("water", 0.5), ("crystal", 1), bottom="free"),
        [{"type": "explosion", "r": 0.3, "z": -1, "moment": 1},
         {"type": "monopole", "z": -0.3, "pressure": 0.1}],
        [{"name": "a", "r": 1, "z": -0.2}, {"name": "b", "r": 0.8, "z": -1.2}],
        ["ur", "az", "p"], geometry="plane-strain"),
    "a static shear in plane strain": case_of(
        layers(("rock", 0.5, 2), ("soil", 1), bottom="fixed", left=-2),
        [{"type": "point", "r": -0.3, "z": -0.2, "horizontal": 1},
         {"type": "disk", "radius": 0.3, "force": 1, "horizontal": 0.5}],
        [{"name": "a", "r": -1, "z": -0.3}, {"name": "b", "r": 0.8, "z": -1.2}],
        ["ur", "uz", "srr", "stt", "srz"], True, geometry="plane-strain"),
    "a dipole and a force in a lined hole": case_of(
        rings("crystal", ("rock", 0.3), ("water", 0.2)),
        [{"type": "multipole", "order": 1, "r": 0.1, "z": -1, "pressure": 1},
         {"type": "point", "r": 0.25, "z": -1.2, "force": 3}],
        [{"name": "wet", "r": 0.1, "azimuth": 1, "z": -2}, {"name": "out", "r": 0.6, "z": -0.3}],
        ["ur", "ut", "uz", "p"])}


@pytest.mark.parametrize("name", MIXED)
def test_the_elements_agree_where_the_oracle_does_not_reach(axiwave, name):
    result = axiwave("verify", MIXED[name], "--against=wavenumber", "tolerance=0.005")
    assert result.json()["method"] != "wavenumber" and result.json()["unknowns"] > 0
    assert result.json("verify")["against"] == "wavenumber"
    assert 0 < max(result.json("verify")["receivers"].values()) < 0.005
    assert worst(axiwave("run", MIXED[name], out="own").table(), result.table("reference")) < 0.002


def test_verify_sees_elements_that_are_wrong(axiwave):
    result = axiwave("verify", CASES / "pavement.yaml", "--against=wavenumber", *LEAN,
                     "error_check=false", "mesh={order: 1, size: 0.5}")
    true = worst(result.table(), read_table(CASES / "pavement.csv"))
    assert true > 0.05 and max(result.json("verify")["receivers"].values()) == pytest.approx(
        true, rel=0.03)
    assert "pile.yaml:" in axiwave("verify", CASES / "pile.yaml", "--against=wavenumber",
                                   status=2).err


def test_a_long_profile_gives_what_its_unmerged_layers_give(axiwave):
    speeds = 100 + 40 * np.random.default_rng(3).random(200)
    Path("beds.csv").write_text("thickness,cp,cs,density\n" + "".join(
        f"1,{2 * cs},{cs},1800\n" for cs in speeds) + "0,300,150,1800\n")
    case = case_of({"layers": [{"material": f"m{k}", "thickness": 1} for k in range(200)]
                    + [{"material": "m200"}]}, {"type": "disk", "radius": 30, "force": 1},
                   [{"name": "a", "r": 100, "z": 0}], ["ur", "uz"])
    exact = axiwave("run", {**case, "materials": {
        f"m{k}": {"density": 1800, "cp": 2 * cs, "cs": cs}
        for k, cs in enumerate([*speeds.tolist(), 150])}}).table()
    del case["materials"]
    result = axiwave("run", {**case, "domain": {"profile": {"file": "beds.csv"}}}, "tolerance=0.01")
    assert 0 < judged(result, exact) < 0.01


@pytest.mark.parametrize("settings, method", [
    ([], "implicit"), (["output.snapshots=0"], "implicit"), (LEAN, "wavenumber"),
    ([*LEAN, "method=elements"], "implicit"), ([*LEAN, "mesh.order=5"], "implicit"),
    ([*LEAN, "domain.radius=3"], "implicit"), ([*LEAN, "time.step=1 ms"], "implicit"),
    ([*LEAN, "--", "-mat_mumps_icntl_7", "2"], "implicit")])
def test_it_is_chosen_only_where_nothing_needs_a_mesh(axiwave, settings, method):
    assert f"Method: {method}, " in axiwave("check", ROOT / "inputs/pavement.yaml", *settings).out


def test_slow_elements_say_that_it_could_serve_and_mesh_plans_the_elements(axiwave):
    slow = axiwave("check", CASES / "hammer-survey.yaml", "method=null").out
    assert "method: wavenumber is likely" in slow
    assert "wavenumber" not in axiwave("check", ROOT / "inputs/pavement.yaml").out
    axiwave("mesh", CASES / "pavement.yaml", OWN, out="own.msh")
    assert "$Elements" in Path("own.msh").read_text()


def test_a_result_has_every_key_repeats_itself_and_is_drawn(axiwave):
    meshed = axiwave("run", CASES / "pavement.yaml", *LEAN, out="meshed").json()
    result = axiwave("run", CASES / "pavement.yaml", OWN, "mesh.order=3", "domain.radius=9",
                     "tolerance=1e-4", "output.segy=true")
    assert "are dropped: mesh, domain.radius" in result.err
    assert list(result.json()) == list(meshed) and result.json()["unknowns"] == 0
    assert {path.name for path in result.folder.glob("*.*")} == {
        ".axiwave", "case.yaml", "receivers.csv", "receivers.sgy", "summary.json"}
    again = axiwave("run", result.folder / "case.yaml", out="again")
    assert not again.err and worst(again.table(), result.table()) == 0
    assert "model.png" in axiwave("plot", "out").out


@pytest.mark.parametrize("setting", ["integration.accuracy=0.3", "integration.wrap_around=0.3",
                                     "time.max_frequency=8 kHz"])
def test_what_the_case_gives_is_measured_and_named(axiwave, setting):
    result = axiwave("run", CASES / "impact-echo.yaml", OWN, setting)
    true = worst(result.table(), read_table(CASES / "impact-echo.csv"))
    assert result.json()["error"]["estimate"] > true / 2 > 0.005
    assert f"the {setting.split('=')[0]} that the case gives" in result.err


def test_a_case_beyond_its_budget_stops_with_an_honest_estimate(axiwave):
    result = axiwave("run", CASES / "borehole-cased.yaml", OWN, "budget=10 ms")
    true = worst(result.table(), read_table(CASES / "borehole-cased.csv"))
    assert result.json()["error"]["estimate"] > true / 2 > 0.01 and "raise budget" in result.err


@pytest.mark.parametrize("name, settings, key", [
    ("pile", [], "domain.regions.0.z"), ("cavity", [], "mesh.file"),
    ("buried-force", ["geometry=3d"], "geometry: 3d"),
    ("pavement", ["domain.side=fixed", "domain.radius=5"], "domain.side"),
    ("pavement", ["domain.z=[-0.4, 0]"], "domain.z"),
    ("pavement-bedrock", ["domain.z=[-2, 0]"], "domain.z"),
    ("borehole-fast", ["domain.top=free"], "domain.top"),
    ("borehole-fast", ["domain.bottom=fixed", "domain.layers.0.thickness=9"], "domain.bottom"),
    ("borehole-fast", ["domain.layers=[{material: formation, thickness: 2}, {material: mud}]"],
     "domain.layers"),
    ("borehole-fast", ["domain.regions.1={material: void, r: [1, 2]}"], "domain.regions.1"),
    ("pavement", ["output.snapshots=3"], "output.snapshots"),
    ("pavement-duals", ["output.energy=true"], "output.energy")])
def test_what_it_cannot_take_is_refused_by_name(axiwave, name, settings, key):
    said = axiwave("run", CASES / f"{name}.yaml", OWN, *settings, status=2).err
    assert key in said and "method: elements" in said


@pytest.mark.parametrize("name, settings, words", [
    ("pavement-duals", ["domain.bottom=free", "domain.layers.2.thickness=1"], "nothing holds"),
    ("pavement-duals", ["domain.layers.0.bond=0", "loads.0.horizontal=1"], "slides freely"),
    ("pavement-duals", ["materials.base={type: fluid, density: 1000, cp: 1500}"], "flows away"),
    ("monopole-near", ["domain.top=free", "loads.0.z=0"], "makes no field"),
    ("pavement", ["receivers.0.material=base"], "outside its material"),
    ("fracture", ["loads.0.z=-1"], "not in a fluid")])
def test_what_has_no_answer_is_refused_as_on_the_elements(axiwave, name, settings, words):
    for method in OWN, "method=elements":
        assert words in axiwave("run", CASES / f"{name}.yaml", method, *settings, status=2).err


@pytest.mark.parametrize("name", ["hammer-survey", "borehole-dipole"])
def test_threads_and_processes_change_nothing_and_widths_only_the_rounding(axiwave, name):
    words = "run", CASES / f"{name}.yaml", OWN
    alone = axiwave(*words, "--threads=1").table()
    assert worst(axiwave(*words, "--threads=2").table(), alone) == 0
    assert worst(axiwave(*words, processes=3).table(), alone) == 0
    for bits in "128", "256":
        assert worst(axiwave(*words, env={**os.environ, "AXIWAVE_VECTORS": bits}).table(),
                     alone) < 1e-8


def test_it_loads_neither_petsc_nor_gmsh(axiwave):
    said = axiwave("run", CASES / "pavement.yaml", OWN, env={**os.environ, "LD_DEBUG": "files"}).err
    assert "libaxiwave" in said and not any(
        name in said for name in ("petsc", "gmsh", "openblas", "mca_"))


def test_a_stopped_run_resumes_to_the_same_result(axiwave):
    words = CASES / "borehole-cased.yaml", OWN, "time.duration=10 ms"
    whole = axiwave("run", *words, out="whole")
    run = start(axiwave, *words, every=0.001)
    run.send_signal(signal.SIGTERM)
    assert run.wait() == 130
    resumed = axiwave("run", *words, "--resume", processes=2)
    assert "resuming from frequency" in resumed.err and worst(resumed.table(), whole.table()) == 0


def test_a_fit_tries_by_wavenumbers_and_delivers_the_elements(axiwave):
    case = yaml.safe_load((ROOT / "inputs/pavement.yaml").read_text())
    result = axiwave("fit", case, f"--data={CASES / 'pavement.csv'}", "materials.base.young=1e8",
                     "domain.layers.0.thickness=0.2", "--free=materials.base.young=3e7,3e9",
                     "--free=domain.layers.0.thickness=0.05,0.4")
    found = [key["value"] for key in result.json("fit")["parameters"].values()]
    assert found == pytest.approx([3e8, 0.15], rel=0.003)
    assert result.json()["method"] == "implicit" and (result.folder / "fields.pvd").exists()


@pytest.mark.long
@pytest.mark.parametrize("seeds", [range(1, 113), range(1001, 1127), range(2001, 2043)],
                         ids=["symmetric", "more", "lopsided"])
def test_the_estimate_holds_on_the_draw(axiwave, seeds):
    """An error below that of the oracle's own table is not judged against the estimate."""
    rows = []
    for case in map(draw, seeds):
        exact, rough = table_of(case, TABLES)
        own = true_error(rough, exact)
        if own <= 0.1 * case["tolerance"]:
            result = axiwave("run", case, OWN)
            rows.append([case["tolerance"], true_error(result.table(), exact),
                         result.json()["error"]["estimate"], own])
            print(case["title"], *rows[-1], f"{result.json()['seconds']['total']:.2f}")
    tolerance, true, estimate, own = np.transpose(rows)
    print(f"{len(rows)} cases; the worst has {max(true / tolerance):.2g} of its tolerance, and "
          f"the least estimate is {min(estimate / true):.2g} of the true error")
    assert len(rows) >= 0.85 * len(seeds) and all(np.maximum(true, estimate) <= tolerance)
    assert all(estimate >= (true - own) / 2)
