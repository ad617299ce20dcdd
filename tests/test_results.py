"""What a run writes, on one process and on several."""
import os
import pty
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import segyio
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

from helpers import BUILD, CASES, PAVEMENT, RICKER, read_table, small, worst

VTK_COLUMNS = {"displacement": ["ur", "uz"], "velocity": ["vr", "vz"], "pressure": ["p"],
               "stress": ["srr", "szz", "stt", "srz"], "strain": ["err", "ezz", "ett", "erz"]}
CORRECTED = "time.dispersion_correction=true"
EVERYTHING = small(
    materials={"clay": {"density": 1, "cs": 0.8, "poisson": 0.4, "q": 15, "reference_frequency": 1},
               "water": {"type": "fluid", "density": 0.6, "cp": 0.9}},
    domain={"layers": [{"material": "clay", "thickness": 1}, {"material": "soil"}],
            "regions": [{"material": "water", "r": [1.1, 1.3]}]},
    receivers=[{"name": "deep", "r": 0.73, "z": -0.81}], tolerance=0.05,
    output={"snapshots": [1.5, 2], "quantities": sum(VTK_COLUMNS.values(), [])})


def vtk_values_at(path, point):
    """What VTK's own Lagrange cells interpolate."""
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        box, count = cell.GetBounds(), cell.GetNumberOfPoints()
        if box[0] <= point[0] <= box[1] and box[2] <= point[1] <= box[3]:
            local = [(point[k] - box[2 * k]) / (box[2 * k + 1] - box[2 * k]) for k in (0, 1)]
            found, weights = [0.0] * 3, [0.0] * count
            cell.EvaluateLocation(reference(0), [*local, 0], found, weights)
            assert found[:2] == pytest.approx(point)
            assert grid.GetCellData().GetArray("pml").GetValue(index) == 0
            ids = [cell.GetPointId(k) for k in range(count)]
            return {name: np.atleast_1d(weights @ vtk_to_numpy(
                grid.GetPointData().GetArray(name))[ids]) for name in VTK_COLUMNS}


@pytest.mark.parametrize("processes, step", [(1, "null"), (1, 0.03), (3, "null")])
def test_vtk_finds_the_receivers_values_in_the_snapshots(axiwave, processes, step):
    result = axiwave("run", EVERYTHING, f"time.step={step}", processes=processes)
    table, entries = result.table(), list(ElementTree.parse("out/fields.pvd").iter("DataSet"))
    assert [float(entry.get("timestep")) for entry in entries] == [1.5, 2]
    for entry, row in zip(entries, (75, 100)):
        found = vtk_values_at(result.folder / entry.get("file"), (0.73, -0.81))
        for name, quantities in VTK_COLUMNS.items():
            columns = np.array([table[f"deep.{q}"] for q in quantities])
            # The hoop strain is no polynomial, so the cell only comes close to it.
            margin = (1e-4 if name == "strain" else 1e-6) * np.abs(columns).max()
            assert found[name][:len(quantities)] == pytest.approx(columns[:, row], abs=margin)


@pytest.mark.parametrize("case, processes", [
    (EVERYTHING, 2), (EVERYTHING, 4), ({**EVERYTHING, "error_check": False}, 7),
    (CASES / "cavity.yaml", 3), (CASES / "monopole-near.yaml", 2),
    (small(formulation="nodal", mesh={"size": 0.25}, time={"step": 0.02}), 2),
    (small(pml={"form": "nearly"}), 2),
    (small(pml={"form": "dashpot"}, mesh={"size": 1}, error_check=False), 7)])
def test_any_number_of_processes_gives_the_same_result(axiwave, case, processes):
    one, many = axiwave("run", case, out="one"), axiwave("run", case, processes=processes)
    assert many.json()["processes"] == processes and many.out.count("results:") == 1
    assert worst(many.table(), one.table()) < 1e-8
    total = one.table("energy")["total"]
    assert many.table("energy")["total"] == pytest.approx(total, abs=1e-8 * total.max())


def test_the_library_runs_on_the_callers_communicator():
    done = subprocess.run(["mpiexec", "--oversubscribe", "-n", "3", BUILD / "tests/on_communicator",
                           PAVEMENT, "d0.uz"], capture_output=True, text=True, check=True,
                          timeout=300)
    assert list(map(float, done.stdout.split())) == pytest.approx([-404.7e-6] * 2, rel=0.01)


