"""The `axiwave` command of a wheel. It stands apart from the package, so that it starts at once."""
import os
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(os.path.abspath(__file__)), "axiwave", "bin", "axiwave")
    os.environ.setdefault("AXIWAVE_PYTHON", sys.executable)
    os.execv(program, [program, *sys.argv[1:]])
