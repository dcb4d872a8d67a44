"""Which columns are one series of choices, and in what order."""

import re
from collections import Counter
from difflib import get_close_matches
from itertools import pairwise, takewhile

from floormatch.errors import listing
from floormatch.importing.dialogue.questions import Question, Reply, reply
from floormatch.importing.recognising.grades import graded_columns, is_rating
from floormatch.importing.recognising.reading import Evidence, Side
from floormatch.importing.tables.column import Column, span
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.names import Known
from floormatch.importing.wording.periods import period_in
from floormatch.messages import Message, Setting

_SPARE = r"\b(back ?up|reserve|alternat\w+|fallback|ersatz\w*)\b"
_GOES_ON = rf"{_SPARE}|\b(last|final|other|additional|next|further)\b"

_POINTS = re.compile(r"points?|stars?|scores?|punkte?")
_NTH_CHOICE = re.compile(r"(?i)\b([0-9]+(st|nd|rd|th)|first|second|third)\b")


class ChoiceColumns:
    """The search for a series of choices. Its questions and doubts go to `evidence`."""

    def __init__(self, table: HeadedTable, side: Side, targets: Known, evidence: Evidence) -> None:
        self._table, self._side, self._targets, self._evidence = table, side, targets, evidence
        self._ticked = table.job.request.layout_of(side.table) == "ticks"

    def among(self, free: list[Column], holding: list[Column]) -> list[Column]:
        """The choices, best first. `holding` are the free columns that hold mostly targets."""
        series = self._series(free, holding)
        bare = [column for column in series if not column.header and column.sample]
        # Under a single header, such as `Choices`, a list is meant to run on.
        if bare and len(series) - len(bare) > (0 if series[0].numeric else 1):
            cause = f"with no header, {span(bare)} may be notes, but the cells are read as choices."
            ignoring = Message.joined(" ", self._table.ignoring(bare))
            self._evidence.doubts.append(Message(cause, " If they are none, give ", ignoring, "."))
        return series

    def _series(self, free: list[Column], holding: list[Column]) -> list[Column]:
        numbered = self._numbered(free, holding)
        if not numbered and (graded := graded_columns(holding)) and len(graded) == len(holding):
            return self._by_grade(graded)
        if not numbered:
            return self._run_on(self._in_place(free, holding), free)
        chosen = self._one_of(series_of(numbered))
        in_order = sorted(chosen, key=numbered.__getitem__)
        if len({numbered[column] for column in chosen}) < len(chosen):
            in_order = chosen
        elif self._is_higher_better(chosen, counts_down=chosen == in_order[::-1]):
            in_order.reverse()
        self._evidence.grounds.append("the headers number the choices")
        self._doubt_periods(in_order)
        self._doubt_leap(in_order, numbered, holding)
        if len(in_order) > 2 and _is_foreign(in_order[-1], in_order[:-1]):
            self._ask_of(in_order[-1], in_order)
            in_order = in_order[:-1]
        for stray in (column for column in holding if column not in numbered):
            in_order = self._with_stray(in_order, stray, numbered)
        return self._run_on(self._without_refusals(in_order), free)

    def _ask(self, cause: str, *replies: Reply, is_likely: bool = False) -> None:
        place = self._table.place(self._table.header_row)
        self._evidence.questions.append(
            Question(place, cause, replies, self._side.table, is_likely)
        )

    def _doubt_periods(self, series: list[Column]) -> None:
        """Doubt a series such as `Session 1`, `Session 2`, whose numbers may count times."""
        titles = [column.header for column in series]
        are_times = all(
            period_in(title) and not headers.speaks_of_choice(title) for title in titles
        )
        if are_times and len(set(map(period_in, titles))) > 1:
            cause = f"{span(series)} are read as an order of choices, but seem to be times."
            mend = Message(" If they are, give ", Setting("doctors_layout", "periods"), ".")
            self._evidence.doubts.append(cause + mend)

    def _doubt_leap(
        self, series: list[Column], numbers: dict[Column, int], holding: list[Column]
    ) -> None:
        """Doubt a series in which the wording changes just where some numbers are missing."""
        if any(column not in numbers for column in holding):
            return  # a column without a number may fill the gap
        for column, later in pairwise(series):
            leaps = abs(numbers[later] - numbers[column]) > 1
            if leaps and headers.stem(column.header) != headers.stem(later.header):
                cause = f"{later} is read as the choice after {column}, but is headed otherwise. "
                mend = Message("If it is none, see ", Setting("ignore_column"), ".")
                self._evidence.doubts.append(cause + mend)
                return

    def _by_grade(self, graded: list[Column]) -> list[Column]:
        """The columns in the order of their headers' words, less any that says "not these"."""
        wanted = [column for column in graded if not column.is_a_refusal]
        cause = f"by their headers, {listing(wanted)} are read in that order."
        mend = Message(" If that is wrong, name each with ", Setting("column", "choice="), ".")
        self._evidence.doubts.append(cause + mend)
        return wanted

    def _is_higher_better(self, chosen: list[Column], counts_down: bool) -> bool:
        """Whether the numbers in the headers are scores. Falling ratings are asked about."""
        are_points = all(map(_counts_points, chosen))
        are_ratings = all(map(is_rating, chosen))
        unexplained = counts_down and not any(column.is_a_choice for column in chosen)
        if len(chosen) < 2 or not (are_points or are_ratings or unexplained):
            return False
        if given := self._table.job.request.values_of(self._side.table):
            return given == "scores"
        ranks, scores = (Setting(f"{self._side.table}_values", way) for way in ("ranks", "scores"))
        lowest, *_, highest = sorted(chosen, key=lambda c: headers.ordinal(c.header) or 0)
        if are_ratings and counts_down and not are_points:
            self._ask(
                f"the headers count down from {highest}. Which is the best?",
                reply(str(highest), scores),
                reply(str(lowest), ranks),
                is_likely=True,
            )
            return True
        best, otherwise = (highest, ranks) if are_points else (lowest, scores)
        cause = f"{best} is read as the best choice. If it is the worst, give "
        self._evidence.doubts.append(Message(cause, otherwise, "."))
        return are_points

    def _numbered(self, free: list[Column], holding: list[Column]) -> dict[Column, int]:
        """The columns whose headers number a choice, each with its number."""
        numbers = {c: n for c in free if (n := headers.ordinal(c.header)) is not None}
        taken = {numbers[column] for column in holding if column in numbers}
        stems = {headers.stem(column.header) for column in holding if column in numbers}

        def belongs(column: Column) -> bool:
            # `Reason for 1st choice` has a choice's number too, but holds no names.
            if column in holding:
                return True
            if not taken:
                return not holding and column.is_a_choice and column.header not in self._targets
            if headers.stem(column.header) in stems:
                return numbers[column] not in taken or not column.sample
            return (
                numbers[column] not in taken
                and column.is_a_choice
                and not (
                    headers.is_remark(column.header) or (column.sample and self._targets.is_open)
                )
            )

        return {column: number for column, number in numbers.items() if belongs(column)}

    def _one_of(self, runs: list[list[Column]]) -> list[Column]:
        """The columns that make one list. Where the numbering starts again, there may be two."""
        everything = [column for run in runs for column in run]
        runs = [run for run in runs if any(column.sample for column in run)] or runs[:1]
        if len(runs) == 1:
            return runs[0]
        if _are_branches(runs):
            self._evidence.grounds.append("each row fills in only one of the series of choices")
            return everything
        if all(_goes_on(column, _SPARE) for run in runs[1:] for column in run):
            return everything
        return self._ask_which(runs, everything)

    def _ask_which(self, runs: list[list[Column]], everything: list[Column]) -> list[Column]:
        """The likeliest of several series, with a question recorded."""
        table = self._table
        wanted = [run for run in runs if not all(headers.refuses(c.header) for c in run)]
        replies = []
        if len(wanted) == 1 and self._side.table == "doctors":
            refused = [column for column in everything if column not in wanted[0]]
            replies.append(reply(f"never to {span(refused)}", *table.giving("veto", refused)))
        for run in (wanted or runs)[:6]:
            others = [column for column in everything if column not in run]
            replies.append(reply(f"only {span(run)}", *table.ignoring(others)))
        replies.append(reply("all in one list, left to right", *table.giving("choice", everything)))
        if len(wanted) > 1 and self._side.table == "doctors":
            by_period = Setting("doctors_layout", "periods")
            replies.append(reply("each is for a period, with a post in each", by_period))
        # A number that every header has may be a question's, as in `Q7 preference: Kiln`.
        are_lone = len(wanted) > 1 and all(len(run) == 1 for run in runs)
        if are_lone and all(column.numeric for column in everything):
            as_matrix = Setting(self._side.layout_setting, "matrix")
            meaning = f"each is a {self._side.target}, and holds its ranks or scores"
            replies.insert(0, reply(meaning, as_matrix, *table.giving("choice", everything)))
        cause = f"the numbering starts again at {runs[1][0]}. Which series is meant?"
        self._ask(cause, *replies, is_likely=len(wanted) == 1)
        return (wanted or runs)[0]

    def _with_stray(
        self, series: list[Column], stray: Column, numbers: dict[Column, int]
    ) -> list[Column]:
        """The series, with a column of names whose header has no number, if that belongs."""
        before = [column for column in series if column.index < stray.index]
        after = series[len(before) :]
        low = max((numbers.get(column, 0) for column in before), default=0)
        fills_gap = bool(after) and numbers.get(after[0], 0) - low > 1
        meant = fills_gap or headers.speaks_of_choice(stray.header) or _goes_on(stray, _SPARE)
        if stray.header and not meant:
            return series
        joined = [*before, stray, *after]
        goes_on = all(_goes_on(c, _SPARE) for c in after) if after else _goes_on(stray)
        if not stray.header or (not headers.refuses(stray.header) and (fills_gap or goes_on)):
            return joined
        self._ask_of(stray, joined)
        return series

    def _ask_of(self, odd: Column, joined: list[Column]) -> None:
        """Ask what a column is that may or may not be one of the `joined` series."""
        table = self._table
        replies = [
            reply("pass over it", *table.ignoring([odd])),
            reply(f"it is choice {joined.index(odd) + 1}", *table.giving("choice", joined)),
        ]
        if self._side.table == "doctors":
            veto = reply("it names where not to go", *table.giving("veto", [odd]))
            replies.insert(0 if odd.is_a_refusal else 2, veto)
        says_so = odd.is_a_refusal or headers.tells_placement(odd.header)
        self._ask(
            f"{odd} doesn't belong to the series of choices. What is it?",
            *replies,
            is_likely=says_so,
        )

    def _without_refusals(self, series: list[Column]) -> list[Column]:
        """The series without the columns that ask what is not wanted, which are asked about."""
        refusing = [column for column in series if column.is_a_refusal]
        if len(refusing) == len(series):
            self._evidence.doubts.append(
                f"{series[0]} seems to ask what is not wanted, but is read as the first choice."
            )
            return series
        for column in refusing:
            self._ask_of(column, series)
        return [column for column in series if column not in refusing]

    def _in_place(self, free: list[Column], holding: list[Column]) -> list[Column]:
        """The choices from left to right, where no header numbers them."""
        if not holding:
            return []
        series = [column for column in free if column in holding or self._is_misspelt(column)]
        if 0 < len(odd := _odd_ones(series)) < len(series):
            for column in odd:
                self._ask_of(column, series)
            series = [column for column in series if column not in odd]
        elif len({c.header for c in series} - {""}) > 1 and not self._ticked:
            self._evidence.doubts.append(
                Message(
                    f"no header numbers the choices, so {listing(series)} are read from left to "
                    "right. If one is no choice, give ",
                    Setting("ignore_column"),
                    ".",
                )
            )
        return self._without_refusals(series)

    def _is_misspelt(self, column: Column) -> bool:
        """Whether a quarter of the cells resemble targets, so that the column isn't remarks."""
        if column.numeric or self._targets.is_open or headers.is_remark(column.header):
            return False
        cells = column.sample[:20]
        return 4 * sum(map(self._targets.resembles, cells)) >= len(cells)

    def _run_on(self, series: list[Column], free: list[Column]) -> list[Column]:
        """The series, with the columns into which ragged rows run on past the header."""
        if not series or _are_interleaved(series):
            return series
        later = free[max(map(free.index, series)) + 1 :]

        def goes_on(column: Column) -> bool:
            ragged = self._table.header_row or not all(column.cells)
            return not column.header and column.numeric == series[0].numeric and bool(ragged)

        return series + list(takewhile(goes_on, later))


