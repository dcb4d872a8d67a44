"""`simulate`."""

from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from floormatch.cli import options
from floormatch.cli.session import INTERRUPTED, Progress, Session, tell, warn
from floormatch.cli.settings import SETTINGS_HELP
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError, quote
from floormatch.study.settings import SETTINGS, grid_of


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
    floors: Annotated[list[str] | None, _axis("floors")] = None,
    reserve: Annotated[list[str] | None, _axis("reserve")] = None,
    reserves: Annotated[list[str] | None, _axis("reserves")] = None,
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
    from floormatch.answers import simulation
    from floormatch.files.output import check_output, write_atomically
    from floormatch.show.views.simulation import show_simulation

    axes = {
        "doctors": doctors,
        "hospitals": hospitals,
        "list_length": list_length,
        "doctor_similarity": doctor_similarity,
        "hospital_similarity": hospital_similarity,
        "tightness": tightness,
        "shape": shape,
        "regions": regions,
        "seats": seats,
        "unlisted": unlisted,
        "ceilings": ceilings,
        "types": types,
        "place": place,
        "floors": floors,
        "reserve": reserve,
        "reserves": reserves,
    }
    grid = grid_of({name: _values(name, given) for name, given in axes.items() if given})
    session = Session(as_json, outputs, endings=(".csv",), every_row=every_row)
    if plot:
        check_output(plot, (".png", ".svg", ".pdf"))
        _require("matplotlib", "plot", "--plot")
    if scheduler:
        _require("distributed", "dask", "--scheduler")
    for path in session.outputs:
        if path.exists() and not (resume or force):
            mend = "Give --resume to go on with it, or --force to replace it."
            raise InputError(f"{path}: this file exists. {mend}")
    design = simulation.Design(grid, options.mechanisms(mechanism), replications, seed, time_limit)
    try:
        with Progress("Simulating") as progress:

            def on_progress(done: int, planned: int) -> None:
                progress.text = f"Simulating: {done:,} of {planned:,} runs"

            answer = simulation.simulate(
                design,
                jobs=jobs,
                scheduler=scheduler,
                files=session.outputs,
                resume=resume,
                on_progress=on_progress,
                warn=warn,
            )
    except KeyboardInterrupt:
        tell(f"Interrupted. The finished runs are in {session.outputs[0]}; add --resume to go on.")
        raise Exit(INTERRUPTED) from None
    if plot:
        from floormatch.show.plot import as_picture

        write_atomically(plot, as_picture(answer.summary, plot.suffix.lower()[1:]))
        answer = replace(answer, files=[*answer.files, str(plot)])
    session.conclude(answer, show_simulation)


def _values(name: str, given: list[str]) -> list[Any]:
    """The values that were typed for a setting, each of the setting's own type."""
    values = []
    for text in options.listed(given):
        try:
            values.append(SETTINGS[name](text))
        except ValueError:
            wanted = "a whole number" if SETTINGS[name] is int else "a number"
            raise InputError(
                f"--{name.replace('_', '-')}: {quote(text)} is not {wanted}. "
                "Separate values by commas."
            ) from None
    return values


def _require(package: str, extra: str, flag: str) -> None:
    if find_spec(package) is None:
        raise InputError(
            f"{flag} needs the `{extra}` extra. "
            f'In floormatch\'s folder run pip install ".[{extra}]", '
            f"or anywhere pip install {package}."
        )
