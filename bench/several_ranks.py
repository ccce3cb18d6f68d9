"""The benchmarks of several ranks, and a model of many GPUs."""

import json
import math
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

from arteries import NO_FIELDS, counts, per_step, step_seconds, systole
from gpu_model import BYTES_PER_SECOND, LAUNCH_SECONDS, SYNC_SECONDS, count_steps
from runs import BIN, ROOT, Options, Result, Table, fastest, mesh, read_columns
from vessels import Vessel, bend

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe"]
# Assumed: 100 Gbit/s for each GPU, and the latencies of such a network.
NETWORK_BYTES_PER_SECOND = 12.5e9
MESSAGE_SECONDS = 5e-6
REDUCTION_STAGE_SECONDS = 3e-6
GPUS, UNKNOWNS = 64, 1e8


def resident_megabytes(launcher: int) -> float:
    """Of the largest of a process and its children."""
    largest = 0.0
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            lines = dict(line.split(":", 1) for line in status.read_text().splitlines())
        except OSError:
            continue
        if launcher in (int(lines["Pid"]), int(lines["PPid"])) and "VmRSS" in lines:
            largest = max(largest, int(lines["VmRSS"].split()[0]) / 1024)
    return largest


def run_on(ranks: int, threads: int, case: str, *settings: str, watches: bool = False) -> Result:
    """Watching takes time. It finds the most memory of any rank, from the second step on."""
    with tempfile.TemporaryDirectory() as out:
        command = [*MPIRUN, "-np", str(ranks)] if ranks > 1 else []
        command += [str(BIN / "thetafsi"), "run", case, "--out", out, "--quiet"]
        command += ["--threads", str(threads)]
        for setting in (*settings, NO_FIELDS):
            command += ["--set", setting]
        history, by_rows = Path(out, "history.csv"), dict[int, float]()
        start = time.perf_counter()
        with subprocess.Popen(command, cwd=ROOT) as process:
            while watches and process.poll() is None:
                megabytes = resident_megabytes(process.pid)
                rows = len(history.read_text().splitlines()) - 1 if history.exists() else 0
                by_rows[rows] = max(by_rows.get(rows, 0), megabytes)
                time.sleep(0.1)
        if process.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed")
        result = Result(time.perf_counter() - start, 0, "", history=read_columns(history))
        result.summary = json.loads(Path(out, "summary.json").read_text())
    steps = range(1, result.summary["steps"])
    result.megabytes = max((by_rows[rows] for rows in steps if rows in by_rows), default=math.nan)
    return result


def ranks_speed(options: Options) -> Table:
    """Two ranks of one thread against one process, at over 300,000 unknowns."""
    cases = {
        "linear tube": ("examples/tube.toml", f"mesh.file={mesh('tube', 0.072, options.folder)}"),
        "nonlinear bend": (
            "bench/vessel.toml",
            f"mesh.file={Vessel(bend, rings=6).write(options.folder)}",
            *systole(1e-3, 30),
        ),
    }
    table = [["case", "unknowns", "ranks × threads", "whole run", "speed-up", "a step", "speed-up"]]
    for name, case in cases.items():
        layouts = (1, 1), (2, 1), (1, 2)
        rounds = [[run_on(*layout, *case) for layout in layouts] for _ in range(options.repeat)]
        results = [fastest(list(runs)) for runs in zip(*rounds, strict=True)]
        for (ranks, threads), result in zip(layouts, results, strict=True):
            row = [name, f"{result.summary['unknowns']:,}", f"{ranks} × {threads}"]
            row += [f"{result.seconds:.1f} s", f"{results[0].seconds / result.seconds:.2f}"]
            row += [f"{step_seconds(result):.3f} s"]
            table.append([*row, f"{step_seconds(results[0]) / step_seconds(result):.2f}"])
    return table