def _counts_points(column: Column) -> bool:
    """Whether the header's number is a score, as in `3 points`, and not as in `3rd choice`."""
    has_unit = any(map(_POINTS.fullmatch, headers.words(column.header)))
    return has_unit and not _NTH_CHOICE.search(column.header)


def _are_interleaved(series: list[Column]) -> bool:
    """Whether other columns follow each choice, as reasons do, and so will follow the last."""
    steps = {later.index - column.index for column, later in pairwise(series)}
    return len(series) > 2 and len(steps) == 1 and min(steps) > 1


def _goes_on(column: Column, pattern: str = _GOES_ON) -> bool:
    """Whether its header speaks of a further choice, as `Backup` does."""
    said = re.search(pattern, " ".join(headers.words(column.header)))
    return bool(said) and not headers.tells_placement(column.header)


def _is_foreign(last: Column, others: list[Column]) -> bool:
    """Whether a header has a number, as `Project 2023` has, but is no further choice."""
    if (headers.ordinal(last.header) or 0) > 1000 > (headers.ordinal(others[-1].header) or 0):
        return True
    own, stems = headers.stem(last.header), {headers.stem(column.header) for column in others}
    akin = any(get_close_matches(word, stem, 1, 0.7) for stem in stems for word in own)
    akin = akin or "hospital" in map(headers.word_role, own)
    spoken = last.is_a_choice or _goes_on(last) or headers.refuses(last.header)
    return len(stems) == 1 and bool(own) and not (akin or spoken)


