"""The manual's commands run, and what it names exists."""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

from helpers import BUILD, ROOT, broken_links, read_table, worst
from make_survey import ROAD
from oracle.exact import exact_table


def commands_of(page):
    return "".join(re.findall(r"```sh\n(.*?)```", (ROOT / page).read_text(), re.S))


def follow(script):
    """As if in the checkout, but with the results elsewhere."""
    for folder in "inputs", "meshes", "scripts":
        Path(folder).symlink_to(ROOT / folder)
    return subprocess.check_output(["bash", "-euo", "pipefail", "-c", script], text=True,
                                   env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"})


@pytest.mark.skipif(BUILD.resolve() != ROOT / "build", reason="the scripts build in build/")
def test_the_readmes_commands(axiwave):
    """The second is running this test, so here it only lists the tests."""
    run, test = (line.split("#")[0].strip() for line in commands_of("README.md").splitlines())
    shown = follow(f"{ROOT}/{run}\n{ROOT}/{test} -N")
    assert "estimated error" in shown and Path("results/pavement/plots/basin.png").exists()
    assert ": docs\n" in shown and f"\n{test}\n" in (ROOT / ".ci/run").read_text()


@pytest.mark.long
def test_the_first_tutorial(axiwave):
    shown = follow(commands_of("docs/tutorial.md"))
    assert "-404." in shown and "4 solved" in shown and "against the refined run" in shown
    assert Path("results/pavement/plots/revolved.pvd").exists()


@pytest.mark.long
def test_the_tutorials_record_gives_its_pavement(axiwave):
    follow(commands_of("docs/backcalculation.md"))
    found = json.loads(Path("results/backcalculation/fit.json").read_text())["parameters"]
    assert [x["value"] for x in found.values()] == pytest.approx([3.5e9, 2.5e8, 1.1e8], rel=0.03)
    assert Path("results/backcalculation/plots/fit.png").exists()


def test_the_design_check(axiwave):
    follow(commands_of("docs/design-check.md"))
    case = yaml.safe_load((ROOT / "inputs/design-check.yaml").read_text())
    welded = exact_table(case)
    case["domain"]["layers"][0]["bond"] = 0
    for folder, exact in ("design-check", welded), ("loose", exact_table(case)):
        assert worst(read_table(Path(f"results/{folder}/receivers.csv")), exact) < 0.01
        assert f"{1e6 * exact['under.exx'][0]:.0f} microstrain" in (
            ROOT / "docs/design-check.md").read_text()
    assert Path("results/design-check/plots/receivers.png").exists()


@pytest.mark.long
def test_the_survey(axiwave):
    follow(commands_of("docs/survey.md"))
    dynamic, static = (np.loadtxt(f"results/{name}/stations.csv", delimiter=",", skiprows=1,
                                  usecols=(4, 7, 10)) / 1e6 / list(ROAD.values())
                       for name in ("survey", "survey-static"))
    assert dynamic == pytest.approx(1, abs=0.01)
    assert static[4, 1:] == pytest.approx([1.45, 1.19], abs=0.01)
    assert Path("results/survey/plots/stations.png").exists()


@pytest.mark.long
def test_the_guide_to_boreholes_and_meshes(axiwave):
    follow(commands_of("docs/meshes.md"))
    assert Path("results/borehole-fast/plots/gather.png").exists()
    assert Path("cavity-with-pml.msh").exists()


def test_the_dipole_log_gives_the_formations_shear_speed(axiwave):
    assert "(996 m/s)" in follow(commands_of("docs/dipole-log.md"))
    assert Path("results/dipole-log/plots/slowness.png").exists()


@pytest.mark.long
def test_the_surface_wave_survey_gives_its_curve_and_its_vs30(axiwave):
    follow(commands_of("docs/surface-waves.md"))
    curve = read_table(Path("results/picks/curve.csv"))
    frequencies, speeds = np.loadtxt(ROOT / "inputs/site-speeds.csv", delimiter=",", skiprows=1).T
    assert np.interp(frequencies, curve["frequency"], curve["phase_speed"]) == pytest.approx(
        speeds, 0.02)
    vs30 = json.loads(Path("results/profile/invert.json").read_text())["vs30"]
    assert vs30["low"] < 30 / (2 / 160 + 5 / 210 + 23 / 330) < vs30["high"] < 1.15 * vs30["low"]


@pytest.mark.long
def test_the_sonic_log(axiwave):
    assert "bridged" in follow(commands_of("docs/sonic-log.md"))
    log = np.genfromtxt("results/sonic-log/log.las", skip_header=22)
    assert log[-1, 1:3] == pytest.approx(np.loadtxt(ROOT / "inputs/well.las", skiprows=16)[
        37:44, 1:3].mean(axis=0), rel=0.02)
    assert Path("results/sonic-log/plots/coherence.png").exists()


@pytest.mark.long
def test_the_cement_bond_log(axiwave):
    follow(commands_of("docs/cement-bond.md"))
    amplitude = np.loadtxt("results/cement-bond/log.csv", delimiter=",", skiprows=1, usecols=7)
    assert amplitude[9] > 5 * amplitude[0] == pytest.approx(5 * amplitude[-1], rel=0.05)


@pytest.mark.long
@pytest.mark.parametrize("page, folder, picture", [
    ("rolling-axle", "axle-plan", "plan"), ("light-deflectometer", "light-deflectometer", "signal"),
    ("footing", "footing", "impedance")])
def test_the_tutorials_of_real_loads(axiwave, page, folder, picture):
    assert "warning" not in follow(commands_of(f"docs/{page}.md"))
    assert Path("results", folder, "plots", f"{picture}.png").is_file()


def test_the_overlays_tutorial(axiwave):
    follow(commands_of("docs/overlay.md"))
    assert "Uniform stretches" in Path("results/overlay/report.html").read_text()


def test_every_link_leads_somewhere_and_every_page_is_listed():
    assert not broken_links(ROOT)
    index = (ROOT / "docs/README.md").read_text()
    assert [page.name for page in ROOT.glob("docs/*.md") if f"({page.name})" not in index] == [
        "README.md"]


def test_every_source_file_that_the_docs_name_exists():
    text = "".join(page.read_text() for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
    names = re.findall(r"`(\w+/[\w/]+\.(?:c|h|py))`", text)
    assert len(names) > 20
    assert not [name for name in names if not (ROOT / name).exists()
                and not (ROOT / "src" / name).exists()]


def test_the_page_on_wavenumbers(axiwave):
    follow(commands_of("docs/wavenumber.md"))
    assert json.loads(Path("results/verified/verify.json").read_text())["max_error_percent"] < 1


def test_the_python_page_runs(axiwave):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    Path("page.py").write_text("".join(blocks))
    assert "materials.base.young" in follow(f"PYTHONPATH={BUILD}/python {sys.executable} page.py")


def test_every_page_with_commands_is_followed_here():
    """The others install, or start benchmarks and tests."""
    others = {"accuracy", "absorbing-layers-table", "building", "performance", "validation"}
    pages = {page.stem for page in ROOT.glob("docs/*.md")
             if re.search("```(sh|python)", page.read_text())} - others
    own = Path(__file__).read_text()
    assert len(pages) > 12
    assert not [page for page in pages if f"docs/{page}.md" not in own and f'("{page}",' not in own]


def keys_of(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", {})
    for part in schema.values() if isinstance(schema, dict) else schema:
        if isinstance(part, (dict, list)):
            yield from keys_of(part)


def test_the_reference_has_every_key_command_and_option():
    def said(*words):
        return subprocess.check_output([BUILD / "axiwave", *words], text=True)

    def words_in(*pages):
        text = "".join((ROOT / f"docs/{page}.md").read_text() for page in pages)
        return set(re.findall(r"[\w-]+", " ".join(re.findall("`(.*?)`", text))))
    keys = set(keys_of(json.loads(said("schema"))))
    commands = set(re.findall(r"^  (\w+) ", said("--help").split("Options")[0], re.M))
    options = {option for command in commands
               for option in re.findall(r"^  (?:-\w, )?(--[\w-]+)", said(command, "--help"), re.M)}
    assert len(keys) > 120 and len(commands) > 12 and len(options) > 40
    assert not keys - words_in("case")
    assert not (commands | options) - words_in("commands")
