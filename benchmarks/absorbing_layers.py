"""absorbing_layers.py [MODEL...]: each kind of absorbing edge on the models of inputs/papers.

The error is a receiver's largest, over its peak, against the enlarged domain while the waves pass.
The late energy is what is left of the peak after the paper's full duration.
"""
import math
import sys

import numpy as np

from harness import LEAN, PAPERS, Outcome, Table, finish, head, held, percent, row, solve

# While the waves pass, in seconds; the pulse's frequency; and the bar for the planner's layer.
MODELS = {"xie-half-plane": (6, 2.5, 0.01), "xie-medium-iii": (10, 1, 0.02),
          "xie-medium-iv": (10, 1, 0.01), "xie-apatite": (1e-4, 1.7e5, 0.01),
          "xie-four-layers": (1.2, 10, 0.01), "ping-case-1": (0.2, 40, 0.01),
          "ping-case-2": (12, 0.9, 0.02), "ping-case-3": (0.25, 40, 0.01),
          "zhuang-lossy": (0.6, 15, 0.01), "zhuang-anisotropic": (0.6, 15, 0.01),
          "zhuang-fluid-solid": (0.4, 40, 0.01)}
# Xie's own layer: its thickness, its multi-axial ratio, and the bar.
XIE = {"xie-medium-iii": (2.25, 0.25, 0.02), "xie-medium-iv": (2.25, 0.1, 0.015),
       "xie-apatite": (0.0225, 0.1, 1)}


def forms(model: str) -> dict[str, tuple[str, float]]:
    """Each form's `pml`, and its bar. The planner fills in what they leave out."""
    _, frequency, bar = MODELS[model]
    found = {"planner": ("{}", bar), "dashpot": ("{form: dashpot}", math.inf),
             "classical": ("{shift: 0, multiaxial: 0, scale: 1}", math.inf),
             "shifted": (f"{{shift: {math.pi * frequency}, shift_degree: 1, multiaxial: 0}}",
                         math.inf),
             "multi-axial": (f"{{multiaxial: {0.25 if '2' in model or 'iii' in model else 0.1}}}",
                             math.inf),
             "nearly": ("{form: nearly}", math.inf)}
    if model in XIE:
        thickness, ratio, bar = XIE[model]
        found["Xie's"] = (f"{{thickness: {thickness}, elements: 9, degree: 2, reflection: 3e-3, "
                          f"scale: 1, shift: {3 * math.pi * frequency}, shift_degree: 1, "
                          f"multiaxial: {ratio}}}", bar)
    return found


def largest_error(outcome: Outcome, reference: Table) -> float:
    result, worst = outcome.table(), 0.0
    for receiver in {name.rpartition(".")[0] for name in list(reference)[1:]}:
        names = [f"{receiver}.ur", f"{receiver}.uz"]
        exact = np.array([reference[name] for name in names])
        error = np.array([result[name][:exact.shape[1]] for name in names]) - exact
        worst = max(worst, np.hypot(*error).max() / np.hypot(*exact).max())
    return worst


def compare(model: str) -> None:
    case = PAPERS / f"{model}.yaml"
    common = ["tolerance=0.03", "output.snapshots=0"]
    early = [*common, *LEAN, f"time.duration={MODELS[model][0]}"]
    verified = solve(f"{model}-enlarged", case, early, ["verify"])
    verified.json()
    reference, cheapest = verified.table("reference"), 0.0
    for form, (layer, bar) in forms(model).items():
        short = solve(model, case, [*early, f"pml={layer}"])
        error = math.inf if short.status else largest_error(short, reference)
        seconds = math.nan if short.status else short.json()["seconds"]["steps"]
        cheapest = cheapest or seconds
        long = solve(f"{model}-long", case, [*common, "tolerance=0.15", f"pml={layer}",
                                             f"output.interval={MODELS[model][0] / 10}"])
        grew = long.status or "grows late" in long.messages
        late = "stops: unstable" if long.status else f"{long.energy_left():.0e}"
        row(model, form, held("stops" if short.status else percent(error), error <= bar),
            held(late + (", growing" if grew and not long.status else "")
                 + (", after a safer retry" if "safer" in long.messages and not grew else ""),
                 form != "planner" or not grew),
            "" if short.status else f"{seconds / cheapest:.1f}")


if __name__ == "__main__":
    head("model", "form", "error", "late energy", "cost")
    for name in sys.argv[1:] or MODELS:
        compare(name)
    finish()
