"""What the text formats share: numbered lines, and lists with ties in brackets."""

import re
from collections.abc import Collection, Container, Iterator
from typing import Any

from floormatch.errors import InputError, quote, suggest
from floormatch.files import limits
from floormatch.files.source import Source
from floormatch.files.tables.lines import lines_in
from floormatch.importing.dialogue.entries import Entries, entries_of
from floormatch.importing.dialogue.job import Job

DIGITS = "[0-9]{1,9}"


def numbered_lines(source: Source) -> Iterator[tuple[str, str]]:
    """Each line that isn't blank, after its place."""
    text = source.text()
    require_few(source.name, text.count("\n"), max(text.count(" "), text.count(",")))
    for number, line in enumerate(lines_in(source.name, text), 1):
        if line.strip():
            yield f"{source.name}:{number}", line.strip()


def require_few(place: str, lists: int, entries: int) -> None:
    """Raise if a file holds more lists or entries than the limits allow."""
    for size, limit, what in ((lists, limits.ROWS, "lists"), (entries, limits.CELLS, "entries")):
        if size > limit:
            raise InputError(f"{place}: more than the limit of {limit:,} {what}. Check the file.")


def tiers_in(job: Job, text: str, place: str, noun: str, known: Collection[str]) -> list[list[str]]:
    """The tiers of a list: names between commas or spaces, with ties in round or curly brackets.

    A tie may be empty. `noun` is what the `known` names are, for messages.
    """
    tiers: list[list[str]] = []
    seen = set()
    inside = False
    for token in re.findall(r"[(){}]|[^\s,(){}]+", text):
        if token in "(){}":
            if inside == (token in "({"):
                break
            inside = not inside
            if inside:
                tiers.append([])
        elif token not in known:
            mend = suggest(token, known, "Declare it.")
            job.fault(place, f"there is no {noun} {quote(token)}. {mend}")
        elif token in seen and job.request.peer == "algmatch":  # which refuses it too
            job.fault(place, f"{quote(token)} is listed twice. Remove one.")
        elif token in seen:
            job.repair("repeated choice", place, f"{quote(token)} is kept where it came first")
        else:
            seen.add(token)
            if not inside:
                tiers.append([])
            tiers[-1].append(token)
    else:
        if not inside:
            return tiers
    job.fault(place, "the brackets of a tie don't pair up. Mend them.")
    return []


def tied_list(job: Job, text: str, place: str, noun: str, known: Collection[str]) -> Entries:
    """The list as the market file writes it."""
    return entries_of(tiers_in(job, text, place, noun, known))


def declare(job: Job, name: str, place: str, earlier: Container[str]) -> None:
    """Record a fault if the name was declared earlier."""
    if name in earlier:
        job.fault(place, f"{quote(name)} appears twice. Keep one.")


def hospital(floor: int, capacity: int) -> dict[str, Any]:
    """A hospital as the market file writes it."""
    return {"capacity": capacity} | ({"floor": floor} if floor else {})
