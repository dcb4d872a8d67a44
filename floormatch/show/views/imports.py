"""`import`: its repairs, and the market read back, so that a person can check it."""

from collections.abc import Iterator, Sequence

from floormatch.answers.imports import Demand, Import, Inferred, Repair, Replaced
from floormatch.errors import count, listing
from floormatch.importing.dialogue.entries import in_words
from floormatch.messages import Message, Setting, Text, technical
from floormatch.show.pages.page import Page
from floormatch.show.sentences.words import Words
from floormatch.show.views.written import show_written

_NEXT_STEP = "the next step says more."
_MOST_INFERRED = 250
_USUALLY_SHOWN = 3
_MOST_SHOWN = {"row skipped": 50, "stray spaces": 1}
"""A skipped row may be a person, so each deserves a look. Stray spaces hardly do."""


def show_import(page: Page, answer: Import) -> None:
    """Show the account of the import, and name the file that was written."""
    page.lines(account(page.words, answer, page.every_row))
    page.line()
    show_written(page, answer)


def account(words: Words, answer: Import, every_name: bool) -> Iterator[Text]:
    """The lines that tell how the tables were read, and what the market then says."""
    yield from answer.understood
    yield ""
    for own in answer.lists:
        rest = f"; not {listing(own.unlisted, 4)}" if own.unlisted and own.choices else ""
        yield f"{own.doctor}: {in_words(own.choices)}{rest}."
    if ranking := answer.ranking:
        below = ranking.length - sum(map(len, ranking.top))
        more = f", and {below:,} more" if below else ""
        yield f"{ranking.owner} ranks: {in_words(ranking.top)}{more}."
    yield from _inferred_lines(words, answer.inferred, every_name)
    if len(answer.demand) > 1:
        most, least = answer.demand[0], answer.demand[-1]
        yield f"Most wanted: {_demand(most)}. Least wanted: {_demand(least)}."
    if answer.feasible is None:
        yield "Whether the floors can be met is unknown; " + technical(
            "`floormatch validate` tries for longer.", _NEXT_STEP
        )
    elif not answer.feasible:
        yield "The floors can't be met; " + technical(
            "`floormatch validate` says which.", _NEXT_STEP
        )
    elif answer.size.floors:
        yield "The floors can be met."
    if answer.size.posts is not None:
        if (short := answer.size.posts - answer.size.seats) > 0:
            yield f"There are too few seats for {count(short, 'post')}."
    elif (short := answer.size.doctors - answer.size.seats) > 0:
        yield f"There are too few seats for {words.doctor.count(short)}."


def _inferred_lines(words: Words, inferred: Sequence[Inferred], every_name: bool) -> Iterator[str]:
    """A line each for the hospitals, regions and types that no table declared, with their counts.

    Of very many, the rarest are shown, since a slip is rare.
    """
    headings = {
        "hospital": f"Inferred {words.hospital.plural}, and the lists that name each",
        "region": f"Inferred {words.region.plural}, and their {words.hospital.plural}",
        "type": f"Inferred types, and their {words.doctor.plural}",
    }
    for about, heading in headings.items():
        names = [f"{one.name} ({one.count:,})" for one in inferred if one.about == about]
        if not every_name and len(names) > _MOST_INFERRED:
            names[:-_MOST_INFERRED] = [f"{len(names) - _MOST_INFERRED:,} commoner ones"]
        if names:
            yield f"{heading}: {', '.join(names)}."


def _demand(demand: Demand) -> str:
    return f"{demand.hospital} (first for {demand.first:,}, listed by {demand.listed:,})"


def replaced_lines(old: Replaced) -> Iterator[str]:
    """The lines that tell where an old file went, and what the new one lacks or changes."""
    yield f"Warning: {old.file} held something else, which is kept as {old.kept_as}."
    if old.lacking:
        yield f"  The new file lacks {_keys(old.lacking)}."
    if old.changed:
        yield f"  The two differ in {_keys(old.changed)}."
    if old.lacking or old.changed:
        yield "  Copy over any edit that should stand."


def _keys(keys: Sequence[str]) -> str:
    return listing([f"`{key}`" for key in keys])


def repair_lines(repairs: Sequence[Repair], every_one: bool) -> Iterator[Text]:
    """The repairs under a heading for each kind: every one, or else the first few."""
    by_kind: dict[str, list[Repair]] = {}
    for repair in repairs:
        by_kind.setdefault(repair.kind, []).append(repair)
    for kind, own in by_kind.items():
        shown = own if every_one else own[: _MOST_SHOWN.get(kind, _USUALLY_SHOWN)]
        yield f"Repaired, {kind} ({len(own):,}):"
        yield from (f"  {repair.place}: {repair.detail}" for repair in shown)
        if left_out := len(own) - len(shown):
            yield Message(f"  ... and {left_out:,} more; ", Setting("all"), " lists them.")
