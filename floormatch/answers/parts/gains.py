"""What other settings of `solve` would gain over a solution, and what they would cost."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.answers.parts.figures import Ranks, ranks_in
from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.mechanisms.running.mechanism import Mechanism, Property
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_for, mechanism_named
from floormatch.messages import Setting, as_flag
from floormatch.preparation.posts import in_posts
from floormatch.study.procedure import Procedure, usual_mechanism

MOST_DOCTORS_FOR_A_TRIAL = 10_000
"""In a larger market, another run takes too long to make unasked."""
_LEAST_STEPS = 5
"""The fewest steps up the lists, in all, for which it is worth changing the mechanism."""


class Trial(Record):
    """The outcome under other settings, beside the result at hand."""

    ranks: Ranks
    ranks_now: Ranks
    better: int
    """The doctors who would do better than now, by their lists as written."""
    worse: int
    mixed: int = 0
    """Those who would do better in one post and worse in another."""
    justified_envy: int | None
    """The doctors who would prefer a hospital that holds someone whom it ranks lower. Null where
    stability isn't defined."""
    justified_envy_now: int | None


class Gain(Record):
    """Settings under which more doctors have something, and what that costs."""

    doctors: int
    """With `posts`, the first two kinds of gain count posts here."""
    more: int
    """How many more that is than in this result."""
    flags: str
    """What to give `solve` for it."""
    settings: Mapping[str, str]
    """The same by name: `mechanism`, `place` or both."""
    gives_up: Sequence[Property]
    """What is proved now and would not be then, less whatever the trial's outcome still has."""
    tried: Trial | None = None
    """Absent if these settings were not run. `doctors` is proved even so."""


class More(Record):
    """Each gain is given only if it is proved, and is above this result."""

    placed: Gain | None = None
    within_lists: Gain | None = None
    without_envy: Gain | None = None
    """Where `place: most` made `two-stage` ignore the rankings: what `max-cutoff` does for them."""
    recommended: Gain | None = None
    """`min-rank`, if no hospital ranks and it does plainly better. Counts as `within_lists`."""
    by_priority: bool = False
    """Whether no hospital ranks, so that stability and envy go by the priority alone."""


def no_hospital_ranks(market: Market) -> bool:
    """Whether every hospital merely follows the priority."""
    return not any(market.rankings)


def is_plainly_better(new: Ranks, old: Ranks) -> bool:
    """Whether fewer are left out and none more, or else the choices are plainly higher.

    To be left out is to have no place, or no place on one's list.
    """
    fewer_unplaced = old.unassigned - new.unassigned
    fewer_without_a_choice = fewer_unplaced + old.outside_list - new.outside_list
    if fewer_unplaced or fewer_without_a_choice:
        return fewer_unplaced >= 0 and fewer_without_a_choice >= 0
    return _is_plainly_lower(_sum_of_choices(new), _sum_of_choices(old))


def _sum_of_choices(ranks: Ranks) -> int:
    return sum(int(choice) * doctors for choice, doctors in ranks.by_choice.items())


def _is_plainly_lower(new_sum: int, old_sum: int) -> bool:
    """Whether a sum of choice numbers is lower by a tenth, and by more than a few steps."""
    saved = old_sum - new_sum
    return saved >= _LEAST_STEPS and 10 * saved >= old_sum


def _could_be_plainly_beaten(ranks: Ranks) -> bool:
    """Whether it would be plainly better to give every doctor her first choice."""
    if ranks.unassigned or ranks.outside_list:
        return True
    return _is_plainly_lower(sum(ranks.by_choice.values()), _sum_of_choices(ranks))


@dataclass(frozen=True)
class Result:
    """A feasible matching on which to improve, and how it was made."""

    market: Market
    matching: Matching
    ranks: Ranks
    mechanism: Mechanism | None
    """None for a matching that was given."""
    cutoff: int | None
    move_up: bool = False
    """Whether the waiting lists moved at the end, as they then do in each trial."""
    lapsed: Collection[Property] = ()
    """The mechanism's guarantees that don't hold of it."""


def more_than(result: Result, *, in_full: bool = False) -> More | None:
    """What could be gained over the result; None if nothing was found before the time ran out.

    Unless it is wanted `in_full`, nothing is run on a large market, and once `min-rank` is
    recommended the other way to place more is not tried.
    """
    market = result.market
    if result.mechanism and result.mechanism.optimises:
        return None
    more = More()
    with suppress(OutOfTimeError):
        more = _proved(result)
        if in_full or len(in_posts(market).doctors) <= MOST_DOCTORS_FOR_A_TRIAL:
            # One step at a time, so that each stands if the time runs out in the next.
            more = _with_min_rank_tried(more, result)
            if more.placed and (in_full or not more.recommended):
                more = replace(more, placed=_tried(more.placed, result))
            more = replace(more, without_envy=_by_max_cutoff(result))
    if more == More():
        return None
    return replace(more, by_priority=no_hospital_ranks(market))


