"""`simulate`."""

from dataclasses import replace
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from floormatch.cli import options
from floormatch.cli.session import INTERRUPTED, Progress, Session, tell, warn
from floormatch.cli.settings import SETTINGS_HELP
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError, quote
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.study.settings import SETTINGS, Settings


def _axis(name: str) -> Any:
    return Option(
        metavar="A,B,...",
        help=SETTINGS_HELP[name],
        rich_help_panel="The grid: every combination is run",
    )


def simulate(
    outputs: Annotated[
        list[Path],
        Option(
            "--output", "-o", metavar="FILE", help="The .csv of runs; the summary goes beside it."
        ),
    ],
    doctors: Annotated[list[str] | None, _axis("doctors")] = None,
    hospitals: Annotated[list[str] | None, _axis("hospitals")] = None,
    list_length: Annotated[list[str] | None, _axis("list_length")] = None,
    doctor_similarity: Annotated[list[str] | None, _axis("doctor_similarity")] = None,
    hospital_similarity: Annotated[list[str] | None, _axis("hospital_similarity")] = None,
    tightness: Annotated[list[str] | None, _axis("tightness")] = None,
    shape: Annotated[list[str] | None, _axis("shape")] = None,
    regions: Annotated[list[str] | None, _axis("regions")] = None,
    seats: Annotated[list[str] | None, _axis("seats")] = None,
    unlisted: Annotated[list[str] | None, _axis("unlisted")] = None,
    ceilings: Annotated[list[str] | None, _axis("ceilings")] = None,
    types: Annotated[list[str] | None, _axis("types")] = None,
    place: Annotated[list[str] | None, _axis("place")] = None,
    mechanism: options.Mechanisms = None,
    replications: Annotated[
        int, Option(metavar="N", min=1, max=1_000_000, help="Markets for each cell of the grid.")
    ] = 20,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same results.")] = 0,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the summary in a .png, .svg or .pdf file.")
    ] = None,
    resume: Annotated[
        bool, Option("--resume", help="Keep the runs that the file holds, and do the rest.")
    ] = False,
    force: Annotated[bool, Option("--force", help="Replace the file if it exists.")] = False,
    jobs: options.Jobs = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Send the work to this Dask cluster.")
    ] = None,
    every_row: options.EveryRow = False,
    as_json: options.AsJson = False,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", min=0, help="For each run.")
    ] = DEFAULT_TIME_LIMIT,
) -> None:
    """Measure the mechanisms on a grid of random markets.

    Example: floormatch simulate --tightness 0.2,0.5,0.8 -o runs.csv --plot runs.png
    """
    grid = _grid(
        {
            name: options.listed(given)
            for name, given in locals().items()
            if name in SETTINGS and given
        }
    )
    from floormatch.answers.simulation import Simulation
    from floormatch.files.output import check_output, write_atomically
    from floormatch.show.views.simulation import show_simulation
    from floormatch.study.cluster import ClusterError
    from floormatch.study.simulate import plan

    session = Session(as_json, outputs, endings=(".csv",), every_row=every_row)
    output, *copies = session.outputs
    if plot:
        check_output(plot, (".png", ".svg", ".pdf"))
        _require("matplotlib", "plot", "--plot")
    if scheduler:
        _require("distributed", "dask", "--scheduler")
    for path in session.outputs:
        if path.exists() and not (resume or force):
            mend = "Give --resume to go on with it, or --force to replace it."
            raise InputError(f"{path}: this file exists. {mend}")
    work = plan(
        grid,
        [mechanism_named(name) for name in options.listed(mechanism)],
        replications,
        seed,
        time_limit,
    )
    simulation = Simulation(work, output, resume, copies, warn)
    try:
        with Progress("Simulating") as progress:
            for done, planned in simulation.run(jobs, scheduler):
                progress.text = f"Simulating: {done:,} of {planned:,} runs"
    except ClusterError as error:
        kept = f"The finished runs are in {output}; add" if simulation.done else "Then add"
        raise InputError(error.message, f"{kept} --resume to go on.") from None
    except KeyboardInterrupt:
        tell(f"Interrupted. The finished runs are in {output}; add --resume to go on.")
        raise Exit(INTERRUPTED) from None
    answer = simulation.finish()
    if plot:
        from floormatch.show.plot import as_picture

        write_atomically(plot, as_picture(answer.summary, plot.suffix.lower()[1:]))
        answer = replace(answer, files=[*answer.files, str(plot)])
    session.conclude(answer, show_simulation)


def _grid(axes: dict[str, list[str]]) -> list[Settings]:
    def value(name: str, text: str) -> Any:
        try:
            return SETTINGS[name](text)
        except ValueError:
            kind = "a whole number" if SETTINGS[name] is int else "a number"
            raise InputError(
                f"--{name.replace('_', '-')}: {quote(text)} is not {kind}. "
                "Separate values by commas."
            ) from None

    names = [name for name in SETTINGS if name in axes]
    values = [dict.fromkeys(value(name, text) for text in axes[name]) for name in names]
    return [Settings(**dict(zip(names, cell, strict=True))) for cell in product(*values)]


def _require(package: str, extra: str, flag: str) -> None:
    if find_spec(package) is None:
        raise InputError(
            f"{flag} needs the `{extra}` extra. "
            f'In floormatch\'s folder run pip install ".[{extra}]", '
            f"or anywhere pip install {package}."
        )
