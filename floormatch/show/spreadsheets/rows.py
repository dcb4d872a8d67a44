"""What all sheets share: their type, the sheet `about`, and the columns of details."""

from collections.abc import Iterable, Mapping

from floormatch.answers.base.answer import MarketAnswer
from floormatch.show.sentences.phrases import order_notes
from floormatch.show.sentences.words import Words

Rows = list[list[object]]
Sheets = dict[str, Rows]
"""Each sheet's header, then its rows. A CSV holds the first sheet."""

CSV_ONLY = ""
"""The title of a first sheet that a workbook leaves out."""

ROSTER = "roster"
"""The title of the sheet of class lists. Each value in its first column starts a printed page."""


def about(words: Words, answer: MarketAnswer, **own: object) -> Rows:
    """The sheet that says how an answer came about. `own` holds the facts of its kind of answer."""
    facts: Rows = [
        ["format", answer.format],
        ["version", answer.version],
        ["market", answer.market],
        ["market_sha256", answer.market_sha256],
    ]
    facts += [[key, value] for key, value in own.items()]
    facts += [
        [f"unlisted_{words.doctor.plural}", answer.unlisted.doctors],
        [f"unlisted_{words.hospital.plural}", answer.unlisted.hospitals],
        ["seed", str(answer.seed)],
    ]
    if answer.place:
        facts.append(["place", answer.place])
    if answer.soft_floors:
        facts.append(["soft_floors", True])
    facts += [["withdrawn", name] for name in answer.withdrawn]
    facts += [["note", note] for note in order_notes(words, answer)]
    return [["key", "value"], *facts]


def with_details(words: Words, rows: Rows, column: int = 0) -> Rows:
    """The rows, with a further column for each detail of the doctor whom `column` names."""
    return _with_columns(rows, column, words.details, "details")


def with_hospital_details(words: Words, rows: Rows) -> Rows:
    """The rows, with a further column for each detail of the hospital that each begins with."""
    return _with_columns(rows, 0, words.hospital_details, str(words.hospital))


def _with_columns(
    rows: Rows, name_column: int, details: Mapping[str, Mapping[str, str]], qualifier: str
) -> Rows:
    """The rows with the details at their ends. A title that is taken gets the `qualifier`."""
    keys = list(dict.fromkeys(key for own in details.values() for key in own))
    if not keys:
        return rows
    header, *body = rows
    titles = [unused_title(key, header, qualifier) for key in keys]
    longer: Rows = [[*header, *titles]]
    for row in body:
        name = row[name_column]
        own = details.get(name, {}) if isinstance(name, str) else {}
        longer.append([*row, *map(own.get, keys)])
    return longer


def unused_title(title: str, header: Iterable[object], qualifier: str) -> str:
    """The title of a new column: `name`, or `name (club)` if the header already has a `name`."""
    taken = {str(cell).casefold() for cell in header}
    return f"{title} ({qualifier})" if title.casefold() in taken else title
