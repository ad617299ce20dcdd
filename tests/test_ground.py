"""Profiles from logs and tables, graded layers, and voids."""
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.optimize import brentq

from helpers import BUILD, CASES, LEAN, ONCE, ROOT, read_table, shared_case, small, worst
from oracle.exact import exact_table

SITE = {"loads": [{"type": "disk", "radius": 0.5, "force": 1e4,
                   "signal": {"type": "ricker", "frequency": 20}}],
        "time": {"duration": 0.15}, "output": {"interval": 0.002},
        "receivers": [{"name": "g", "r": [0, 3], "z": 0}]}
# Thickness, cp, cs and density.
BEDS = [(2, 300, 150, 1800), (3, 500, 220, 1900), (0, 800, 400, 2100)]
FILES = {
    "models.txt": "# two models\n1\n0 900 500 2000\n# Layered model 2\n3\n"
    + "".join(" ".join(map(str, bed)) + "\n" for bed in BEDS),
    "thickness.csv": "soil;h [cm];Vs [m/s];rho [g/cm3];Vp [m/s];nu [-]\nfill;200;150;1,8;;"
    "0,3333333333\nclay;300;220;1,9;500;\nrock;;400;2,1;800;\n",
    "numbered.csv": "no,h,vp,vs,rho\n1,2,300,150,1800\n2,3,500,220,1900\n"
    "3 (half-space),,800,400,2100\n",
    "endless.csv": "h,vp,vs,rho\n2,300,150,1800\n3,500,220,1900\nhalf-space,800,400,2100\n",
    "tops.csv": "depth,vp,vs,density\n0,300,150,1800\n2,500,220,1900\n5,800,400,2100\n"}


def typed(beds, **changes):
    return {**SITE, **changes,
            "materials": {f"m{k}": {"cp": float(cp), "cs": float(cs), "density": float(density)}
                          for k, (_, cp, cs, density) in enumerate(beds)},
            "domain": {"layers": [
                {"material": f"m{k}", **({"thickness": float(bed[0])} if bed[0] else {})}
                for k, bed in enumerate(beds)]}}


def profiled(**profile):
    return {**SITE, "domain": {"profile": profile}}


def las(rows, feet=False, wrapped=False, curves="DT DTS RHOB", null=-999.25):
    """From rows of depth, cp, cs and density in SI, with NaN for a gap."""
    length = 0.3048 if feet else 1
    rows = np.array(rows, float)
    rows = np.nan_to_num([rows[:, 0] / length, *(1e6 * length / rows[:, 1:3].T), rows[:, 3] / 1e3],
                         nan=null).T
    unit = "F" if feet else "M"
    units = [f"US/{unit}", f"US/{unit}", "G/C3"]
    return (f"# made up\n~V\n VERS. 1.2: old\n WRAP. {'YES' if wrapped else 'NO'}:\n~W\n"
            f" NULL. -999.25: none\n COMP. COMPANY: Oil: Ltd.\n~C\n DEPT.{unit} :\n"
            + "".join(f" {name} .{own} 7 350 02 00: x.y\n"
                      for name, own in zip(curves.split(), units))
            + "~O\n Free text\n~A DEPTH DT\n"
            + "".join(f"{row[0]:.9f}" + " \n"[wrapped] + " ".join(f"{x:.9f}" for x in row[1:])
                      + "\n" for row in rows))


def read(path):
    text = subprocess.check_output([BUILD / "axiwave", "read", path], text=True)
    return np.genfromtxt(text.splitlines(), delimiter=",", skip_header=1)


@pytest.mark.parametrize("name", FILES)
def test_a_profile_is_the_ground_typed_as_layers(axiwave, name):
    Path(name).write_text(FILES[name])
    block = {"block": 2} if name == "models.txt" else {}
    table = axiwave("run", profiled(file=name, **block), ONCE, *LEAN).table()
    Path(name).unlink()
    assert worst(axiwave("run", "out/case.yaml", out="again").table(), table) < 1e-6
    assert worst(axiwave("run", typed(BEDS), ONCE, *LEAN).table(), table) < 1e-6


def test_the_speeds_of_a_lossy_profile_hold_at_its_reference_frequency(axiwave):
    Path("tops.csv").write_text(FILES["tops.csv"])
    case = typed(BEDS)
    for material in case["materials"].values():
        material.update(q=10, reference_frequency=200)
    table = axiwave("run", profiled(file="tops.csv", q=10, reference_frequency=200)).table()
    assert worst(axiwave("run", case, out="typed").table(), table) < 1e-6
    assert worst(axiwave("run", profiled(file="tops.csv", q=10), out="own").table(), table) > 0.1


