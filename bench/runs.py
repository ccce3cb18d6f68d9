"""Runs ThetaFSI and its peers as whole processes, and measures them alike."""

import csv
import json
import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Table = list[list[str]]

ROOT = Path(__file__).resolve().parent.parent
BIN = ROOT / "build" / "bin"
NGSOLVE = "ngsolve==6.2.2608"
PEER_COLUMNS = {
    "channel": ["wall_x", "wall_y", "p_mid", "q_in"],
    "tube": ["wall_x", "wall_z", "p_mid", "q_in"],
}


@dataclass
class Result:
    seconds: float
    megabytes: float
    output: str
    probes: dict[str, list[float]] = field(default_factory=dict)
    summary: dict[str, Any] = field(default_factory=dict)
    history: dict[str, list[float]] = field(default_factory=dict)


@dataclass
class Options:
    folder: Path
    repeat: int
    svmultiphysics: Path | None


def fastest(results: list[Result]) -> Result:
    return min(results, key=lambda result: result.seconds)


def measure(command: list[str], folder: Path = ROOT, **variables: str) -> Result:
    environment = {"FF_LOADPATH": "/usr/lib/freefem++", **os.environ, **variables}
    start = time.perf_counter()
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{output[-2000:]}")
    return Result(seconds, usage.ru_maxrss / 1024, output)


def mesh(example: str, size: float | None, folder: Path, *more: str) -> Path:
    """In MSH 2.2, the format that FreeFEM reads. Without a size, the example's own mesh."""
    file = folder.resolve() / f"{example}-{size}.msh"
    source = ROOT / "meshes" / example
    if not file.exists():
        making = [f"{source}.geo", "-3", "-setnumber", "h", str(size), *more]
        arguments = making if size else [f"{source}.msh", "-save"]
        measure(["gmsh", *arguments, "-v", "1", "-format", "msh2", "-o", str(file)])
    return file


def read_columns(file: Path) -> dict[str, list[float]]:
    """Without the row of t = 0."""
    with file.open(newline="") as stream:
        rows = [row for row in csv.DictReader(stream) if float(row["t"]) > 0]
    return {name: [float(row[name]) for row in rows] for name in rows[0]}


def run_case(case: str, *settings: str, threads: int | None = None, **variables: str) -> Result:
    with tempfile.TemporaryDirectory() as out:
        command = [str(BIN / "thetafsi"), "run", case, "--out", out]
        command += ["--threads", str(threads)] if threads else []
        for setting in settings:
            command += ["--set", setting]
        result = measure(command, ROOT, **variables)
        result.summary = json.loads(Path(out, "summary.json").read_text())
        # The system's figure is never below the size of this script.
        result.megabytes = result.summary["peak_memory_mb"]
        result.probes = read_columns(Path(out, "probes.csv"))
        result.history = read_columns(Path(out, "history.csv"))
    del result.probes["t"]
    return result


def run_thetafsi(example: str, mesh_file: Path, *settings: str) -> Result:
    case = f"examples/{example}.toml"
    return run_case(case, f"mesh.file={mesh_file}", "output.every=0", *settings)


def with_printed_probes(result: Result, example: str) -> Result:
    rows = [line.split()[2:] for line in result.output.splitlines() if line.startswith("row ")]
    for index, name in enumerate(PEER_COLUMNS[example]):
        result.probes[name] = [float(row[index]) for row in rows]
    return result


def run_freefem(example: str, mesh_file: Path) -> Result:
    command = ["FreeFem++", "-nw", "-v", "0", f"{example}.edp", str(mesh_file)]
    return with_printed_probes(measure(command, ROOT / "bench" / "freefem"), example)


def run_ngsolve(example: str, mesh_file: Path) -> Result:
    """It comes from PyPI, into an environment of its own."""
    environment = ROOT / "build" / "ngsolve"
    python = str(environment / "bin" / "python")
    if not (environment / "bin" / "netgen").exists():
        measure(["/usr/bin/python3", "-m", "venv", str(environment)])
        measure([python, "-m", "pip", "install", "--quiet", NGSOLVE, "numpy"])
    threads = len(os.sched_getaffinity(0))
    command = [python, f"bench/ngsolve_{example}.py", str(mesh_file), str(threads)]
    return with_printed_probes(measure(command), example)


def difference(expected: Result, actual: Result) -> float:
    """The largest, relative to each probe's peak. A vector's components share a peak."""
    peaks: dict[str, float] = {}
    for name, values in expected.probes.items():
        probe = name.split("_")[0]
        peaks[probe] = max(peaks.get(probe, 0), *map(abs, values))
    errors = [
        abs(wanted - found) / peaks[name.split("_")[0]]
        for name, values in expected.probes.items()
        for wanted, found in zip(values, actual.probes[name], strict=True)
    ]
    return math.inf if any(map(math.isnan, errors)) else max(errors)
