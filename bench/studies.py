"""The benchmarks of docs/performance.md. Each writes a Markdown table; start them by bench/run."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure
from runs import BIN, Result, difference, measure, mesh, run_freefem, run_thetafsi

Table = list[list[str]]

AGREEMENT = 1e-3
PHASES = ["input", "setup", "fluid", "solid", "coupling", "output"]


def fastest(results: list[Result]) -> Result:
    return min(results, key=lambda result: result.seconds)


def operators(_folder: Path, repeat: int) -> Table:
    """The 3D operators against CSR and the roofline, on one thread and on two."""
    pattern = r"(\w+): (\d+) unknowns, (\S+) million .*\((\S+) in float\), (\S+) x CSR, (\S+) of"
    table = [["operator", "unknowns", "threads", "million/s", "in float", "× CSR", "roofline"]]
    for threads in ("1", "2"):
        output = measure(
            [
                str(BIN / "thetafsi_bench"),
                f"--threads={threads}",
                f"--benchmark_repetitions={20 * repeat}",
                "--benchmark_min_time=0.03",
                "--benchmark_enable_random_interleaving=true",
            ]
        ).output
        print(*re.findall("limits on.*", output))
        table += [[*row[:2], threads, *row[2:]] for row in re.findall(pattern, output)]
    return table


def plot_comparison(points: list[tuple[Result, Result]], file: Path) -> None:
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    unknowns = [ours.summary["unknowns"] for ours, _ in points]
    labels = {"seconds": "whole process (s)", "megabytes": "peak memory (MB)"}
    for axes, (quantity, label) in zip(figure.subplots(1, 2), labels.items(), strict=True):
        for side, name in enumerate(("ThetaFSI", "FreeFEM")):
            values = [getattr(pair[side], quantity) for pair in points]
            axes.loglog(unknowns, values, "o-", label=name)
        axes.set(xlabel="unknowns", ylabel=label)
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(file, dpi=110)


def freefem(folder: Path, repeat: int) -> Table:
    """Both programs on the same meshes, in turn. The largest case needs 16 GB for FreeFEM."""
    table = [
        ["case", "unknowns", "ThetaFSI", "FreeFEM", "speed-up", "memory", "FreeFEM's", "difference"]
    ]
    points = []
    cases = [("channel", None, 10), ("tube", None, 2), ("tube", 0.1, 1), ("tube", 0.07, 1)]
    for example, size, rounds in cases:
        file = mesh(example, size, folder)
        pairs = [
            (run_thetafsi(example, file), run_freefem(example, file))
            for _ in range(rounds * repeat)
        ]
        ours, theirs = (fastest(list(side)) for side in zip(*pairs, strict=True))
        error = difference(theirs, ours)
        if error > AGREEMENT:
            raise SystemExit(f"{file.name}: the probes differ from FreeFEM's by {error:.1e}")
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
    plot_comparison(points[1:], folder / "freefem.png")
    return table


def counts(result: Result) -> list[str]:
    parts = ("coupling", "fluid", "solid")
    return [f"{result.summary[part]['mean_iterations']:.1f}" for part in parts]


def scaling(folder: Path, repeat: int) -> Table:
    """The tube under refinement: cost per unknown, iteration counts and the time by phase."""
    table = [["h", "unknowns", "time", "µs per unknown and step", "bytes per unknown"]]
    table[0] += ["sub-iterations", "fluid", "solid", *(f"% {phase}" for phase in PHASES)]
    for size in (None, 0.1, 0.05):
        file = mesh("tube", size, folder)
        result = fastest([run_thetafsi("tube", file) for _ in range(repeat)])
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


def robustness(folder: Path, repeat: int) -> Table:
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
            coarse = run_thetafsi("tube", mesh("tube", None, folder), *settings)
            file = mesh("tube", 0.1, folder)
            fine = fastest([run_thetafsi("tube", file, *settings) for _ in range(repeat)])
            seconds = fine.summary["seconds_by_phase"]
            costs[step] = sum(seconds[phase] for phase in ("fluid", "solid", "coupling")) / steps
            row = [str(poisson), str(viscosity), f"{step:.0e}".replace("-0", "-")]
            row += [" / ".join(counts(result)) for result in (coarse, fine)]
            row += [f"{1e3 * costs[step]:.0f}", f"{costs[step] / costs[1e-4]:.1f}"]
            table.insert(len(table) - (step == 1e-5), row)
    return table


def markdown(table: Table) -> str:
    rows = [table[0], ["---"] * len(table[0]), *table[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    studies: dict[str, Callable[[Path, int], Table]] = {
        study.__name__: study for study in (operators, freefem, scaling, robustness)
    }
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("study", nargs="*", help=f"of {', '.join(studies)} (default: all)")
    parser.add_argument("--out", type=Path, default=Path("bench-out"))
    parser.add_argument("--repeat", type=int, default=1, help="keep the fastest of so many runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.study) - set(studies):
        parser.error(f"unknown study: {', '.join(unknown)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for name in arguments.study or studies:
        print(f"\n{name}: {studies[name].__doc__}", flush=True)
        text = markdown(studies[name](arguments.out, arguments.repeat))
        (arguments.out / f"{name}.md").write_text(text)
        print(text, flush=True)


if __name__ == "__main__":
    main()
