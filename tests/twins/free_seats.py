"""Adaptive DA and moving up, the two ways to leave no wanted seat free, as their rules read."""

from itertools import combinations, product

from tests.twins.mechanisms import propose


def adaptive_da(model):
    def heads(matching, h):
        return list(matching.values()).count(h)

    def feasible_counts():
        """Where there are only ceilings, who would accept whom plays no part."""
        anyone = {key: value for key, value in model.document.items() if key != "forbidden"}
        specs = {h: dict(spec) for h, spec in anyone["hospitals"].items()}
        for spec in specs.values():
            spec.pop("eligible", None)
        free = type(model)(anyone | {"hospitals": specs, "unlisted": "last"})
        return {tuple(heads(m, h) for h in model.hospitals) for m in free.feasible}

    def is_stopped(matching, h):
        wanted = [heads(matching, other) + (other == h) for other in model.hospitals]
        return heads(matching, h) < model.capacity[h] and not any(
            all(a >= b for a, b in zip(counts, wanted, strict=True)) for counts in possible
        )

    def da_on_the_seats_left(doctors):
        def choose(offers):
            return [
                (d, h)
                for h in model.hospitals
                if h not in stopped
                for d in model.staff(dict(offers), h)[: model.capacity[h] - heads(final, h)]
            ]

        return propose({d: model.lists[d] for d in doctors}, choose)

    possible, final, stopped, admitted = feasible_counts(), dict(model.fixed), set(), []
    for d in [None, *(d for d in model.priority if d not in model.fixed)]:
        admitted += [d] if d else []
        present = final | da_on_the_seats_left(admitted)
        if newly := {h for h in model.hospitals if is_stopped(present, h)} - stopped:
            final, stopped, admitted = present, stopped | newly, []
    return present


def prefers_as_written(model, d, this, that):
    """Tied hospitals are equal, and so are all those that she leaves out."""
    is_higher = model.level(d, this) < model.level(d, that)
    return d not in model.fixed and model.acceptable(d, this) and is_higher


def single_moves(model, matching):
    """Each matching after one doctor has moved up alone: the first hospital first, by its order."""
    for h in model.hospitals:
        for d in model.order_of(h):
            if prefers_as_written(model, d, h, matching[d]) and matching | {d: h} in model.feasible:
                yield matching | {d: h}


def openings(model, matching):
    """Each matching in which some unplaced doctors have opened one closed hospital."""
    unplaced = [d for d, h in matching.items() if h is None]
    for h in model.closed(matching):
        for size in range(1, len(unplaced) + 1):
            for founders in combinations(unplaced, size):
                if (opened := matching | dict.fromkeys(founders, h)) in model.feasible:
                    yield opened


def after_single_moves(model, matching):
    while moved := next(single_moves(model, matching), None):
        matching = moved
    return matching


def moves_of_posts(model, matching):
    """For a `PostsModel`: each matching after one post, or a team's, has moved up."""
    alone = [[d] for d in model.doctors if not any(d in team for team in model.teams)]
    for h, party in product(model.hospitals, [*alone, *model.teams]):
        held = matching[party[0]]
        for source in [*held, None] if h not in held else ():
            after = tuple(x for x in model.hospitals if x == h or (x in held and x != source))
            gains = [model.level(d, source) - model.level(d, h) for d in party]
            moved = matching | dict.fromkeys(party, after)
            if min(gains) >= 0 < max(gains) and moved in model.feasible:
                yield moved


def openings_for_posts(model, matching):
    """The feasible matchings in which unfilled posts have opened one closed hospital."""
    for h, other in product(model.closed(matching), model.feasible):
        if other != matching and all({*other[d]} - {h} == {*matching[d]} for d in model.doctors):
            yield other
