"""A published result, which is frozen together with its market."""

from functools import cached_property, lru_cache

from pydantic import TypeAdapter, ValidationError

from floormatch.answers.explanations import Explanations
from floormatch.answers.solution import Solution, with_best_found
from floormatch.answers.waiting import waiting_in
from floormatch.errors import InputError
from floormatch.files.documents.dump import as_json
from floormatch.files.documents.reader import read_document
from floormatch.files.results.placements import Placements
from floormatch.files.results.reader import placements_of
from floormatch.files.source import Source
from floormatch.show.sentences.phrases import OUT_OF_TIME
from floormatch.show.spreadsheets.formats import as_csv, as_workbook
from floormatch.show.spreadsheets.solution import solution_sheets
from floormatch.show.views.explanations import explain_in_letters
from floormatch.web.round.folder import MARKET, RESULTS, Folder
from floormatch.web.round.market_file import MarketFile, market_file
from floormatch.web.visit import Files

RESULT, WORKBOOK, TABLE = "result.json", "result.xlsx", "result.csv"


def frozen(file: MarketFile, solution: Solution) -> Files:
    """The files that publish the solution. Raises InputError unless it has an outcome.

    The best matching that was found in time counts as one, and its files say what it is.
    """
    if with_best_found(solution).assignment is None:
        raise InputError("There is no result to publish. The page says why, once it is reloaded.")
    waiting = [] if solution.best_found else list(waiting_in(file.market, solution))
    sheets = solution_sheets(file.words, solution, waiting)
    return {
        MARKET: file.content,
        RESULT: as_json(solution.to_dict()),
        WORKBOOK: as_workbook(sheets),
        TABLE: as_csv(sheets),
    }


class Published:
    """A result as it was published."""

    def __init__(self, number: int, market: bytes, result: bytes, time_limit: float) -> None:
        self.number = number
        self.folder = f"{RESULTS}/{number}"
        self.market_content = market
        self._result = result
        self._time_limit = time_limit

    @cached_property
    def file(self) -> MarketFile:
        """The market as it was. Raises InputError if it has been edited since."""
        file = market_file(self.market_content, self._time_limit)
        if file.market.sha256 != self.solution.market_sha256:
            raise _altered(f"{self.folder}/{MARKET}")
        return file

    @cached_property
    def solution(self) -> Solution:
        try:
            return with_best_found(TypeAdapter(Solution).validate_json(self._result))
        except ValidationError:
            raise _altered(f"{self.folder}/{RESULT}") from None

    @cached_property
    def placements(self) -> Placements:
        """The places, as a command reads them from the result's file."""
        source = Source(f"{self.folder}/{RESULT}", self._result, warn=lambda _: None)
        return placements_of(read_document(source), self.file.market, "known", source.warn)

    @cached_property
    def letters(self) -> Explanations:
        """Everyone's letter. Raises InputError unless they all tell of this result."""
        answer = explain_in_letters(self.file.market, self.placements, None, (), self._time_limit)
        if answer.verdict == "unknown":
            raise InputError(OUT_OF_TIME)
        told = [(letter.doctor, letter.hospital) for letter in answer.doctors]
        if told != list((self.solution.assignment or {}).items()):
            raise InputError("Letters that agree with this result can't be written.")
        return answer


def published_in(folder: Folder, number: int, time_limit: float) -> Published:
    """The folder's result with this number."""
    market, result = (folder.read(f"{RESULTS}/{number}/{name}") for name in (MARKET, RESULT))
    if market is None or result is None:
        raise _altered(f"{RESULTS}/{number}")
    return _published(number, market, result, time_limit)


_published = lru_cache(maxsize=2)(Published)


def _altered(name: str) -> InputError:
    return InputError(
        f"{name} is not as it was published. Put it back as it was, "
        "or move that result's folder elsewhere."
    )
