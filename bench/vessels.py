"""Arteries of our own with boundary layers, in cm: a round section swept along an axis."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

Point = tuple[float, float, float]
Cell = tuple[int, ...]

RADIUS = 0.3
#: Where the boundary layers end, in radii from the wall.
LAYERS = (0.12, 0.04, 0.0)
GROUPS = {"inlet": 2, "outlet": 2, "wall_ends": 2, "tissue": 2, "blood": 3, "wall": 3}


def bend(x: float, y: float, z: float) -> Point:
    """After two radii, the axis follows a circle of four."""
    start, curve = 2 * RADIUS, 4 * RADIUS
    if z <= start:
        return x, y, z
    angle = (z - start) / curve
    return curve - (curve - x) * math.cos(angle), y, start + (curve - x) * math.sin(angle)


def stenosis(x: float, y: float, z: float) -> Point:
    """The area falls to half, from one side, four radii down."""
    place = (z / RADIUS - 4) / 2
    narrowing = (1 - math.sqrt(0.5)) * (1 + math.cos(math.pi * place)) / 2 * (abs(place) < 1)
    return (1 - narrowing) * x + narrowing * RADIUS, (1 - narrowing) * y, z


@dataclass(frozen=True)
class Vessel:
    shape: Callable[[float, float, float], Point]
    #: Cells from the axis to the boundary layers.
    rings: int = 4
    #: These two are in radii.
    length: float = 12
    thickness: float = 0.15
    wall_layers: int = 1

    def section(self) -> tuple[list[tuple[float, float]], list[Cell], list[Cell], list[Cell]]:
        """Its points, the lumen's triangles, the wall's, and the outer edges."""
        radii = [(1 - LAYERS[0]) * k / self.rings for k in range(1, self.rings)]
        radii += [1 - depth for depth in LAYERS]
        radii += [1 + self.thickness * (k + 1) / self.wall_layers for k in range(self.wall_layers)]
        points = [(0.0, 0.0)]
        lumen: list[Cell] = []
        wall: list[Cell] = []
        inner = [0]
        for ring, radius in enumerate(radii, 1):
            count = 6 * min(ring, self.rings)
            outer = list(range(len(points), len(points) + count))
            angles = [2 * math.pi * k / count for k in range(count)]
            points += [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
            (wall if radius > 1 else lumen).extend(triangles_between(inner, outer))
            inner = outer
        return points, lumen, wall, list(zip(inner, inner[1:] + inner[:1], strict=True))

    def write(self, folder: Path) -> Path:
        """In MSH 2.2."""
        section, lumen, wall, rim = self.section()
        slices = round(self.length * self.rings)
        last = slices * len(section)
        points = [
            self.shape(RADIUS * x, RADIUS * y, RADIUS * self.length * k / slices)
            for k in range(slices + 1)
            for x, y in section
        ]
        outlet, far_end = ([shifted(face, last) for face in faces] for faces in (lumen, wall))
        swept = (sweep(cells, len(section), slices) for cells in (rim, lumen, wall))
        file = folder.resolve() / f"{self.shape.__name__}.msh"
        file.write_text(msh_text(points, [lumen, outlet, wall + far_end, *swept]))
        return file


def triangles_between(inner: list[int], outer: list[int]) -> list[Cell]:
    """Walks round both rings, and steps on the one whose next edge comes first."""
    steps = [((k + 0.5) / len(outer), 1) for k in range(len(outer))]
    steps += [((k + 0.5) / len(inner), 0) for k in range(len(inner)) if len(inner) > 1]
    rings, places = (inner, outer), [0, 0]
    triangles: list[Cell] = []
    for _, side in sorted(steps):
        edge = inner[places[0]], outer[places[1]]
        places[side] = (places[side] + 1) % len(rings[side])
        triangles.append((*edge, rings[side][places[side]]))
    return triangles


def shifted(cell: Cell, by: int) -> Cell:
    return tuple(node + by for node in cell)


def sweep(cells: list[Cell], stride: int, slices: int) -> list[Cell]:
    """Splits each prism by the order of its nodes, so that neighbours agree on their diagonals."""
    return [
        shifted((*nodes[: k + 1], *shifted(nodes[k:], stride)), stride * step)
        for step in range(slices)
        for nodes in (tuple(sorted(cell)) for cell in cells)
        for k in range(len(nodes))
    ]


def msh_text(points: list[Point], groups: list[list[Cell]]) -> str:
    cells = [(tag, cell) for tag, group in enumerate(groups, 1) for cell in group]
    sections = {
        "PhysicalNames": [f'{dim} {k} "{name}"' for k, (name, dim) in enumerate(GROUPS.items(), 1)],
        "Nodes": [f"{k} {x!r} {y!r} {z!r}" for k, (x, y, z) in enumerate(points, 1)],
        "Elements": [
            " ".join(map(str, (k, 2 * len(cell) - 4, 2, tag, tag, *shifted(cell, 1))))
            for k, (tag, cell) in enumerate(cells, 1)
        ],
    }
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        f"${name}\n{len(rows)}\n" + "\n".join(rows) + f"\n$End{name}\n"
        for name, rows in sections.items()
    )
