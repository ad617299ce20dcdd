"""Paths, small cases and comparisons that the tests share."""
import copy
import re
import sys
from pathlib import Path

import yaml

sys.path.append(str(Path(__file__).resolve().parent.parent / "benchmarks"))
from harness import BUILD, CASES, LEAN, ONCE, PAPERS, ROOT, misfits, read_table  # noqa: E402, F401

PAVEMENT, FAULTS = CASES / "pavement.yaml", ROOT / "tests" / "faults"
RICKER = {"type": "ricker", "frequency": 1}
# Speeds of about 1 and 2, and a wavelength of about 1.
SMALL = {
    "method": "elements",
    "materials": {"soil": {"density": 1, "cs": 1, "poisson": 0.3}},
    "domain": {"radius": 1.5, "layers": [{"material": "soil", "thickness": 1.5}]},
    "loads": [{"type": "disk", "radius": 0.5, "pressure": 1, "signal": RICKER}],
    "time": {"duration": 4},
    "receivers": [{"name": "top", "r": 1, "z": 0}, {"name": "deep", "r": 0.7, "z": -0.8}],
    "output": {"interval": 0.02, "snapshots": 0, "quantities": ["ur", "uz"]},
}


def small(**changes):
    """The small case, with its top-level keys replaced, or updated if they are mappings."""
    case = copy.deepcopy(SMALL)
    for key, value in copy.deepcopy(changes).items():
        both = isinstance(value, dict) and isinstance(case.get(key), dict)
        case[key] = {**case[key], **value} if both else value
    return {key: value for key, value in case.items() if value is not None}


def shared_case(name):
    return yaml.safe_load((CASES / f"{name}.yaml").read_text())


def worst(result, reference):
    return max(misfits(result, reference).values())


def snapshot_of(folder):
    """Every file of a result, apart from the hidden bookkeeping."""
    return {path: path.read_bytes() for path in folder.rglob("*")
            if path.is_file() and ".axiwave" not in path.parts}


def broken_links(root):
    """Those of the pages in a folder and in its docs/."""
    links = [page.parent / link for page in [*root.glob("*.md"), *root.glob("docs/*.md")]
             for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())]
    assert len(links) > 50
    return [link for link in links if not link.exists()]
