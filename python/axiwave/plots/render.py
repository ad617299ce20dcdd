"""Renders a revolved snapshot. It runs as a process of its own, since a VTK that was built for X
aborts where there is no display: render.py GRID.vtu PICTURE.png QUANTITY FACTOR LABEL STOP...

The stops are the values at equal steps along the colour scale."""
import os
import shutil
import subprocess
import sys
from pathlib import Path


def render_apart(grid: Path, picture: Path, field: str, factor: float, label: str,
                 stops: list[float]) -> bool:
    """Tries VTK as it is, and then under a virtual display. Returns whether either worked."""
    command = [sys.executable, "-B", __file__, os.path.abspath(grid), os.path.abspath(picture),
               field, str(factor), label, *map(str, stops)]
    # VTK connects twice, and by default the display restarts in between.
    display = ["xvfb-run", "-a", "-s", "-noreset -screen 0 1280x1024x24"]
    wrappers: list[list[str]] = [[], display] if shutil.which("xvfb-run") else [[]]
    return any(subprocess.run(wrapper + command, capture_output=True).returncode == 0
               for wrapper in wrappers)


def render(grid: str, picture: str, field: str, factor: float, label: str,
           stops: list[float]) -> None:
    import resource

    import numpy as np
    import vtkmodules.all as vtk
    from matplotlib import colormaps
    from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(grid)
    reader.Update()
    body = reader.GetOutput()
    x, y, _ = vtk_to_numpy(body.GetPoints().GetData()).T
    values = vtk_to_numpy(body.GetPointData().GetArray(
        "pressure" if field == "p" else "displacement"))
    if field != "p":
        turned = (values[:, 0] + 1j * values[:, 1]) * np.exp(-1j * np.arctan2(y, x))
        values = {"ur": turned.real, "ut": turned.imag, "uz": values[:, 2]}[field]
    shares = np.linspace(0, 1, len(stops))
    body.GetPointData().SetScalars(numpy_to_vtk(np.interp(values * factor, stops, shares),
                                                deep=True))
    colours = vtk.vtkColorTransferFunction()
    for share in shares:
        colours.AddRGBPoint(share, *colormaps["RdBu_r"](share)[:3])
    for share in np.linspace(0, 1, 5):
        colours.SetAnnotation(share, f"{np.interp(share, shares, stops).round(9) + 0:.4g}")
    mapper, actor, bar = vtk.vtkDataSetMapper(), vtk.vtkActor(), vtk.vtkScalarBarActor()
    mapper.SetInputData(body)
    mapper.SetLookupTable(colours)
    mapper.SetUseLookupTableScalarRange(True)
    mapper.InterpolateScalarsBeforeMappingOn()
    actor.SetMapper(mapper)
    actor.GetProperty().SetAmbient(0.45)
    actor.GetProperty().SetDiffuse(0.6)
    bar.SetLookupTable(colours)
    bar.SetTitle(label)
    bar.DrawTickLabelsOff()
    bar.GetAnnotationTextProperty().SetFontSize(18)
    bar.SetOrientationToHorizontal()
    bar.SetPosition(0.25, 0.05)
    bar.SetPosition2(0.5, 0.07)
    for text in bar.GetTitleTextProperty(), bar.GetAnnotationTextProperty():
        text.SetColor(0, 0, 0)
        text.ItalicOff()
        text.BoldOff()
        text.ShadowOff()
    scene, window = vtk.vtkRenderer(), vtk.vtkRenderWindow()
    scene.AddActor(actor)
    scene.AddActor2D(bar)
    scene.SetBackground(1, 1, 1)
    scene.GetActiveCamera().SetPosition(1, -1.5, 0.9)
    scene.GetActiveCamera().SetViewUp(0, 0, 1)
    scene.ResetCamera()
    bounds = np.ptp(np.reshape(scene.ComputeVisiblePropBounds(), (3, 2)), axis=1)
    scene.GetActiveCamera().Zoom(1.25 if bounds[2] < 0.6 * bounds[0] else 1)
    window.SetOffScreenRendering(True)
    window.SetSize(1100, 800)
    window.AddRenderer(scene)
    window.Render()
    capture, writer = vtk.vtkWindowToImageFilter(), vtk.vtkPNGWriter()
    capture.SetInput(window)
    writer.SetInputConnection(capture.GetOutputPort())
    writer.SetFileName(picture)
    writer.Write()


if __name__ == "__main__":
    render(sys.argv[1], sys.argv[2], sys.argv[3], float(sys.argv[4]), sys.argv[5],
           [float(word) for word in sys.argv[6:]])
