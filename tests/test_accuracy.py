"""With only the physics given, answers are within the tolerance of the exact ones."""
from pathlib import Path

import numpy as np
import pytest

from helpers import CASES, LEAN, PAVEMENT, RICKER, read_table, shared_case, small, worst
from oracle.exact import exact_table

FULL_SPACE = {"top": "absorbing", "layers": [{"material": "soil", "thickness": 2}]}
ALL = "ur uz vr vz ar az srr stt szz srz err ett ezz".split()


@pytest.mark.parametrize("name", ["pavement", "pavement-strains", "pavement-bedrock", "wet-soil",
                                  "pavement-viscoelastic", "buried-force", "cavity", "zinc",
                                  "halfspace", "strip-layers", "pavement-duals", "pavement-slip"])
def test_case_matches_its_table(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", *LEAN)
    assert worst(result.table(), read_table(CASES / f"{name}.csv")) < 0.01
    assert result.json()["error"]["met"] and not result.json()["warnings"]


@pytest.mark.parametrize("name", ["pavement", "pavement-duals", "pavement-slip"])
@pytest.mark.long
def test_a_tighter_tolerance_is_met(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", *LEAN, "tolerance=0.001")
    assert worst(result.table(), read_table(CASES / f"{name}.csv")) < 0.001


@pytest.mark.parametrize("name", [
    "buried-force", "cavity", "monopole-near", "ice-on-water", "fracture", "plastic-pipe",
    "pavement-strains", "pavement-duals",
    *(pytest.param(name, marks=pytest.mark.long) for name in (
        "wet-soil", "borehole-slow", "impact-echo", "strip-layers", "zinc", "pavement-slip"))])
@pytest.mark.long
def test_the_oracle_gives_the_tables(name):
    assert worst(exact_table(shared_case(name)), read_table(CASES / f"{name}.csv")) < 1e-3


CRYSTAL = {"density": 1, "c11": 5, "c13": 1.5, "c33": 3.5, "c44": 1, "c66": 1.4}
ZENER = {"p": [[0.17, 0.15]], "s": [[0.2, 0.15], [0.02, 0.018]]}
PHYSICS = {
    "every quantity": small(output={"quantities": ALL}, receivers=[
        {"name": "axis", "r": 0, "z": -0.6}, {"name": "deep", "r": 0.7, "z": -0.8}]),
    "nearly incompressible": small(materials={"soil": {"density": 1, "cs": 1, "poisson": 0.49}}),
    "anisotropic with Zener": small(materials={"soil": {**CRYSTAL, "zener": ZENER}},
                                    output={"quantities": ["ur", "uz", "szz", "srr"]},
                                    receivers=[{"name": "deep", "r": 0.7, "z": -0.8}]),
    "strip": small(geometry="plane-strain"),
    "strip without its mirror": small(geometry="plane-strain", domain={"left": -1}),
    "nearly-PML": small(pml={"form": "nearly"}),
    "nearly-PML in plane strain": small(pml={"form": "nearly"}, geometry="plane-strain"),
    "linear acceleration": small(time={"scheme": "linear-acceleration"}, tolerance=0.02),
    "explosion": small(domain=FULL_SPACE,
                       loads=[{"type": "explosion", "z": -1, "moment": 2, "signal": RICKER}]),
    "lossy mud in a hole": small(
        materials={"mud": {"type": "fluid", "density": 0.5, "cp": 0.9, "q": 20,
                           "reference_frequency": 1}},
        domain={**FULL_SPACE, "regions": [{"material": "mud", "r": [0, 0.2]}]},
        loads=[{"type": "monopole", "z": -0.5, "pressure": 1, "signal": RICKER}],
        receivers=[{"name": "mud", "r": 0, "z": -1.6}], output={"quantities": ["p"]}),
}
PHYSICS["mud with a nearly-PML"] = {**PHYSICS["lossy mud in a hole"], "pml": {"form": "nearly"}}


@pytest.mark.parametrize("name", PHYSICS)
def test_physics_matches_the_oracle(axiwave, name):
    case = PHYSICS[name]
    assert worst(axiwave("run", case).table(), exact_table(case)) < case.get("tolerance", 0.01)


def test_a_record_gives_what_its_formula_gives(axiwave):
    rows = "".join(f"{t:g};{50 * np.sin(np.pi * t / 30) ** 2:.8f}\r\n".replace(".", ",")
                   for t in np.arange(0, 30.1, 0.25))
    Path("drop é.csv").write_text("Drop 1\r\nTime (ms);Load [kN]\r\n" + rows, encoding="utf-16")
    result = axiwave("run", PAVEMENT, *LEAN, "loads.0.force=null",
                     f"loads.0.signal={{type: file, path: {Path('drop é.csv').resolve()}}}")
    assert worst(result.table(), read_table(CASES / "pavement.csv")) < 0.01


def test_a_later_pulse_gives_the_same_waves_later_even_where_they_are_faint(axiwave):
    case = {**shared_case("faint-receiver"), "error_check": False}
    later = 12 * case["output"]["interval"]
    delay = 3 * 6 ** 0.5 / (2 * np.pi * case["loads"][0]["signal"]["frequency"]) + later
    shifted = axiwave("run", case, *LEAN, f"loads.0.signal.delay={delay}",
                      f"time.duration={case['time']['duration'] + later}").table()
    assert worst({name: column[12:] for name, column in shifted.items()},
                 axiwave("run", case, *LEAN).table()) < 1e-3
