"""Definition 1, its variants and Pareto efficiency, over every matching and every coalition."""

from itertools import combinations

VERDICTS = ["stable", "depends", "blocked"]
CONSENSUAL = ("floor-respecting", "strong", "pairwise")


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


def shares_are_kept(model, old, new):
    """Under a ceiling that is full, no hospital raises its count of those whom it counts."""
    return all(
        sum(new[d] == h for d in rule.doctors) <= sum(old[d] == h for d in rule.doctors)
        for rule in model.rules
        if rule.ceiling == model.count(rule, old)
        for h in rule.hospitals
    )


def coalition_verdict(model, old, new, hospitals, notion):
    """The coalition is these hospitals and their new staffs, as (i) and (ii) force it to be."""
    members = [d for d in model.doctors if new[d] in hospitals]
    outsiders = [d for d in model.doctors if d not in members and new[d] != old[d]]
    gainers = [d for d in members if model.prefers(d, new[d], old[d])]
    if not gainers or any(new[d] != old[d] and d not in gainers for d in members):
        return "stable"
    if notion in CONSENSUAL and any(
        new[d] is not None or old[d] not in hospitals for d in outsiders
    ):
        return "stable"
    if notion in ("floor-respecting", "pairwise") and not shares_are_kept(model, old, new):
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


def closing_stands(model, old, new):
    """What `old` leaves closed stays empty, and the other hospitals meet their own floors."""
    closed = model.closed(old)
    own = [rule for rule in model.rules if rule.own and rule.name not in closed]
    return not {*closed} & {*new.values()} and all(model.count(r, new) >= r.floor for r in own)


def rivals(model, old):
    return [new for new in model.feasible if closing_stands(model, old, new)]


def worst(verdicts):
    found = "stable"
    for one in verdicts:
        if (found := max(found, one, key=VERDICTS.index)) == "blocked":
            break
    return found


def verdict(model, old, notion="floor-respecting"):
    return worst(verdict_against(model, old, new, notion) for new in rivals(model, old))


def minimal(old, blocking):
    """Those of these matchings whose moves from `old` include all the moves of no other."""
    moves = [new.items() - old.items() for new in blocking]
    pairs = zip(blocking, moves, strict=True)
    return [new for new, own in pairs if not any(other < own for other in moves)]


def distances(graph, start):
    """The fewest arcs from `start` to each node to which a path leads."""
    found = {start: 0}
    for steps in range(1, len(graph)):
        found = {other: steps for node in found for other in graph[node]} | found
    return found


def welcome_moves(model, old):
    """Each (doctor, hospital, result) of a pair that would block if there were only capacities."""
    for d in model.doctors:
        for h in model.hospitals:
            if (
                h not in model.closed(old)
                and model.acceptable(d, h)
                and model.prefers(d, h, old[d])
            ):
                staff = model.staff(old, h)
                movable = [other for other in staff if other not in model.fixed]
                if len(staff) < model.capacity[h]:
                    yield d, h, old | {d: h}
                elif movable and model.dominates(h, [d], movable[-1:]):
                    yield d, h, old | {d: h, movable[-1]: None}


def unblocked_by_pairs(model):
    """The matchings that the simplest pairs don't block, which are the hard ones to judge."""
    return [
        old
        for old in model.feasible
        if not any(
            model.meets_rules(new)
            and shares_are_kept(model, old, new)
            and closing_stands(model, old, new)
            and new in model.feasible
            for _, _, new in welcome_moves(model, old)
        )
    ]


def envious(model, matching):
    return {d for d, _ in envy(model, matching)}


def envy(model, matching):
    """Each doctor and hospital that she prefers, and which holds someone whom it likes less."""
    return {
        (d, h)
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
        if model.prefers(d, h, old[d])
        and (new := old | {d: h}) in model.feasible
        and closing_stands(model, old, new)
    }


def missed(model, old):
    """Each closed hospital whose own floors could be met by doctors who prefer it."""
    found = {}
    for h in model.closed(old):
        keen = [d for d in model.doctors if model.acceptable(d, h) and model.prefers(d, h, old[d])]
        own = [rule for rule in model.rules if rule.own and rule.name == h]
        staffs = (s for n in range(model.capacity[h]) for s in combinations(keen, n + 1))
        if any(all(len({*s} & {*r.doctors}) >= r.floor for r in own) for s in staffs):
            found[h] = keen
    return found


class AsWritten:
    """Pareto efficiency on a document with ties; `model` is the same market without them."""

    def __init__(self, model, document):
        self.model, self.document = model, document

    @staticmethod
    def _tier(name, entries):
        ties = [entry if isinstance(entry, list) else [entry] for entry in entries]
        return next((n for n, tie in enumerate(ties) if name in tie), len(ties))

    def _place(self, d, h):
        return 99 if h is None else self._tier(h, self.document["doctors"][d])

    def _staff(self, matching, h):
        regions = [r for r in self.document.get("regions", {}).values() if h in r["hospitals"]]
        owners = [self.document["hospitals"][h], *regions]
        ranking = next((owner["ranking"] for owner in owners if "ranking" in owner), [])
        priority, listed = self.document.get("priority"), len(ranking)
        priority = priority if isinstance(priority, list) else []
        tiers = ((d, self._tier(d, ranking)) for d in matching if matching[d] == h)
        return sorted(n if n < listed else n + self._tier(d, priority) for d, n in tiers)

    def verdict_against(self, old, new):
        def dominates(staff, other):
            pairs = zip(staff, other, strict=False)
            return len(staff) >= len(other) and all(a <= b for a, b in pairs)

        places = [(self._place(d, old[d]), self._place(d, new[d])) for d in old]
        staffs = [(self._staff(old, h), self._staff(new, h)) for h in self.model.hospitals]
        changed = [(before, after) for before, after in staffs if before != after]
        if any(a > b for b, a in places) or any(dominates(b, a) for b, a in changed):
            return "stable"
        if not changed and all(a == b for b, a in places):
            return "stable"
        return "blocked" if all(dominates(a, b) for b, a in changed) else "depends"
