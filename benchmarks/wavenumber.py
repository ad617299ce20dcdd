"""wavenumber.py GRT LIBOP: wavenumber integration beside its peers, and how its time grows.

GRT is PyGRT's built program `grt`, and LIBOP is OpenPave's built library libop.so.
"""
import ctypes as c
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import yaml

from harness import BUILD, CASES, RESULTS, ROOT, finish, head, held, percent, row, solve

sys.path.insert(0, str(BUILD / "python"))
from axiwave import library as api  # noqa: E402
from axiwave.cases import loaded  # noqa: E402

REPEATS, STATIONS = 7, 400
METHOD = ["method=wavenumber"]
# The peer's rows of thickness, cp, cs, density, qp and qs; its options; the source's depth; the
# receivers' distances at each depth; and the least ratio. It counts in km, which stand for 1 m,
# for 1 km and for 10 m, the last with a second for 10 ms.
GRT: dict[str, tuple[str, str, float, dict[float, str], int]] = {
    "two-layers": ("2 4.7357 2.9 2.2 1e9 1e9\n0 9.4877 5.81 2.2 1e9 1e9\n",
                   "-N210/0.04+w1+a+f -L14", 0, {0: "5", 2: "0,2.5", 5: "0,5"}, 10),
    "buried-force": ("0 3 1.9 2.5 30 30\n", "-N64/0.01+w1.5+a+f -BhH", 0.1,
                     {0.49: "0.4", 0.1: "0.4", 0.4: "0"}, 2),
    "hammer-survey": ("0.08 0.2226 0.119 1.85 20 20\n0.1 0.2376 0.127 1.9 20 20\n"
                      "0.8 1.5 0.167 1.95 20 20\n0 1.5 0.189 1.95 20 20\n",
                      "-N534/0.15+w1.5+a+f -L15", 0, {0: "1,3.2,5.6"}, 10)}
OFFSETS = np.array([0, 200, 300, 450, 600, 900, 1200, 1500, 1800.])  # mm
START = np.array([3e9, 2.5e8, 1e8])
KEYS = [f"materials.{name}.young" for name in ("asphalt", "base", "subgrade")]
STATIC = {"analysis": "static", "time": None, "loads.0.signal": None}


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(*works: Callable[[], object], repeats: int = REPEATS) -> list[float]:
    turns = [[timed(work) for work in works] for _ in range(repeats)]
    return [median(own) for own in zip(*turns)]


def run_grt(program: str, name: str) -> None:
    model, options, source, depths, _ = GRT[name]
    (RESULTS / "grt-model").write_text(model)
    for depth, distances in depths.items():
        subprocess.run([program, "greenfn", "-Mgrt-model", "-Ogrt", "-Gv", "-P1", "-s",
                        f"-D{source}/{depth}", f"-R{distances}", *options.split()],
                       cwd=RESULTS, check=True, capture_output=True)


def race_grt(program: str) -> None:
    head("case", "PyGRT (ms)", "axiwave (ms)", "its misfit", "ratio")
    for name, (*_, least) in GRT.items():
        theirs, ours = in_turns(lambda: run_grt(program, name),
                                lambda: solve(name, CASES / f"{name}.yaml", METHOD))
        misfit = solve(name, CASES / f"{name}.yaml", METHOD).misfit(name)
        row(name, f"{1e3 * theirs:.0f}", f"{1e3 * ours:.1f}", held(percent(misfit), misfit < 0.01),
            held(f"{theirs / ours:.1f}", theirs >= least * ours))


def doubles(values: Any) -> Any:
    return (c.c_double * len(values))(*values)


class OpenPave:
    """The pavement of inputs/survey.yaml under 50 kN, in mm and kPa."""

    def __init__(self, path: str) -> None:
        self.library, self.count = c.CDLL(path), len(OFFSETS)
        self.zeros, self.offsets = doubles([0] * self.count), doubles(OFFSETS)
        self.thicknesses, self.rest = doubles([150, 300, 0]), (
            doubles([0.35, 0.35, 0.4]), doubles([1, 1, 1]), 1, self.zeros, self.zeros,
            doubles([5e7]), self.zeros, doubles([150]), self.count)
        self.results = doubles([0] * 27 * self.count)

    def solve(self, kilopascals: Any) -> None:
        self.library.OP_LE_Calc(0x101, 3, self.thicknesses, kilopascals, *self.rest, self.offsets,
                                self.zeros, self.zeros, self.zeros, self.results)

    def basin(self, moduli: Any) -> Any:
        self.solve(doubles(moduli / 1e3))
        return np.array(self.results[14::27])

    def fit(self, basin: Any) -> Any:
        moduli = doubles(START / 1e3)
        self.library.OP_LE_BackCalc(*map(c.c_double, (1e-4, 5e-4, 1e-4)), 5, 3, self.thicknesses,
                                    moduli, *self.rest, 1, self.offsets, self.zeros, doubles(basin))
        return 1e3 * np.array(moduli)