def _odd_ones(series: list[Column]) -> list[Column]:
    """Among columns without numbers, those whose wording or place the others don't share."""
    endings = {c: " ".join(headers.words(c.header))[-5:] for c in series if c.header}
    usual, times = next(iter(Counter(endings.values()).most_common(1)), ("", 0))
    kin = [column for column in series if headers.speaks_of_choice(column.header)]
    if len(kin) < 2 and times == len(series) - 1:
        kin = [column for column in endings if endings[column] == usual]
    gaps = [later.index - column.index > 1 for column, later in pairwise(series)]
    if not endings and len(gaps) > 1 and gaps[0] and not any(gaps[1:]):
        return series[:1]  # it stands apart, as a present post would
    return [
        c
        for c in endings
        if headers.tells_placement(c.header)
        or (len(kin) > 1 and c not in kin and not (c.index > kin[-1].index and _goes_on(c)))
    ]


def series_of(numbered: dict[Column, int]) -> list[list[Column]]:
    """The columns, parted so that no number comes twice in a part."""
    if len(set(numbered.values())) == len(numbered):
        return [list(numbered)]
    by_wording: dict[tuple[str, ...], list[Column]] = {}
    for column in numbered:
        by_wording.setdefault(headers.series(column.header), []).append(column)
    runs = list(by_wording.values())
    distinct = all(len({numbered[column] for column in run}) == len(run) for run in runs)
    if distinct and len({min(numbered[column] for column in run) for run in runs}) == 1:
        return runs
    runs = [[]]
    for column, number in numbered.items():
        if number in (numbered[earlier] for earlier in runs[-1]):
            runs.append([])
        runs[-1].append(column)
    return runs


def _are_branches(runs: list[list[Column]]) -> bool:
    """Whether each row answers at most one of the series, as in a form that branches."""
    return all(
        sum(any(column.cells[row] for column in run) for run in runs) <= 1
        for row in range(len(runs[0][0].cells))
    )
