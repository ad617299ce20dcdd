"""Three dimensions, by spectral elements and by finite differences."""
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

from helpers import CASES, LEAN, ONCE, RICKER, read_table, small, worst
from oracle.exact import exact_table
from results import snapshot_values
from test_faults import start

METHODS = ["explicit", "finite-difference"]
TINY = small(
    tolerance=0.05, error_check=False, time={"duration": 3.2},
    loads=[{"type": "point", "z": -2, "force": 1, "horizontal": 1,
            "signal": {**RICKER, "frequency": 0.7}}],
    receivers=[{"name": "near", "x": 0.35, "y": 0.3, "z": -1.6}],
    output={"quantities": ["ux", "uy", "uz"], "interval": 0.05})
TINY["domain"] = {"top": "absorbing", "layers": [{"material": "soil"}]}
COARSE = {"explicit": ["mesh.order=3", "mesh.size=0.4", "pml.elements=2"],
          "finite-difference": ["mesh.size=0.1", "pml.elements=6"]}


@pytest.mark.parametrize("method", METHODS)
def test_a_force_in_a_full_space_matches_the_oracle(axiwave, method):
    result = axiwave("run", TINY, "geometry=3d", f"method={method}", *LEAN)
    assert worst(result.table(), exact_table(TINY)) < 0.05 and result.json()["method"] == method


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("count", [2, pytest.param(5, marks=pytest.mark.long)])
def test_a_stopped_run_resumes_on_other_processes_to_rounding(axiwave, method, count):
    words = ["geometry=3d", f"method={method}", *COARSE[method], "output.snapshots=2",
             "time.duration=12"]
    whole = axiwave("run", TINY, *words, out="whole")
    energy = whole.table("energy")
    assert energy["total"][-1] < 1e-4 * energy["total"].max() and energy["work"][-1] > 0
    run = start(axiwave, TINY, *words, every=0.001)
    run.send_signal(signal.SIGTERM)
    assert run.wait() == 130
    resumed = axiwave("run", TINY, *words, "--resume", processes=count)
    assert "resuming from step" in resumed.err and worst(resumed.table(), whole.table()) < 1e-5
    whole, pieces = (list((run.folder / "fields").glob("snapshot_0001.*vtu"))[0]
                     for run in (whole, axiwave("run", TINY, *words, processes=count)))
    for step in np.arange(0, 1, 0.05):  # across the seams between the pieces
        point = (0.35 * step, 0.3 * step, 0.4 * step - 2)
        assert snapshot_values(pieces, "displacement", point) == pytest.approx(
            snapshot_values(whole, "displacement", point), rel=1e-4)
    if method == "explicit":
        assert "snapshots-plan.png" in axiwave("plot", "out").out


@pytest.mark.long
def test_a_checkpoint_of_lossy_ground_needs_little_memory_and_resumes(axiwave):
    """Its histories are some forty million numbers."""
    words = ["geometry=3d", "method=explicit", "mesh={order: 4, size: 0.12}", "pml.elements=2",
             "materials.soil={density: 1, cs: 1, poisson: 0.3, q: 10, reference_frequency: 1}",
             "materials.soil.q_tolerance=0.002", "time.duration=1.5", *LEAN]
    whole = axiwave("run", TINY, *words, out="whole")
    run = start(axiwave, TINY, *words, every=2)
    run.send_signal(signal.SIGTERM)
    assert run.wait() == 130
    resumed = axiwave("run", TINY, *words, "--resume")
    assert "resuming from step" in resumed.err and worst(resumed.table(), whole.table()) < 1e-5
    assert resumed.json()["peak_memory"] < 1.4 * whole.json()["peak_memory"]


def hill(x, y):
    return 0.25 * np.exp(-(x ** 2 + y ** 2) / 0.35)


def esri(heights, size=0.1):
    corner = -size * (len(heights) - 1) / 2
    return (f"ncols {len(heights)}\nnrows {len(heights)}\nxllcenter {corner}\nyllcenter {corner}\n"
            f"cellsize {size}\nNODATA_value -9999\n"
            + "\n".join(" ".join(f"{z:.7f}" for z in row) for row in heights) + "\n")


def hilly(**layer):
    case = small(geometry="3d", time={"duration": 3.5}, output=TINY["output"],
                 loads=[{**TINY["loads"][0], "z": -0.5}],
                 receivers=[{"name": "top", "x": 0, "y": 0, "z": 0.25},
                            {"name": "foot", "x": 0.8, "y": 0.6, "z": -0.05}])
    return {**case, "domain": {"layers": [
        {"material": "soil", "surface": {"file": "hill.asc"}, **layer}]}}


@pytest.mark.long
def test_a_round_hill_is_the_same_as_a_mesh_about_an_axis(axiwave):
    lines = np.linspace(-2, 2, 41)
    Path("hill.asc").write_text(esri(hill(*np.meshgrid(lines, lines))))
    points = "".join(f"Point({k + 1}) = {{{r}, {hill(r, 0) * (r < 2)}, 0, 0.12}};\n"
                     for k, r in enumerate(np.linspace(0, 2, 41)))
    Path("hill.geo").write_text(points + """
        Point(50) = {2, -1.5, 0, 0.12}; Point(51) = {0, -1.5, 0, 0.12};
        Spline(1) = {1:41}; Line(2) = {41, 50}; Line(3) = {50, 51}; Line(4) = {51, 1};
        Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Recombine Surface{1};
        Physical Surface("soil") = {1}; Physical Curve("absorbing") = {2, 3};
        """)
    subprocess.run(["gmsh", "-2", "-order", "2", "hill.geo"], check=True, capture_output=True)
    flat = axiwave("run", hilly(), "geometry=axisymmetric", "domain=null", "mesh.file=hill.msh",
                   "tolerance=0.003", *LEAN).table()
    misfit = worst(axiwave("run", hilly(), *LEAN).table(), flat)
    print(f"misfit {misfit:.2%}")
    assert misfit < 0.01


