"""Rules that can't be met: why, and each mend as a button."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from floormatch.answers.base.answer import MarketAnswer, is_impossible
from floormatch.show.sentences.mends import only_empties, order_for, outcome_of, why_no_use
from floormatch.show.sentences.words import Words
from floormatch.show.views.conflict import show_conflict
from floormatch.web.pages.blocks import Block, Blocks
from floormatch.web.pages.controls import for_the_page
from floormatch.web.round.market_file import Edits
from floormatch.web.steps.attempt import digest_of
from floormatch.web.visit import Visit, out_of_date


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
        if only_empties(mend):
            page.line(why_no_use(words, mend, in_full=False))
        else:
            action = for_the_page(order_for(words, mend, in_full=False), words)
            buttons.append(MendButton(action, outcome_of(words, mend), list(mend.set.items())))
    return Clash(page.blocks, buttons)


def pressed_mend(visit: Visit, answer: MarketAnswer, words: Words) -> MendButton:
    """The mend whose button was pressed."""
    clash = clash_in(answer, words)
    for mend in clash.mends if clash else ():
        if mend.digest == visit.text("mend"):
            return mend
    raise out_of_date()