@pytest.mark.parametrize("case", [PAVEMENT, EVERYTHING, CASES / "cavity.yaml",
                                  small(mesh={"size": 0.2, "refine": [{"r": [0, 0.6],
                                                                       "size": 0.05}]})])
def test_the_resolved_case_gives_the_same_result(axiwave, case):
    first = axiwave("run", case, out="first")
    again = axiwave("run", first.folder / "case.yaml")
    assert worst(again.table(), first.table()) < 1e-10


def test_rows_fall_on_the_interval_whatever_the_step(axiwave):
    result = axiwave("run", small(), "time.step=0.013", "output.interval=0.3")
    assert result.table()["time"] == pytest.approx(0.3 * np.arange(14))
    summary, column = result.json(), result.table()["top.uz"]
    assert summary["solver"] == "mumps" and summary["step"] == 0.013
    assert summary["peaks"]["top.uz"]["value"] == pytest.approx(max(column, key=abs))
    assert set(summary["seconds"]) == {"total", "mesh", "assemble", "factor", "solve", "steps",
                                       "check"}


def test_segyio_reads_the_traces_and_their_positions(axiwave):
    line = [{"name": "g", "r": {"from": 0.25, "to": 1.25, "count": 3}, "z": -0.125}]
    table = axiwave("run", small(receivers=line), "output.segy=true").table()
    with segyio.open("out/receivers.sgy", ignore_geometry=True) as file:
        assert file.samples == pytest.approx(1e3 * table["time"])
        assert file.trace.raw[:] == pytest.approx(np.array(list(table.values())[1:]), rel=1e-6,
                                                  abs=1e-30)
        header, field = file.header[5], segyio.TraceField
        assert header[field.GroupX] / -header[field.SourceGroupScalar] == 1.25
        assert header[field.ReceiverGroupElevation] / -header[field.ElevationScalar] == -0.125


@pytest.mark.parametrize("case, offsets", [
    (PAVEMENT, [0, 0, 0, 0, 1, 1, 1, 2, 2]),
    (small(geometry="plane-strain", domain={"left": -1.5},
           receivers=[{"name": "g", "r": [-1, -0.75, 1], "z": 0}]), [-1, -1, 1]),
    (small(loads=[{"type": "point", "z": -0.7, "force": 1, "signal": RICKER}],
           receivers=[{"name": "g", "r": 0, "z": [-0.2, -1.4]}]), [0, 0])])
def test_segy_has_horizontal_offsets_in_metres_and_a_code_per_component(axiwave, case, offsets):
    axiwave("run", case, "output.segy=true", "output.quantities=[ur, vz, p, srr, szz]",
            "error_check=false")
    with segyio.open("out/receivers.sgy", ignore_geometry=True) as file:
        field = segyio.TraceField
        assert list(file.attributes(field.offset)[::5]) == offsets
        codes = list(file.attributes(field.TraceIdentificationCode)[:5])
        assert codes[:3] == [14, 12, 11] and len(set(codes)) == 5
        assert list(file.attributes(field.TraceValueMeasurementUnit)[:3]) == [5, 6, 1]


@pytest.mark.long
def test_a_pulse_of_hours_leaves_the_receivers_where_they_were_put(axiwave):
    """Inertia means nothing to either pulse, so both give the static answer."""
    near = "receivers=[{name: g, r: [0, 0.1, 0.2, 0.21], z: [-0.149, -0.151, 0, -0.001]}]"
    quick, slow = (axiwave("run", PAVEMENT, near, "output={quantities: [uz, srr], snapshots: 0}",
                           f"loads.0.signal.duration={length} s", f"time.duration={length} s",
                           f"output.interval={length / 20} s").table() for length in (10, 30000))
    assert worst(slow, quick) < 0.01


@pytest.mark.parametrize("case", [small(), EVERYTHING], ids=["elastic", "everything"])
def test_the_energy_is_the_same_however_many_rows_there_are(axiwave, case):
    """Many rows of many steps take the fast transform."""
    words = case, "error_check=false", "output.snapshots=0", "time.step=0.0035", CORRECTED
    few = axiwave("run", *words, "tolerance=0.2").table("energy")
    many = axiwave("run", *words, "tolerance=0.2", "output.interval=0.002").table("energy")
    for name in "kinetic", "strain":
        assert many[name][::10] == pytest.approx(few[name], abs=1e-7 * few[name].max())


