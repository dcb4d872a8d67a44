"""The wording of each reason. `study/explain/` says how a reason is found, and where to add one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from floormatch.answers.explanations import Explanations
from floormatch.answers.parts.accounts import DoctorAccount, FullCeiling, Preferred
from floormatch.errors import listing
from floormatch.mechanisms.running.registry import NAMES
from floormatch.show.letters.rules import counted, in_category, owner, unmet
from floormatch.show.sentences.glossary import OPTIMAL
from floormatch.show.sentences.phrases import nth
from floormatch.show.sentences.words import Words
from floormatch.study.explain.refusal import Cause


@dataclass(frozen=True)
class Letter:
    """What one doctor's letter is written from."""

    words: Words
    answer: Explanations
    entry: DoctorAccount

    @property
    def revised(self) -> bool:
        """Whether the result revises one that was published."""
        return self.answer.given is not None and self.answer.given.revised

    @property
    def by_aims(self) -> bool:
        """Whether an optimal mechanism made the result."""
        return self.answer.mechanism in OPTIMAL

    @property
    def by_lists(self) -> bool:
        """Whether rankings, ties and the priority are known to have decided the places."""
        return self.answer.mechanism in NAMES and not self.by_aims and not self.revised


@dataclass(frozen=True)
class Wording:
    """A reason as each reader is told it."""

    to_doctor: Callable[[Letter, Preferred], str] | str
    """The words that follow the hospital's name. Plain text may hold `{doctors}`."""
    to_hospital: str
    """The words that follow the number of doctors who are given the reason."""


def reason_for(letter: Letter, missed: Preferred) -> str:
    """Why the doctor missed this hospital, in words that follow the hospital's name."""
    wording = WORDINGS[missed.reason].to_doctor
    if isinstance(wording, str):
        return wording.format(doctors=letter.words.doctor.plural)
    return wording(letter, missed)


def cutoff_for(letter: Letter, missed: Preferred) -> str:
    """The doctor's rank against the cut-off, in brackets; empty if no true cut-off decided."""
    if not letter.by_lists or missed.her_rank is None:
        return ""
    you = f"you were {nth(missed.her_rank)}"
    for ceiling in (*missed.ceilings, *missed.shared_ceilings):
        if ceiling.cutoff is not None:
            return f" ({you}{_against_ceiling(letter.words, ceiling, ceiling.cutoff)})"
    last = missed.last_admitted_rank
    if last is None or last > missed.her_rank:
        return ""
    if missed.tied_with_last or missed.decided_by == "lottery":
        return ""  # the two ranks are only the way in which a tie fell
    there = "" if missed.reason == "filled" else " there"
    return f" ({you}{there}; the last admitted{there} was {nth(last)})"


def _against_ceiling(words: Words, ceiling: FullCeiling, cutoff: int) -> str:
    admitted = f"admitted{in_category(ceiling.type)}"
    if ceiling.kind != "hospital":
        admitted += f" in {ceiling.name}"
    if ceiling.one_ranking:
        return f"; the last {admitted} was {nth(cutoff)}"
    return f" there; nobody {admitted} was lower than {nth(cutoff)} at their own {words.hospital}"


def _ineligible(letter: Letter, missed: Preferred) -> str:
    doctors = letter.words.doctor.plural
    if not missed.eligible:
        return f"was open to no {doctors}"
    return f"was open only to {doctors}{in_category(*missed.eligible)}"


def _filled(letter: Letter, missed: Preferred) -> str:
    doctors = letter.words.doctor.plural
    if letter.by_aims:
        return f"gave its places to other {doctors}"
    filled = "filled its places"
    if missed.fixed_seats:
        filled = "filled the places not assigned in advance"
    if missed.decided_by == "ranking":
        return f"{filled} with {doctors} whom it ranks above you"
    if not letter.by_lists:
        return "was full, and admitted nobody whom it ranks below you"
    if missed.tied_with_last:
        decider = "a lottery" if missed.decided_by == "lottery" else "the priority order"
        return f"{filled}; it ranked you equal with the last admitted, and {decider} decided"
    if missed.decided_by == "lottery":
        return f"{filled}, and a lottery put the last admitted ahead of you"
    return f"{filled} with {doctors} who came before you"


