"""The parts of the benchmark that time floormatch against itself, and against mere reading."""

import sys
from dataclasses import replace
from pathlib import Path

from tests.benchmarks import markets, targets
from tests.benchmarks.benchmark import FLOORMATCH
from tests.benchmarks.processes import measure, side_by_side

WORK = ("Work", "Time", "Memory")
COMPARISONS = ("Work", "Against", "Measured")
SHAPES = ("Shape", "Time", "Against a quarter of the size")

LOAD_YAML = "import sys, yaml; yaml.load(open(sys.argv[1]), yaml.CSafeLoader)"
DRAIN_YAML = (
    "import sys, yaml, collections; loader = yaml.CBaseLoader(open(sys.argv[1], 'rb').read()); "
    "collections.deque(iter(loader.get_event, None), 0)"
)
CLOSE_REPEATS = 7
"""How many times as often two commands are run, if they are brief or differ little."""


def command_of_t(benchmark):
    return benchmark.ask("solve", benchmark.market("national"), result="t")


def solving(benchmark):
    """Each of `targets.WORK`, in turns with T."""
    chosen = benchmark.options.markets
    for work in targets.WORK:
        if chosen and work.market not in chosen:
            continue
        repeats = benchmark.options.repeats * (CLOSE_REPEATS if work.time == 1 else 1)
        t, cost = side_by_side([command_of_t(benchmark), command_for(benchmark, work)], repeats)
        time, memory = cost.seconds / t.seconds, cost.megabytes / t.megabytes
        benchmark.row(WORK, work.label, f"{time:.1f} T", f"{cost.megabytes:.0f} MB")
        benchmark.at_most(f"{work.label} in T", time, work.time)
        benchmark.at_most(f"{work.label} in T's memory", memory, work.memory)
        benchmark.at_most(f"{work.label} in megabytes", cost.megabytes, work.megabytes)
        if work.question == "check-stability":
            verdict = benchmark.answer()["verdict"]
            benchmark.require(f"{work.label}: {verdict}", verdict == "stable")


def command_for(benchmark, work):
    """The work's command. An audit is given the outcome, which is found here, beforehand."""
    arguments = [benchmark.market(work.market)]
    if work.mechanism:
        arguments += ["--mechanism", work.mechanism]
    if work.question == "check-stability":
        measure(benchmark.ask("solve", *arguments, result="outcome"))
        arguments.append(benchmark.result("outcome"))
    return benchmark.ask(work.question, *arguments)


def reading(benchmark):
    """T, against programs that only read its file."""
    national = benchmark.market("national")
    readers = [[sys.executable, "-c", script, national] for script in (LOAD_YAML, DRAIN_YAML)]
    commands = [command_of_t(benchmark), *readers]
    t, loading, draining = side_by_side(commands, benchmark.options.repeats)
    benchmark.row(WORK, "T: `solve national`", f"{t.seconds:.1f} s", f"{t.megabytes:.0f} MB")

    time, memory = t.seconds / loading.seconds, t.megabytes / loading.megabytes
    against = "Only loading its file with PyYAML's `CSafeLoader`"
    benchmark.row(COMPARISONS, "T", against, f"{time:.2f} of the time, {memory:.2f} of the memory")
    benchmark.at_most("T over CSafeLoader's time", time, targets.LOADING_TIME)
    benchmark.at_most("T's memory over CSafeLoader's", memory, targets.LOADING_MEMORY)

    time = t.seconds / draining.seconds
    benchmark.row(COMPARISONS, "T", "Only draining libyaml's events from its file", f"{time:.1f}")
    benchmark.at_most("T over draining libyaml's events", time, targets.DRAINING_TIME)


def start(benchmark):
    """The smallest market, against importing the libraries that any command needs."""
    example = Path(__file__).parents[2] / "examples/example-1.yaml"
    importing = [sys.executable, "-c", "import typer, rich.table, pydantic, yaml"]
    repeats = CLOSE_REPEATS * benchmark.options.repeats
    ours, imports = side_by_side([[FLOORMATCH, "solve", example], importing], repeats)
    time, against = ours.seconds / imports.seconds, "Importing Typer, rich, pydantic and PyYAML"
    benchmark.row(COMPARISONS, "`solve` on Example 1", against, f"{time:.1f}")
    benchmark.at_most("Example 1 over importing four libraries", time, targets.START_UP)


def rivals(benchmark):
    """The other mechanisms for floors, against `two-stage`. Three of them take no regions."""
    whole = benchmark.market("district")
    bare = benchmark.market("bare", markets.without_regions(markets.named("district")))
    paths = {"acda": whole, "dqda": bare, "esda": bare, "msda": bare, "plda": whole}
    commands = [benchmark.ask("solve", path, "--mechanism", name) for name, path in paths.items()]
    ours = benchmark.ask("solve", whole)
    two_stage, *costs = side_by_side([ours, *commands], benchmark.options.repeats)
    times = [cost.seconds / two_stage.seconds for cost in costs]
    for name, time in zip(paths, times, strict=True):
        benchmark.at_most(f"{name} over two-stage", time, targets.RIVALS)
    work = ", ".join(f"`{name}`" for name in paths) + " on `district`, without regions where needed"
    benchmark.row(COMPARISONS, work, "`two-stage`", f"{min(times):.1f} to {max(times):.1f}")


def unkind(benchmark):
    """Four times the market should cost about four times as much, not sixteen."""
    large = markets.RECIPES["national"]
    small = replace(large, doctors=10_000, hospitals=1_250, regions=20)
    sizes = {"small": markets.standard(small), "large": markets.standard(large)}
    for shape, label in markets.UNKIND.items():
        commands = [
            benchmark.ask("solve", benchmark.market(f"{shape.__name__}-{size}", shape(data)))
            for size, data in sizes.items()
        ]
        commands.append(command_of_t(benchmark))
        quarter, whole, t = side_by_side(commands, benchmark.options.repeats)
        growth = whole.seconds / quarter.seconds
        benchmark.row(SHAPES, label, f"{whole.seconds / t.seconds:.1f} T", f"{growth:.1f}")
        benchmark.at_most(f"{label}, over a quarter of the size", growth, targets.FOURFOLD)