def test_any_log_reads_back_as_it_was_written(axiwave):
    random = np.random.default_rng(20)
    for _ in range(25):
        count = random.integers(2, 30)
        rows = np.column_stack([np.cumsum(random.uniform(0.1, 1, count)),
                                random.uniform([3000, 1000, 2000], [5000, 2000, 2800], (count, 3))])
        rows[:, 1:][random.random((count, 3)) < 0.1] = np.nan
        rows = rows[::random.choice([1, -1])]
        text = las(rows, *(random.random(2) < 0.5).tolist(), null=random.choice([-999.25, -9999]))
        Path("well.las").write_bytes(text.replace("\n", random.choice(["\n", "\r\n", "\r"])).encode(
            random.choice(["utf-8", "utf-8-sig", "utf-16"])))
        assert read("well.las") == pytest.approx(rows, rel=1e-7, nan_ok=True)


def test_thin_beds_are_merged_within_the_tolerance(axiwave):
    depths = 0.02 + 0.04 * np.arange(100)
    speeds = 200 * (1 + 0.06 * np.random.default_rng(3).uniform(-1, 1, 100))
    rows = np.column_stack([depths, 2 * speeds, speeds, 1700 + speeds])
    Path("well.las").write_text(las(rows))
    far = {"receivers": [{"name": "g", "r": 3, "z": 0}]}
    result = axiwave("run", {**profiled(file="well.las"), **far}, *LEAN)
    assert len(result.json()["model"]["layers"]) < 70 and result.json()["error"]["met"]
    fine = typed([(0.04 * (row[0] < depths[-1]), *row[1:]) for row in rows], **far)
    assert worst(result.table(), axiwave("run", fine, ONCE, *LEAN).table()) < 0.01


def test_a_spoilt_cell_is_not_a_missing_one(axiwave):
    Path("site.csv").write_text("h,vp,vs,rho,q\n2,300,150,1800,2O\n,800,400,2100,50\n")
    assert "site.csv:2: the q" in axiwave("check", profiled(file="site.csv"), status=2).err


def test_gaps_and_missing_curves(axiwave):
    rows = np.array([[100 + 0.5 * k, 3000 + 10 * k, 1500, 2400] for k in range(30)], float)
    rows[5, 1] = rows[15:22, 1] = np.nan
    Path("well.las").write_text(las(rows, curves="DT GR RHOB", null=-9999))
    case = profiled(file="well.las")
    assert "cs or poisson" in axiwave("check", case, status=2).err
    case = profiled(file="well.las", cs="1500 m/s")
    assert "gap from 107 to 111 m" in axiwave("check", case, status=2).err
    assert "100 to 114.5 m" in axiwave("check", case, "domain.profile.from=90", status=2).err
    said = axiwave("check", case, "domain.profile.to=105").out
    assert "bridged" in said and "cp 3050 m/s" in said
    Path("well.las").write_text(las(rows, curves="DT DTS"))
    assert "4 columns" in axiwave("check", case, status=2).err


def sliced(case, count):
    """The graded soil, with each slice's moduli those of its middle."""
    beds = []
    for share in (np.arange(count) + 0.5) / count:
        density = 1700 + 300 * share
        cs = np.sqrt(((1 - share) * 1700 * 120 ** 2 + share * 2000 * 260 ** 2) / density)
        beds.append((6 / count, cs * 3.5 ** 0.5, cs, density))
    ground = typed([*beds, (0, 260 * 3.5 ** 0.5, 260, 2000)])
    return {**case, "materials": ground["materials"], "domain": ground["domain"]}


@pytest.mark.parametrize("method", ["implicit", "explicit"])
def test_a_graded_layer_matches_its_table(axiwave, method):
    result = axiwave("run", CASES / "graded-soil.yaml", "output.snapshots=0", f"method={method}")
    assert worst(result.table(), read_table(CASES / "graded-soil.csv")) < 0.014
    energy = result.table("energy")
    early = energy["time"] < 0.07
    assert energy["total"][early] == pytest.approx(energy["work"][early],
                                                   abs=0.01 * energy["work"].max())
    assert "graded layer" in axiwave("check", CASES / "graded-soil.yaml", "pml.form=nearly",
                                     status=2).err


