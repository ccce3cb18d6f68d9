"""Example 1 of Bukač, Seboldt and Trenchea, and their θ method with direct solves.

The viscosity and both Lamé constants are 1. Each exact field is exp(t) times a polynomial, so each
load is assembled once, for t = 0.
"""

from dataclasses import dataclass
from functools import cache
from math import exp
from typing import Literal, NamedTuple

import numpy as np
from elements import NORMALS, Array, Edge, Matrix, Samples, Strip
from numpy.polynomial import Polynomial
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

END = 0.3
MAX_SUB_ITERATIONS = 500
VISCOUS_LAW = np.diag([2.0, 2.0, 1.0])
ELASTIC_LAW = np.array([[3.0, 1.0, 0.0], [1.0, 3.0, 0.0], [0.0, 0.0, 1.0]])

Scheme = Literal["robin", "robin-robin", "robin-neumann", "monolithic"]


def exact_field(at: Samples | Strip, dx: int = 0, dy: int = 0) -> Array:
    """A derivative of u = ξ = η at t = 0, with a row for each component."""
    arch = Polynomial([0, 1, -1])
    return np.outer([2e-3, 1e-3], arch.deriv(dx)(at.x) * arch.deriv(dy)(at.y))


def exact_strain(at: Samples, dx: int = 0, dy: int = 0) -> Array:
    by_x, by_y = exact_field(at, dx + 1, dy), exact_field(at, dx, dy + 1)
    return np.array([by_x[0], by_y[1], by_y[0] + by_x[1]])


def exact_traction(at: Samples, normal: tuple[int, int], dx: int = 0, dy: int = 0) -> Array:
    """The pressure is -div u, so that the fluid's stress follows the wall's law."""
    xx, yy, xy = ELASTIC_LAW @ exact_strain(at, dx, dy)
    return np.concatenate([xx * normal[0] + xy * normal[1], xy * normal[0] + yy * normal[1]])


class Body:
    """One region's matrices and loads, which depend only on the mesh."""

    def __init__(self, cells: int, is_fluid: bool) -> None:
        self.strip = Strip(cells, 0 if is_fluid else 0.5)
        self.inside = inside = self.strip.interior()
        law = VISCOUS_LAW if is_fluid else ELASTIC_LAW
        test = inside.vector()
        self.start = exact_field(self.strip).ravel()
        self.mass = inside.integrate(test, test)
        self.stiffness = inside.integrate(inside.strain(), inside.stress(law))
        self.divergence = inside.integrate(inside.linear, inside.divergence())
        self.source = inside.integrate(inside.linear, exact_strain(inside)[:2].sum(axis=0))
        self.inertial_load = inside.integrate(test, exact_field(inside).ravel())
        self.stress_load = -inside.integrate(
            test, exact_traction(inside, (1, 0), dx=1) + exact_traction(inside, (0, 1), dy=1)
        )
        loaded: list[Edge] = ["left", "right"] if is_fluid else ["left", "right", "top"]
        for name in loaded:
            edge = self.strip.edge(name)
            self.stress_load += edge.integrate(edge.vector(), exact_traction(edge, NORMALS[name]))

        contact: Literal["top", "bottom"] = "top" if is_fluid else "bottom"
        edge = self.strip.edge(contact)
        self.trace = sparse.identity(self.start.size, format="csr")[self.strip.unknowns_on(contact)]
        test = edge.vector() @ self.trace.T
        self.interface_mass = edge.integrate(test, test)
        self.lift = self.trace.T @ self.interface_mass

        # Projecting a stress onto the interface's P2 fields keeps the load that it exerts.
        project = splu(self.interface_mass.tocsc()).solve
        upward = sparse.kron([[0, 0, 1], [0, 1, 0]], sparse.identity(edge.x.size))
        normal = sparse.kron([[0], [1]], edge.linear)
        self.traction_of_field, self.traction_of_pressure = (
            sparse.csr_matrix(project(edge.integrate(test, sampled).toarray()))
            for sampled in (upward @ edge.stress(law), -normal)
        )
        self.start_traction = project(edge.integrate(test, exact_traction(edge, (0, 1))))

    def load(self, density: float, t: float) -> Array:
        load: Array = exp(t) * (density * self.inertial_load + self.stress_load)
        return load

    def l2_error(self, field: Array) -> float:
        exact = exp(END) * exact_field(self.inside)
        error = (self.inside.vector() @ field).reshape(exact.shape) - exact
        squares = [(part**2).sum(axis=0) @ self.inside.weights for part in (error, exact)]
        return float(np.sqrt(squares[0] / squares[1]))

    def energy_error(self, field: Array) -> float:
        exact = exp(END) * exact_strain(self.inside)
        error = (self.inside.strain() @ field).reshape(exact.shape) - exact
        squares = [
            (part * (ELASTIC_LAW @ part)).sum(axis=0) @ self.inside.weights
            for part in (error, exact)
        ]
        return float(np.sqrt(squares[0] / squares[1]))

    def relative_change(self, new: Array, old: Array) -> float:
        change = new - old
        return float(np.sqrt(change @ (self.mass @ change) / (new @ (self.mass @ new))))


