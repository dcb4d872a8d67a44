"""Whether a reading is credible where no table lists the hospitals, and what to ask if none is."""

from statistics import median_low

from floormatch.errors import InputError, listing, quote
from floormatch.importing.dialogue.questions import Picking
from floormatch.importing.recognising.reading import Reading
from floormatch.importing.tables.column import Column, span
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure
from floormatch.messages import Message, Setting, technical

_ENOUGH_ROWS = 4
_MANY_ROWS = 8
"""With so many, a column may stand out by most of its figures rather than by all."""


def why_not_credible(table: HeadedTable, reading: Reading) -> str | None:
    """What speaks against a reading of figures for which no header vouches; None if nothing."""
    columns = reading.columns
    if reading.layout not in ("matrix", "choices") or not all(c.numeric for c in columns):
        return None
    if reading.wording or all(headers.speaks_of_choice(column.header) for column in columns):
        return None
    unlike = f"the figures in {span(columns)} don't look like preferences"
    if len(columns) == 1:
        return None if columns[0].role == "hospital" or not columns[0].header else unlike
    if towering := _towering(columns):
        return f"{unlike}, since those of {towering} lie above the rest"
    if fact := _fact_among(table, reading):
        return f"{fact} is no hospital, so the figures on one side of it may be other facts too"
    return None


def _towering(columns: list[Column]) -> Column | None:
    """The column whose figures lie above the others', as ids and ages do; None if none does."""
    figures = {c: [v for cell in c.sample if (v := figure(cell)) is not None] for c in columns}
    filled = [column for column in columns if figures[column]]
    if len(filled) < 2:
        return None
    top, *others = sorted(filled, key=lambda column: -max(figures[column]))
    own, next_highest = figures[top], max(figures[others[0]])
    if len(own) < _ENOUGH_ROWS or not all(top.cells) or max(own) <= next_highest + 1:
        return None
    is_mostly_above = len(own) >= _MANY_ROWS and median_low(own) > next_highest
    return top if is_mostly_above or min(own) >= next_highest else None


def _fact_among(table: HeadedTable, reading: Reading) -> Column | None:
    """The one column of other figures that parts a matrix in two; None if there is none.

    A form asks for its facts together. Several such columns may each belong to a hospital.
    """
    if reading.layout != "matrix":
        return None
    first, last = reading.columns[0].index, reading.columns[-1].index
    read = {*reading.columns, *reading.names}
    between = [c for c in table.free() if first < c.index < last and c not in read]
    facts = [column for column in between if column.sample and column.numeric]
    return facts[0] if len(facts) == 1 else None


def ask_of_columns(table: HeadedTable, cause: str) -> InputError:
    """The error that lists the columns with a sample of each, and asks which hold the choices."""
    columns = [column for column in table.free() if column.sample]
    picking = Picking(
        [(str(column), _sample(column)) for column in columns],
        (Setting("column", "choice=FIRST"), Setting("column", "choice=SECOND")),
        lambda picked: table.giving("choice", [columns[index] for index in picked]),
    )
    others = [Setting(name) for name in ("hospitals", "doctors_layout", "header_row", "separator")]
    asking = Message(
        f"{cause}. Which columns hold the choices? ",
        technical("Name each by its header or its letter. "),
        "If the table was misread, see ",
        Message.joined(", ", others),
        ".",
    )
    return table.job.stop_to_ask(table.place(table.header_row), asking, picking)


def _sample(column: Column) -> str:
    return listing([quote(cell) for cell in dict.fromkeys(column.cells) if cell], 3)
