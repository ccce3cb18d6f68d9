"""Counts the floating-point operations of a thread of each heavy 3D kernel, and prints them as CSV.

Callgrind says how often each x86 instruction of the GPU loop runs, and objdump says what it is.
A fused multiply-add is one instruction and two flops. Divisions and square roots, and conversions
between the precisions, are counted apart.
"""

import argparse
import csv
import functools
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

KINDS = ["instructions", "flops", "divisions"]
COLUMNS = [f"{precision}_{kind}" for precision in ("f64", "f32") for kind in KINDS]
COLUMNS += ["conversions"]
ARITHMETIC = re.compile(r"v?(h?add|h?sub|addsub|mul|div|sqrt|fn?m(?:add|sub)+\d+)([sp])([sd])")


def operations_of(mnemonic: str) -> dict[str, int]:
    if re.fullmatch(r"v?cvts(s2sd|d2ss)", mnemonic):
        return {"conversions": 1}
    match = ARITHMETIC.fullmatch(mnemonic)
    if not match:
        return {}
    if match[2] == "p":
        return {"vectorised": 1}
    precision = "f64" if match[3] == "d" else "f32"
    if match[1] in ("div", "sqrt"):
        return {f"{precision}_divisions": 1}
    flops = 2 if match[1].startswith("f") else 1
    return {f"{precision}_instructions": 1, f"{precision}_flops": flops}


@functools.cache
def operations_by_address(binary: str) -> dict[int, dict[str, int]]:
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", binary], text=True)
    instructions = re.findall(r"^ *([0-9a-f]+):\t(\w+[sp][sd]) ", listing, re.M)
    return {int(address, 16): operations_of(mnemonic) for address, mnemonic in instructions}


def count_dump(dump: Path) -> Counter[str]:
    total: Counter[str] = Counter()
    binary = ""
    lines = iter(dump.read_text().splitlines())
    for line in lines:
        if line.startswith("ob="):
            binary = line.removeprefix("ob=")
        elif line.startswith("calls="):
            # The next line repeats the cost of the function that is called.
            next(lines)
        elif line.startswith("0x") and binary != "???":
            address, times = line.split()
            for column, each in operations_by_address(binary).get(int(address, 16), {}).items():
                total[column] += each * int(times)
    return total


def run_under_callgrind(program: Path, dumps: Path) -> list[list[str]]:
    """Leaves a dump for each launch, and returns what the program says of them."""
    options = [
        "--quiet",
        "--tool=callgrind",
        "--dump-instr=yes",
        "--dump-line=no",
        "--compress-pos=no",
        "--compress-strings=no",
        "--zero-before=marked_launch_begins",
        "--dump-before=marked_launch_ends",
        f"--callgrind-out-file={dumps}",
    ]
    environment = os.environ | {"THETAFSI_LOOP": "gpu", "OMP_NUM_THREADS": "1"}
    run = subprocess.run(["valgrind", *options, program], env=environment, stdout=subprocess.PIPE)
    if run.returncode != 0:
        sys.exit(f"{program} failed under valgrind")
    return list(csv.reader(run.stdout.decode().splitlines()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="as count-operations builds it")
    program = parser.parse_args().program
    with tempfile.TemporaryDirectory() as scratch:
        dumps = Path(scratch) / "dump"
        launches = run_under_callgrind(program, dumps)
        table = csv.writer(sys.stdout, lineterminator="\n")
        table.writerow(["label", "variant", "per", *COLUMNS])
        for number, (label, variant, element, count) in enumerate(launches, 1):
            total = count_dump(dumps.with_suffix(f".{number}"))
            if not total or total["vectorised"]:
                sys.exit(f"{label} is not in scalar x86 instructions")
            each = [round(total[column] / int(count)) for column in COLUMNS]
            table.writerow([label, variant, element, *each])


if __name__ == "__main__":
    main()
