"""examples/tube.toml in NGSolve: the monolithic midpoint rule, factorised once.

It takes a mesh in MSH 2.2 and a number of threads, and prints the rows that tube.edp does.
"""

import math
import sys

import ngsolve as ng
from netgen.read_gmsh import ReadGmsh

STEP, STEPS, PULSE_SECONDS = 1e-4, 120, 0.003
DELTA = STEP / 2
YOUNG, POISSON, WALL_DENSITY, VISCOSITY = 3e6, 0.3, 1.2, 0.03
SHEAR = YOUNG / (2 * (1 + POISSON))
LAME = 2 * SHEAR * POISSON / (1 - 2 * POISSON)


def run(mesh: ng.Mesh) -> None:
    velocities = ng.VectorH1(mesh, order=2, dirichlet="wall_ends")
    space = velocities * ng.Compress(ng.H1(mesh, order=1, definedon="fluid"))
    (u, p), (v, q) = space.TnT()
    fluid, wall = ng.dx("fluid"), ng.dx("wall")
    strains = ng.InnerProduct(ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v)))
    inertia = u * v / DELTA * fluid + WALL_DENSITY * u * v / DELTA * wall
    elasticity = (2 * SHEAR * strains + LAME * ng.div(u) * ng.div(v)) * wall
    # The last term, far below the tolerance, lets LDL' go without pivoting.
    flow = (2 * VISCOSITY * strains - p * ng.div(v) - q * ng.div(u) - 1e-14 * p * q) * fluid
    mass, stiffness, matrix = (
        ng.BilinearForm(form, symmetric=True).Assemble().mat
        for form in (inertia, elasticity, inertia + DELTA * elasticity + flow)
    )
    inflow = ng.LinearForm(v[2] * ng.ds("inlet")).Assemble().vec
    inverse = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky")

    middle, state, displacement = (ng.GridFunction(space) for _ in range(3))
    right_side = middle.vec.CreateVector()
    pressures = []
    for step in range(STEPS):
        phase = min((step * STEP + DELTA) / PULSE_SECONDS, 1)
        pulse = 6665 * (1 - math.cos(2 * math.pi * phase))
        right_side.data = mass * state.vec - stiffness * displacement.vec + pulse * inflow
        middle.vec.data = inverse * right_side
        displacement.vec.data += STEP * middle.vec
        state.vec.data *= -1
        state.vec.data += 2 * middle.vec
        pressures.append(middle.components[1](mesh(0, 0, 2.5)))
        pressure = 1.5 * pressures[-1] - 0.5 * pressures[-2:][0]
        x, _, z = displacement.components[0](mesh(0.55, 0, 2.5))
        print("row", (step + 1) * STEP, x, z, pressure, -ng.InnerProduct(inflow, state.vec))


if __name__ == "__main__":
    ng.SetNumThreads(int(sys.argv[2]))
    with ng.TaskManager():
        run(ng.Mesh(ReadGmsh(sys.argv[1])))
