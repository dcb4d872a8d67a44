"""What each reason in a letter asserts of the market, checked by enumeration.

`CLAIMS` has one function for each `reason`. `check_letter` holds a doctor's whole account to them,
and to what the last paragraph of her letter says.
"""

import re
from dataclasses import dataclass
from functools import cached_property

from tests.twins import ceilings, mechanisms, optimal
from tests.twins.model import Model
from tests.twins.reserves import Larger

BY_RANK_UNDER_CEILINGS = ("two-stage", "max-cutoff", "plda")


@dataclass
class Round:
    """A result. `model` has its ties broken, and `written` is the document that has them."""

    model: Model
    written: dict
    matching: dict
    mechanism: str | None = None
    stage: dict | None = None
    published: dict | None = None
    """The places of an earlier result that it revises."""

    @cached_property
    def closed(self):
        if self.mechanism in ("da", "hospital-da"):
            return []
        return self.model.closed(self.matching)

    @cached_property
    def closed_first(self):
        """What closes before a mechanism runs that doesn't decide that for itself."""
        if self.mechanism in (None, "da", "hospital-da", *optimal.AIMS) or self.revised:
            return self.closed
        if not self.model.may_close:
            return []
        return self.model.closed(optimal.optimum("min-rank", self.model, self.written["doctors"]))

    @cached_property
    def reserve_of(self):
        """The type of the reserve in which each doctor sits, or None."""
        if "reserves" not in self.written:
            return dict.fromkeys(self.matching)
        seated = Larger(self.model.document).seated(self.matching)
        return {d: (part and part.split("/")[1]) or None for d, part in seated.items()}

    def is_favoured(self, d, holder):
        """Whether the holder's seat is reserved for a type that the doctor has."""
        return d in self.model.types.get(self.reserve_of[holder], ())

    @property
    def revised(self):
        return self.published is not None

    def stays(self, d):
        return self.matching[d] is not None and (self.published or {}).get(d) == self.matching[d]

    def meets_rules(self, matching):
        """Whether it is feasible with the same hospitals open, each held to its own floors."""
        model = self.model
        own = [rule for rule in model.rules if rule.own and rule.name not in self.closed_first]
        return (
            matching in model.feasible
            and set(self.closed_first).isdisjoint(matching.values())
            and all(model.count(rule, matching) >= rule.floor for rule in own)
        )


class Case:
    """One doctor, one hospital that she missed, and the places that her reason speaks of."""

    def __init__(self, round_, entry, said):
        self.round, self.model, self.said = round_, round_.model, said
        self.d, self.h = entry.doctor, said.hospital
        self.at_turn = entry.remaining_at_turn is not None
        self.places = places_before(round_, self.d) if self.at_turn else round_.matching
        self.rank = lambda d, h=self.h: self.model.order_of(h).index(d) + 1
        staff = [d for d, h in self.places.items() if h == self.h]
        self.admitted = [d for d in staff if d not in self.model.fixed]
        self.lower = [d for d in self.admitted if self.claim(d, d) > self.claim(self.d, d)]
        """Those whose seats put her before them."""
        self.free = len(staff) < self.model.capacity[self.h]

    def claim(self, d, holder):
        return not self.round.is_favoured(d, holder), self.rank(d)

    @property
    def moves(self):
        """The places if she took a free seat, or that of each doctor whom it ranks lower."""
        alone = self.places | {self.d: self.h}
        displacing = [] if self.at_turn else [alone | {other: None} for other in self.lower]
        if self.round.mechanism in optimal.AIMS and self.d not in (self.round.published or {}):
            displacing = []
        return [alone, *displacing] if self.free else displacing

    @property
    def completions(self):
        """Each way in which those after her could have chosen, had she gone there."""
        so_far = self.places | {self.d: self.h}
        capped = [rule for rule in self.model.rules if rule.ceiling is not None]
        return [
            way
            for way in self.model.matchings
            if so_far.items() <= way.items()
            and all(self.model.count(rule, way) <= rule.ceiling for rule in capped)
            and set(self.round.closed_first).isdisjoint(way.values())
        ]


def places_before(round_, d):
    """The places that had been given when a stage 2 doctor's turn came."""
    place, stage = round_.model.priority.index, round_.stage
    return {x: h for x, h in round_.matching.items() if stage[x] < 2 or place(x) < place(d)}


def rule_named(model, named):
    (rule,) = (
        rule
        for rule in model.rules
        if (rule.name, rule.type, rule.own) == (named.name, named.type, named.kind == "hospital")
    )
    return rule


