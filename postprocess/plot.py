"""What `axiwave plot` runs: draws whatever a result folder holds."""
import argparse
import importlib.util
import sys
import warnings
from pathlib import Path

PACKAGES = {"numpy": "python3-numpy", "matplotlib": "python3-matplotlib", "PIL": "python3-pil",
            "vtkmodules": "python3-vtk9"}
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
    arguments = parser.parse_args()
    advice = "or name a Python that has it in AXIWAVE_PYTHON"
    if missing := [package for module, package in PACKAGES.items() if is_missing(module)]:
        print(f"plots need modules that {sys.executable} lacks; install {' '.join(missing)}, "
              + advice, file=sys.stderr)
        return 3
    try:
        from axiwave_post.gallery import draw_all
        from axiwave_post.result import ResultError
    except ImportError as error:
        print(f"plots need a module that does not load ({error}); install "
              f"{' '.join(PACKAGES.values())}, {advice}", file=sys.stderr)
        return 3
    try:
        with warnings.catch_warnings(record=True) as caught:
            for path in draw_all(arguments.folder, arguments.reference, arguments.revolve):
                print(path, flush=True)
        for text in {MISSING_LETTERS if "missing from" in str(warning.message)
                     else str(warning.message) for warning in caught}:
            print(f"warning: {text}", file=sys.stderr)
    except ResultError as error:
        print(error, file=sys.stderr)
        return 2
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
