"""What a letter asserts where there are several posts, teams or `apart`, checked by enumeration.

A matching is that of a `PostsModel`. `POST_CLAIMS` has one function for each `reason`, and
`check_posts_letter` holds a doctor's whole account to them.
"""

import re
from functools import cached_property

from tests.twins import drafts, keeping
from tests.twins.model import Model
from tests.twins.reasons import Round, decider, rule_named


class PostsRound(Round):
    """A result. `published` has a tuple of hospitals for each doctor, as the matching does."""

    @cached_property
    def closed_first(self):
        model = self.model
        if self.mechanism in (None, "da", *drafts.NAMES) or self.revised or not model.may_close:
            return self.closed
        return model.closed(drafts.optimum("min-rank", model, model.written_lists))

    @cached_property
    def of_posts(self):
        """The same result in the market of posts, which says who sits in which reserve."""
        document = self.model.of_posts()
        return Round(Model(document), document, self.model.unfolded(self.matching))

    def meets_rules(self, matching):
        """Whether it is feasible with the same hospitals open, each held to its own floors."""
        model = self.model
        still_open = set(model.may_close) - set(self.closed_first)
        return (
            matching in model.feasible
            and not model.heads(matching, self.closed_first, model.doctors)
            and all(drafts.meets_own_floors(model, matching, h) for h in still_open)
        )

    def keeps(self, d, h):
        """Whether the doctor had the hospital in the published result, and has it still."""
        return self.revised and h in self.published[d] and h in self.matching[d]

    def lost(self, d):
        return [h for h in self.published[d] if h not in self.matching[d]] if self.revised else []


class Case:
    """One doctor, and one hospital that she missed."""

    def __init__(self, round_, entry, said):
        self.round, self.model, self.said = round_, round_.model, said
        model, self.matching = round_.model, round_.matching
        self.d, self.h = entry.doctor, said.hospital
        self.held, self.fixed = self.matching[self.d], model.fixed_at.get(self.d, [])
        self.staff = [d for d in model.doctors if self.h in self.matching[d]]
        self.admitted = [d for d in self.staff if self.h not in model.fixed_at.get(d, ())]
        self.free = model.capacity[self.h] - len(self.staff)
        self.team = next((team for team in model.teams if self.d in team), [self.d])
        order = [*model.lists[self.d], None]
        self.worse = [x for x in self.held if x not in order[: order.index(self.h)]]
        """What she could give up for it; None is a post that is empty."""
        if len(self.held) < model.most[self.d]:
            self.worse.append(None)
        has_posts = "posts" in model.document
        self.given_up = said.in_place_of if has_posts else entry.hospital
        self.at_turn = said.at_turn if has_posts else entry.remaining_at_turn is not None

    def post(self, d, h):
        """The doctor's first post that is at this hospital, or for None that is empty."""
        return f"{d}#{self.model.by_post(d, self.matching[d]).index(h)}"

    def standing(self, d):
        """The place in the hospital's order of her post that wants it, or of another's there."""
        post = self.post(d, self.given_up if d == self.d else self.h)
        return self.round.of_posts.model.order_of(self.h).index(post)

    def reserve_of(self, holder):
        return self.round.of_posts.reserve_of[self.post(holder, self.h)]

    def claim(self, d, holder):
        return d not in self.model.types.get(self.reserve_of(holder), ()), self.standing(d)

    @property
    def lower(self):
        """Those whose seats put her before them."""
        return [d for d in self.admitted if self.claim(d, d) > self.claim(self.d, d)]

    @property
    def below(self):
        """Those whom the hospital's own order puts after her."""
        return [d for d in self.admitted if self.standing(d) > self.standing(self.d)]

    def after(self, given_up, fired=None):
        """The matching in which she has the hospital in place of another."""
        held = {d: set(own) for d, own in self.matching.items()}
        held[self.d] = held[self.d] - {given_up} | {self.h}
        if fired:
            held[fired].remove(self.h)
        return {d: tuple(h for h in self.model.hospitals if h in own) for d, own in held.items()}

    @property
    def moves(self):
        """The places if she took a free seat, or that of each doctor with a lesser claim."""
        leavers = [None] * (self.free > 0) + self.lower
        return [self.after(self.given_up, fired) for fired in leavers]


def no_post_gets_it(case):
    assert not any(case.round.meets_rules(case.after(x)) for x in case.worse)


def all_posts(case):
    assert len(case.held) == case.model.most[case.d]
    assert set(case.worse) <= set(case.fixed)
    assert case.given_up in case.fixed


def clash(case):
    assert case.said.ceilings
    for slot in case.said.ceilings:
        region = case.model.document["regions"][slot.name]
        assert case.h in region["hospitals"]
        assert set(slot.held) == set(case.held) & set(region["hospitals"])
        assert len(slot.held) == slot.ceiling == region["per_doctor"]
    if not case.at_turn:
        assert not any(case.after(x)[case.d] in case.model.bundles(case.d) for x in case.worse)


