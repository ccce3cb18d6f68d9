"""Prints the reference figures of `thetafsi verify example1`, `sweeps` and `schemes`.

It also runs the experiments behind what docs/verification.md says of their differences from the
paper. It shares no code with the solver.
"""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import log2

import numpy as np
from elements import Array
from method import BackwardEuler, Known, NoConvergence, Result, Scheme, Setting, bodies, solve
from scipy import linalg

LEVELS = [Setting(0.02 / 2**level, 4 * 2**level) for level in range(4)]
TABLE_TWO = [
    Setting(1e-2, 8, tolerance=1e-3),
    Setting(5e-3, 8, tolerance=1e-3),
    Setting(1e-2, 16, tolerance=1e-3),
    Setting(1e-2, 8, solid_density=10, tolerance=1e-3),
    Setting(1e-2, 8, fluid_density=10, tolerance=1e-3),
    Setting(1e-2, 8, tolerance=1e-4),
]
STRESSES = {"discrete": False, "differentiated": True}


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print(f"{title}\n")
    for line in lines:
        print("  " + "  ".join(map(str.ljust, line, widths)).rstrip())
    print(flush=True)


def listed(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:.2f}" for number in numbers)


def rates(errors: Iterable[float]) -> str:
    return listed(log2(coarse / fine) for coarse, fine in pairwise(errors))


def sizes(setting: Setting) -> list[str]:
    return [f"{setting.step:g}", f"1/{setting.cells}"]


def converged(setting: Setting) -> Result:
    return solve(replace(setting, scheme="monolithic"))


def study_example_one() -> None:
    table(
        "Example 1 with converged coupling",
        ["step", "h", "e_eta", "e_xi", "e_u"],
        ([*sizes(level), *(f"{e:.4e}" for e in converged(level).errors)] for level in LEVELS),
    )


def sweep_alpha() -> None:
    rows = []
    for stress, differentiate in STRESSES.items():
        for alpha in (10, 100, 1000):
            runs = [solve(replace(s, alpha=alpha, differentiate=differentiate)) for s in LEVELS]
            _, xi, u = (rates(run.errors[field] for run in runs) for field in range(3))
            rows.append([stress, str(alpha), u, xi, listed(run.sub_iterations for run in runs)])
    table("Table 1: the rates for ε = 1e-4", ["stress", "alpha", "u", "xi", "sub_iterations"], rows)


def split_error(level: Setting) -> list[float]:
    """The error of u for θ = 0.9, and its parts."""
    distance = bodies(level.cells)[0].relative_change
    stopped = solve(replace(level, theta=0.9, alpha=100))
    coupled = converged(replace(level, theta=0.9))
    midpoint = converged(level)
    shorter = converged(replace(level, step=level.step / 4))
    return [
        stopped.errors[2],
        coupled.errors[2],
        distance(coupled.fields.u, stopped.fields.u),
        distance(midpoint.fields.u, coupled.fields.u),
        midpoint.errors[2],
        distance(shorter.fields.u, coupled.fields.u),
        shorter.errors[2],
    ]


def study_sweeps() -> None:
    sweep_alpha()
    parts = [split_error(level) for level in LEVELS]
    rows = [[*sizes(s), *(f"{e:.2e}" for e in row)] for s, row in zip(LEVELS, parts, strict=True)]
    rows.append(["last rate", "", *map(rates, zip(*parts[-2:], strict=True))])
    table(
        "The error of u for θ = 0.9. Starred parts use θ = 1/2 with a quarter of the step",
        ["step", "h", "e_u", "e_u, converged", "iteration", "time", "mesh", "time*", "mesh*"],
        rows,
    )


def mean_count(setting: Setting) -> str:
    try:
        return f"{solve(setting).sub_iterations:.2f}"
    except NoConvergence:
        return "fails"


