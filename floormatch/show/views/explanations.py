"""`explain`: the letters on a page or in a sheet, and a hospital's account."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch.answers.explanations import Explanations, explain
from floormatch.answers.parts.accounts import HospitalAccount
from floormatch.answers.subject import Subject
from floormatch.errors import count, inert, listing
from floormatch.market import Market
from floormatch.show.letters.letter import doctor_letter
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import OUT_OF_TIME, nth, rule_name
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, Sheets, about, with_details
from floormatch.show.views.checks import breach_line

_MOST_BREACHES = 10
_TURNED_AWAY = {
    "forbidden": "ruled out by `forbidden`",
    "ineligible": "not of a type that it takes",
    "unacceptable": "not on its list",
    "closed": "turned away because it is closed",
    "no-seats": "turned away because it has no seats",
    "fixed-seats": "turned away because its seats were all fixed",
    "filled": "ranked below all whom it admitted",
    "filled-before-turn": "whose turn came after it had filled",
    "ceiling": "kept out by a full ceiling",
    "kept-for-type": "kept out by seats kept for another type",
    "needed-for-floors": "needed for the floors",
    "free-seat": "whom no floor or ceiling keeps from a free seat",
    "passed-over": "ranked above someone whom it took, with no floor or ceiling as the reason",
}


def explain_in_letters(
    market: Market,
    subject: Subject,
    doctors: Sequence[str] | None,
    hospitals: Sequence[str],
    time_limit: float,
) -> Explanations:
    """The whole answer to `explain`: each account, with its letter as `text`.

    `doctors` None asks for everyone's.
    """
    answer = explain(market, subject, doctors, hospitals, time_limit)
    words = Words.of(market)

    def text(lines: list[str]) -> str:
        return "\n".join(map(inert, lines))

    return replace(
        answer,
        doctors=[replace(d, text=text(doctor_letter(words, answer, d))) for d in answer.doctors],
        hospitals=[replace(h, text=text(_hospital_lines(words, h))) for h in answer.hospitals],
    )


def _hospital_lines(words: Words, entry: HospitalAccount) -> list[str]:
    """A hospital's account: whom it took, and why it turned the others away."""
    staff = entry.staff
    floor = f", with a floor of {entry.floor:,}" if entry.floor else ""
    if entry.closed:
        lines = [f"{entry.hospital} is closed: it may have nobody, in place of meeting a floor."]
    else:
        seats = count(entry.capacity, "seat")
        lines = [f"{entry.hospital} has {words.doctor.count(len(staff))} for its {seats}{floor}."]
    for label, fixed in (("Fixed in advance", True), ("Admitted", False)):
        if came := [f"{m.doctor} (its {nth(m.rank)})" for m in staff if (m.stage == 0) == fixed]:
            lines.append(f"{label}: {listing(came, len(came))}.")
    if entry.empty_seats and not entry.closed:
        why = "" if entry.turned_away else f": no other {words.doctor} would rather be there"
        lines.append(f"{count(entry.empty_seats, 'seat')} stayed empty{why}.")
    if entry.turned_away:
        lines.append(f"The {words.doctor.plural} who would rather be there:")
    named = {
        "needed-for-floors": entry.floors,
        "ceiling": list(map(rule_name, entry.ceilings)),
        "kept-for-type": list(map(rule_name, entry.kept_for)),
    }
    for cause, doctors in entry.turned_away.items():
        such = f", such as {listing(named[cause])}" if named.get(cause) else ""
        lines.append(f"- {doctors:,} {_TURNED_AWAY[cause]}{such}.")
    return lines


def _show_faults(page: Page, answer: Explanations) -> None:
    if answer.verdict == "unknown":
        page.line(OUT_OF_TIME, "undecided")
    if answer.breaches:
        page.line("This matching breaks the rules.", "no")
        page.lines((breach_line(page.words, one) for one in answer.breaches), _MOST_BREACHES)
        page.line()


def show_explanations(page: Page, answer: Explanations) -> None:
    _show_faults(page, answer)
    texts = [one.text for one in answer.doctors] + [one.text for one in answer.hospitals]
    for number, text in enumerate(texts):
        first, *rest = text.split("\n")
        if number:
            page.line()
        page.line(first, "title")
        page.lines(rest)


def show_count(page: Page, answer: Explanations) -> None:
    """Show only how many letters there are, for when they have gone to a file."""
    _show_faults(page, answer)
    if not answer.verdict:
        page.line(f"{count(len(answer.doctors) + len(answer.hospitals), 'explanation')}.")


def explanation_sheets(words: Words, answer: Explanations) -> Sheets:
    """The sheets of `explain`, with a row for each letter."""
    rows: Rows = [[str(words.doctor), str(words.hospital), "rank", "stage", "explanation"]]
    rows += [[one.doctor, one.hospital, one.rank, one.stage, one.text] for one in answer.doctors]
    rows += [[None, one.hospital, None, None, one.text] for one in answer.hospitals]
    facts = about(
        words, answer, mechanism=answer.mechanism, feasible=answer.feasible, cutoff=answer.cutoff
    )
    return {"explanations": with_details(words, rows), "about": facts}
