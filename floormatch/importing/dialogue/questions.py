"""What an import asks when the evidence conflicts, and the settings that reply."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from floormatch.errors import SCREENFUL, InputError
from floormatch.importing.dialogue.uses import TableUse
from floormatch.messages import Message, Setting, Spelling, Text

_MOST_ITEMS = 60


@dataclass(frozen=True)
class Reply:
    """One way to settle a question: the settings to add to the request, and what they mean."""

    settings: tuple[Setting, ...]
    meaning: str = ""
    sample: str = ""
    """The first list of the table, as it would be read after this reply."""


def reply(meaning: str, *settings: Setting) -> Reply:
    """The reply that gives these settings."""
    return Reply(settings, meaning)


@dataclass(frozen=True)
class Picking:
    """A reply that is put together by picking some of several items, the best first."""

    items: Sequence[tuple[str, str]]
    """Each item's label, with a sample of what it holds."""
    pattern: tuple[Setting, ...]
    """The form of the reply's settings, for someone who must type them."""
    settings_for: Callable[[Sequence[int]], Sequence[Setting]]
    """The settings that come of picking the items with these indices."""


@dataclass(frozen=True)
class Question:
    """Something that the tables leave open, and that only the user can settle."""

    place: str
    cause: Text
    replies: Sequence[Reply]
    """The likeliest first. Recognition goes on as if that had been given."""
    shown_by: str | None = None
    """The table, `doctors` or `rankings`, whose first list tells the replies apart."""
    is_likely: bool = False
    """Whether the first reply may be proposed. People run a proposal unread, so it takes evidence
    for that very reply, and not just a better fit than the others have."""
    picking: Picking | None = None
    """How to reply, if there are too many ways to list. There are then no `replies`."""

    @property
    def wants_number(self) -> bool:
        """Whether its only reply is an example, for which any number may stand."""
        names = [setting.name for reply in self.replies for setting in reply.settings]
        return names == ["capacity"]

    @property
    def heading(self) -> Message:
        """The place and the cause, as one line."""
        return Message(self.place, ": ", self.cause)


def likeliest_settings(questions: Iterable[Question]) -> list[Setting]:
    """The settings of the first reply to each question that has any."""
    firsts = (reply for question in questions for reply in question.replies[:1])
    return [setting for first in firsts for setting in first.settings]


class OpenQuestionsError(InputError):
    """Nothing was imported, since these questions are open. `faults` need mending as well.

    `tables` tells how each table was read, as far as reading got with the likeliest replies.
    """

    def __init__(
        self, questions: Sequence[Question], faults: Sequence[Text], tables: Sequence[TableUse]
    ) -> None:
        super().__init__(*faults, *(question.heading for question in questions))
        self.questions = questions
        self.faults = faults
        self.tables = tables

    @property
    def has_likely_replies(self) -> bool:
        """Whether each question has a reply to propose, and nothing else needs mending."""
        return not self.faults and all(question.is_likely for question in self.questions)

    def told(
        self, spelling: Spelling, written: Callable[[Sequence[Setting]], str], ending: str
    ) -> str:
        """The faults, and the questions with their replies, for someone who can't be asked.

        `written` spells the settings of one reply, and `ending` is how to give the likeliest.
        That is left out unless each question has a likely reply.
        """
        parts = [InputError(*self.faults).spelt(spelling)] if self.faults else []
        for question in self.questions[:SCREENFUL]:
            lines = [question.heading.spelt(spelling)]
            for reply in question.replies:
                lines.append(f"  {written(reply.settings)}")
                lines += (f"      {line}" for line in (reply.meaning, reply.sample) if line)
            if picking := question.picking:
                lines += (f"  {label}: {sample}" for label, sample in picking.items[:_MOST_ITEMS])
                if len(picking.items) > _MOST_ITEMS:
                    lines.append(f"  ... and {len(picking.items) - _MOST_ITEMS:,} more.")
                lines.append(f"Reply with {written(picking.pattern)}")
            parts.append("\n".join(lines))
        if len(self.questions) > SCREENFUL:
            parts.append(f"... and {len(self.questions) - SCREENFUL:,} more questions.")
        which = "reply to each question" if len(self.questions) > 1 else "reply"
        proposal = f" With the first {which}:\n{ending}" if self.has_likely_replies else ""
        parts.append(f"Choose, and run it again.{proposal}")
        return "\n\n".join(parts)
