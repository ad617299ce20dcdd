"""Reads VTK files as ParaView would."""
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader


def snapshot_values(path, name, point):
    """A field's components at a point."""
    reader, points, places = vtkXMLGenericDataObjectReader(), vtkPoints(), vtkPolyData()
    reader.SetFileName(str(path))
    reader.Update()
    points.InsertNextPoint(point)
    places.SetPoints(points)
    probe = vtkProbeFilter()
    probe.SetInputData(places)
    probe.SetSourceData(reader.GetOutput())
    probe.Update()
    assert probe.GetValidPoints().GetNumberOfTuples() == 1
    return np.ravel(vtk_to_numpy(probe.GetOutput().GetPointData().GetArray(name)))
