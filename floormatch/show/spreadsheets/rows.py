"""What all sheets share: their type, the sheet `about`, and the columns of doctors' details."""

from floormatch.answers.base.answer import MarketAnswer
from floormatch.show.sentences.phrases import order_notes
from floormatch.show.sentences.words import Words

Rows = list[list[object]]
Sheets = dict[str, Rows]
"""Each sheet's header, then its rows. A CSV holds the first sheet."""

CSV_ONLY = ""
"""The title of a first sheet that a workbook leaves out."""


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
    facts += [["withdrawn", name] for name in answer.withdrawn]
    facts += [["note", note] for note in order_notes(words, answer)]
    return [["key", "value"], *facts]


def with_details(words: Words, rows: Rows, column: int = 0) -> Rows:
    """The rows, with a further column for each detail of the doctor whom `column` names."""
    keys = list(dict.fromkeys(key for own in words.details.values() for key in own))
    if not keys:
        return rows
    header, *body = rows
    taken = {str(title).casefold() for title in header}
    titles = [f"{key} (details)" if key.casefold() in taken else key for key in keys]
    details: dict[object, dict[str, str]] = {d: dict(own) for d, own in words.details.items()}
    return [[*header, *titles]] + [
        [*row, *map(details.get(row[column], {}).get, keys)] for row in body
    ]
