"""The search for a person, her letter, and what pinning or forbidding a pair would do."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from floormatch.answers.changes import changes_between
from floormatch.answers.parts.changes import Change
from floormatch.answers.solution import Solution
from floormatch.files.tables.spelling import folded
from floormatch.show.views.explanations import explain_in_letters
from floormatch.study.doubts.misspellings import plain
from floormatch.web.round import edits
from floormatch.web.round.market_file import Edits, MarketFile
from floormatch.web.round.round import Round
from floormatch.web.steps.conflicts import Clash, clash_in
from floormatch.web.steps.fates import places_in
from floormatch.web.visit import Saving, out_of_date

_WAYS = ("pin", "forbid", "free")


def found(file: MarketFile, text: str) -> list[str]:
    """The doctor who has just this name, or else those whose names or details hold the text.

    Letter case and accents are passed over.
    """
    doctors, details = file.market.doctors, file.market.details
    if text in doctors:
        return [text]
    parts = plain(folded(text)).split()

    def fits(doctor: str) -> bool:
        known = plain(folded(" ".join([doctor, *details.get(doctor, {}).values()])))
        return all(part in known for part in parts)

    return list(filter(fits, doctors)) if parts else []


def letter_to(round_: Round, doctor: str) -> str:
    """The doctor's letter about the result that is shown; empty if none could be written."""
    file, published = round_.file, round_.current
    round_.tell_progress("Writing the letter")
    source = published.placements if published else file.mechanism
    answer = explain_in_letters(file.market, source, [doctor], (), file.time_limit)
    return next((letter.text for letter in answer.doctors if letter.doctor == doctor), "")


@dataclass(frozen=True)
class Pair:
    """A doctor and a hospital, and whether to `pin`, `forbid` or `free` them."""

    how: str
    doctor: str
    hospital: str
    edits: Edits


def asked_pair(round_: Round) -> Pair:
    """The pair that the visit names. Raises InputError if the market lacks either."""
    file, visit = round_.file, round_.visit
    how = visit.text("how")
    if how not in _WAYS:
        raise out_of_date()
    doctor = edits.known(visit.text("person"), file.market.doctors, file.words.doctor)
    hospital = edits.known(visit.text("hospital"), file.market.hospitals, file.words.hospital)
    return Pair(how, doctor, hospital, edits.pairing(file, how, doctor, hospital))


@dataclass(frozen=True)
class Trial:
    """Who would move if a pair were pinned, forbidden or freed; or why that can't be."""

    pair: Pair
    changes: Sequence[Change] | None
    """None if there would be no outcome."""
    clash: Clash | None


def trial_of(round_: Round, pair: Pair, now: Solution) -> Trial:
    """What the pair would change in the result that is shown."""
    round_.tell_progress("Seeing who would move")
    file = round_.file.after(pair.edits)
    then = file.solved.solution
    if then.assignment is None:
        return Trial(pair, None, clash_in(then, file.words))
    return Trial(pair, changes_between(file.market, places_in(now), places_in(then)), None)


def accept_pair(round_: Round) -> Saving:
    """Write the pair to the market file."""
    pair = asked_pair(round_)
    then = f"/result?{urlencode({'person': pair.doctor})}#people"
    return Saving(then, round_.amending_market(round_.file.after(pair.edits)))
