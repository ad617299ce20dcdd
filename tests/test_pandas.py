"""Tables go to pandas and come from it, and every command has its function."""
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from helpers import BUILD, CASES, PAVEMENT, ROOT, read_table

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

QUICK = {"method": "wavenumber"}


def test_results_become_frames(axiwave):
    result, exact = aw.run(PAVEMENT, {**QUICK, "title": "<b>"}), read_table(CASES / "pavement.csv")
    frame = result.to_pandas()
    assert frame.index.name == "time" and list(frame.index) == pytest.approx(exact["time"])
    assert frame["d0.uz"].min() == pytest.approx(exact["d0.uz"].min(), rel=0.01)
    assert list(pd.DataFrame(result)["d0.uz"]) == list(frame["d0.uz"])
    assert "&lt;b&gt;" in result._repr_html_() and "estimated error" in result._repr_html_()
    footing = aw.run(ROOT / "inputs/footing.yaml")
    assert footing.impedance.to_pandas().index.name == "frequency"
    assert "vertical" in footing.impedance and footing.impedance.get("none") is None
    assert "<td>vertical.real</td>" in footing.impedance._repr_html_()


def test_a_frame_of_cases_is_swept_and_drawn_with_a_histogram(axiwave):
    random = np.random.default_rng(32)
    cases = pd.DataFrame({"loads.0.force (kN)": random.uniform(20, 60, 60), **{
        f"materials.{name}.poisson": 0.35 + 1e-6 * random.random(60) + 0.05 * (name == "subgrade")
        for name in ("asphalt", "base", "subgrade")}})
    table = aw.sweep(PAVEMENT, cases, QUICK, folder="out")
    assert np.ptp(table["d0.uz"] / cases.iloc[:, 0]) < 1e-3 * abs(table["d0.uz"][0] / 60)
    picture, *_ = aw.plot(table)
    assert Image.open(picture).width < 1600
    assert "<!-- cases -->" in aw.plot("out", "svg")[0].read_text()
    forces = aw.sweep(PAVEMENT, {"loads.0.force": pd.Series([1e4, 3e4])}, QUICK)
    assert forces["d0.uz"][1] == pytest.approx(3 * forces["d0.uz"][0])


def test_frames_and_arrays_stand_for_files(axiwave):
    exact = pd.DataFrame(read_table(CASES / "pavement.csv")).set_index("time")
    key, times = "materials.subgrade.young", np.linspace(0, 0.03, 301)
    pulse = pd.Series(np.sin(np.pi * times / 0.03) ** 2, times)
    for data in exact, exact["d0.uz"]:
        fit = aw.fit(PAVEMENT, data, {key: np.array([2e7, 4e8])}, {**QUICK, key: 1.5e8})
        assert fit.fitted[key] == pytest.approx(8e7, rel=0.01) and key in fit._repr_html_()
    path = Path("drop #1: a.csv").resolve()
    pulse.to_csv(path, header=["value"], index_label="time")
    for file in pulse, np.transpose([times, pulse]), path, str(path):
        result = aw.run(PAVEMENT, {**QUICK, "loads.0.signal": {"type": "file", "path": "none"},
                                   "loads.0.signal.path": file})
        assert result["d0.uz"].min() == pytest.approx(exact["d0.uz"].min(), rel=0.01)
    with pytest.raises(aw.InputError, match="no table"):
        aw.invert([1, 2, 3])


def test_every_command_has_its_function(axiwave):
    listed = subprocess.check_output([BUILD / "axiwave", "--help"], text=True)
    commands = re.findall(r"^  (\w+) ", listed.split("Options")[0], re.M)
    assert len(commands) > 12 and set(commands) <= set(aw.__all__)
    assert aw.verify(PAVEMENT, against="wavenumber").verification["max_error_percent"] < 1
    assert aw.mesh(PAVEMENT, "pavement.msh").read_text().startswith("$MeshFormat")
