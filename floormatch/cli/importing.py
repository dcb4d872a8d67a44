"""`import`: its flags."""

from typing import Annotated, Any

from typer import Argument, Option

from floormatch.cli import options
from floormatch.importing.dialogue.settings import CHOICES
from floormatch.messages import Setting, as_flag

_TABLES = "Tables (CSV, TSV, .xlsx, .xls or .ods)"
_ROUND = "What the tables leave out"
_REPLIES = "Replies, for when you are asked"


def flag_of(name: str) -> str:
    """The flag for a setting of an import. `from` is a keyword, so that setting is named `peer`."""
    return as_flag(Setting("from" if name == "peer" else name))


def _text(panel: str, metavar: str, about: str) -> Any:
    return Option(metavar=metavar, help=about, rich_help_panel=panel, show_default=False)


def _table(about: str) -> Any:
    return _text(_TABLES, "FILE", about)


def _sheet(table: str) -> Any:
    return _text(_REPLIES, "NAME", f"A workbook's sheet of the {table}.")


def _reply(metavar: str, about: str) -> Any:
    return _text(_REPLIES, metavar, about)


def _choice(name: str, about: str, panel: str = _REPLIES) -> Any:
    return options.one_of(flag_of(name), CHOICES[name], about, rich_help_panel=panel)


def _count(about: str) -> Any:
    return Option(metavar="N", min=0, help=about, rich_help_panel=_ROUND)


