"""`enumerate`."""

from floormatch.answers.base.answer import tone
from floormatch.answers.enumeration import Enumeration
from floormatch.errors import count
from floormatch.messages import Message, Setting
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import rests_on


def show_matchings(page: Page, answer: Enumeration) -> None:
    found = answer.matchings
    stable = sum(listed.verdict == "stable" for listed in found)
    depends = f", and {len(found) - stable:,} that may be" if stable < len(found) else ""
    page.line(f"{count(stable, 'stable matching')} ({answer.notion}){depends}.", tone(answer))
    if answer.complete:
        page.line("The list is complete.")
    else:
        limit = Setting("limit" if answer.stopped_by == "limit" else "time_limit")
        page.line(Message("The list was cut short by ", limit, "; raise it to see more."))
    if rests := rests_on(page.words, answer.rests_on):
        page.line(f"It {rests}.")
    if any(listed.closed for listed in found):
        empty = f"{page.words.hospital.plural} that may close and are empty"
        page.line(f"Each verdict takes the {empty} as closed.")
    if found:
        rows = (
            (number, one.verdict, ", ".join(f"{d}: {h or '-'}" for d, h in one.assignment.items()))
            for number, one in enumerate(found, 1)
        )
        page.table([">#", "Verdict", "Assignment"], rows)
