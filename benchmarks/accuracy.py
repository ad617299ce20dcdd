"""accuracy.py: each case's estimated error, beside its misfit to its exact table."""
from harness import CASES, finish, head, held, percent, row, solve

RUNS = [(case, "") for case in (
    "pavement", "pavement-strains", "pavement-bedrock", "pavement-viscoelastic", "halfspace",
    "two-layers", "strip-layers", "wet-soil", "hammer-survey", "zinc", "buried-force", "cavity",
    "monopole-near", "borehole-fast", "borehole-slow", "tool-at-depth", "plastic-pipe", "fracture",
    "ice-on-water", "slab-impact", "impact-echo", "pile", "pavement-duals", "pavement-slip",
    "borehole-cased", "borehole-free-pipe", "borehole-dipole", "borehole-collar",
    "borehole-eccentric", "shear-disk", "earthquake", "zhuang-force", "zhuang-force-lossy",
    "zhuang-seabed")] + [
    ("strip-layers", "domain.left=-700"),
    *((case, "tolerance=0.001") for case in (
        "pavement", "halfspace", "zinc", "pavement-duals", "pavement-slip", "zhuang-force")),
    *((case, "pml.form=nearly") for case in ("halfspace", "strip-layers", "buried-force")),
    ("halfspace-published", ""), ("two-layers-published", "")]


def main() -> None:
    head("case", "setting", "tolerance", "estimate", "true error", "solves", "order", "unknowns",
         "steps")
    for case, setting in RUNS:
        outcome = solve(case, CASES / f"{case}.yaml", [setting] * bool(setting))
        summary, misfit = outcome.json(), outcome.misfit(case)
        tolerance, estimate = summary["tolerance"], summary["error"]["estimate"]
        # The published cases give a mesh and a step that are too coarse, and must be told so.
        sound = (max(misfit / 2, tolerance) < estimate if case.endswith("published")
                 else misfit <= tolerance and not summary["warnings"])
        row(case, setting and f"`{setting}`", percent(tolerance), percent(estimate),
            held(percent(misfit), sound), *(summary[key] for key in
                                            ("solves", "order", "unknowns", "steps")))


if __name__ == "__main__":
    main()
    finish()
