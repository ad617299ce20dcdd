"""Files that could be read in a wrong way that looks right: maps, logs, tables and surveys."""
import csv
import io
import re
from pathlib import Path

import pytest

from helpers import CASES, FAULTS, ROOT, worst

HILL, ORIGIN = FAULTS / "hill.yaml", "domain.layers.0.surface.origin"
STANDING = {"analysis": "static", "loads": [{"type": "disk", "radius": 0.5, "force": 1000}],
            "receivers": [{"name": "p", "r": 2, "z": 0}]}
LAS = (FAULTS / "two-dt.las").read_text().replace("DT.US/F :\n", "", 1).replace(" 120 ", " ")
SURVEY = (ROOT / "inputs/survey.f25").read_text()
FREE = ["--free=materials.subgrade.young=20 MPa,900 MPa", "analysis=static", "time=null",
        "loads.0.signal=null"]


def written(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def read(axiwave, path, *options, status=0):
    done = axiwave("read", path, *options, status=status)
    return list(csv.DictReader(io.StringIO(done.out))), done.err


def check_profile(axiwave, path, *settings, status=0):
    return axiwave("check", STANDING, f"domain.profile.file={path}", *settings, status=status)


def test_a_map_far_from_the_loads_is_refused_with_an_origin_that_works(axiwave):
    refused = axiwave("check", HILL, status=2).err
    assert "off the grid" in refused and "surface.origin" in refused
    placed = axiwave("check", HILL, ORIGIN + "=" + re.search(r"such as (\[.*?\])", refused)[1])
    assert "layer of soil, from 30 to 54.9 m thick" in placed.out and not placed.err


def test_heights_above_sea_level_are_warned_of(axiwave):
    found = axiwave("check", HILL, f"{ORIGIN}=[512180, 5203180, 0]")
    assert "from 880.1 to 905 m thick" in found.out and "from 880.1 to 905 m thick" in found.err


def test_an_origin_moves_the_map_and_stays_in_the_resolved_case(axiwave):
    rows = (FAULTS / "hill.asc").read_text().splitlines()[5:]
    written("local.asc", "ncols 9\nnrows 9\nxllcorner -180\nyllcorner -180\ncellsize 40\n"
            + "\n".join(" ".join(f"{float(z) - 850:.1f}" for z in row.split()) for row in rows))
    quick = "error_check=false", "mesh.order=2", "mesh.size=80", "time.duration=0.5"
    moved = axiwave("run", HILL, f"{ORIGIN}=[512.18 km, 5203180, 850]", *quick, out="moved")
    local = axiwave("run", HILL, f"domain.layers.0.surface.file={Path.cwd()}/local.asc", *quick)
    again = axiwave("run", "moved/case.yaml", out="again")
    assert worst(moved.table(), local.table()) < 1e-4 and worst(again.table(), moved.table()) < 1e-4


@pytest.mark.parametrize("old, new, words", [
    ("875.0", "-9999", "map.asc:10: the grid has a gap"), ("875.0", "-32768", "gap"),
    ("xllcorner 512000\nyllcorner 5203000\ncellsize 40",
     "xllcorner 9.15\nyllcorner 46.98\ncellsize 0.00027", "degrees")])
def test_a_grid_with_an_unmarked_gap_or_in_degrees_is_refused(axiwave, old, new, words):
    written("map.asc", (FAULTS / "hill.asc").read_text().replace(old, new))
    assert words in axiwave("check", HILL, f"domain.layers.0.surface.file={Path.cwd()}/map.asc",
                            status=2).err


@pytest.mark.parametrize("name, depth, said", [
    ("cable-speed", 1000, "note: .* CS is not taken"),
    ("empty-dtco", 1000, "note: .* DTCO .* empty"),
    ("run-on", 1000, "^$"), ("tenth-inch", 999.998, "^$")])
def test_a_log_gives_the_curves_that_fit(axiwave, name, depth, said):
    rows, err = read(axiwave, FAULTS / f"{name}.las")
    assert [float(value) for value in rows[0].values()] == pytest.approx([depth, 3048, 1524, 2400])
    assert re.search(said, err) and float(rows[1]["cp"]) == pytest.approx(3048)


@pytest.mark.parametrize("unit, value", [("M/S", 0.3), ("FT/MIN", 60), ("IN", 9.625), ("M/H", 9e5)])
def test_a_cable_speed_is_no_shear_speed_in_any_unit(axiwave, unit, value):
    text = (FAULTS / "cable-speed.las").read_text().replace("F/HR", unit)
    text = text.replace("3600", str(value))
    assert float(read(axiwave, written("a.las", text))[0][0]["cs"]) == pytest.approx(1524)
    refused = check_profile(axiwave, written("b.las", text.replace("DTS.", "GR.")), status=2).err
    assert "no shear speed" in refused and "CS is not taken" in refused


@pytest.mark.parametrize("old, new, encoding, depth", [
    (".M ", ".[M] ", "utf-8", 1000), (".M ", ".м ", "utf-8", 1000), (".M ", ".м ", "cp1251", 1000),
    (".M ", "..1IN ", "utf-8", 2.54),
    ("G/C3 :\n~A\n1000 100 200 2.4", "K/M :\n~A\n1000 100 200 2400",
     "utf-8", 1000)])
def test_a_logs_units_are_read_as_loggers_write_them(axiwave, old, new, encoding, depth):
    text = LAS.replace(old, new).replace(" 2.4\n", " 2400\n" if "K/M" in new else " 2.4\n")
    rows, err = read(axiwave, written("a.las", text, encoding))
    assert [float(value) for value in rows[0].values()] == pytest.approx([depth, 3048, 1524, 2400])
    assert not err


def test_two_curves_of_one_name_are_warned_of_and_can_be_told_apart(axiwave):
    first, second = (check_profile(axiwave, FAULTS / "two-dt.las", "loads.0.z=-1000",
                                   "receivers.0.z=-1000", *more)
                     for more in ([], ["domain.profile.cp=DT:2"]))
    assert "cp 2540 m/s" in first.out and "DT:2" in first.err
    assert "cp 3048 m/s" in second.out and not second.err


def test_a_start_in_another_unit_than_the_depths_is_warned_of(axiwave):
    assert "STRT is in F" in read(axiwave, written("a.las", LAS.replace("STRT.M", "STRT.F")))[1]


@pytest.mark.parametrize("last", ["Average,10,263,557,1867", "Total:,30,,,", "Mean (all),1,2,3,4",
                                  "Gemiddelde,10,263.3,556.7,1867"])
def test_a_row_that_sums_up_a_profile_is_no_layer(axiwave, last):
    text = (FAULTS / "average.csv").read_text().replace("Average,10,263,557,1867", last)
    found = check_profile(axiwave, written("a.csv", text)).out
    assert found.count("layer of") == 3 and "a.csv:5: this row sums up others" in found


@pytest.mark.parametrize("name, first", [("depth", 2.5), ("sample depth", 2.5), ("top", 5)])
def test_evenly_spaced_depths_are_warned_of_until_their_column_is_named(axiwave, name, first):
    text = (FAULTS / "tops.csv").read_text().replace("depth", name)
    found = check_profile(axiwave, written("a.csv", text))
    assert f"layer of bed1, {first} m" in found.out
    assert all(word in found.err for word in ("2.5 m", "5 m", "'top'", "'sample depth'")) == (
        name == "depth")


@pytest.mark.parametrize("z, warned", [(-3308, True), (-1000.5, False), (-300, True)])
def test_a_tool_outside_its_log_is_warned_of(axiwave, z, warned):
    found = check_profile(axiwave, written("a.las", LAS), f"loads.0.z={z}", f"receivers.0.z={z}")
    assert ("outside the profile's depths" in found.err) == warned


def in_metres(road):
    text = re.sub(r"(?m)^(5301,0,1,3,3,) *([\d.]+)", lambda m: f"{m[1]}{1000 * float(m[2]):g}",
                  SURVEY)
    return written("a.f25", text.replace('5041,""\n', road, 1))


def test_stations_that_fit_their_road_only_as_metres_are_read_so(axiwave):
    rows, err = read(axiwave, in_metres("5023,1,3,0,0,0.35,0.35,0.05,0,1,1\n"))
    assert rows[2]["station"] == "50" and "read as metres" in err
    rows, err = read(axiwave, in_metres('5041,""\n'))
    assert rows[2]["station"] == "50000" and "50 km apart" in err


@pytest.mark.parametrize("line, count, degrees", [
    ("5303,0, 0.0, 13.0, 11", -1, ""), ("5303,1, 0.0, 55, 50", -1, ""),
    ("5303,0, 0.0, 19, 17", 1, ""),
    ("5303,0, 0.0, 1.2, 2", 1, "0")])
def test_a_temperature_of_zero_is_a_reading_only_where_it_can_be(axiwave, line, count, degrees):
    text = SURVEY.replace("5303,0, 18.0, 19.5, 17.0", line, count)
    assert read(axiwave, written("a.f25", text))[0][0]["temperature"] == degrees


def stations(axiwave, data, *more):
    done = axiwave("backcalculate", ROOT / "inputs/survey.yaml", f"--data={data}", *FREE, *more)
    with open("out/stations.csv", newline="") as file:
        return list(csv.DictReader(file)), done


BASINS = ("station,force (kN),d1 (um),d2 (um),d3 (um),d4 (um)\n"
          "4,50,330,450,310,205\n#5,50,330,450,310,205\n# a remark\n")


def test_a_survey_keeps_its_names_and_takes_its_indices_in_front_of_the_plate(axiwave):
    rows, done = stations(axiwave, written("a.csv", BASINS), "--offsets=-300,0,300,600 mm",
                          "receivers=[{name: e, r: 0, z: -0.15}]", "output.quantities=[err]")
    assert [row["station"] for row in rows] == ["4", "#5"]
    assert [float(rows[0][index]) for index in ("SCI", "BDI")] == pytest.approx([140e-6, 105e-6])
    assert "2 solved, 0 already there" in done.out and re.search(r"\d MPa", done.out)
    assert "note: the case's own receivers" in done.err and "e+0" not in done.out


def test_a_sensor_behind_the_plate_is_known_from_an_f25_file(axiwave):
    text = re.sub(r"(?m)^(5020, *\d+, *0,) *\d+", r"\1 -300", SURVEY)
    rows, _ = stations(axiwave, written("a.f25", text))
    assert float(rows[0]["SCI"]) == pytest.approx(321.5e-6 - 233.1e-6)


def test_a_row_that_may_be_commented_out_is_named(axiwave):
    path = written("a.csv", BASINS.replace("station", "km").replace("4,50", "3,50,3,4,3,2\n4,50"))
    rows, err = read(axiwave, path, "--columns=station=km")
    assert len(rows) == 2 and "a.csv:4: this line looks like a drop" in err


def test_a_receiver_whose_name_starts_like_a_comment_is_fitted(axiwave):
    case = {**STANDING, "materials": {"a": {"density": 1800, "young": 1e8, "poisson": 0.3}},
            "domain": {"layers": [{"material": "a"}]}, "output": {"quantities": ["uz"]},
            "receivers": [{"name": name, "r": r, "z": 0} for name, r in (("b", 1), ("#c", 2))]}
    axiwave("run", case, "materials.a.young=2e8", out="true")
    done = axiwave("fit", case, "--data=true/receivers.csv", "--free=materials.a.young=1e7,1e9")
    assert list(done.json("fit")["columns"]) == ["b.uz", "#c.uz"] and " 200 MPa" in done.out


def test_a_fit_that_has_not_converged_gives_no_range(axiwave):
    done = axiwave("fit", CASES / "pavement.yaml", f"--data={CASES / 'pavement.csv'}", "--scale=-1",
                   "--free=materials.subgrade.young=20 MPa,900 MPa", "--iterations=1",
                   "tolerance=0.1", "output.snapshots=0", "output.energy=false", status=3)
    fitted, = done.json("fit")["parameters"].values()
    assert fitted["low"] is fitted["high"] is fitted["standard_error"] is None
    assert "have no ranges" in done.err and not fitted["determined"]
