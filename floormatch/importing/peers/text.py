"""What the text formats share: numbered lines, and lists with ties in brackets."""

import re
from collections.abc import Collection, Container, Iterator
from dataclasses import replace
from typing import Any

from floormatch.errors import InputError, quote, suggest
from floormatch.files import limits
from floormatch.files.source import Source
from floormatch.files.tables.reader import lines_in
from floormatch.importing.job import Entries, Job, entries_of
from floormatch.importing.tables import kept_in

DIGITS = "[0-9]{1,9}"


def numbered_lines(job: Job, source: Source) -> Iterator[tuple[str, str]]:
    """Each line that isn't blank, after its place."""
    text = replace(source, warn=kept_in(job.doubts)).text()
    require_few(source.name, text.count("\n"), max(text.count(" "), text.count(",")))
    for number, line in enumerate(lines_in(source.name, text), 1):
        if line.strip():
            yield f"{source.name}:{number}", line.strip()


def require_few(place: str, lists: int, entries: int) -> None:
    for size, limit, what in ((lists, limits.ROWS, "lists"), (entries, limits.CELLS, "entries")):
        if size > limit:
            raise InputError(f"{place}: more than the limit of {limit:,} {what}. Check the file.")


def tiers_in(job: Job, text: str, place: str, kind: str, known: Collection[str]) -> list[list[str]]:
    """Names between commas or spaces, with ties in round or curly brackets, which may be empty."""
    tiers: list[list[str]] = []
    seen, inside = set(), False
    for token in re.findall(r"[(){}]|[^\s,(){}]+", text):
        if token in "(){}":
            if inside == (token in "({"):
                break
            inside = not inside
            tiers += [[]] * inside
        elif token not in known:
            mend = suggest(token, known, "Declare it.")
            job.fault(place, f"there is no {kind} {quote(token)}. {mend}")
        elif token in seen and job.request.peer == "algmatch":  # which refuses it too
            job.fault(place, f"{quote(token)} is listed twice. Remove one.")
        elif token in seen:
            job.repair("repeated choice", place, f"{quote(token)} is kept where it came first")
        else:
            seen.add(token)
            tiers += [[]] * (not inside)
            tiers[-1].append(token)
    else:
        if not inside:
            return tiers
    job.fault(place, "the brackets of a tie don't pair up. Mend them.")
    return []


def tied_list(job: Job, text: str, place: str, kind: str, known: Collection[str]) -> Entries:
    return entries_of(tiers_in(job, text, place, kind, known))


def declare(job: Job, name: str, place: str, earlier: Container[str]) -> None:
    if name in earlier:
        job.fault(place, f"{quote(name)} appears twice. Keep one.")


def hospital(floor: int, capacity: int) -> dict[str, Any]:
    return {"capacity": capacity} | ({"floor": floor} if floor else {})