def test_a_grid_is_the_same_surface_however_it_is_written(axiwave):
    random = np.random.default_rng(19)
    for _ in range(3):
        heights = 0.25 + random.uniform(0, 0.02, (5, 5)).round(4)
        Path("hill.asc").write_text(esri(heights, 1))
        rows = [f"{100 * (i - 2)};{100 * (2 - j)};{100 * heights[j, i]:.2f}".replace(".", ",")
                for i in range(5) for j in range(5)]
        Path("hill.csv").write_text("x (cm);y (cm);z (cm)\r\n"
                                    + "\r\n".join(random.permutation(rows)), "utf-16")
        for name in "hill.asc", "hill.csv":
            said = axiwave("check", hilly(surface={"file": name}), "mesh.size=1").out
            assert f"from z = {heights.min():.7g} to {heights.max():.7g} m" in said


def crystal(row, column, value):
    matrix = np.diag([3.0, 3, 3, 1, 1, 1])
    matrix[row, column] = value
    return f"materials.soil={{density: 1, stiffness: {{matrix: {matrix.tolist()}}}}}"


@pytest.mark.parametrize("words, said", [
    ([crystal(0, 1, 1)], "symmetric"), ([crystal(3, 3, -1)], "positive definite"),
    (["orders=[0]"], "orders means nothing"), (["method=implicit"], "implicit"),
    (["method=finite-difference", "mesh.order=3"], "mesh.order"),
    (["method=finite-difference", "domain.top=free"], "finite-difference"),
    (["domain.x=[-900, 900]", "domain.y=[-900, 900]"], "axisymmetric"),
    (["domain.layers=[{material: soil, surface: {file: gap.asc}}]", "domain.top=free"],
     "has a gap at x = 0 m"),
    (["domain.layers=[{material: soil, thickness: 1, surface: {file: flat.asc}}, "
      "{material: soil, surface: {file: peak.asc}}]", "domain.top=free"], "cross")])
def test_refusals(axiwave, words, said):
    for name, middle, rim in ("gap", -9999, 0), ("flat", 0, 0), ("peak", 1, -1):
        Path(f"{name}.asc").write_text(esri(np.pad([[middle]], 1, constant_values=rim), 1))
    assert said in axiwave("check", TINY, "geometry=3d", *words, status=2).err


@pytest.mark.long
@pytest.mark.parametrize("name, tolerance, method", [
    *((name, 0.01, "explicit") for name in ("zhuang-force", "zhuang-force-lossy",
                                            "zhuang-monoclinic", "zhuang-seabed", "earthquake")),
    ("zhuang-force", 0.0045, "explicit"), ("zhuang-monoclinic", 0.003, "explicit"),
    ("zhuang-triclinic", 0.05, "explicit"), ("zhuang-force", 0.01, "finite-difference"),
    ("zhuang-force-lossy", 0.01, "finite-difference")])
def test_case_matches_its_table(axiwave, name, tolerance, method):
    result = axiwave("run", CASES / f"{name}.yaml", "geometry=3d", f"method={method}",
                     f"tolerance={tolerance}", *LEAN, processes=2)
    misfit = worst(result.table(), read_table(CASES / f"{name}.csv"))
    assert misfit < tolerance and result.json()["error"]["estimate"] > misfit / 2


@pytest.mark.long
def test_differences_on_the_papers_grid(axiwave):
    table = axiwave("run", CASES / "zhuang-force.yaml", "geometry=3d", "method=finite-difference",
                    "mesh.size=2.5", "time.step=0.0004", ONCE, *LEAN).table()
    exact = read_table(CASES / "zhuang-force.csv")
    error = np.linalg.norm(table["far.uz"] - exact["far.uz"]) / np.linalg.norm(exact["far.uz"])
    print(f"misfit {worst(table, exact):.2%}, and of uz {error:.2%}")
    assert worst(table, exact) < 0.015


@pytest.mark.long
@pytest.mark.parametrize("name, duration, words", [
    ("zhuang-force", 5, []), ("zhuang-force", 5, ["method=finite-difference", "mesh.size=8"]),
    ("zhuang-triclinic", 3.5, [])])
def test_a_long_run_does_not_grow(axiwave, name, duration, words):
    total = axiwave("run", CASES / f"{name}.yaml", "geometry=3d", f"time.duration={duration}", ONCE,
                    "tolerance=0.05", "output.snapshots=0", "time.dispersion_correction=false",
                    *words).table("energy")["total"]
    fifths = [part.max() / total.max() for part in np.array_split(total, 5)]
    print(fifths)
    assert fifths[4] < 1e-5 and fifths[4] < max(fifths[2], 1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_a_region_that_spans_the_ground_is_a_layer(axiwave, method):
    materials = {**TINY["materials"], "rock": {"density": 1.5, "cs": 1.4, "poisson": 0.25}}
    layered = {**TINY, "materials": materials, "domain": {"top": "absorbing", "layers": [
        {"material": "soil", "thickness": 2.4}, {"material": "rock"}]}}
    boxed = {**TINY, "materials": materials, "domain": {**TINY["domain"], "regions": [
        {"material": "rock", "x": [-50, 50], "y": [-50, 50], "z": [-50, -2.4]}]}}
    exact = exact_table(layered)
    assert worst(exact_table(TINY), exact) > 0.08
    assert worst(axiwave("run", boxed, "geometry=3d", f"method={method}", *LEAN).table(),
                 exact) < 0.04
