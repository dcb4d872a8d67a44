"""Details: how to address each doctor, and the columns of either side that are to be kept."""

from collections.abc import Sequence

from floormatch.errors import listing
from floormatch.importing.reading.lists import Response
from floormatch.importing.tables.column import Column, joined_cells
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_email


def read_details(table: HeadedTable, responses: Sequence[Response]) -> dict[str, dict[str, str]]:
    """Each doctor's details, by field. There are none unless each doctor has a row."""
    rows = [(response.name, response.row) for response in responses if response.row is not None]
    if len(rows) < len(responses):
        return {}
    return _details(table, _personal_fields(table) | _kept_fields(table), rows)


def read_hospital_details(table: HeadedTable, names: Sequence[str]) -> dict[str, dict[str, str]]:
    """Each hospital's details, by field. `names` has a name for each row of their table."""
    fields = _kept_fields(table)
    if fields:
        kept = [column for (column,) in fields.values()]
        table.job.understood.append(f"{table.name}: kept as details: {listing(kept)}.")
    return _details(table, fields, [(name, row) for row, name in enumerate(names)])


def _details(
    table: HeadedTable, fields: dict[str, list[Column]], rows: Sequence[tuple[str, int]]
) -> dict[str, dict[str, str]]:
    """The fields that hold anything, for each name with its row's index. Claims their columns."""
    for key, columns in fields.items():
        table.use(f"details: {key}", *columns)
    details: dict[str, dict[str, str]] = {}
    for name, row in rows:
        own = {key: joined_cells(columns, row) for key, columns in fields.items()}
        if any(own.values()):
            details[name] = {key: text for key, text in own.items() if text}
    return details


def _kept_fields(table: HeadedTable) -> dict[str, list[Column]]:
    """The columns that are to be kept, by header, but for those that an earlier table supplied."""
    job = table.job
    fields = {}
    for reference in job.request.keep_column:
        if reference in job.kept:
            continue
        for column in table.named(reference, "doctors"):
            fields[column.header or f"column {column.letter}"] = [column]
            job.kept.add(reference)
    return fields


def _personal_fields(table: HeadedTable) -> dict[str, list[Column]]:
    """The columns of a name, an id and an address, but for a name or id that names the doctor."""
    names = table.used_as("doctor")
    first: dict[str | None, Column] = {}
    for column in [*names, *table.free()]:
        if column.sample:
            first.setdefault(_particular(column), column)
    fields = {}
    if (name := _name_columns(first)) and set(name) != set(names):
        fields["name"] = name
    # The ID of Microsoft Forms only counts responses.
    if "id" in first and {first["id"]} != set(names) and table.export.tool != "Microsoft Forms":
        fields["id"] = [first["id"]]
    if "email" in first:
        fields["email"] = [first["email"]]
    return fields


def _name_columns(first: dict[str | None, Column]) -> list[Column]:
    """The columns that give a whole name. Beside a given name alone, `Name` is the family's."""
    if "name" in first and ("last" in first or "first" not in first):
        return [first["name"]]
    return [first[particular] for particular in ("first", "last", "name") if particular in first]


def _particular(column: Column) -> str | None:
    """`first`, `last`, `name`, `id` or `email`, if the column holds that of the doctor."""
    if 2 * sum(map(is_email, column.sample)) > len(column.sample):
        words = headers.words(column.header)
        of_another = any(
            word in ("partner", "friend") or headers.word_role(word) in ("supervisor", "hospital")
            for word in words
        )
        return None if of_another else "email"
    particular = headers.person(column.header)
    if particular is None and column.role == "doctor":
        return "id" if any(map(str.isdigit, column.sample[0])) else "name"
    return particular