def _stopped_by_rules(letter: Letter, missed: Preferred) -> str:
    """A clause for each ceiling, for the seats kept for other types, and for the floors."""
    words = letter.words
    clauses = [_at_maximum(words, ceiling) for ceiling in missed.ceilings]
    if missed.kept_for:
        clauses.append(_kept(words, missed))
    if missed.floors:
        clauses.append(_needed(letter, missed))
    opening = "had a free place, but" if missed.free_seat else "was full, and"
    return f"{opening} {', and '.join(clauses)}"


def _at_maximum(words: Words, ceiling: FullCeiling) -> str:
    if not ceiling.ceiling:
        return f"{owner(words, ceiling)} takes no {words.doctor.plural}{in_category(ceiling.type)}"
    most = counted(words, ceiling.ceiling, ceiling)
    return f"{owner(words, ceiling)} had reached its maximum of {most}"


def _kept(words: Words, missed: Preferred) -> str:
    kept = []
    for floor in missed.kept_for:
        where = "" if floor.kind == "hospital" else f" in the {words.region} {floor.name}"
        kept.append(counted(words, floor.floor, floor) + where)
    return f"places were kept for {listing(kept)}"


def _needed(letter: Letter, missed: Preferred) -> str:
    words, floors, more = letter.words, missed.floors, missed.more_floors or 0
    if letter.entry.remaining_at_turn is not None:
        return f"had you taken it, {unmet(words, floors, more, 'could')}"
    if missed.free_seat and missed.reason == "needed-for-floors":
        return f"had you alone moved there, {unmet(words, floors, more, 'would')}"
    return f"had you simply replaced someone there, {unmet(words, floors, more, 'would')}"


def _free_seat(letter: Letter, missed: Preferred) -> str:
    if missed.shared_ceilings:
        return f"had a free place, and your move would have broken no rule{_shared(letter, missed)}"
    return "had a free place, which no minimum or maximum kept from you"


def _passed_over(letter: Letter, missed: Preferred) -> str:
    doctor = letter.words.doctor
    if letter.by_aims:
        return f"gave places to other {doctor.plural}"
    return (
        f"gave a place to {doctor.a} who did not rank above you there, which no minimum or "
        f"maximum required{_shared(letter, missed)}"
    )


def _shared(letter: Letter, missed: Preferred) -> str:
    """The clause on full ceilings that count the doctor already; empty if there are none."""
    if not missed.shared_ceilings:
        return ""
    words = letter.words
    places = []
    for ceiling in missed.shared_ceilings:
        whose = f" for {words.doctor.plural}{in_category(ceiling.type)}" if ceiling.type else ""
        places.append(f"the places{whose} in the {words.region} {ceiling.name}")
    return (
        f"; but {listing(places)}, yours among them, had all been shared out among the "
        f"{words.hospital.plural} there"
    )


def _aim(letter: Letter, missed: Preferred) -> str:
    doctors = letter.words.doctor.plural
    if missed.free_seat:
        return "had a free place, but giving it to you would not have served the aims below"
    return f"gave its places to other {doctors}, in line with the aims below"


def _places_kept(_: Letter, missed: Preferred) -> str:
    state = "has a free place, but" if missed.free_seat else "is full, and"
    return f"{state} the places already published were kept"


WORDINGS: Mapping[Cause, Wording] = {
    "forbidden": Wording(
        "was ruled out for you by the rules of this round", "ruled out by `forbidden`"
    ),
    "ineligible": Wording(_ineligible, "not of a type that it takes"),
    "unacceptable": Wording("did not list you among the {doctors} it can take", "not on its list"),
    "closed": Wording("did not open in this round", "turned away because it is closed"),
    "no-seats": Wording("had no places", "turned away because it has no seats"),
    "fixed-seats": Wording(
        "had all its places assigned in advance", "turned away because its seats were all fixed"
    ),
    "filled": Wording(_filled, "ranked below all whom it admitted"),
    "filled-before-turn": Wording(
        "was already full when your turn came", "whose turn came after it had filled"
    ),
    "ceiling": Wording(_stopped_by_rules, "kept out by a full ceiling"),
    "kept-for-type": Wording(_stopped_by_rules, "kept out by seats kept for another type"),
    "needed-for-floors": Wording(_stopped_by_rules, "needed for the floors"),
    "free-seat": Wording(_free_seat, "whom no floor or ceiling keeps from a free seat"),
    "passed-over": Wording(
        _passed_over, "ranked above someone whom it took, with no floor or ceiling as the reason"
    ),
    "aim": Wording(_aim, "whose coming would not have served the mechanism's aims"),
    "places-kept": Wording(_places_kept, "not moved there, since published places were kept"),
}
