"""Files of dispersion curves, and the profiles that explain them."""
import io
import sys
import tarfile
from pathlib import Path

import numpy as np
import pytest

from helpers import BUILD, CASES

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

# That of cases/modes/site-modes.yaml, whose table comes from an eigenproblem.
VS30 = 30 / (2 / 160 + 3 / 210 + 4 / 270 + 6 / 330 + 15 / 420)


def site_curve(keep):
    head, *rows = (CASES / "modes/site-modes.csv").read_text().splitlines()
    Path("curve.csv").write_text("\n".join([head, *filter(
        lambda row: keep(*row.split(",")[:4:2], float(row.split(",")[3])), rows)]))
    return "curve.csv"


def test_labelled_modes_give_the_site_back(axiwave):
    curve = site_curve(lambda wave, mode, hertz: hertz % 15 == 5 or hertz in (7, 13))
    facts = axiwave("invert", curve, "-j2").json("invert")
    assert facts["vs30"]["low"] < VS30 < facts["vs30"]["high"] < 1.06 * facts["vs30"]["low"]
    assert facts["misfit"] < 0.005 and not facts["warnings"]
    again = aw.run({"analysis": "modes", "domain": {"profile": {"file": "out/profile.csv"}},
                    "frequencies": [10]})
    assert again["rayleigh0.phase_speed"] == pytest.approx(277.3, rel=0.015)
    axiwave("report", "out")
    assert f"Vs30 is {facts['vs30']['value']:.0f} m/s" in Path("out/report.html").read_text()


def test_one_seed_gives_one_answer_and_a_short_curve_is_extrapolated(axiwave):
    curve = site_curve(lambda *key: key[:2] == ("rayleigh", "0") and key[2] % 12 == 0)
    words = ["--layers=3", "--seed=7", "--water-table=150 cm"]
    first = axiwave("invert", curve, *words)
    assert "Vs30 is extrapolated" in first.err
    axiwave("invert", curve, *words, out="both", processes=2)
    assert Path("both/ensemble.csv").read_bytes() == Path("out/ensemble.csv").read_bytes()
    with pytest.warns(aw.AxiwaveWarning, match="extrapolated"):
        own, other = (aw.invert(curve, layers=3, seed=seed, water_table=1.5, workers=2)
                      for seed in (7, 8))
    assert own.vs30 == first.json("invert")["vs30"] != other.vs30
    tops = np.cumsum([0, *own["thickness"][:-1]])
    assert list(own["cp"] >= 1500) == list(tops > 1.499)


def target_of(hertz, speeds):
    points = "".join(f"<RealStatisticalPoint><x>{f}</x><mean>{1 / c}</mean><stddev>1.05</stddev>"
                     "<valid>true</valid></RealStatisticalPoint>" for f, c in zip(hertz, speeds))
    xml = ("<Dinver><DispersionTarget><ModalCurve><Mode><slowness>Phase</slowness><polarization>"
           f"Love</polarization><index>1</index></Mode>{points}</ModalCurve></DispersionTarget>"
           "</Dinver>").encode("utf-16")
    packed, member = io.BytesIO(), tarfile.TarInfo("contents.xml")
    member.size = len(xml)
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(xml))
    return packed.getvalue()


