"""The parts of the source depend on each other in one direction only."""
import ast
import graphlib
import re
import subprocess

import pytest

from helpers import BUILD, ROOT

SOURCE = ROOT / "src"
PARTS = [*re.search(r"set\(parts (.*)\)", (ROOT / "CMakeLists.txt").read_text())[1].split(), "cli",
         "solvers"]


def unit_of(path):
    """A source file and its header count as one."""
    return str(path.relative_to(SOURCE).with_suffix(""))


def rank(unit):
    return PARTS.index(unit.split("/")[0])


@pytest.fixture(scope="module")
def includes():
    return {(unit_of(path), header) for path in SOURCE.rglob("*.[ch]")
            for header in re.findall(r'#include "(.*)\.h"', path.read_text())}


@pytest.fixture(scope="module")
def calls():
    """From the compiled files, which also shows what goes through the public header."""
    owners, wanted = {}, []
    for path in SOURCE.rglob("*.c"):
        target = {"cli": "program", "solvers": "solvers"}.get(path.parent.name, "objects")
        compiled = BUILD / f"CMakeFiles/axiwave_{target}.dir/src/{unit_of(path)}.c.o"
        for line in subprocess.check_output(["nm", "-gP", compiled], text=True).splitlines():
            name, kind = line.split()[:2]
            if kind == "U":
                wanted.append((unit_of(path), name))
            elif not name.endswith("_"):  # the module's own BLAS stands in for the library's
                owners[name] = unit_of(path)
    return {(unit, owners[name]) for unit, name in wanted if name in owners}


def test_a_part_uses_only_those_before_it(includes, calls):
    assert len(includes) > 100 and len(calls) > 100
    assert not [(user, used) for user, used in includes | calls if rank(used) > rank(user)]


def test_no_two_files_depend_on_each_other(includes, calls):
    order = graphlib.TopologicalSorter()
    for user, used in includes | calls:
        order.add(user, *{used} - {user})
    assert len(list(order.static_order())) > 100


def test_studies_and_the_program_see_only_the_public_api(includes):
    assert not [(user, used) for user, used in includes if rank(user) >= PARTS.index("study")
                and PARTS.index("text") < rank(used) != rank(user)]


def test_methods_know_nothing_of_each_other_and_one_file_knows_of_them(includes, calls):
    outside = {user for user, used in includes | calls if used.count("/") >= 2
               and user.split("/")[:2] != used.split("/")[:2]}
    assert outside == {"methods/methods"}


def test_no_two_python_modules_import_each_other():
    package = ROOT / "python"
    modules = {".".join(path.relative_to(package).with_suffix("").parts): path
               for path in package.rglob("*.py")}
    order = graphlib.TopologicalSorter()
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                base = ".".join([*name.split(".")[:-node.level or 0], *filter(None, [node.module])])
                for alias in node.names:
                    known = [used for used in (f"{base}.{alias.name}",
                                               f"{base}.{alias.name}.__init__", base,
                                               f"{base}.__init__") if used in modules]
                    order.add(name, *known[:1])
    assert len(list(order.static_order())) > 20


def test_the_docs_list_the_parts_in_their_order():
    text = (ROOT / "docs/architecture.md").read_text()
    assert re.findall(r"^\| `src/(\w+)/` \|", text, re.M) == PARTS


def test_the_docs_list_every_code_of_a_warning():
    listed = (ROOT / "docs/commands.md").read_text().split("## Warnings")[1].split("|---|---|")[1]
    used = {code for path in SOURCE.rglob("*.c") for code in re.findall(
        r'(?:AW_WARN|AW_WARN_IN|aw_warn)\([^";]*"([a-z-]+)",', path.read_text())}
    assert len(used) > 20 and used <= set(re.findall("`([a-z-]+)`", listed))
