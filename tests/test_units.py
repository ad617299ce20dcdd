"""Values as engineers type them. The expected ones come from the units' definitions."""
import ctypes
import itertools
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from helpers import BUILD, CASES, LEAN, PAVEMENT, ROOT, read_table, shared_case, small, worst
from oracle.exact import exact_table

G, INCH, FOOT, POUND = 9.80665, 0.0254, 0.3048, 0.45359237
LBF, GALLON = POUND * G, 231 * INCH ** 3
PSI, PSF, PCF = LBF / INCH ** 2, LBF / FOOT ** 2, POUND / FOOT ** 3
SPELLINGS = {
    "m": {1: "m|M|meter|Meters|metres", 1e-3: "mm|MM|Mm|millimetres|Millimeter|㎜",
          0.01: "cm|CM|centimeters|㎝", 1e3: "km|KM|Km|kilometres", 1e-9: "nm",
          1e-6: "um|µm|μm|UM|micron|Microns|micrometres",
          INCH: "in|IN|in.|ins|inch|Inches|\"|″|”|''", FOOT: "ft|FT|ft.|F|foot|Feet|'|′",
          3 * FOOT: "yd|yds|yards", 5280 * FOOT: "mi|miles", INCH / 1000: "mil|MILS|thou"},
    "s": {1: "s|S|sec|Secs|seconds", 1e-3: "ms|MS|Ms|msec|MSEC|mSecs|milliseconds|㎳",
          1e-6: "us|US|µs|usec|µsec|Microseconds|㎲", 1e-9: "ns|nsec", 60: "min|MINS|minutes",
          3600: "h|hr|HRS|hours", 86400: "days"},
    "Hz": {1: "Hz|HZ|hz|Hertz|cps|CPS|rps|cycles/s|Cycles/s|cycles per second|rev/s|1/s|/s|s-1|㎐",
           1e3: "kHz|KHz|KHZ|khz|kilohertz", 1e6: "MHz|MHZ|Mhz", 1e-3: "mHz",
           1 / 60: "rpm|RPM|cpm|cycles/min|revolutions per minute"},
    "N": {1: "N|n|Newtons", 1e3: "kN|KN|kn|Kn|kilonewtons", 1e6: "MN|meganewton", 10: "daN",
          LBF: "lb|lbs|LB|lbf|LBF|pounds",
          1e3 * LBF: "kip|Kips|KIPS|klb|klbf", G: "kg|kgf|Kgf|kp", 1e3 * G: "t|tf|tonnes"},
    "Pa": {1: "Pa|PA|pascals|N/m2|N/m²|N m-2", 1e3: "kPa|KPa|KPA|kpa|kN/m2|KN/M2|kN/sq m|㎪",
           1e6: "MPa|Mpa|MPA|mpa|N/mm2|N/mm^2|MN/m2|megapascals|㎫", 1e-3: "mPa",
           1e9: "GPa|Gpa|GPA|gpa|kN/mm2|㎬", 1e5: "bar|Bars|daN/cm2", 1e8: "kbar", 101325: "atm",
           PSI: "psi|PSI|lb/in2|lbs/sq in|lbf/in²|pounds per square inch",
           1e3 * PSI: "ksi|KSI|kips/in2|kpsi", 1e6 * PSI: "Msi|Mpsi", PSF: "psf|lb/ft2|lbs/sq.ft.",
           1e3 * PSF: "ksf|kip/ft2", 2e3 * PSF: "tsf|TSF|tons/ft2",
           1e4 * G: "kg/cm2|kgf/cm2|Kg/cm²|ksc", 1e3 * G: "t/m2|ton/m2|tf/m2|T/m2", 0.1: "dyn/cm2"},
    "kg/m3": {1: "kg/m3|KG/M3|Kg/m^3|kg/m**3|kg·m⁻³|kg m-3|K/M3|kg/cu m|kg per cubic metre|g/l",
              1e3: "g/cm3|gr/cm3|gm/cc|Gm/cc|G/C3|G/CC|g/cc|grams/cc|g/ml|kg/L|kg/dm3|Mg/m3|MG/M3|"
                   "t/m3|T/m3|ton/m3|Tons/m3|tonnes/m3|sg|㎏/l",
              1e3 / G: "kN/m3|KN/M3|kN/m³|kPa/m", 1 / G: "N/m3",
              PCF: "pcf|PCF|lb/ft3|lbs/ft3|lbm/ft3|lbf/ft3|lb/cu ft|pounds per cubic foot",
              1e3 * PCF: "kcf|kips/ft3", 1728 * PCF: "pci|lb/in3", PCF / 27: "lb/yd3",
              POUND / GALLON: "ppg|PPG|lb/gal|lbs/gallon", 144 * PCF: "psi/ft"},
    "m/s": {1: "m/s|M/S|m/sec|mps|m s-1|meters per second|㎧|mm/ms", 1e3: "km/s|KM/S|m/ms|mm/us",
            FOOT: "ft/s|FT/S|fps|ft/sec|F/S|feet per second", INCH: "in/s|ips",
            1e3 * FOOT: "kft/s|ft/ms", 1 / 3.6: "km/h|kph"},
    "N.m": {1: "N.m|N m|Nm|N·m|N-m|J", 1e3: "kNm|kN-m", LBF * FOOT: "ft-lb|lbf.ft|lb ft",
            1e-7: "dyne-cm|dyn cm"},
    "1": {0.01: "%|percent", 1e-6: "microstrain|µε", 1: "-|#"},
}
TABLE = [(f"2.5 {unit}", si, 2.5 * factor) for si, units in SPELLINGS.items()
         for factor, spellings in units.items() for unit in spellings.split("|")] + [
    ("100 us/ft", "m/s", 3048), ("100 US/F", "m/s", 3048), ("250 µs/m", "m/s", 4000),
    ("100 usec/ft", "m/s", 3048), ("0.5 s/km", "m/s", 2000), ('6"', "m", 6 * INCH),
    ('8 1/2"', "m", 8.5 * INCH), ("8-1/2 in", "m", 8.5 * INCH), ("3/4 in", "m", 0.75 * INCH),
    ("5' 6\"", "m", 66 * INCH), ("-5 ft 6 in", "m", -66 * INCH), ("11000lb", "N", 11000 * LBF)]


