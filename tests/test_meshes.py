"""Users' own Gmsh meshes."""
import subprocess
from pathlib import Path

import pytest

from helpers import CASES, LEAN, RICKER, read_table, shared_case, small, worst
from oracle.exact import exact_table

CAVITY = (CASES / "cavity.geo").read_text()
QUADS = "Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 3;"
SQUARE = """
Point(1) = {0, 0, 0, .3}; Point(2) = {1.5, 0, 0, .3}; Point(3) = {1.5, -1.5, 0, .3};
Point(4) = {0, -1.5, 0, .3}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
"""
GROUPS = 'Physical Surface("soil") = {1}; Physical Curve("absorbing") = {2, 3};\n'
OWN = small(domain=None, mesh={"file": "own.msh"})


def mesh(script, *options):
    Path("own.geo").write_text(script + "\n")
    subprocess.run(["gmsh", "own.geo", *(options or ["-2"]), "-o", "own.msh"], check=True,
                   capture_output=True)


@pytest.mark.parametrize("script, options, setting", [
    (QUADS, "-order 2 -bin", "mesh.order=3"),
    (QUADS + "Mesh.SecondOrderIncomplete = 1;", "-order 2 -format msh22", "mesh.order=3"),
    (QUADS + "ReverseMesh Surface{1};", "-clscale 0.6 -format msh22 -bin", "mesh.order=2"),
    ("", "-order 2", "mesh.order=2"),
    ("Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 0;", "-order 2", "mesh.order=2"),
    (QUADS, "-order 2 -clscale 2", "mesh.size=0.18"),
    (QUADS + "Mesh.ScalingFactor = 1000;", "-order 2", "mesh.unit=mm")])
@pytest.mark.long
def test_the_cavity_gives_its_table_in_every_form(axiwave, script, options, setting):
    mesh(CAVITY + script, "-2", *options.split())
    result = axiwave("run", {**shared_case("cavity"), "mesh": {"file": "own.msh"}}, *LEAN, setting)
    assert worst(result.table(), read_table(CASES / "cavity.csv")) < 0.01


REVERSED = (CAVITY.replace("{4:6}", "{4, -5, 6}").replace('"wall") = {1, 2}', '"wall") = {1, -2}')
            .replace('"rock") = {1}', '"rock") = {-1}'))
TWICE = CAVITY + 'Physical Surface("all") = {1}; Physical Curve("rim") = {1:7};'
SAVED = {"reversed": (REVERSED, ""), "two groups": (TWICE, ""),
         "points": (CAVITY + 'Physical Point("rock") = {3};', ""),
         "groups of nodes": (CAVITY + "Mesh.SaveGroupsOfNodes = 1;", ""),
         "late tags": (CAVITY + "Mesh.FirstNodeTag = 1000; Mesh.Renumber = 0;", ""),
         **{options: (CAVITY, options) for options in (
             "-save_parametric", "-save_topology", "-save_all", "-part 3", "-part 3 -part_ghosts",
             "-part 4 -part_no_topo", "-part 2 -part_physicals", "-order 3", "-order 4")}}
QUICK = {**shared_case("cavity"), "mesh": {"file": "own.msh", "order": 3}, "error_check": False,
         "time": {"duration": "4 ms"}}


@pytest.fixture(scope="module")
def plain():
    """The result of the plain file, once a test has found it."""
    return {}


@pytest.mark.parametrize("form", ["msh41", "msh41 -bin", "msh22", "msh22 -bin"])
@pytest.mark.parametrize("way", SAVED)
@pytest.mark.long
def test_whatever_gmsh_writes_gives_the_result_of_the_plain_file(axiwave, plain, way, form):
    if not plain:
        mesh(CAVITY + QUADS, "-2", "-order", "2", "-clscale", "2")
        plain.update(axiwave("run", QUICK, *LEAN).table())
        exact = {name: column[:161] for name, column in read_table(CASES / "cavity.csv").items()}
        assert worst(plain, exact) < 0.01
    script, options = SAVED[way]
    mesh(script + QUADS, *f"-2 -order 2 -clscale 2 {options} -format {form}".split())
    if way == "-save_all" and "22" in form:
        assert "drops them" in axiwave("run", QUICK, status=2).err
        return
    result = axiwave("run", QUICK, *LEAN)
    assert worst(result.table(), plain) < (1e-3 if "order" in way else 1e-8) and not result.err


