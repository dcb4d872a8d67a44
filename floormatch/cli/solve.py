"""`solve`, `validate` and `explain`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Option

from floormatch.cli import options
from floormatch.cli.question import Question, question
from floormatch.cli.session import DATA_ENDINGS, SHEET_ENDINGS, Progress, warn
from floormatch.errors import InputError

if TYPE_CHECKING:
    from floormatch.answers.solution import Solution
    from floormatch.show.sentences.words import Words
    from floormatch.show.spreadsheets.rows import Sheets


@question(DATA_ENDINGS + SHEET_ENDINGS)
def solve(
    ask: Question,
    mechanism: options.Mechanism = None,
    keep: Annotated[
        str | None,
        Option(metavar="RESULT", help="Keep these published places, moving as few as can be."),
    ] = None,
    move_up: Annotated[
        bool, Option("--move-up", help="Then fill free seats from the waiting lists.")
    ] = False,
    asks_advice: Annotated[
        bool, Option("--advice", help="Give advice the whole time limit; add it to JSON.")
    ] = False,
) -> None:
    """Who goes where? Exits with 1 if the rules can't be met."""
    from floormatch.answers import solution
    from floormatch.show.views.solution import show_solution

    published = None if keep is None else ask.placements(keep, "former")
    with Progress("Solving"):
        solved = solution.solve(
            ask.market,
            ask.mechanism(mechanism),
            ask.time_limit,
            published=published,
            move_up=move_up,
            warn=warn,
        )
    sheets = partial(_sheets, ask)
    has_rows = solved.solution.best_found is not None
    if solved.solution.assignment is not None:
        ask.warning_if_written = ask.reading.note_on_override(ask.market, mechanism)
    if ask.as_json and not asks_advice:
        ask.finish(solved.solution, show_solution, sheets, has_rows=has_rows)
        return
    from floormatch.answers.advice import advise, with_advice
    from floormatch.show.views.advised import show_advised

    with Progress("Checking the result"):
        advice = advise(ask.market, solved, ask.time_limit, asked=asks_advice)
    answer = with_advice(solved.solution, advice) if asks_advice else solved.solution
    ask.finish(
        answer, partial(show_advised, advice=advice, asked=asks_advice), sheets, has_rows=has_rows
    )


def _sheets(ask: Question, words: "Words", answer: "Solution") -> "Sheets":
    """The solution's sheets. Only a workbook has one for the waiting lists."""
    from floormatch.answers.waiting import waiting_in
    from floormatch.show.spreadsheets.solution import solution_sheets

    has_workbook = any(path.suffix.lower() == ".xlsx" for path in ask.outputs)
    if has_workbook and answer.assignment is not None:
        return solution_sheets(words, answer, list(waiting_in(ask.market, answer)))
    return solution_sheets(words, answer)


@question()
def validate(
    ask: Question,
    matching: Annotated[
        str | None, Option(metavar="FILE", help="Ask instead whether this matching meets them.")
    ] = None,
) -> None:
    """Is the file sound, and can its rules be met?"""
    from floormatch.answers import validation
    from floormatch.show.views.validation import show_validation
    from floormatch.study.doubts.doubt import told

    if matching is not None:
        given = ask.placements(matching, "judged")
        with Progress("Checking the matching"):
            answer = validation.validate_matching(ask.market, given, ask.time_limit)
        ask.finish(answer, show_validation)
        return
    with Progress("Checking the rules"):
        answer = validation.validate(ask.market, ask.time_limit)
    try:
        ask.finish(answer, show_validation)  # which exits
    finally:
        if not ask.as_json:
            for warning in told(answer.doubts):  # last, where they are seen
                warn(warning)


@question(DATA_ENDINGS + SHEET_ENDINGS, cuts_rows=False)
def explain(
    ask: Question,
    doctor: Annotated[
        list[str] | None, Option(metavar="NAME", help="Explain this placement; repeatable.")
    ] = None,
    hospital: Annotated[
        list[str] | None, Option(metavar="NAME", help="Explain its staff; repeatable.")
    ] = None,
    everyone: Annotated[
        bool, Option("--all", help="Explain every doctor's; -o letters.csv suits a mail merge.")
    ] = False,
    mechanism: options.CheckedMechanism = None,
    matching: options.GivenMatching = None,
) -> None:
    """Why this result, for a doctor or a hospital?"""
    from floormatch.show.views.explanations import (
        explain_in_letters,
        explanation_sheets,
        show_count,
        show_explanations,
    )

    if not (doctor or hospital or everyone):
        raise InputError(
            "Say whom to explain: --doctor NAME, --hospital NAME, or --all for every doctor."
        )
    source = ask.result_or_mechanism(matching, mechanism)
    doctors = None if everyone else doctor or ()
    with Progress("Explaining"):
        answer = explain_in_letters(ask.market, source, doctors, hospital or (), ask.time_limit)
    ask.finish(answer, show_count if ask.output else show_explanations, explanation_sheets)
