"""Text files that are hardly CSV: cells parted by spaces, `name:` first, or a mark at the end."""

import re
from dataclasses import replace

from floormatch.files.tables.grid import Table
from floormatch.importing.wording.names import Known


def without_line_ends(raw: Table) -> Table:
    """The table without a `;` that ends each of its lines, but doesn't part its cells."""
    if raw.separator in (None, ";") or len(raw.rows) < 2:
        return raw
    if not all(len(row.cells) > 1 and row.cells[-1].endswith(";") for row in raw.rows):
        return raw
    if any(";" in row.cells[-1].rstrip(";") for row in raw.rows):
        return raw  # these are lists such as `Kiln;Loom;`
    trimmed = replace(raw, rows=[])
    for row in raw.rows:
        trimmed.add(row.number, [*row.cells[:-1], row.cells[-1].rstrip(";")])
    return trimmed


def spaced_out(raw: Table, known: Known | None) -> Table:
    """The table with such rows cut into cells; any other table as it is.

    The `known` names may hold spaces, and are kept whole.
    """
    starts = [row.cells[0] for row in raw.rows[:200]]
    by_colon = all(map(_begins_with_name, starts))
    one_column = all(len(row.cells) == 1 for row in raw.rows)
    if not (by_colon or one_column) or (known and known.share(starts) > 0.5):
        return raw
    spaced = replace(raw, rows=[])
    for row in raw.rows:
        cells, text = [], row.cells[0]
        if by_colon:
            name, _, text = text.partition(":")
            cells.append(name)
        text = " ".join(text.split())
        if not one_column:
            cells.append(text)
        elif known:
            cells += known.split(text, " ")
        else:
            cells += text.split()
        spaced.add(row.number, cells + row.cells[1:])
    return spaced


def _begins_with_name(cell: str) -> bool:
    """Whether the cell is `name: ...`, and holds no time of day."""
    labelled = re.fullmatch(r"([^:]*[^:\s])\s*:\s*(.*)", cell, re.S)
    return bool(labelled) and not re.search(r"[0-9]:[0-9]{2}", cell)
