"""The fixture `axiwave` runs the built program in a fresh folder."""
import json
import subprocess
import tempfile
from pathlib import Path

import pytest
import yaml

from helpers import BUILD, read_table

# Slow rows of tests whose other rows are quick. They count as `long`.
SLOW = """
test_rings_of_one_material_give_its_full_space[moment-soil-0-static]
test_rings_of_one_material_give_its_full_space[moment-soil-0-transient]
test_rings_of_one_material_give_its_full_space[moment-crystal-0.2-static]
test_a_fine_tolerance_is_met[impact-echo]
test_a_fine_tolerance_is_met[plastic-pipe]
test_a_fit_finds_the_ground_from_an_exact_table[light-drop-materials.subgrade.young-40000000.0]
test_the_two_methods_agree_at_a_frequency[bond]
test_largest_and_least_agree_with_a_dense_grid[True-tridem]
test_the_orders_of_a_load_beside_the_axis_add_up_to_it[moment]
test_any_number_of_processes_gives_the_same_result[case3-3]
test_any_number_of_processes_gives_the_same_result[case2-7]
test_a_stopped_run_resumes_to_the_same_result[uncorrected-2-130-1-1e-10]
test_a_stopped_run_resumes_to_the_same_result[uncorrected-9--9-2-1e-08]
test_a_terminal_gets_a_progress_bar
test_processes_and_the_resolved_case_give_the_same[light-drop]
test_the_resolved_case_gives_the_same_result[case2]
test_any_number_of_processes_gives_the_same_result[case5-2]
test_any_number_of_processes_gives_the_same_result[case1-4]
test_a_plate_in_a_pit_or_on_a_pile_is_stiffer_and_over_a_void_softer
test_a_fit_finds_the_ground_from_an_exact_table[vibrator-materials.sand.cs-180]
test_ground_without_loss_takes_energy_from_a_plate_alike_by_both_methods
test_a_signal_with_a_jump_is_met_or_warned_of
""".split()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.name in SLOW:
            item.add_marker(pytest.mark.long)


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
