"""The installed tree and the Debian package work away from the checkout."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, broken_links, read_table


def output_of(*line, **options):
    return subprocess.check_output(line, text=True, **options)


def install():
    """Only a build on Debian's own libraries can be a Debian package."""
    if "CONDA_PREFIX" in os.environ:
        output_of("cmake", "--install", BUILD, "--prefix", Path("root/usr").resolve())
        return
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
    (package,) = Path("package").glob("*.deb")
    needs = output_of("dpkg-deb", "--field", package, "Depends")
    assert all(name in needs for name in ("libpetsc", "libgmsh", "libyaml", "python3-matplotlib"))
    output_of("dpkg-deb", "--extract", package, "root")


def test_the_installed_tree_runs_plots_and_builds_the_example(axiwave):
    install()
    prefix = Path("root/usr").resolve()
    program, share = prefix / "bin/axiwave", prefix / "share/axiwave"
    assert str(prefix) in output_of("ldd", program)
    assert (prefix / "share/man/man1/axiwave.1").is_file()
    assert not broken_links(prefix / "share/doc/axiwave")
    assert "-404." in output_of(program, "run", share / "inputs/pavement.yaml", "--set",
                                "output.snapshots=1")
    assert "snapshots.png" in output_of(program, "plot", "results/pavement")
    assert "report.html" in output_of(program, "report", "results/pavement")

    peak = output_of(sys.executable, "-c", "import axiwave, sys; "
                     "print(axiwave.run(sys.argv[1])['d0.uz'].min())",
                     share / "inputs/pavement.yaml",
                     env={**os.environ, "PYTHONPATH": str(prefix / "lib/python3/dist-packages")})
    assert float(peak) == pytest.approx(
        read_table(Path("results/pavement/receivers.csv"))["d0.uz"].min(), rel=1e-7)

    output_of("cmake", "-S", share / "examples", "-B", "by-cmake", "-G", "Ninja",
              f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", "by-cmake")
    flags = output_of("pkg-config", "--cflags", "--libs", "axiwave", env={
        **os.environ, "PKG_CONFIG_PATH": str(next(prefix.rglob("axiwave.pc")).parent)})
    output_of("cc", share / "examples/overlay.c", *flags.split(), "-o", "by-pkg-config")
    for example in "./by-cmake/overlay", "./by-pkg-config":
        assert "150 mm of asphalt: 40" in output_of(example)


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("micromamba"), reason="scikit-build-core is in conda-forge")
def test_pip_installs_from_git_and_from_a_wheel(axiwave):
    """Each is used with its source deleted. The build has the system's compiler and libraries."""
    output_of("micromamba", "create", "-qy", "-p", Path("tools").resolve(), "-c", "conda-forge",
              "python=3.11", "pip", "scikit-build-core", "numpy", "matplotlib-base")
    output_of("git", "clone", "-q", ROOT, "source")
    offline = ["--no-build-isolation", "--no-index", "-q"]
    output_of("tools/bin/pip", "wheel", *offline, "--no-deps", f"git+file://{Path.cwd()}/source")
    shutil.rmtree("source")
    output_of("tools/bin/pip", "install", *offline, *Path().glob("axiwave-*.whl"))
    clean = {name: own for name, own in os.environ.items() if name != "PYTHONPATH"}
    package = next(Path("tools").glob("lib/python3.11/site-packages/axiwave"))
    for words in (["run", package / "inputs/pavement.yaml"], ["plot", "results/pavement"],
                  ["report", "results/pavement"]):
        output_of("tools/bin/axiwave", *words, env=clean)
    assert (package / "py.typed").exists() and Path("results/pavement/plots/basin.png").exists()
    peak = output_of("tools/bin/python", "-c", "import axiwave, sys; "
                     "print(axiwave.run(sys.argv[1])['d0.uz'].min())",
                     package / "inputs/pavement.yaml", env=clean)
    assert float(peak) == pytest.approx(-405e-6, rel=0.01)