def meets(model, floor, matching):
    """Whether the matching meets a floor that an explanation names, whose figure must be right."""
    places = list(matching.values())
    if floor.kind == "most":
        assert floor.floor == sum(h is not None for h in model.feasible[0].values())
        return len(places) - places.count(None) >= floor.floor
    if floor.entry:
        hospitals, least = model.any_of[floor.entry - 1][floor.name]
        assert least == floor.floor
        return sum(map(places.count, hospitals)) >= least
    rule = rule_named(model, floor)
    assert rule.floor == (floor.floor if floor.level is None else floor.level)
    return model.count(rule, matching) >= rule.floor


def exceeds(model, ceiling, matching):
    rule = rule_named(model, ceiling)
    assert rule.ceiling == ceiling.ceiling
    return model.count(rule, matching) > rule.ceiling


def forbidden(case):
    assert case.h in case.model.document["forbidden"][case.d]


def ineligible(case):
    assert list(case.said.eligible) == case.model.document["hospitals"][case.h]["eligible"]
    assert not any(case.d in case.model.types[name] for name in case.said.eligible)


def unacceptable(case):
    assert case.d not in case.model.rankings[case.h]


def closed(case):
    assert case.h in case.round.closed_first
    assert case.h not in case.round.matching.values()


def no_seats(case):
    assert case.model.capacity[case.h] == 0


def fixed_seats(case):
    assert list(case.model.fixed.values()).count(case.h) == case.model.capacity[case.h] > 0


def filled(case):
    assert case.admitted
    assert not case.free
    assert not case.lower
    assert max(map(case.rank, case.admitted)) < case.rank(case.d)
    assert case.said.fixed_seats == case.model.capacity[case.h] - len(case.admitted)


def reserved(case):
    """It is full, and all whom it ranks below her have reserves of types that she lacks."""
    below = [d for d in case.admitted if case.rank(d) > case.rank(case.d)]
    assert below
    assert not case.free
    assert not case.lower
    assert {case.round.reserve_of[d] for d in below} <= {one.type for one in case.said.reserves}


def filled_before_turn(case):
    assert case.at_turn
    assert not case.free
    assert case.lower


def stopped_by_rules(case):
    """Every seat that she might have taken breaks a named rule, and every named rule is broken."""
    model, said = case.model, case.said
    floors = [*said.kept_for, *said.floors]
    assert case.moves
    for move in case.moves:
        assert not case.round.meets_rules(move)
        assert any(exceeds(model, ceiling, move) for ceiling in said.ceilings) or not all(
            meets(model, floor, move) for floor in floors
        )
    for ceiling in said.ceilings:
        assert any(exceeds(model, ceiling, move) for move in case.moves)
    for floor in floors:
        assert not all(meets(model, floor, move) for move in case.moves)


def out_of_reach(case):
    """Had she gone there at her turn, no later choices could have met the named floors."""
    model, named = case.model, [*case.said.kept_for, *case.said.floors]
    assert named
    assert not any(meets(model, floor, case.places) for floor in named)
    always = [floor for floor in named if not floor.entry]
    entries = {floor.entry for floor in named} - {None}
    alternatives = [[floor for floor in named if floor.entry == entry] for entry in entries] or [[]]
    assert case.completions
    for way in case.completions:
        assert not any(all(meets(model, f, way) for f in always + one) for one in alternatives)


def ceiling(case):
    assert case.said.ceilings
    if case.free:
        alone = case.places | {case.d: case.h}
        assert all(exceeds(case.model, one, alone) for one in case.said.ceilings)
    stopped_by_rules(case)


def kept_for_type(case):
    assert case.said.kept_for
    if case.at_turn:
        out_of_reach(case)
    else:
        assert not case.free
        stopped_by_rules(case)


def needed_for_floors(case):
    assert case.said.floors
    if case.at_turn:
        out_of_reach(case)
    else:
        stopped_by_rules(case)


def free_seat(case):
    assert case.free
    assert case.round.meets_rules(case.moves[0])


def passed_over(case):
    alone = case.places | {case.d: case.h}
    assert any(case.round.meets_rules(alone | {other: None}) for other in case.lower)


def aim(case):
    """No result that puts her there is better. An equal one costs a doctor before her."""
    round_, model, written = case.round, case.model, case.round.written["doctors"]
    assert round_.mechanism in optimal.AIMS
    published = {d: round_.matching[d] for d in round_.published or {} if round_.matching[d]}

    def score(matching):
        return optimal.score(round_.mechanism, model, written, matching)

    def level(matching, d):
        return optimal.choice(written[d], matching[d]) or 98 + (matching[d] is None)

    before = model.priority[: model.priority.index(case.d)]
    for rival in model.feasible:
        if (published | {case.d: case.h}).items() <= rival.items():
            assert score(rival) >= score(round_.matching)
            gains = level(rival, case.d) < level(round_.matching, case.d)
            if gains and score(rival) == score(round_.matching):
                assert any(level(rival, d) > level(round_.matching, d) for d in before)