@dataclass
class Cut:
    """The unknowns in one section of the bend."""

    wall: int
    pressure: int
    all: int

    @staticmethod
    def of(vessel: Vessel) -> "Cut":
        _, fluid, wall, _ = vessel.section()

        def vertices(cells: list[tuple[int, ...]]) -> int:
            return len({vertex for cell in cells for vertex in cell})

        def velocities(cells: list[tuple[int, ...]]) -> int:
            edges = {frozenset((cell[k], cell[k - 1])) for cell in cells for k in range(3)}
            return 3 * (vertices(cells) + len(edges))

        return Cut(velocities(wall), vertices(fluid), velocities(fluid) + velocities(wall))


def estimate(vessel: Vessel, case: tuple[str, ...], on_8: Result, on_16: Result) -> Table:
    """The bend with more rings and slices, cut into slabs, at the iterations that were measured."""
    finer = vessel
    while 2 * Cut.of(finer).all * finer.length * finer.rings < UNKNOWNS:
        finer = replace(finer, rings=finer.rings + 1)
    cut, stages = Cut.of(finer), math.log2(GPUS)
    traffic = {
        name: count + (stages - 4) * (count - on_8.summary["communication"][name])
        for name, count in on_16.summary["communication"].items()
    }
    steps = count_steps(4, 5, *case)
    own_work = steps.scaled(UNKNOWNS / GPUS / steps.unknowns).seconds() / steps.count

    def fronts(unknowns: int) -> float:
        """A front between two cuts has 2.5 n² entries of two bytes, read up and down."""
        return stages * 2.5 * unknowns**2 * 2 * 2 / BYTES_PER_SECOND

    sweeps, fluid, wall = per_step(on_16, first=1)
    sent = on_16.summary["communication"]["bytes"] * cut.all / Cut.of(vessel).all
    terms = {
        "a GPU's own cells": own_work,
        "exchanges": traffic["exchanges"] * (SYNC_SECONDS + 2 * LAUNCH_SECONDS + MESSAGE_SECONDS),
        "their bytes": sent / NETWORK_BYTES_PER_SECOND,
        "reductions": traffic["reductions"] * (SYNC_SECONDS + stages * REDUCTION_STAGE_SECONDS),
        "the wall's shared fronts": wall * fronts(cut.wall + cut.pressure),
        "the pressure's shared fronts": (fluid + wall + 3 * sweeps) * fronts(cut.pressure),
    }
    total = sum(terms.values())
    rows = [[f"**estimate: {cut.wall:,} + {cut.pressure:,} in a cut**", f"{1e3 * total:.0f} ms"]]
    rows += [[name, f"{1e3 * part:.0f} ms", f"{part / total:.0%}"] for name, part in terms.items()]
    return rows


def ranks_scaling(options: Options) -> Table:
    """Iterations, memory and messages at a million unknowns; and an estimate for 64 GPUs."""
    vessel = Vessel(bend, rings=9)
    tube = "examples/tube.toml", f"mesh.file={mesh('tube', 0.05, options.folder)}", "time.end=8e-4"
    artery = "bench/vessel.toml", f"mesh.file={vessel.write(options.folder)}", *systole(1e-3, 6)
    table = [["case", "ranks", "counts", "memory in the steps", "at the peak"]]
    table[0] += ["exchanges", "messages", "MB sent", "reductions"]
    results = {}
    for name, case in (("linear tube", tube), ("nonlinear bend", artery)):
        for ranks in (1, 2, 8, 16):
            result = results[ranks] = run_on(ranks, 1, *case, watches=True)
            row = [f"{name}, {result.summary['unknowns']:,}", str(ranks), counts(result)]
            row += [f"{result.megabytes:,.0f} MB", f"{result.summary['peak_memory_mb']:,.0f} MB"]
            if traffic := result.summary.get("communication"):
                row += [f"{traffic['exchanges']:,.0f}", f"{traffic['messages']:,.0f}"]
                row += [f"{traffic['bytes'] / 1e6:.1f}", f"{traffic['reductions']:,.0f}"]
            table.append(row)
    table += estimate(vessel, artery, results[8], results[16])
    return [row + [""] * (len(table[0]) - len(row)) for row in table]
