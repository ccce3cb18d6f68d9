"""Taylor-Hood elements on one half of the unit square, as sparse matrices of sampled values.

A vector field lists its x components at all nodes, and then its y components.
"""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = Any
Edge = Literal["left", "right", "bottom", "top"]

NORMALS: dict[Edge, tuple[int, int]] = {
    "left": (-1, 0),
    "right": (1, 0),
    "bottom": (0, -1),
    "top": (0, 1),
}
# A square's two triangles, below and above its rising diagonal: their corners, and the gradients of
# their barycentric coordinates.
CORNERS = np.array([[[0, 0], [1, 0], [1, 1]], [[0, 0], [0, 1], [1, 1]]])
SLOPES = np.array([[[-1, 0], [1, -1], [0, 1]], [[0, -1], [-1, 1], [1, 0]]])
# Each P2 node lies halfway between two corners, which are the same for a vertex.
FIRST = np.array([0, 1, 2, 0, 1, 2])
SECOND = np.array([0, 1, 2, 1, 2, 0])


def gauss_rule() -> tuple[Array, Array]:
    """On [0, 1]. Collapsed onto a triangle, it is exact for the square of a quartic."""
    points, weights = np.polynomial.legendre.leggauss(5)
    return (points + 1) / 2, weights / 2


class Strip:
    """The region (0, 1) x (bottom, bottom + 1/2), in `cells` by `cells / 2` halved squares."""

    def __init__(self, cells: int, bottom: float) -> None:
        self.cells = cells
        self.bottom = bottom
        self.grid = np.arange((cells + 1) * (2 * cells + 1)).reshape(cells + 1, -1)
        row, column = np.divmod(self.grid.ravel(), 2 * cells + 1)
        self.x = column / (2 * cells)
        self.y = bottom + row / (2 * cells)

    def unknowns_on(self, edge: Literal["bottom", "top"]) -> Array:
        nodes = self.grid[0 if edge == "bottom" else -1]
        both: Array = np.concatenate([nodes, nodes + self.grid.size])
        return both

    def interior(self) -> "Samples":
        points, weights = gauss_rule()
        along = np.repeat(points, points.size)
        across = along * np.tile(points, points.size)
        weight = np.tile(along * np.outer(weights, weights).ravel(), 2) / self.cells**2
        row, column = np.divmod(np.arange(self.cells**2 // 2), self.cells)
        s = np.add.outer(column, np.concatenate([along, across]))
        t = np.add.outer(row, np.concatenate([across, along]))
        return Samples(self, s.ravel(), t.ravel(), np.tile(weight, row.size))

    def edge(self, edge: Edge) -> "Samples":
        points, weights = gauss_rule()
        rows = self.cells // 2
        upright = edge in ("left", "right")
        count = rows if upright else self.cells
        along = np.add.outer(np.arange(count), points).ravel()
        level = np.full_like(along, {"right": self.cells, "top": rows}.get(edge, 0))
        s, t = (level, along) if upright else (along, level)
        return Samples(self, s, t, np.tile(weights, count) / self.cells)


class Samples:
    """The basis at quadrature points, given as (s, t) in cell widths from the strip's corner.

    `value`, `dx`, `dy` (P2) and `linear` (P1) take a scalar's nodal values to those points.
    """

    def __init__(self, strip: Strip, s: Array, t: Array, weights: Array) -> None:
        n = strip.cells
        self.x, self.y, self.weights = s / n, strip.bottom + t / n, weights
        place = np.stack([s, t], axis=1)
        square = np.minimum(place.astype(int), [n - 1, n // 2 - 1])
        local = place - square
        half = (local[:, 1] > local[:, 0]).astype(int)
        corners = square[:, None, :] + CORNERS[half]
        barycentric = np.einsum("pkd,pd->pk", SLOPES[half], local) + [1, 0, 0]

        def scatter(entries: Array, columns: Array, width: int) -> Matrix:
            rows = np.repeat(np.arange(s.size), columns.shape[1])
            return sparse.csr_matrix((entries.ravel(), (rows, columns.ravel())), (s.size, width))

        nodes = (corners[:, FIRST] + corners[:, SECOND]) @ [1, 2 * n + 1]
        a, b = barycentric[:, FIRST], barycentric[:, SECOND]
        vertex = FIRST == SECOND

        def derivative(axis: int) -> Matrix:
            da, db = (n * SLOPES[half][:, ends, axis] for ends in (FIRST, SECOND))
            entries = np.where(vertex, (4 * a - 1) * da, 4 * (a * db + b * da))
            return scatter(entries, nodes, strip.grid.size)

        self.value = scatter(np.where(vertex, a * (2 * a - 1), 4 * a * b), nodes, strip.grid.size)
        self.dx, self.dy = derivative(0), derivative(1)
        self.linear = scatter(barycentric, corners @ [1, n + 1], (n + 1) * (n // 2 + 1))

    def vector(self) -> Matrix:
        return sparse.block_diag([self.value, self.value], "csr")

    def divergence(self) -> Matrix:
        return sparse.hstack([self.dx, self.dy], "csr")

    def strain(self) -> Matrix:
        """The components xx, yy and 2 xy of the symmetric gradient."""
        return sparse.bmat([[self.dx, None], [None, self.dy], [self.dy, self.dx]], "csr")

    def stress(self, law: Array) -> Matrix:
        """The components xx, yy and xy, for a 3 by 3 law that acts on `strain`."""
        return sparse.kron(law, sparse.identity(self.x.size), "csr") @ self.strain()

    def integrate(self, test: Matrix, sampled: Matrix) -> Matrix:
        """The integrals of `test` against a sampled field, or against each column of a matrix."""
        weights = np.tile(self.weights, test.shape[0] // self.weights.size)
        return test.T @ (sparse.diags(weights) @ sampled)
