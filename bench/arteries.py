"""The benchmarks of Navier-Stokes flow on a moving domain, in a St Venant-Kirchhoff wall."""

import math
from statistics import mean

from runs import ROOT, Options, Result, Table, difference, fastest, mesh, run_case
from svmp import run_svmultiphysics
from vessels import RADIUS, Vessel, bend, stenosis

BIFURCATION = "examples/bifurcation.toml"
NONLINEAR = ["fluid.model=navier-stokes", "fluid.moving_domain=true"]
NO_FIELDS = "output={ every = 0 }"
#: In mL/s, and the time in which the short studies reach it.
PEAK_FLOW, RISE = 20, 0.03


def run_vessel(
    vessel: Vessel, options: Options, *settings: str, threads: int | None = None
) -> Result:
    settings = (f"mesh.file={vessel.write(options.folder)}", NO_FIELDS, *settings)
    runs = range(options.repeat)
    return fastest([run_case("bench/vessel.toml", *settings, threads=threads) for _ in runs])


def systole(step: float, steps: int) -> list[str]:
    """A flow that rises smoothly to its peak, and stays there."""
    flow = f"{PEAK_FLOW} * sin(pi / 2 * min(t / {RISE}, 1))^2"
    inlet = f"boundary[0]={{ on = 'inlet', type = 'flow_rate', value = '{flow}' }}"
    return [inlet, f"time.step={step}", f"time.end={steps * step}"]


def per_step(result: Result, first: int = 0) -> list[float]:
    names = ("sub_iterations", "fluid_iterations", "solid_iterations")
    return [mean(result.history[name][first:]) for name in names]


def counts(result: Result, first: int = 0) -> str:
    return " / ".join(f"{count:.1f}" for count in per_step(result, first))


def step_seconds(result: Result) -> float:
    phases = result.summary["seconds_by_phase"]
    total = sum(phases.get(name, 0) for name in ("fluid", "solid", "mesh", "coupling"))
    return float(total / result.summary["steps"])


def microseconds(result: Result) -> str:
    return f"{1e6 * step_seconds(result) / result.summary['unknowns']:.1f}"


def heartbeat(options: Options) -> Table:
    """A whole beat of 400 steps, and its difference from one at a tolerance of 1e-7."""
    table = [["vessel", "unknowns", "time", "µs per unknown and step", "counts", "memory"]]
    table[0] += ["difference"]
    cases = {"bifurcation": [BIFURCATION, *NONLINEAR, "solid.model=st-venant-kirchhoff"]}
    for shape in (bend, stenosis):
        file = Vessel(shape, rings=3).write(options.folder)
        cases[shape.__name__] = ["bench/vessel.toml", f"mesh.file={file}"]
    for name, case in cases.items():
        result = fastest([run_case(*case, NO_FIELDS) for _ in range(options.repeat)])
        error = difference(run_case(*case, NO_FIELDS, "coupling.tolerance=1e-7"), result)
        row = [name, f"{result.summary['unknowns']:,}", f"{result.seconds:.0f} s"]
        row += [microseconds(result), counts(result), f"{result.megabytes:.0f} MB", f"{error:.0e}"]
        table.append(row)
    return table


def convection(options: Options) -> Table:
    """Five steps at the peak flow in a short bend, as the mesh and the Courant number vary."""
    table = [["rings", "unknowns", "Courant number", "τ", "counts", "µs per unknown and step"]]
    speed = 2 * PEAK_FLOW / (math.pi * RADIUS**2)
    for rings, courant in ((2, 5), (4, 5), (8, 5), (4, 1), (4, 10)):
        step = courant * RADIUS / rings / 2 / speed
        steps = math.ceil(RISE / step) + 5
        result = run_vessel(Vessel(bend, rings, length=5), options, *systole(step, steps))
        row = [str(rings), f"{result.summary['unknowns']:,}", str(courant), f"{step:.1e}"]
        table.append([*row, counts(result, first=-5), microseconds(result)])
    return table


