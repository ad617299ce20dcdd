"""Loads that are not symmetric about the axis."""
from pathlib import Path

import numpy as np
import pytest
import segyio
import yaml

from helpers import CASES, LEAN, ONCE, RICKER, read_table, shared_case, small, worst
from oracle.exact import exact_table
from results import snapshot_values

LOW = {"type": "ricker", "frequency": 0.6}
SHEAR = {"type": "disk", "radius": 0.5, "force": 0.3, "horizontal": 1, "direction": 0.4,
         "torque": 0.2, "signal": LOW}
PLACES = [{"name": "top", "r": 1, "azimuth": 2, "z": 0}, {"name": "axis", "r": 0, "z": -0.5},
          {"name": "deep", "x": -0.5, "y": 0.4, "z": -0.8}]
TENSOR = {"xx": 1, "yy": -0.4, "zz": 0.3, "xy": 0.7, "xz": -0.5, "yz": 0.2}
OPEN = {"top": "absorbing", "layers": [{"material": "soil", "thickness": 2}]}
HOLE = {"materials": {"mud": {"type": "fluid", "density": 0.5, "cp": 0.9}},
        "domain": {**OPEN, "regions": [{"material": "mud", "r": [0, 0.25]}]},
        "receivers": [{"name": "mud", "r": 0.15, "azimuth": 2.5, "z": -1.6}],
        "output": {"quantities": ["p"]}}
DIPOLE = {"type": "multipole", "order": 1, "r": 0.1, "z": -0.5, "pressure": 1, "direction": 0.3,
          "signal": LOW}
SLIDING = {"materials": {"firm": {"density": 1.2, "cs": 1.5, "poisson": 0.25}},
           "domain": {"layers": [{"material": "soil", "thickness": 0.6, "bond": 2},
                                 {"material": "firm"}]}}
CRYSTAL = {"density": 1, "c11": 5, "c13": 1.5, "c33": 3.5, "c44": 1, "c66": 1.6,
           "zener": {"p": [[0.17, 0.15]], "s": [[0.2, 0.15]]}}


def sheared(**changes):
    return small(**{"loads": [SHEAR], "receivers": PLACES, "time": {"duration": 5}, **changes,
                    "output": {"quantities": ["ur", "ut", "uz"], **changes.get("output", {})}})


def at_rest(case):
    loads = [{key: value for key, value in load.items() if key != "signal"}
             for load in case["loads"]]
    return {**{key: value for key, value in case.items() if key != "time"}, "loads": loads,
            "analysis": "static"}


PHYSICS = {
    "stress in a lossy crystal": sheared(
        materials={"soil": CRYSTAL}, receivers=PLACES[1:],
        output={"quantities": "vx vy sxx syy szz sxy sxz syz err ett ert etz erz".split()}),
    "a moment tensor": sheared(domain=OPEN, output={"quantities": ["ux", "uy", "uz"]},
                               loads=[{"type": "moment", "z": -1.3, **TENSOR, "signal": LOW}]),
    "slip": sheared(**SLIDING),
    "slip at rest": at_rest(sheared(**SLIDING)),
    "two wheels that brake": at_rest(sheared(
        loads=[{**SHEAR, "radius": 0.2, "x": 0, "y": y, "direction": angle}
               for y, angle in ((-0.3, 0), (0.3, 1))], domain={"radius": 2})),
    "two directions": sheared(loads=[SHEAR, {"type": "point", "z": -1.2, "horizontal": 1,
                                             "direction": 2, "signal": LOW}]),
    "nearly-PML": sheared(pml={"form": "nearly"}),
    "a dipole": sheared(**HOLE, loads=[DIPOLE]),
    "a quadrupole with a nearly-PML": sheared(**HOLE, loads=[{**DIPOLE, "order": 2}],
                                              pml={"form": "nearly"}),
    "off the axis of a hole": sheared(**HOLE, tolerance=0.03, loads=[
        {"type": "monopole", "x": 0.06, "y": 0.08, "z": -0.5, "pressure": 1, "signal": LOW}]),
}
QUICK = ["stress in a lossy crystal", "slip at rest", "two wheels that brake", "a dipole"]


@pytest.mark.parametrize("name", [pytest.param(name, marks=[pytest.mark.long] * (name not in QUICK))
                                  for name in PHYSICS])
def test_physics_matches_the_oracle(axiwave, name):
    case = PHYSICS[name]
    result = axiwave("run", case, *LEAN)
    assert worst(result.table(), exact_table(case)) < case.get("tolerance", 0.01)


@pytest.mark.parametrize("name, tolerance", [
    ("shear-disk", 0.01), pytest.param("earthquake", 0.01, marks=pytest.mark.long),
    pytest.param("zhuang-force", 0.001, marks=pytest.mark.long)])
def test_case_matches_its_table(axiwave, name, tolerance):
    result = axiwave("run", CASES / f"{name}.yaml", *LEAN, f"tolerance={tolerance}")
    assert worst(result.table(), read_table(CASES / f"{name}.csv")) < tolerance
    assert result.json()["error"]["met"] and not result.json()["warnings"]


