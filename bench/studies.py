"""The benchmarks of docs/performance.md. Each writes a Markdown table; start them by bench/run."""

import argparse
from pathlib import Path

from arteries import convection, heartbeat, size, svmultiphysics, tissue, walls
from gpu_model import gpu_model
from linear import freefem, ngsolve, operators, robustness, scaling
from runs import Options, Table
from setup_time import setup
from several_ranks import ranks_scaling, ranks_speed

STUDIES = {
    study.__name__: study
    for study in (
        *(heartbeat, convection, walls, tissue, size, setup, svmultiphysics),
        *(operators, freefem, ngsolve, scaling, robustness, gpu_model),
        *(ranks_speed, ranks_scaling),
    )
}


def markdown(table: Table) -> str:
    rows = [table[0], ["---"] * len(table[0]), *table[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("study", nargs="*", help=f"of {', '.join(STUDIES)} (default: all)")
    parser.add_argument("--out", type=Path, default=Path("bench-out"))
    parser.add_argument("--repeat", type=int, default=1, help="keep the fastest of so many runs")
    parser.add_argument("--svmultiphysics", type=Path, metavar="BINARY", help="for that study")
    arguments = parser.parse_args()
    binary = arguments.svmultiphysics
    names = arguments.study or [name for name in STUDIES if binary or name != "svmultiphysics"]
    if unknown := set(names) - set(STUDIES):
        parser.error(f"unknown study: {', '.join(unknown)}")
    if "svmultiphysics" in names and not (binary and binary.is_file()):
        parser.error("the study svmultiphysics needs that program: --svmultiphysics BINARY")
    arguments.out.mkdir(parents=True, exist_ok=True)
    options = Options(arguments.out.resolve(), arguments.repeat, binary and binary.resolve())
    for name in names:
        print(f"\n{name}: {STUDIES[name].__doc__}", flush=True)
        text = markdown(STUDIES[name](options))
        (arguments.out / f"{name}.md").write_text(text)
        print(text, flush=True)


if __name__ == "__main__":
    main()
