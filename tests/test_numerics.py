"""Rates of convergence, conservation, reciprocity and stability."""
import numpy as np
import pytest

from helpers import CASES, LEAN, ONCE, PAPERS, RICKER, ROOT, small, worst
from oracle.exact import exact_table

BOX = {"side": "fixed", "bottom": "fixed"}
WATER = {"water": {"type": "fluid", "density": 0.6, "cp": 0.8}}


@pytest.mark.parametrize("order, sizes", [(1, (1 / 16, 1 / 32)), (2, (1 / 8, 1 / 16)),
                                          (4, (1 / 4, 1 / 8))])
def test_error_in_space_falls_at_the_elements_rate(axiwave, order, sizes):
    case = small(domain={"top": "absorbing", "radius": 1,
                         "layers": [{"material": "soil", "thickness": 2}]},
                 loads=[{"type": "point", "z": -1, "force": 1, "signal": RICKER}],
                 receivers=[{"name": f"p{k}", "r": 0.6 + 0.037 * k, "z": -1.6 - 0.023 * k}
                            for k in range(8)], time={"duration": 3}, tolerance=1e-5,
                 output={"energy": False},
                 pml={"thickness": 0.5, "elements": 12, "reflection": 1e-7, "degree": 2,
                      "scale": 1})
    exact = exact_table(case, 1.3)
    # A receiver close beside the source keeps it from being spread, which has an error of its own.
    case["receivers"].append({"name": "beside", "r": 0, "z": -1.001})
    errors = [worst(axiwave("run", case, ONCE, f"mesh={{order: {order}, size: {size}}}").table(),
                    exact) for size in sizes]
    assert np.log2(errors[0] / errors[1]) > order + 0.6


@pytest.mark.parametrize("scheme, rate", [("average-acceleration", 2), ("trapezoidal", 2),
                                          ("{alpha: 0.1, beta: 0.3025, gamma: 0.6}", 1)])
def test_error_in_time_falls_at_the_schemes_rate(axiwave, scheme, rate):
    case = small(tolerance=1e-3, mesh={"order": 5}, error_check=False)
    exact = exact_table(case)
    errors = [worst(axiwave("run", case, f"time.scheme={scheme}", f"time.step={step}").table(),
                    exact) for step in (0.02, 0.01)]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(rate, abs=0.25)


CLOSED = {
    "solid": small(domain=BOX),
    "plane": small(domain=BOX, geometry="plane-strain"),
    "fluid and solid": small(
        materials=WATER, domain={**BOX, "regions": [{"material": "water", "r": [0.6, 1.5],
                                                     "z": [-1, 0]}]},
        loads=[{"type": "monopole", "r": 1, "z": -0.5, "pressure": 0.1, "signal": RICKER},
               {"type": "disk", "radius": 0.5, "force": 1, "signal": RICKER}]),
}


@pytest.mark.parametrize("name", CLOSED)
def test_a_closed_box_holds_exactly_the_work_done(axiwave, name):
    energy = axiwave("run", CLOSED[name], ONCE, "time.step=0.02",
                     "mesh.size=0.25").table("energy")
    assert energy["total"][-1] > 0
    assert energy["total"] == pytest.approx(energy["work"], abs=1e-10 * energy["work"].max())
    assert energy["total"] == pytest.approx(energy["kinetic"] + energy["strain"], rel=1e-10)


@pytest.mark.parametrize("name", CLOSED)
def test_energy_comes_back_to_true_time(axiwave, name):
    case = {**CLOSED[name], "tolerance": 1e-3, "error_check": False, "mesh": {"size": 0.25}}
    corrected, fine = (axiwave("run", case, f"time.step={step}").table("energy")
                       for step in ("null", 0.002))
    for column in "kinetic", "strain", "work":
        assert corrected[column] == pytest.approx(fine[column], abs=2e-3 * fine["work"].max())


