"""The layouts that fit a table of preferences."""

from collections.abc import Callable

from floormatch.errors import listing, quote
from floormatch.importing.recognising.layouts.choices import as_choices
from floormatch.importing.recognising.layouts.columns import as_columns
from floormatch.importing.recognising.layouts.matrix import as_matrix, as_transposed
from floormatch.importing.recognising.layouts.one_cell import as_list
from floormatch.importing.recognising.layouts.pairs import as_pairs
from floormatch.importing.recognising.layouts.periods import as_periods
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Reading
from floormatch.messages import Message, Setting

_LAYOUTS: dict[str, Callable[[Survey], Reading | None]] = {
    "choices": as_choices,
    "matrix": as_matrix,
    "transposed": as_transposed,
    "pairs": as_pairs,
    "list": as_list,
    "columns": as_columns,
}


def fitting_readings(survey: Survey) -> list[Reading]:
    """A reading for each layout that fits. A stated layout, or a form tool's, is tried alone."""
    if survey.stated in (None, "periods") and (by_period := as_periods(survey)):
        return [by_period]
    if survey.stated == "periods":
        return []
    if survey.stated:
        layouts = [survey.stated]
    elif survey.table.export.values:
        layouts = ["matrix"]
    else:
        layouts = list(_LAYOUTS)
    return [reading for layout in layouts if (reading := _LAYOUTS[layout](survey))]


def why_none_fits(survey: Survey) -> Message:
    """The cause and the mend, for a table that no layout fits."""
    side = survey.side
    if not survey.table.rows:
        no_header = Setting("header_row", f"{side.table}=0")
        return Message("no row is under this header. If it is data, give ", no_header, ".")
    if survey.stated == "periods":
        cause = "the headers show no two periods. Head the choices like `Monday choice 1`, or drop "
        return Message(cause, Setting(side.layout_setting), ".")
    if survey.names or side.owners is None:
        cause = f"neither the headers nor the cells name the {side.target}s"
    else:
        cause = f"no column names the {side.owner}s"
    settings = [
        Setting(side.layout_setting),
        Setting("separator"),
        Setting("header_row"),
        Setting("column", f"{side.owner}=HEADER"),
    ]
    why = Message(
        f"no layout fits, since {cause}. Check the spelling of names, or give ",
        Message.joined(", ", settings),
        " or ",
        Setting("column", "choice=HEADER"),
        ".",
    )
    if names := listing([quote(name) for name in side.targets or ()], 3):
        why += Message(
            f" The {side.target}s are {names}; see ", Setting("column", f"{side.target}="), "."
        )
    return why
