#!/usr/bin/env python3
"""Lists what each kernel of a CUDA build asks of a GPU, and fails on what would waste one.

It reads the PTX and the messages of ptxas that cmake/swap-compiler keeps beside each object.
Instructions are counted as they stand in the PTX, not as often as they run.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

# The kernels in double that may use local memory: the most bytes of stack, and of spills. Each
# bound is a tenth above what nvcc 13.0 needs for sm_86.
LOCAL_MEMORY = {
    "FlowResidual 3D double": (880, 2350),
    "ElasticResidual<LinearElastic> 3D double": (300, 590),
    "ElasticResidual<StVenantKirchhoff> 3D double": (350, 740),
    "ElasticResidual<NeoHookean> 3D double": (490, 1150),
    "ElasticResidual<MooneyRivlin> 3D double": (590, 1430),
    "ElasticResidual<Hgo> 3D double": (810, 1960),
    "DilatationResidual<*> 3D double": (440, 880),
    # The interpreter's stack.
    "sample_formula::*": (370, 0),
}
# Kokkos compiles this for each copy, and launches it only for Views with gaps. Ours have none.
UNUSED_COPY = "ViewCopy<View<char[*],*"
# This one computes in both precisions. It also reads what it has written, which the read-only
# cache would not see.
FUSED = "fused::Launch"

MEMORY_ACCESS = r"(ld|ldu|st|atom|red)\.(?!param)"
ARITHMETIC = r"(add|sub|mul|fma|mad|div|rcp|sqrt|rsqrt|atom|red)\."


@dataclass(frozen=True)
class Resources:
    registers: int
    stack: int
    spills: int


@dataclass(frozen=True)
class Kernel:
    name: str
    launch: str
    resources: Resources
    opcodes: Counter[str]

    def count(self, pattern: str) -> int:
        return sum(times for opcode, times in self.opcodes.items() if re.match(pattern, opcode))

    def byte_accesses(self) -> int:
        return self.count(MEMORY_ACCESS + r".*\.[usb]8$")

    def arithmetic(self, precision: str) -> int:
        return self.count(ARITHMETIC + rf".*{precision}$")

    def double_instructions(self) -> int:
        """With comparisons and conversions, which are as slow as the arithmetic."""
        return self.arithmetic("f64") + self.count(r"(cvt|setp|min|max)\..*f64")


def read_resources(log: str) -> dict[str, Resources]:
    found = {}
    for report in log.split("Compiling entry function '")[1:]:
        symbol = report[: report.index("'")]
        frame = re.search(
            r"(\d+) bytes stack frame, (\d+) bytes spill stores, (\d+) bytes spill loads", report
        )
        used = re.search(r"Used (\d+) registers(?:.* (\d+) bytes cumulative stack)?", report)
        if not frame or not used:
            sys.exit(f"ptxas says too little of {symbol}")
        stack = max(int(frame[1]), int(used[2] or 0))
        found[symbol] = Resources(int(used[1]), stack, int(frame[2]) + int(frame[3]))
    return found


def read_opcodes(ptx: str) -> dict[str, Counter[str]]:
    """Those of each kernel, with those of the functions that it calls."""
    heading = r"^(?:\.\w+ +)*\.(entry|func)\s+(?:\([^)]*\)\s*)?([\w$]+)"
    parts = re.split(heading, ptx, flags=re.M)
    functions = list(zip(parts[1::3], parts[2::3], parts[3::3], strict=True))
    bodies = {symbol: body for _, symbol, body in functions}
    kernels = {}
    for kind, symbol, _ in functions:
        if kind != "entry":
            continue
        reached = [symbol]
        for caller in reached:
            called = re.findall(r"\bcall\S*\s+(?:\([^)]*\),\s*)?([\w$]+)", bodies[caller])
            reached += sorted(set(called) & bodies.keys() - set(reached))
        code = "\n".join(bodies[function] for function in reached)
        kernels[symbol] = Counter(
            re.findall(r"(?:^|[;{])\s*(?:@\S+\s+)?([a-z][\w.:]*)", code, re.M)
        )
    return kernels


def first_argument(arguments: str) -> str:
    depth = 0
    for end, character in enumerate(arguments):
        depth += (character in "<(") - (character in ">)")
        if depth < 0 or (depth == 0 and character == ","):
            return arguments[:end]
    return arguments


def short_name(signature: str) -> str:
    """The functor that Kokkos launches, without the namespaces and parameters that all share."""
    driver = re.search(r"Parallel(?:For|Reduce|Scan\w*)<(.*)", signature)
    name = first_argument(driver[1]) if driver else signature.removeprefix("void ")
    if adapted := re.match(r"Kokkos::Impl::CudaFunctorAdapter<(.*)", name):
        name = first_argument(adapted[1])
    name = name.replace("(anonymous namespace)::", "")
    while (shorter := re.sub(r"\([^()]*\)( const)?", "", name)) != name:
        name = shorter
    name = re.sub(r"\b(thetafsi|detail|device|cell|Kokkos|Impl)::", "", name).replace(" >", ">")
    name = re.sub(r"^BatchTask<(\d), (\w+), \w+, (.*)>$", r"\3 \1D \2", name.strip())
    return re.sub(r"LawTag<(\w+)>", r"\1", name)


def read_kernels(folder: Path) -> list[Kernel]:
    kernels = []
    for log in sorted(folder.rglob("*.o.log")):
        if not log.with_suffix(".ptx").exists():
            sys.exit(f"{log} has no PTX beside it: build again, from an empty folder")
        resources = read_resources(log.read_text())
        opcodes = read_opcodes(log.with_suffix(".ptx").read_text())
        if resources.keys() != opcodes.keys():
            sys.exit(f"{log} and its PTX have different kernels")
        demangled = subprocess.check_output(
            ["c++filt", "--no-recurse-limit"], input="\n".join(resources), text=True
        )
        for symbol, signature in zip(resources, demangled.splitlines(), strict=True):
            launch = re.search(r"cuda_parallel_launch_(constant|global)_memory", symbol)
            way = f"{launch[1]} memory" if launch else ""
            kernels.append(Kernel(short_name(signature), way, resources[symbol], opcodes[symbol]))
    return sorted(kernels, key=lambda kernel: kernel.name)


def faults_of(kernel: Kernel) -> list[str]:
    stack, spills = kernel.resources.stack, kernel.resources.spills
    bounds = [bound for name, bound in LOCAL_MEMORY.items() if fnmatchcase(kernel.name, name)]
    most_stack, most_spills = bounds[0] if bounds else (0, 0)
    is_fused = FUSED in kernel.name
    is_float = kernel.arithmetic("f32") > 0 and not bounds and not is_fused
    may_move_bytes = fnmatchcase(kernel.name, UNUSED_COPY)
    checks = [
        (stack > most_stack, f"has {stack} bytes of local memory, and may have {most_stack}"),
        (spills > most_spills, f"spills {spills} bytes, and may spill {most_spills}"),
        (kernel.byte_accesses() > 0 and not may_move_bytes, "moves single bytes"),
        (is_float and kernel.double_instructions() > 0, "computes in double as well as in float"),
        (is_fused and kernel.count(r"ld\.global.*\.nc") > 0, "reads through the read-only cache"),
        (bool(kernel.launch), f"is launched through {kernel.launch}"),
    ]
    return [f"{kernel.name} {fault}" for is_broken, fault in checks if is_broken]


def table_of(kernels: list[Kernel]) -> list[str]:
    columns = "{:>9} {:>6} {:>6} {:>13} {:>6} {:>6}  {}"
    rows = [columns.format("registers", "stack", "spills", "byte accesses", "f32", "f64", "kernel")]
    for kernel in kernels:
        used = kernel.resources
        counts = kernel.byte_accesses(), kernel.arithmetic("f32"), kernel.double_instructions()
        name = kernel.name if len(kernel.name) <= 80 else kernel.name[:77] + "..."
        rows.append(columns.format(used.registers, used.stack, used.spills, *counts, name))
    # Kokkos' own kernels are in every object.
    return list(dict.fromkeys(rows))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    build = Path(__file__).resolve().parent.parent / "build" / "cuda"
    parser.add_argument("folder", nargs="?", type=Path, default=build, help="default: build/cuda")
    folder = parser.parse_args().folder
    kernels = read_kernels(folder)
    if not kernels:
        sys.exit(f"{folder} has no kernels: run scripts/build cuda")
    print("\n".join(table_of(kernels)))
    faults = [fault for kernel in kernels for fault in faults_of(kernel)]
    users = [kernel.name for kernel in kernels if kernel.resources.stack > 0]
    for name in LOCAL_MEMORY:
        if not any(fnmatchcase(user, name) for user in users):
            faults.append(f"{name} is on the list, but no such kernel uses local memory")
    for fault in dict.fromkeys(faults):
        print("FAILED:", fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
