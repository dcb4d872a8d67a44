"""Make the benchmark markets, run whole processes side by side, and print the tables.

The tables are those of docs/performance.md, in Markdown. Standard error shows each target as it is
met or missed. Exits with 1 if a target is missed or a peer gives another answer.
"""

import argparse
import compileall
import sys
import tempfile
from pathlib import Path

import floormatch
from tests.benchmarks import packages, posts, serving, solving, targets, verdicts
from tests.benchmarks.benchmark import Benchmark

PARTS = {
    "reading": solving.reading,
    "solving": solving.solving,
    "start": solving.start,
    "rivals": solving.rivals,
    "audits": verdicts.audits,
    "pareto": verdicts.pareto,
    "peers": packages.peers,
    "flows": packages.flows,
    "optima": packages.optima,
    "posts": posts.posts,
    "serve": serving.compare_steps,
    "unkind": solving.unkind,
}


def read_options():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    parser.add_argument(
        "--markets",
        nargs="+",
        choices=dict.fromkeys(work.market for work in targets.WORK),
        help="the markets for the part `solving`",
    )
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command")
    parser.add_argument(
        "--patience", type=float, default=600, help="seconds before a peer is stopped"
    )
    parser.add_argument("--also", type=Path, nargs="+", default=[], help="more markets to audit")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the markets")
    return parser.parse_args()


def main():
    options = read_options()
    compileall.compile_dir(Path(floormatch.__file__).parent, quiet=1)  # as pip does on installing
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.keep or Path(scratch), options)
        benchmark.folder.mkdir(exist_ok=True)
        try:
            for part in options.only:
                PARTS[part](benchmark)
        finally:  # so that a late failure loses no figure
            print(benchmark.tables())
    for what in benchmark.missed:
        print(f"MISSED {what}", file=sys.stderr)
    return 1 if benchmark.missed else 0


if __name__ == "__main__":
    sys.exit(main())
