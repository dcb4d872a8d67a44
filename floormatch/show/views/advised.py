"""`solve` with its advice. It stands apart so that `solve --json` needn't load that."""

from functools import partial

from floormatch.answers.advice import Advice
from floormatch.answers.base.answer import tone
from floormatch.answers.solution import Solution
from floormatch.show.pages.page import Page
from floormatch.show.sentences.advice import (
    how_to_complete,
    moving_up_notes,
    notes_on_input,
    wanted_notes,
)
from floormatch.show.sentences.gains import more_notes, reserve_notes
from floormatch.show.sentences.outcome import method_notes, outcome_notes
from floormatch.show.views.solution import show_solution


def show_advised(page: Page, answer: Solution, advice: Advice | None, asked: bool) -> None:
    """Show the solution, with the advice among its notes."""
    if advice is None:
        show_solution(page, answer)
    else:
        show_solution(page, answer, partial(_show_notes, advice=advice, asked=asked))


def _show_notes(page: Page, answer: Solution, advice: Advice, asked: bool) -> None:
    words = page.words
    page.paragraph(
        [
            *outcome_notes(words, answer),
            *wanted_notes(words, advice),
            *reserve_notes(advice.as_reserves, in_full=asked),
            *more_notes(words, advice.more, answer.priority),
            *notes_on_input(words, answer, advice.file_order),
            *method_notes(words, answer, suggest_audit=False),
        ]
    )
    if advice.audit:
        from floormatch.show.views.checks import audit_note

        page.line(audit_note(words, answer, advice.audit), tone(advice.audit))
        page.lines(moving_up_notes(answer, advice.audit.verdict))
    if not advice.complete:
        page.line(how_to_complete(asked=asked))
