"""Every case and table means the same in other encodings, with other line ends and separators."""
import ctypes
import shutil
from pathlib import Path

import numpy as np
import pytest

from helpers import BUILD, CASES, ROOT, read_table

ENCODINGS = [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-32", "\n"),
             ("cp1252", "\r")]
SEPARATORS = [(";", ","), ("\t", "."), ("\t", ","), ("  ", "."), (" | ", ".")]


def call(name, *arguments):
    error = ctypes.create_string_buffer(2048)
    assert not getattr(ctypes.CDLL(BUILD / "libaxiwave.so.0"), name)(*arguments, error), error.value


def fingerprint(path):
    case, digits = ctypes.c_void_p(), ctypes.create_string_buffer(17)
    call("aw_case_read", bytes(path), ctypes.byref(case))
    call("aw_case_fingerprint", case, digits)
    return digits.value


@pytest.mark.parametrize("folder", [CASES, ROOT / "inputs", ROOT / "meshes"], ids=str)
def test_every_case_keeps_its_fingerprint(axiwave, folder):
    paths = list(Path(shutil.copytree(folder, "copy")).rglob("*.yaml"))
    assert len(paths) > 2
    for path in paths:
        text, plain = path.read_text(), fingerprint(path)
        for encoding, end in ENCODINGS:
            path.write_bytes(text.replace("\n", end).encode(encoding, "replace"))
            assert fingerprint(path) == plain, (path, encoding)


def test_every_table_keeps_its_numbers(axiwave):
    for path in CASES.glob("*.csv"):
        exact = read_table(path)
        for (encoding, end), (separator, mark) in zip(ENCODINGS, SEPARATORS):
            header, rows = path.read_text().replace(",", separator).split("\n", 1)
            text = f"Run 7, as exported\n\n{header}\n{rows.replace('.', mark)}"
            Path("saved.txt").write_bytes(text.replace("\n", end).encode(encoding))
            table, column = ctypes.c_void_p(), ctypes.c_int()
            call("aw_table_read", b"saved.txt", 0, ctypes.byref(table))
            for name, values in exact.items():
                found = np.zeros(len(values))
                call("aw_table_find_column", table, name.encode(), ctypes.byref(column))
                call("aw_table_numbers", table, column, None, found.ctypes)
                assert np.array_equal(found, values), (path, encoding, name)