@cache
def bodies(cells: int) -> tuple[Body, Body]:
    return Body(cells, is_fluid=True), Body(cells, is_fluid=False)


@dataclass(frozen=True)
class Setting:
    step: float
    cells: int
    fluid_density: float = 1
    solid_density: float = 1
    tolerance: float = 1e-4
    theta: float = 0.5
    scheme: Scheme = "robin"
    alpha: float | None = None
    """Without it, the paper's α_opt."""
    differentiate: bool = False
    """Exchange stresses differentiated from the fields, in place of the discrete tractions."""

    def robin_weight(self) -> float:
        if self.alpha is not None:
            return self.alpha
        young, poisson, height = 2.5, 0.25, 0.5
        beta = young / (1 - poisson**2) / height**2
        return height * (self.solid_density / self.step + beta * self.step)


class Fields(NamedTuple):
    eta: Array
    xi: Array
    u: Array


class Known(NamedTuple):
    """What a backward Euler step takes from the loads and from the step before."""

    eta: Array
    solid_load: Array
    fluid_load: Array
    source: Array


def factorise(matrix: Matrix) -> SuperLU:
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", 1e-6, options={"SymmetricMode": True})


class BackwardEuler:
    """The step from t to t + θτ."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.fluid, self.solid = fluid, solid = bodies(setting.cells)
        self.delta = delta = setting.theta * setting.step
        self.alpha = setting.robin_weight()
        self.wall_alpha = 0 if setting.scheme == "robin-neumann" else self.alpha
        self.wall_matrix = setting.solid_density / delta * solid.mass + delta * solid.stiffness
        flow_matrix = setting.fluid_density / delta * fluid.mass + fluid.stiffness
        free = np.setdiff1d(np.arange(fluid.start.size), fluid.strip.unknowns_on("bottom"))

        # `to_u` and `to_xi` take the velocities that a linear system solves for to the two fields.
        self.to_u = sparse.identity(fluid.start.size, format="csr")[:, free]
        if setting.scheme == "monolithic":
            inner = np.setdiff1d(np.arange(solid.start.size), solid.strip.unknowns_on("bottom"))
            own = sparse.identity(solid.start.size, format="csr")[:, inner]
            self.to_xi = sparse.hstack([solid.trace.T @ fluid.trace @ self.to_u, own], "csr")
            self.to_u.resize(fluid.start.size, self.to_xi.shape[1])
            added = self.to_xi.T @ self.wall_matrix @ self.to_xi
        else:
            self.wall = factorise(self.wall_matrix + self.wall_alpha * solid.lift @ solid.trace)
            added = self.alpha * self.to_u.T @ fluid.lift @ fluid.trace @ self.to_u
        block = self.to_u.T @ flow_matrix @ self.to_u + added
        divergence = fluid.divergence @ self.to_u
        self.flow = factorise(sparse.bmat([[block, -divergence.T], [divergence, None]]))

    def known(self, old: Fields, t: float) -> Known:
        fluid, solid, middle = self.fluid, self.solid, t + self.delta
        rho_f, rho_s = self.setting.fluid_density, self.setting.solid_density
        solid_memory = rho_s / self.delta * (solid.mass @ old.xi) - solid.stiffness @ old.eta
        return Known(
            old.eta,
            solid.load(rho_s, middle) + solid_memory,
            fluid.load(rho_f, middle) + rho_f / self.delta * (fluid.mass @ old.u),
            exp(middle) * fluid.source,
        )

    def solve_together(self, known: Known) -> Fields:
        load = self.to_u.T @ known.fluid_load + self.to_xi.T @ known.solid_load
        velocities = self.flow.solve(np.concatenate([load, known.source]))[: load.size]
        xi = self.to_xi @ velocities
        return Fields(known.eta + self.delta * xi, xi, self.to_u @ velocities)

    def sweep(self, known: Known, velocity: Array, traction: Array) -> tuple[Fields, Array]:
        """One sub-iteration, from the fluid's velocity and traction on the interface."""
        fluid, solid, differentiate = self.fluid, self.solid, self.setting.differentiate
        data = self.wall_alpha * velocity - traction
        xi = self.wall.solve(known.solid_load + solid.lift @ data)
        eta = known.eta + self.delta * xi
        if self.setting.scheme != "robin":
            discrete = self.wall_alpha * (solid.trace @ xi) - data
            traction = solid.traction_of_field @ eta if differentiate else discrete

        data = self.alpha * (solid.trace @ xi) + traction
        load = self.to_u.T @ (known.fluid_load + fluid.lift @ data)
        unknowns = self.flow.solve(np.concatenate([load, known.source]))
        u, p = self.to_u @ unknowns[: load.size], unknowns[load.size :]
        if differentiate:
            return Fields(eta, xi, u), fluid.traction_of_field @ u + fluid.traction_of_pressure @ p
        return Fields(eta, xi, u), data - self.alpha * (fluid.trace @ u)

    def iterate(self, known: Known, guess: Fields, traction: Array) -> tuple[Fields, Array, int]:
        """Sweeps until no field changes by more than the tolerance, which is the paper's rule."""
        owners = (self.solid, self.solid, self.fluid)
        for count in range(1, MAX_SUB_ITERATIONS + 1):
            new, traction = self.sweep(known, self.fluid.trace @ guess.u, traction)
            if np.abs(new.u).max() > 1e10:
                break
            if max(map(Body.relative_change, owners, new, guess)) <= self.setting.tolerance:
                return new, traction, count
            guess = new
        raise NoConvergence(self.setting)


