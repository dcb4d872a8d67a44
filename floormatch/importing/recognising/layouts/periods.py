"""The layout `periods`: a row for each doctor, and a series of choices for each period."""

from dataclasses import replace

from floormatch.importing.recognising.layouts.choice_columns import series_of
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
    said = _choices(survey, is_expected)
    series = _series(said, by_any_words=bool(survey.stated))
    if len(series) < 2 and survey.stated:
        series = _by_numbering(survey.holding)
    if len(series) < 2 or not (is_expected or _is_unmistakable(series, said)):
        return None
    columns = [column for own in series.values() for column in own]
    evidence = Evidence(["the headers name periods"])
    reading = survey.by_rows("periods", columns, evidence)
    return reading and replace(reading, periods=series)


def _choices(survey: Survey, is_expected: bool) -> dict[Column, PeriodChoice]:
    """The columns of choices. Where periods are expected, `Monday` is one if it holds hospitals."""
    if survey.chosen:
        return {column: period_choice(column.header) for column in survey.chosen}
    choices = {}
    for column in survey.free:
        said = period_choice(column.header)
        is_unnumbered_choice = is_expected and said.period and column in survey.holding
        is_other = headers.is_remark(column.header) or headers.refuses(column.header)
        if (said.number is not None or is_unnumbered_choice) and not is_other:
            choices[column] = said
    return choices


def _by_numbering(holding: list[Column]) -> _Series:
    """A period wherever the numbering starts again, named by its wording if that is its own."""
    runs = series_of({c: n for c in holding if (n := headers.ordinal(c.header)) is not None})
    names = [" ".join(headers.stem(run[0].header)).capitalize() for run in runs if run]
    if len(set(names)) < len(names) or not all(names):
        names = [f"Period {number}" for number in range(1, len(names) + 1)]
    return {
        name: sorted(run, key=lambda column: headers.ordinal(column.header) or 0)
        for name, run in zip(names, runs, strict=False)
    }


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
