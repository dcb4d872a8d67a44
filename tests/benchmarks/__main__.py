"""Make the benchmark markets, run whole processes side by side, and print ratios.

Exits with 1 if a target is missed or a peer gives another matching.
"""

import argparse
import compileall
import json
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from random import Random

import floormatch
from floormatch.files.documents.dump import as_yaml
from floormatch.files.markets.reader import load_market
from tests.benchmarks import markets
from tests.benchmarks.optima import compare_optima
from tests.benchmarks.processes import measure, side_by_side
from tests.benchmarks.serving import compare_steps

PYTHON = sys.executable
FLOORMATCH = Path(PYTHON).with_name("floormatch")
LOAD_YAML = "import sys, yaml; yaml.load(open(sys.argv[1]), yaml.CSafeLoader)"
DRAIN_YAML = (
    "import sys, yaml, collections; loader = yaml.CBaseLoader(open(sys.argv[1], 'rb').read()); "
    "collections.deque(iter(loader.get_event, None), 0)"
)


class Benchmark:
    def __init__(self, folder, options):
        self.folder, self.options, self.missed = folder, options, False

    def market(self, name, data=None, ending="yaml"):
        path = self.folder / f"{name}.{ending}"
        if not path.exists():
            data = data or markets.named(name)
            path.write_text(as_yaml(data) if ending == "yaml" else json.dumps(data))
        return path

    def ask(self, question, *arguments, result="answer"):
        return [FLOORMATCH, question, *arguments, "--json", "-o", self.folder / f"{result}.json"]

    def answer(self, result="answer"):
        return json.loads((self.folder / f"{result}.json").read_text())

    def line(self, what, figure, holds=None, target=""):
        self.missed |= holds is False
        verdict = {True: "ok", False: "MISSED", None: ""}[holds]
        print(f"{what:58} {figure:>16}  {target:10} {verdict}".rstrip(), flush=True)

    def ratio(self, what, value, most):
        self.line(what, f"{value:.2f}", value <= most, f"<= {most}")

    def scale(self):
        national = self.market("national")
        commands = {"yaml": [PYTHON, "-c", LOAD_YAML, national]}
        commands["events"] = [PYTHON, "-c", DRAIN_YAML, national]
        for name in ("national", "tenfold", "optional", "overlap"):
            commands[name] = self.ask("solve", self.market(name), result=name)
        for name in ("national", "optional", "overlap"):
            commands[f"check {name}"] = self.ask(
                "check-stability", self.market(name), self.folder / f"{name}.json"
            )
        cost = side_by_side(commands, self.options.repeats)
        base = cost["national"]
        self.line("T: solve national", f"{base.seconds:.2f} s, {base.megabytes:.0f} MB")
        self.ratio("T / CSafeLoader's time", base.seconds / cost["yaml"].seconds, 0.5)
        self.ratio("T / draining libyaml's events", base.seconds / cost["events"].seconds, 2)
        self.ratio("its memory / CSafeLoader's", base.megabytes / cost["yaml"].megabytes, 0.5)
        self.ratio("tenfold's memory / national's", cost["tenfold"].megabytes / base.megabytes, 11)
        for name, most in {"tenfold": 15, "optional": 3, "overlap": 2}.items():
            self.ratio(f"solve {name} / T", cost[name].seconds / base.seconds, most)
        for name, most in {"national": 2, "optional": 3, "overlap": 3}.items():
            self.ratio(
                f"check-stability {name} / T", cost[f"check {name}"].seconds / base.seconds, most
            )

    def rules(self):
        targets = {"short": 2, "crossed": 3, "capped": 4, "typed": 4, "subjects": 4, "projects": 4}
        district, work = self.market("district"), {}
        for name, most in targets.items():
            work[f"solve {name}"] = self.ask("solve", self.market(name), result=name), most
        audited = [name for name in targets if name != "subjects"]
        for name in audited:
            files = self.market(name), self.folder / f"{name}.json"
            work[f"check-stability {name}"] = (
                self.ask("check-stability", *files, result=f"{name}-audit"),
                4,
            )
        work["min-rank district"] = self.ask("solve", district, "--mechanism", "min-rank"), 4
        work["what-if district"] = self.ask("what-if", district), 4
        commands = {"T": self.ask("solve", self.market("national"))}
        commands |= {what: command for what, (command, _) in work.items()}
        cost = side_by_side(commands, self.options.repeats)
        for what, (_, most) in work.items():
            self.ratio(f"{what} / T", cost[what].seconds / cost["T"].seconds, most)
        for name in audited:
            verdict = self.answer(f"{name}-audit")["verdict"]
            self.line(f"the outcome of {name}", verdict, verdict == "stable")

    def pareto(self):
        path, verdicts, slowest = self.market("national"), Counter(), 0
        measure(self.ask("solve", path))
        for assignment in islice(swaps(load_market(path, warn=print), self.answer(), 11), 32):
            (swapped := self.folder / "swapped.json").write_text(json.dumps(assignment))
            cost = measure(self.ask("check-pareto", path, swapped, "--time-limit", 20))
            slowest = max(slowest, cost.seconds)
            verdicts[self.answer()["verdict"]] += 1
        tally = ", ".join(f"{number} {verdict}" for verdict, number in sorted(verdicts.items()))
        what = f"national swaps: {tally}; slowest / limit"
        self.line(what, f"{slowest / 20:.2f}", "unknown" not in verdicts)

    def start(self):
        example = Path(__file__).parents[2] / "examples/example-1.yaml"
        imports = [PYTHON, "-c", "import typer, rich.table, pydantic, yaml"]
        cost = side_by_side(
            {"ours": [FLOORMATCH, "solve", example], "imports": imports}, 7 * self.options.repeats
        )
        self.ratio(
            "solve Example 1 / importing four libraries",
            cost["ours"].seconds / cost["imports"].seconds,
            2,
        )

    def peers(self):
        if not (find_spec("algmatch") and find_spec("matching")):
            raise SystemExit('The peers are missing: pip install ".[benchmark]"')
        for name in ("class", "city", "plain"):
            path = self.market(name, ending="json")
            ours = side_by_side({name: self.ask("solve", path)}, self.options.repeats)[name]
            for peer in ("algmatch", "matching"):
                least = 100 if (name, peer) == ("plain", "algmatch") else 1
                result = self.folder / f"{peer}-{name}.json"
                result.unlink(missing_ok=True)
                script = Path(__file__).with_name("peers.py")
                theirs = measure([PYTHON, script, peer, path, result], self.options.patience)
                speed, finished = theirs.seconds / ours.seconds, result.exists()
                if not finished and theirs.exit_code is not None:
                    self.line(f"{peer} on {name}", "failed")
                    continue
                figure = f"{speed:.1f}" if finished else f"over {speed:.0f}"
                self.line(f"{peer}'s time / ours, {name}", figure, speed >= least, f">= {least}")
                if finished:
                    self.line("  its memory / ours", f"{theirs.megabytes / ours.megabytes:.1f}")
                    same = self.answer(result.stem)["assignment"] == self.answer()["assignment"]
                    self.line("  the same matching", "yes" if same else "no", same)

    def optima(self):
        compare_optima(self)

    def serve(self):
        compare_steps(self)

    def rivals(self):
        whole = self.market("district")
        bare = self.market(
            "bare", markets.without_regions(markets.standard(markets.RECIPES["district"]))
        )
        paths = {
            "two-stage": whole,
            "acda": whole,
            "plda": whole,
            "dqda": bare,
            "esda": bare,
            "msda": bare,
        }
        commands = {
            name: self.ask("solve", path, "--mechanism", name) for name, path in paths.items()
        }
        cost = side_by_side(commands, self.options.repeats)
        for name in list(paths)[1:]:
            self.ratio(
                f"{name} / two-stage, district", cost[name].seconds / cost["two-stage"].seconds, 10
            )

    def unkind(self):
        """Four times the market should cost about four times as much, not sixteen."""
        large = markets.RECIPES["national"]
        small = replace(large, doctors=10_000, hospitals=1_250, regions=20)
        sizes = {"small": markets.standard(small), "large": markets.standard(large)}
        for shape in markets.UNKIND:
            paths = {
                size: self.market(f"{shape.__name__}-{size}", shape(data))
                for size, data in sizes.items()
            }
            paths["national"] = self.market("national")
            cost = side_by_side(
                {size: self.ask("solve", path) for size, path in paths.items()},
                self.options.repeats,
            )
            name = shape.__name__.replace("_", " ")
            self.line(f"{name} / T", f"{cost['large'].seconds / cost['national'].seconds:.2f}")
            self.ratio(
                "  against a quarter of the size", cost["large"].seconds / cost["small"].seconds, 6
            )

    def audits(self):
        paths = [self.market(name) for name in ("district", "overlap", "national", "optional")]
        for path in (*self.options.also, *paths):
            measure(self.ask("check-stability", path))
            verdict = self.answer()["verdict"]
            self.line(f"the outcome of {path.stem}", verdict, verdict == "stable")
            measure(self.ask("solve", path))
            verdicts, slowest = Counter(), 0
            for assignment in swaps(
                load_market(path, warn=print), self.answer(), self.options.repeats
            ):
                (swapped := self.folder / "swapped.json").write_text(json.dumps(assignment))
                slowest = max(slowest, measure(self.ask("check-stability", path, swapped)).seconds)
                verdicts[self.answer()["verdict"]] += 1
            tally = ", ".join(f"{number} {verdict}" for verdict, number in sorted(verdicts.items()))
            self.line(
                f"  swaps: {tally}; slowest / limit",
                f"{slowest / 60:.2f}",
                "unknown" not in verdicts,
            )
        for unlisted in ("last", "unacceptable"):
            for shape in ("nested", "overlapping"):
                path = self.folder / "thirty.yaml"
                settings = ["--doctors", 30, "--hospitals", 6, "--tightness", 0.9, "--shape", shape]
                measure([FLOORMATCH, "generate", *settings, "--unlisted", unlisted, "-o", path])
                seconds = measure(self.ask("find-manipulation", path)).seconds
                what = f"all lies of 30 x 6, {shape}, {unlisted} / limit"
                self.line(what, f"{seconds / 60:.2f}", self.answer()["complete"])


