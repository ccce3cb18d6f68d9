"""Runs ThetaFSI and FreeFEM as whole processes, and measures them alike."""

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

ROOT = Path(__file__).resolve().parent.parent
BIN = ROOT / "build" / "bin"
FREEFEM_COLUMNS = {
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


def measure(command: list[str], folder: Path = ROOT) -> Result:
    environment = {"FF_LOADPATH": "/usr/lib/freefem++", **os.environ}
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


def mesh(example: str, size: float | None, folder: Path) -> Path:
    """In MSH 2.2, the format that FreeFEM reads. Without a size, the example's own mesh."""
    file = folder.resolve() / f"{example}-{size}.msh"
    source = ROOT / "meshes" / example
    if not file.exists():
        making = [f"{source}.geo", "-3", "-setnumber", "h", str(size)]
        arguments = making if size else [f"{source}.msh", "-save"]
        measure(["gmsh", *arguments, "-v", "1", "-format", "msh2", "-o", str(file)])
    return file


def run_thetafsi(example: str, mesh_file: Path, *settings: str) -> Result:
    with tempfile.TemporaryDirectory() as out:
        command = [str(BIN / "thetafsi"), "run", f"examples/{example}.toml", "--out", out]
        for setting in (f"mesh.file={mesh_file}", "output.every=0", *settings):
            command += ["--set", setting]
        result = measure(command)
        result.summary = json.loads(Path(out, "summary.json").read_text())
        # The system's figure is never below the size of this script.
        result.megabytes = result.summary["peak_memory_mb"]
        with Path(out, "probes.csv").open(newline="") as file:
            rows = list(csv.DictReader(file))[1:]
    result.probes = {name: [float(row[name]) for row in rows] for name in rows[0]}
    return result


def run_freefem(example: str, mesh_file: Path) -> Result:
    command = ["FreeFem++", "-nw", "-v", "0", f"{example}.edp", str(mesh_file)]
    result = measure(command, ROOT / "bench" / "freefem")
    rows = [line.split()[2:] for line in result.output.splitlines() if line.startswith("row ")]
    for index, name in enumerate(FREEFEM_COLUMNS[example]):
        result.probes[name] = [float(row[index]) for row in rows]
    return result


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
