"""Step 2: the tables as grids, the import's questions, its read-back and its doubts."""

from collections.abc import Iterable, Sequence
from dataclasses import fields

from floormatch.errors import InputError, count
from floormatch.importing.dialogue.questions import Picking, Question
from floormatch.importing.dialogue.request import Request
from floormatch.importing.dialogue.settings import CHOICES, REPEATABLE, TABLES
from floormatch.messages import Setting
from floormatch.show.views.imports import account, repair_lines
from floormatch.web.pages.controls import label_of
from floormatch.web.pages.paging import paged
from floormatch.web.round.edits import whole_number
from floormatch.web.round.folder import MARKET
from floormatch.web.round.round import Round
from floormatch.web.steps.attempt import Attempt, attempt_in, digest_of, import_command
from floormatch.web.steps.grid import Grid
from floormatch.web.visit import Saving, Shown, Visit, out_of_date

_PATHS = ("peer", "file", *TABLES)
"""The settings that name files, which the browser may never give."""
_IN_THE_GRID = ("column", "ignore_column", "keep_column", "header_row", "last_row")
_IN_LATER_STEPS = ("mechanism",)
_FURTHER = {
    one.name: one
    for one in fields(Request)
    if one.name not in (*_PATHS, *_IN_THE_GRID, *_IN_LATER_STEPS) and "_sheet" not in one.name
}
"""Every other setting of an import has a control under `More settings`."""
_CHOICES = {**CHOICES, "unlisted": ("unacceptable", "last")}
_COLUMNS_ON_A_PAGE = 60
_MOST_QUESTIONS = 20


def show(round_: Round) -> Shown:
    attempt, notes = attempt_in(round_), round_.notes
    request = notes.request()
    grids = [Grid(attempt, request, table) for table in attempt.tables]
    answer = attempt.answer
    return round_.page(
        "check.html",
        attempt=attempt,
        questions=attempt.questions[:_MOST_QUESTIONS],
        grids=[(g, paged(g.columns, _COLUMNS_ON_A_PAGE, round_.visit, g.table)) for g in grids],
        account=list(account(attempt.words, answer, every_name=False)) if answer else [],
        repairs=list(repair_lines(answer.repairs, every_one=False)) if answer else [],
        asks_words=not request.nouns and not round_.folder.has(MARKET),
        seen=notes.seen,
        values=request.as_dict(),
        told=[(i, one) for i, one in enumerate(request.settings()) if one.name not in _PATHS],
        further={name: _kind_of_control(name) for name in _FURTHER},
        choices=_CHOICES,
        replaces_edits=_replaces_edits(round_, attempt),
        commands=[import_command(request)],
    )


def _kind_of_control(name: str) -> str:
    """`menu`, `several`, `tick`, `number` or `text`."""
    if name in _CHOICES:
        return "menu"
    if name in REPEATABLE:
        return "several"
    kinds: dict[object, str] = {bool: "tick", int | None: "number"}
    return kinds.get(_FURTHER[name].type, "text")


def _replaces_edits(round_: Round, attempt: Attempt) -> bool:
    """Whether going on would replace a market that is not just what the last import wrote."""
    old, last = round_.folder.read(MARKET), round_.notes.imported
    if not (attempt.market and old):
        return False
    return last not in (digest_of(old), digest_of(attempt.market))


def _saving(round_: Round, settings: Iterable[Setting]) -> Saving:
    return Saving("/check", round_.notes.with_settings(settings).as_file())


def reply(round_: Round) -> Saving:
    """Add the settings of a reply to a question."""
    questions = attempt_in(round_).questions
    question = questions[round_.visit.index("question", questions)]
    return _saving(round_, [*round_.notes.request().settings(), *_reply(round_.visit, question)])


def _reply(visit: Visit, question: Question) -> Sequence[Setting]:
    if question.picking:
        return _picked(visit, question.picking)
    if question.wants_number:
        name = question.replies[0].settings[0].name
        return [Setting(name, int(whole_number(visit.text("number"), "The seats")))]
    return question.replies[visit.index("reply", question.replies)].settings


