"""A market file, with the answers about it, each worked out once."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from floormatch.answers import solution, validation
from floormatch.answers.advice import Advice, advise
from floormatch.answers.comparison import Comparison, compare
from floormatch.errors import AmbiguousError, InputError, NotApplicableError
from floormatch.files.documents.document import Document, document_of
from floormatch.files.documents.reader import read_document
from floormatch.files.markets.edits import edited
from floormatch.files.markets.reader import market_of
from floormatch.files.markets.rewriting import rewritten
from floormatch.files.results.placements import Placements
from floormatch.files.source import Source
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import mechanism_for, mechanism_named
from floormatch.messages import Text
from floormatch.show.sentences.words import Words
from floormatch.web.round.folder import MARKET

Edits = Sequence[tuple[str, Any]]
"""Each path with its value, as `what-if` takes them."""


def market_document(source: Source) -> Document:
    """The document in a market file, whose encoding no control can name. Raises InputError."""
    try:
        return read_document(source)
    except AmbiguousError as error:
        mend = "Open it in an editor, and save it with the encoding UTF-8."
        raise InputError(f"{error.place}: {error.cause} {mend}") from None


class MarketFile:
    """The bytes of a sound market file, and what the steps ask about them."""

    def __init__(self, content: bytes, time_limit: float) -> None:
        """Raises InputError if the file isn't sound."""
        self.content = content
        self.time_limit = time_limit
        self.warnings: list[Text] = []
        self._source = Source(MARKET, content, warn=self.warnings.append)
        document = market_document(self._source)
        self.market = market_of(document, sha256=hashlib.sha256(content).hexdigest())
        self.data: dict[str, Any] = document.data
        self.words = Words.of(self.market)
        self._comparisons: dict[tuple[str, ...], Comparison] = {}

    @cached_property
    def text(self) -> str:
        return replace(self._source, warn=lambda _: None).text()

    @property
    def mechanism(self) -> Mechanism:
        return mechanism_for(self.market)

    @cached_property
    def validation(self) -> validation.Validation:
        """Whether the rules can be met, even if the file's mechanism doesn't take them."""
        try:
            return validation.validate(self.market, self.time_limit)
        except NotApplicableError:
            return validation.validate(replace(self.market, mechanism=None), self.time_limit)

    @cached_property
    def solved(self) -> solution.Solved:
        """The outcome of the file's mechanism. Raises NotApplicableError."""
        return solution.solve(self.market, self.mechanism, self.time_limit, warn=lambda _: None)

    @cached_property
    def advice(self) -> Advice | None:
        return advise(self.market, self.solved, self.time_limit, asked=False)

    def keeping(self, published: Placements, *, move_up: bool) -> solution.Solution:
        """The outcome that moves the fewest from their published places."""
        return solution.solve(
            self.market,
            self.mechanism,
            self.time_limit,
            published=published,
            move_up=move_up,
            warn=lambda _: None,  # of names that have left, which the changes list anyway
        ).solution

    def comparison(self, names: tuple[str, ...]) -> Comparison:
        """The figures of these mechanisms."""
        if names not in self._comparisons:
            mechanisms = list(map(mechanism_named, names))
            self._comparisons[names] = compare(self.market, mechanisms, self.time_limit)
        return self._comparisons[names]

    def after(self, edits: Edits) -> "MarketFile":
        """The file with the edits made. Raises InputError if it would not be sound."""
        if not edits:
            return self
        # A file's figures are read as text, so those of an edit must be text as well.
        as_read = [(path, document_of("", value).data) for path, value in edits]
        data, _ = edited(self.data, as_read)
        market_of(Document("", data))  # without a name, since its faults are in no file
        return market_file(rewritten(self.text, self.data, data).encode(), self.time_limit)


@lru_cache(maxsize=3)
def market_file(content: bytes, time_limit: float) -> MarketFile:
    """The market file with these bytes. The last few are remembered, with their answers."""
    return MarketFile(content, time_limit)
