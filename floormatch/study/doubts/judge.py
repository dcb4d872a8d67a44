"""The stage that judges a market by its face, in time that is linear in its size."""

from floormatch.market import Market
from floormatch.study.doubts.doubt import Doubt, Origins
from floormatch.study.doubts.figures import figures_in_names
from floormatch.study.doubts.mentions import mentions_in
from floormatch.study.doubts.names import (
    doctors_as_hospitals,
    hospitals_in_doctors_names,
    names_within_names,
    near_twins,
)
from floormatch.study.doubts.people import one_person_twice
from floormatch.study.doubts.positions import always_last, always_together
from floormatch.study.doubts.rarity import never_named, seldom_named
from floormatch.study.doubts.seats import far_more_seats, wanted_without_seats


def doubts_about(market: Market, origins: Origins | None = None) -> list[Doubt]:
    """The doubts about a market. Without `origins`, every name counts as declared."""
    origins = origins or Origins()
    mentions = mentions_in(market)
    hospitals = mentions["hospital"]
    doubts = [
        *doctors_as_hospitals(market, origins),
        *hospitals_in_doctors_names(market, origins),
        *names_within_names(hospitals, origins),
        *(doubt for names in mentions.values() for doubt in near_twins(names, origins)),
    ]
    # A name that is rare for a known cause needs no second doubt.
    explained = {name for doubt in doubts if doubt.about == "hospital" for name in doubt.names}
    unexplained = origins.guessed("hospital") - explained
    doubts += never_named(hospitals, unexplained)
    if not origins.from_headers:
        doubts += seldom_named(hospitals, unexplained)
        doubts += always_last(hospitals, unexplained)
        doubts += always_together(hospitals, unexplained)
    doubts += figures_in_names(market, origins.guessed("hospital"))
    doubts += one_person_twice(market, origins)
    return [*doubts, *wanted_without_seats(hospitals), *far_more_seats(market)]