def _proved(result: Result) -> More:
    """The gains that a flow or a program proves, with no mechanism run."""
    market, ranks = result.market, result.ranks
    if not (ranks.unassigned or ranks.outside_list):
        return More()
    from floormatch.study.most_possible import most_possible

    placed = len(in_posts(market).doctors) - ranks.unassigned
    within = placed - ranks.outside_list
    most_placed, most_within = most_possible(market, placed, within)
    more = More()
    if most_placed is not None and most_placed > placed:
        more = More(placed=_gain(result, _to_place_most(result), most_placed, placed))
    # Where doctors refuse the unlisted, all who are placed are within their lists.
    is_more = most_within is not None and most_within > within and market.doctors_accept_unlisted
    if most_within and is_more and _takes(mechanism_named("min-rank"), market):
        gain = _gain(result, {"mechanism": "min-rank"}, most_within, within)
        more = replace(more, within_lists=gain)
    return more


def _to_place_most(result: Result) -> dict[str, str]:
    """The settings that place the most: with the same mechanism, if that can."""
    mechanism = result.mechanism or mechanism_for(result.market)
    if not mechanism.ignores_rules and _takes(mechanism, replace(result.market, place_most=True)):
        return {"place": "most"}
    return {"mechanism": usual_mechanism(result.market).name, "place": "most"}


def _takes(mechanism: Mechanism, market: Market) -> bool:
    return mechanism.refusal(market) is None


def _with_min_rank_tried(more: More, result: Result) -> More:
    """The gains, with the cost of `min-rank` and any recommendation of it."""
    ranks = result.ranks
    may_recommend = no_hospital_ranks(result.market) and _could_be_plainly_beaten(ranks)
    is_worth_a_run = more.within_lists or may_recommend
    if not (is_worth_a_run and _takes(mechanism_named("min-rank"), result.market)):
        return more
    now = sum(ranks.by_choice.values())
    gain = _tried(_gain(result, {"mechanism": "min-rank"}, now, now), result)
    assert gain.tried
    optimal_ranks = gain.tried.ranks
    within = sum(optimal_ranks.by_choice.values())
    gain = replace(gain, doctors=within, more=within - now)
    if more.within_lists:
        more = replace(more, within_lists=gain)
    if may_recommend and is_plainly_better(optimal_ranks, ranks):
        more = replace(more, recommended=gain)
    return more


def _by_max_cutoff(result: Result) -> Gain | None:
    """The gain in doctors free of envy, where `place: most` left `two-stage` no first stage."""
    market = result.market
    by_default = result.mechanism is mechanism_named(DEFAULT)
    ignored_rankings = by_default and market.place_most and result.cutoff == 0
    if not ignored_rankings or no_hospital_ranks(market):
        return None
    rival = mechanism_named("max-cutoff")
    if not _takes(rival, market):
        return None
    gain = _tried(_gain(result, {"mechanism": rival.name}, 0, 0), result)
    assert gain.tried
    envious, envious_now = gain.tried.justified_envy, gain.tried.justified_envy_now
    if envious is None or envious_now is None or envious >= envious_now:
        return None
    return replace(gain, doctors=len(market.doctors) - envious, more=envious_now - envious)


def _under(settings: Mapping[str, str], result: Result) -> tuple[Market, Mechanism]:
    """The market and the mechanism that `solve` would have, were it given these settings too."""
    market = replace(result.market, place_most=True) if "place" in settings else result.market
    if result.mechanism and "mechanism" not in settings:
        return market, result.mechanism
    return market, mechanism_for(market, settings.get("mechanism"))


def _gain(result: Result, settings: dict[str, str], doctors: int, doctors_now: int) -> Gain:
    """A gain that is yet to be tried, with every guarantee that it puts at risk."""
    return Gain(
        doctors=doctors,
        more=doctors - doctors_now,
        flags=" ".join(as_flag(Setting(name, value)) for name, value in settings.items()),
        settings=settings,
        gives_up=at_risk(result, *_under(settings, result)),
    )


def at_risk(result: Result, market: Market, mechanism: Mechanism) -> list[Property]:
    """What is proved of the result, and not beforehand of this mechanism in this market."""
    from floormatch.study.alternatives import properties_of

    now = properties_of(result.market, result.mechanism) if result.mechanism else ()
    then = properties_of(market, mechanism)
    if result.move_up and "non_wasteful" not in then:
        then = ()  # someone may move up
    return [one for one in now if one not in then and one not in result.lapsed]


def _tried(gain: Gain, result: Result) -> Gain:
    """The gain with its cost, found by solving the market under its settings."""
    from floormatch.study.alternatives import really_lost

    clock.check()
    market, mechanism = _under(gain.settings, result)
    matching = Procedure(mechanism, move_up=result.move_up).run(market).matching
    trial = trial_of(market, matching, result)
    return replace(gain, gives_up=really_lost(market, matching, gain.gives_up), tried=trial)


def trial_of(market: Market, matching: Matching, result: Result) -> Trial:
    """A matching of a changed market, beside the result."""
    from floormatch.study.alternatives import with_justified_envy
    from floormatch.study.measures import fates_against

    fates = fates_against(AsWritten.of(in_posts(market)), matching, result.matching)
    return Trial(
        ranks=ranks_in(market, matching),
        ranks_now=result.ranks,
        better=fates["better"],
        worse=fates["worse"],
        mixed=fates["mixed"],
        justified_envy=with_justified_envy(market, matching),
        justified_envy_now=with_justified_envy(result.market, result.matching),
    )