def read(text, si):
    value, error = ctypes.c_double(), ctypes.create_string_buffer(2048)
    status = ctypes.CDLL(BUILD / "libaxiwave.so.0").aw_quantity_read(
        text.encode(), si.encode(), ctypes.byref(value), error)
    return error.value.decode() if status else value.value


def test_every_spelling_has_the_value_of_its_definition():
    assert len(TABLE) > 250
    assert not [(text, read(text, si)) for text, si, value in TABLE
                if read(text, si) != pytest.approx(value, rel=1e-7, abs=0)]


@pytest.mark.parametrize("text, si, words", [
    ("5 tons", "N", "two ways"), ("5 mn", "N", "two ways"), ("5 mhz", "Hz", "two ways"),
    ("5 cycles/s", "1/s", "two ways"), ("30 rad/s", "Hz", "in Hz"), ("30 deg", "1", "dimension"),
    ("30 deg/s", "Hz", "dimension"), ("5 s", "m/s", "dimension"), ("0 us/ft", "m/s", "too large"),
    ("10³ Pa", "Pa", "not a known"), ("5 kg/", "kg/m3", "not a known"), ("1/2", "m", "not a known"),
])
def test_what_could_be_misread_is_refused(text, si, words):
    assert words in read(text, si)


@pytest.mark.parametrize("setting, words", [
    ("materials.base.density=125", "pcf"), ("materials.base.density=19.6", "kN/m3"),
    ("materials.base.density=2", "g/cm3"), ("materials.base.density=2000 g/cm3", "kg/m3"),
    ("materials.base.young=300", "MPa"), ("materials.base.young=43500", "psi"),
    ("materials.asphalt.E=5", "GPa"), ("materials.base={rho: 2000, vs: 0.24, nu: 0.3}", "km/s"),
    ("domain.layers.0.thickness=150", "mm"), ("domain.layers.1.thickness=12", " in"),
    ("loads.0.radius=150", "mm"), ("receivers=[{name: d, r: [0, 300, 600], z: 0}]", "in mm"),
    ("loads.0.signal.duration=30", "before the pulse of loads.0 has begun"),
    ("loads.0.signal={type: ricker, frequency: 8}", "before the pulse"), ("time.duration=60", "ms"),
])
def test_a_value_that_lost_its_unit_is_warned_of_even_if_the_case_is_then_refused(axiwave, setting,
                                                                                  words):
    line = axiwave.line("check", PAVEMENT, setting)
    assert words in subprocess.run(line, capture_output=True, text=True).stderr


@pytest.mark.parametrize("key, typed, meant", [("young", "300 mPa", "300 MPa"),
                                               ("density", "2 mg/m3", "2 Mg/m3")])
def test_milli_for_mega_is_refused(axiwave, key, typed, meant):
    message = axiwave("run", PAVEMENT, f"materials.base.{key}={typed}", status=2).err
    assert f"{key} is {typed}" in message and f"write {meant}" in message


