"""axiwave plot, and what it is made of."""
import io
import os
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy

from helpers import CASES, LEAN, PAVEMENT, ROOT, small

sys.path.append(str(ROOT / "python"))
from axiwave.plots import dispersion, fields, gather, histories, result, revolve  # noqa: E402

LINE = [{"name": "_g$", "r": {"from": 0.7, "to": 1.4, "count": 4}, "z": 0}]


def pictures():
    found = [path for path in Path("out/plots").iterdir() if path.suffix in (".png", ".gif")]
    assert all(np.asarray(Image.open(path).convert("L")).std() > 5 for path in found)
    return {path.stem for path in found}


def test_a_verified_result_gets_every_picture_and_a_new_result_clears_them(axiwave):
    axiwave("verify", small(receivers=LINE, title=r"$\bad{ <&", output={"snapshots": 3}))
    axiwave("plot", "out", "--revolve")
    assert pictures() == {"receivers", "basin", "energy", "error", "reference", "gather",
                          "coherence", "snapshots", "animation", "cutaway", "model", "signal",
                          "dispersion", "gather-ur"}
    axiwave("run", small())
    assert not Path("out/plots").exists()


def test_a_static_result_gets_no_picture_against_time(axiwave):
    axiwave("verify", PAVEMENT, "analysis=static", "time=null", "loads.0.signal=null")
    axiwave("plot", "out")
    assert pictures() == {"receivers", "basin", "reference", "snapshots", "model"}


def test_a_basin_across_two_wheels_is_drawn_along_y(axiwave):
    axiwave("run", CASES / "pavement-duals.yaml", "output.quantities=[uz]",
            "receivers=[{name: d, x: 0, y: [0.5, -0.5, 0], z: 0}]")
    (panel,) = histories.draw_basin(result.read_result(Path("out"))).axes
    assert panel.get_xlabel() == "y (m)" and list(panel.lines[0].get_xdata()) == [-0.5, 0, 0.5]


def test_sweeps_and_fits_get_theirs_and_the_users_pictures_stay(axiwave):
    axiwave("fit", PAVEMENT, *LEAN, f"--data={CASES / 'pavement.csv'}",
            "--free=loads.0.force=1e4,1e5")
    Path("out/plots").mkdir()
    Image.effect_noise((9, 9), 50).save("out/plots/basin.png")
    assert "did not write" in axiwave("plot", "out").err
    assert pictures() == {"fit", "receivers", "basin", "model", "signal"}
    assert Image.open("out/plots/basin.png").size == (9, 9)
    axiwave("sweep", PAVEMENT, *LEAN, "--vary=materials.base.young=2e8,3e8", "--vary=title=a,$b")
    axiwave("plot", "out")
    assert pictures() == {"sweep", "basin"}


def test_a_reference_from_a_spreadsheet_is_drawn_as_the_clean_one(axiwave):
    axiwave("run", PAVEMENT, *LEAN)
    Path("clean.csv").write_text("time,d0.uz\n0,0\n0.015625,-0.000125\n0.0625,0\n")
    Path("saved.csv").write_text("Drop 1\nTime (ms);D0.uz [mm];Note\n0;0;a\n15,625;-0,125;b\n"
                                 "62,5;0;c\n", encoding="utf-16")
    drawn = []
    for name in "clean.csv", "saved.csv":
        axiwave("plot", "out", f"--reference={name}")
        drawn.append(np.asarray(Image.open("out/plots/reference.png")))
    assert np.array_equal(*drawn)
    for text, words in (("t,d0.uz (kN)\n0,0\n1,1\n", "bad.csv:1"),
                        ("t,d0.uz\n0,0\n1,\n2,1\n", "bad.csv:3"),
                        ("t,D1\n0,0\n1,1\n", "shares no column")):
        Path("bad.csv").write_text(text)
        assert words in axiwave("plot", "out", "--reference=bad.csv", status=2).err


def test_text_appears_as_typed(axiwave):
    axiwave("run", small(receivers=LINE, title="$5 <b> & $6"))
    drawing = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        histories.draw_receivers(result.read_result(Path("out"))).savefig(drawing, format="svg")
    assert "$5 &lt;b&gt; &amp; $6" in drawing.getvalue() and "_g$1" in drawing.getvalue()


def test_plot_says_what_is_missing(axiwave):
    assert "not a result" in axiwave("plot", ".", status=2).err
    Path("bare").write_text(f'#!/bin/sh\nexec {sys.executable} -S "$@"\n')
    Path("bare").chmod(0o755)
    bare = {**os.environ, "AXIWAVE_PYTHON": "./bare"}
    assert "install python3-numpy" in axiwave("plot", ".", status=3, env=bare).err


def test_coherence_peaks_at_a_waves_slowness():
    times, distances = np.linspace(0, 10, 500), np.linspace(3, 5, 6)
    traces = np.sinc(2 * (times - 1 - 0.8 * distances[:, None])) ** 3
    slownesses, coherence = gather.semblance(times, gather.Line("p", "z", distances, distances,
                                                                traces))
    assert slownesses[coherence[:, 170].argmax()] == pytest.approx(0.8, abs=0.02)


def test_revolving_turns_vectors_and_tensors():
    """Uniform spreading, u = r along r, with unit radial stress and a shear of 2."""
    r, z = np.meshgrid([1.0, 2.0], [-1.0, 0.0])
    points = np.stack([r, z, 0 * r], -1)[None]
    stress = np.broadcast_to([1.0, 0, 0, 2, 0, 0], (1, 2, 2, 6))
    grid = revolve.revolve(fields.Snapshot(0, points, {"u": points * [1, 0, 0], "s": stress},
                                           np.zeros(1, int), np.zeros(1, int)), [0])
    x, y, _ = vtk_to_numpy(grid.GetPoints().GetData()).T
    c, s = np.array([x, y]) / np.hypot(x, y)
    u, tensor = (vtk_to_numpy(grid.GetPointData().GetArray(name)).T for name in "us")
    assert u == pytest.approx(np.array([x, y, 0 * x]), abs=1e-6)
    assert tensor == pytest.approx(np.array([c * c, s * s, 0 * x, c * s, 2 * s, 2 * c]), abs=1e-6)


def test_a_report_gets_vectors_every_reference_curve_and_a_measured_dispersion(axiwave):
    line = [{"name": "g", "r": {"from": 0.7, "to": 1.4, "count": 13}, "z": 0}]
    axiwave("run", small(receivers=line), *LEAN, "error_check=false")
    Path("speeds.txt").write_text("wavelength [m];c_mean [km/s]\n10;0,02\n20;0,025\n")
    measured = dispersion.read_curves(Path("speeds.txt"))
    assert measured.points["frequency"] == pytest.approx([2, 1.25])
    axiwave("plot", "out", "--format=svg", "--reference=out/receivers.csv", "--gain=agc",
            "--dispersion=speeds.txt")
    drawn = "".join(path.read_text() for path in Path("out/plots").glob("reference*.svg"))
    assert all(f"g{k}.{quantity}" in drawn for k in range(1, 14) for quantity in ("ur", "uz"))
    assert "measured" in Path("out/plots/dispersion.svg").read_text()
    assert "png, svg, pdf" in axiwave("plot", "out", "--format=bmp", status=2).err
    assert "no dispersion curve" in axiwave("plot", "out", "--dispersion=out/receivers.csv",
                                            status=2).err
