"""Adaptive deferred acceptance (Goto, Kojima, Kurata, Tamura and Yokoo 2017)."""

from floormatch.market import Market, Outcome, PreparedMarket
from floormatch.market.features import EVERYTHING, ONE_POST, features, refusal
from floormatch.mechanisms.running.mechanism import LOSSES_TO_RESERVES, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.reach.stopping import stops_of


def adaptive_da(market: PreparedMarket) -> Outcome:
    """The outcome of DA that admits doctors one at a time, and begins anew when a hospital stops.

    A hospital stops when it has a free seat that the rules won't let it fill. All present places
    then become final, it takes nobody more, and DA goes on with the seats that are left elsewhere.
    """
    stops, da = stops_of(market), DeferredAcceptance(market)
    holding: set[int] = set()  # the hospitals that hold someone whose place isn't final

    def begin_anew(stopped: list[int]) -> None:
        while holding:
            da.make_final(holding.pop())
        for hospital in stopped:
            da.lower_capacity(hospital, 0)

    begin_anew(stops.at_the_start())
    for doctor in market.entrants:
        for hospital in da.admit([doctor]):
            holding.add(hospital)
            if stopped := stops.after_filling(hospital):
                begin_anew(stopped)
    return Outcome(da.matching)


def _objection(market: Market) -> str | None:
    """Head counts alone can't keep floors within reach where a doctor may refuse a hospital."""
    if features(market).isdisjoint(("own floors", "shared floors")):
        return None
    cause = refusal(EVERYTHING - {"outside options"}, market)
    return cause and f"with floors {cause}"


MECHANISM = Mechanism(
    "adaptive-da",
    adaptive_da,
    promises=("non_wasteful", "strategy_proof"),
    takes=ONE_POST - {"types"},
    losses={**LOSSES_TO_RESERVES, "closing": ("strategy_proof",)},
    objection=_objection,
)
