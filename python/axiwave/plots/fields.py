"""Reads snapshots through VTK, as a patch of evenly spaced points for each element."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

from .result import Array, ResultError


@dataclass
class Snapshot:
    """Point arrays go [element, row, column, component]."""
    time: float
    points: Array
    fields: dict[str, Array]
    material: NDArray[Any]
    pml: NDArray[Any]

    def resampled(self, size: int) -> "Snapshot":
        """The same polynomials at size by size points."""
        count = self.points.shape[1]
        basis = np.polynomial.legendre.legvander
        matrix = basis(np.linspace(-1, 1, size), count - 1) @ np.linalg.inv(
            basis(np.linspace(-1, 1, count), count - 1))

        def spread(values: Array) -> Array:
            return np.asarray(np.einsum("ai,bj,eijc->eabc", matrix, matrix, values, optimize=True))

        return Snapshot(self.time, spread(self.points),
                        {name: spread(values) for name, values in self.fields.items()},
                        self.material, self.pml)

    def quads(self) -> NDArray[Any]:
        """The small quadrilaterals between the points, counterclockwise, element by element."""
        index = np.arange(self.points[..., 0].size).reshape(self.points.shape[:3])
        corners = index[:, :-1, :-1], index[:, :-1, 1:], index[:, 1:, 1:], index[:, 1:, :-1]
        return np.array(np.stack(corners, axis=-1).reshape(-1, 4))

    def borders(self, labels: NDArray[Any], outline: bool = False) -> list[Array]:
        """The edges between elements whose labels differ; with `outline`, the outer ones too."""
        grain = 1e-7 * np.abs(self.points).max()
        sides: dict[bytes, list[tuple[Any, Array]]] = {}
        for patch, label in zip(self.points[..., :2], labels):
            for edge in patch[0], patch[-1], patch[:, 0], patch[:, -1]:
                middle = np.rint((edge[0] + edge[-1]) / grain + 0.123).astype(np.int64).tobytes()
                sides.setdefault(middle, []).append((label, edge))
        return [own[0][1] for own in sides.values()
                if own[0][0] != own[-1][0] or (outline and len(own) == 1)]


def list_snapshots(folder: Path) -> list[tuple[float, Path]]:
    collection = folder / "fields.pvd"
    if not collection.is_file():
        return []
    try:
        return [(float(entry.attrib["timestep"]), folder / entry.attrib["file"])
                for entry in ElementTree.parse(collection).iter("DataSet")]
    except (ElementTree.ParseError, KeyError, ValueError) as error:
        raise ResultError(f"{collection}: it is damaged ({error}); run the case again") from error


def read_grid(path: Path) -> Any:
    reader: Any = (vtkXMLPUnstructuredGridReader() if path.suffix == ".pvtu"
                   else vtkXMLUnstructuredGridReader())
    if path.is_file():
        reader.SetFileName(str(path))
        reader.Update()
    grid = reader.GetOutput()
    if not grid or not grid.GetNumberOfCells():
        raise ResultError(f"{path}: this snapshot is missing or damaged; run the case again")
    return grid


def read_slice(time: float, path: Path, names: list[str], axis: int, place: float) -> Snapshot:
    """Cuts hexahedra across y (axis 1) or z (axis 2), as near to `place` as they reach. A vector's
    components go x, z, y, as they do about an axis."""
    grid = read_grid(path)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 8)
    faces = [[0, 1, 4, 5], [3, 2, 7, 6]] if axis == 1 else [[0, 1, 3, 2], [4, 5, 7, 6]]
    low, high = (points[:, axis][corners[:, face]].mean(axis=1) for face in faces)
    ends = np.append(low, high)
    if not ((low <= place) & (place < high)).any():
        place = float(ends[np.abs(ends - place).argmin()])
    cut = (low <= place) & (place < high)
    cut = cut if cut.any() else high == place
    share = ((place - low[cut]) / (high[cut] - low[cut]))[:, None, None, None]

    def patches(values: Any) -> Array:
        near, far = (values.reshape(len(points), -1)[corners[cut][:, face]].reshape(
            cut.sum(), 2, 2, -1) for face in faces)
        return np.asarray(near + share * (far - near), float)

    fields = {name: patches(vtk_to_numpy(grid.GetPointData().GetArray(name))) for name in names}
    return Snapshot(time, patches(points)[..., [0, 3 - axis, axis]],
                    {name: own[..., [0, 2, 1]] if own.shape[-1] == 3 else own
                     for name, own in fields.items()},
                    np.array(vtk_to_numpy(grid.GetCellData().GetArray("material")))[cut],
                    np.zeros(cut.sum(), int))


def read_snapshot(time: float, path: Path, names: list[str]) -> Snapshot:
    grid = read_grid(path)
    cells = grid.GetNumberOfCells()
    side = round((grid.GetNumberOfPoints() / cells) ** 0.5)

    def patches(array: Any) -> Array:
        return np.array(vtk_to_numpy(array), float).reshape(cells, side, side, -1)

    labels = [np.array(vtk_to_numpy(grid.GetCellData().GetArray(name)))
              for name in ("material", "pml")]
    return Snapshot(time, patches(grid.GetPoints().GetData()),
                    {name: patches(grid.GetPointData().GetArray(name)) for name in names}, *labels)
