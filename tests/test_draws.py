"""The estimate, on random cases of many kinds of physics. It prints the docs' figures."""
import os
from pathlib import Path

import numpy as np
import pytest

from helpers import BUILD, LEAN, misfits
from oracle.draws import draw
from oracle.exact import exact_table
from oracle.tables import table_of

TABLES = Path(os.environ.get("AXIWAVE_TABLES", BUILD / "tables"))


def true_error(result, exact):
    """A receiver that records next to nothing is judged against the largest of its kind."""
    found = misfits(result, exact)
    sizes = {group: np.linalg.norm([exact[name] for name in exact if name.startswith(group)])
             for group in found}
    return max(found[group] * min(size / max(1e-3 * sizes[other] for other in sizes
                                             if other[-1] == group[-1]), 1)
               for group, size in sizes.items())


@pytest.mark.parametrize("seed", [7, 11, 12, 28, 30])
def test_the_estimate_holds_on_a_few_quick_cases(axiwave, seed):
    case = draw(seed)
    result = axiwave("run", case, *LEAN, "method=elements")
    true = true_error(result.table(), exact_table(case))
    assert true < result.json()["error"]["estimate"] <= case["tolerance"]


@pytest.mark.long
@pytest.mark.parametrize("seeds", [range(1, 113), range(1001, 1127), range(2001, 2043)],
                         ids=["tuned", "fresh", "lopsided"])
def test_the_estimate_holds_on_a_draw(axiwave, seeds):
    rows = []
    for case in map(draw, seeds):
        exact, rough = table_of(case, TABLES)
        if true_error(rough, exact) > 0.1 * case["tolerance"]:
            continue
        result = axiwave("run", case, *LEAN, "method=elements")
        summary = result.json()
        rows.append([case["tolerance"], true_error(result.table(), exact),
                     summary["error"]["estimate"], len(summary["warnings"]) > 0])
        print(case["title"], *rows[-1], summary["solves"], f"{summary['seconds']['total']:.1f}")
    tolerance, true, estimate, warned = np.transpose(rows)
    met, safe, ratio = np.mean(true <= tolerance), np.mean(true < estimate), estimate / true
    print(f"{len(rows)} cases, {met:.1%} within tolerance, {warned.sum():.0f} warned of, "
          f"{safe:.1%} below their estimate; its ratio to the true error has the median "
          f"{np.median(ratio):.2g} and the least value {ratio.min():.2g}")
    assert all((true <= tolerance) | (warned > 0))
    assert len(rows) >= 0.85 * len(seeds)
    assert met >= 0.97 and safe >= 0.95 and np.median(ratio) < 10
