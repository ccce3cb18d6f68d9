"""Writes the example's lumen: a made-up carotid fork in millimetres, as a scan would give it.

Usage: /usr/bin/python3 scripts/make_example_surface.py examples/carotid.stl
It needs Debian's python3-vtk9 and python3-numpy. The surface is the marching cubes of a noisy
image, whose edge cuts the three ends open.
"""

import sys

import numpy as np
import vtk
from numpy.typing import NDArray
from vtk.util.numpy_support import numpy_to_vtk

VOXEL = 0.6
LOW = (-20.0, -12.0, -6.0)
HIGH = (22.0, 13.0, 8.0)
NOISE = 0.03
FILLET = 0.5

# Each row is x, y, z and the radius. The internal carotid begins with its bulb.
COMMON_AND_INTERNAL = [
    (-24, 0, 0, 3.1),
    (-10, 0, 0, 3.1),
    (-3, 0, 0, 3.0),
    (4, 3.6, 0.3, 3.3),
    (11, 6.4, 1.2, 2.7),
    (18, 7.3, 2, 2.3),
    (26, 7.5, 2.2, 2.3),
]
EXTERNAL = [
    (-3, 0, 0, 2.2),
    (4, -3.8, -0.2, 2.1),
    (11, -6.3, -0.5, 1.9),
    (18, -7.2, -0.6, 1.8),
    (26, -7.4, -0.6, 1.8),
]


def distance_to_tube(
    places: NDArray[np.float64], knots: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Of the union of balls along the knots, with the corners between them rounded."""
    steps = np.linspace(0, len(knots) - 1, 30 * len(knots))
    path = np.column_stack([np.interp(steps, range(len(knots)), column) for column in knots.T])
    for _ in range(200):
        path[1:-1] = (path[:-2] + 2 * path[1:-1] + path[2:]) / 4
    nearest = np.full(len(places), np.inf)
    for ball in path:
        nearest = np.minimum(nearest, np.linalg.norm(places - ball[:3], axis=1) - ball[3])
    return nearest


def main(file: str) -> None:
    axes = [np.arange(low, high, VOXEL) for low, high in zip(LOW, HIGH, strict=True)]
    places = np.column_stack([grid.ravel("F") for grid in np.meshgrid(*axes, indexing="ij")])
    internal = distance_to_tube(places, np.array(COMMON_AND_INTERNAL))
    external = distance_to_tube(places, np.array(EXTERNAL))
    values = -FILLET * np.logaddexp(-internal / FILLET, -external / FILLET)
    values += NOISE * np.random.default_rng(1).standard_normal(len(values))

    image = vtk.vtkImageData()
    image.SetDimensions([len(axis) for axis in axes])
    image.SetSpacing(VOXEL, VOXEL, VOXEL)
    image.SetOrigin(LOW)
    image.GetPointData().SetScalars(numpy_to_vtk(-values, deep=True))
    cubes = vtk.vtkMarchingCubes()
    cubes.SetInputData(image)
    cubes.SetValue(0, 0)
    writer = vtk.vtkSTLWriter()
    writer.SetInputConnection(cubes.GetOutputPort())
    writer.SetFileTypeToBinary()
    writer.SetFileName(file)
    writer.Write()


if __name__ == "__main__":
    main(sys.argv[1])