def test_scaled_models_and_unusual_values_with_their_units_stay_quiet(axiwave):
    for case in small(), CASES / "halfspace.yaml", *ROOT.glob("inputs/papers/[kx]*.yaml"):
        assert "unit" not in axiwave("check", case).err
    assert not axiwave("check", PAVEMENT, "materials.base={rho: 20 kg/m3, E: 5 MPa, nu: 0.1}").err


# λ = 3 GPa, μ = 2 GPa and ρ = 2000.
CONSTANTS = {"cp": 3.5e6 ** 0.5, "cs": 1000, "young": 5.2e9, "shear": 2e9, "bulk": 13e9 / 3,
             "poisson": 0.3}
OTHER_NAMES = {"cp": "vp", "cs": "Vs", "young": "E", "shear": "G", "poisson": "nu"}


def shown_material(axiwave, *settings):
    return re.search(r"  base: (.*)", axiwave("check", PAVEMENT, *settings).out)[1]


def test_any_two_constants_in_either_spelling_give_the_same_solid(axiwave):
    for k, pair in enumerate(itertools.combinations(CONSTANTS, 2)):
        keys = ", ".join(f"{OTHER_NAMES.get(name, name) if k % 2 else name}: {CONSTANTS[name]!r}"
                         for name in pair)
        setting = f"materials.base={{rho: 2000, {keys}}}"
        if pair == ("cs", "shear"):
            assert "one stiffness" in axiwave("check", PAVEMENT, setting, status=2).err
        else:
            assert shown_material(axiwave, setting) == (
                "density 2000 kg/m3, cp 1870.829 m/s, cs 1000 m/s, young 5.2e+09 Pa, poisson 0.3")


def test_a_setting_finds_a_key_by_either_name(axiwave):
    assert "young 1e+08" in shown_material(axiwave, "materials.base.E=100 MPa")
    assert "young 1e+08" in shown_material(axiwave, "materials.base={rho: 2000, E: 1e9, nu: 0.3}",
                                           "materials.base.young=1e8")


@pytest.mark.parametrize("keys, words", [
    ("E: 1e9, young: 1e9, nu: 0.3", "repeated"), ("young: 1e9, shear: 1e8", "no solid"),
    ("young: 9e9, cp: 1000", "no solid"), ("young: 1e10, bulk: 1e9", "no solid"),
    ("cs: 0, young: 1e9", "takes one stiffness"), ("type: solid, cs: 0, cp: 1500", "is a fluid"),
    ("cs: 200, nu: 0.3, damping: 5", "below 0.5"), ("cs: 200, nu: 0.3, damping: 0.1, q: 5", "both"),
])
def test_constants_that_make_no_material_are_refused(axiwave, keys, words):
    done = axiwave("check", PAVEMENT, f"materials.base={{rho: 2000, {keys}}}", status=2)
    assert words in done.err


def test_no_shear_speed_is_a_fluid(axiwave):
    case = shared_case("monopole-near")
    (name,) = [name for name, keys in case["materials"].items() if keys.get("type")]
    result = axiwave("run", case, *LEAN, f"materials.{name}.type=null", f"materials.{name}.vs=0")
    assert worst(result.table(), read_table(CASES / "monopole-near.csv")) < 0.01


def test_damping_is_a_q_at_the_signals_frequency(axiwave):
    result = axiwave("run", small(), *LEAN, "materials.soil.damping=5%", out="first")
    exact = exact_table(small(materials={"soil": {"density": 1, "cs": 1, "poisson": 0.3, "q": 10,
                                                  "reference_frequency": 1}}))
    assert worst(result.table(), exact) < 0.01
    assert worst(axiwave("run", result.folder / "case.yaml").table(), result.table()) < 1e-10


@pytest.mark.parametrize("unit, warned", [("#", False), ("-", False), ("counts", False),
                                          ("a.u.", False), ("V", True), ("raw", True)])
def test_a_column_without_a_loads_unit_is_bare_numbers(axiwave, unit, warned):
    rows = "".join(f"{t:g},{np.sin(np.pi * t / 30) ** 2:.8f}\n" for t in np.arange(0, 30.1, 0.25))
    Path("drop.csv").write_text(f"Time (ms),Amplitude ({unit})\n{rows}")
    result = axiwave("run", PAVEMENT, *LEAN,
                     f"loads.0.signal={{type: file, path: {Path('drop.csv').resolve()}}}")
    assert worst(result.table(), read_table(CASES / "pavement.csv")) < 0.01
    assert ("no unit of a load" in result.err) == warned
