"""Whether several names in one cell are an order, or only the boxes that were ticked."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, pairwise

from floormatch.importing.dialogue.questions import Question, reply
from floormatch.importing.recognising.reading import Reading, Side
from floormatch.importing.tables.column import Column, span
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.names import unwrapped
from floormatch.messages import Message, Setting

_TICKS = r"\b(tick|check|boxes|that apply|select all|ankreuz\w*|kreuze|coche\w*)\b"
_ORDER = r"\b(rank\w*|order\w*|sort|drag|reihenfolge|ordre|best first)\b"


def ticked_boxes(columns: list[Column]) -> list[Column]:
    """The columns that each hold one name of their own, in the rows that ticked it."""
    boxes = [c for c in columns if len(set(c.sample)) == 1 and not (c.numeric or c.is_a_choice)]
    rows = zip(*(column.cells for column in boxes), strict=True)
    gaps = any(cell and not before for row in rows for before, cell in pairwise(row))
    return boxes if gaps and len({column.sample[0] for column in boxes}) == len(boxes) else []


def weigh_ticks(table: HeadedTable, side: Side, reading: Reading) -> None:
    """Add a question or a doubt to the reading, if its lists may be ticks.

    A form writes ticked boxes in its own order, so that no two lists ever disagree.
    """
    if reading.layout == "list":
        _weigh_list(table, side, reading)
    elif reading.layout == "choices":
        filled = [column for column in reading.columns if column.sample]
        if filled and ticked_boxes(filled) == filled:
            _ask(table, side, reading, span(filled), "each column holds only one name")


def _weigh_list(table: HeadedTable, side: Side, reading: Reading) -> None:
    """Ask or doubt, if lists in one cell show a sign of being ticks."""
    column = reading.columns[0]
    lists = [_names_in_cell(reading, cell)[:40] for cell in column.sample]
    pairs = Counter(pair for names in lists for pair in combinations(names, 2))
    if not pairs or reading.separator in ">=":
        return
    wording = " ".join(headers.words(column.header))
    ticked = bool(re.search(_TICKS, wording))
    ordered = bool(re.search(_ORDER, wording))
    asks_for_order = ordered or column.role == "list" or headers.speaks_of_choice(column.header)
    signs = _Signs(
        ticked=ticked,
        ordered=ordered,
        asks_for_order=asks_for_order,
        agree=not any((b, a) in pairs for a, b in pairs if a != b),
        repeated_pairs=pairs.total() - len(pairs),
        tool=table.export.tool,
    )
    why = signs.why_ticks(lists)
    if why and signs.need_asking:
        _ask(table, side, reading, str(column), why)
    elif why:
        cause = f"{column} is read as an order, though {why}. If it holds ticked boxes, give "
        reading.evidence.doubts.append(Message(cause, Setting(side.layout_setting, "ticks"), "."))


def _names_in_cell(reading: Reading, cell: str) -> list[str]:
    parts = reading.targets.split(unwrapped(cell), reading.separator)
    return [name for part in parts if (name := reading.targets.find(part))]


@dataclass(frozen=True)
class _Signs:
    """What a column of lists shows for and against ticks."""

    ticked: bool
    """The header speaks of ticking."""
    ordered: bool
    """The header speaks of an order."""
    asks_for_order: bool
    """The header speaks of an order, or at least of choices."""
    agree: bool
    """No two lists put a pair of names in opposite orders."""
    repeated_pairs: int
    tool: str

    def why_ticks(self, lists: list[list[str]]) -> str | None:
        """The strongest sign that these lists are ticks, if there is any."""
        if self.ticked and not self.ordered:
            return "its header speaks of ticking"
        if self.tool == "Microsoft Forms" and len({frozenset(own) for own in lists if own}) > 1:
            return "a ranking in Microsoft Forms would hold every option"
        suspect = self.repeated_pairs or self.tool or not self.asks_for_order
        if self.agree and len(lists) > 1 and suspect:
            return "all lists keep to one order"
        return None

    @property
    def need_asking(self) -> bool:
        """Whether a sign of ticks calls for a question, and not only a doubt."""
        if self.ordered:
            return False
        # Each pair that a second list repeats would have been the other way round half the time.
        telling = self.repeated_pairs >= 6 or not self.asks_for_order or not self.agree
        return self.ticked or (bool(self.tool) and telling)


def _ask(table: HeadedTable, side: Side, reading: Reading, where: str, why: str) -> None:
    replies = (
        reply("ticks, all equally good", Setting(side.layout_setting, "ticks")),
        reply("an order, the best first", Setting(side.layout_setting, reading.layout)),
    )
    cause = f"{where} could hold ticked boxes or an order: {why}."
    reading.evidence.questions.append(
        Question(table.name, cause, replies, side.table, is_likely=True)
    )
