"""paper.py [SECTION...]: remakes the results and figures of Kucukcoban and Kallivokas.

The sections are condensed, nodal, layers, reflections, endurance and pairs. The figures go to the
plots/ of each folder in results/benchmarks.
"""
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import harness
from harness import (BUILD, LEAN, ONCE, PAPERS, RESULTS, Outcome, finish, head, held, misfits,
                     percent, row)

EXAMPLE_1 = PAPERS / "kucukcoban-example-1.yaml"
COARSE = ["mesh.size=0.25", "mesh.refine=null", "output.snapshots=0"]


def solve(name: str, case: Path, settings: list[str], command: Sequence[str] = ("run",)) -> Outcome:
    """Once, on the paper's own settings."""
    return harness.solve(name, case, [ONCE, *settings], command)


def draw(outcome: Outcome) -> None:
    subprocess.run([BUILD / "axiwave", "plot", outcome.folder], check=True, capture_output=True)


def draw_decay(name: str, outcomes: dict[str, Outcome]) -> None:
    figure = Figure((7, 4), layout="constrained")
    panel = figure.subplots()
    for label, outcome in outcomes.items():
        energy = outcome.table("energy")
        panel.semilogy(energy["time"], energy["total"], lw=1, label=f"R = {label}")
    peak = energy["total"].max()
    panel.set(xlabel="time (s)", ylabel="total energy (J)", ylim=(1e-11 * peak, 3 * peak))
    panel.legend(fontsize="small")
    figure.savefig(RESULTS / f"{name}.png", dpi=110)


def example_1(formulation: str) -> None:
    outcome = solve(f"example-1-{formulation}", EXAMPLE_1,
                    [f"formulation={formulation}", "output.snapshots=10"], ["verify"])
    error, misfit = outcome.json("verify")["max_error_percent"], outcome.misfit("halfspace")
    head("Example 1", "unknowns", "largest e(t)", "misfit to the exact table", "energy left")
    row(formulation, outcome.json()["unknowns"], held(f"{error:.2g}%", error < 0.18),
        held(percent(misfit), misfit <= (0.02 if formulation == "nodal" else 0.015)),
        f"{outcome.energy_left():.1e}")
    draw(outcome)


def example_2(reflection: str, shift: float) -> Outcome:
    """The paper's mesh and PML. The corrected step is longer than theirs, and more accurate."""
    outcome = solve(f"example-2-{reflection}-{shift}", PAPERS / "kucukcoban-example-2.yaml",
                    [f"pml.reflection={reflection}", f"pml.shift={shift}", "time={duration: 8}",
                     "output.snapshots=10"], ["verify"])
    verdict, error = outcome.json("verify"), outcome.table("error")
    row(reflection, shift, f"{error['error_percent'][error['time'] <= 5].max():.2g}%",
        f"{verdict['max_error_percent']:.2g}%", percent(max(verdict["receivers"].values())),
        percent(outcome.misfit("two-layers")), f"{outcome.energy_left():.1e}",
        "yes" if "grows late" in outcome.messages else "no")
    return outcome


def layers() -> None:
    head("Example 2: R", "shift (1/s)", "e(t) up to 5 s", "up to 8 s", "worst receiver",
         "against the exact table", "energy left", "warns of growth")
    outcomes = {reflection: example_2(reflection, 0)
                for reflection in ("1e-2", "1e-4", "1e-6", "1e-8")}
    draw(outcomes["1e-8"])
    draw_decay("example-2-energy", {**outcomes, "1e-8, shifted": example_2("1e-8", 2)})


def reflections() -> None:
    head("Example 1: R", "energy left after 5 s")
    outcomes = {}
    for power in range(1, 9):
        outcomes[f"1e-{power}"] = outcome = solve(
            f"reflection-{power}", EXAMPLE_1,
            [f"pml.reflection=1e-{power}", "mesh={order: 5, size: 0.4}", "time={duration: 5}",
             "time.scheme=average-acceleration", "output.snapshots=0"])
        left = outcome.energy_left()
        row(f"1e-{power}", held(f"{left:.1e}", power < 6 or left < 1e-5))
    draw_decay("example-1-energy", outcomes)


def endurance() -> None:
    outcome = solve("endurance", EXAMPLE_1,
                    [*COARSE, "time.step=0.2 ms", "time.duration=40", "output.interval=0.1"])
    total = outcome.table("energy")["total"]
    half, last = total[len(total) // 2] / total.max(), total[-1] / total.max()
    head("steps of 0.2 ms", "energy left at 20 s", "at 40 s")
    row(outcome.json()["steps"], f"{half:.1e}", held(f"{last:.1e}", last < half))
    draw(outcome)


def pairs() -> None:
    """A buried receiver's error against order 8, at the same step."""
    small = [*LEAN, "domain.radius=3", "domain.layers.0.thickness=3", "time.duration=1.6",
             "loads.0.signal.frequency=1.5", "time.step=0.005", "pml.reflection=1e-6",
             "receivers=[{name: buried, r: 2, z: -2}]"]
    exact = solve("pairs", EXAMPLE_1, [*small, "mesh={order: 8, size: 0.25}"]).table()
    head("formulation", "order", "element sizes (m)", "errors", "rate")
    for formulation in "nodal", "condensed":
        for order, sizes in (1, [0.25, 0.125, 0.0625]), (2, [0.5, 0.25, 0.125]):
            errors = [max(misfits(solve("pairs", EXAMPLE_1, [
                *small, f"formulation={formulation}", f"mesh={{order: {order}, size: {size}}}",
                f"pml.elements={round(2 / size)}"]).table(), exact).values()) for size in sizes]
            rate = np.polyfit(np.log(sizes), np.log(errors), 1)[0]
            row(formulation, order, ", ".join(map(str, sizes)), ", ".join(map(percent, errors)),
                held(f"{rate:.1f}", rate > 1.5))


SECTIONS = {"condensed": lambda: example_1("condensed"), "nodal": lambda: example_1("nodal"),
            "layers": layers, "reflections": reflections, "endurance": endurance, "pairs": pairs}

if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
    finish()
