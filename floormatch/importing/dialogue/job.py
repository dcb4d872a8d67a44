"""One run of an import: the request, and the account that the run gives of itself."""

from collections import Counter
from dataclasses import dataclass, field

from floormatch.errors import SCREENFUL, InputError, count
from floormatch.importing.dialogue.entries import Entries
from floormatch.importing.dialogue.questions import OpenQuestionsError, Picking, Question, Reply
from floormatch.importing.dialogue.request import Request
from floormatch.importing.dialogue.uses import TableUse
from floormatch.messages import Message, Setting, Text
from floormatch.study.doubts.doubt import Doubt, Term, told

_MOST_QUESTIONS = 200
_MOST_OF_A_KIND = 100_000


@dataclass(frozen=True, slots=True)
class Repair:
    """A small change that was made without asking. Its `kind` is a heading, as `row skipped` is."""

    kind: str
    place: str
    detail: Text


@dataclass
class Job:
    """One attempt at an import. Every step records here what it understood, repaired or doubts."""

    request: Request
    understood: list[Text] = field(default_factory=list)
    """How the tables were read, in sentences."""
    repairs: list[Repair] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)
    tables: list[TableUse] = field(default_factory=list)
    first_lists: dict[str, tuple[str, Entries]] = field(default_factory=dict)
    """By table, the first owner and list that were read."""
    proposed_words: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The singular and plural that the tables suggest for a doctor, a hospital or a region."""
    top_cells: set[str] = field(default_factory=set)
    """The first row of every table, folded. A header there is never taken for a column's letter."""
    headers_seen: set[str] = field(default_factory=set)
    found: set[str] = field(default_factory=set)
    """The columns and values that settings name, once they have been met."""
    kept: set[str] = field(default_factory=set)
    """The columns that are to be kept as details, once a table has supplied them."""
    inferred: dict[Term, dict[str, None]] = field(default_factory=dict)
    """The hospitals, regions and types that no table declared, each as an ordered set."""
    hospital_columns: dict[str, str] = field(default_factory=dict)
    """For each hospital that was inferred from a header, how a setting names its column."""
    periods: list[str] = field(default_factory=list)
    """Those of a grid of capacities, or else those for which the doctors' table has choices."""
    made: set[str] = field(default_factory=set)
    """The names of sessions and periods, which are alike by design and so are never doubted."""
    judged: list[Doubt] = field(default_factory=list)
    """The doubts that concern names of the market, and are kept as data."""

    _doubts: dict[Message, None] = field(default_factory=dict)
    _repaired: Counter[str] = field(default_factory=Counter)

    @property
    def words(self) -> dict[str, tuple[str, str]]:
        """The round's own singulars and plurals: those stated, and else those proposed."""
        return self.proposed_words | self.request.nouns

    def noun(self, term: str) -> str:
        """The round's own word for `doctor`, `hospital` or `region`."""
        return self.words[term][0] if term in self.words else term

    def count(self, number: int, term: str) -> str:
        """So many doctors, hospitals or regions, in the round's own word."""
        return count(number, *self.words.get(term, (term, "")))

    def repair(self, kind: str, place: str, detail: Text) -> None:
        """Record a repair, unless too many of its kind are listed already."""
        self._repaired[kind] += 1
        if self._repaired[kind] <= _MOST_OF_A_KIND:
            self.repairs.append(Repair(kind, place, detail))
        elif self._repaired[kind] == _MOST_OF_A_KIND + 1:
            self.doubt(
                place, f"from here on, repairs of the kind `{kind}` are made but not listed."
            )

    def warn(self, warning: Text) -> None:
        """Record a doubt that names its own place. Each is kept once."""
        self._doubts.setdefault(Message(warning))

    def doubt(self, place: str | Setting, cause_and_mend: Text) -> None:
        """Record something that was read, but may have been misread."""
        self.warn(Message(place, ": ", cause_and_mend))

    @property
    def doubts(self) -> list[Message]:
        """The doubts about the reading, in the order in which they arose, and then the `judged`."""
        return [*self._doubts, *map(Message, told(self.judged))]

    def ask(
        self,
        place: str,
        cause: Text,
        *replies: Reply,
        shown_by: str | None = None,
        is_likely: bool = False,
    ) -> None:
        """Record a question. The caller goes on as if the first reply had been given."""
        self.questions.append(Question(place, cause, replies, shown_by, is_likely))
        if len(self.questions) >= _MOST_QUESTIONS:
            raise self._refusal()

    def stop_to_ask(self, place: str, cause: Text, picking: Picking) -> InputError:
        """The error for a question without whose reply nothing more can be read."""
        self.questions.append(Question(place, cause, (), picking=picking))
        return self._refusal()

    def fault(self, place: str | Setting, cause_and_mend: Text) -> None:
        """Record something that must be mended. Reading goes on, to find a screenful of faults."""
        self.faults.append(Message(place, ": ", cause_and_mend))
        if len(self.faults) > SCREENFUL:
            raise self._refusal()

    def withdraw(self, place: str) -> None:
        """Forget the faults and the questions at a place."""
        self.faults = [fault for fault in self.faults if not str(fault).startswith(f"{place}:")]
        self.questions = [question for question in self.questions if question.place != place]

    def stop(self, place: str, cause_and_mend: Text) -> InputError:
        """The error for a fault after which nothing more can be read, with all before it."""
        self.faults.append(Message(place, ": ", cause_and_mend))
        return self._refusal()

    def require_settled(self) -> None:
        """Raise if there is a fault, or an open question."""
        if self.faults or self.questions:
            raise self._refusal()

    def _refusal(self) -> InputError:
        if self.questions:
            return OpenQuestionsError(self.questions, self.faults, self.tables)
        return InputError(*self.faults)