def places_kept(case):
    """She has her published place, or all whom she might replace do."""
    replaceable = case.lower or case.admitted
    assert case.round.revised
    assert case.round.stays(case.d) or (replaceable and all(map(case.round.stays, replaceable)))


CLAIMS = {
    "forbidden": forbidden,
    "ineligible": ineligible,
    "unacceptable": unacceptable,
    "closed": closed,
    "no-seats": no_seats,
    "fixed-seats": fixed_seats,
    "filled": filled,
    "filled-before-turn": filled_before_turn,
    "reserved": reserved,
    "ceiling": ceiling,
    "kept-for-type": kept_for_type,
    "needed-for-floors": needed_for_floors,
    "free-seat": free_seat,
    "passed-over": passed_over,
    "aim": aim,
    "places-kept": places_kept,
}


def check_facts(case):
    """The figures and rules that go with any reason."""
    model, said = case.model, case.said
    assert said.free_seat in (None, case.free)
    assert said.her_rank in (None, case.rank(case.d))
    if said.last_admitted_rank:
        last = max(case.admitted, key=case.rank)
        assert said.last_admitted_rank == case.rank(last)
        if said.reason != "reserved":
            assert (said.tied_with_last, said.decided_by) == decider(case, last)
    check_reserves(case)
    for floor in said.kept_for:
        assert case.h in rule_named(model, floor).hospitals
        assert case.d not in rule_named(model, floor).doctors
    for full in (*said.ceilings, *said.shared_ceilings):
        rule = rule_named(model, full)
        assert case.h in rule.hospitals
        assert case.d in rule.doctors
        assert model.count(rule, case.places) == rule.ceiling == full.ceiling
        assert (case.places.get(case.d) in rule.hospitals) == (full in said.shared_ceilings)
        check_cutoff(case, rule, full)
        if said.last_admitted_rank and said.reason != "passed-over":
            assert last in rule.doctors
            assert not case.lower


def check_reserves(case):
    """A cut-off beside reserves is the rank that she had to beat, neither higher nor lower."""
    round_, said = case.round, case.said
    if said.own_reserve:
        assert case.d in case.model.types[said.own_reserve.type]
        assert any(round_.reserve_of[d] == said.own_reserve.type for d in case.lower)
    elif said.reason == "passed-over":
        assert any(case.rank(d) > case.rank(case.d) for d in case.lower)
    if said.reason not in ("filled", "reserved"):
        return
    kept = [d for d in case.admitted if round_.is_favoured(d, d) > round_.is_favoured(case.d, d)]
    assert {one.type for one in said.reserves} == {round_.reserve_of[d] for d in kept}
    rival = max(set(case.admitted) - set(kept), key=case.rank, default=None)
    assert said.cutoff == (case.rank(rival) if kept and rival else None)
    if said.reason == "reserved" and rival:
        assert (said.tied_with_last, said.decided_by) == decider(case, rival)


def decider(case, other):
    """Whether the hospital's written ranking ties the two, and what ordered them."""
    written, pair = case.round.written, {case.d, other}
    regions = [r for r in written.get("regions", {}).values() if case.h in r["hospitals"]]
    owners = [written["hospitals"][case.h], *regions]
    ranking = next((owner["ranking"] for owner in owners if "ranking" in owner), [])
    tiers = {optimal.choice(ranking, d) for d in pair}
    if len(tiers) == 2:
        return False, "ranking"
    priority = written.get("priority", "file")
    if isinstance(priority, list):
        priority = (
            "priority" if len({optimal.choice(priority, d) for d in pair}) == 2 else "lottery"
        )
    return tiers != {None}, priority


def counted_under(case, rule):
    matching = case.round.matching
    return [d for d in rule.doctors if matching[d] in rule.hospitals and d not in case.model.fixed]


def check_cutoff(case, rule, full):
    """A cut-off is given just when all whom the ceiling admitted rank higher than she does."""
    ranks = [case.rank(d, case.round.matching[d]) for d in counted_under(case, rule)]
    by_rank = not case.at_turn and case.round.mechanism not in optimal.AIMS
    specs = case.model.document["hospitals"]
    seats = (
        own.get("reserve") for h in rule.hospitals for own in specs[h].get("types", {}).values()
    )
    is_true = by_rank and not any(seats) and ranks and max(ranks) < case.rank(case.d)
    assert full.cutoff == (max(ranks) if is_true else None)
    if full.one_ranking:
        assert len({tuple(case.model.order_of(h)) for h in rule.hospitals}) == 1


