"""Merged cells, whose value a workbook stores only in the top left one."""

import re

from floormatch.files.tables.grid import Cell, Table


def spread_merged_cell(table: Table, top_left: Cell, bottom_right: Cell) -> None:
    """Copy a merged cell's value into each of its rows that holds anything else.

    A figure is copied into each of its columns too. Text that runs across columns is not, since
    that is a title, and nor is a figure in the first column, which is a name or a year.
    """
    (top, left), (bottom, right) = top_left, bottom_right
    rows = table.rows_between(top, bottom)
    if not rows or rows[0].number != top or left >= len(rows[0].cells):
        return
    text = rows[0].cells[left]
    runs_across = left > 0 and re.fullmatch(r"[0-9.]+", text)
    columns = range(left, max(left, right) + 1) if runs_across else [left]
    values = dict.fromkeys(columns, (table.type_of(top_left), text))
    for row in rows:
        table.put(row.number, values)
        if row.number != top:
            table.merged.add((row.number, left))