def _picked(visit: Visit, picking: Picking) -> Sequence[Setting]:
    """The settings for the items that were given a number, in the order of those numbers."""
    numbers = {index: visit.number(f"item-{index}") for index in range(len(picking.items))}
    picked = sorted((index for index in numbers if numbers[index]), key=numbers.__getitem__)
    if not picked:
        raise InputError("Write 1 beside the first that you mean, 2 beside the next, and so on.")
    return picking.settings_for(picked)


def set_table(round_: Round) -> Saving:
    """Take the roles that were chosen above a table's columns, and where the table lies."""
    visit, attempt = round_.visit, attempt_in(round_)
    table = visit.text("table")
    if table not in attempt.tables:
        raise out_of_date()
    grid = Grid(attempt, round_.notes.request(), table)
    chosen = {
        column.index: visit.text(name)
        for column in grid.columns
        if (name := f"column-{column.index}") in visit.fields and visit.text(name) != column.stated
    }
    if not set(chosen.values()) <= {"", *grid.menu}:
        raise out_of_date()
    settings = grid.settings_with(chosen)
    for name in ("header_row", "last_row"):
        if name in visit.fields and (row := visit.text(name).strip()) != grid.stated_row(name):
            settings = [one for one in settings if not _states_row(one, name, table)]
            settings += [Setting(name, f"{table}={row}")] if row else []
    if "sheet" in visit.fields:
        settings.append(Setting(f"{table}_sheet", visit.text("sheet") or None))
    return _saving(round_, settings)


def _states_row(setting: Setting, name: str, table: str) -> bool:
    """Whether the setting is the table's `header_row` or `last_row`, as `name` says."""
    return setting.name == name and (str(setting.value).rpartition("=")[0] or "doctors") == table


def set_settings(round_: Round) -> Saving:
    """Take the controls under `More settings`. One that holds several values gains the new one."""
    visit = round_.visit
    settings = round_.notes.request().settings()
    for name in _FURTHER.keys() & visit.fields.keys():
        text, kind = visit.text(name).strip(), _kind_of_control(name)
        if kind == "tick":
            settings.append(Setting(name, bool(text)))
        elif kind == "number" and text:
            settings.append(Setting(name, int(whole_number(text, label_of(name, round_.words)))))
        elif text or kind != "several":
            settings.append(Setting(name, text or None))
    return _saving(round_, settings)


def set_words(round_: Round) -> Saving:
    """Take what the round calls its doctors and its hospitals."""
    typed = {term: round_.visit.text(term).strip() for term in ("doctor", "hospital")}
    if any("," in word for word in typed.values()):
        raise InputError("Write one word in each box, such as pupil, with no comma.")
    stated = [Setting("words", f"{term}={word}") for term, word in typed.items() if word]
    return _saving(round_, [*round_.notes.request().settings(), *stated])


def forget(round_: Round) -> Saving:
    """Take back one setting."""
    settings = round_.notes.request().settings()
    del settings[round_.visit.index("setting", settings)]
    return _saving(round_, settings)


def note_doubts(round_: Round) -> Saving:
    """Note which doubts were looked at; then carry out the mend of one, or write the market."""
    visit, attempt = round_.visit, attempt_in(round_)
    ticked = visit.fields.get("seen", ())
    notes = round_.notes.but(seen=[one.digest for one in attempt.doubts if one.digest in ticked])
    if "mend" in visit.fields:
        mend = attempt.doubts[visit.index("mend", attempt.doubts)].settings
        notes = notes.with_settings([*notes.request().settings(), *mend])
    if "accept" not in visit.fields:
        return Saving("/check", notes.as_file())
    if attempt.market is None:
        raise InputError("The tables can't be read yet. Settle what this page asks first.")
    if unseen := len(attempt.doubts) - len(notes.seen):
        raise InputError(f"Look at each doubt, and tick it: {count(unseen, 'doubt')} to go.")
    notes = notes.but(imported_with=notes.settings)
    if notes.imported == digest_of(attempt.market) and round_.folder.has(MARKET):
        return Saving("/rules", notes.as_file())  # the rules keep whatever was done to them since
    market = round_.replacing_market(attempt.market, keep_old=_replaces_edits(round_, attempt))
    notes = notes.but(imported=digest_of(attempt.market), priority={}, pending=[])
    return Saving("/rules", {**market, **notes.as_file()})
