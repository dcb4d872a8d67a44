"""`explain`: the letters on a page or in a sheet, and a hospital's account."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch.answers.explanations import Explanations, explain
from floormatch.answers.origin import Source
from floormatch.answers.parts.accounts import DoctorAccount
from floormatch.errors import count, inert
from floormatch.market import Market
from floormatch.messages import Message, Setting
from floormatch.show.letters.hospital import hospital_lines
from floormatch.show.letters.letter import doctor_letter
from floormatch.show.pages.page import Page
from floormatch.show.sentences.breaches import any_breach_line
from floormatch.show.sentences.origin import origin_note
from floormatch.show.sentences.phrases import OUT_OF_TIME
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, Sheets, about, with_details

_MOST_BREACHES = 10


def explain_in_letters(
    market: Market,
    source: Source,
    doctors: Sequence[str] | None,
    hospitals: Sequence[str],
    time_limit: float,
) -> Explanations:
    """The whole answer to `explain`: each account, with its letter as `text`.

    `doctors` None asks for everyone's.
    """
    answer = explain(market, source, doctors, hospitals, time_limit)
    words = Words.of(market)

    def text(lines: list[str]) -> str:
        return "\n".join(map(inert, lines))

    return replace(
        answer,
        doctors=[replace(d, text=text(doctor_letter(words, answer, d))) for d in answer.doctors],
        hospitals=[replace(h, text=text(hospital_lines(words, h))) for h in answer.hospitals],
    )


def _show_faults(page: Page, answer: Explanations) -> None:
    """Say that the time ran out, or which rules a given matching breaks."""
    if answer.verdict == "unknown":
        page.line(OUT_OF_TIME, "undecided")
    if answer.breaches:
        page.line("This matching breaks the rules.", "no")
        page.lines((any_breach_line(page.words, one) for one in answer.breaches), _MOST_BREACHES)
        page.line()


def _show_origin(page: Page, answer: Explanations) -> None:
    """Say whose places these are, so that letters can't contradict a published result unnoticed."""
    note = origin_note(answer.mechanism, answer.given)
    if answer.given:
        page.line(note, "undecided" if answer.given.places in ("different", "unknown") else "")
    else:
        page.line(Message(f"{note} For a published result, give ", Setting("matching"), "."))


def show_explanations(page: Page, answer: Explanations) -> None:
    """Show each letter and account, and then which result they are about."""
    _show_faults(page, answer)
    texts = [one.text for one in answer.doctors] + [one.text for one in answer.hospitals]
    for number, text in enumerate(texts):
        first, *rest = text.split("\n")
        if number:
            page.line()
        page.line(first, "title")
        page.lines(rest)
    if texts:
        page.line()
        _show_origin(page, answer)


def show_count(page: Page, answer: Explanations) -> None:
    """Show only how many letters there are, for when they have gone to a file."""
    _show_faults(page, answer)
    if not answer.verdict:
        page.line(f"{count(len(answer.doctors) + len(answer.hospitals), 'explanation')}.")
        _show_origin(page, answer)


def _places(entry: DoctorAccount) -> str | None:
    """All the doctor's hospitals in one cell, best first."""
    return ", ".join(post.hospital for post in entry.posts) or entry.hospital


def explanation_sheets(words: Words, answer: Explanations) -> Sheets:
    """The sheets of `explain`, with a row for each letter."""
    rows: Rows = [[str(words.doctor), str(words.hospital), "rank", "stage", "explanation"]]
    rows += [[one.doctor, _places(one), one.rank, one.stage, one.text] for one in answer.doctors]
    rows += [[None, one.hospital, None, None, one.text] for one in answer.hospitals]
    facts = about(
        words, answer, mechanism=answer.mechanism, feasible=answer.feasible, cutoff=answer.cutoff
    )
    return {"explanations": with_details(words, rows), "about": facts}
