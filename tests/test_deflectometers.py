"""Deflectometers' files, as `axiwave read`, a load's signal and a fit's data see them."""
import csv
import random
import subprocess
from pathlib import Path

import numpy as np
import pytest

from helpers import BUILD, CASES, LEAN, PAVEMENT, read_table, worst
from make_survey import OFFSETS, as_f25

KIP, MIL, AREA = 4448.2216152605, 25.4e-6, np.pi * 0.15 ** 2
EXACT = read_table(CASES / "pavement.csv")
SINKING = -np.array([column for name, column in EXACT.items() if name.endswith(".uz")])
FORCE = 5e4 * np.sin(np.pi * np.minimum(EXACT["time"] / 0.03, 1)) ** 2
JILS_TITLE = ("M5\nDate-Time:  5/4/2026  9:30:00\nSensors: 1, 2\nWeight/spring: 3\n"
              "Operator: Nobody\nComments: \n")


def read(content, *arguments, status=0):
    Path("file").write_bytes(content.encode() if isinstance(content, str) else content)
    done = subprocess.run([BUILD / "axiwave", "read", "file", *arguments], capture_output=True,
                          text=True, errors="replace")
    assert done.returncode in ([0, 2] if status is None else [status]), done.stderr
    return done.stderr if done.returncode else list(csv.DictReader(done.stdout.splitlines()))


def as_jils(basins, kips=(9.0, 12.0)):
    return JILS_TITLE + "".join(
        "".join(f"{number} 1 {station:7.3f} 1 {load:5.2f} "
                + " ".join(f"{d:6.2f}" for d in deflections * load * KIP / MIL) + "  68.0\n"
                for load in kips) + "GPS Position: Latitude = 12.3456 Longitude = 65.4321\n"
        for number, (station, deflections) in enumerate(basins.items(), 1))


def as_table(basins):
    return "Station,Load (kN)," + ",".join(f"D{k + 1} (um)" for k in range(9)) + "\n" + "".join(
        f"{station},{load}," + ",".join(f"{d:.1f}" for d in deflections * load * 1e9) + "\n"
        for station, deflections in basins.items() for load in (40, 50))


WRITERS = {as_f25: ([698e3 * AREA, 711e3 * AREA], 0.051e-6, 18),
           as_jils: ([9 * KIP, 12 * KIP], 0.0051 * MIL, 20), as_table: ([4e4, 5e4], 0.051e-6, None)}


def drawn_basins(draw):
    return {25 * k: np.array(sorted((draw.uniform(1e-9, 2e-8) for _ in OFFSETS), reverse=True))
            for k in range(draw.randint(1, 6))}


