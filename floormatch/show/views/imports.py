"""`import`: its repairs, and the market read back, so that a person can check it."""

from collections.abc import Iterator, Sequence

from floormatch.answers.imports import Demand, Import, Repair
from floormatch.errors import listing
from floormatch.importing.questions import in_words
from floormatch.show.pages.page import Page
from floormatch.show.sentences.words import Words
from floormatch.show.views.written import show_written

_MOST_OF_A_KIND = 3
_MOST_SKIPPED = 50


def show_import(page: Page, answer: Import) -> None:
    page.lines(account(page.words, answer))
    page.line()
    show_written(page, answer)


def account(words: Words, answer: Import) -> Iterator[str]:
    yield from answer.understood
    yield ""
    for own in answer.lists:
        rest = f"; not {listing(own.unlisted, 4)}" if own.unlisted and own.choices else ""
        yield f"{own.doctor}: {in_words(own.choices)}{rest}."
    if len(answer.demand) > 1:
        most, least = answer.demand[0], answer.demand[-1]
        yield f"Most wanted: {_demand(most)}. Least wanted: {_demand(least)}."
    if answer.feasible is None:
        yield "Whether the floors can be met is unknown; `floormatch validate` tries for longer."
    elif not answer.feasible:
        yield "The floors can't be met; `floormatch validate` says which."
    elif answer.size.floors:
        yield "The floors can be met."
    if (short := answer.size.doctors - answer.size.seats) > 0:
        yield f"There are too few seats for {words.doctor.count(short)}."


def _demand(demand: Demand) -> str:
    return f"{demand.hospital} (first for {demand.first:,}, listed by {demand.listed:,})"


def repair_lines(repairs: Sequence[Repair], every_one: bool) -> Iterator[str]:
    kinds: dict[str, list[Repair]] = {}
    for repair in repairs:
        kinds.setdefault(repair.kind, []).append(repair)
    for kind, own in kinds.items():
        most = _MOST_SKIPPED if kind == "row skipped" else _MOST_OF_A_KIND
        shown = own if every_one else own[: 1 if kind == "stray spaces" else most]
        yield f"Repaired, {kind} ({len(own):,}):"
        yield from (f"  {repair.place}: {repair.detail}" for repair in shown)
        if len(shown) < len(own):
            yield f"  ... and {len(own) - len(shown):,} more; --all lists them."
