"""Rules that can't be met, whichever command found that."""

from collections.abc import Sized

from floormatch.answers.parts.conflict import Conflict
from floormatch.errors import listing
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import RAISE_TIME_LIMIT, rule_name
from floormatch.show.sentences.words import Words, capital

_MOST = 40


def show_conflict(page: Page, conflict: Conflict | None) -> None:
    if conflict is None:
        page.line("The rules can't be met.", "no")
        page.line("The time ran out before those that clash were found. " + RAISE_TIME_LIMIT)
        return
    page.line(
        f"The {'rules' if conflict.ceilings or conflict.fixed else 'floors'} can't be met.", "no"
    )
    page.lines(_notes(page.words, conflict))
    if conflict.details:
        floors = ((rule_name(floor), floor.floor, floor.seats) for floor in conflict.details)
        page.table(["Floor", ">Minimum", ">Seats"], floors, _MOST)
    if conflict.ceiling_details:
        ceilings = ((rule_name(ceiling), ceiling.ceiling) for ceiling in conflict.ceiling_details)
        page.table(["Ceiling", ">Maximum"], ceilings, _MOST)


def _notes(words: Words, conflict: Conflict) -> list[str]:
    """Sentences on which rules clash, why, and what would mend it."""
    types = {floor.type for floor in conflict.details}
    doctor = words.doctor.of_type(types.pop() if len(types) == 1 else None)
    typed = any(floor.type for floor in conflict.details)
    everyone = "" if typed else f" (the market has {conflict.doctors:,})"
    cause, mend = {
        "seats": ("there are too few seats", "Raise a capacity"),
        "room": ("a ceiling leaves too little room", "Raise a ceiling"),
        "doctors": (f"there are too few {doctor.plural}{everyone}", f"Add {doctor.plural}"),
        "willing doctors": (f"there are too few willing {doctor.plural}", "Ask for longer lists"),
    }[conflict.lacking]
    notes = [f"{_claim(words, conflict)}: {cause}."]
    if short := conflict.short_of_doctors:
        who = f"Only {doctor.count(short.willing)}" if short.willing else f"No {doctor}"
        places = listing(short.hospitals)
        places = f"any of {places}" if len(short.hospitals) > 1 else places
        notes.append(f"{who} can go to {places}.")
    mends = [mend]
    if conflict.floors:
        mends.append("lower a floor")
    if conflict.fixed:
        mends.append("drop a fixed pair")
    notes.append(f"{', '.join(mends[:-1])}, or {mends[-1]}.")
    if conflict.closing_would_help:
        notes.append(
            f"Or let {words.hospital.plural} close: with `may_close: true` on each that has a "
            "floor, the rules can be met."
        )
    if (overall := conflict.short_by_overall or 0) > conflict.short_by:
        notes.append(f"All the market's floors together are {words.doctor.count(overall)} short.")
    return notes


def _plural(noun: str, items: Sized) -> str:
    return noun if len(items) == 1 else f"{noun}s"


def _claim(words: Words, conflict: Conflict) -> str:
    """The clause that names the rules that clash, and says by how many doctors."""
    floors = listing(list(map(rule_name, conflict.details)))
    short = conflict.short_by
    if not (conflict.ceilings or conflict.fixed):
        one = len(conflict.floors) == 1
        subject = f"The floor of {floors} is" if one else f"Together, {floors} are"
        return f"{subject} {words.doctor.count(short)} short"
    ceilings = listing(list(map(rule_name, conflict.ceiling_details)))
    pairs = listing([f"{doctor} at {hospital}" for doctor, hospital in conflict.fixed.items()])
    parts = [
        f"the {_plural(noun, items)} of {names}"
        for noun, items, names in (
            ("floor", conflict.floors, floors),
            ("fixed pair", conflict.fixed, pairs),
            ("ceiling", conflict.ceilings, ceilings),
        )
        if items
    ]
    return f"{capital(', with '.join(parts))}, can't all hold, by {words.doctor.count(short)}"
