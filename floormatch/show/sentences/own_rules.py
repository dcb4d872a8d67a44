"""A conflict in sentences, where loads, slots, teams or groups kept apart are part of it."""

from collections.abc import Iterator

from floormatch.answers.parts.conflict import Conflict
from floormatch.errors import count, listing
from floormatch.show.sentences.phrases import rule_name

_MOST_OF_A_KIND = 8


def has_own_rules(conflict: Conflict) -> bool:
    """Whether the conflict has a rule that is on particular doctors."""
    return any((conflict.loads, conflict.slots, conflict.teams, conflict.apart))


def fixed_pairs(conflict: Conflict) -> list[str]:
    """Each fixed pair of the conflict: `ada at city`."""
    posts = conflict.fixed_posts or {doctor: [place] for doctor, place in conflict.fixed.items()}
    return [f"{doctor} at {hospital}" for doctor, own in posts.items() for hospital in own]


def own_rules_notes(conflict: Conflict) -> list[str]:
    """A lead, and an item for each rule that is part of the conflict."""
    items = [*_demands(conflict), *_limits(conflict)]
    claim = "This can't hold" if len(items) == 1 else "These can't all hold"
    return [f"{claim}, with the lists and the seats as they are:", *(f"- {one}" for one in items)]


def _demands(conflict: Conflict) -> Iterator[str]:
    """The sentences on what must be filled."""
    if conflict.details:
        floors = "floor" if len(conflict.details) == 1 else "floors"
        yield f"The {floors} of {listing(list(map(rule_name, conflict.details)))} must be met."
    by_floor: dict[int, list[str]] = {}
    for load in conflict.loads:
        by_floor.setdefault(load.floor, []).append(load.doctor)
    for floor, doctors in by_floor.items():
        each = " each" if len(doctors) > 1 else ""
        yield f"{listing(doctors)} must{each} have at least {count(floor, 'post')}."
    if pairs := fixed_pairs(conflict):
        yield f"Fixed: {listing(pairs)}."


def _limits(conflict: Conflict) -> Iterator[str]:
    """The sentences on what stands in the way."""
    if conflict.ceiling_details:
        ceilings = "ceiling" if len(conflict.ceiling_details) == 1 else "ceilings"
        names = listing(list(map(rule_name, conflict.ceiling_details)))
        yield f"The {ceilings} of {names} must be kept."
    slots = [
        f"{listing(one.doctors)} may have at most {count(one.per_doctor, 'post')}"
        f"{' each' if len(one.doctors) > 1 else ''} in {one.region}."
        for one in conflict.slots
    ]
    yield from _first_few(slots, "`per_doctor`")
    teams = [f"{listing(team)} must be together." for team in conflict.teams]
    yield from _first_few(teams, "`together`")
    groups = [
        f"{listing(one.doctors)} must be apart, at {listing(one.hospitals)}."
        for one in conflict.apart
    ]
    yield from _first_few(groups, "`apart`")


def _first_few(sentences: list[str], key: str) -> Iterator[str]:
    yield from sentences[:_MOST_OF_A_KIND]
    if len(sentences) > _MOST_OF_A_KIND:
        yield f"There are {len(sentences) - _MOST_OF_A_KIND:,} more of {key}."
