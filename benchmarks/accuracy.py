"""accuracy.py [--explicit]: each case's estimated error, beside its misfit to its exact table."""
import sys

from harness import CASES, finish, head, held, percent, row, solve

NAMES = [
    "pavement", "pavement-strains", "pavement-bedrock", "pavement-viscoelastic", "halfspace",
    "two-layers", "strip-layers", "wet-soil", "hammer-survey", "zinc", "buried-force", "cavity",
    "monopole-near", "borehole-fast", "borehole-slow", "tool-at-depth", "plastic-pipe", "fracture",
    "ice-on-water", "slab-impact", "impact-echo", "pile", "pavement-duals", "pavement-slip",
    "borehole-cased", "borehole-free-pipe", "borehole-dipole", "borehole-collar",
    "borehole-eccentric", "shear-disk", "earthquake", "zhuang-force", "zhuang-force-lossy",
    "zhuang-seabed", "graded-soil"]
RUNS = [
    *((case, "") for case in NAMES),
    ("strip-layers", "domain.left=-700"),
    *((case, "tolerance=0.001") for case in (
        "pavement", "halfspace", "zinc", "pavement-duals", "pavement-slip", "zhuang-force")),
    *((case, "pml.form=nearly") for case in ("halfspace", "strip-layers", "buried-force")),
    ("halfspace-published", ""), ("two-layers-published", "")]
# The first is static, and the others would take over ten minutes.
EXPLICIT = [(case, "method=explicit") for case in NAMES
            if case not in ("pavement-duals", "fracture", "hammer-survey")]


def main() -> None:
    head("case", "setting", "estimate", "true error", "method", "solves", "order", "unknowns",
         "steps")
    for case, setting in EXPLICIT if "--explicit" in sys.argv else RUNS:
        outcome = solve(case, CASES / f"{case}.yaml", [setting] * bool(setting))
        summary, misfit = outcome.json(), outcome.misfit(case)
        tolerance, estimate = summary["tolerance"], summary["error"]["estimate"]
        # The published cases give a mesh and a step that are too coarse, and must be told so.
        sound = (max(misfit / 2, tolerance) < estimate if case.endswith("published")
                 else misfit <= tolerance and not summary["warnings"])
        row(case, setting and f"`{setting}`", percent(estimate), held(percent(misfit), sound),
            *(summary[key] for key in ("method", "solves", "order", "unknowns", "steps")))


if __name__ == "__main__":
    main()
    finish()
