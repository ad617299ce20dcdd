"""Opens a result in ParaView, coloured, warped and ready to play.

    AXIWAVE_RESULT=results/pavement paraview --script=open_in_paraview.py
    pvpython open_in_paraview.py results/pavement [PICTURE.png]
"""
import os
import sys
from pathlib import Path

from paraview import simple


def open_result(folder: Path, picture_size: list[int] | None) -> None:
    collection = folder / "fields.pvd"
    if not collection.is_file():
        raise SystemExit(f"{collection} is not there; name a result that has snapshots, in "
                         "AXIWAVE_RESULT or as an argument")
    reader = simple.PVDReader(registrationName=folder.resolve().name, FileName=str(collection))
    ground = simple.Threshold(registrationName="without the PML", Input=reader,
                              Scalars=["CELLS", "pml"], LowerThreshold=0, UpperThreshold=0)
    times = list(reader.TimestepValues) or [0.0]
    peaks: list[float] = []
    for time in times:
        ground.UpdatePipeline(time)
        peaks.append(max(abs(end) for end in ground.PointData["displacement"].GetRange(1)))
    peak = max(peaks) or 1.0
    bounds = ground.GetDataInformation().GetBounds()
    warped = simple.WarpByVector(registrationName="warped", Input=ground,
                                 Vectors=["POINTS", "displacement"],
                                 ScaleFactor=0.04 * (bounds[1] - bounds[0]) / peak)
    view = simple.GetActiveViewOrCreate("RenderView")
    view.InteractionMode = "2D"
    if picture_size:
        view.ViewSize = picture_size
    shown = simple.Show(warped, view)
    shown.NonlinearSubdivisionLevel = 3
    simple.ColorBy(shown, ("POINTS", "displacement", "Y"))
    colours = simple.GetColorTransferFunction("displacement")
    colours.ApplyPreset("Cool to Warm", True)
    colours.AutomaticRescaleRangeMode = "Never"
    colours.RescaleTransferFunction(-peak, peak)
    shown.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colours, view)
    bar.Title, bar.ComponentTitle = "uz (m)", ""
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = times[peaks.index(max(peaks))]
    simple.ResetCamera(view)
    simple.Render(view)


arguments = [word for word in getattr(sys, "argv", [])[1:] if not word.startswith("-")]
open_result(Path(arguments[0] if arguments else os.environ.get("AXIWAVE_RESULT", ".")),
            [1200, 700] if len(arguments) > 1 else None)
if len(arguments) > 1:
    simple.SaveScreenshot(arguments[1])
