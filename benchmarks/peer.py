"""Poses a layered, elastic, axisymmetric case to a SPECFEM2D that is already built."""
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness import Table

Array = NDArray[np.float64]


@dataclass
class Settings:
    """Elements grow from `first` at the origin by `growth` times the distance, up to `size`."""
    size: float
    first: float
    growth: float
    extent: float
    pml_elements: int
    courant: float


# The fastest that are known to keep each case's misfit below 1%.
BEST = {"halfspace": Settings(0.45, 0.25, 0.5, 13, 4, 0.3),
        "pavement": Settings(3, 0.15, 1, 12, 3, 0.6)}


def grid_lines(marks: list[float], how: Settings) -> Array:
    lines = [0.0]
    for low, high in zip(marks, marks[1:]):
        x = np.linspace(low, high, 2001)
        count = np.append(0, np.cumsum(np.diff(x) / np.minimum(how.size,
                                                               how.first + how.growth * x[1:])))
        shares = np.linspace(0, count[-1], int(np.ceil(count[-1] - 1e-6)) + 1)
        lines.extend(np.interp(shares[1:], count, x))
    return np.append(lines, lines[-1] + how.size * np.arange(1, how.pml_elements + 1))


def medium(material: dict[str, float]) -> tuple[float, float, float]:
    """Density, cp and cs."""
    density, poisson = material["density"], material["poisson"]
    cs = material.get("cs") or (material["young"] / (2 + 2 * poisson) / density) ** 0.5
    return density, cs * ((2 - 2 * poisson) / (1 - 2 * poisson)) ** 0.5, cs


def signal_at(signal: dict[str, Any], times: Array) -> Array:
    if signal["type"] == "haversine":
        return np.array(np.sin(np.pi * np.minimum(times / signal["duration"], 1)) ** 2)
    x = np.pi * signal["frequency"] * (times - signal["delay"])
    return np.array((1 - 2 * x * x) * np.exp(-x * x))


def run_peer(checkout: Path, work: Path, program: str) -> float:
    """The seconds that one of a peer's programs takes in the folder `work`."""
    start = time.perf_counter()
    subprocess.run([checkout / "bin" / program], cwd=work, check=True, capture_output=True)
    return time.perf_counter() - start


