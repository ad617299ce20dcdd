"""Poses a point force in a uniform elastic full space to a SPECFEM3D that is already built."""
import re
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness import Table
from peer import run_peer

EXAMPLE = "EXAMPLES/applications/homogeneous_halfspace_HEX8_elastic_absorbing_Stacey_5sides"
# The setting that is known to come closest to 1% on zhuang-force; none reaches it.
SIZE, MARGIN, PML, COURANT = 45, 1, 3, 0.25
CLOSEST_NODES = 0.1727  # of an element of order 4


class Peer3D:
    """`case` is a resolved one, in SI."""

    def __init__(self, checkout: Path, case: dict[str, Any], work: Path) -> None:
        self.checkout, self.work, self.receivers = checkout, work, case["receivers"]
        (rock,), (load,) = case["materials"].values(), case["loads"]
        places = np.array([[at.get(axis, 0) for axis in "xyz"] for at in (load, *self.receivers)],
                          float)
        counts = np.ceil(np.ptp(places, axis=0) / SIZE).astype(int) + 2 * (MARGIN + PML)
        places += counts * [1, 1, -1] * SIZE / 2 - (places.min(axis=0) + places.max(axis=0)) / 2
        self.delay, frequency = load["signal"]["delay"], load["signal"]["frequency"]
        step = COURANT * CLOSEST_NODES * SIZE / rock["cp"]
        shutil.rmtree(work, ignore_errors=True)
        for folder in "DATA/meshfem3D_files", "OUTPUT_FILES/DATABASES_MPI":
            (work / folder).mkdir(parents=True)
        self.write_mesh(rock, counts)
        self.write_source(load, places)
        switches = dict.fromkeys([
            "PML_CONDITIONS", "PML_INSTEAD_OF_FREE_SURFACE", "USE_FORCE_POINT_SOURCE",
            "USE_RICKER_TIME_FUNCTION", "USE_SOURCES_RECEIVERS_Z"], ".true.")
        (work / "DATA/Par_file").write_text(self.template(
            "DATA/Par_file", NPROC=1, DT=step, f0_FOR_PML=frequency, SAVE_MESH_FILES=".false.",
            NSTEP=int((case["time"]["duration"] - self.delay + 1.2 / frequency) / step) + 2,
            STACEY_ABSORBING_CONDITIONS=".false.", **switches))
        for program in "xmeshfem3D", "xgenerate_databases":
            run_peer(self.checkout, self.work, program)

    def template(self, name: str, **values: object) -> str:
        text = (self.checkout / EXAMPLE / name).read_text()
        for key, value in values.items():
            text = re.sub(rf"(?m)^{key}\s*=.*$", f"{key} = {value}", text)
        return text

    def write_mesh(self, rock: dict[str, float], counts: NDArray[Any]) -> None:
        x, y, z = counts
        text = self.template(
            "meshfem3D_files/Mesh_Par_file", LONGITUDE_MAX=x * SIZE, LATITUDE_MAX=y * SIZE,
            DEPTH_BLOCK_KM=z * SIZE / 1000, NEX_XI=x, NEX_ETA=y, NPROC_XI=1, NPROC_ETA=1,
            CREATE_VTK_FILES=".false.", **{f"THICKNESS_OF_{a}_PML": PML * SIZE for a in "XYZ"})
        text = re.sub(r"(?m)^1 +2300.*$",
                      f"1 {rock['density']} {rock['cp']} {rock['cs']} 9999 9999 0 2", text)
        for name, content in {
                "Mesh_Par_file": re.sub(r"(?m)^1 +36.*$", f"1 {x} 1 {y} 1 {z} 1", text),
                "interfaces.txt": f"1\n.true. 2 2 0 0 1e6 1e6\nflat.txt\n{z}\n",
                "flat.txt": "0\n" * 4}.items():
            (self.work / "DATA/meshfem3D_files" / name).write_text(content)

    def write_source(self, load: dict[str, Any], places: NDArray[Any]) -> None:
        side = load["horizontal"] * np.exp(1j * load["direction"])
        force = np.array([side.real, side.imag, -load["force"]])
        size, (x, y, z) = np.linalg.norm(force), places[0]
        values = [0, load["signal"]["frequency"], y, x, z, 1, size, *force / size]
        (self.work / "DATA/FORCESOLUTION").write_text(
            "FORCE 001\n" + "".join(f"value: {value}\n" for value in values))
        (self.work / "DATA/STATIONS").write_text("".join(
            f"S{k} AA {at[1]} {at[0]} 0 {at[2]}\n" for k, at in enumerate(places[1:])))

    def solve(self) -> float:
        return run_peer(self.checkout, self.work, "xspecfem3D")

    def histories(self, times: NDArray[np.float64]) -> Table:
        table = {"time": times}
        for k, receiver in enumerate(self.receivers):
            for axis, path in zip("xyz", sorted(self.work.glob(f"OUTPUT_FILES/AA.S{k}.*semd"))):
                own, values = np.loadtxt(path).T
                table[f"{receiver['name']}.u{axis}"] = np.interp(times, own + self.delay, values)
        return table
