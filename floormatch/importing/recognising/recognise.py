"""Choose among the layouts that fit a table of preferences."""

from dataclasses import replace

from floormatch.errors import listing
from floormatch.files.tables.grid import maybe_uncomputed
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.recognising.credibility import ask_of_columns, why_not_credible
from floormatch.importing.recognising.layouts.fitting import fitting_readings, why_none_fits
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Reading, Side, layout_in_words
from floormatch.importing.recognising.ticks import weigh_ticks
from floormatch.importing.recognising.values.scale import with_scale
from floormatch.importing.recognising.weight import weight
from floormatch.importing.tables.cell_types import doubtful_formulas
from floormatch.importing.tables.headed import HeadedTable, report_flaws
from floormatch.importing.wording import headers
from floormatch.messages import Message, Setting, technical


def recognise(table: HeadedTable, side: Side) -> Reading:
    """The likeliest reading. What speaks against it is asked, and what leaves it unsure is told."""
    stated = table.job.request.layout_of(side.table)
    tied = stated == "ticks" or side.table == "eligibility"
    readings = _contenders(Survey(table, side, None if tied else stated))
    if not (stated or tied):
        weigh_ticks(table, side, readings[0])
    reading = with_scale(table, side, replace(readings[0], tied=tied))
    is_open = len(readings) > 1 and not tied
    if _is_unguided(table, side) and (cause := why_not_credible(table, reading)):
        _distrust(table, reading, cause, is_open)
    if is_open:
        _ask_of_layout(table, side, readings)
    _adopt(table, side, reading)
    return reading


def _is_unguided(table: HeadedTable, side: Side) -> bool:
    """Whether neither another table nor a setting says where the hospitals are."""
    stated = table.job.request.layout_of(side.table) or table.stated("choice")
    return side.targets is None and not stated and not table.stated(side.target)


def _distrust(table: HeadedTable, reading: Reading, cause: str, is_open: bool) -> None:
    """Ask for the columns in place of other questions. With none to replace, doubt the reading."""
    if is_open or reading.evidence.questions:
        raise ask_of_columns(table, "the likeliest reading of this table is not credible")
    mend = Message(". Name the right columns with ", Setting("column", "choice=HEADER"), ".")
    reading.evidence.doubts.append(cause + mend)


def _contenders(survey: Survey) -> list[Reading]:
    """The readings that remain in question, the likeliest first. Raises if no layout fits."""
    table, side = survey.table, survey.side
    is_empty = side.table == "doctors" and not table.rows
    fitting = [] if is_empty else fitting_readings(survey)
    if not fitting:
        report_flaws(table, table.columns)
        if formulas := doubtful_formulas(table, table.columns):
            table.job.fault(table.name, maybe_uncomputed(formulas))
        if _is_unguided(table, side) and table.rows and table.free() and not table.job.faults:
            raise ask_of_columns(table, "no layout fits, since no column is seen to name hospitals")
        raise table.job.stop(table.place(table.header_row), why_none_fits(survey))
    if len(fitting) == 1:
        return fitting
    announced = _announced(table, side, fitting)
    return [announced] if announced else _weighed(side, fitting)


def _ask_of_layout(table: HeadedTable, side: Side, readings: list[Reading]) -> None:
    layouts = [reading.layout for reading in readings]
    replies = [
        reply(
            layout_in_words(layout, side.owner, side.target), Setting(side.layout_setting, layout)
        )
        for layout in layouts
    ]
    cause = technical(
        f"the layouts {listing([f'`{layout}`' for layout in layouts])} fit.",
        "the table can be read in several ways.",
    )
    table.job.ask(table.name, cause, *replies, shown_by=side.table)


def _adopt(table: HeadedTable, side: Side, reading: Reading) -> None:
    """Pass the chosen reading's evidence to the job, and claim its columns."""
    table.job.questions += reading.evidence.questions
    for doubt in reading.evidence.doubts:
        table.job.doubt(table.name, doubt)
    table.layout = "ticks" if reading.tied else reading.layout
    table.values = reading.scale.direction if reading.has_figures and not reading.tied else None
    table.evidence += reading.evidence.grounds
    table.use(side.target if reading.layout == "transposed" else side.owner, *reading.names)
    table.use("choice", *reading.columns)
    table.use("figure", reading.figure)


def _weighed(side: Side, fitting: list[Reading]) -> list[Reading]:
    """The likeliest first, without those that explain far less of the table."""
    weights = {reading.layout: weight(reading) for reading in fitting}
    best, *others = sorted(fitting, key=lambda reading: -weights[reading.layout])
    rivals = [other for other in others if 3 * weights[other.layout] >= weights[best.layout]]
    if not rivals:
        best.evidence.doubts.append(
            Message(
                f"it is read as `{best.layout}`, which explains far more of it than "
                f"`{others[0].layout}`. If that is wrong, give ",
                Setting(side.layout_setting),
                ".",
            )
        )
    return [best, *rivals]


def _announced(table: HeadedTable, side: Side, fitting: list[Reading]) -> Reading | None:
    """The one of several layouts that the headers or the settings speak for."""
    by_layout = {reading.layout: reading for reading in fitting}
    figured = [reading for reading in fitting if reading.has_figures]
    choices, pairs, columns = map(by_layout.get, ("choices", "pairs", "columns"))
    if choices and _announces_choices(table, side, choices):
        return choices
    if pairs and pairs.columns[0].role == side.target:
        return pairs
    if len(figured) == 1 and table.job.request.values_of(side.table):
        return figured[0]
    if choices and not choices.names and columns and not figured and table.header_row:
        cause = f"each column is read as a {side.owner}. If each row is one, give "
        columns.evidence.doubts.append(Message(cause, Setting(side.layout_setting, "choices"), "."))
        return columns
    return by_layout.get("matrix") if table.export.grid else None


def _announces_choices(table: HeadedTable, side: Side, choices: Reading) -> bool:
    """Whether most headers number choices, or the request gives choices of known targets."""
    titles = [column.option or column.header for column in choices.columns if column.header]
    if 2 * sum(map(headers.announces_choice, titles)) > len(titles):
        return True
    return bool(table.stated("choice") and side.targets)
