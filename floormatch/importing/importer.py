"""An import from end to end. Every way in makes an `Importer`, and replies to its questions."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from floormatch.errors import InputError
from floormatch.files.documents.document import document_of
from floormatch.files.markets.reader import market_of
from floormatch.files.tables.grid import Table
from floormatch.importing.dialogue.entries import in_words, tiers_of
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import OpenQuestionsError, Question, likeliest_settings
from floormatch.importing.dialogue.request import Request
from floormatch.importing.doubts.finished_market import judge_market
from floormatch.importing.market_file import market_file, with_mechanism
from floormatch.importing.mechanism import fitting_mechanism
from floormatch.importing.tables.loading import Loader
from floormatch.market import Market
from floormatch.messages import Setting

_MOST_CELLS_TRIED = 1_500_000
"""How much reading may be spent on samples of what the replies would give."""
_CELLS_FOR_A_TRY = 20_000
"""What a try costs beside its cells."""


@dataclass(frozen=True)
class Imported:
    """The market that was imported, and the account of how."""

    data: dict[str, Any]
    """The market file."""
    market: Market
    job: Job


class Importer:
    """A request, with the replies so far. Call `attempt` and `reply` in turn until none is open.

    Each file is read once, however many attempts there are.
    """

    def __init__(self, request: Request, given: Mapping[str, Table] | None = None) -> None:
        """`given` holds the tables that come from no file, by their settings' names."""
        self.request = request
        self._loader = Loader(given or {})

    def attempt(self) -> Imported:
        """The market, if nothing is open.

        Raises OpenQuestionsError where settings can settle what is open, and otherwise InputError.
        """
        job = Job(self.request)
        try:
            data = market_file(job, self._loader)
            job.require_settled()
        except OpenQuestionsError as error:
            error.questions = self._with_samples(error.questions)
            raise
        market = market_of(document_of("the imported market", data))
        if mechanism := fitting_mechanism(job, market):
            data, market = with_mechanism(data, mechanism), replace(market, mechanism=mechanism)
        judge_market(job, market)
        return Imported(data, market, job)

    def reply(self, settings: Iterable[Setting]) -> bool:
        """Add a reply's settings to the request. False if the request had them all already."""
        before = self.request
        self.request = before.with_settings(settings)
        return self.request != before

    def request_if_likeliest(self, questions: Iterable[Question]) -> Request:
        """The request as it would be after the first reply to each question."""
        return self.request.with_settings(likeliest_settings(questions))

    def _with_samples(self, questions: Iterable[Question]) -> list[Question]:
        """The questions, with the first list as each reply would have it read.

        Each reply is tried after the likeliest replies to the earlier questions.
        """
        sampled: list[Question] = []
        tries_left = _MOST_CELLS_TRIED // (self._loader.cells + _CELLS_FOR_A_TRY)
        for question in questions:
            if question.shown_by:
                tries_left -= len(question.replies)
            if question.shown_by and tries_left >= 0:
                earlier = likeliest_settings(sampled)
                replies = [
                    replace(own, sample=self._sample([*earlier, *own.settings], question.shown_by))
                    for own in question.replies
                ]
                question = replace(question, replies=replies)
            sampled.append(question)
        return sampled

    def _sample(self, settings: list[Setting], table: str) -> str:
        """The table's first list under these further settings; empty if none could be read."""
        job = Job(self.request.with_settings(settings))
        with suppress(InputError):
            market_file(job, self._loader)
        if table not in job.first_lists:
            return ""
        owner, entries = job.first_lists[table]
        return f"{owner}: {in_words(tiers_of(entries))}"
