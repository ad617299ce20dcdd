"""Field records, and the curve that is picked from them."""
import struct
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.special import hankel2

from helpers import BUILD

sys.path.insert(0, str(BUILD / "python"))
import axiwave as aw  # noqa: E402

EVEN, UNEVEN = 8 + 2.0 * np.arange(24), 8 + np.cumsum([1.0] * 8 + [2] * 8 + [4] * 8)


def fundamental(hertz):
    return 130 + 170 * np.exp(-hertz / 15)


def record(offsets, seed=0):
    """Two modes in noise. The higher is the stronger above 25 Hz, and hides the other by 40."""
    hertz = np.fft.rfftfreq(1500, 1e-3)[1:]
    spectra = sum(size * hankel2(0, np.outer(offsets, 2 * np.pi * hertz / speed))
                  for size, speed in ((1, fundamental(hertz)),
                                      (np.minimum(hertz / 35, 1.2), 2 * fundamental(hertz))))
    spectra *= hertz * np.exp(-(hertz / 40) ** 2 - 0.1j * np.pi * hertz)
    traces = np.fft.irfft(np.pad(spectra, ((0, 0), (1, 0))))
    return traces + 0.01 * traces.std() * np.random.default_rng(seed).normal(size=traces.shape)


def seg2(traces, offsets, order="<"):
    def strings(*texts):
        return b"".join(struct.pack(order + "H", len(text) + 3) + text.encode() + b"\0"
                        for text in texts) + bytes(2)
    head, blocks = strings("UNITS FEET"), []
    for values, offset in zip(traces, offsets):
        own = strings("SAMPLE_INTERVAL 0.001", "DESCALING_FACTOR 0.5", "SOURCE_LOCATION -10",
                      f"RECEIVER_LOCATION {offset / 0.3048 - 10}")
        blocks.append(struct.pack(order + "HHIIB19x", 0x4422, 32 + len(own), 4 * len(values),
                                  len(values), 4)
                      + own + (2 * values).astype(order + "f4").tobytes())
    starts = 32 + 4 * len(blocks) + len(head) + np.cumsum([0, *map(len, blocks[:-1])])
    return (struct.pack(order + "4H24x", 0x3a55, 1, 4 * len(blocks), len(blocks))
            + starts.astype(order + "u4").tobytes() + head + b"".join(blocks))


def su(traces, offsets, order=">"):
    return b"".join(struct.pack(order + "70xh3i30x2H122x", -100, 0, 0, round(100 * offset),
                                len(values), 1000) + values.astype(order + "f4").tobytes()
                    for values, offset in zip(traces, offsets))


def segy(traces, offsets, order=">"):
    return (b" " * 3200 + struct.pack(order + "16x5H374x", 1000, 0, traces.shape[1], 0, 5)
            + su(traces, offsets, order))


@pytest.mark.parametrize("offsets", [EVEN, UNEVEN, EVEN[::-1]], ids=["even", "uneven", "reversed"])
def test_the_fundamental_is_picked_beside_a_stronger_mode(axiwave, offsets):
    Path("a.dat").write_bytes(seg2(record(offsets), offsets))
    Path("b.dat").write_bytes(su(record(offsets, 1), offsets))
    axiwave("pick", "a.dat", "b.dat")
    curve = aw.open("out")
    hertz, exact = curve["frequency"], fundamental(curve["frequency"])
    assert hertz[0] < 10 and hertz[-1] > 33
    assert curve["phase_speed"][hertz > 12] == pytest.approx(exact[hertz > 12], rel=0.03)
    assert np.mean((curve["low"] < exact) & (exact < curve["high"])) > 0.9


def test_a_table_needs_its_geometry_and_a_dead_trace_is_named(axiwave):
    traces = record(EVEN)
    traces[4] = 0
    np.savetxt("shot.txt", traces.T)
    Path("shot.sgy").write_bytes(segy(traces, EVEN))
    assert "give --offsets" in axiwave("pick", "shot.txt", "--interval=1 ms", status=2).err
    assert "trace 5 is dead" in axiwave("pick", "shot.sgy").err
    with pytest.warns(aw.AxiwaveWarning, match="dead"):
        own = aw.pick("shot.txt", first=8, spacing="200 cm", interval="1 ms")
    assert own["phase_speed"] == pytest.approx(aw.open("out")["phase_speed"], rel=1e-3)
    assert "curve.png" in axiwave("plot", "out").out


def test_noise_gives_no_curve(axiwave):
    Path("noise.su").write_bytes(su(np.random.default_rng(1).normal(size=(24, 1500)), EVEN))
    assert "no clear wave" in axiwave("pick", "noise.su", status=2).err


def test_any_record_reads_back_and_a_cut_one_is_refused(axiwave):
    random = np.random.default_rng(29)
    for turn in range(30):
        traces = random.normal(size=random.integers([3, 20], [12, 200]))
        whole = [seg2, su, segy][turn % 3](traces, EVEN, "<>"[turn % 2])
        Path("shot").write_bytes(whole)
        table = np.loadtxt(axiwave("read", "shot").out.splitlines(), delimiter=",", skiprows=1)
        assert table.T == pytest.approx(np.array([1e-3 * np.arange(len(table)), *traces]))
        Path("shot").write_bytes(whole[:-random.integers(1, 70)])
        assert f"cut off in trace {len(traces)}" in axiwave("read", "shot", status=2).err


def test_a_result_is_picked_and_its_modes_lie_over_the_image(axiwave):
    ground = {"materials": {"soil": {"density": 1800, "cs": 200, "poisson": 0.25}},
              "domain": {"layers": [{"material": "soil"}]}}
    aw.run({**ground, "method": "wavenumber", "time": {"duration": 0.6},
            "loads": [{"type": "disk", "radius": 0.3, "force": 1,
                       "signal": {"type": "ricker", "frequency": 25}}],
            "receivers": [{"name": "g", "r": {"from": 20, "to": 66, "count": 24}, "z": 0}]},
           folder="shot")
    aw.run({**ground, "analysis": "modes", "frequencies": [20, 40]}, folder="modes")
    assert "would replace" in axiwave("pick", "shot", out="shot", status=2).err
    axiwave("pick", "shot")
    curve = aw.open("out")
    assert curve["phase_speed"][curve["frequency"] > 15] == pytest.approx(183.88, rel=0.01)
    for folder, picture in ("out", "curve"), ("shot", "dispersion"):
        axiwave("plot", folder, "--dispersion=modes", "--format=svg")
        assert "<!-- modes -->" in Path(f"{folder}/plots/{picture}.svg").read_text()
    assert "from 2 to 46 m long" in aw.report("out").read_text()