def check_sentence(case, letter):
    """What the letter says of those admitted is true of everyone there, unless it says otherwise.

    The fixed are left out of a claim only by its own words, and only if they would belie it.
    """
    about_it = rf"^- (?:Each of [^(]*)?\b{case.h}\b[^(]*\(your .*"
    line = "".join(re.findall(about_it, letter, re.MULTILINE))
    reason, _, bracket = line.partition("(you were ")

    def check(clause, ranks, holds):
        narrowed = re.search("apart from places fixed in advance|to those places", clause)
        assert holds([rank for d, rank in ranks.items() if d not in case.model.fixed])
        assert holds(list(ranks.values())) == (not narrowed), line

    def ranks_at(hospitals, doctors):
        places = case.round.matching
        return {d: case.rank(d, places[d]) for d in doctors if places[d] in hospitals}

    there = ranks_at([case.h], case.model.doctors)
    if "nobody whom it ranks below you" in reason:
        check(reason, there, lambda ranks: max(ranks) < case.rank(case.d))
    if re.search("(filled|gave) its places|filled the others with|all its places for", reason):
        assert case.model.fixed.keys().isdisjoint(there), line
    if "to those places" in line:
        assert "the places not assigned in advance" in reason
    figure = re.search(r"admitted.* was (?:lower than )?(\d+)", bracket)
    if figure and "a place open to you" not in bracket:
        full = [one for one in (*case.said.ceilings, *case.said.shared_ceilings) if one.cutoff]
        if full:
            rule = rule_named(case.model, full[0])
            there = ranks_at(rule.hospitals, rule.doctors)
        check(bracket, there, lambda ranks: max(ranks) == int(figure[1]))


def check_sharing(case):
    """A full region turned down its lowest: whoever stands below her there, a floor needs."""
    model, matching = case.model, case.round.matching

    def standing(d, h):
        return case.rank(d, h), model.hospitals.index(h)

    def is_spare(d):
        without = matching | {d: None}
        over_her = [r for r in model.rules if matching[d] in r.hospitals and d in r.doctors]
        return all(model.count(rule, without) >= rule.floor for rule in over_her)

    def only_the_needed_stand_lower(full):
        counted = counted_under(case, rule_named(model, full))
        lower = [d for d in counted if standing(d, matching[d]) > standing(case.d, case.h)]
        return not any(map(is_spare, lower))

    full = [*case.said.ceilings, *case.said.shared_ceilings]
    assert any(map(only_the_needed_stand_lower, full))


def check_limit(case):
    """Where a mechanism's own limit left a seat free, the hospital was at that limit."""
    limits = {"acda": mechanisms.artificial_caps, "jrmp": ceilings.targets}
    limit = limits[case.round.mechanism](case.model)[case.h]
    assert len(case.admitted) == limit < case.model.capacity[case.h]


def check_held_back(round_, entry):
    """The floors in `held_for` would be short without her. Unless rules cross, some floor would."""
    without = round_.matching | {entry.doctor: None}
    for floor in entry.held_for:
        assert meets(round_.model, floor, round_.matching)
        assert not meets(round_.model, floor, without)
    was_held_back = round_.mechanism in ("two-stage", "max-cutoff") and entry.stage == 2
    if not was_held_back:
        assert not entry.held_for
    elif entry.remaining_at_turn:
        assert entry.held_for
        first_stage = {d: h for d, h in round_.matching.items() if round_.stage[d] < 2}
        assert not any(meets(round_.model, floor, first_stage) for floor in entry.held_for)


def check_letter(round_, entry):
    """Hold one doctor's account to every claim in it. Returns the reasons that it gives."""
    model, d = round_.model, entry.doctor
    assert entry.hospital == round_.matching[d]
    assert entry.priority == model.priority.index(d) + 1
    assert entry.published_at == (round_.published or {}).get(d)
    preferred = [h for h in model.lists[d] if model.prefers(d, h, entry.hospital)]
    assert [said.hospital for said in entry.preferred] == preferred
    if entry.remaining_at_turn is not None:
        assert entry.remaining_at_turn == len(model.doctors) - len(places_before(round_, d))
    check_held_back(round_, entry)
    seat = entry.reserve and (entry.reserve.type, entry.reserve.of_its_type)
    assert seat == (round_.reserve_of[d] and (round_.reserve_of[d], round_.is_favoured(d, d)))
    for said in entry.preferred:
        case = Case(round_, entry, said)
        CLAIMS[said.reason](case)
        check_facts(case)
        check_sentence(case, entry.text)
        if round_.revised or case.at_turn or "reserves" in round_.written:
            continue
        under_ceilings = said.ceilings or said.shared_ceilings
        if under_ceilings and round_.mechanism in BY_RANK_UNDER_CEILINGS and model.nested:
            check_sharing(case)
        has_limits = round_.mechanism in ("acda", "jrmp") and not model.may_close
        if has_limits and said.reason == "free-seat":
            check_limit(case)
    return [said.reason for said in entry.preferred]
