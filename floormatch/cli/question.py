"""A command that asks about a market, and the flags that all such commands share."""

import gc
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from floormatch.cli import options
from floormatch.cli.session import DATA_ENDINGS, Progress, Session, warn
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError

if TYPE_CHECKING:
    from floormatch.files.documents.document import Document
    from floormatch.files.results.placements import Names, Placements
    from floormatch.market import Market, Matching
    from floormatch.mechanisms.running.mechanism import Mechanism


@dataclass(frozen=True)
class Reading:
    """How the market file is read. Each field is a flag, and an argument of `load_market`."""

    unlisted: options.Unlisted = None
    place: options.Place = None
    seed: options.Seed = None
    encoding: options.Encoding = None

    def flags(self) -> list[str]:
        given = [(name, value) for name, value in vars(self).items() if value is not None]
        return [word for name, value in given for word in (f"--{name}", str(value))]


class Question(Session):
    """A session that has a market file and a time limit."""

    def __init__(self, path: str, reading: Reading, time_limit: float, **session: Any) -> None:
        super().__init__(inputs=[path], **session)
        self.path, self.reading, self.time_limit = path, reading, time_limit

    @cached_property
    def market(self) -> "Market":
        """Read on first use, so that a command can refuse its own flags first."""
        from floormatch.files.markets.reader import load_market

        self.subject = load_market(self.path, **vars(self.reading), warn=warn)
        gc.freeze()  # the market lives to the end, so the collector needn't walk it again and again
        return self.subject

    def source(self) -> "Document":
        """Read the market, and return its file's data, with what the flags override written in."""
        from floormatch.files.markets.reader import market_of, read_market
        from floormatch.files.markets.writer import unlisted_of

        flags = self.reading
        document, digest = read_market(self.path, flags.encoding, warn)
        self.subject = market_of(document, flags.unlisted, flags.seed, digest, flags.place)
        vars(self)["market"] = self.subject
        document.data |= {"seed": str(self.subject.seed)}
        document.data |= {"unlisted": unlisted_of(self.subject)} if flags.unlisted else {}
        document.data |= {"place": flags.place} if flags.place else {}
        return document

    def matching(self, path: str) -> "Matching":
        return self.placements(path, "known").numbered(self.market)

    def placements(self, path: str, names: "Names") -> "Placements":
        from floormatch.files.output import check_output
        from floormatch.files.results.reader import load_placements

        if self.path == path == "-":
            raise InputError(
                "Standard input can hold the market or the matching, not both. Name a file for one."
            )
        for output in self.outputs:
            check_output(output, (), [path])
        with Progress("Reading the files"):
            return load_placements(path, self.market, self.reading.encoding, names, warn)

    def matching_or_mechanism(
        self, path: str | None, mechanism: str | None
    ) -> "Matching | Mechanism":
        """The matching in the file, or else the mechanism whose outcome is meant."""
        from floormatch.mechanisms.running.registry import DEFAULT, mechanism_named

        if path is not None and mechanism:
            raise InputError("A matching and --mechanism name two different results. Give one.")
        return mechanism_named(mechanism or DEFAULT) if path is None else self.matching(path)


Command = Callable[..., None]


def question(
    endings: tuple[str, ...] = DATA_ENDINGS, *, cuts_rows: bool = True, needs_output: bool = False
) -> Callable[[Command], Command]:
    """Make a command of a function whose first parameter is a `Question`.

    The command has MARKET, the function's other parameters, and the shared flags. `endings` are
    what -o takes. One that never `cuts_rows` has no --all.
    """

    def flag(name: str, annotation: object, default: object) -> inspect.Parameter:
        kind = inspect.Parameter.KEYWORD_ONLY
        return inspect.Parameter(name, kind, annotation=annotation, default=default)

    def decorate(function: Command) -> Command:
        def command(market: str, time_limit: float, **given: Any) -> None:
            reading = Reading(**{one.name: given.pop(one.name) for one in fields(Reading)})
            session = {name: given.pop(name) for name in ("as_json", "outputs")}
            session |= {"endings": endings, "every_row": given.pop("every_row", True)}
            function(Question(market, reading, time_limit, **session), **given)

        required = inspect.Parameter.empty
        _, *own = inspect.signature(function).parameters.values()
        output = Annotated[list[Path] | None, options.output(endings)]
        parameters = [
            flag("market", options.MarketFile, required),
            *(flag(one.name, one.annotation, one.default) for one in own),
            *[flag("every_row", options.EveryRow, False)] * cuts_rows,
            flag("as_json", options.AsJson, False),
            flag("outputs", output, required if needs_output else None),
            flag("time_limit", options.TimeLimit, DEFAULT_TIME_LIMIT),
            *(flag(one.name, one.type, one.default) for one in fields(Reading)),
        ]
        vars(command)["__signature__"] = inspect.Signature(parameters)
        command.__annotations__ = {one.name: one.annotation for one in parameters}
        command.__doc__ = function.__doc__
        return command

    return decorate
