"""Counts what a step asks of a GPU, on the GPU loop of a CPU, and estimates its time."""

import csv
from collections import defaultdict
from dataclasses import dataclass, replace

from arteries import BIFURCATION, NO_FIELDS, NONLINEAR, systole
from runs import BIN, ROOT, Options, Table, mesh, run_case
from vessels import Vessel, bend

# A GeForce RTX 4090 has 1,008 GB/s, and 128 multiprocessors at 2.52 GHz that each start 128 float
# and 2 double instructions in a cycle. The shares of these peaks and the latencies are assumed.
BYTES_PER_SECOND = 0.7 * 1008e9
FLOATS_PER_SECOND = 0.5 * 128 * 128 * 2.52e9
DOUBLES_PER_SECOND = 0.8 * 128 * 2 * 2.52e9
LAUNCH_SECONDS = 5e-6
TAIL_SECONDS = 2e-6
SYNC_SECONDS = 15e-6
# A GPU divides by Newton's method.
INSTRUCTIONS_IN_DIVISION = 8

VARIANTS = ("", "float", "double", "newtonian", "newtonian linearize")
FIBROUS_WALL = (
    "solid={ region = 'wall', density = 1.1, model = 'hgo', shear_modulus = 1e6, k1 = 2e6, "
    "k2 = 10, fiber_angle = 40, bulk_modulus = 1e9 }"
)
# That kernel has eight threads for each node, of which a cell has about 1.4.
THREADS_PER_CELL = {"ThetaFSI::SchwarzMatrix::sum": 8 * 1.4}
LIGHT = "light operations"


@dataclass
class Launch:
    kernel: str
    moved_bytes: float
    floats: float
    doubles: float
    in_tail: int

    def latency(self) -> float:
        return LAUNCH_SECONDS + self.in_tail * TAIL_SECONDS

    def work(self) -> float:
        return max(
            self.moved_bytes / BYTES_PER_SECOND,
            self.floats / FLOATS_PER_SECOND,
            self.doubles / DOUBLES_PER_SECOND,
        )

    def scaled(self, factor: float) -> "Launch":
        return replace(
            self,
            moved_bytes=factor * self.moved_bytes,
            floats=factor * self.floats,
            doubles=factor * self.doubles,
        )


@dataclass
class Steps:
    unknowns: int
    count: int
    launches: list[Launch]
    syncs: int

    def scaled(self, factor: float) -> "Steps":
        launches = [launch.scaled(factor) for launch in self.launches]
        return replace(self, unknowns=round(factor * self.unknowns), launches=launches)

    def latency(self) -> float:
        return self.syncs * SYNC_SECONDS + sum(launch.latency() for launch in self.launches)

    def seconds(self) -> float:
        return self.latency() + sum(launch.work() for launch in self.launches)


def instructions_per_thread(wall: str) -> dict[tuple[str, bool], tuple[float, float]]:
    """Those in float and in double, by a kernel's label and whether it works in double."""
    result: dict[tuple[str, bool], tuple[float, float]] = {}
    with (ROOT / "bench" / "operations.csv").open() as stream:
        for row in csv.DictReader(stream):
            if row["variant"] not in (*VARIANTS, wall.split()[0], f"{wall} linearize"):
                continue
            floats, doubles = (
                int(row[f"{kind}_instructions"])
                + INSTRUCTIONS_IN_DIVISION * int(row[f"{kind}_divisions"])
                for kind in ("f32", "f64")
            )
            key = row["label"], doubles > 0
            share = 1 / THREADS_PER_CELL.get(row["label"], 1)
            counts = share * floats, share * (doubles + int(row["conversions"]))
            # A face counts as a cell, and each residual as one that linearises.
            result[key] = max(result.get(key, counts), counts)
    return result


