"""Rules that can't be met, whichever command found that."""

from collections.abc import Sized

from floormatch.answers.parts.conflict import Conflict
from floormatch.errors import listing
from floormatch.show.pages.page import Page
from floormatch.show.sentences.mends import mend_notes
from floormatch.show.sentences.own_rules import fixed_pairs, has_own_rules, own_rules_notes
from floormatch.show.sentences.phrases import RAISE_TIME_LIMIT, rule_name
from floormatch.show.sentences.words import Noun, Words, capital

_MOST = 40


def show_conflict(page: Page, conflict: Conflict | None) -> None:
    """Show which rules clash and why, and then the mends. None says that the time ran out."""
    if conflict is None:
        page.line("The rules can't be met.", "no")
        page.line("The time ran out before those that clash were found. " + RAISE_TIME_LIMIT)
        return
    rules = "rules" if conflict.ceilings or conflict.fixed or has_own_rules(conflict) else "floors"
    page.line(f"The {rules} can't be met.", "no")
    page.lines(_notes(page.words, conflict))
    if conflict.details:
        floors = ((rule_name(floor), floor.floor, floor.seats) for floor in conflict.details)
        page.table(["Floor", ">Minimum", ">Seats"], floors, _MOST)
    if conflict.ceiling_details:
        ceilings = ((rule_name(ceiling), ceiling.ceiling) for ceiling in conflict.ceiling_details)
        page.table(["Ceiling", ">Maximum"], ceilings, _MOST)
    page.paragraph(mend_notes(page.words, conflict, in_full=page.every_row))


def _notes(words: Words, conflict: Conflict) -> list[str]:
    """Sentences on which rules clash, and why."""
    if has_own_rules(conflict):
        return own_rules_notes(conflict)
    types = {floor.type for floor in conflict.details}
    doctor = words.counted.of_type(types.pop() if len(types) == 1 else None)
    cause = _cause(doctor, conflict)
    if words.has_posts and conflict.lacking in ("doctors", "willing doctors"):
        cause = (
            f"there are too few {conflict.lacking.replace('doctors', words.doctor.plural)}, "
            f"given their `posts` and that none has {words.hospital.a} twice"
        )
    notes = [f"{_claim(words, conflict)}: {cause}."]
    if short := conflict.short_of_doctors:
        who = f"Only {doctor.count(short.willing)}" if short.willing else f"No {doctor}"
        places = listing(short.hospitals)
        if len(short.hospitals) > 1:
            places = f"any of {places}"
        notes.append(f"{who} can go to {places}.")
    if (overall := conflict.short_by_overall or 0) > conflict.short_by:
        notes.append(f"All the market's floors together are {words.counted.count(overall)} short.")
    return notes


def _cause(doctor: Noun, conflict: Conflict) -> str:
    """The clause that says what is lacking. `doctor` names those whom the floors count."""
    typed = any(floor.type for floor in conflict.details)
    everyone = "" if typed else f" (the market has {conflict.doctors:,})"
    return {
        "seats": "there are too few seats",
        "room": "a ceiling leaves too little room",
        "doctors": f"there are too few {doctor.plural}{everyone}",
        "willing doctors": f"there are too few willing {doctor.plural}",
    }[conflict.lacking]


def _plural(noun: str, items: Sized) -> str:
    return noun if len(items) == 1 else f"{noun}s"


def _claim(words: Words, conflict: Conflict) -> str:
    """The clause that names the rules that clash, and says by how many doctors."""
    floors = listing(list(map(rule_name, conflict.details)))
    short = conflict.short_by
    if not (conflict.ceilings or conflict.fixed):
        one = len(conflict.floors) == 1
        subject = f"The floor of {floors} is" if one else f"Together, {floors} are"
        return f"{subject} {words.counted.count(short)} short"
    ceilings = listing(list(map(rule_name, conflict.ceiling_details)))
    pairs = fixed_pairs(conflict)
    parts = [
        f"the {_plural(noun, items)} of {names}"
        for noun, items, names in (
            ("floor", conflict.floors, floors),
            ("fixed pair", pairs, listing(pairs)),
            ("ceiling", conflict.ceilings, ceilings),
        )
        if items
    ]
    return f"{capital(', with '.join(parts))}, can't all hold, by {words.counted.count(short)}"
