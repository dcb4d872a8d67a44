"""`enumerate`: how many matchings are stable, in what sense, and which."""

from floormatch.answers.base.answer import tone
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.enumeration import Enumeration, Listed
from floormatch.errors import count
from floormatch.messages import Message, Setting
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import rests_on
from floormatch.show.sentences.words import Words
from floormatch.show.views.checks import terms_of_judging


def count_line(words: Words, answer: Enumeration) -> str:
    """The sentence on how many stable matchings were found, with whatever narrows `stable`."""
    found = answer.matchings
    stable = sum(listed.verdict == "stable" for listed in found)
    line = f"{count(stable, 'stable matching')} ({answer.notion})"
    if stable < len(found):
        line += f", and {len(found) - stable:,} that may be"
    if not answer.complete:
        line += ", so far"
    narrowing = []
    if any(listed.closed is not NO_ITEMS for listed in found):
        narrowing.append("opening or being cancelled")
    if any(listed.shared_ceilings for listed in found):
        narrowing.append("gaining a seat under a full ceiling")
    if narrowing:
        line += f", with no {words.hospital} {', or '.join(narrowing)}"
    return f"{line}."


def show_matchings(page: Page, answer: Enumeration) -> None:
    """Show the count, what it rests on, and a row for each matching."""
    found = answer.matchings
    page.line(count_line(page.words, answer), tone(answer))
    if answer.complete:
        page.line("The list is complete.")
    else:
        limit = Setting("limit" if answer.stopped_by == "limit" else "time_limit")
        page.line(Message("The list was cut short by ", limit, "; raise it to see more."))
    if rests := rests_on(page.words, answer.rests_on):
        page.line(f"It {rests}.")
    page.lines(terms_of_judging(page.words, answer))
    if any(listed.closed for listed in found):
        empty = f"empty {page.words.hospital.plural} that have `may_close`"
        page.line(f"Each verdict takes the {empty} as cancelled.")
    if found:
        rows = ((number, one.verdict, _places(one)) for number, one in enumerate(found, 1))
        page.table([">#", "Verdict", "Assignment"], rows)


def _places(listed: Listed) -> str:
    """The matching in one cell: `ada: kiln + loom, ben: -`."""
    several = {doctor: " + ".join(own) for doctor, own in listed.posts.items()}
    return ", ".join(f"{d}: {h or '-'}" for d, h in (several or listed.assignment).items())