def test_source_and_receiver_can_change_places(axiwave):
    """To rounding, while a receiver close beside each source keeps it from being spread."""
    points = [{"r": 0.4, "z": -0.3}, {"r": 1.1, "z": -0.9}]
    ground = small(materials={"rock": {"density": 2, "cp": 3, "cs": 1.7, "q": 20,
                                       "reference_frequency": 1}},
                   domain={"regions": [{"material": "rock", "r": [0.8, 9], "z": [-9, -0.5]}]},
                   mesh={"order": 3, "size": 0.3, "r": [0.4, 1.1], "z": [-0.3, -0.9]},
                   pml={"thickness": 1, "elements": 3, "reflection": 1e-4, "degree": 2, "scale": 1})
    there, back = (axiwave("run", {
        **ground, "loads": [{"type": "point", "force": 1, "signal": RICKER, **a}],
        "receivers": [{"name": "x", **b}, {**a, "name": "beside", "z": a["z"] - 1e-3}]},
        ONCE).table()["x.uz"]
        for a, b in (points, points[::-1]))
    assert there == pytest.approx(back, abs=1e-9 * np.abs(there).max())


def test_mirrored_sources_equal_their_twins(axiwave):
    force = {"type": "point", "z": -0.4, "force": 1, "signal": RICKER}
    blast = {"type": "explosion", "r": 0, "z": -1, "moment": 0.1, "signal": RICKER}
    case = small(geometry="plane-strain", loads=[{**force, "r": 0.3}, blast], tolerance=0.003)
    whole = {**case, "loads": [*case["loads"], {**force, "r": -0.3}]}
    half, both = axiwave("run", case, out="half"), axiwave("run", whole, "domain.left=-1.5")
    assert worst(half.table(), both.table()) < 0.006
    assert half.table("energy")["total"][-60] == pytest.approx(both.table("energy")["total"][-60],
                                                               rel=0.02)


def test_a_horizontal_force_is_a_vertical_one_turned(axiwave):
    case = small(geometry="plane-strain", domain={"top": "absorbing", "left": -1.5, "layers": [
        {"material": "soil", "thickness": 3}]})
    source = {"type": "point", "z": -1.5, "signal": RICKER}
    down = axiwave("run", {**case, "loads": [{**source, "force": 1}],
                           "receivers": [{"name": "x", "r": 0.4, "z": -2.5}]}).table()
    along = axiwave("run", {**case, "loads": [{**source, "horizontal": 1}],
                            "receivers": [{"name": "x", "r": 1, "z": -1.1}]}).table()
    assert worst({**down, "x.ur": along["x.uz"], "x.uz": -along["x.ur"]}, down) < 0.01


def test_the_tube_wave_has_its_low_frequency_speed(axiwave):
    table = axiwave("run", CASES / "borehole-fast.yaml", *LEAN, "loads.0.signal.frequency=50",
                    "loads.0.z=-10", "time.duration=0.11", "output.interval=1e-4",
                    "receivers=[{name: r, r: 0, z: [-40, -70]}]").table()
    match = np.correlate(table["r2.p"], table["r1.p"], "full")
    top = match.argmax()
    shift = np.roots(np.polyder(np.polyfit([-1, 0, 1], match[top - 1:top + 2], 2)))[0]
    speed = 30 / ((top + shift - len(table["time"]) + 1) * 1e-4)
    assert speed == pytest.approx(1500 / np.sqrt(1 + 1000 * 1500 ** 2 / (2350 * 2032 ** 2)),
                                  rel=0.005)


def test_a_fluids_surface_is_free_of_pressure(axiwave):
    table = axiwave("run", {**small(
        materials=WATER, domain={"layers": [{"material": "water"}]},
        loads=[{"type": "monopole", "z": -0.5, "pressure": 1, "signal": RICKER}],
        receivers=[{"name": "x", "r": 0.8, "z": -0.7}]), "output": {"snapshots": 0}}).table()
    assert list(table) == ["time", "x.ur", "x.uz", "x.p"]
    exact = 0
    for sign, distance in (1, np.hypot(0.8, 0.2)), (-1, np.hypot(0.8, 1.2)):
        x = np.pi * (table["time"] - distance / 0.8) - 1.5 * 6 ** 0.5
        exact += sign * (1 - 2 * x * x) * np.exp(-x * x) / distance
    assert worst(table, {"time": table["time"], "x.p": exact}) < 0.01


