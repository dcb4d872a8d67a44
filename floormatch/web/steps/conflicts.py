"""Rules that can't be met: why, and each mend as a button."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from floormatch.answers.base.answer import MarketAnswer, is_impossible
from floormatch.show.sentences.mends import mend_notes
from floormatch.show.sentences.words import Words
from floormatch.show.views.conflict import show_conflict
from floormatch.web.pages.blocks import Block, Blocks
from floormatch.web.pages.controls import for_the_page
from floormatch.web.round.market_file import Edits
from floormatch.web.steps.attempt import digest_of
from floormatch.web.visit import Visit, out_of_date

_ACTION_AND_OUTCOME = re.compile(r"(?:- )?(.*)\. ((?:Then|The other rules) .*)", re.DOTALL)
"""The note on a mend that is worth following."""


@dataclass(frozen=True)
class MendButton:
    """A mend that was tried: what to do, what came of it, and its edits."""

    action: str
    outcome: str
    edits: Edits

    @property
    def digest(self) -> str:
        """What the button sends, so that only the mend that was shown can be carried out."""
        return digest_of(repr(self.edits).encode(errors="replace"))


@dataclass(frozen=True)
class Clash:
    """The account of a conflict, and its mends."""

    blocks: Sequence[Block]
    mends: Sequence[MendButton]


def clash_in(answer: MarketAnswer, words: Words) -> Clash | None:
    """The answer's conflict, or None if its rules aren't known to be impossible."""
    if not is_impossible(answer):
        return None
    conflict, page = answer.conflict, Blocks(words)
    show_conflict(page, conflict and replace(conflict, mends=()))
    buttons = []
    for mend in conflict.mends if conflict else ():
        assert conflict
        alone = replace(conflict, mends=[mend], mends_left_out=None)
        note = for_the_page(mend_notes(words, alone, in_full=False)[-1], words)
        if parts := _ACTION_AND_OUTCOME.fullmatch(note):
            buttons.append(MendButton(parts[1], parts[2], list(mend.set.items())))
        else:
            page.line(note)
    return Clash(page.blocks, buttons)


def pressed_mend(visit: Visit, answer: MarketAnswer, words: Words) -> MendButton:
    """The mend whose button was pressed."""
    clash = clash_in(answer, words)
    for mend in clash.mends if clash else ():
        if mend.digest == visit.text("mend"):
            return mend
    raise out_of_date()
