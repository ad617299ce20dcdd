"""What the pictures pick and leave out, and what the terminal says."""
import re
import sys
from pathlib import Path

import numpy as np
import pytest

from helpers import BUILD, FAULTS, LEAN, ONCE, PAVEMENT, RICKER, ROOT, read_table, small

sys.path.append(str(BUILD / "python"))
from axiwave import InputError, arrays  # noqa: E402
from axiwave.plots import model, result, style  # noqa: E402

LINE = [{"name": "g", "r": {"from": 0.6, "to": 1.4, "count": 5}, "z": 0}]


def gather(speed, distances, centre=30, duration=1.5):
    """A Ricker pulse whose phase speed is that function of the frequency."""
    times = np.arange(0, 4, 0.001)
    f = np.fft.rfftfreq(len(times), 0.001)[1:]
    spectra = (f / centre) ** 2 * np.exp(-(f / centre) ** 2 - 2j * np.pi * f * (
        0.1 + distances[:, None] / speed(f)))
    kept = times < duration
    return arrays.Array(times[kept], np.fft.irfft(np.pad(spectra, ((0, 0), (1, 0))))[:, kept],
                        distances, guided=True)


def soil_on_rock(f):
    return 140 + 280 / (1 + (f / 32) ** 6)


@pytest.mark.parametrize("speed, spacing, least", [
    (soil_on_rock, 1, 75), (soil_on_rock, 2, 100), (soil_on_rock, 5, 30),
    (lambda f: 30 * np.sqrt(f), 4, 40), (lambda f: 60 + 0 * f, 3, 15),
    (lambda f: 40 + 0 * f, 2, 20)])
def test_no_pick_is_an_alias(speed, spacing, least):
    picks = gather(speed, 10 + spacing * np.arange(24.0), duration=3.9).pick()
    assert picks["speed"] == pytest.approx(speed(picks["frequency"]), rel=0.02)
    lengths = picks["speed"] / picks["frequency"]
    assert len(picks) >= least and spacing < lengths.min() and lengths.max() < 23 * spacing


def test_a_record_that_ends_with_its_waves_has_no_pick():
    with pytest.raises(InputError, match="lengthen time.duration"):
        gather(soil_on_rock, 10 + 2 * np.arange(24.0), duration=0.3).pick()


@pytest.mark.long
def test_soft_soil_on_stiff_ground_gives_its_rayleigh_wave(axiwave):
    axiwave("run", FAULTS / "alias.yaml")
    axiwave("plot", "out")
    curve = read_table(Path("out/plots/dispersion.csv"))
    assert np.interp(30, curve["frequency"], curve["speed"]) == pytest.approx(325, rel=0.02)
    assert curve["speed"].min() > 140 and all(np.diff(curve["speed"]) < 1)


def test_a_run_that_ends_at_its_peak_warns_and_nothing_is_picked(axiwave):
    assert "very end" not in axiwave("run", small(receivers=LINE), *LEAN).err
    assert "very end" in axiwave("run", small(receivers=LINE, time={"duration": 2.4}), *LEAN).err
    assert "no speed is picked" in axiwave("plot", "out").err
    assert len(Path("out/plots/dispersion.csv").read_text().splitlines()) == 1
    for name in "group speed (m/s)", "Group_Velocity", "Vg":
        Path("group.csv").write_text(f"frequency (Hz),{name}\n10,200\n20,150\n")
        assert "group speeds" in axiwave("plot", "out", "--dispersion=group.csv", status=2).err


def test_each_quantity_that_is_not_zero_has_its_gather(axiwave):
    twist = [{"type": "disk", "radius": 0.4, "torque": 1, "signal": RICKER}]
    line = [{"name": "g", "x": {"from": 0.6, "to": 1.2, "count": 4}, "y": 0.5, "z": 0}]
    axiwave("run", small(loads=twist, receivers=line, output={"quantities": ["vy", "vx", "vz"]}),
            *LEAN, ONCE)
    assert "vz is zero" in axiwave("plot", "out").err
    assert sorted(path.name for path in Path("out/plots").glob("gather*")) == [
        "gather-vx.png", "gather.png"]


def test_the_largest_of_many_receivers_is_shown_and_wheels_stand_where_they_are(axiwave):
    done = axiwave("run", ROOT / "inputs/design-check.yaml", "loads.0.x=-1.2",
                   "receivers=[{name: e, x: 0, y: {from: -1, to: 1, count: 200}, z: -0.14}]")
    strains = [abs(done.table()[f"e{k + 1}.exx"][0]) for k in range(200)]
    assert np.argmax(strains) in result.thinned(strains, 12)
    assert re.search(rf"each quantity(.|\n)*e{np.argmax(strains) + 1}\.exx +[\d.]+ µm/m", done.out)
    section, _, plan = model.draw_model(result.read_result(done.folder)).axes
    for panel in section, plan:
        assert -1.2 in [line.get_xdata()[0] for line in panel.lines if line.get_marker() == "*"]
        assert panel.get_xlim()[0] < -1.2


def test_a_tiny_strain_has_a_power_of_ten_on_its_axis():
    assert style.quantity_axis("exx", [5e-18]) == (pytest.approx(1e18), "strain exx (10⁻¹⁸ m/m)")


@pytest.mark.parametrize("setting, said, unsaid", [
    ("domain.layers.0.material=void", "only a region can be void", "did you mean"),
    ("domain.side=periodic", "absorbing, fixed", "free"),
    ("domain.top=rigid", "free, absorbing", "fixed")])
def test_advice_can_be_followed(axiwave, setting, said, unsaid):
    text = axiwave("check", PAVEMENT, setting, status=2).err
    assert said in text and unsaid not in text


def test_a_density_with_its_unit_is_not_asked_for_one(axiwave):
    assert not axiwave("check", PAVEMENT,
                       "materials.air={type: fluid, density: 1.2 kg/m3, bulk: 142 kPa}").err
    text = axiwave("check", PAVEMENT, "materials.base.density=2.1 kg/m3").err
    assert "check the number" in text and "write that unit" not in text


def test_check_sums_up_many_beds_and_gives_its_reason_in_seconds(axiwave):
    rows = "".join(f"0.5,{200 + 7 * (k % 9)},{500 + k},1800\n" for k in range(50))
    Path("beds.csv").write_text("thickness,cs,cp,density\n" + rows)
    text = axiwave("check", small(materials=None, domain=None), "domain.profile.file=beds.csv",
                   "loads.0.signal.frequency=30", "time.duration=0.2", "output.interval=null").out
    assert "cs from 200 to 256 m/s" in text and len(text.splitlines()) < 40
    assert re.search(r"explicit solve would take about [\d.]+ (s|min) and an implicit one", text)
