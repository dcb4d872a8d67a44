"""Every report of every agent, handed to a function from a market document to a matching."""

from itertools import permutations, product

from tests.twins.stability import hospitals_verdict


def lists_over(names, unlisted):
    sizes = [len(names)] if unlisted == "last" else range(len(names) + 1)
    return [list(order) for size in sizes for order in permutations(names, size)]


def doctors_can_gain(model, solve, group, short_lists=False):
    truthful, unlisted = solve(model.document), None if short_lists else model.unlisted["doctors"]
    for lists in product(lists_over(model.hospitals, unlisted), repeat=len(group)):
        reports = dict(zip(group, lists, strict=True))
        matching = solve(model.document | {"doctors": model.document["doctors"] | reports})
        if matching and all(model.prefers(d, matching[d], truthful[d]) for d in group):
            return True
    return False


def capacities_of(model, h):
    """From its floor, unless that is soft or a share, to its capacity; if its reserves fit."""
    spec = model.document["hospitals"][h]
    floor = 0 if spec.get("soft") or isinstance(spec.get("floor"), str) else model.own_floor[h]
    reserves = [own.get("reserve", 0) for own in spec.get("types", {}).values()]
    return [
        capacity
        for capacity in range(min(floor, model.capacity[h]), model.capacity[h] + 1)
        if sum(rounded_up(reserve, capacity) for reserve in reserves) <= capacity
    ]


def rounded_up(figure, capacity):
    return figure if isinstance(figure, int) else -(-int(figure[:-1]) * capacity // 100)


def hospital_verdict(model, solve, h):
    truthful, verdict = solve(model.document), "none"
    for ranking in lists_over(model.doctors, model.unlisted["hospitals"]):
        for capacity in capacities_of(model, h):
            report = {
                h: model.document["hospitals"][h] | {"capacity": capacity, "ranking": ranking}
            }
            matching = solve(model.document | {"hospitals": model.document["hospitals"] | report})
            staff = [d for d in model.doctors if matching and matching[d] == h]
            if (
                matching
                and all(model.acceptable(d, h) for d in staff)
                and set(staff) != set(model.staff(truthful, h))
            ):
                liking = hospitals_verdict(model, truthful, matching, [h])
                if liking == "blocked":
                    return "found"
                verdict = "depends" if liking == "depends" else verdict
    return verdict


def simple_reports(model, d, place, length_counts):
    order = model.lists[d]
    better = [h for h in order if model.prefers(d, h, place)]
    reports = [[h, *(other for other in order if other != h)] for h in better]
    if length_counts:
        reports += [order[:length] for length in range(len(order))]
        reports += [[h] for h in better]
    return reports


def gains_simply(model, solve, d, short_lists=False):
    place = solve(model.document)[d]
    length_counts = short_lists or model.unlisted["doctors"] == "unacceptable"
    for report in simple_reports(model, d, place, length_counts):
        matching = solve(model.document | {"doctors": model.document["doctors"] | {d: report}})
        if matching and model.prefers(d, matching[d], place):
            return True
    return False
