"""The exports of common form tools, which say more about themselves than a plain table does."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from floormatch.files.tables.grid import Row
from floormatch.files.tables.spelling import folded
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_moment

_QUALTRICS_OWN = headers.vocabulary(
    "startdate enddate status ipaddress progress durationinseconds finished recordeddate "
    "externalreference externaldatareference locationlatitude locationlongitude responseset "
    "distributionchannel userlanguage"
)
_NOT_RESPONSES = ("survey preview", "survey test", "spam", "1", "2", "8")
_OPTION_NUMBER = re.compile(r"_[0-9]+(_RANK)?$")


@dataclass
class Export:
    """What is known of a table from the tool that wrote it."""

    tool: str = ""
    """Empty for a plain table."""
    header: int | None = None
    """The index of the header among the rows, if the tool fixes it."""
    titles: list[str] | None = None
    """The headers, where they differ from that row."""
    skipped: dict[int, str] = field(default_factory=dict)
    """Why a row, by its number, is no response."""
    codes: dict[int, str] = field(default_factory=dict)
    """A second header, by the column's index, as the next three are."""
    bookkeeping: set[int] = field(default_factory=set)
    grid: dict[int, tuple[str, str]] = field(default_factory=dict)
    """The question and the option that a column stands for."""
    response_id: int | None = None
    unfinished: list[int] = field(default_factory=list)
    """The numbers of the rows whose forms were never sent."""
    values: str | None = None
    """`scores`, if the tool's figures always are."""

    def spelt_out(self, head: list[str]) -> list[str]:
        """The headers. `First` and `Last`, with more to come but no `Second`, are names."""
        titles = self.titles or head
        keys = list(map(folded, titles))
        if "second" in keys or {"first", "last"} not in map(set, pairwise(keys[:-1])):
            return titles
        short = {keys.index(key): titles[keys.index(key)] for key in ("first", "last")}
        self.codes = short | self.codes
        return [f"{title} (name)" if i in short else title for i, title in enumerate(titles)]


def export_of(rows: list[Row]) -> Export:
    """What the tool that wrote these rows says of them; nothing, for a plain table."""
    for titles in range(min(len(rows), 6)):  # which someone may have put above the export
        export = _qualtrics(rows[titles:]) or _moodle(rows[titles:])
        if export is None and titles == 0:
            export = _forms(rows)
        if export is not None:
            if export.header is not None:
                export.header += titles
            return export
    return Export()


def _squeezed(cell: str) -> str:
    """The cell's words, in lower case and without spaces."""
    return "".join(headers.words(cell))


def _qualtrics(rows: list[Row]) -> Export | None:
    """The export of Qualtrics: codes, the questions' text, then (not in a workbook) import ids."""
    if len(rows) < 2:
        return None
    codes, texts = rows[0].cells, rows[1].cells.copy()
    has_ids = len(rows) > 2 and any(re.match(r"""\{["']ImportId""", c) for c in rows[2].cells)
    if not has_ids and not _are_qualtrics_headers(codes, texts):
        return None
    export = Export("Qualtrics", 1, titles=texts, codes=dict(enumerate(codes)))
    export.skipped[rows[0].number] = "the questions' codes"
    if has_ids:
        export.skipped[rows[2].number] = "the questions' import ids"
    _sort_qualtrics_columns(export, codes, texts)
    for row in rows[3:] if has_ids else rows[2:]:
        facts = dict(zip(map(_squeezed, codes), map(str.casefold, row.cells), strict=False))
        if facts.get("status") in _NOT_RESPONSES or facts.get("distributionchannel") == "preview":
            export.skipped[row.number] = "a preview, a test or spam"
        elif facts.get("finished") in ("false", "0"):
            export.unfinished.append(row.number)
    return export


def _are_qualtrics_headers(codes: list[str], texts: list[str]) -> bool:
    """Whether one row holds codes, and the next has a header that Qualtrics always writes."""
    keys = set(map(_squeezed, texts))
    in_both = keys.intersection(map(_squeezed, codes)) - {""}
    coded = len(in_both) > 1 or any(re.fullmatch(r"(?i)[QV][0-9]+(_\w+)?", code) for code in codes)
    return coded and not keys.isdisjoint(("responseid", "recordeddate"))


def _sort_qualtrics_columns(export: Export, codes: list[str], texts: list[str]) -> None:
    """Note the response's id, the bookkeeping and each question's options. Amends `texts`."""
    questions: dict[str, list[int]] = {}
    for index, (code, text) in enumerate(zip(codes, texts, strict=False)):
        keys = {_squeezed(code), _squeezed(text)}
        if "responseid" in keys:
            export.response_id = index
        elif keys & _QUALTRICS_OWN or re.search(r"_DO(_|$)|^Q_", code):
            export.bookkeeping.add(index)
        elif code.startswith("Recipient"):
            texts[index] = code  # which is the same in every language
        elif " - " in text and _OPTION_NUMBER.search(code):
            questions.setdefault(_OPTION_NUMBER.sub("", code), []).append(index)
    for indices in questions.values():
        own = [re.sub(r" - Rank$", "", texts[index]) for index in indices]
        question = _shared_start(own).rpartition(" - ")[0]
        for index, text in zip(indices, own, strict=True):
            export.grid[index] = question, text.removeprefix(f"{question} - ").strip()


def _moodle(rows: list[Row]) -> Export | None:
    """The export of Moodle's Fair Allocation.

    Each option has three columns: a rating, its text, and the allocation. Whatever the strategy, a
    higher rating is better and 0 is a refusal.
    """
    cells = rows[0].cells
    index_of = {folded(cell): index for index, cell in enumerate(cells)}
    beside: dict[str, dict[str, int]] = {}
    for header, index in index_of.items():
        option, _, ending = header.rpartition(" - ")
        beside.setdefault(option, {})[ending] = index
    triples = {
        index_of[option]: set(own.values())
        for option, own in beside.items()
        if option and option in index_of and len(own) == 2 and "text" in own
    }
    if not triples:
        return None
    export = Export("Moodle's Fair Allocation", 0, values="scores")
    export.grid = {index: ("", cells[index]) for index in triples}
    export.bookkeeping = set().union(*triples.values())
    if len(rows) > 1 and min(triples) and not any(rows[1].cells[: min(triples)]):
        export.skipped[rows[1].number] = "the groups to which options are open, which go unread"
    return export


def _forms(rows: list[Row]) -> Export | None:
    """The export of Microsoft Forms or Google Forms. Both begin with when the form was sent."""
    head, first = rows[0].cells, rows[1].cells if len(rows) > 1 else []
    if len(first) < 3 or len(head) < 3 or any(map(is_moment, head[:3])):
        return None
    if head[0].casefold() == "id" and is_moment(first[1]) and is_moment(first[2]):
        quiz = {i for i, cell in enumerate(head) if re.match("(Points|Feedback) - ", cell)}
        return Export("Microsoft Forms", 0, bookkeeping=quiz)
    if is_moment(first[0]) and ":" in first[0] and head[0]:
        return Export("a form")
    return None


def _shared_start(texts: list[str]) -> str:
    """The longest common prefix of the texts."""
    first, last = min(texts), max(texts)
    return first[: next((i for i, c in enumerate(first) if c != last[i]), len(first))]
