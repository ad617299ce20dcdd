"""Finite differences in ground that is not uniform."""
import copy
import shutil

import numpy as np
import pytest

from helpers import BUILD, CASES, LEAN, ONCE, ROOT, read_table, shared_case, worst
from oracle.beds import draw
from oracle.exact import exact_table
from oracle.tables import table_of

TENSOR = [0.7, -0.4, 1, 0.5, -0.8, 0.6]
# A moment in a stiff seam, which is a fifth of a cell thick, between unlike half-spaces.
SEAM = {
    "geometry": "3d", "method": "finite-difference", "error_check": False,
    "materials": {"a": {"density": 1, "cs": 1, "poisson": 0.3},
                  "b": {"density": 1.5, "cs": 1.8, "poisson": 0.2},
                  "c": {"density": 1.2, "cs": 1.3, "poisson": 0.25}},
    "domain": {"top": "absorbing", "x": [-0.6, 1.5], "y": [-0.6, 0.9], "z": [-2.8, -0.7],
               "layers": [{"material": "a", "thickness": 2.03},
                          {"material": "b", "thickness": 0.02}, {"material": "c"}]},
    "mesh": {"size": 0.1}, "pml": {"elements": 8},
    "loads": [{"type": "moment", "z": -2.04, "signal": {"type": "ricker", "frequency": 0.25},
               **dict(zip(["xx", "yy", "zz", "xy", "xz", "yz"], TENSOR))}],
    "time": {"duration": 10},
    "receivers": [{"name": "g", "x": 1, "y": 0.4, "z": -1.2}],
    "output": {"interval": 0.1, "quantities": ["ux", "uy", "uz"], "snapshots": 0, "energy": False}}


@pytest.mark.parametrize("name", ["seam-3d", "interface-3d"])
def test_layers_are_within_the_tolerance_with_an_honest_estimate(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml")
    true = worst(result.table(), read_table(CASES / f"{name}.csv"))
    assert true < 0.05 and result.json()["error"]["estimate"] > true / 2


def test_a_coarse_grid_beside_an_interface_is_within_its_tolerance(axiwave):
    result = axiwave("run", CASES / "interface-3d.yaml", "tolerance=0.1", "time.duration=0.15")
    exact = {name: values[:76] for name, values in read_table(CASES / "interface-3d.csv").items()}
    assert worst(result.table(), exact) < 0.1


def test_a_moment_in_a_bed_thinner_than_a_cell_matches_the_oracle(axiwave):
    assert worst(axiwave("run", SEAM).table(), exact_table(SEAM)) < 0.02


def test_beds_across_x_give_what_beds_across_z_do(axiwave):
    """The turn takes (x, y, z) to (z, x, y - 2), so the layers become regions."""
    turned = copy.deepcopy(SEAM)
    turned["domain"] = {
        "top": "absorbing", "x": [-2.8, -0.7], "y": [-0.6, 1.5], "z": [-2.6, -1.1],
        "layers": [{"material": "a"}],
        "regions": [{"material": "b", "x": [-2.05, -2.03]}, {"material": "c", "x": [-9, -2.05]}]}
    turned["loads"][0].update(x=-2.04, y=0, z=-2,
                              **dict(zip(["yy", "zz", "xx", "yz", "xy", "xz"], TENSOR)))
    turned["receivers"] = [{"name": "g", "x": -1.2, "y": 1, "z": -1.6}]
    found = axiwave("run", turned).table()
    back = {"time": found["time"], "g.ux": found["g.uy"], "g.uy": found["g.uz"],
            "g.uz": found["g.ux"]}
    assert worst(back, axiwave("run", SEAM).table()) < 0.003


def test_a_receiver_on_an_interface_reads_the_side_that_it_names(axiwave):
    case = shared_case("interface-3d")
    case["loads"][0]["z"] = -5
    case["receivers"] = [{"name": name, "x": 5, "y": 1, "z": -3, "material": name} for name in "ab"]
    case["output"]["quantities"] = ["ezz", "exz", "sxx"]
    assert worst(axiwave("run", case, ONCE, "mesh.size=0.4").table(), exact_table(case)) < 0.05


@pytest.mark.parametrize("method", ["finite-difference", "explicit"])
def test_a_material_that_nothing_uses_changes_nothing(axiwave, method):
    spare = ["materials.steel={density: 7800, cp: 5900, cs: 3200, damping: 1%}",
             "materials.water={type: fluid, density: 1000, cp: 150}"]
    plans = [axiwave("check", CASES / "seam-3d.yaml", f"method={method}", *more).out
             .split("The first solve")[1] for more in ([], spare)]
    assert plans[0] == plans[1]


def test_check_gives_the_grid(axiwave):
    text = axiwave("check", SEAM).out
    assert "cubic cells of 0.1 m" in text and "elements" not in text and "condensed" not in text


def test_a_strain_that_the_grid_cannot_give_is_warned_of(axiwave):
    assert not axiwave("check", SEAM).err
    assert "loads.0 is in a bed" in axiwave("check", SEAM, "materials.b.damping=5%").err
    rod = "domain.regions=[{material: b, x: [-0.05, 0.05], z: [-2.5, -2.4]}]"
    assert "loads.0 is in a body" in axiwave("check", SEAM, rod, "loads.0.z=-2.45").err


def test_a_checkpoint_that_misplaced_its_interfaces_is_solved_again(axiwave):
    release = ROOT / "tests/release/cd04faf"
    shutil.copytree(release / "checkpoints/differences-layers", "out")
    resumed = axiwave("run", release / "cases/differences-layers.yaml", "--resume")
    fresh = axiwave("run", release / "cases/differences-layers.yaml", out="fresh")
    assert "begins again" in resumed.err and worst(resumed.table(), fresh.table()) == 0


@pytest.mark.long
@pytest.mark.parametrize("seed", range(1, 13))
def test_no_drawn_case_of_thin_beds_is_wrong_in_silence(axiwave, seed):
    case = draw(seed)
    exact, rough = table_of(case, BUILD / "tables")
    assert worst(rough, exact) < 0.1 * case["tolerance"]
    result = axiwave("run", case, *LEAN, "budget=2 min")
    summary, true = result.json(), worst(result.table(), exact)
    print(seed, case["tolerance"], np.round([true, summary["error"]["estimate"]], 4),
          summary["solves"], f"{summary['seconds']['total']:.0f} s", summary["warnings"])
    assert summary["warnings"] or true <= case["tolerance"]
    assert summary["warnings"] or summary["error"]["estimate"] >= true / 2