def apart(case):
    assert any(case.d in group and set(group) & set(case.staff) for group in case.model.apart)
    no_post_gets_it(case)


def team(case):
    together = case.said.team
    assert len(case.team) > 1
    assert together.free_seats == case.free
    model = case.model
    takes = (model.acceptable(d, case.h) or case.h in model.fixed_at.get(d, ()) for d in case.team)
    assert together.takes_all == all(takes)
    if together.takes_all and case.round.mechanism == "serial-dictatorship":
        assert case.d != case.team[0] or case.round.revised
    no_post_gets_it(case)


def out_of_reach(case):
    """The places are those of choosing in turn from her own list, so she had to pass it by."""
    assert case.d == case.team[0]
    assert case.matching == drafts.serial_dictatorship(case.model)


def closed(case):
    assert case.h in case.round.closed_first
    assert not case.staff


def no_seats(case):
    assert not case.model.capacity[case.h]


def fixed_seats(case):
    assert case.staff
    assert not (case.free or case.admitted)


def filled_before_turn(case):
    assert case.at_turn
    assert not case.free
    assert case.lower


def filled(case):
    """It is full, and of those whom it admitted, none is below her or has a lesser claim."""
    assert case.admitted
    assert not (case.free or case.lower or case.below)


def reserved(case):
    """It is full, and all whom it ranks below her have reserves of types that she lacks."""
    assert case.below
    assert not (case.free or case.lower)
    named = {one.type for one in case.said.reserves}
    assert set(map(case.reserve_of, case.below)) <= named
    assert not any(case.d in case.model.types[name] for name in named)


def count_under(case, named, matching):
    """The count under a rule that a letter names; None for a floor on other doctors' posts."""
    model = case.model
    if named.kind == "load":
        return len(matching[named.name]) if named.name == case.d else None
    if named.kind == "most":
        return model.heads(matching, model.hospitals, model.doctors)
    if named.entry:
        return model.heads(matching, model.any_of[named.entry - 1][named.name][0], model.doctors)
    return model.count(rule_named(model, named), matching)


def is_short(case, floor, matching):
    count = count_under(case, floor, matching)
    if count is None:
        return any(len(own) < case.model.fewest[d] for d, own in matching.items())
    return count < (floor.floor if floor.level is None else floor.level)


def stopped(case):
    """No post gets a free seat. But for a reason of her turn, each named rule stops a move."""
    said = case.said
    assert not case.round.meets_rules(case.after(case.given_up))
    if case.at_turn:
        return
    no_post_gets_it(case)
    for floor in (*said.floors, *said.kept_for):
        assert any(is_short(case, floor, move) for move in case.moves)
    for full in (one for one in said.ceilings if one.kind != "apart"):
        assert count_under(case, full, case.matching) == full.ceiling
        assert any(count_under(case, full, move) > full.ceiling for move in case.moves)
    if case.round.mechanism not in ("serial-dictatorship", *drafts.NAMES):  # they read no ranking
        assert not any(map(case.round.meets_rules, case.moves))


def free_seat(case):
    """She could take it, and would give up no place that a revision is to keep."""
    assert case.round.meets_rules(case.after(case.given_up))
    assert not case.round.keeps(case.d, case.given_up)


def passed_over(case):
    """She could replace someone with a lesser claim, and not only by undoing a published place."""
    round_ = case.round
    assert not round_.keeps(case.d, case.given_up)
    assert not all(round_.keeps(other, case.h) for other in case.lower)
    if case.said.to_a_team:
        assert any(set(members) <= set(case.staff) for members in case.model.teams)
    else:
        assert any(round_.meets_rules(case.after(case.given_up, other)) for other in case.lower)
    if case.said.own_reserve:
        assert case.d in case.model.types[case.said.own_reserve.type]
        assert case.said.own_reserve.type in map(case.reserve_of, case.lower)
    else:
        assert set(case.lower) & set(case.below)


def places_kept(case):
    """She would give up a published place of her own, or all whom she might replace have theirs."""
    round_ = case.round
    assert round_.revised
    if not round_.keeps(case.d, case.given_up):
        replaceable = case.lower or case.admitted
        assert replaceable
        assert all(round_.keeps(other, case.h) for other in replaceable)


def forbidden(case):
    assert case.h in case.model.document["forbidden"][case.d]


def ineligible(case):
    assert list(case.said.eligible) == case.model.document["hospitals"][case.h]["eligible"]
    assert not any(case.d in case.model.types[name] for name in case.said.eligible)


def unacceptable(case):
    assert case.d not in case.model.rankings[case.h]


def by_aims(case):
    """No feasible matching that puts her there is better by the mechanism's aims.

    In a revision the aims give out only what is left: they move no post that had a place.
    """
    round_, model = case.round, case.model
    assert not round_.keeps(case.d, case.given_up)

    def stands(rival, d):
        settled = (h for h in case.matching[d] if round_.keeps(d, h) or round_.lost(d))
        return set(settled) <= set(rival[d])

    def score(matching):
        return drafts.score(round_.mechanism, model, model.written_lists, matching)

    for rival in model.feasible:
        if case.h in rival[case.d] and all(stands(rival, d) for d in model.doctors):
            assert score(rival) >= score(case.matching)


