"""Draws the manual's pictures from the results of the examples.

Usage: xvfb-run /usr/bin/python3 scripts/draw.py pulse tube-out docs/images/pulse.png
       xvfb-run /usr/bin/python3 scripts/draw.py shear bifurcation-out docs/images/tawss.png
       xvfb-run /usr/bin/python3 scripts/draw.py flag fsi3-out docs/images/fsi3.png
It needs Debian's python3-vtk9, xvfb and libgl1-mesa-dri.
"""

import sys
from pathlib import Path

import vtk

STEPS = (30, 60, 90)
MAGNIFICATION = 10


def read(folder: Path, part: str, step: int) -> vtk.vtkUnstructuredGrid:
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(folder / "fields" / f"{part}_{step:06}.vtu"))
    reader.Update()
    return reader.GetOutput()


def far_half(grid: vtk.vtkUnstructuredGrid) -> vtk.vtkDataSetMapper:
    plane = vtk.vtkPlane()
    plane.SetNormal(1, 0, 0)
    clip = vtk.vtkClipDataSet()
    clip.SetInputData(grid)
    clip.SetClipFunction(plane)
    clip.Update()
    mapper = vtk.vtkDataSetMapper()
    mapper.SetInputData(clip.GetOutput())
    return mapper


def add_actor(renderer: vtk.vtkRenderer, mapper: vtk.vtkMapper, place: float) -> vtk.vtkProperty:
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    actor.SetPosition(0, place, 0)
    renderer.AddActor(actor)
    return actor.GetProperty()


def add_label(renderer: vtk.vtkRenderer, text: str, place: float) -> None:
    label = vtk.vtkBillboardTextActor3D()
    label.SetInput(text)
    label.SetPosition(0, place - 0.05, -0.75)
    label.GetTextProperty().SetColor(0, 0, 0)
    label.GetTextProperty().SetFontSize(20)
    renderer.AddActor(label)


def add_step(
    renderer: vtk.vtkRenderer, folder: Path, step: int, colours: vtk.vtkScalarsToColors
) -> None:
    place = -1.65 * STEPS.index(step)
    fluid = read(folder, "fluid", step)
    fluid.GetPointData().SetActiveScalars("pressure")
    mapper = far_half(fluid)
    mapper.SetLookupTable(colours)
    mapper.UseLookupTableScalarRangeOn()
    mapper.InterpolateScalarsBeforeMappingOn()
    add_actor(renderer, mapper, place).LightingOff()

    solid = read(folder, "solid", step)
    solid.GetPointData().SetActiveVectors("displacement")
    warp = vtk.vtkWarpVector()
    warp.SetInputData(solid)
    warp.SetScaleFactor(MAGNIFICATION)
    warp.Update()
    add_actor(renderer, far_half(warp.GetOutput()), place).SetColor(0.55, 0.55, 0.55)
    add_label(renderer, f"{step / 10:g} ms", place)


def colour_bar(colours: vtk.vtkScalarsToColors, title: str, unit: str) -> vtk.vtkScalarBarActor:
    bar = vtk.vtkScalarBarActor()
    bar.SetLookupTable(colours)
    bar.SetTitle(f"{title}\n({unit})\n")
    bar.SetLabelFormat("%.0f")
    bar.SetPosition(0.86, 0.2)
    bar.SetPosition2(0.11, 0.6)
    bar.UnconstrainedFontSizeOn()
    for text in (bar.GetTitleTextProperty(), bar.GetLabelTextProperty()):
        text.SetColor(0, 0, 0)
        text.SetFontSize(18)
        text.BoldOff()
        text.ItalicOff()
        text.ShadowOff()
    return bar


def blue_to_red(low: float, high: float) -> vtk.vtkColorTransferFunction:
    colours = vtk.vtkColorTransferFunction()
    colours.SetColorSpaceToDiverging()
    colours.AddRGBPoint(low, 0.23, 0.30, 0.75)
    colours.AddRGBPoint(high, 0.71, 0.02, 0.15)
    return colours


def draw_pulse(renderer: vtk.vtkRenderer, folder: Path) -> None:
    colours = blue_to_red(-12000, 12000)
    for step in STEPS:
        add_step(renderer, folder, step, colours)
    renderer.AddActor2D(colour_bar(colours, "pressure", "dyn/cm²"))
    camera = renderer.GetActiveCamera()
    camera.SetFocalPoint(0, -1.6, 2.7)
    camera.SetPosition(-20, -1.6, 2.7)
    camera.SetParallelScale(2.5)


def read_last(folder: Path, part: str) -> vtk.vtkUnstructuredGrid:
    last = max(folder.glob(f"fields/{part}_*.vtu"))
    return read(folder, part, int(last.stem.removeprefix(f"{part}_")))


def mapper_of(
    grid: vtk.vtkUnstructuredGrid, field: str, colours: vtk.vtkScalarsToColors
) -> vtk.vtkDataSetMapper:
    grid.GetPointData().SetActiveScalars(field)
    mapper = vtk.vtkDataSetMapper()
    mapper.SetInputData(grid)
    mapper.SetLookupTable(colours)
    mapper.UseLookupTableScalarRangeOn()
    mapper.InterpolateScalarsBeforeMappingOn()
    return mapper


def draw_flag(renderer: vtk.vtkRenderer, folder: Path) -> None:
    colours = blue_to_red(0, 4)
    colours.SetVectorModeToMagnitude()
    add_actor(renderer, mapper_of(read_last(folder, "fluid"), "velocity", colours), 0).LightingOff()
    flag = vtk.vtkDataSetMapper()
    flag.SetInputData(read_last(folder, "solid"))
    add_actor(renderer, flag, 0).SetColor(0.1, 0.1, 0.1)
    bar = colour_bar(colours, "speed", "m/s")
    bar.SetOrientationToHorizontal()
    bar.SetTitle("speed (m/s)\n")
    bar.SetPosition(0.3, 0.02)
    bar.SetPosition2(0.4, 0.12)
    renderer.AddActor2D(bar)
    camera = renderer.GetActiveCamera()
    camera.SetFocalPoint(0.42, 0.16, 0)
    camera.SetPosition(0.42, 0.16, 20)
    camera.SetParallelScale(0.265)


def draw_shear(renderer: vtk.vtkRenderer, folder: Path) -> None:
    colours = blue_to_red(0, 24)
    add_actor(renderer, mapper_of(read_last(folder, "wall"), "tawss", colours), 0).LightingOff()
    renderer.AddActor2D(colour_bar(colours, "TAWSS", "dyn/cm²"))
    camera = renderer.GetActiveCamera()
    camera.SetFocalPoint(0, 0, 0.25)
    camera.SetPosition(0, 20, 0.25)
    camera.SetViewUp(1, 0, 0)
    camera.SetParallelScale(1.4)


def main(subject: str, folder: Path, picture: str) -> None:
    renderer = vtk.vtkRenderer()
    renderer.SetBackground(1, 1, 1)
    {"pulse": draw_pulse, "shear": draw_shear, "flag": draw_flag}[subject](renderer, folder)
    renderer.GetActiveCamera().ParallelProjectionOn()
    renderer.ResetCameraClippingRange()
    window = vtk.vtkRenderWindow()
    window.SetSize(900, 620)
    window.AddRenderer(renderer)
    window.Render()
    image = vtk.vtkWindowToImageFilter()
    image.SetInput(window)
    writer = vtk.vtkPNGWriter()
    writer.SetInputConnection(image.GetOutputPort())
    writer.SetFileName(picture)
    writer.Write()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3])
