"""Which sheet of a workbook to read."""

import re

from floormatch.errors import AmbiguousError, InputError, listing, quote, suggest
from floormatch.messages import Message, Setting


def named_sheet(file_name: str, titles: list[str], wanted: str) -> str:
    """The title that is `wanted`, in any letter case."""
    for title in titles:
        if title.casefold() == wanted.casefold():
            return title
    mend = suggest(wanted, titles, f"Its sheets are {_listed(titles)}.")
    raise InputError(f"{file_name}: there is no sheet {quote(wanted)}. {mend}")


def evident_sheet(
    file_name: str, titles: list[str], filled: list[str], likely: tuple[str, ...]
) -> str:
    """The only `filled` title, or the only `likely` one. Among others, none is guessed.

    The first likely title is the table's own name, such as `doctors`. The `AmbiguousError` lists
    the filled sheets, those with the most likely words in their titles first.
    """
    if len(filled) < 2:
        return (filled or titles)[0]
    named = [title for title in filled if title.strip().casefold() in likely]
    if len(named) == 1:
        return named[0]

    def likely_words(title: str) -> int:
        words = re.findall(r"[^\W\d_]+", title.casefold())
        return sum(word in likely or f"{word}s" in likely for word in words)

    if likely:
        setting = Setting(f"{likely[0]}_sheet")
        mend = Message("Choose one with ", setting, f", or name it {quote(likely[0])}.")
    else:
        mend = Message("Choose one.")
    readings = dict.fromkeys(sorted(filled, key=likely_words, reverse=True), "")
    raise AmbiguousError(file_name, f"it has the sheets {_listed(titles)}.", mend, readings)


def _listed(titles: list[str]) -> str:
    return listing([quote(title) for title in titles])