def test_any_of_geopsys_curves_reads_back_and_a_cut_target_is_refused(axiwave):
    random = np.random.default_rng(29)
    for turn in range(20):
        hertz, speeds = random.uniform([1, 50], [100, 3000], (random.integers(1, 40), 2)).T
        text = "# 2 Love dispersion mode(s)\n# Mode 1\n" + "".join(
            f"{f} {1 / c}\n" for f, c in zip(hertz, speeds))
        text = text.replace("\n", random.choice(["\n", "\r\n", "\r"]))
        Path("curve").write_bytes(target_of(hertz, speeds) if turn % 2 else
                                  text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16"])))
        rows = [row.split(",") for row in axiwave("read", "curve").out.splitlines()[1:]]
        assert {(row[0], row[2]) for row in rows} == {("love", "1")}
        assert np.array([row[3:5] for row in rows], float) == pytest.approx(
            np.transpose([hertz, speeds]))
    assert float(rows[0][6]) == pytest.approx(speeds[0] * 1.05**1.96)
    Path("curve").write_bytes(Path("curve").read_bytes()[:-30])
    assert "cut off near byte" in axiwave("read", "curve", status=2).err


@pytest.mark.parametrize("head, row", [
    ("", "{f} {c}"), ("", "{f} {s} 1.03"), ("period (s);Vr (km/s)", "{t};{k}"),
    ("wavelength [m],c_mean [m/s]", "{w},{c}"), ("#Frequency,Velocity,Velstd", "{f},{c},5")])
def test_a_table_may_give_its_curve_in_many_ways(axiwave, head, row):
    points = {5: 340, 10: 280, 20: 200, 30: 175, 50: 155}
    Path("curve.txt").write_text("\n".join([head, *(
        row.format(f=f, c=c, s=1 / c, t=1 / f, k=c / 1e3, w=c / f) for f, c in points.items())]))
    axiwave("invert", "curve.txt", "--layers=2")
    fitted = aw.open("out").fitted
    assert fitted["frequency"] == pytest.approx(list(points))
    assert fitted["phase_speed"] == pytest.approx(list(points.values()))


@pytest.mark.parametrize("text, word, message", [
    ("f,speed\n5,300\n", "-q", "has 1 points"), ("f,speed\n5,0.3\n", "-q", "curve.csv:2: "),
    ("f,group speed\n5,300\n", "-q", "no dispersion curve of phase speeds"),
    ("", "--layers=40", "from 2"),
    ("f,c,wave\n" + "5,300,rayleigh\n" * 5, "--wave=love", "labels its points otherwise")])
def test_a_bad_curve_is_refused(axiwave, text, word, message):
    Path("curve.csv").write_text(text)
    assert message in axiwave("invert", "curve.csv", word, status=2).err


@pytest.mark.long
@pytest.mark.parametrize("noise", [0.02, 0.01])
def test_vs30_of_seeded_sites(axiwave, noise):
    """The curves are those of analysis: modes, which has tests of its own."""
    rows = []
    for seed in range(40):
        random = np.random.default_rng(seed)
        count = random.integers(3, 7)
        speeds = random.uniform(110, 250) * np.cumprod([1, *random.uniform(1.05, 1.6, count - 1)])
        thickness = np.diff([0, *np.sort(random.uniform(1, 32, count - 1))]) + 0.3
        ends = np.minimum([0, *np.cumsum(thickness), 30], 30)
        case = {"analysis": "modes", "modes": {"count": 1},
                "frequencies": {"from": 1, "to": 70, "count": 200, "spacing": "log"},
                "materials": {f"m{k}": {"cs": cs, "poisson": random.uniform(0.25, 0.45),
                                        "density": random.uniform(1700, 2100)}
                              for k, cs in enumerate(speeds.tolist())},
                "domain": {"layers": [*({"material": f"m{k}", "thickness": h}
                                        for k, h in enumerate(thickness.tolist())),
                                      {"material": f"m{count - 1}"}]}}
        exact = aw.run(case)
        hertz, curve = exact.frequency, exact["rayleigh0.phase_speed"]
        kept = np.linspace(np.flatnonzero(curve / hertz > 75)[-1], 199, 30).astype(int)
        np.savetxt("curve.txt", np.transpose(
            [hertz[kept], curve[kept] * (1 + noise * random.standard_normal(30))]))
        found = aw.invert("curve.txt", workers=2).vs30
        rows.append(np.array([found[key] for key in ("value", "low", "high")])
                    * sum(np.diff(ends) / speeds) / 30)
    value, low, high = np.transpose(rows)
    close, held, span = sum(abs(value - 1) < 0.05), sum((low < 1) & (high > 1)), max(high - low)
    print(f"{close} within 5%, {held} ranges hold the truth, and the widest spans {span:.3f}")
    assert close >= 36 and held >= 35 and (noise > 0.01 or span < 0.25)