@pytest.mark.parametrize("form", ["msh41", "msh22"])
def test_one_partition_of_a_mesh_is_refused(axiwave, form):
    mesh(SQUARE + GROUPS, "-2", "-part", "2", "-part_split", "-format", form)
    assert "only partition" in axiwave("check", OWN, "mesh.file=own_1.msh", status=2).err


def test_a_side_left_free_between_absorbing_ones_is_warned_of(axiwave):
    script = CAVITY.replace("{4:6}", "{4, 6}")
    mesh(script)
    assert "side is left free at r = 4 m" in axiwave("check", QUICK).err
    mesh(script + 'Physical Curve("free") = {5};')
    assert not axiwave("check", QUICK).err


@pytest.mark.parametrize("geometry", ["axisymmetric", "plane-strain"])
def test_a_disk_acts_on_a_mesh_that_ignores_its_rim(axiwave, geometry):
    mesh(SQUARE + GROUPS)
    result = axiwave("run", OWN, "mesh.order=4", f"geometry={geometry}")
    assert worst(result.table(), exact_table(small(geometry=geometry))) < 0.01


def test_a_receiver_off_a_straight_edge_is_outside(axiwave):
    mesh(SQUARE + GROUPS)
    assert "outside" in axiwave("check", OWN, "receivers.0.z=0.002", status=2).err


SECOND = """Geometry.AutoCoherence = 0;
Point(5) = {0, -1.5, 0, .4}; Point(6) = {1.5, -1.5, 0, .4}; Point(7) = {0, -3, 0, .4};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 5}; Curve Loop(2) = {5:7}; Plane Surface(2) = {2};
Physical Surface("soil") = {1, 2};"""


@pytest.mark.parametrize("script, options, words", [
    (SQUARE, "-2", "no physical groups"),
    (SQUARE + 'Physical Surface("sand") = {1};', "-2", "found in the mesh are: sand"),
    (SQUARE + GROUPS + "Translate {-0.2, 0, 0} { Surface{1}; }", "-2", "r < 0"),
    (SQUARE + GROUPS + "Translate {0, 0, 1} { Surface{1}; }", "-2", "off the plane"),
    (SQUARE + GROUPS + "Extrude {0, 0, 1} { Surface{1}; } Physical Volume(9) = {1};", "-3", "3D"),
    (SQUARE.replace("{1.5, -1.5", "{1.9, -1.5") + GROUPS, "-2", "not a straight outer edge"),
    (SQUARE + SECOND, "-2", "without sharing nodes"),
    (SQUARE + GROUPS, "-2 -format msh22 -save_all", "-save_all (Mesh.SaveAll) drops them"),
    (SQUARE + GROUPS, "-2 -format msh1", "format 2.2 or 4.1")])
def test_a_faulty_mesh_is_refused_with_its_fault(axiwave, script, options, words):
    mesh(script, *options.split())
    assert words in axiwave("run", OWN, status=2).err


def test_a_tangled_element_is_named(axiwave):
    Path("own.msh").write_text(
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "soil"\n$EndPhysicalNames\n'
        "$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 -1 0\n4 1 -1 0\n$EndNodes\n"
        "$Elements\n1\n17 3 2 1 1 1 2 3 4\n$EndElements\n")
    assert "element 17 at r = 0.75 m, z = -0.5 m is tangled" in axiwave("run", OWN, status=2).err


@pytest.mark.parametrize("options", ["-2", "-2 -bin", "-2 -format msh22"])
def test_a_file_with_a_part_missing_is_refused(axiwave, options):
    mesh(SQUARE + GROUPS, *options.split())
    whole = Path("own.msh").read_bytes()
    for damaged in whole[:-200], whole[:len(whole) // 3] + whole[len(whole) // 2:]:
        Path("own.msh").write_bytes(damaged)
        assert "truncated" in axiwave("run", OWN, status=2).err


def test_opening_a_mesh_never_runs_code(axiwave):
    script = f'Printf("ran") > "{Path("ran").resolve()}";\n'
    point = {"type": "point", "z": -0.5, "force": 1, "signal": RICKER}
    mesh(SQUARE + GROUPS)
    Path("own.msh.opt").write_text(script)
    axiwave("check", {**OWN, "loads": [point]})
    Path("own.msh").write_text(script + Path("own.msh").read_text())
    assert "not a Gmsh mesh" in axiwave("check", OWN, status=2).err
    assert not Path("ran").exists()
    subprocess.run(["gmsh", "own.msh", "-parse_and_exit"], capture_output=True)
    assert Path("ran").exists(), "the trap that this guards against is real"