def count_steps(first: int, last: int, *case: str, wall: str = "st-venant-kirchhoff") -> Steps:
    """The case must go on for one more step, as its last writes the results.

    `wall` is the variant of the wall's kernels in operations.csv.
    """
    tool = str(BIN / "libthetafsi_step_counter.so")
    environment = {"THETAFSI_LOOP": "gpu", "THETAFSI_COUNT_FROM": str(first)}
    environment |= {"KOKKOS_PROFILE_LIBRARY": tool}
    result = run_case(*case, NO_FIELDS, "output.checkpoint_every=0", threads=1, **environment)
    per_thread = instructions_per_thread(wall)
    steps = Steps(result.summary["unknowns"], last - first + 1, [], 0)
    for line in result.output.splitlines():
        if not line.startswith("counted,"):
            continue
        _, step, label, *numbers = line.split(",")
        if not first <= int(step) <= last:
            continue
        if label in ("wait", "copy"):
            steps.syncs += 1
            continue
        moved, threads, is_double, operations, in_tail, floats, doubles = map(int, numbers)
        launch = Launch(LIGHT if operations else "other kernels", moved, floats, doubles, in_tail)
        if not operations and (each := per_thread.get((label, bool(is_double)))):
            launch.kernel = f"{label.split('::', 1)[1]}, {'double' if is_double else 'float'}"
            launch.floats, launch.doubles = threads * each[0], threads * each[1]
        steps.launches.append(launch)
    return steps


def row_of(name: str, part: Steps, whole: Steps) -> list[str]:
    def mean(values: list[float], unit: float) -> str:
        return f"{sum(values) / part.count / unit:,.2f}"

    row = [name, f"{len(part.launches) / part.count:,.0f}", f"{part.syncs / part.count:.0f}"]
    row += [mean([launch.moved_bytes for launch in part.launches], 1e9)]
    row += [mean([launch.floats for launch in part.launches], 1e9)]
    row += [mean([launch.doubles for launch in part.launches], 1e9)]
    row += [mean([part.seconds()], 1e-3), mean([part.latency()], 1e-3)]
    return [*row, f"{part.seconds() / whole.seconds():.0%}"]


def rows_of(name: str, steps: Steps) -> Table:
    by_kernel = defaultdict(list)
    for launch in steps.launches:
        by_kernel[launch.kernel].append(launch)
    rows = [row_of(f"**{name}, {steps.unknowns:,}**", steps, steps)]
    for kernel, launches in sorted(by_kernel.items()):
        rows.append(row_of(kernel, replace(steps, launches=launches, syncs=0), steps))
    return rows


def gpu_model(options: Options) -> Table:
    """A step's launches, bytes and instructions, and an estimate of its time on an RTX 4090."""
    table = [["case and unknowns, or kernel", "launches", "syncs", "GB", "10⁹ float", "10⁹ double"]]
    table[0] += ["estimated ms", "of which latency", "share"]
    table += rows_of("tube", count_steps(11, 20, "examples/tube.toml", "time.end=21e-4"))
    nonlinear = *NONLINEAR, "solid.model=st-venant-kirchhoff"
    bifurcation = count_steps(11, 20, BIFURCATION, *nonlinear, "time.end=0.042")
    table += rows_of("bifurcation", bifurcation)
    fine_tube = f"mesh.file={mesh('tube', 0.05, options.folder)}"
    fine_bend = f"mesh.file={Vessel(bend, rings=9).write(options.folder)}"
    in_systole = "bench/vessel.toml", fine_bend, *systole(1e-3, 6)
    for name, steps in (
        ("tube", count_steps(11, 12, "examples/tube.toml", fine_tube, "time.end=13e-4")),
        ("bend", count_steps(4, 5, *in_systole)),
        ("fibrous bend", count_steps(4, 5, *in_systole, FIBROUS_WALL, wall="hgo tissue")),
    ):
        table += rows_of(name, steps)
        table += rows_of(f"{name}, scaled", steps.scaled(1e7 / steps.unknowns))[:1]
    return table