def swaps(market, solved, rounds):
    """Acceptable swaps; most are within stage 2, where a blocking pair seldom settles it."""
    rng, places = Random(0), solved["assignment"]
    number = {name: hospital for hospital, name in enumerate(market.hospitals)}
    placed = {d: number[place] for d, place in enumerate(places.values()) if place}
    late = {d: h for d, h in placed.items() if solved["stage"][market.doctors[d]] == 2}
    for pool in [placed, late, late] * rounds:
        staffs = market.staffs([pool.get(doctor) for doctor in range(len(places))])
        pairs = (
            (one, other)
            for one in rng.sample(list(pool), len(pool))
            for h in sorted(market.order(one), key=lambda _: rng.random())
            for other in staffs[h]
            if h != pool[one] and market.acceptable(one, h) and market.acceptable(other, pool[one])
        )
        one, other = (market.doctors[doctor] for doctor in next(pairs))
        yield places | {one: places[other], other: places[one]}


def main():
    parts = ("scale", "rules", "pareto", "start", "peers", "optima", "rivals", "unkind", "audits")
    parts += ("serve",)
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument(
        "--patience", type=float, default=600, help="seconds before a peer is stopped"
    )
    parser.add_argument("--also", type=Path, nargs="+", default=[], help="more markets to audit")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the markets")
    options = parser.parse_args()
    compileall.compile_dir(Path(floormatch.__file__).parent, quiet=1)  # as pip does on installing
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.keep or Path(scratch), options)
        benchmark.folder.mkdir(exist_ok=True)
        for part in options.only:
            getattr(benchmark, part)()
    return int(benchmark.missed)


sys.exit(main())
