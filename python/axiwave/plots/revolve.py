"""Revolves a snapshot about the axis into a 3D cut-away, with z up."""
from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, vtkCellArray, vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

from .fields import Snapshot
from .result import Array

FIELDS = ["displacement", "velocity", "stress", "strain", "pressure"]
MOST_POINTS = 4000  # in the section
# The rows and columns of VTK's six components of a symmetric tensor.
ROWS, COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def rotated(values: Array, angle: float) -> Array:
    """From components along (r, z, θ) to those along (x, y, z)."""
    c, s = np.cos(angle), np.sin(angle)
    turn = np.array([[c, 0, -s], [s, 0, c], [0, 1, 0]])
    if values.shape[1] == 3:
        return np.asarray(values @ turn.T)
    if values.shape[1] == 6:
        tensors = np.zeros((len(values), 3, 3))
        tensors[:, ROWS, COLUMNS] = tensors[:, COLUMNS, ROWS] = values
        return np.asarray((turn @ tensors @ turn.T)[:, ROWS, COLUMNS])
    return values


def arrays_for(orders: list[int]) -> list[str]:
    """Of a field that changes around the axis, a snapshot holds the terms of only these two."""
    return FIELDS if max(orders) == 0 else [
        f"{name}_{family}{order}" for name in ("displacement", "pressure")
        for order in orders for family in ("cos", "sin")]


def at_azimuth(fields: dict[str, Array], orders: list[int], angle: float) -> dict[str, Array]:
    if max(orders) == 0:
        return fields
    return {name: np.sum([fields[f"{name}_cos{n}"] * np.cos(n * angle)
                          + fields[f"{name}_sin{n}"] * np.sin(n * angle) for n in orders], axis=0)
            for name in ("displacement", "pressure")}


def revolved(sections: list[Array], angles: Array) -> Any:
    return numpy_to_vtk(np.vstack([rotated(values.reshape(-1, values.shape[-1]), angle)
                                   for values, angle in zip(sections, angles)]).astype(np.float32),
                        deep=True)


def revolve(whole: Snapshot, orders: list[int]) -> Any:
    """The regular domain as hexahedra."""
    kept = whole.pml == 0
    section = Snapshot(whole.time, whole.points[kept],
                       {name: values[kept] for name, values in whole.fields.items()},
                       whole.material[kept], whole.pml[kept])
    section = section.resampled(int(np.clip((MOST_POINTS / kept.sum()) ** 0.5, 2, 7)))
    angles = np.radians(np.linspace(0, 270, int(np.clip(6 * max(orders), 27, 108)) + 1))
    quads, count = section.quads(), section.points[..., 0].size
    solids = np.vstack([np.hstack([quads + (k + 1) * count, quads + k * count])
                        for k in range(len(angles) - 1)])
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(revolved([section.points] * len(angles), angles))
    cells.SetData(numpy_to_vtkIdTypeArray(np.arange(len(solids) + 1) * 8, deep=True),
                  numpy_to_vtkIdTypeArray(solids.ravel(), deep=True))
    grid.SetPoints(points)
    grid.SetCells(VTK_HEXAHEDRON, cells)
    around = [at_azimuth(section.fields, orders, angle) for angle in angles]
    for name in around[0]:
        array = revolved([fields[name] for fields in around], angles)
        array.SetName(name)
        grid.GetPointData().AddArray(array)
    material = numpy_to_vtk(np.tile(np.repeat(section.material, len(quads) // kept.sum()),
                                    len(angles) - 1), deep=True)
    material.SetName("material")
    grid.GetCellData().AddArray(material)
    return grid


def write_grid(grid: Any, path: Path) -> None:
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.SetCompressionLevel(1)
    if not writer.Write():
        raise OSError(0, "VTK failed", str(path))


def collection(entries: list[tuple[float, str]]) -> str:
    lines = "".join(f'<DataSet timestep="{time!r}" file="{name}"/>\n' for time, name in entries)
    return ('<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n'
            f"{lines}</Collection>\n</VTKFile>\n")
