"""The stage for several posts: each post becomes an entrant of its own.

A post has its doctor's name, list, types and bars. The priority is the *draft order*: the first
posts in priority order, the second posts in reverse, and so on. A ranking puts a doctor's posts
side by side. Her posts are a type, and what is asked of her becomes rules on that type:

| Origin | Rule |
| --- | --- |
| `once` | A ceiling of 1 at each hospital that she can go to |
| `per_doctor` | The region's ceiling, where it can bind her |
| `load` | Her floor, over all hospitals |

A matching of a market with posts is always one of its posts. A doctor's fixed hospitals are her
first posts, and her other hospitals follow, best first.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, groupby, pairwise
from typing import TypeVar, cast

from floormatch.errors import InputError
from floormatch.market import (
    Bars,
    Constraints,
    DoctorType,
    Lists,
    Market,
    Matching,
    Outcome,
    Priority,
    Rankings,
    Rule,
)
from floormatch.market.constraints import Team
from floormatch.market.derived import derived
from floormatch.market.posts import Load, Points, Posts

MOST_PAIRS = 3_000_000
"""Of a post and a hospital that its doctor can go to. Each pair of hers needs a rule."""

M = TypeVar("M", bound=Market)


def in_posts(market: M) -> M:
    """The market of posts; the market itself if every doctor has one post, and may go without."""
    return cast(M, _market_of_posts(market)) if _has_loads(market) else market


def entrants_of(market: Market) -> Sequence[Sequence[int]]:
    """For each doctor as written, the entrants that stand for her: her posts, or just herself."""
    posts = in_posts(market).posts
    return posts.of if posts else [(doctor,) for doctor in range(len(market.doctors))]


def by_doctor(market: Market, matching: Matching) -> list[list[int]]:
    """For each doctor of the market as written, her hospitals in the matching, best first."""
    posts = in_posts(market).posts
    if posts is None:
        return [[] if hospital is None else [hospital] for hospital in matching]
    return [
        _best_first(market, doctor, (h for post in own if (h := matching[post]) is not None))
        for doctor, own in enumerate(posts.of)
    ]


def by_post(market: Market, hospitals: Sequence[Sequence[int]]) -> Matching:
    """The matching in which each doctor has these hospitals. None may have more than her posts."""
    matching: list[int | None] = []
    for doctor, own in enumerate(hospitals):
        others = _best_first(market, doctor, own)
        places: list[int | None] = []
        for hospital in market.fixed_places(doctor):
            if hospital in others:
                others.remove(hospital)
                places.append(hospital)
        places += others
        unfilled = _posts_of(market, doctor) - len(places)
        assert unfilled >= 0
        matching += [*places, *[None] * unfilled]
    return matching


def with_best_posts_first(market: Market, outcome: Outcome) -> Outcome:
    """The outcome of a market of posts, with each doctor's free posts renumbered best first."""
    if market.posts is None:
        return outcome
    matching = list(outcome.matching)
    renumbered: dict[int, int] = {}
    for own in market.posts.of:
        free = [post for post in own if post not in market.fixed]
        best_first = sorted(free, key=lambda post: market.doctor_key(post, outcome.matching[post]))
        for old, new in zip(best_first, free, strict=True):
            matching[new] = outcome.matching[old]
            renumbered[old] = new
    second_stage = outcome.second_stage and [renumbered[post] for post in outcome.second_stage]
    return replace(outcome, matching=matching, second_stage=second_stage)


def _best_first(market: Market, doctor: int, hospitals: Iterable[int]) -> list[int]:
    return sorted(hospitals, key=lambda hospital: market.doctor_key(doctor, hospital))


@derived
def _has_loads(market: Market) -> bool:
    return any(load != Load() for load in market.loads or ())


def _posts_of(market: Market, doctor: int) -> int:
    """How many entrants stand for the doctor. She can't use more than there are hospitals."""
    if not (market.loads and _has_loads(market)):
        return 1
    return min(market.loads[doctor].ceiling, len(market.hospitals))


@derived
def _market_of_posts(market: Market) -> Market:
    sizes = [_posts_of(market, doctor) for doctor in range(len(market.doctors))]
    _require_within_limit(market, sizes)
    posts = Posts([range(start, stop) for start, stop in pairwise(accumulate(sizes, initial=0))])
    spread = _Spread(market, posts)
    reserves = tuple(replace(one, type=spread.type(one.type)) for one in market.reserves.written)
    return replace(
        market,
        doctors=tuple(market.doctors[doctor] for doctor in posts.owner),
        lists=spread.lists(),
        constraints=spread.constraints(),
        types=tuple(map(spread.type, market.types)),
        fixed={
            post: hospital
            for doctor in market.fixed
            for post, hospital in zip(posts.of[doctor], market.fixed_places(doctor), strict=False)
        },
        also_fixed={},
        reserves=replace(market.reserves, written=reserves),
        loads=None,
        posts=posts,
        points=market.points and Points(market.points.shared, spread.entries(market.points.own)),
        apart=tuple(map(spread.type, market.apart)),
    )


