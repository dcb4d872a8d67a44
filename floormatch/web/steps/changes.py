"""Step 6: changes after publishing, which move as few as can be, and are seen before they count."""

from collections.abc import Callable
from itertools import takewhile

from floormatch.answers.solution import Solution
from floormatch.errors import InputError, count, listing
from floormatch.show.sentences.phrases import OUT_OF_TIME
from floormatch.show.views.changes import show_kept
from floormatch.web.pages.blocks import Blocks
from floormatch.web.round import edits
from floormatch.web.round.folder import MARKET, RESULTS
from floormatch.web.round.market_file import Edits, MarketFile
from floormatch.web.round.notes import Pending
from floormatch.web.round.published import RESULT, Published, frozen
from floormatch.web.round.round import Round
from floormatch.web.steps.conflicts import clash_in, pressed_mend
from floormatch.web.visit import Saving, Shown, Visit, out_of_date

_MOST_SUGGESTED = 5000
"""With more doctors than this, their names are not sent along for the browser to suggest."""
_CHOICES_ASKED = 5


def _latest(round_: Round) -> Published:
    if round_.latest is None:
        raise InputError("Nothing is published yet. Publish a result, and then change it here.")
    return round_.latest


def _changed_file(round_: Round) -> MarketFile:
    """The market file with the pending changes made."""
    return round_.file.after([edit for one in round_.notes.pending for edit in one.edits])


def _revision(round_: Round, file: MarketFile) -> Solution:
    round_.tell_progress("Seeing who would move")
    return file.keeping(_latest(round_).placements, move_up=round_.notes.move_up)


def show(round_: Round) -> Shown:
    file, notes, latest = round_.file, round_.notes, _latest(round_)
    solution, fault = None, None
    try:
        file = _changed_file(round_)
        if notes.pending or notes.move_up or round_.current is None:
            solution = _revision(round_, file)
    except InputError as error:  # the market may have been edited since the changes were asked for
        fault = error.message
    kept = Blocks(file.words)
    if solution and solution.assignment is not None:
        show_kept(kept, solution)
    market = file.market
    command = f"floormatch solve {MARKET} --keep {latest.folder}/{RESULT}"
    command += " --move-up" if notes.move_up else ""
    return round_.page(
        "changes.html",
        latest=latest,
        notes=notes,
        rules_changed=round_.current is None,
        solution=solution,
        fault=fault,
        clash=solution and clash_in(solution, file.words),
        kept=list(takewhile(lambda block: block.text, kept.blocks)),
        doctors=market.doctors if len(market.doctors) <= _MOST_SUGGESTED else (),
        hospitals=market.hospitals,
        type_names=list(file.data.get("types") or ()),
        by_lottery=market.lists.priority.source == "lottery",
        choices_asked=min(len(market.hospitals), _CHOICES_ASKED),
        commands=[f"{command} -o {RESULTS}/{latest.number + 1}/{RESULT}"],
    )


def _withdrawal(file: MarketFile, visit: Visit) -> tuple[str, Edits]:
    doctor = edits.known(visit.text("person"), file.market.doctors, file.words.doctor)
    return f"Withdraw {doctor}", edits.withdrawal(doctor)


def _newcomer(file: MarketFile, visit: Visit) -> tuple[str, Edits]:
    market, words = file.market, file.words
    if (name := visit.text("person").strip()) in market.withdrawn:
        return f"Bring {name} back, with the choices made before", [("withdrawn-", [name])]
    doctor = edits.new_name(name, (*market.doctors, *market.withdrawn), words.doctor)
    typed = filter(str.strip, visit.fields.get("choice", ()))
    choices = list(dict.fromkeys(edits.known(t, market.hospitals, words.hospital) for t in typed))
    if not choices:
        raise InputError(f"Give {doctor} at least one choice.")
    types = [name for name in file.data.get("types") or () if name in visit.fields.get("type", ())]
    label = f"Add {doctor}, who chooses {listing(choices)}"
    return label, edits.newcomer(file, doctor, choices, types)


def _seats(file: MarketFile, visit: Visit) -> tuple[str, Edits]:
    hospital = edits.known(visit.text("hospital"), file.market.hospitals, file.words.hospital)
    seats = edits.whole_number(visit.text("seats"), "Seats")
    return f"Give {hospital} {count(int(seats), 'seat')}", edits.seats(hospital, seats)


def _cancellation(file: MarketFile, visit: Visit) -> tuple[str, Edits]:
    hospital = edits.known(visit.text("hospital"), file.market.hospitals, file.words.hospital)
    return f"Cancel {hospital}", edits.cancellation(file, hospital)


_KINDS: dict[str, Callable[[MarketFile, Visit], tuple[str, Edits]]] = {
    "withdraw": _withdrawal,
    "add": _newcomer,
    "seats": _seats,
    "cancel": _cancellation,
}
"""For each kind of change, the function that gives its label and its edits."""


def add(round_: Round) -> Saving:
    """Add a change, or a mend of the changes, to those that are pending."""
    file, visit = _changed_file(round_), round_.visit
    if "mend" in visit.fields:
        mend = pressed_mend(visit, _revision(round_, file), file.words)
        label, changes = mend.action, mend.edits
    elif visit.text("kind") in _KINDS:
        label, changes = _KINDS[visit.text("kind")](file, visit)
    else:
        raise out_of_date()
    file.after(changes)  # which refuses a change that would leave the market unsound
    pending = [*round_.notes.pending, Pending(label=label, edits=list(changes))]
    return Saving("/changes", round_.notes.but(pending=pending).as_file())


def drop(round_: Round) -> Saving:
    """Take back a pending change."""
    pending = list(round_.notes.pending)
    del pending[round_.visit.index("change", pending)]
    return Saving("/changes", round_.notes.but(pending=pending).as_file())


def set_move_up(round_: Round) -> Saving:
    """Say whether the waiting list moves up into the free seats."""
    return Saving(
        "/changes", round_.notes.but(move_up=bool(round_.visit.text("move_up"))).as_file()
    )


def accept(round_: Round) -> Saving:
    """Write the changes to the market file, and publish the revised result."""
    file = _changed_file(round_)
    revision = _revision(round_, file)
    if revision.best_found:  # which the page has not shown
        raise InputError(OUT_OF_TIME)
    result = frozen(file, revision)
    notes = round_.notes.but(pending=[], move_up=False)
    return Saving("/publish", {**round_.amending_market(file), **notes.as_file()}, result)