@pytest.mark.parametrize("options, form", [
    ("-pc_type lu", "stretched"), ("-pc_type ilu", "stretched"), ("-pc_type cholesky", "nearly"),
    ("-pc_type jacobi -ksp_type cg -ksp_rtol 0.1", "stretched"), ("-pc_type nonsense", "stretched"),
])
def test_options_that_would_not_solve_are_refused(axiwave, options, form):
    message = axiwave("run", small(pml={"form": form}), "--", *options.split(), status=2).err
    assert "-pc_type" in message or "options after --" in message


@pytest.mark.parametrize("options, form", [("-pc_type lu", "nearly"), ("-ksp_type cg", "stretched"),
                                           ("-pc_type cholesky", "stretched")])
def test_options_that_solve_give_the_same_result(axiwave, options, form):
    case = small(pml={"form": form}, error_check=False)
    plain = axiwave("run", case).table()
    assert worst(axiwave("run", case, "--", *options.split()).table(), plain) < 1e-8


def test_a_program_that_uses_gmsh_finds_it_as_it_left_it(axiwave):
    shown = subprocess.run([BUILD / "tests/with_gmsh", PAVEMENT, CASES / "cavity.yaml"],
                           capture_output=True, text=True)
    assert (shown.returncode, shown.stdout) == (0, "as it was left\n")


def test_names_stay_text(axiwave):
    names = ['=1+1', 'a,"b"', "<&$>"]
    result = axiwave("run", small(title="é <&> $", receivers=[{"name": name, "r": 1, "z": 0}
                                                              for name in names]))
    assert list(result.table())[1::2] == ["'=1+1.ur", 'a,"b".ur', "<&$>.ur"]
    assert result.json()["title"] == "é <&> $" and "=1+1.uz" in result.json()["peaks"]


def test_gmsh_reads_the_mesh_and_it_follows_the_geometry(axiwave):
    axiwave("mesh", PAVEMENT, "mesh.refine=[{r: [1, 1.2], z: [-0.1, 0], size: 0.05}]", out="m.msh")
    subprocess.run(["gmsh", "m.msh", "-save", "-format", "msh2", "-o", "two.msh"], check=True,
                   capture_output=True)
    text = open("two.msh").read()
    nodes = np.loadtxt(text.split("$Nodes")[1].split("$")[0].splitlines()[2:])
    elements = text.split("$Elements")[1].split("$")[0].splitlines()[2:]
    assert {line.split()[1] for line in elements} == {"3"}
    r, z = np.unique(nodes[:, 1].round(9)), np.unique(nodes[:, 2].round(9))
    assert {0.15, 1, 1.05, 1.1, 1.15, 1.2} <= set(r) and {-0.15, -0.45} <= set(z)
    assert np.diff(z[z >= -0.1]).max() <= 0.05
    assert len(nodes) == len(r) * len(z) and '"asphalt PML"' in text
    assert "did not write" in axiwave("mesh", PAVEMENT, out="two.msh", status=2).err
    own = axiwave("mesh", PAVEMENT, out="m.msh").folder
    own.write_text(own.read_text().replace("asphalt", "bitumen"))
    assert "did not write" in axiwave("mesh", PAVEMENT, out="m.msh", status=2).err


def test_petsc_takes_options_and_says_which_it_did_not_use(axiwave):
    result = axiwave("run", PAVEMENT, "--", "-pc_factor_mat_solver_type", "petsc", "-misspelt")
    assert result.json()["solver"] == "petsc" and "-misspelt" in result.err
    assert worst(result.table(), read_table(CASES / "pavement.csv")) < 0.01


def test_a_terminal_gets_a_progress_bar(axiwave):
    ours, theirs = pty.openpty()
    case = small(loads=[{"type": "disk", "radius": 0.5, "force": 1, "signal": RICKER}])
    subprocess.run(axiwave.line("run", case, "time.step=2e-4"), stderr=theirs, check=True)
    assert b" left" in os.read(ours, 1 << 16)


@pytest.mark.parametrize("command", ["", "run", "check", "mesh", "verify", "sweep", "fit", "plot"])
def test_help_shows_an_example(command):
    shown = subprocess.check_output([BUILD / "axiwave", *command.split(), "--help"], text=True)
    assert f"Example:\n  axiwave {command}" in shown