def _require_within_limit(market: Market, sizes: Sequence[int]) -> None:
    pairs = sum(
        size * (len(market.partners[doctor]) + len(market.open_to[market.group[doctor]]))
        for doctor, size in enumerate(sizes)
        if size > 1
    )
    if pairs > MOST_PAIRS:
        raise InputError(
            f"With `posts`, this market has more than {MOST_PAIRS:,} pairs of a post and a "
            "hospital that it could be at, each of which must be weighed. "
            "Use `unlisted: unacceptable`, or shorter lists."
        )


T = TypeVar("T")


class _Spread:
    """Restates what is said of each doctor for each of her posts."""

    def __init__(self, market: Market, posts: Posts) -> None:
        self._market = market
        self._posts = posts
        self.type = cache(self._type_of_posts)

    def _posts_of_all(self, doctors: Iterable[int]) -> list[int]:
        return [post for doctor in doctors for post in self._posts.of[doctor]]

    def _type_of_posts(self, of_doctors: DoctorType) -> DoctorType:
        return DoctorType(of_doctors.name, frozenset(self._posts_of_all(of_doctors.doctors)))

    def entries(self, of_doctors: Mapping[int, T]) -> dict[int, T]:
        """The mapping by post, where each has its doctor's value."""
        return {post: value for d, value in of_doctors.items() for post in self._posts.of[d]}

    def lists(self) -> Lists:
        """The lists of the market of posts."""
        written = self._market.lists
        preferences = replace(
            written.preferences,
            lists=[written.preferences.lists[doctor] for doctor in self._posts.owner],
            tiers=self.entries(written.preferences.tiers),
        )
        eligible = {h: tuple(map(self.type, own)) for h, own in written.bars.eligible.items()}
        bars = Bars(eligible, self.entries(written.bars.forbidden))
        return Lists(preferences, self._rankings(written.rankings), self._draft_order(), bars)

    def _rankings(self, written: Rankings) -> Rankings:
        distinct = {id(ranking): ranking for ranking in written.lists}
        spread = {key: ranking and self._posts_of_all(ranking) for key, ranking in distinct.items()}
        tiers = {
            hospital: [
                tier
                for doctor, tier in zip(written.lists[hospital] or (), own, strict=True)
                for _ in self._posts.of[doctor]
            ]
            for hospital, own in written.tiers.items()
        }
        rankings = [spread[id(ranking)] for ranking in written.lists]
        return Rankings(rankings, len(self._posts.owner), written.accept_unlisted, tiers)

    def _draft_order(self) -> Priority:
        written, posts = self._market.lists.priority, self._posts
        position = written.position

        def turn_and_place(post: int) -> tuple[int, int]:
            turn, place = posts.turn(post), position[posts.owner[post]]
            return turn, -place if turn % 2 else place

        def turn_and_tier(post: int) -> tuple[int, int]:
            return posts.turn(post), written.tiers[position[posts.owner[post]]]

        order = tuple(sorted(range(len(posts.owner)), key=turn_and_place))
        if not written.tiers:
            return replace(written, order=order)
        ties = enumerate(groupby(order, key=turn_and_tier), 1)
        return replace(written, order=order, tiers=[n for n, (_, tie) in ties for _ in tie])

    def constraints(self) -> Constraints:
        """The written rules, at the same indexes, and then those on each doctor's posts."""
        written = self._market.constraints
        rules = [replace(r, type=self.type(r.type)) if r.type else r for r in written.rules]
        everywhere = tuple(range(len(self._market.hospitals)))
        for doctor, load in enumerate(self._market.loads or ()):
            name = self._market.doctors[doctor]
            own = DoctorType(name, frozenset(self._posts.of[doctor]))
            if load.floor:
                rules.append(Rule(name, everywhere, load.floor, "load", type=own))
            if len(own.doctors) > 1:
                rules += self._ceilings_on(doctor, own)
        teams = tuple(Team(tuple(map(self.type, team.members))) for team in written.teams)
        return replace(written, rules=tuple(rules), teams=teams)

    def _ceilings_on(self, doctor: int, own: DoctorType) -> Iterator[Rule]:
        market = self._market
        hospitals = {
            *market.partners[doctor],
            *market.open_to[market.group[doctor]],
            *market.fixed_places(doctor),
        }
        for hospital in sorted(hospitals):
            yield Rule(market.hospitals[hospital], (hospital,), 0, "once", ceiling=1, type=own)
        for region in market.regions:
            most = region.per_doctor
            if most is None or most >= len(own.doctors):
                continue
            if len(hospitals.intersection(region.hospitals)) > most:
                yield Rule(region.name, region.hospitals, 0, "per_doctor", ceiling=most, type=own)
