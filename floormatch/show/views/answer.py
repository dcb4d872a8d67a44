"""The way into the views, which sees first whether the rules can be met at all."""

from collections.abc import Callable
from typing import TypeVar

from floormatch.answers.base.answer import Answer, MarketAnswer, is_impossible
from floormatch.show.pages.page import Page

A = TypeVar("A", bound=Answer)


def show_answer(page: Page, answer: A, view: Callable[[Page, A], None]) -> None:
    """Show the answer through its view; or the conflict, if no matching meets the rules."""
    if isinstance(answer, MarketAnswer) and is_impossible(answer):
        from floormatch.show.views.conflict import show_conflict

        show_conflict(page, answer.conflict)
    else:
        view(page, answer)
