"""What a letter asserts where there are several posts, teams or `apart`, checked by enumeration.

A matching is that of a `PostsModel`, whose document has no ties and no closing.
"""

from tests.twins import drafts


class Case:
    """One doctor, and one hospital that she missed."""

    def __init__(self, model, matching, mechanism, entry, said):
        self.model, self.matching, self.mechanism, self.said = model, matching, mechanism, said
        self.d, self.h = entry.doctor, said.hospital
        self.held, self.fixed = matching[self.d], model.fixed_at.get(self.d, [])
        self.staff = [d for d in model.doctors if self.h in matching[d]]
        self.free = model.capacity[self.h] - len(self.staff)
        self.team = next((team for team in model.teams if self.d in team), [self.d])
        order = [*model.lists[self.d], None]
        self.worse = [x for x in self.held if x not in order[: order.index(self.h)]]
        """What she could give up for it; None is a post that is empty."""
        if len(self.held) < model.most[self.d]:
            self.worse.append(None)

    def after(self, given_up, movers=(), fired=None):
        """The matching in which she, or the movers, have the hospital in place of another."""
        held = {d: set(own) for d, own in self.matching.items()}
        for d in movers or [self.d]:
            held[d] = held[d] - {given_up} | {self.h}
        if fired:
            held[fired].remove(self.h)
        return {d: tuple(h for h in self.model.hospitals if h in own) for d, own in held.items()}


def no_post_gets_it(case):
    assert not any(case.after(x) in case.model.feasible for x in case.worse)


def all_posts(case):
    assert len(case.held) == case.model.most[case.d]
    assert set(case.worse) <= set(case.fixed)
    assert case.said.in_place_of in case.fixed


def clash(case):
    assert case.said.ceilings
    for slot in case.said.ceilings:
        region = case.model.document["regions"][slot.name]
        assert case.h in region["hospitals"]
        assert set(slot.held) == set(case.held) & set(region["hospitals"])
        assert len(slot.held) == slot.ceiling == region["per_doctor"]
    if not case.said.at_turn:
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
    if together.takes_all and case.mechanism == "serial-dictatorship":
        assert case.d != case.team[0]
    no_post_gets_it(case)


def out_of_reach(case):
    """The places are those of choosing in turn from her own list, so she had to pass it by."""
    assert case.d == case.team[0]
    assert case.matching == drafts.serial_dictatorship(case.model)


def full(case):
    assert not case.free


def filled(case):
    """It is full, and of those whom its own ranking orders, none is below her."""
    full(case)
    ranking = case.model.document["hospitals"][case.h].get("ranking", [])
    admitted = [d for d in case.staff if case.h not in case.model.fixed_at.get(d, ())]
    if case.d in ranking:
        assert set(admitted) <= set(ranking[: ranking.index(case.d)])
        assert case.said.her_rank == ranking.index(case.d) + 1
        assert case.said.last_admitted_rank == max(map(ranking.index, admitted)) + 1


def stopped(case):
    assert case.after(case.said.in_place_of) not in case.model.feasible
    if not case.said.at_turn:
        no_post_gets_it(case)


def free_seat(case):
    assert case.after(case.said.in_place_of) in case.model.feasible


def passed_over(case):
    moves = (case.after(case.said.in_place_of, fired=other) for other in case.staff)
    if case.said.to_a_team:
        assert any(set(members) <= set(case.staff) for members in case.model.teams)
    else:
        assert any(move in case.model.feasible for move in moves)


def not_acceptable(case):
    assert not case.model.acceptable(case.d, case.h)


def by_aims(case):
    """No feasible matching that puts her there is better by the mechanism's aims."""
    model, written = case.model, case.model.document["doctors"]
    own = drafts.score(case.mechanism, model, written, case.matching)
    rivals = (rival for rival in model.feasible if case.h in rival[case.d])
    assert all(drafts.score(case.mechanism, model, written, rival) >= own for rival in rivals)
    assert case.said.free_seat == (case.free > 0)


POST_CLAIMS = {
    "all-posts": all_posts,
    "clash": clash,
    "apart": apart,
    "team": team,
    "out-of-reach": out_of_reach,
    **dict.fromkeys(("forbidden", "ineligible", "unacceptable"), not_acceptable),
    **dict.fromkeys(("no-seats", "fixed-seats", "filled-before-turn"), full),
    **dict.fromkeys(("ceiling", "kept-for-type", "needed-for-floors"), stopped),
    "filled": filled,
    "free-seat": free_seat,
    "passed-over": passed_over,
    "aim": by_aims,
}


def check_posts_letter(model, matching, mechanism, entry):
    """Hold one doctor's account to every claim in it. Returns the reasons that it gives."""
    d, held = entry.doctor, matching[entry.doctor]
    assert {post.hospital for post in entry.posts} == set(held)
    assert entry.priority == model.priority.index(d) + 1
    most = min(model.most[d], len(model.hospitals))
    places = [*held, *[None] * (most - len(held))]
    if "points" in model.document:
        alone = dict.fromkeys(matching, ()) | {d: held}
        assert entry.points == drafts.figures(model, model.document["doctors"], alone)["points"]
    order = model.lists[d]
    better = [h for i, h in enumerate(order) if not set(places) <= set(order[: i + 1])]
    has_a_say = most > len(model.fixed_at.get(d, ()))
    missed = [h for h in better if h not in held and has_a_say]
    assert [said.hospital for said in entry.preferred] == missed
    for said in entry.preferred:
        case = Case(model, matching, mechanism, entry, said)
        assert said.in_place_of in case.worse
        POST_CLAIMS[said.reason](case)
    return [said.reason for said in entry.preferred]