def walls(options: Options) -> Table:
    """Twenty steps up to the peak flow, as the wall's thickness and its layers of cells vary."""
    table = [["thickness in radii", "layers", "counts", "the wall's preconditioner"]]
    for thickness, layers in ((0.2, 1), (0.1, 1), (0.04, 1), (0.2, 3), (0.04, 3)):
        vessel = Vessel(bend, rings=3, length=8, thickness=thickness, wall_layers=layers)
        # A thin wall is stiffer in proportion, so that all swell alike.
        stiffness = f"solid.young_modulus={8e6 * 0.15 / thickness}"
        result = run_vessel(vessel, options, stiffness, *systole(2e-3, 20))
        preconditioner = result.summary["solid"]["preconditioner"]
        table.append([str(thickness), str(layers), counts(result), preconditioner])
    return table


def tissue(options: Options) -> Table:
    """A beat of the bend with each kind of wall, prestressed at 80 mmHg."""
    fibres = "model = 'hgo', shear_modulus = 1e6, k1 = 2e6, k2 = 10, fiber_angle = 40"
    walls_by_name = {
        "St Venant-Kirchhoff": "model = 'st-venant-kirchhoff', young_modulus = 8e6, "
        "poisson_ratio = 0.45",
        "neo-Hooke, nu = 0.45": "model = 'neo-hookean', young_modulus = 8e6, poisson_ratio = 0.45",
        "neo-Hooke, nu = 0.4999": "model = 'neo-hookean', young_modulus = 8e6, "
        "poisson_ratio = 0.4999",
        "HGO, K = 50 mu": f"{fibres}, bulk_modulus = 5e7",
        "HGO, K = 1,000 mu": f"{fibres}, bulk_modulus = 1e9",
    }
    table = [["wall", "counts", "step / the first wall's", "prestress / the beat"]]
    first = None
    for name, keys in walls_by_name.items():
        wall = f"solid={{ region = 'wall', density = 1.1, imaged_pressure = 106700, {keys} }}"
        result = run_vessel(Vessel(bend, rings=3), options, wall, "boundary[1].distal_pressure=0")
        step = step_seconds(result)
        first = first or step
        share = result.summary["seconds_by_phase"]["prestress"] / (step * result.summary["steps"])
        table.append([name, counts(result), f"{step / first:.2f}", f"{share:.1%}"])
    return table


def size(options: Options) -> Table:
    """The first eight steps of a rising flow in the bend, on a coarse mesh and on a fine one."""
    table = [["unknowns", "threads", "µs per unknown and step", "counts", "set-up"]]
    table[0] += ["bytes per unknown"]
    for vessel in (Vessel(bend, rings=4, length=8), Vessel(bend, rings=9)):
        for threads in (1, 2):
            result = run_vessel(vessel, options, *systole(1e-3, 8), threads=threads)
            unknowns = result.summary["unknowns"]
            setup = result.summary["seconds_by_phase"]["setup"]
            row = [f"{unknowns:,}", str(threads), microseconds(result), counts(result)]
            table.append([*row, f"{setup:.0f} s", f"{result.megabytes * 2**20 / unknowns:,.0f}"])
    return table


def svmultiphysics(options: Options) -> Table:
    """The bifurcation to t = 0.12 on one core, and the errors there against our refined run."""
    assert options.svmultiphysics
    steps, faces = 60, {"q_left": "q_left", "q_right": "q_right", "p_in": "p_inlet"}
    case = [BIFURCATION, *NONLINEAR, "solid.model=neo-hookean", NO_FIELDS, "time.end=0.12"]
    case += ["boundary[0].profile=parabolic"]
    ours = fastest([run_case(*case, threads=1) for _ in range(options.repeat)])
    file = mesh("bifurcation", 0.06, options.folder, "-setnumber", "order", "1")
    folder = options.folder / "svmultiphysics"
    theirs = run_svmultiphysics(options.svmultiphysics, ROOT / BIFURCATION, file, steps, folder)
    theirs.probes = {name: theirs.probes[face] for name, face in faces.items()}
    refined = run_case(*case, "mesh.parameters={ h = 0.06 }", "time.step=1e-3")

    table = [["program", "time", "× ours", "memory", *(f"error in {name}" for name in faces)]]
    for name, result in (("ThetaFSI", ours), ("svMultiPhysics", theirs)):
        row = [name, f"{result.seconds:.3g} s", f"{result.seconds / ours.seconds:.0f}"]
        errors = [result.probes[probe][-1] / refined.probes[probe][-1] - 1 for probe in faces]
        table.append([*row, f"{result.megabytes:.0f} MB", *(f"{error:+.2%}" for error in errors)])
    return table
