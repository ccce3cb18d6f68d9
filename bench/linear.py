"""The benchmarks of the operators, and of the linear pulse in a tube."""

import re
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure
from runs import (
    BIN,
    Options,
    Result,
    Table,
    difference,
    fastest,
    measure,
    mesh,
    run_freefem,
    run_ngsolve,
    run_thetafsi,
)

AGREEMENT = 1e-3
PHASES = ["input", "setup", "fluid", "solid", "coupling", "output"]


def operators(options: Options) -> Table:
    """The 3D operators against CSR and the roofline, on one thread and on two."""
    pattern = r"(\w+): (\d+) unknowns, (\S+) million .*\((\S+) in float\), (\S+) x CSR, (\S+) of"
    table = [["operator", "unknowns", "threads", "million/s", "in float", "× CSR", "roofline"]]
    for threads in ("1", "2"):
        output = measure(
            [
                str(BIN / "thetafsi_bench"),
                f"--threads={threads}",
                f"--benchmark_repetitions={20 * options.repeat}",
                "--benchmark_min_time=0.03",
                "--benchmark_enable_random_interleaving=true",
            ]
        ).output
        print(*re.findall("limits on.*", output))
        table += [[*row[:2], threads, *row[2:]] for row in re.findall(pattern, output)]
    return table


def plot_comparison(points: list[tuple[Result, Result]], peer: str, file: Path) -> None:
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    unknowns = [ours.summary["unknowns"] for ours, _ in points]
    labels = {"seconds": "whole process (s)", "megabytes": "peak memory (MB)"}
    for axes, (quantity, label) in zip(figure.subplots(1, 2), labels.items(), strict=True):
        for side, name in enumerate(("ThetaFSI", peer)):
            values = [getattr(pair[side], quantity) for pair in points]
            axes.loglog(unknowns, values, "o-", label=name)
        axes.set(xlabel="unknowns", ylabel=label)
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(file, dpi=110)


def against(
    peer: str,
    run_peer: Callable[[str, Path], Result],
    cases: list[tuple[str, float | None, int]],
    options: Options,
) -> Table:
    """A case is an example, a mesh size and a number of rounds."""
    table = [
        ["case", "unknowns", "ThetaFSI", peer, "speed-up", "memory", f"{peer}'s", "difference"]
    ]
    points = []
    for example, size, rounds in cases:
        file = mesh(example, size, options.folder)
        pairs = [
            (run_thetafsi(example, file), run_peer(example, file))
            for _ in range(rounds * options.repeat)
        ]
        ours, theirs = (fastest(list(side)) for side in zip(*pairs, strict=True))
        error = difference(theirs, ours)
        if error > AGREEMENT:
            raise SystemExit(f"{file.name}: the probes differ from {peer}'s by {error:.1e}")
        if example == "tube":
            points.append((ours, theirs))
        table.append(
            [
                example if example == "channel" else f"tube, h = {size or 0.2}",
                f"{ours.summary['unknowns']:,}",
                f"{ours.seconds:.3g} s",
                f"{theirs.seconds:.3g} s",
                f"{theirs.seconds / ours.seconds:.1f}",
                f"{ours.megabytes:,.0f} MB",
                f"{theirs.megabytes:,.0f} MB",
                f"{error:.0e}",
            ]
        )
    plot_comparison(points, peer, options.folder / f"{peer.lower()}.png")
    return table


def freefem(options: Options) -> Table:
    """Both programs on the same meshes, in turn. The largest case needs 16 GB for FreeFEM."""
    cases = [("channel", None, 10), ("tube", None, 2), ("tube", 0.1, 1), ("tube", 0.07, 1)]
    return against("FreeFEM", run_freefem, cases, options)


def ngsolve(options: Options) -> Table:
    """Both programs on the same meshes of the tube, in turn."""
    return against("NGSolve", run_ngsolve, [("tube", None, 2), ("tube", 0.1, 1)], options)


def counts(result: Result) -> list[str]:
    parts = ("coupling", "fluid", "solid")
    return [f"{result.summary[part]['mean_iterations']:.1f}" for part in parts]


def scaling(options: Options) -> Table:
    """The tube under refinement: cost per unknown, iteration counts and the time by phase."""
    table = [["h", "unknowns", "time", "µs per unknown and step", "bytes per unknown"]]
    table[0] += ["sub-iterations", "fluid", "solid", *(f"% {phase}" for phase in PHASES)]
    for size in (None, 0.1, 0.05):
        file = mesh("tube", size, options.folder)
        result = fastest([run_thetafsi("tube", file) for _ in range(options.repeat)])
        summary = result.summary
        shares = [summary["seconds_by_phase"][phase] / result.seconds for phase in PHASES]
        table.append(
            [
                str(size or 0.2),
                f"{summary['unknowns']:,}",
                f"{result.seconds:.3g} s",
                f"{1e6 * result.seconds / summary['unknowns'] / summary['steps']:.2f}",
                f"{result.megabytes * 2**20 / summary['unknowns']:,.0f}",
                *counts(result),
                *(f"{100 * share:.0f}" for share in shares),
            ]
        )
    return table


def robustness(options: Options) -> Table:
    """Thirty steps of the tube, with the pulse stretched to last them, as parameters vary."""
    table = [["ν", "μ", "τ", "counts, h = 0.2", "counts, h = 0.1", "ms per step", "× τ = 1e-4"]]
    steps = 30
    for poisson, viscosity in ((0.3, 0.03), (0.3, 0.003), (0.3, 3), (0.45, 0.03), (0.49, 0.03)):
        costs = {}
        for step in (1e-4, 1e-5, 1e-3, 1e-2):
            settings = [
                f"solid.poisson_ratio={poisson}",
                f"fluid.viscosity={viscosity}",
                f"time.step={step}",
                f"time.end={steps * step}",
                f"boundary[0].value=6665 * (1 - cos(2 * pi * t / {steps * step}))",
            ]
            coarse = run_thetafsi("tube", mesh("tube", None, options.folder), *settings)
            file = mesh("tube", 0.1, options.folder)
            fine = fastest([run_thetafsi("tube", file, *settings) for _ in range(options.repeat)])
            seconds = fine.summary["seconds_by_phase"]
            costs[step] = sum(seconds[phase] for phase in ("fluid", "solid", "coupling")) / steps
            row = [str(poisson), str(viscosity), f"{step:.0e}".replace("-0", "-")]
            row += [" / ".join(counts(result)) for result in (coarse, fine)]
            row += [f"{1e3 * costs[step]:.0f}", f"{costs[step] / costs[1e-4]:.1f}"]
            table.insert(len(table) - (step == 1e-5), row)
    return table
