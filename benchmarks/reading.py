"""How the time to read a table or a case grows with its size, and how soon one too large fails."""
import math
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from harness import BUILD, CASES, finish, head, held, row

PAVEMENT = (CASES / "pavement.yaml").read_text()
# It is refused at its last check, after all reading and before any planning.
LATE_FAULT = "--set=output.interval=1"


def with_record(rows: int) -> dict[str, str]:
    lines = (f"{60 * i / rows:.6f};{math.sin(i / rows):.5f}\n" for i in range(rows))
    return {"case.yaml": PAVEMENT.replace("haversine, duration: 30 ms", "file, path: load.csv"),
            "load.csv": "Time (ms);Load\n" + "".join(lines).replace(".", ",")}


def with_receivers(count: int) -> dict[str, str]:
    more = "".join(f"  - {{name: g{i}, r: {i} mm, z: 0}}\n" for i in range(count))
    return {"case.yaml": PAVEMENT.replace("receivers:\n", "receivers:\n" + more)}


def with_aliases(levels: int) -> dict[str, str]:
    return {"case.yaml": "a0: &a0 [0]\n" + "".join(
        f"a{k + 1}: &a{k + 1} [{', '.join([f'*a{k}'] * 10)}]\n" for k in range(levels))}


def refusal(files: dict[str, str], words: str) -> float:
    """The median seconds that `check` takes to say those words."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        for _ in range(5):
            start = time.perf_counter()
            done = subprocess.run([BUILD / "axiwave", "check", f"{folder}/case.yaml", LATE_FAULT],
                                  capture_output=True, text=True)
            times.append(time.perf_counter() - start)
            assert words in done.stderr, done.stderr
    return statistics.median(times)


if __name__ == "__main__":
    head("input", "size", "seconds", "at ten times the size", "ratio")
    for what, make, size in (("rows of a table", with_record, 99000),
                             ("receivers", with_receivers, 990)):
        small, large = (refusal(make(n), "interval") for n in (size, 10 * size))
        row(what, size, f"{small:.2f}", f"{large:.2f}",
            held(f"{large / small:.1f}", large < 12 * small))
    head("past a limit", "seconds")
    for what, files in (("2,000,000 rows", with_record(2000000)),
                        ("aliases that multiply to 10¹²", with_aliases(12)),
                        ("100,000 levels of nesting", {"case.yaml": "a: " + "[" * 100000}),
                        ("50,000 receivers", with_receivers(50000))):
        seconds = refusal(files, "limit")
        row(what, held(f"{seconds:.2f}", seconds < 1))
    finish()