class NoConvergence(Exception):
    pass


class Result(NamedTuple):
    fields: Fields
    errors: tuple[float, float, float]
    """Relative, of η in the energy norm and of ξ and u in L2."""
    sub_iterations: float


def along(old: Fields, new: Fields, share: float) -> Fields:
    return Fields(*(a + share * (b - a) for a, b in zip(old, new, strict=True)))


@cache
def solve(setting: Setting) -> Result:
    """Runs to the end. The first guesses extrapolate from the exact solution at negative times."""
    euler = BackwardEuler(setting)
    fluid, solid, tau, theta = euler.fluid, euler.solid, setting.step, setting.theta
    now = Fields(solid.start, solid.start, fluid.start)
    before = Fields(*(exp(-tau) * field for field in now))
    older, newer = (exp((theta - back) * tau) * fluid.start_traction for back in (2, 1))
    steps = round(END / tau)
    sweeps = 0
    for n in range(steps):
        known = euler.known(now, n * tau)
        if setting.scheme == "monolithic":
            middle = euler.solve_together(known)
        else:
            guess = along(before, now, 1 + theta)
            middle, traction, count = euler.iterate(known, guess, 2 * newer - older)
            older, newer = newer, traction
            sweeps += count
        before, now = now, along(now, middle, 1 / theta)
    errors = solid.energy_error(now.eta), solid.l2_error(now.xi), fluid.l2_error(now.u)
    return Result(now, errors, sweeps / steps)
