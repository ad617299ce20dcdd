"""What `axiwave plot` and `axiwave report` run: shows whatever a result folder holds."""
import argparse
import importlib.util
import os
import sys
import warnings
from pathlib import Path

PACKAGES = {"numpy": "python3-numpy", "matplotlib": "python3-matplotlib", "PIL": "python3-pil"}
MISSING_LETTERS = ("no font here has some letters of the title or the names, so they show as "
                   "boxes; install fonts-noto-cjk, and remove ~/.cache/matplotlib")


def is_missing(module: str) -> bool:
    try:
        return importlib.util.find_spec(module) is None
    except (ImportError, ValueError):
        return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="axiwave plot")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--reference", type=Path)
    parser.add_argument("--revolve", action="store_true")
    parser.add_argument("--report", action="store_true")
    parser.add_argument("--format", default="png")
    parser.add_argument("--dispersion", type=Path)
    parser.add_argument("--gain", default="trace")
    arguments = parser.parse_args()
    sys.path[0] = os.path.abspath(os.path.join(__file__, "../../.."))  # where the package lies
    advice = "or name a Python that has it in AXIWAVE_PYTHON"
    if missing := [package for module, package in PACKAGES.items() if is_missing(module)]:
        print(f"plots need modules that {sys.executable} lacks; install {' '.join(missing)}, "
              + advice, file=sys.stderr)
        return 3
    try:
        from axiwave.errors import InputError, SolveError
        from axiwave.plots.gallery import Request, draw_all
        from axiwave.plots.report import write_report
    except ImportError as error:
        print(f"plots need a module that does not load ({error}); install "
              f"{' '.join(PACKAGES.values())}, {advice}", file=sys.stderr)
        return 3
    try:
        with warnings.catch_warnings(record=True) as caught:
            request = Request(arguments.reference, arguments.revolve, arguments.format,
                              arguments.dispersion, arguments.gain)
            for path in ([write_report(arguments.folder)] if arguments.report
                         else draw_all(arguments.folder, request)):
                print(path, flush=True)
        for text in {MISSING_LETTERS if "missing from" in str(warning.message)
                     else str(warning.message) for warning in caught}:
            print(f"warning: {text}", file=sys.stderr)
    except (InputError, SolveError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 3
    except OSError as error:
        print(f"{error.filename or arguments.folder / 'plots'}: cannot write it ({error.strerror});"
              " free some space, or copy the result to a folder that you may write to",
              file=sys.stderr)
        return 3
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
