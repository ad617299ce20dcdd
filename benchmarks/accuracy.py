"""accuracy.py: each case's misfit to its exact table, and what `verify` estimates for it."""
from harness import CASES, LEAN, finish, head, held, percent, row, solve

# The case, a setting, and the bar.
RUNS = [(case, "", 0.01) for case in (
    "halfspace", "two-layers", "pavement", "pavement-strains", "pavement-bedrock",
    "pavement-viscoelastic", "wet-soil", "zinc", "buried-force", "borehole-fast", "borehole-slow",
    "cavity", "strip-layers")] + [
    ("slab-impact", "", 0.02), ("strip-layers", "domain.left=-700", 0.01),
    *((case, "tolerance=0.001", 0.001) for case in ("halfspace", "pavement", "zinc")),
    *((case, "pml.form=nearly", 0.01) for case in ("halfspace", "strip-layers", "buried-force")),
    ("halfspace-published", "", 0.015), ("two-layers-published", "", 0.07)]


def main() -> None:
    head("case", "setting", "misfit", "bar", "refined estimate", "order", "unknowns", "steps")
    for case, setting, bar in RUNS:
        estimated = not setting and bar == 0.01
        outcome = solve(case, CASES / f"{case}.yaml", LEAN + [setting] * bool(setting),
                        ["verify", "--against=refined"] if estimated else ["run"])
        summary, misfit, estimate = outcome.json(), outcome.misfit(case), ""
        if estimated:
            worst = max(outcome.json("verify")["receivers"].values())
            estimate = held(percent(worst), misfit / 2 <= worst <= 2 * misfit)
        row(case, setting and f"`{setting}`", held(percent(misfit), misfit <= bar), percent(bar),
            estimate, summary["order"], summary["unknowns"], summary["steps"])


if __name__ == "__main__":
    main()
    finish()
