"""Cases as people save them, and as they get them wrong."""
import os
import re
import subprocess
from pathlib import Path

import pytest

from helpers import PAVEMENT, ROOT, small

TEXT = PAVEMENT.read_text()
SAVED = {
    "mark and CRLF": ("\ufeff" + TEXT.replace("\n", "\r\n")).encode(),
    "UTF-16": TEXT.encode("utf-16"),
    "old Mac": TEXT.replace("\n", "\r").encode(),
    "code page": TEXT.replace("30 ms", "30000 µs").replace("2400", "2400 kg/m³").encode("cp1252"),
    "case": TEXT.replace("density", "Density").replace("haversine", "HAVERSINE").encode(),
    "units": TEXT.replace("5 GPa", "5GPa").replace("2000", "2000 kg/m^3").encode(),
    "pasted": TEXT.replace("  ", "\u00a0\u00a0").replace("z: 0", "z: \u22120").encode(),
    "idle tabs": TEXT.replace("time:", "\t\n\t# a note\ntime:\u200b").encode(),
    "typeset": TEXT.replace("2400", "2400 kg·m⁻³").replace("150 mm", "150 MM").encode(),
    "anchors": TEXT.replace("asphalt: {", "asphalt: &a {").replace(
        "base: {density: 2000, young: 300 MPa, poisson: 0.35",
        "base: {<<: *a, density: 2000, young: 300 MPa").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_case_means_the_same_however_it_was_saved(axiwave, way):
    Path("mon été.yaml").write_bytes(SAVED[way])
    assert (axiwave("check", "mon été.yaml").out.replace("-0 m", "0 m")
            == axiwave("check", PAVEMENT).out)


@pytest.mark.parametrize("title, page", [
    ("沥青路面弯沉", "gbk"), ("路面落錘試驗", "cp950"), ("舗装のたわみ", "cp932"), ("포장 처짐", "cp949"),
    ("Прогиб", "cp1251"), ("Οδόστρωμα", "cp1253"), ("Größe, à 20 °C", "cp1252")])
def test_a_short_title_in_a_code_page_stays_as_typed(axiwave, title, page):
    Path("case.yaml").write_bytes(re.sub("title:.*", f"title: {title}", TEXT).encode(page))
    assert axiwave("check", "case.yaml").out.startswith(title + "\n")


def test_a_stray_byte_does_not_spoil_the_rest_of_utf_8(axiwave):
    text = re.sub("title:.*", "title: Chaussée", TEXT).replace("30 ms", "30000 µs")
    Path("case.yaml").write_bytes(text.encode() + "# at 20 °C\n".encode("cp1252"))
    shown = axiwave("check", "case.yaml").out
    assert shown.startswith("Chaussée\n") and "haversine of 0.03 s" in shown


def test_results_are_the_same_in_a_locale_with_decimal_commas(axiwave):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"], check=True)
    german = {**os.environ, "LOCPATH": os.getcwd(), "LC_ALL": "de_DE.UTF-8"}
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    axiwave("run", PAVEMENT, out="de", env=german)
    axiwave("run", PAVEMENT, out="c")
    for name in "receivers.csv", "case.yaml", "fields.pvd":
        assert Path("de", name).read_text() == Path("c", name).read_text()


# What is replaced, by what, and what the message then says of the changed line.
FAULTS = [
    ("density: 2400", "densty: 2400", "did you mean 'density'"),
    ("poisson: 0.4", "poisson: 0.4, density: 1", "repeated"),
    ("5 GPa", "5 kg", "wrong dimension"),
    ("poisson: 0.4", "poisson: 0.5", "below 0.5"),
    ("poisson: 0.4", "poisson: 0,4", "decimal point"),
    ("r: 1.8, z: 0", "r: [1,8, 2,1], z: 0", "the comma in '1,8'"),
    ("name: d1800", 'name: "a\\0b"', "starts an escape"),
    ("  base:", "\tbase:", "indented with a tab"),
    ("young: 80 MPa, poisson: 0.4", "cp: 100, cs: 99", "no solid has"),
    ("young: 80 MPa, poisson: 0.4", "c11: 4, c13: 9, c33: 20, c44: 2, c66: 1", "c13 = 9"),
    ("poisson: 0.4", "poisson: 0.4, q: 0, reference_frequency: 1", "q is 0"),
    ("poisson: 0.4", "poisson: 0.4, q: 10", "reference_frequency"),
    ("young: 80 MPa", "prony: {long_term: 1, terms: [{modulus: -5, time: 1}]}", "is negative"),
    ("force: 50 kN", "force: 50 kN, pressure: 1", "both force and pressure"),
    ("material: base", "material: bsae", "did you mean 'base'"),
    ("r: 1.8, z: 0", "r: 1.8, z: 0.5", "z points up"),
    ("name: d1800", "name: d0", "two receivers"),
    ("r: 1.8, z: 0", "r: 1.8, z: 0, material: base", "outside its material"),
    ("type: disk, radius: 150 mm, force: 50 kN", "type: monopole, z: -1, pressure: 1", "fluid"),
    ("{duration: 60 ms}", "{duration: 60 ms, step: 1e-12}", "past the limit"),
    ("0.5 ms", "1e-12", "past the limit"),
    ("r: 1.8", "r: {from: 0, to: 1, count: 1e9}", "at most 10000"),
    ("time:", "mesh: {size: 1e-7}\ntime:", "GB of memory"),
    ("time:", "pml: {form: dashpot, thickness: 1}\ntime:", "pml.thickness means nothing"),
    ("time:", "pml: {form: nearly, multiaxial: 0.1}\ntime:", "multiaxial"),
    ("time:", "pml: {shift: 1}\nformulation: nodal\ntime:", "no shift"),
    ("disk, radius: 150 mm, force: 50 kN, signal: {type: haversine, duration: 30 ms}}",
     "point, z: -1, force: 1, signal: {type: ricker, frequency: 40}}\nformulation: nodal\n"
     "geometry: plane-strain", "cannot take a buried point source"),
    ("  layers:", "  left: -1\n  layers:", "domain.left means nothing about an axis"),
    ("60 ms}", "60 ms, scheme: linear-acceleration, dispersion_correction: true}", "beta = 1/4"),
]


@pytest.mark.parametrize("old, new, words", FAULTS)
def test_a_fault_is_refused_at_its_line_and_nothing_is_written(axiwave, old, new, words):
    Path("bad.yaml").write_text(TEXT.replace(old, new))
    line = TEXT[:TEXT.index(old)].count("\n") + 1
    message = axiwave("run", "bad.yaml", status=2).err
    assert re.fullmatch(rf"bad\.yaml:{line}: .*; .*\n", message) and words in message
    assert os.listdir() == ["bad.yaml"]


def test_a_receiver_beyond_a_given_domain_is_refused(axiwave):
    assert "enlarge domain.radius" in axiwave("run", PAVEMENT, "domain.radius=1", status=2).err


def test_a_bad_setting_is_named_once_on_several_processes(axiwave):
    message = axiwave("run", PAVEMENT, "time.duraton=1", status=2, processes=3).err
    assert message.count("with time.duraton=1: unknown key 'duraton'") == 1


def test_a_sound_series_with_a_negative_term_runs_with_a_warning(axiwave):
    Path("series.txt").write_text("tau (ms)\tE (Pa)\n1,0D+3\t1\n100\t-0,05\n10\t2\n")
    soil = {"density": 1, "poisson": 0.3, "prony": {"long_term": 2, "file": "series.txt"}}
    assert "negative term, -50 mPa at 0.1 s" in axiwave("run", small(materials={"soil": soil})).err


def test_an_amplitude_beside_a_column_with_a_unit_must_be_one_of_it(axiwave):
    Path("drop.csv").write_text("t,F (kN)\n0,0\n1,5\n2,0\n")
    load = {"type": "disk", "radius": 0.5, "signal": {"type": "file", "path": "drop.csv"}}
    shown = axiwave("check", small(loads=[{**load, "force": "1 kN"}])).out
    assert "force 1000 N" in shown and "peaks at 5 kN" in shown
    assert "1 kN" in axiwave("check", small(loads=[{**load, "force": 5000}]), status=2).err


@pytest.mark.parametrize("path", [
    pytest.param(path, id=path.stem, marks=[pytest.mark.long] * ("-3d-" in path.name))
    for path in (*ROOT.glob("inputs/**/*.yaml"), *ROOT.glob("meshes/*.yaml"))])
def test_every_example_has_a_plan(axiwave, path):
    assert "Expected cost" in axiwave("check", path).out


def test_the_reference_has_every_key():
    source = re.sub(r"#define(.*\\\n)*.*", "", (ROOT / "src/case/keys.c").read_text())
    keys = set(re.findall(r"(?:OWN|IN|PROFILE)\(\w+, (\w+), [A-Z]+,", source)
               + re.findall(r"(?:PRONY|SHAPE|RECORD|CURVE|WLF|COORDINATE_KEYS)\((\w+),", source))
    documented = set(re.findall(r"\w+", " ".join(re.findall(
        r"`(.*?)`", (ROOT / "docs/case.md").read_text()))))
    assert len(keys) > 60 and keys <= documented
