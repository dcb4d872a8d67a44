"""The hospitals that the lists name, where no table lists them: is each one a hospital?"""

import re
from collections import Counter
from collections.abc import Iterable

from floormatch.errors import count, listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.entries import Entries, names_in
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import means_no_choice
from floormatch.importing.wording.liking import merit
from floormatch.messages import Message, Setting
from floormatch.study.doubts.misspellings import twins


def listed_hospitals(table: HeadedTable, lists: Iterable[Entries]) -> list[str]:
    """The names in the lists, in natural order. Near-twins and stray marks are asked about."""
    listed = [names_in(entries) for entries in lists]
    counts = Counter(name for names in listed for name in names)
    settled = {folded(name) for name in table.job.request.renames}
    for pair in twins(counts):
        in_one_list = any(set(pair) <= set(names) for names in listed)
        if settled.isdisjoint(map(folded, pair)) and not in_one_list:
            common, rare = sorted(pair, key=lambda name: -counts[name])
            settled.add(folded(rare))
            _ask_of_twins(table, common, rare, counts)
    unsettled = [name for name in counts if folded(name) not in settled]
    _ask_of_stray_marks(table, unsettled, listed)
    _doubt_answers(table, unsettled, counts)
    return sorted(counts, key=_natural)


def _doubt_answers(table: HeadedTable, names: list[str], counts: Counter[str]) -> None:
    """Doubt the reading if most of what is listed says how much something is liked."""
    answers = [name for name in names if len(name.split()) <= 3 and merit(name) is not None]
    if 2 * sum(counts[name] for name in answers) > counts.total():
        cause = f"{listing(list(map(quote, answers)), 4)} are read as hospitals, but seem to be "
        as_matrix = Setting("doctors_layout", "matrix")
        mend = Message("If the headers name the hospitals, give ", as_matrix, ".")
        table.job.doubt(table.name, f"{cause}answers about them. " + mend)


def _ask_of_twins(table: HeadedTable, common: str, rare: str, counts: Counter[str]) -> None:
    """Ask whether the rarer name is a slip. One that is too common for that is doubted later."""
    if counts[rare] <= max(4, counts[common] / 4) and "=" not in rare:
        table.job.ask(
            table.name,
            f"{quote(rare)} (in {count(counts[rare], 'list')}) and {quote(common)} "
            f"(in {counts[common]:,}) are nearly the same. Are they one hospital?",
            reply("yes", Setting("rename", f"{rare}={common}")),
            reply("no, they are two", Setting("rename", f"{rare}={rare}")),
            is_likely=True,
        )


def _ask_of_stray_marks(table: HeadedTable, names: list[str], listed: list[list[str]]) -> None:
    """Ask about names such as `no preference` or `x`."""
    followed = {name for own in listed for name in own[:-1]}  # a mark for "none" comes last
    for name in names:
        if means_no_choice(name) and not (len(name) == 1 and name in followed):
            table.job.ask(
                table.name,
                f"is {quote(name)} a hospital?",
                reply("no", Setting("unlisted_value", name)),
                reply("yes", Setting("rename", f"{name}={name}")),
                is_likely=True,
            )


def _natural(name: str) -> list[tuple[int, str]]:
    """The key of the natural sort order, in which `P2` comes before `P10`."""
    parts = re.split(r"([0-9]{1,9})", folded(name))
    return [(int(part), "") if index % 2 else (0, part) for index, part in enumerate(parts)]
