"""A command that asks about a market, and the flags that all such commands share."""

import gc
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from floormatch.cli import options
from floormatch.cli.session import DATA_ENDINGS, Progress, Session, warn
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError
from floormatch.mechanisms.running.registry import mechanism_for

if TYPE_CHECKING:
    from floormatch.answers.origin import Source
    from floormatch.answers.reading import Reading
    from floormatch.answers.subject import Subject
    from floormatch.files.documents.document import Document
    from floormatch.files.results.placements import Names, Placements
    from floormatch.market import Market
    from floormatch.mechanisms.running.mechanism import Mechanism


class Question(Session):
    """A session that has a market file and a time limit."""

    def __init__(self, reading: "Reading", time_limit: float, **session: Any) -> None:
        super().__init__(inputs=[reading.path], **session)
        self.reading = reading
        self.time_limit = time_limit

    @property
    def market(self) -> "Market":
        """The market. It is read on first use, so that a command can refuse its own flags first."""
        if self.subject is None:
            self.subject = self.reading.market(warn)
            gc.freeze()  # the market lives to the end, so the collector needn't walk it again
        return self.subject

    def mechanism(self, name: str | None) -> "Mechanism":
        """The mechanism that the flag names, or else the market's own, or else the default."""
        return mechanism_for(self.market, name)

    def source(self) -> "Document":
        """The market file's data. Ask before `market` is used, and the file is read only once."""
        self.subject, source = self.reading.market_and_source(warn)
        return source

    def placements(self, path: str, names: "Names") -> "Placements":
        """The places in a matching file, which no output may overwrite."""
        from floormatch.files.output import check_output
        from floormatch.files.results.reader import load_placements

        if self.reading.path == path == "-":
            raise InputError(
                "Standard input can hold the market or the matching, not both. Name a file for one."
            )
        for output in self.outputs:
            check_output(output, (), [path])
        with Progress("Reading the files"):
            return load_placements(path, self.market, self.reading.encoding, names, warn)

    def result_or_mechanism(self, path: str | None, mechanism: str | None) -> "Source":
        """The result in the file, with all that it records; or else the mechanism that is meant."""
        from floormatch.answers.subject import refuse_mechanism_beside_matching

        if path is None:
            return self.mechanism(mechanism)
        refuse_mechanism_beside_matching(mechanism)
        return self.placements(path, "known")

    def matching_or_mechanism(self, path: str | None, mechanism: str | None) -> "Subject":
        """The matching in the file, or else the mechanism whose outcome is meant."""
        from floormatch.files.results.placements import Placements

        source = self.result_or_mechanism(path, mechanism)
        return source.numbered(self.market) if isinstance(source, Placements) else source


Command = Callable[..., None]
_REQUIRED = inspect.Parameter.empty


def question(
    endings: tuple[str, ...] = DATA_ENDINGS, *, cuts_rows: bool = True, needs_output: bool = False
) -> Callable[[Command], Command]:
    """Make a command of a function whose first parameter is a `Question`.

    The command has MARKET, the function's other parameters, and the shared flags. `endings` are
    what -o takes. One that never `cuts_rows` has no --all.
    """

    def decorate(function: Command) -> Command:
        def command(
            *,
            market: str,
            every_row: bool = True,
            as_json: bool,
            outputs: list[Path] | None,
            time_limit: float,
            unlisted: str | None,
            place: str | None,
            soft_floors: bool,
            seed: int | None,
            encoding: str | None,
            **own: Any,
        ) -> None:
            from floormatch.answers.reading import Reading

            ask = Question(
                Reading(market, unlisted, place, seed, encoding, soft_floors),
                time_limit,
                as_json=as_json,
                outputs=outputs,
                endings=endings,
                every_row=every_row,
            )
            function(ask, **own)

        _, *own = inspect.signature(function).parameters.values()
        parameters = [_parameter("market", options.MarketFile, _REQUIRED)]
        parameters += [_parameter(one.name, one.annotation, one.default) for one in own]
        if cuts_rows:
            parameters.append(_parameter("every_row", options.EveryRow, False))
        output = Annotated[list[Path] | None, options.output(endings)]
        parameters += [
            _parameter("as_json", options.AsJson, False),
            _parameter("outputs", output, _REQUIRED if needs_output else None),
            _parameter("time_limit", options.TimeLimit, DEFAULT_TIME_LIMIT),
            _parameter("unlisted", options.Unlisted, None),
            _parameter("place", options.Place, None),
            _parameter("soft_floors", options.SoftFloors, False),
            _parameter("seed", options.Seed, None),
            _parameter("encoding", options.Encoding, None),
        ]
        # Typer reads a command's arguments and help from these three.
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        command.__annotations__ = {one.name: one.annotation for one in parameters}
        command.__doc__ = function.__doc__
        return command

    return decorate


def _parameter(name: str, annotation: object, default: object) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default
    )
