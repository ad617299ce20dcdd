"""Loads on interfaces and edges, bonds beside regions, and pieces that nothing holds."""
import pytest

from helpers import FAULTS, LEAN, small, worst

SLIP, SEA = FAULTS / "slip.yaml", FAULTS / "sea-surface.yaml"
POINT = "loads.0={type: point, z: -3, horizontal: 1 kN}"
COPY = "materials.c={density: 1800, cp: 400, cs: 200}"


def moved(axiwave, *settings):
    return axiwave("run", SLIP, *settings).table()["p.ur"][0]


@pytest.mark.parametrize("side, z", [([], -2.999), (["loads.0.material=b"], -3.001)])
def test_a_load_on_a_slipping_interface_acts_above_it_unless_it_names_the_other_side(
        axiwave, side, z):
    inside = moved(axiwave, POINT, f"loads.0.z={z}")
    assert moved(axiwave, POINT, *side) == pytest.approx(inside, rel=0.01)
    assert moved(axiwave, *side) == pytest.approx(inside, rel=0.02)


@pytest.mark.parametrize("load", [[], [POINT]])
def test_a_load_outside_the_material_that_it_names_is_refused(axiwave, load):
    refused = axiwave("check", SLIP, *load, "loads.0.z=-1", "loads.0.material=b", status=2)
    assert "'b'" in refused.err


def test_a_region_welds_a_bond_only_where_it_runs_through_it(axiwave):
    def beside(z):
        return moved(axiwave, "loads.0.z=0", COPY, "materials.b={density: 1800, cp: 400, cs: 200}",
                     f"domain.regions=[{{material: c, r: [0, 60], z: {z}}}]")

    slipping = moved(axiwave, "loads.0.z=0", "materials.b={density: 1800, cp: 400, cs: 200}")
    welded = moved(axiwave, "loads.0.z=0", "domain.layers=[{material: a}]")
    assert slipping > 1.3 * welded
    assert [beside([-3, 0]), beside([-4, -3])] == pytest.approx([slipping] * 2, rel=0.01)
    assert beside([-4, 0]) == pytest.approx(welded, rel=0.01)


@pytest.mark.parametrize("settings, words", [
    ([], "piece from r = 0 to 3 m and z = -1 to 0 m"),
    (["geometry=plane-strain", "domain.bottom=fixed", "domain.layers.0.thickness=5"], "piece"),
    (["domain.regions.0.r=[0, 3]", "domain.regions.1.z=[-1, 0]"], "piece"),
    (["domain.regions=[{material: void, r: [3, 4]}]"], "piece"),
    (["domain.regions.0=null", "domain.layers=[{material: a, thickness: 1, bond: 0}, "
      "{material: a}]", "loads.0.torque=1"], "slides freely")],
    ids=["cut", "strip", "corner", "column", "turning"])
def test_a_piece_that_nothing_holds_is_refused(axiwave, settings, words):
    assert words in axiwave("run", FAULTS / "loose.yaml", *settings, status=2).err


def test_a_piece_on_a_stem_is_held(axiwave):
    assert not axiwave("check", FAULTS / "loose.yaml", "domain.regions.0.r=[1, 4]").err


@pytest.mark.parametrize("settings, words", [
    ([], "free surface"), (["geometry=3d"], "free surface"),
    (["loads.0.z=-5", "domain.regions=[{material: void, r: [0, 2], z: [-5, -3]}]"], "free surface"),
    (["loads.0.type=point", "loads.0.pressure=null", "loads.0.force=1", "loads.0.z=-30",
      "domain.layers.1.thickness=10", "domain.bottom=fixed"], "fixed edge")])
def test_a_source_that_makes_no_field_is_refused_at_once(axiwave, settings, words):
    assert words in axiwave("run", SEA, *settings, status=2).err


def test_refining_that_gains_nothing_stops_and_says_so(axiwave):
    """No wave reaches the receiver within the run."""
    result = axiwave("run", SEA, "loads.0.z=-5", "receivers.0.r=250", "time.duration=0.1",
                     "tolerance=0.3")
    assert "refining does not lower it" in result.err
    assert result.err.count("solving again") <= 4 and not result.json()["error"]["met"]


def test_a_thousand_equal_loads_add_up(axiwave):
    def wheels(count):
        return small(analysis="static", time=None, output=None,
                     loads=[{"type": "disk", "radius": 0.1, "force": 1000 / count, "x": 1,
                             "y": 1e-6 * k} for k in range(count)],
                     receivers=[{"name": "top", "r": 0, "z": 0}])

    many, one = (axiwave("run", wheels(count), *LEAN, out=f"o{count}") for count in (1000, 1))
    assert worst(many.table(), one.table()) < 1e-3
