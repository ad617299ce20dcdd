"""The fixture `axiwave` runs the built program in a fresh folder."""
import json
import subprocess
import tempfile
from pathlib import Path

import pytest
import yaml

from helpers import BUILD, read_table


class Finished:
    def __init__(self, done, folder):
        self.status, self.out, self.err, self.folder = (done.returncode, done.stdout, done.stderr,
                                                        folder)

    def table(self, name="receivers"):
        return read_table(self.folder / f"{name}.csv")

    def json(self, name="summary"):
        return json.loads((self.folder / f"{name}.json").read_text())


class Program:
    def __init__(self, folder):
        self.folder = folder

    def line(self, command, case, *arguments, out="out", processes=1):
        """An argument with an equals sign and no dash is a --set. A dictionary is saved first."""
        if isinstance(case, dict):
            (self.folder / "given.yaml").write_text(yaml.safe_dump(case, sort_keys=False))
            case = "given.yaml"
        launcher = ["mpiexec", "--oversubscribe", "-n", str(processes)] * (processes > 1)
        words = [f"--set={word}" if "=" in word and word[0] != "-" else word
                 for word in map(str, arguments)]
        output = [] if command in ("check", "plot", "read", "report") else ["-o", out]
        return [*launcher, str(BUILD / "axiwave"), command, str(case), *output, *words]

    def __call__(self, *arguments, status=0, out="out", processes=1, **options):
        done = subprocess.run(self.line(*arguments, out=out, processes=processes), cwd=self.folder,
                              capture_output=True, text=True, timeout=3000, **options)
        assert done.returncode == status, done.stderr
        return Finished(done, self.folder / out)


@pytest.fixture(scope="session", autouse=True)
def own_folder_for_mpi():
    """An mpiexec that ends removes Open MPI's folder under one that starts in another suite."""
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("OMPI_MCA_orte_tmpdir_base", folder)
        yield


@pytest.fixture
def axiwave(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program(Path(tmp_path))