def amplification(setting: Setting) -> tuple[Array, Array]:
    """The moduli of a sub-iteration's eigenvalues, largest first, and the first one's traction."""
    euler = BackwardEuler(setting)
    fluid, solid = euler.fluid, euler.solid
    unloaded = Known(0 * solid.start, 0 * solid.start, 0 * fluid.start, 0 * fluid.source)
    size = fluid.trace.shape[0]
    images = []
    for error in np.identity(2 * size):
        fields, traction = euler.sweep(unloaded, error[:size], error[size:])
        images.append(np.concatenate([fluid.trace @ fields.u, traction]))
    values, modes = linalg.eig(np.transpose(images))
    order = np.argsort(-abs(values))
    return abs(values[order]), modes[size:, order[0]]


def radius(setting: Setting) -> str:
    return f"{amplification(setting)[0][0]:.2f}"


def wall_impedances(setting: Setting) -> Array:
    """The ratios of traction to velocity in the modes of the wall's interface, rising."""
    euler = BackwardEuler(replace(setting, scheme="robin-neumann"))
    lift = euler.solid.lift.toarray()
    mobility = lift.T @ euler.wall.solve(lift)
    ratios: Array = 1 / linalg.eigvalsh(mobility, euler.solid.interface_mass.toarray())[::-1]
    return ratios


def table_two() -> None:
    schemes: list[Scheme] = ["robin-neumann", "robin-robin", "robin"]
    for stress, differentiate in STRESSES.items():
        rows = []
        for row in TABLE_TWO:
            runs = [replace(row, scheme=scheme, differentiate=differentiate) for scheme in schemes]
            data = (row.fluid_density, row.solid_density, row.tolerance)
            counts = (f"{mean_count(run)} ({radius(run)})" for run in runs)
            rows.append([*sizes(row), *(f"{datum:g}" for datum in data), *counts])
        table(
            f"Table 2 with the {stress} stress: sub-iterations (spectral radius)",
            ["step", "h", "rho_F", "rho_S", "tolerance", "RN", "RR", "Alg. 1"],
            rows,
        )


def robin_neumann_by_row() -> None:
    rows = []
    for number, row in enumerate(TABLE_TWO, 1):
        moduli, _ = amplification(replace(row, scheme="robin-neumann"))
        impedances = wall_impedances(row)
        rows.append(
            [
                str(number),
                f"{row.robin_weight():.1f}",
                f"{impedances[0]:.1f} to {impedances[-1]:.1f}",
                f"{(moduli > 1).sum()} of {impedances.size}",
            ]
        )
    table(
        "Robin-Neumann with the discrete stress, in the rows of Table 2",
        ["row", "alpha_opt", "wall's impedances", "growing modes"],
        rows,
    )


def robin_neumann_by_alpha() -> None:
    first = replace(TABLE_TWO[0], scheme="robin-neumann")
    rows = []
    for alpha in (1, 2, 5, 10, 20, first.robin_weight(), 100):
        runs = [replace(first, alpha=alpha, differentiate=way) for way in STRESSES.values()]
        rows.append([f"{alpha:.3g}", *(f"{mean_count(run)} ({radius(run)})" for run in runs)])
    table(
        "Robin-Neumann in the first row: sub-iterations (spectral radius)",
        ["alpha", *STRESSES],
        rows,
    )

    rows = []
    for stress, differentiate in STRESSES.items():
        _, mode = amplification(replace(first, differentiate=differentiate))
        shape = (mode / mode[abs(mode).argmax()]).real.reshape(2, -1)
        for name, component in zip(("tangential", "normal"), shape, strict=True):
            rows.append([stress, name, " ".join(f"{value:5.2f}" for value in component)])
    table(
        "Its fastest-growing traction with α_opt",
        ["stress", "component", "at the interface's nodes"],
        rows,
    )


def study_schemes() -> None:
    table_two()
    robin_neumann_by_row()
    robin_neumann_by_alpha()


def main() -> None:
    studies = {"example1": study_example_one, "sweeps": study_sweeps, "schemes": study_schemes}
    parser = argparse.ArgumentParser(prog="reference/run", description=__doc__)
    parser.add_argument("study", nargs="*", help=f"any of {', '.join(studies)}; all by default")
    names = parser.parse_args().study or list(studies)
    for name in names:
        if name not in studies:
            parser.error(f"no study is called {name!r}; choose from {', '.join(studies)}")
    for name in names:
        studies[name]()


if __name__ == "__main__":
    main()
