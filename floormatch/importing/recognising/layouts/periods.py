"""The layout `periods`: a row for each doctor, and a series of choices for each period."""

from dataclasses import replace

from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Evidence, Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers
from floormatch.importing.wording.periods import PeriodChoice, beside_period, period_choice

_Series = dict[str, list[Column]]
"""By period, the columns of its choices, the best first."""


def as_periods(survey: Survey) -> Reading | None:
    """The reading with a series of choices for each period, if there are two or more.

    Unless the request or a grid of capacities speaks of periods, the headers must leave no doubt.
    """
    if survey.side.table != "doctors" or (survey.chosen and not survey.stated):
        return None
    is_expected = bool(survey.stated or survey.table.job.periods)
    said = {
        column: period_choice(column.header)
        for column in survey.free
        if survey.chosen or not (headers.is_remark(column.header) or headers.refuses(column.header))
    }
    numbered = {column: own for column, own in said.items() if own.number is not None}
    if is_expected:
        said = {c: own for c, own in said.items() if c in numbered or _is_choice(survey, c, own)}
    series = _series(said if is_expected else numbered, by_any_words=bool(survey.stated))
    if len(series) < 2 or not (is_expected or _is_unmistakable(series, numbered)):
        return None
    columns = [column for own in series.values() for column in own]
    evidence = Evidence(["the headers name periods"])
    reading = survey.by_rows("periods", columns, evidence)
    return reading and replace(reading, periods=series)


def _is_choice(survey: Survey, column: Column, said: PeriodChoice) -> bool:
    """Whether a column such as `Monday`, which numbers no choice, holds one."""
    return bool(survey.chosen) or (column in survey.holding and bool(said.period))


def _series(said: dict[Column, PeriodChoice], by_any_words: bool) -> _Series:
    """The columns by period; none if a column has no period, or if two have one number in it.

    With `by_any_words`, headers that name no known time are told apart by their other words.
    """
    is_timed = all(own.period for own in said.values())
    if not (is_timed or (by_any_words and all(own.rest for own in said.values()))):
        return {}
    spelt: dict[str, str] = {}
    by_number: dict[str, dict[int, Column]] = {}
    for column, own in said.items():
        period = own.period if is_timed else own.rest
        columns = by_number.setdefault(spelt.setdefault(period.casefold(), period), {})
        number = own.number or headers.ordinal(beside_period(own.rest)) or len(columns) + 1
        if columns.setdefault(number, column) is not column:
            return {}
    return {period: [own[n] for n in sorted(own)] for period, own in by_number.items()}


def _is_unmistakable(series: _Series, said: dict[Column, PeriodChoice]) -> bool:
    """Whether each series counts from 1, and some doctor fills in more than one.

    Otherwise the columns may be one list, or the branches of a form.
    """
    rows = zip(*(zip(*(c.cells for c in own), strict=True) for own in series.values()), strict=True)
    counts_from_one = all(said[columns[0]].number == 1 for columns in series.values())
    return counts_from_one and any(sum(map(any, row)) > 1 for row in rows)
