"""Whether a reading is credible where no table lists the hospitals, and what to ask if none is."""

from floormatch.errors import InputError, listing, quote
from floormatch.importing.dialogue.questions import Picking
from floormatch.importing.recognising.reading import Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure
from floormatch.messages import Message, Setting

_ENOUGH_ROWS = 4


def is_credible(reading: Reading) -> bool:
    """Whether headers vouch for the reading, or else its figures are all of one kind."""
    columns = reading.columns
    if reading.layout not in ("matrix", "choices") or not all(c.numeric for c in columns):
        return True
    if reading.wording or all(headers.speaks_of_choice(column.header) for column in columns):
        return True
    if len(columns) == 1:
        return columns[0].role == "hospital" or not columns[0].header
    return _towering(columns) is None


def _towering(columns: list[Column]) -> Column | None:
    """The column whose figures all lie above the others', as ids and ages do; None if none does."""
    figures = {c: [v for cell in c.sample if (v := figure(cell)) is not None] for c in columns}
    filled = [column for column in columns if figures[column]]
    if len(filled) < 2:
        return None
    top, *others = sorted(filled, key=lambda column: -max(figures[column]))
    own, next_highest = figures[top], max(figures[others[0]])
    is_full = len(own) >= _ENOUGH_ROWS and all(top.cells)
    return top if is_full and min(own) >= next_highest < max(own) - 1 else None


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
        f"{cause}. Which columns hold the choices? Name each by its header or its letter. ",
        "If the table was misread, see ",
        Message.joined(", ", others),
        ".",
    )
    return table.job.stop_to_ask(table.place(table.header_row), asking, picking)


def _sample(column: Column) -> str:
    return listing([quote(cell) for cell in dict.fromkeys(column.cells) if cell], 3)