class Peer:
    """`case` is a resolved case, in SI."""

    def __init__(self, checkout: Path, case: dict[str, Any], how: Settings, work: Path) -> None:
        self.checkout, self.case, self.how, self.work = checkout.resolve(), case, how, work
        self.load, layers = case["loads"][0], case["domain"]["layers"]
        self.media = [medium(case["materials"][layer["material"]]) for layer in layers]
        self.interfaces = list(np.cumsum([layer["thickness"] for layer in layers[:-1]]))
        self.r = grid_lines([0, self.load["radius"], how.extent], how)
        self.z = -grid_lines([0, *self.interfaces, how.extent], how)[::-1]
        self.unknowns = 2 * (4 * len(self.r) - 3) * (4 * len(self.z) - 3)
        for folder in "DATA", "OUTPUT_FILES":
            (work / folder).mkdir(parents=True, exist_ok=True)
        step = self.write_mesh()
        self.times = step * np.arange(int(case["time"]["duration"] / step) + 2)
        self.write_settings(step, self.write_sources())
        run_peer(self.checkout, self.work, "xmeshfem2D")

    def write_mesh(self) -> float:
        """Writes the files of an external mesh, and returns the stable step."""
        files: dict[str, list[str]] = {name: [] for name in "mesh mat free axis abs pml".split()}
        across, step = len(self.r), np.inf
        for number, (j, i) in enumerate(np.ndindex(len(self.z) - 1, across - 1), 1):
            a = j * across + i + 1
            b, c, d = a + 1, a + across + 1, a + across
            r, z = self.r[i:i + 2], self.z[j:j + 2]
            layer = int(np.searchsorted(self.interfaces, -z.mean()))
            # 0.1727 of an element is the least gap between the peer's five points.
            gap = 0.1727 * 2 ** 0.5 / np.hypot(1 / np.ptp(r), 1 / np.ptp(z))
            step = min(step, self.how.courant * gap / self.media[layer][1])
            beyond = int(r.mean() > self.how.extent) + 2 * int(-z.mean() > self.how.extent)
            for name, line, applies in (
                    ("mesh", f"{a} {b} {c} {d}", True), ("mat", f"{layer + 1}", True),
                    ("axis", f"{number} 2 {d} {a}", i == 0),
                    ("abs", f"{number} 2 {a} {b} 1", j == 0),
                    ("abs", f"{number} 2 {b} {c} 2", i == across - 2),
                    ("free", f"{number} 2 {c} {d}", j == len(self.z) - 2),
                    ("pml", f"{number} {beyond}", beyond > 0)):
                files[name] += [line] * applies
        files["nodes"] = [f"{r:.12f} {z:.12f}" for z in self.z for r in self.r]
        for name, lines in files.items():
            count = "" if name == "mat" else f"{len(lines)}\n"
            (self.work / name).write_text(count + "\n".join(lines) + "\n")
        return float(step)

    def template(self, name: str, **values: object) -> str:
        text = (self.checkout / "EXAMPLES/axisymmetric_case_AXISYM_option/DATA" / name).read_text()
        for key, value in values.items():
            text = re.sub(rf"(?m)^{key}\s*=.*$", f"{key} = {value}", text)
        return text

    def write_sources(self) -> int:
        """The disk becomes rings of force, per radian, at Gauss points."""
        signal, radius = self.load["signal"], self.load["radius"]
        np.savetxt(self.work / "stf", np.column_stack([self.times, signal_at(signal, self.times)]))
        pressure = self.load.get("pressure") or self.load["force"] / (np.pi * radius ** 2)
        edges = self.r[self.r < 1.0001 * radius]
        rings = [((a + b + x * (b - a)) / 2, w * (b - a) / 2) for a, b in zip(edges, edges[1:])
                 for x, w in zip(*np.polynomial.legendre.leggauss(3))]
        (self.work / "DATA/SOURCE").write_text("".join(self.template(
            "SOURCE", xs=r, zs=0.0, factor=pressure * r * width, time_function_type=8,
            f0=signal.get("frequency") or 1 / signal["duration"], name_of_source_file="stf")
            for r, width in rings))
        return len(rings)

    def write_settings(self, step: float, sources: int) -> None:
        steps = len(self.times)
        text = self.template(
            "Par_file", NPROC=1, NSTEP=steps, DT=step, NSOURCES=sources, PARTITIONING_TYPE=1,
            ATTENUATION_VISCOELASTIC=".false.", seismotype=1, use_existing_STATIONS=".true.",
            NELEM_PML_THICKNESS=self.how.pml_elements, nbmodels=len(self.media),
            read_external_mesh=".true.", mesh_file="mesh", nodes_coords_file="nodes",
            materials_file="mat", free_surface_file="free", axial_elements_file="axis",
            absorbing_surface_file="abs", absorbing_cpml_file="pml", output_color_image=".false.",
            **{f"NTSTEP_BETWEEN_OUTPUT_{what}": steps for what in ("SEISMOS", "INFO", "IMAGES")})
        models = "".join(f"{number} 1 {density} {cp} {cs} 0 0 9999 9999 0 0 0 0 0 0\n"
                         for number, (density, cp, cs) in enumerate(self.media, 1))
        (self.work / "DATA/Par_file").write_text(re.sub(r"(?m)^1 1 2500.*\n2 1 1020.*\n", models,
                                                        text))
        (self.work / "DATA/STATIONS").write_text("".join(
            f"S{i} AA {float(at['r'])} {float(at['z'])} 0 0\n"
            for i, at in enumerate(self.case["receivers"])))

    def solve(self) -> float:
        """The seconds that its solver takes, without its mesher."""
        return run_peer(self.checkout, self.work, "xspecfem2D")

    def histories(self, times: Array) -> Table:
        table = {"time": times}
        for i, receiver in enumerate(self.case["receivers"]):
            files = sorted((self.work / "OUTPUT_FILES").glob(f"AA.S{i}.*sem?"))
            for quantity, file in zip(("ur", "uz"), files):
                table[f"{receiver['name']}.{quantity}"] = np.interp(times, self.times,
                                                                    np.loadtxt(file)[:, 1])
        return table