POST_CLAIMS = {
    "all-posts": all_posts,
    "clash": clash,
    "apart": apart,
    "team": team,
    "out-of-reach": out_of_reach,
    "forbidden": forbidden,
    "ineligible": ineligible,
    "unacceptable": unacceptable,
    "closed": closed,
    "no-seats": no_seats,
    "fixed-seats": fixed_seats,
    "filled": filled,
    "filled-before-turn": filled_before_turn,
    "reserved": reserved,
    **dict.fromkeys(("ceiling", "kept-for-type", "needed-for-floors"), stopped),
    "free-seat": free_seat,
    "passed-over": passed_over,
    "places-kept": places_kept,
    "aim": by_aims,
}


def decider_of_posts(case):
    """As `decider`, against the last admitted. Of unranked posts, an earlier turn comes first."""
    last = max(case.admitted, key=case.standing)
    tied, decided_by = decider(case, last)
    turns = {
        post.split("#")[1] for post in (case.post(case.d, case.given_up), case.post(last, case.h))
    }
    by_turns = len(turns) == 2 and not tied and decided_by != "ranking"
    return tied, "priority" if by_turns else decided_by


def check_figures(case):
    """The figures that go with any reason. A rank is given only where the hospital wrote one."""
    said, rank = case.said, case.model.order_of(case.h).index
    assert case.at_turn or said.free_seat in (None, case.free > 0)
    assert said.her_rank in (None, rank(case.d) + 1)
    if said.last_admitted_rank:
        assert said.last_admitted_rank == max(map(rank, case.admitted)) + 1
    if said.decided_by and not said.reserves:
        assert (said.tied_with_last, said.decided_by) == decider_of_posts(case)
    if said.cutoff:
        open_to_her = [d for d in case.admitted if case.claim(d, d)[0] == case.claim(case.d, d)[0]]
        assert said.cutoff == max(map(rank, open_to_her)) + 1 < said.her_rank


def check_places(round_, entry):
    """Her places, the reserves in which she sits, and the floors that need her."""
    model, d, held = round_.model, entry.doctor, round_.matching[entry.doctor]
    posts = entry.posts if "posts" in model.document else [entry] * len(held)
    assert {post.hospital for post in posts} == set(held)
    levels = [model.level(d, post.hospital) for post in posts]
    assert levels == sorted(levels)
    for post in posts:
        turn = model.by_post(d, held).index(post.hospital)
        reserve = round_.of_posts.reserve_of[f"{d}#{turn}"]
        seat = post.reserve and (post.reserve.type, post.reserve.of_its_type)
        assert seat == (reserve and (reserve, d in model.types[reserve]))
        without = round_.matching | {d: tuple(h for h in held if h != post.hospital)}
        assert not (post.held_for and round_.meets_rules(without))
    if "points" in model.document:
        alone = dict.fromkeys(model.doctors, ()) | {d: held}
        assert entry.points == drafts.figures(model, model.written_lists, alone)["points"]


def check_revision(round_, entry):
    """The opening names each place that she lost, and none that she has as one that she lost."""
    model, d, opening = round_.model, entry.doctor, entry.text.splitlines()[2]
    assert ("has been revised" in opening) == round_.revised
    if not round_.revised:
        return
    published = round_.published[d]
    assert entry.published_at in (published or [None])
    assert all(model.level(d, entry.published_at) <= model.level(d, h) for h in published)
    assert set(entry.published_posts) == set(published if "posts" in model.document else ())
    gone = " ".join(re.findall(r"no longer have [^.]*|changed from \w+", opening))
    assert set(re.findall(r"\bh\d+", gone)) == set(round_.lost(d))
    if "changed from" in opening:
        assert entry.hospital not in published
    if "as few" in entry.text and round_.mechanism != "da":
        changed = [keeping.harms_to_posts(model, round_.published, m)[0] for m in model.feasible]
        assert sum(len(round_.lost(one)) for one in model.doctors) == min(changed)


def check_posts_letter(round_, entry):
    """Hold one doctor's account to every claim in it. Returns the reasons that it gives."""
    model, d, held = round_.model, entry.doctor, round_.matching[entry.doctor]
    assert entry.priority == model.priority.index(d) + 1
    check_places(round_, entry)
    check_revision(round_, entry)
    places, order = model.by_post(d, held), model.lists[d]
    better = [h for i, h in enumerate(order) if not set(places) <= set(order[: i + 1])]
    has_a_say = len(places) > len(model.fixed_at.get(d, ()))
    missed = [h for h in better if h not in held and has_a_say]
    assert [said.hospital for said in entry.preferred] == missed
    for said in entry.preferred:
        case = Case(round_, entry, said)
        assert case.given_up in case.worse
        POST_CLAIMS[said.reason](case)
        check_figures(case)
    return [said.reason for said in entry.preferred]