@pytest.mark.long
@pytest.mark.parametrize("name", ["shear-disk", "earthquake", "borehole-collar",
                                  "borehole-eccentric"])
def test_the_oracle_gives_the_tables(name):
    assert worst(exact_table(shared_case(name)), read_table(CASES / f"{name}.csv")) < 1e-3


def test_a_static_horizontal_force_is_cerrutis(axiwave):
    x, y, z, poisson = 0.7, 0.4, 0.5, 0.3  # z is the depth, and the shear modulus is 1
    table = axiwave("run", at_rest(sheared(
        loads=[{"type": "point", "z": 0, "horizontal": 4 * np.pi}], tolerance=0.001,
        receivers=[{"name": "a", "x": x, "y": y, "z": -z}],
        output={"quantities": ["ux", "uy", "uz"]}))).table()
    r = np.linalg.norm([x, y, z])
    rest = (1 - 2 * poisson) / (r + z)
    assert [table[f"a.u{axis}"][0] for axis in "xyz"] == pytest.approx(
        [1 / r + x * x / r ** 3 + rest * (1 - x * x / (r * (r + z))),
         x * y / r ** 3 - rest * x * y / (r * (r + z)), -x * z / r ** 3 - rest * x / r], rel=1e-3)


def beside_a_region(material, loads, receivers):
    """A region sets the axis, so a load beside it has every order."""
    return at_rest(sheared(
        materials={"stiff": {"density": 2, "cs": 3, "poisson": 0.2}}, loads=loads,
        receivers=receivers, output={"quantities": ["ux", "uy", "uz"]},
        domain={"regions": [{"material": material, "r": [0, 0.2], "z": [-0.9, 0]}]}))


@pytest.mark.parametrize("load", [{**SHEAR, "radius": 0.3, "x": 0.1, "y": -0.15},
                                  {"type": "moment", "r": 0.3, "azimuth": 1, "z": -1.3, **TENSOR}],
                         ids=["disk", "moment"])
def test_the_orders_of_a_load_beside_the_axis_add_up_to_it(axiwave, load):
    case = beside_a_region("soil", [load], PLACES)
    result = axiwave("run", case, *LEAN)
    del case["domain"]["regions"]
    assert worst(result.table(), exact_table(case)) < 0.01
    assert max(result.json()["orders"]) > 4


@pytest.mark.long
def test_a_source_and_a_receiver_can_be_swapped(axiwave):
    a, b = {"x": 0.1, "y": 0.05, "z": -0.3}, {"x": -0.3, "y": 0.5, "z": -1.1}
    there, back = (axiwave("run", beside_a_region("stiff", [{"type": "point", **source, **force}],
                                                  [{"name": "at", **receiver}]), *LEAN).table()
                   for source, receiver, force in ((a, b, {"horizontal": 1}),
                                                   (b, a, {"force": -1})))
    assert there["at.uz"] == pytest.approx(back["at.ux"], rel=0.01)


def test_turning_the_load_with_its_receivers_changes_nothing(axiwave):
    def turned(angle):
        return sheared(loads=[{**SHEAR, "direction": angle}], error_check=False,
                       receivers=[{**PLACES[0], "azimuth": 1 + angle}], tolerance=0.05)
    assert worst(axiwave("run", turned(0), *LEAN).table(),
                 axiwave("run", turned(2.2), *LEAN).table()) < 1e-8


def test_an_even_moment_is_an_explosion_at_its_cost(axiwave):
    first, second = (axiwave("run", small(domain=OPEN, loads=[{**load, "z": -1, "signal": RICKER}]),
                             *LEAN, ONCE, "tolerance=0.05", out=load["type"])
                     for load in ({"type": "explosion", "moment": 2},
                                  {"type": "moment", "xx": 2, "yy": 2, "zz": 2}))
    assert worst(first.table(), second.table()) < 1e-9
    assert first.json()["unknowns"] == second.json()["unknowns"]


def test_the_energy_of_all_orders_is_the_work_and_a_dashpot_takes_it(axiwave):
    case = sheared(**SLIDING, error_check=False, tolerance=0.03)
    case["domain"] = {"radius": 1.5, "side": "fixed", "bottom": "fixed", "layers": [
        case["domain"]["layers"][0], {"material": "firm", "thickness": 0.5}]}
    energy = axiwave("run", case).table("energy")
    assert abs(energy["total"] - energy["work"]).max() < 0.01 * energy["work"].max()
    twisted = sheared(loads=[{"type": "disk", "radius": 0.5, "torque": 1, "signal": LOW}],
                      pml={"form": "dashpot"}, time={"duration": 8})
    left = axiwave("run", twisted, ONCE).json()["energy"]
    assert left["final"] < 1e-3 * left["peak"]