@pytest.mark.long
def test_a_graded_layer_is_its_slices(axiwave):
    case = {**shared_case("graded-soil"), "receivers": [
        {"name": "top", "r": [0, 4, 10], "z": 0}, {"name": "in", "r": 2, "z": -1.515}]}
    words = ["output.quantities=[ur, uz, srr, szz]", "receivers.0.z=-0.015", *LEAN]
    misfit = worst(axiwave("run", case, *words, "tolerance=0.002").table(),
                   axiwave("run", sliced(case, 200), *words, "tolerance=0.002").table())
    print(f"misfit {misfit:.3%}")
    assert misfit < 0.003
    plain = shared_case("graded-soil")
    misfit = worst(axiwave("run", plain, *LEAN).table(),
                   axiwave("run", sliced(plain, 200), *LEAN).table())
    print(f"misfit {misfit:.3%}")
    assert misfit < 0.003


def test_a_void_is_a_hole_in_a_gmsh_mesh(axiwave):
    Path("hole.geo").write_text("""
        SetFactory("OpenCASCADE");
        Rectangle(1) = {0, -1.5, 0, 1.5, 1.5}; Rectangle(2) = {0, -0.9, 0, 0.4, 0.4};
        BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
        Physical Surface("soil") = {3};
        Physical Curve("absorbing") = {Curve In BoundingBox{1.4, -2, -1, 2, 1, 1},
                                       Curve In BoundingBox{-1, -2, -1, 2, -1.4, 1}};
        MeshSize{:} = 0.2; MeshSize{Point In BoundingBox{0.3, -1, -1, 0.5, -0.4, 1}} = 0.005;
        Mesh.RecombineAll = 1;
        """)
    subprocess.run(["gmsh", "-2", "hole.geo"], check=True, capture_output=True)
    hollow = small(domain={"regions": [{"material": "void", "r": [0, 0.4], "z": [-0.9, -0.5]}]})
    table = axiwave("run", hollow, *LEAN).table()
    meshed = axiwave("run", small(domain=None, mesh={"file": "hole.msh", "order": 4}), ONCE, *LEAN)
    print(f"misfit {worst(table, meshed.table()):.3%}")
    assert worst(table, meshed.table()) < 0.01 < worst(table, exact_table(small()))
    assert "outside" in axiwave("check", hollow, "receivers.1.r=0.2", status=2).err
    assert "disk" in axiwave("check", hollow, "domain.regions.0.z=[-0.9, 0]", status=2).err


def rayleigh_speed(beds, frequency):
    """The lowest root of the free surface's determinant, by Thomson and Haskell's propagator."""
    def system(bed, speed):
        """Of the displacement and the traction over k times a modulus, against kz."""
        _, cp, cs, density = bed
        m, g, inertia = (density * x ** 2 / 1e8 for x in (cp, cs, speed))
        return np.array([[0, 1, 1 / g, 0], [2 * g / m - 1, 0, 0, 1 / m],
                         [4 * g * (m - g) / m - inertia, 0, 0, 1 - 2 * g / m],
                         [0, -inertia, -1, 0]])

    def determinant(speed):
        rates, modes = np.linalg.eig(system(beds[-1], speed))
        fading = modes[:, np.argsort(rates.real)[:2]].real
        fading = fading / fading[0]
        for bed in beds[-2::-1]:
            fading = expm(-system(bed, speed) * 2 * np.pi * frequency / speed * bed[0]) @ fading
        return np.linalg.det(fading[2:])

    speeds = np.linspace(0.8 * beds[0][2], 0.999 * beds[-1][2], 150)
    first = np.flatnonzero(np.diff(np.sign([determinant(speed) for speed in speeds])))[0]
    return brentq(determinant, speeds[first], speeds[first + 1])


@pytest.mark.long
def test_the_ridge_of_a_survey_is_the_fundamental_rayleigh_mode(axiwave):
    beds = [(2, 260, 130, 1800), (7, 1450, 165, 1900), (0, 1500, 195, 2000)]
    Path("site.txt").write_text("3\n" + "".join(" ".join(map(str, bed)) + "\n" for bed in beds))
    axiwave("run", ROOT / "inputs/surface-waves.yaml", *LEAN,
            f"domain.profile.file={Path('site.txt').resolve()}", "receivers.0.r.from=20",
            "receivers.0.r.to=66", "receivers.0.r.count=24", "time.duration=0.9")
    axiwave("plot", "out")
    ridge = read_table(Path("out/plots/dispersion.csv"))
    for frequency in range(10, 41, 3):
        assert np.interp(frequency, ridge["frequency"], ridge["speed"]) == pytest.approx(
            rayleigh_speed(beds, frequency), rel=0.02)