@pytest.mark.parametrize("order, size, bar", [(1, 0.04, 0.06), (2, 0.1, 0.02)])
@pytest.mark.parametrize("geometry", ["axisymmetric", "plane-strain"])
@pytest.mark.long
def test_the_nodal_pairs_converge_to_the_exact_answer(axiwave, geometry, order, size, bar):
    case = small(formulation="nodal", geometry=geometry, mesh={"order": order, "size": size},
                 time={"step": 0.01}, error_check=False,
                 pml={"thickness": 0.6, "elements": 12 // order, "reflection": 1e-4, "degree": 2})
    assert worst(axiwave("run", case).table(), exact_table(case)) < bar


def test_a_dashpot_absorbs_most_and_a_pml_far_more(axiwave):
    case = small(time={"duration": 6}, error_check=False)
    left = [axiwave("run", case, f"pml.form={form}").table("energy")["total"]
            for form in ("dashpot", "stretched")]
    assert 10 * left[1][-1] < left[0][-1] < 0.01 * left[0].max()


def test_the_alpha_formula_gives_way_past_its_limit(axiwave):
    case = small(mesh={"size": 0.25}, time={"duration": 40}, pml={
        "thickness": 0.2, "elements": 4, "reflection": 1e-8, "degree": 2, "shift": 0, "scale": 1})
    assert axiwave("run", case, ONCE, "time.step=0.01").json()["scheme"] == "average-acceleration"
    assert axiwave("run", case, "time.step=0.1").json()["scheme"] == "trapezoidal"
    asked = axiwave("check", case, "time.step=0.1", "time.scheme=average-acceleration")
    assert "use time.scheme: trapezoidal" in asked.err


def test_the_nodal_system_stays_stable_where_fine_cells_cross_its_pml(axiwave):
    case = small(formulation="nodal", time={"duration": 45, "step": 0.02}, domain={"radius": 0.6},
                 mesh={"size": 0.3, "refine": [{"z": [-0.04, 0], "size": 0.01}]}, receivers=None,
                 pml={"thickness": 0.5, "elements": 5, "reflection": 1e-8, "degree": 2})
    energy = axiwave("run", case, "time.scheme=average-acceleration").json()["energy"]
    assert energy["final"] < 1e-5 * energy["peak"]
    axiwave("run", case, "time.scheme={alpha: 0.0833333, beta: 0.25, gamma: 0.5}", status=3)


def test_an_unstable_step_stops_the_run(axiwave):
    failed = axiwave("run", small(mesh={"size": 0.1}), "time.step=0.1",
                     "time.scheme=linear-acceleration", status=3)
    assert "shorten time.step" in failed.err and not failed.folder.exists()


@pytest.mark.parametrize("method", ["implicit", "explicit"])
def test_a_medium_with_backward_waves_grows_unless_the_planner_damps_it(axiwave, method):
    case, coarse = CASES / "unstable-medium.yaml", [
        ONCE, "tolerance=0.3", "output.snapshots=0", f"method={method}"]
    energy = axiwave("run", case, *coarse).json()["energy"]
    assert energy["final"] < 1e-6 * energy["peak"]
    assert "multiaxial" in axiwave("run", case, *coarse, "pml.multiaxial=0", status=3).err


@pytest.mark.long
@pytest.mark.parametrize("case, duration", [
    (CASES / "pavement-bedrock.yaml", 5), (CASES / "slab-impact.yaml", 0.02),
    (CASES / "unstable-medium.yaml", 100), (ROOT / "inputs/borehole-fast.yaml", 0.04),
    (ROOT / "inputs/borehole-cased.yaml", 0.04),
    *((path, None) for path in sorted(PAPERS.glob("[xp]*.yaml")))])
def test_long_runs_do_not_grow(axiwave, case, duration):
    lasting = [f"time.duration={duration}"] if duration else []
    total = np.abs(axiwave("run", case, ONCE, "output.snapshots=0",
                           *lasting).table("energy")["total"])
    early, late = np.array_split(total[len(total) // 3:], 2)
    assert late.max() <= max(1.05 * early.max(), 1e-8 * total.max())


@pytest.mark.long
@pytest.mark.parametrize("name, peak", [("halfspace", 1.125e-3), ("two-layers", 5.63e-4)])
def test_the_published_examples_have_their_energy(axiwave, name, peak):
    summary = axiwave("run", CASES / f"{name}-published.yaml").json()
    assert summary["energy"]["peak"] == pytest.approx(peak, rel=0.01)
    assert summary["energy"]["final"] < (1e-6 if name == "halfspace" else 1e-4) * peak
