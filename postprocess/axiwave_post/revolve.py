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
ANGLES = np.radians(np.linspace(0, 270, 28))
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


def revolved(values: Array) -> Any:
    flat = values.reshape(-1, values.shape[-1])
    return numpy_to_vtk(np.vstack([rotated(flat, angle) for angle in ANGLES]).astype(np.float32),
                        deep=True)


def revolve(whole: Snapshot) -> Any:
    """The regular domain as hexahedra."""
    kept = whole.pml == 0
    section = Snapshot(whole.time, whole.points[kept],
                       {name: values[kept] for name, values in whole.fields.items()},
                       whole.material[kept], whole.pml[kept])
    section = section.resampled(int(np.clip((MOST_POINTS / kept.sum()) ** 0.5, 2, 7)))
    quads, count = section.quads(), section.points[..., 0].size
    solids = np.vstack([np.hstack([quads + (k + 1) * count, quads + k * count])
                        for k in range(len(ANGLES) - 1)])
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(revolved(section.points))
    cells.SetData(numpy_to_vtkIdTypeArray(np.arange(len(solids) + 1) * 8, deep=True),
                  numpy_to_vtkIdTypeArray(solids.ravel(), deep=True))
    grid.SetPoints(points)
    grid.SetCells(VTK_HEXAHEDRON, cells)
    for name, values in section.fields.items():
        array = revolved(values)
        array.SetName(name)
        grid.GetPointData().AddArray(array)
    material = numpy_to_vtk(np.tile(np.repeat(section.material, len(quads) // kept.sum()),
                                    len(ANGLES) - 1), deep=True)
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
