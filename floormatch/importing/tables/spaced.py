"""Text files whose cells are parted by spaces, or whose rows begin with `name:`."""

import re
from dataclasses import replace

from floormatch.files.tables.grid import Table
from floormatch.importing.wording.names import Known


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
