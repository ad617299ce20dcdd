"""Runs the built program for the benchmarks, and prints Markdown tables."""
import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
CASES, PAPERS = ROOT / "tests" / "cases", ROOT / "inputs" / "papers"
BUILD = Path(os.environ.get("AXIWAVE_BUILD", ROOT / "build"))
RESULTS = ROOT / "results" / "benchmarks"
LEAN = ["output.snapshots=0", "output.energy=false"]
ONCE = "error_check=false"
Table = dict[str, NDArray[np.float64]]
missed: list[str] = []


def read_table(path: Path) -> Table:
    with path.open(newline="", encoding="utf-8") as file:
        names, *rows = csv.reader(file)
    return dict(zip(names, np.array(rows, float).T))


def misfits(result: Table, reference: Table) -> dict[str, float]:
    """The relative L2 misfit of each receiver's kinds of quantity, all components together."""
    groups: dict[str, list[str]] = {}
    for name in list(reference)[1:]:
        groups.setdefault(name[:name.rindex(".") + 2], []).append(name)
    rows = len(reference["time"])
    return {group: float(np.linalg.norm([result[name][:rows] - reference[name] for name in names])
                         / np.linalg.norm([reference[name] for name in names]))
            for group, names in groups.items()}


@dataclass
class Outcome:
    folder: Path
    status: int
    messages: str
    seconds: float

    def json(self, name: str = "summary") -> Any:
        if self.status:
            sys.exit(f"{self.folder.name} failed: {self.messages}")
        return json.loads((self.folder / f"{name}.json").read_text())

    def table(self, name: str = "receivers") -> Table:
        return read_table(self.folder / f"{name}.csv")

    def misfit(self, case: str) -> float:
        """The worst receiver's, against the exact table of a case."""
        self.json()
        return max(misfits(self.table(), read_table(CASES / f"{case}.csv")).values())

    def energy_left(self) -> float:
        energy = self.json()["energy"]
        return abs(float(energy["final"] / energy["peak"]))


def solve(name: str, case: Path, settings: Iterable[str] = (), command: Sequence[str] = ("run",),
          launcher: Sequence[str] = ()) -> Outcome:
    """Times the whole process."""
    line = [*launcher, str(BUILD / "axiwave"), command[0], str(case), *command[1:], "-o",
            str(RESULTS / name), *(f"--set={setting}" for setting in settings)]
    start = time.perf_counter()
    done = subprocess.run(line, capture_output=True, text=True)
    return Outcome(RESULTS / name, done.returncode, done.stderr, time.perf_counter() - start)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def head(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def percent(share: float) -> str:
    return f"{100 * share:.2g}%" if share < 0.99 else f"{100 * share:.0f}%"


def held(text: str, holds: bool) -> str:
    """Marks a figure that misses its bar, which makes finish() fail."""
    if not holds:
        missed.append(text)
    return text if holds else f"**{text} (missed)**"


def finish() -> None:
    sys.exit(f"missed: {', '.join(missed)}" if missed else 0)