def test_outputs_on_two_processes(axiwave):
    """The snapshot's half-plane, its terms and the revolved view all hold the receiver's motion."""
    case = sheared(error_check=False, tolerance=0.03, receivers=[
        {"name": "a", "r": 0.8, "azimuth": "90 deg", "z": -0.4}], output={
            "quantities": ["ur", "uz", "ut", "ux", "uy"], "snapshots": [2.5], "segy": True,
            "azimuth": "90 deg"})
    one, two = axiwave("run", case, out="one"), axiwave("run", case, processes=2)
    assert worst(two.table(), one.table()) < 1e-8
    row = {name[2:]: values[125] for name, values in one.table().items()}
    near = {"abs": 0.02 * np.hypot(row["ux"], row["uy"])}
    assert snapshot_values(two.folder / "fields/snapshot_0001.pvtu", "displacement",
                           (0.8, -0.4, 0)) == pytest.approx([row["ur"], row["uz"], row["ut"]],
                                                            **near)
    axiwave("plot", two.folder, "--revolve")
    assert snapshot_values(two.folder / "plots/revolved_0001.vtu", "displacement",
                           (0, 0.8, -0.4)) == pytest.approx([row["ux"], row["uy"], row["uz"]],
                                                            **near)
    with segyio.open(two.folder / "receivers.sgy", ignore_geometry=True) as file:
        assert file.trace[2][125] == pytest.approx(row["ut"], rel=1e-6)
    again = axiwave("run", two.folder / "case.yaml", out="again")
    assert yaml.safe_load((two.folder / "case.yaml").read_text())["orders"] == [0, 1]
    assert worst(again.table(), one.table()) < 1e-8


@pytest.mark.long
def test_verify_sweep_and_fit(axiwave):
    case = at_rest(sheared(tolerance=0.02))
    assert axiwave("verify", case).json("verify")["max_error_percent"] < 1
    swept = axiwave("sweep", case, "--vary=loads.0.horizontal=0,1", out="swept").folder
    assert worst(read_table(swept / "0002/receivers.csv"), exact_table(case)) < 0.02
    found = axiwave("fit", case, f"--data={swept / '0002/receivers.csv'}", "loads.0.direction=1",
                    "--free=loads.0.direction=0.1,1.5", out="fitted").json("fit")
    assert found["parameters"]["loads.0.direction"]["value"] == pytest.approx(0.4, abs=0.005)


def test_too_few_orders_are_measured_and_named(axiwave):
    case = beside_a_region("soil", [{"type": "point", "x": 0.6, "z": -0.3, "force": 1}], PLACES[:1])
    result = axiwave("run", {**case, "orders": [0, 1, 2]}, *LEAN)
    assert not result.json()["error"]["met"] and "remove orders" in result.err


def test_a_far_source_that_only_the_axis_hears_leaves_the_fields_out(axiwave):
    case = sheared(**{**HOLE, "domain": {**HOLE["domain"], "radius": 41}}, loads=[
        {"type": "explosion", "x": 40, "z": -1, "moment": 1, "signal": RICKER}])
    assert "azimuthal orders. The receivers, nearer the axis" in axiwave("check", case).err


@pytest.mark.parametrize("changes, words", [
    ({"loads": [DIPOLE]}, "the multipole at r = 0.1 m, z = -0.5 m is not in a fluid"),
    ({"loads": [{**DIPOLE, "order": -1}]}, "loads.0.order is -1"),
    ({"loads": [{**DIPOLE, "r": 0}]}, "give r"),
    ({"loads": [{**SHEAR, "r": 0.2, "x": 0.2}]}, "give r and azimuth, or x and y"),
    ({"loads": [{"type": "point", "r": 0.2, "z": 0, "horizontal": 1, "signal": LOW}]},
     "a ring, which has no horizontal"),
    ({"loads": [{"type": "point", "z": 0, "force": 1, "direction": 1, "signal": LOW}]},
     "add horizontal"),
    ({"loads": [{"type": "moment", "z": -1, "signal": LOW}]}, "add xx or yy"),
    ({"formulation": "nodal"}, "formulation: nodal has no load that is not symmetric"),
    ({"orders": [3]}, "excite none of these orders"),
    ({"orders": [1, 1]}, "repeated"),
    ({"domain": {"radius": 90, "regions": [{"material": "soil", "r": [0, 1]}]},
      "loads": [{**SHEAR, "x": 60}], "receivers": [{"name": "a", "x": 70, "z": 0}]},
     "azimuthal orders, each as expensive")])
def test_refusals(axiwave, changes, words):
    assert words in axiwave("run", sheared(**changes), status=2).err
    assert not Path("out/receivers.csv").exists()


def test_a_static_push_on_a_layer_that_slides_freely_is_refused(axiwave):
    assert "slides freely" in axiwave("run", at_rest(sheared(**SLIDING)), "domain.layers.0.bond=0",
                                      status=2).err


@pytest.mark.long
def test_a_dipole_log_ten_times_as_long_does_not_grow(axiwave):
    result = axiwave("run", CASES / "borehole-dipole.yaml", ONCE, "time.duration=70 ms",
                     "output.snapshots=0")
    total, pressure = result.table("energy")["total"], abs(result.table()["r1.p"])
    assert total[-1] < 1e-6 * total.max() and not result.json()["warnings"]
    assert pressure[-1000:].max() < max(pressure[2000:3000].max(), 1e-5 * pressure.max())
