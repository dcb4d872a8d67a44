"""Definition 1, its variants and Pareto efficiency, over every matching and every coalition."""

from itertools import combinations

VERDICTS = ["stable", "depends", "blocked"]


def hospitals_verdict(model, old, new, hospitals):
    """Whether these hospitals all like `new` at least as much: always, possibly or never."""
    verdict = "blocked"
    for h in hospitals:
        before, after = model.staff(old, h), model.staff(new, h)
        if not model.dominates(h, after, before):
            if model.dominates(h, before, after):
                return "stable"
            verdict = "depends"
    return verdict


def coalition_verdict(model, old, new, hospitals, notion):
    """The coalition is these hospitals and their new staffs, as (i) and (ii) force it to be."""
    members = [d for d in model.doctors if new[d] in hospitals]
    outsiders = [d for d in model.doctors if d not in members and new[d] != old[d]]
    gainers = [d for d in members if model.prefers(d, new[d], old[d])]
    if not gainers or any(new[d] != old[d] and d not in gainers for d in members):
        return "stable"
    if notion in ("floor-respecting", "pairwise") and any(new[d] is not None for d in outsiders):
        return "stable"
    if notion == "no-firing" and any(new[d] is None for d in outsiders):
        return "stable"
    if notion == "pairwise" and (
        len(gainers) > 1 or len(outsiders) > 1 or any(old[d] != new[gainers[0]] for d in outsiders)
    ):
        return "stable"
    return hospitals_verdict(model, old, new, hospitals)


def verdict_against(model, old, new, notion):
    if notion == "pareto":
        if new == old or any(model.prefers(d, old[d], new[d]) for d in model.doctors):
            return "stable"
        return hospitals_verdict(model, old, new, model.hospitals)
    hiring = sorted({new[d] for d in model.doctors if new[d] not in (None, old[d])})
    coalitions = (c for size in range(len(hiring)) for c in combinations(hiring, size + 1))
    verdicts = (coalition_verdict(model, old, new, c, notion) for c in coalitions)
    return max(verdicts, key=VERDICTS.index, default="stable")


def verdict(model, old, notion="floor-respecting"):
    worst = "stable"
    for new in model.feasible:
        worst = max(worst, verdict_against(model, old, new, notion), key=VERDICTS.index)
        if worst == "blocked":
            break
    return worst


def welcome_moves(model, old):
    """Each (doctor, hospital, result) of a pair that would block if there were no floors."""
    for d in model.doctors:
        for h in model.hospitals:
            if model.acceptable(d, h) and model.prefers(d, h, old[d]):
                staff = model.staff(old, h)
                if len(staff) < model.capacity[h]:
                    yield d, h, old | {d: h}
                elif staff and model.dominates(h, [d], staff[-1:]):
                    yield d, h, old | {d: h, staff[-1]: None}


def unblocked_by_pairs(model):
    return [
        old
        for old in model.feasible
        if not any(model.meets_floors(new) for _, _, new in welcome_moves(model, old))
    ]


def envious(model, matching):
    return {
        d
        for d in model.doctors
        for other, h in matching.items()
        if h is not None
        and model.acceptable(d, h)
        and model.prefers(d, h, matching[d])
        and model.dominates(h, [d], [other])
    }


def claiming_free_seat(model, old):
    return {
        d
        for d in model.doctors
        for h in model.hospitals
        if model.prefers(d, h, old[d]) and (old | {d: h}) in model.feasible
    }
