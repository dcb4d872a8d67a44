"""The mechanism that an import writes, where the default would refuse the market or its points."""

from floormatch.importing.dialogue.job import Job
from floormatch.market import Market
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_named, takers_of
from floormatch.messages import Message, Setting

_FOR_POINTS = "max-points"


def fitting_mechanism(job: Job, market: Market) -> str | None:
    """The mechanism to write, which is also told; None if the stated one or the default serves."""
    if market.mechanism:
        mechanism_named(market.mechanism).check_applies(market)
        chosen, why = None, ""
    else:
        chosen, why = _choice(job, market)
    if chosen:
        told = f"The mechanism is {chosen}, since {why}."
        if mechanism_named(chosen).optimises:
            told += " It reads no ranking, and the priority only settles equal outcomes."
        job.understood.append(Message(f"{told} ", Setting("mechanism"), " names another."))
    running = market.mechanism or chosen or DEFAULT
    if market.points and running != _FOR_POINTS:
        cause = f"{running} doesn't act on points. Only {_FOR_POINTS} does"
        is_taken = _FOR_POINTS in takers_of(market)
        job.doubt(Setting("points"), cause + ("." if is_taken else ", and it refuses this market."))
    return chosen


def _choice(job: Job, market: Market) -> tuple[str | None, str]:
    """The mechanism to run in place of the default, if any, with the reason."""
    if market.points and _FOR_POINTS in takers_of(market):
        return _FOR_POINTS, "there are points"
    refusal = mechanism_named(DEFAULT).refusal(market)
    if refusal is None:
        return None, ""
    takers = takers_of(market)
    if not takers:
        job.warn(f"No mechanism takes this market: {DEFAULT} {refusal}. Drop one of its rules.")
    return next(iter(takers), None), f"{DEFAULT} {refusal}"