def import_market(
    file: Annotated[
        str | None,
        Argument(metavar="FILE", help="With --from: the other tool's file.", show_default=False),
    ] = None,
    peer: Annotated[str | None, _choice("peer", "Its format", "Options")] = None,
    doctors: Annotated[str | None, _table("The doctors and their preferences.")] = None,
    hospitals: Annotated[str | None, _table("Capacities, and perhaps floors and regions.")] = None,
    rankings: Annotated[str | None, _table("The hospitals' preferences, if they have any.")] = None,
    regions: Annotated[str | None, _table("The regions' floors and ceilings.")] = None,
    supervisors: Annotated[str | None, _table("The supervisors' limits and rankings.")] = None,
    eligibility: Annotated[str | None, _table("Where each doctor is allowed to go.")] = None,
    capacity: Annotated[int | None, _count("For each hospital without a capacity.")] = None,
    floor: Annotated[int | None, _count("For each hospital without a floor.")] = None,
    may_close: Annotated[
        bool,
        Option("--may-close", help="Allow nobody instead of a floor.", rich_help_panel=_ROUND),
    ] = False,
    soft_floors: Annotated[
        bool, Option("--soft-floors", help="Write the floors as soft.", rich_help_panel=_ROUND)
    ] = False,
    posts: Annotated[
        int | None,
        Option(metavar="N", help="The most hospitals for a doctor.", rich_help_panel=_ROUND),
    ] = None,
    points: Annotated[
        str | None, _text(_ROUND, "LIST", "Each choice's worth: 10,6,2, or `scores`.")
    ] = None,
    priority: Annotated[
        str | None,
        _text(_ROUND, "HEADER", "The priority's column, or `lottery`, or `file`."),
    ] = None,
    empty_lists: Annotated[
        str | None, _choice("empty_lists", "The priority of those who gave no list", _ROUND)
    ] = None,
    keep_column: Annotated[
        list[str] | None,
        _text(_ROUND, "HEADER", "A column to carry into results. Repeatable."),
    ] = None,
    name: Annotated[str | None, _text(_ROUND, "TEXT", "The market's name.")] = None,
    words: Annotated[
        list[str] | None,
        _text(_ROUND, "TERM=WORD", "Your own words, as doctor=pupil,hospital=course."),
    ] = None,
    mechanism: Annotated[
        str | None, _choice("mechanism", "The round's mechanism; solve --help lists them.", _ROUND)
    ] = None,
    separator: Annotated[
        list[str] | None, _reply("MARK", "What parts the cells: ';', tab or hospitals=comma.")
    ] = None,
    header_row: Annotated[
        list[str] | None, _reply("TABLE=N", "A header's row, as in doctors=3; 0 for none.")
    ] = None,
    last_row: Annotated[
        list[str] | None, _reply("TABLE=N", "A table's last row of data, as in doctors=40.")
    ] = None,
    column: Annotated[
        list[str] | None,
        _reply(
            "ROLE=X",
            "Gives the column with this header or letter a role, such as doctor, choice, "
            "hospital, capacity, floor, region or type. Repeatable.",
        ),
    ] = None,
    ignore_column: Annotated[
        list[str] | None, _reply("HEADER", "A column to pass over. Repeatable.")
    ] = None,
    doctors_layout: Annotated[str | None, _choice("doctors_layout", "The lists' layout")] = None,
    rankings_layout: Annotated[
        str | None, _choice("rankings_layout", "The rankings' layout: any of those but periods.")
    ] = None,
    doctors_values: Annotated[
        str | None, _choice("doctors_values", "What the doctors' figures are")
    ] = None,
    rankings_values: Annotated[
        str | None, _choice("rankings_values", "What the rankings' figures are")
    ] = None,
    priority_values: Annotated[
        str | None, _choice("priority_values", "What the priority's figures are")
    ] = None,
    scale: Annotated[
        str | None, _reply("WORDS", "Preferences in words, as in 'Yes > Maybe'.")
    ] = None,
    unlisted_value: Annotated[
        list[str] | None, _reply("V", 'A value that means "not this one". Repeatable.')
    ] = None,
    zero: Annotated[str | None, _choice("zero", "What a figure of 0 is")] = None,
    rename: Annotated[
        list[str] | None, _reply("OLD=NEW", "Read one name as another. Repeatable.")
    ] = None,
    duplicates: Annotated[str | None, _choice("duplicates", "Of rows with one name, keep")] = None,
    dates: Annotated[str | None, _choice("dates", "How 01/02/2027 is read")] = None,
    doctors_sheet: Annotated[str | None, _sheet("doctors")] = None,
    hospitals_sheet: Annotated[str | None, _sheet("hospitals")] = None,
    rankings_sheet: Annotated[str | None, _sheet("rankings")] = None,
    regions_sheet: Annotated[str | None, _sheet("regions")] = None,
    supervisors_sheet: Annotated[str | None, _sheet("supervisors")] = None,
    eligibility_sheet: Annotated[str | None, _sheet("eligibility")] = None,
    every_row: Annotated[
        bool, Option("--all", help="List every repair and inferred name, however many.")
    ] = False,
    as_json: options.AsJson = False,
    output: options.Output = None,
    unlisted: options.Unlisted = None,
    seed: options.Seed = None,
    encoding: options.Encoding = None,
) -> None:
    """Make a market file from spreadsheets, or from another tool's file.

    Example: floormatch import --doctors form.csv --capacity 12 -o market.yaml
    """
    from floormatch.cli.import_session import run_import
    from floormatch.importing.dialogue.request import Request

    request = Request(
        peer=peer,
        file=file,
        doctors=doctors,
        hospitals=hospitals,
        rankings=rankings,
        regions=regions,
        supervisors=supervisors,
        eligibility=eligibility,
        doctors_sheet=doctors_sheet,
        hospitals_sheet=hospitals_sheet,
        rankings_sheet=rankings_sheet,
        regions_sheet=regions_sheet,
        supervisors_sheet=supervisors_sheet,
        eligibility_sheet=eligibility_sheet,
        encoding=encoding,
        separator=tuple(separator or ()),
        header_row=tuple(header_row or ()),
        last_row=tuple(last_row or ()),
        doctors_layout=doctors_layout,
        rankings_layout=rankings_layout,
        column=tuple(column or ()),
        ignore_column=tuple(ignore_column or ()),
        keep_column=tuple(keep_column or ()),
        doctors_values=doctors_values,
        rankings_values=rankings_values,
        scale=scale,
        zero=zero,
        unlisted_value=tuple(unlisted_value or ()),
        rename=tuple(rename or ()),
        duplicates=duplicates,
        priority=priority,
        priority_values=priority_values,
        dates=dates,
        empty_lists=empty_lists,
        capacity=capacity,
        floor=floor,
        may_close=may_close,
        soft_floors=soft_floors,
        posts=posts,
        points=points,
        unlisted=unlisted,
        seed=seed,
        name=name,
        words=tuple(words or ()),
        mechanism=mechanism,
    )
    run_import(request, as_json, output, every_row)