@pytest.mark.parametrize("write", WRITERS)
def test_any_survey_reads_as_it_was_written_however_it_was_saved(axiwave, write):
    draw, (forces, rounding, celsius) = random.Random(1), WRITERS[write]
    for _ in range(12):
        basins = drawn_basins(draw)
        text = write(basins).replace("\n", draw.choice(["\n", "\r\n", "\r", " \n"]))
        rows = read(text.encode(draw.choice(["ascii", "utf-8-sig", "utf-16"])),
                    *["--columns=station=Station"] * (write is as_table))
        assert len(rows) == 2 * len(basins)
        for index, row in enumerate(rows):
            station, force = list(basins)[index // 2], forces[index % 2]
            assert float(row["station"]) == (index // 2 + 1 if write is as_jils else station)
            assert (int(row["drop"]), float(row["force"])) == pytest.approx((index % 2 + 1, force))
            assert [float(row[f"d{k + 1}"]) for k in range(9)] == pytest.approx(
                basins[station] * force, abs=rounding)
            assert celsius is None or float(row["temperature"]) == pytest.approx(celsius)
            assert [row[f"r{k + 1}"] for k in range(9)] == [
                f"{r:g}" * (write is as_f25) for r in OFFSETS]


@pytest.mark.parametrize("write", [as_f25, as_jils])
def test_a_file_that_is_cut_off_gives_whole_basins_or_names_the_line(axiwave, write):
    draw = random.Random(2)
    text = write(drawn_basins(random.Random(5)))
    whole, refused = read(text), 0
    for _ in range(40):
        rows = read(text[:-draw.randint(2, 200)], status=None)
        if isinstance(rows, str):
            assert rows.startswith("file:") and rows[5].isdigit() and ";" in rows
            refused += 1
        else:
            assert [{**row, "temperature": 0} for row in rows] == [
                {**row, "temperature": 0} for row in whole[:len(rows)]]
    assert refused > 10


def f25_history(sign):
    rows = np.vstack([FORCE / AREA / 1e3, sign * 1e6 * SINKING]).T
    return (as_f25({0: SINKING.max(axis=1) / 5e4}, [707]) + f"5185,0,1,{len(rows)},500,-1\n"
            + "".join(f"{1001 + i}," + ",".join(f"{x:7.2f}" for x in row) + "\n"
                      for i, row in enumerate(rows)))


def jils_history(sign):
    rows = np.vstack([1e3 * EXACT["time"], FORCE / KIP, sign * SINKING / MIL]).T
    return (JILS_TITLE + "Station: 1  Lane: 1  Milepost: 0.000\nDrop # 1\nTime Force "
            + " ".join(f"Disp{k + 1}" for k in range(9))
            + f"\nImpact: 0    Number_of_samples: {len(rows)}\n"
            + "".join(" ".join(f"{x:.4f}" for x in row) + "\n" for row in rows))


@pytest.mark.parametrize("write", [f25_history, jils_history])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_history_is_a_signal_and_a_fits_data(axiwave, write, sign):
    assert [float(row["d1"]) for row in read(write(sign), "--block=1")] == pytest.approx(
        SINKING[0], abs=1e-8)
    Path("drop").write_text(write(sign))
    load = ["loads.0.force=null", f"loads.0.signal={{type: file, path: {Path('drop').resolve()}}}"]
    assert worst(axiwave("run", PAVEMENT, *LEAN, *load).table(), EXACT) < 0.01
    sensor = "d" if write is f25_history else "Disp"
    found = axiwave("fit", PAVEMENT, *LEAN, *load, "materials.subgrade.young=150 MPa",
                    "--data=drop", f"--columns=d0.uz={sensor}1,d900.uz={sensor}6",
                    "--free=materials.subgrade.young=20 MPa,400 MPa", out="fit").json("fit")
    assert found["parameters"]["materials.subgrade.young"]["value"] == pytest.approx(8e7, 0.01)
    assert "cut off after" in read("\n".join(write(sign).splitlines()[:-5]) + "\n", status=2)


def test_a_tables_columns_can_be_named(axiwave):
    table = "km;F;mitte;rand;Dicke (cm)\nA 1;50,5;0,31;0,12;15\n"
    assert "--columns" in read(table, "--columns=force=F (kN)", status=2)
    (row,) = read(table, "--columns=station=km,force=F (kN),d1=mitte (mm),d2=rand (mm),"
                  "domain.layers.0.thickness=Dicke")
    assert row["station"] == "A 1"
    assert [float(row[name]) for name in ("force", "d1", "d2")] == [50500, 0.31e-3, 0.12e-3]


def test_sensors_go_by_their_numbers_and_a_total_is_no_station(axiwave):
    (row,) = read("at,load (kN),d2 (um),d1 (um),r1 (m),r2 (m)\nA,50,120,310,0,0.3\n"
                  "Mean,50,120,310,0,0.3\n", "--columns=station=at")
    assert [float(row[name]) for name in ("d1", "d2", "r2")] == [310e-6, 120e-6, 0.3]


@pytest.mark.parametrize("content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" * 9, "no numbers\nat all\n"])
def test_an_unknown_format_is_refused(axiwave, content):
    assert read(content, status=2).startswith("file:")
