"""absorbing_layers.py [MODEL...]: each kind of absorbing edge on the models of inputs/papers.

The error is a receiver's largest, over its peak, against the enlarged domain while the waves pass.
The late energy is what is left of the peak after the paper's full duration.
"""
import math
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from harness import LEAN, ONCE, PAPERS, Outcome, Table, finish, head, held, percent, row, solve


class Model(NamedTuple):
    passing: float  # the time in which the waves pass, in seconds
    frequency: float
    bar: float = 0.01  # for the planner's layer
    multiaxial: float = 0.1
    xie: tuple[float, float] | None = None  # the thickness of Xie's own layer, and its bar


MODELS = {"xie-half-plane": Model(6, 2.5),
          "xie-medium-iii": Model(10, 1, 0.02, 0.25, (2.25, 0.02)),
          "xie-medium-iv": Model(10, 1, xie=(2.25, 0.015)),
          "xie-apatite": Model(1e-4, 1.7e5, xie=(0.0225, math.inf)),
          "xie-four-layers": Model(1.2, 10),
          "ping-case-1": Model(0.2, 40),
          "ping-case-2": Model(12, 0.9, 0.02, 0.25),
          "ping-case-3": Model(0.25, 40),
          "zhuang-lossy": Model(0.6, 15),
          "zhuang-anisotropic": Model(0.6, 15),
          "zhuang-fluid-solid": Model(0.4, 40)}


def forms(model: Model) -> dict[str, tuple[str, float]]:
    """Each form's `pml`, and its bar. The planner fills in what they leave out."""
    shift = math.pi * model.frequency
    found = {"planner": ("{}", model.bar), "dashpot": ("{form: dashpot}", math.inf),
             "classical": ("{shift: 0, multiaxial: 0, scale: 1}", math.inf),
             "shifted": (f"{{shift: {shift}, shift_degree: 1, multiaxial: 0}}", math.inf),
             "multi-axial": (f"{{multiaxial: {model.multiaxial}}}", math.inf),
             "nearly": ("{form: nearly}", math.inf),
             "split": (f"{{form: split, multiaxial: {max(model.multiaxial, 0.15)}}}", math.inf)}
    if model.xie:
        found["Xie's"] = (f"{{thickness: {model.xie[0]}, elements: 9, degree: 2, "
                          f"reflection: 3e-3, scale: 1, shift: {3 * shift}, shift_degree: 1, "
                          f"multiaxial: {model.multiaxial}}}", model.xie[1])
    return found


def early(name: str) -> list[str]:
    return [*LEAN, ONCE, "method=elements", f"time.duration={MODELS[name].passing}"]


def enlarged(name: str) -> Table:
    verified = solve(f"{name}-enlarged", PAPERS / f"{name}.yaml", early(name), ["verify"])
    verified.json()
    return verified.table("reference")


def late_energy(name: str, form: str, layer: str) -> str:
    long = solve(f"{name}-{form}-long", PAPERS / f"{name}.yaml",
                 [ONCE, "output.snapshots=0", "tolerance=0.15", f"pml={layer}",
                  f"output.interval={MODELS[name].passing / 10}"])
    if long.status:
        return held("stops" if "Likely cause" in long.messages else long.json(), form != "planner")
    if "grows late" in long.messages:
        return held(f"{long.energy_left():.0e}, growing", form != "planner")
    return f"{long.energy_left():.0e}" + (", after a retry" if "safer" in long.messages else "")


def largest_error(outcome: Outcome, reference: Table) -> float:
    result, worst = outcome.table(), 0.0
    for receiver in {name.rpartition(".")[0] for name in list(reference)[1:]}:
        names = [f"{receiver}.ur", f"{receiver}.uz"]
        exact = np.array([reference[name] for name in names])
        error = np.array([result[name][:exact.shape[1]] for name in names]) - exact
        worst = max(worst, np.hypot(*error).max() / np.hypot(*exact).max())
    return worst


def compare(names: list[str]) -> None:
    """What is not timed shares the cores, and comes first."""
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        references = {name: pool.submit(enlarged, name) for name in names}
        late = {(name, form): pool.submit(late_energy, name, form, layer)
                for name in names for form, (layer, _) in forms(MODELS[name]).items()}
    head("model", "form", "error", "late energy", "cost")
    for name in names:
        planned = 0.0
        for form, (layer, bar) in forms(MODELS[name]).items():
            short = solve(name, PAPERS / f"{name}.yaml", [*early(name), f"pml={layer}"])
            if short.status:
                row(name, form, held("stops", bar == math.inf), late[name, form].result(), "")
                continue
            error = largest_error(short, references[name].result())
            seconds = short.json()["seconds"]["steps"]
            planned = planned or seconds
            row(name, form, held(percent(error), error <= bar), late[name, form].result(),
                f"{seconds / planned:.1f}")


if __name__ == "__main__":
    compare(sys.argv[1:] or list(MODELS))
    finish()