def race_basins(peer: OpenPave, roads: Any) -> None:
    """Ours are the trial runs of a fit, which follow one plan."""
    changes = {**STATIC, "tolerance": 1e-3, "error_check": False, "method": "wavenumber",
               "output.quantities": ["uz"],
               "receivers": [{"name": "d", "z": 0, "r": (OFFSETS / 1e3).tolist()}]}
    trials, plan, result, library = c.c_void_p(), c.c_void_p(), c.c_void_p(), api.library()
    with loaded(ROOT / "inputs/survey.yaml", changes) as subject:
        api.call("trials_create", api.session(), subject, 3, api.text_array(KEYS), c.byref(trials))
    api.call("trials_plan", trials, doubles(START), c.byref(plan))
    options, ours_in, theirs_in = (c.byref(api.Options(like=plan)), [*map(doubles, roads)],
                                   [*map(doubles, roads / 1e3)])

    def run(moduli: Any) -> None:
        library.aw_result_destroy(result)
        library.aw_trials_run(trials, moduli, options, c.byref(result), None)

    def misfit(moduli: Any) -> float:
        run(doubles(moduli))
        basin = [-1e3 * library.aw_result_history(result, k)[0] for k in range(len(OFFSETS))]
        return float(np.abs(basin / peer.basin(moduli) - 1).max())

    theirs, ours = in_turns(lambda: [*map(peer.solve, theirs_in)], lambda: [*map(run, ours_in)])
    apart = max(map(misfit, roads))
    row("a static basin in a fit", f"{1e3 * theirs / len(roads):.3f}",
        f"{1e3 * ours / len(roads):.3f}", held(f"{percent(apart)} from the peer's", apart < 1e-3),
        held(f"{theirs / ours:.1f}", theirs >= 3 * ours))


def backcalculate(settings: Sequence[str]) -> Any:
    shutil.rmtree(RESULTS / "survey", ignore_errors=True)
    outcome = solve("survey", ROOT / "inputs/survey.yaml", settings, [
        "backcalculate", f"--data={RESULTS / 'basins.csv'}",
        "--offsets=" + ",".join(map(str, OFFSETS / 1e3)),
        *(f"--free={key}={start / 10},{start * 10}" for key, start in zip(KEYS, START))])
    if outcome.status:
        sys.exit(outcome.messages)
    return np.loadtxt(outcome.folder / "stations.csv", delimiter=",", skiprows=1,
                      usecols=(4, 7, 10))


def race_stations(peer: OpenPave, roads: Any) -> None:
    basins = np.array([peer.basin(moduli) for moduli in roads]).round(4)
    np.savetxt(RESULTS / "basins.csv",
               np.column_stack([np.arange(len(roads)), np.full(len(roads), 50), basins]), "%g", ",",
               header="station,force (kN)," + ",".join(f"D{k + 1} (mm)" for k in range(9)),
               comments="")
    static = [f"{key}={value or 'null'}" for key, value in STATIC.items()]
    theirs, *ours = in_turns(lambda: [*map(peer.fit, basins)], lambda: backcalculate(static),
                             lambda: backcalculate([]), repeats=3)
    off = [np.median(np.abs(found / roads - 1))
           for found in (backcalculate(static), np.array([*map(peer.fit, basins)]))]
    notes = f"moduli {percent(off[0])} off, and the peer's {percent(off[1])}", ""
    for name, own, least, note in zip(("static", "from the pulse's peaks"), ours, (4, 0.8), notes):
        row(f"a station with its ranges, {name}", f"{1e3 * theirs / len(roads):.1f}",
            f"{1e3 * own / len(roads):.2f}", note,
            held(f"{theirs / own:.1f}", theirs >= least * own))


def hammer(layers: int = 1, receivers: int = 24, duration: float = 0.8) -> Path:
    """hammer-survey, with each layer cut into so many."""
    case = yaml.safe_load((CASES / "hammer-survey.yaml").read_text())
    *finite, last = case["domain"]["layers"]
    case["domain"]["layers"] = [*({**layer, "thickness": layer["thickness"] / layers}
                                  for layer in finite for _ in range(layers)), last]
    case["receivers"] = [{"name": "g", "z": 0, "r": {"from": 10, "to": 56, "count": receivers}}]
    case["time"] = {"duration": duration, "max_frequency": 400}
    path = RESULTS / f"hammer-{layers}-{receivers}-{duration}.yaml"
    path.write_text(yaml.safe_dump({**case, "method": "wavenumber"}))
    return path


def show_growth() -> None:
    head("hammer-survey with 24 receivers, at ten times the", "time", "memory (MB)")
    base = hammer()
    for name, path in (("layers", hammer(layers=10)), ("receivers", hammer(receivers=240)),
                       ("frequencies", hammer(duration=8))):
        small, large = in_turns(lambda: solve("growth", base), lambda: solve("growth", path))
        memory = solve("growth", path).json()["peak_memory"] / 1e6
        row(name, held(f"{large / small:.1f} times", large <= 10 * small),
            held(f"{memory:.0f}", memory < 200))


def show_threads() -> None:
    def run(threads: int, *names: str) -> None:
        for process in [subprocess.Popen(
                [BUILD / "axiwave", "run", CASES / "borehole-cased.yaml", "--quiet",
                 "--set=method=wavenumber", "--set=time.duration=10 ms", f"--threads={threads}",
                 "-o", RESULTS / name], stdout=subprocess.DEVNULL) for name in names]:
            process.wait()

    one, two, apart = in_turns(lambda: run(1, "a"), lambda: run(2, "a"), lambda: run(1, "a", "b"))
    head("borehole-cased over 10 ms", "gain")
    row("two separate runs", f"{2 * one / apart:.2f}")
    row("two threads", held(f"{one / two:.2f}", one / two >= 0.9 * 2 * one / apart))


def main(grt: str, libop: str) -> None:
    RESULTS.mkdir(parents=True, exist_ok=True)
    cores, peer = os.sched_getaffinity(0), OpenPave(libop)
    os.sched_setaffinity(0, {max(cores)})
    race_grt(grt)
    roads = START * np.exp(np.random.default_rng(1).uniform(-0.8, 0.8, (STATIONS, 3)))
    head("work", "OpenPave (ms)", "axiwave (ms)", "accuracy", "ratio")
    race_basins(peer, roads)
    race_stations(peer, roads)
    show_growth()
    os.sched_setaffinity(0, cores)
    show_threads()


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(os.path.abspath(sys.argv[1]), os.path.abspath(sys.argv[2]))
    finish()
