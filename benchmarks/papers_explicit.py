"""papers_explicit.py: the examples of Ping and of Xie, stepped explicitly with their own layers.

The columns are those of absorbing_layers.py.
"""
import math
import os
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from absorbing_layers import MODELS, early, enlarged, forms, largest_error
from harness import ONCE, PAPERS, finish, head, held, percent, row, solve

EXPLICIT = "method=explicit"


class Ping(NamedTuple):
    thickness: float
    elements: int
    size: float  # of the elements, of order 4
    degree: int
    ratios: tuple[float, float]  # of the side and the bottom


PINGS = {"ping-case-1": Ping(8, 8, 1, 4, (0.6, 0.6)),
         "ping-case-2": Ping(2.46, 15, 0.3, 5, (0.3, 0.25)),
         "ping-case-3": Ping(180, 15, 12, 5, (0.15, 0.15))}


def ping_layers(name: str) -> dict[str, str]:
    """The paper's profile has log₁₀(1/R) where ours has ln(1/R), with R = 1e-8."""
    own = PINGS[name]
    common = f"thickness: {own.thickness}, elements: {own.elements}, reflection: {math.exp(-8)}"
    split = (f"form: split, {common}, side: {{multiaxial: {own.ratios[0]}}}, "
             f"bottom: {{multiaxial: {own.ratios[1]}}}")
    return {"split, high order": f"{{{split}, degree: {own.degree}}}",
            "split, second order": f"{{{split}, degree: 2}}",
            "convolutional": f"{{{common}, degree: {own.degree}, multiaxial: 0, scale: 1, "
                             f"shift: {math.pi * MODELS[name].frequency}, shift_degree: 1}}"}


def judge(name: str, form: str, layer: str) -> tuple[str, str]:
    """The paper's convolutional layer grows in its second case, and no multi-axial one may."""
    mesh = [f"mesh={{order: 4, size: {PINGS[name].size}}}"] if name in PINGS else []
    settings = [EXPLICIT, f"pml={layer}", *mesh]
    label = f"{name}-{form.replace(', ', '-')}"
    long = solve(label, PAPERS / f"{name}.yaml", [
        ONCE, "output.snapshots=0", *settings, *["tolerance=0.15"] * (not mesh),
        f"output.interval={MODELS[name].passing / 10}"])
    grows = bool(long.status) or "grows late" in long.messages
    late = ("stops" if "Likely cause" in long.messages
            else f"{long.energy_left():.0e}" + ", growing" * grows)
    expected = {"convolutional": grows or name != "ping-case-2", "split, second order": True}
    short = solve(label, PAPERS / f"{name}.yaml", [*early(name), *settings],
                  ["verify"] if mesh else ["run"])
    error = ("stops" if short.status else
             percent(largest_error(short, short.table("reference") if mesh else enlarged(name))))
    return error, held(late, expected.get(form, not grows))


def main() -> None:
    jobs = [(name, form, layer) for name in PINGS for form, layer in ping_layers(name).items()]
    jobs += [(name, form, forms(model)[form][0]) for name, model in MODELS.items()
             for form in ["Xie's" if model.xie else "planner"] if name.startswith("xie")]
    head("model", "form", "error", "late energy")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for job, found in zip(jobs, pool.map(lambda job: judge(*job), jobs)):
            row(*job[:2], *found)


if __name__ == "__main__":
    main()
    finish()
