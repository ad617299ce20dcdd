"""What `axiwave plot` runs: draws whatever a result folder holds."""
import argparse
import importlib.util
import sys
from pathlib import Path

PACKAGES = {"numpy": "python3-numpy", "matplotlib": "python3-matplotlib", "PIL": "python3-pil",
            "vtkmodules": "python3-vtk9"}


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
        for path in draw_all(arguments.folder, arguments.reference, arguments.revolve):
            print(path, flush=True)
    except ResultError as error:
        print(error, file=sys.stderr)
        return 2
    except OSError as error:
        print(f"{error.filename}: cannot write it ({error.strerror}); free some space, or copy the "
              "result to a folder that you may write to", file=sys.stderr)
        return 3
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
