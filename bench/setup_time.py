"""The benchmark of all that comes before the first step."""

import os

from arteries import NO_FIELDS, systole
from runs import Options, Result, Table, mesh, run_case
from vessels import Vessel, bend


def seconds_before_steps(result: Result) -> float:
    phases = result.summary["seconds_by_phase"]
    return float(phases["input"] + phases["setup"])


def setup(options: Options) -> Table:
    """Input and set-up at a million unknowns, as the threads double."""
    cases = {
        "linear tube": (
            "examples/tube.toml",
            f"mesh.file={mesh('tube', 0.05, options.folder)}",
            "time.end=1e-4",
        ),
        "nonlinear bend": (
            "bench/vessel.toml",
            f"mesh.file={Vessel(bend, rings=9).write(options.folder)}",
            *systole(1e-3, 1),
        ),
    }
    cores = len(os.sched_getaffinity(0))
    counts = sorted({cores, *(2**power for power in range(cores.bit_length()))})
    table = [["case", "unknowns", "threads", "input", "set-up", "speed-up", "memory"]]
    for name, case in cases.items():
        on_one_thread = None
        for threads in counts:
            runs = [run_case(*case, NO_FIELDS, threads=threads) for _ in range(options.repeat)]
            result = min(runs, key=seconds_before_steps)
            on_one_thread = on_one_thread or seconds_before_steps(result)
            phases = result.summary["seconds_by_phase"]
            row = [name, f"{result.summary['unknowns']:,}", str(threads)]
            row += [f"{phases['input']:.2f} s", f"{phases['setup']:.2f} s"]
            row += [f"{on_one_thread / seconds_before_steps(result):.1f}"]
            table.append([*row, f"{result.megabytes:.0f} MB"])
    return table
