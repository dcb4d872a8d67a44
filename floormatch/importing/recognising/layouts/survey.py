"""What every layout starts from: which columns name the rows, and which name the other side."""

import re

from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.questions import Question, reply
from floormatch.importing.recognising.grades import graded_columns
from floormatch.importing.recognising.implied_hospitals import implied_hospitals
from floormatch.importing.recognising.name_columns import NEVER_NAMES, name_columns
from floormatch.importing.recognising.reading import Evidence, Reading, Side
from floormatch.importing.recognising.values.values import unlisted_values
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.messages import Message, Setting


class Survey:
    """The facts about a table of lists that don't depend on its layout."""

    def __init__(self, table: HeadedTable, side: Side, stated: str | None) -> None:
        self.table = table
        self.side = side
        self.stated = stated
        """The layout that the request gives, which then needs less evidence."""
        self.targets = implied_hospitals(table) if side.targets is None else side.targets
        """The names that the lists may hold."""
        self.chosen = table.stated("choice")
        """The columns that the request gives as choices."""
        self.names = name_columns(table, side, self.targets)
        """The columns that name each row."""
        if not self.names and stated in ("pairs", "matrix") and table.header_row:
            first = table.free()[:1]
            self.names = [c for c in first if headers.subject(c.header) not in self.targets]
        self.free = self.chosen or [
            column
            for column in table.free()
            if column not in self.names
            and (column.role != "eligible" or side.table == "eligibility")
        ]
        """The columns that could hold the preferences."""
        self._unlisted = unlisted_values(table.job, side.table)
        self._graded = graded_columns(self.free)
        self.holding = [column for column in self.free if self.holds_targets(column)]
        """Those of the free columns whose cells are mostly targets."""

    def holds_targets(self, column: Column) -> bool:
        """Whether the cells are mostly targets, and not ranks or scores that look like them."""
        cells = [cell for cell in column.sample if folded(cell) not in self._unlisted]
        is_numbered = headers.ordinal(column.header) is not None
        if (is_numbered and not column.numeric) or column in self._graded:
            separator = self.targets.separator(cells)  # several may share one choice
            cells = [name for c in cells for name in self.targets.split(c, separator or "\0")]
        return self.targets.share(cells) > 0.5 and not self._holds_a_fact(column)

    def _holds_a_fact(self, column: Column) -> bool:
        """Whether the column holds figures under a header of its own, such as `Score`."""
        if column.role not in NEVER_NAMES or not column.numeric:
            return False
        if re.search(r"(?i).(choice|pref\w*)$", column.header):  # unlike a bare `Preference`
            return False
        return sum(other.header == column.header for other in self.free) == 1

    def by_rows(self, layout: str, columns: list[Column], evidence: Evidence) -> Reading | None:
        """The reading with a list in each row; None without columns, or names that are needed."""
        owner = self.side.owner
        if not columns or (not self.names and self.side.owners is not None):
            return None
        if not self.names:
            cause = f"no column names the {owner}s, so each is named after its row."
            evidence.doubts.append(
                Message(f"{cause} If one does, give ", Setting("column", f"{owner}=HEADER"), ".")
            )
        return Reading(layout, self.names, columns, self.targets, evidence=evidence)

    def which_one(self, rivals: list[Column], cause: str, described: bool) -> Question:
        """The question which of several columns is meant. Each reply ignores the others."""
        replies = [
            reply(
                f"only {column}" if described else "", *self.table.ignoring(set(rivals) - {column})
            )
            for column in rivals[:6]
        ]
        return Question(self.table.name, cause, replies, self.side.table)
