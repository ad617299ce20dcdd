"""With only the physics given, answers are within the tolerance of the exact ones."""
import os
from pathlib import Path

import numpy as np
import pytest

from helpers import CASES, LEAN, PAVEMENT, RICKER, read_table, shared_case, small, worst
from oracle import sites
from oracle.exact import exact_table

FULL_SPACE = {"top": "absorbing", "layers": [{"material": "soil", "thickness": 2}]}
ALL = "ur uz vr vz ar az srr stt szz srz err ett ezz".split()


@pytest.mark.parametrize("name", ["pavement", "pavement-strains", "pavement-bedrock", "wet-soil",
                                  "pavement-viscoelastic", "buried-force", "cavity", "zinc",
                                  "halfspace", "strip-layers"])
def test_case_matches_its_table(axiwave, name):
    result = axiwave("run", CASES / f"{name}.yaml", *LEAN)
    assert worst(result.table(), read_table(CASES / f"{name}.csv")) < 0.01
    assert result.json()["factorizations"] == 1


def test_a_tighter_tolerance_is_met(axiwave):
    result = axiwave("run", PAVEMENT, *LEAN, "tolerance=0.001")
    assert worst(result.table(), read_table(CASES / "pavement.csv")) < 0.001


@pytest.mark.parametrize("name", ["buried-force", "cavity", "borehole-slow",
                                  pytest.param("wet-soil", marks=pytest.mark.long)])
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


def test_a_jump_gets_a_stated_band_limit(axiwave):
    Path("square.csv").write_text("0,1\n1,1\n")
    case = small()
    case["loads"][0]["signal"] = {"type": "file", "path": "square.csv"}
    assert "the band is limited to" in axiwave("check", case).err


def test_a_coarse_mesh_or_step_is_told_the_size_that_does(axiwave):
    case = small(mesh={"size": 0.5}, time={"step": 0.1})
    warnings = axiwave("check", case).err
    size, step = (warnings.split(key)[1].split()[0] for key in ("mesh.size", "time.step"))
    result = axiwave("run", case, f"mesh.size={size}", f"time.step={step}")
    assert worst(result.table(), exact_table(case)) < 0.02


def test_a_later_pulse_gives_the_same_waves_later_even_where_they_are_faint(axiwave):
    """Over bedrock this site's far receiver moves 10,000 times less than its centre."""
    case = sites.draw(2029)
    later = 12 * case["output"]["interval"]
    delay = 3 * 6 ** 0.5 / (2 * np.pi * case["loads"][0]["signal"]["frequency"]) + later
    shifted = axiwave("run", case, *LEAN, f"loads.0.signal.delay={delay}",
                      f"time.duration={case['time']['duration'] + later}").table()
    assert worst({name: column[12:] for name, column in shifted.items()},
                 axiwave("run", case, *LEAN).table()) < 1e-3


def site_table(seed, case):
    """Tables take a minute each, so AXIWAVE_SITE_TABLES may name a folder that keeps them. A site
    whose two evaluations disagree has no table to be judged by."""
    folder = os.environ.get("AXIWAVE_SITE_TABLES")
    path = Path(folder or ".") / f"s{seed:04d}.csv"
    if not path.exists():
        rough, table = exact_table(case), exact_table(case, 1.3)
        np.savetxt(path, np.transpose(list(table.values()))[:None if worst(rough, table) < 2e-3
                                                            else 0],
                   delimiter=",", header=",".join(table), comments="")
    return read_table(path)


@pytest.mark.long
@pytest.mark.parametrize("seeds", [range(1, 81), range(1001, 1061), range(2001, 2056),
                                   range(3001, 3061)],
                         ids=["first", "second", "third", "untouched"])
def test_random_sites_are_within_tolerance_or_warned_of(axiwave, seeds):
    errors = []
    for seed in seeds:
        case = sites.draw(seed)
        if table := site_table(seed, case):
            result = axiwave("run", case, *LEAN)
            errors.append(worst(result.table(), table))
            assert errors[-1] < 0.02 or result.json()["warnings"], seed
    within = np.mean(np.array(errors) <= 0.01)
    print(f"{len(errors)} sites, {100 * within:.0f}% within tolerance, median "
          f"{100 * np.median(errors):.2g}%, worst {100 * max(errors):.2g}%")
    assert len(errors) >= 40 and within >= 0.95
