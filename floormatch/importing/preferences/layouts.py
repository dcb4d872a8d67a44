"""The layouts that fit a table of preferences."""

import re
from dataclasses import replace

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.cells import figure
from floormatch.importing.known import Known
from floormatch.importing.preferences import implied
from floormatch.importing.preferences.matrix import Matrix
from floormatch.importing.preferences.owners import (
    NEVER_NAMES,
    if_paired,
    name_columns,
    tells_apart,
)
from floormatch.importing.preferences.reading import Evidence, Reading, Side
from floormatch.importing.preferences.series import Series
from floormatch.importing.preferences.values import unlisted_values
from floormatch.importing.preferences.words import are_values
from floormatch.importing.questions import Question, reply
from floormatch.importing.sheet import Column, Sheet

LAYOUTS = {
    "choices": "a column for each choice",
    "matrix": "a row for each {owner} and a column for each {target}",
    "transposed": "a column for each {owner} and a row for each {target}",
    "pairs": "a row for each pair",
    "list": "a list in one cell",
    "columns": "a column for each {owner}, with the choices running down",
}


class Layouts:
    """Each layout's method returns a reading if the table can be read that way."""

    def __init__(self, sheet: Sheet, side: Side, stated: str | None) -> None:
        self._sheet, self._side, self._stated = sheet, side, stated
        self._targets = implied.in_cells(sheet) if side.targets is None else side.targets
        self._chosen = sheet.stated("choice")
        self._names = name_columns(sheet, side, self._targets)
        if stated and not self._names and stated in ("pairs", "matrix") and sheet.header_row:
            self._names = [
                c for c in sheet.free()[:1] if headers.subject(c.header) not in self._targets
            ]
        self._free = self._chosen or [
            c
            for c in sheet.free()
            if c not in self._names and (c.role != "eligible" or side.table == "eligibility")
        ]
        self._unlisted = unlisted_values(sheet.job, side.table)
        self._holding = [column for column in self._free if self._holds_names(column)]

    def _holds_names(self, column: Column) -> bool:
        cells = [cell for cell in column.sample if folded(cell) not in self._unlisted]
        if headers.ordinal(column.header) is not None and not column.numeric:
            separator = self._targets.separator(cells)  # several may share one choice
            cells = [name for c in cells for name in self._targets.split(c, separator or "\0")]
        named = re.search(r"(?i).(choice|pref\w*)$", column.header)  # unlike a bare `Preference`
        fact = column.role in NEVER_NAMES and column.numeric and not named
        fact = fact and sum(other.header == column.header for other in self._free) == 1
        return self._targets.share(cells) > 0.5 and not fact

    def fitting(self) -> list[Reading]:
        kinds = [self._stated] if self._stated else list(LAYOUTS)
        if self._sheet.export.values and not self._stated:
            kinds = ["matrix"]
        return [reading for kind in kinds if (reading := getattr(self, f"_{kind}")())]

    def why_none_fits(self) -> str:
        side = self._side
        if not self._sheet.rows:
            return f"no row is under this header. If it is data, give --header-row {side.table}=0."
        cause = f"no column names the {side.owner}s"
        names = listing(list(map(quote, side.targets or ())), 3)
        example = f" The {side.target}s are {names}; see --column {side.target}=." * bool(names)
        if self._names or side.owners is None:
            cause = f"neither the headers nor the cells name the {side.target}s"
        return (
            f"no layout fits, since {cause}. Check the spelling of names, or give "
            f"--{side.table}-layout, --header-row, --column {side.owner}=HEADER or "
            f"--column choice=HEADER.{example}"
        )

    def _by_rows(self, layout: str, columns: list[Column], evidence: Evidence) -> Reading | None:
        if not columns or (not self._names and self._side.owners is not None):
            return None
        if not self._names:
            evidence.doubts.append(
                f"no column names the {self._side.owner}s, so each is named after its row. "
                f"If one does, give --column {self._side.owner}=HEADER."
            )
        return Reading(layout, self._names, columns, self._targets, evidence=evidence)

    def _choices(self) -> Reading | None:
        if not self._stated and (self._list() or self._pairs()):
            return None
        unheaded = any(column.role is None and column.numeric for column in self._names)
        if unheaded and not self._stated and self._sheet.columns[0] in self._holding:
            return None  # a column of figures after the names is a matrix's, and names nobody
        evidence = Evidence()
        if self._chosen:
            fits = self._stated or self._holding
            return self._by_rows("choices", self._chosen if fits else [], evidence)
        series = Series(self._sheet, self._side, self._targets, evidence)
        columns = series.among(self._free, self._holding)
        numbered = all(headers.ordinal(c.header) is not None or not c.header for c in columns)
        announced = any(column.is_a_choice for column in columns)
        if columns and columns[0].numeric and not (announced or self._stated):
            columns *= (headers.ordinal(columns[0].header) or 0) <= 1  # choices count from 1
        if not self._stated and (
            not (self._names or numbered) or (not announced and self._repeats_are_figures(columns))
        ):
            return None
        cells = [cell for column in columns for cell in column.sample[:10]]
        if cells and not (
            self._stated or self._holding or any(map(self._targets.resembles, cells))
        ):
            return None
        if len(columns) == 1 and self._side.owners is None:
            evidence.questions += if_paired(self._sheet, self._side, self._names, columns[0])
        return self._by_rows("choices", columns, evidence)

    @staticmethod
    def _repeats_are_figures(columns: list[Column]) -> bool:
        """Numbers that most rows repeat many times are ratings, whatever hospitals they name."""
        rows = [
            [c for c in cells if c] for cells in zip(*(c.cells[:100] for c in columns), strict=True)
        ]
        distinct, filled = sum(len(set(row)) for row in rows), sum(map(len, rows))
        return all(column.numeric for column in columns) and 2 * distinct <= filled and filled > 0

    def _list(self) -> Reading | None:
        targets, sheet, evidence = self._targets, self._sheet, Evidence()
        lists = [
            column
            for column in self._free
            if (not column.numeric or column.role == "list" or not sheet.header_row)
            and targets.separator(column.sample)
        ]
        lists = [c for c in lists if not headers.is_remark(c.header)] or lists * (not self._holding)
        single = [column for column in self._holding if column not in lists]
        if not self._stated and (
            len(single) > 1 or any(headers.names_a_choice(c.header) for c in self._holding)
        ):
            return None
        lists.sort(key=lambda c: (headers.refuses(c.header), c.role != "list"))
        chosen = (lists or (self._holding if self._stated else []))[:1]
        if not chosen or not (reading := self._by_rows("list", chosen, evidence)):
            return None
        rivals = [c for c in lists if c.role == chosen[0].role and not headers.refuses(c.header)]
        if len(rivals) > 1:
            replies = [reply(f"only {c}", *sheet.ignoring(set(rivals) - {c})) for c in rivals[:6]]
            cause = f"{listing(rivals)} each hold a list. Which is meant?"
            evidence.questions.append(Question(sheet.name, cause, replies, self._side.table))
        elif headers.refuses(chosen[0].header):
            evidence.doubts.append(f"{chosen[0]} seems to ask what is not wanted, but is the list.")
        return replace(reading, separator=targets.separator(chosen[0].sample) or ";")

    def _pairs(self) -> Reading | None:
        sheet, evidence = self._sheet, Evidence()
        headed = sheet.with_role(self._side.target)
        holding = [c for c in headed if c not in self._names] or self._holding
        if not sheet.header_row and len(holding) == 2 == len(self._free):
            holding = holding[:1]  # ranks may look like numbered hospitals
        if not self._names or not holding or (len(holding) > 1 and not self._stated):
            return None
        holding, naming = holding[:1], self._names[0]
        unheaded = naming.numeric and not naming.role and naming.index > holding[0].index
        if unheaded and len(self._free) > 2 and not self._stated:
            return None  # these are the first figures of a matrix
        repeated = not tells_apart(self._names) and not headers.names_a_choice(holding[0].header)
        others = [c for c in self._holding if c not in holding and not c.numeric]
        if not self._stated and (
            not repeated or others or not self._holds_names(holding[0]) or self._list()
        ):
            return None
        figures = [c for c in self._free if c not in holding and c.numeric and c.sample]
        figures = (
            sheet.stated("figure")
            or [c for c in figures if c.role in ("ranks", "scores")]
            or figures
            or [c for c in self._free if c not in holding and self._words_the_pairs(c)]
        )
        if len(figures) > 1:
            replies = [reply("", *sheet.ignoring(set(figures) - {c})) for c in figures[:6]]
            cause = f"{listing(figures)} could each order the pairs."
            evidence.questions.append(Question(sheet.name, cause, replies, self._side.table))
        ordering = next(iter(figures), None)
        return Reading(
            "pairs", self._names, holding, self._targets, figure=ordering, evidence=evidence
        )

    def _words_the_pairs(self, column: Column) -> bool:
        """Whether it says in words, such as `high` and `no`, how much each pair is wanted."""
        meant = len(self._free) == 2 or headers.speaks_of_choice(column.header)
        return meant and len(set(column.sample)) > 1 and are_values(column.sample)

    def _matrix(self) -> Reading | None:
        sheet, side, evidence = self._sheet, self._side, Evidence()
        unchecked = side.targets is None and self._names and not self._stated
        if unchecked and (sheet.columns[0].role == side.target or self._pairs()):
            return None
        wording, grid = Matrix(sheet, side, evidence, bool(self._stated)).among(
            self._free, side.targets
        )
        if not (reading := self._by_rows("matrix", list(grid), evidence)):
            return None
        unsaid = unchecked and not (self._names[0].role or wording)
        if unsaid and (len(grid) > len(sheet.rows) or not self._names[0].header):
            evidence.doubts.append(
                "each row is read as a doctor. If each column is one, give "
                "--doctors-layout transposed."
            )
        targets = side.targets or Known(sheet.job, side.target, grid.values(), is_open=True)
        return replace(reading, subjects=grid, wording=wording, targets=targets)

    def _transposed(self) -> Reading | None:
        sheet, side, evidence = self._sheet, self._side, Evidence()
        free = [*sheet.stated(side.target), *sheet.free()]
        if not free or not sheet.header_row:
            return None
        if all(column.numeric for column in free[:-1]) and not free[-1].numeric:
            free = [free[-1], *free[:-1]]  # the names stand last
        naming = free[:1]
        if side.targets is not None:
            naming = [
                c for c in free[:3] if c.role != side.owner and side.targets.share(c.sample) > 0.5
            ]
            naming = [c for c in naming if c is free[0] or not c.numeric][:1]
        elif free[0].role != side.target and not sheet.stated(side.target):
            naming = []
        if not (naming := naming or free[:1] * bool(self._stated)):
            return None
        rest = free[free.index(naming[0]) + 1 :]
        wording, grid = Matrix(sheet, side, evidence, bool(self._stated)).among(
            rest, side.owners, False
        )
        full = [c for c in rest if c not in grid and 4 * c.cells.count("") < len(c.cells)]
        names = (  # a row with nothing else, where others have more, is a heading
            cell
            for index, cell in enumerate(naming[0].cells)
            if cell and (not full or any(column.cells[index] for column in (*full, *grid)))
        )
        targets = side.targets or Known(sheet.job, side.target, names, is_open=True)
        if not grid:
            return None
        return Reading("transposed", naming, list(grid), targets, grid, wording, evidence=evidence)

    def _columns(self) -> Reading | None:
        columns, targets, owners = self._sheet.free(), self._targets, self._side.owners
        figures = [figure(cell) for cell in columns[0].sample] if columns else []
        counts_up = None not in figures and figures == sorted(set(filter(None, figures)))
        stems = [headers.stem(column.header) for column in columns]
        apart = len(stems) > 2 and len(set(stems[1:])) == 1 != len(set(stems))
        if columns and counts_up and (columns[0].role == "ranks" or not columns[0].header or apart):
            columns = columns[1:]  # it only numbers the rows
        columns = [c for c in columns if not headers.is_remark(c.header)]
        if owners is not None:  # other remarks name neither side
            columns = [c for c in columns if c.header in owners or targets.share(c.sample)]
        filled = [column for column in columns if column.sample]
        fits = (
            bool(filled)
            and targets.share(cell for column in filled for cell in column.sample) > 0.5
            and targets.share(filled[0].sample) >= 0.5
            and not any(
                c.role in (self._side.owner, "name") or headers.names_a_choice(c.header)
                for c in columns
            )
            and (owners is None or owners.share(c.header for c in columns) > 0.5)
        )
        return (
            Reading("columns", [], columns, targets) if columns and (fits or self._stated) else None
        )
