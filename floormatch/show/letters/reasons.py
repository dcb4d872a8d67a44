"""The wording of each reason. `study/explain/` says how a reason is found, and where to add one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from floormatch.answers.explanations import Explanations
from floormatch.answers.parts.accounts import DoctorAccount
from floormatch.answers.parts.refusals import FullCeiling, Preferred
from floormatch.errors import count, listing
from floormatch.mechanisms.running.registry import NAMES
from floormatch.show.letters.rules import counted, figure, in_category, owner, unmet
from floormatch.show.sentences.glossary import APART_FROM_FIXED, OPTIMAL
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
        return self.answer.mechanism in OPTIMAL and not self.after_moving_up

    @property
    def after_moving_up(self) -> bool:
        """Whether waiting lists had a part in the result, so that the mechanism isn't all of it."""
        moved = self.answer.moved_up
        return moved is not None and (moved > 0 or self.revised)

    @property
    def by_choosing(self) -> bool:
        """Whether everyone chose in turn, and nothing changed after that."""
        is_in_turn = self.answer.mechanism == "serial-dictatorship"
        return is_in_turn and not (self.revised or self.after_moving_up)

    @property
    def has_several(self) -> bool:
        """Whether the doctor may have more than one hospital."""
        return (self.entry.most_posts or 0) > 1

    def at_turn(self, missed: Preferred) -> bool:
        """Whether this reason is one that held when the doctor chose."""
        if self.entry.most_posts is None:
            return self.entry.remaining_at_turn is not None
        return missed.at_turn

    @property
    def by_lists(self) -> bool:
        """Whether rankings, ties and the priority are known to have decided the places."""
        return (
            self.answer.mechanism in NAMES
            and self.answer.mechanism not in OPTIMAL
            and not self.revised
        )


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
    last = missed.cutoff if missed.reserves else missed.last_admitted_rank
    if last is None or last > missed.her_rank or missed.own_reserve:
        return ""
    if missed.reason == "filled-before-turn":  # a reserve would have put her first
        return ""
    if missed.tied_with_last or missed.decided_by == "lottery":
        return ""  # the two ranks are only the way in which a tie fell
    if missed.reserves:
        return f" ({you}; the last admitted to a place open to you was {nth(last)})"
    if missed.reason == "filled":
        return f" ({you}; {_last_admitted(missed)} was {nth(last)})"
    apart = f"{APART_FROM_FIXED}, " if missed.fixed_below_last else ""
    return f" ({you} there; {apart}the last admitted there was {nth(last)})"


def _last_admitted(missed: Preferred) -> str:
    """The hospital's last, in a sentence that has spoken of the places not assigned in advance."""
    return "the last admitted to those places" if missed.fixed_below_last else "the last admitted"


def _against_ceiling(words: Words, ceiling: FullCeiling, cutoff: int) -> str:
    admitted = f"admitted{in_category(ceiling.type)}"
    if ceiling.kind != "hospital":
        admitted += f" in {ceiling.name}"
    apart = f"{APART_FROM_FIXED}, " if ceiling.fixed_below_last else ""
    if ceiling.one_ranking:
        return f"; {apart}the last {admitted} was {nth(cutoff)}"
    lower = f"lower than {nth(cutoff)} at their own {words.hospital}"
    return f" there; {apart}nobody {admitted} was {lower}"


def _ineligible(letter: Letter, missed: Preferred) -> str:
    doctors = letter.words.doctor.plural
    if not missed.eligible:
        return f"was open to no {doctors}"
    return f"was open only to {doctors}{in_category(*missed.eligible)}"


def _places_on_offer(missed: Preferred) -> str:
    return "the places not assigned in advance" if missed.fixed_seats else "its places"


def _filled(letter: Letter, missed: Preferred) -> str:
    doctors = letter.words.doctor.plural
    if letter.by_aims:
        return f"gave {_places_on_offer(missed)} to other {doctors}"
    filled = f"filled {_places_on_offer(missed)}"
    if missed.decided_by == "ranking":
        return f"{filled} with {doctors} whom it ranks above you"
    if not letter.by_lists:
        apart = f", {APART_FROM_FIXED}" if missed.fixed_below_her else ""
        return f"was full, and admitted nobody whom it ranks below you{apart}"
    last = _last_admitted(missed)
    if missed.tied_with_last:
        decider = "a lottery" if missed.decided_by == "lottery" else "the priority order"
        return f"{filled}; it ranked you equal with {last}, and {decider} decided"
    if missed.decided_by == "lottery":
        return f"{filled}, and a lottery put {last} ahead of you"
    return f"{filled} with {doctors} who came before you"


def _reserved(letter: Letter, missed: Preferred) -> str:
    doctors = letter.words.doctor.plural
    whose = f"{doctors}{in_category(*(reserve.type for reserve in missed.reserves))}"
    if missed.decided_by is None:
        rest = " not assigned in advance" if missed.fixed_seats else ""
        return f"had reserved all its places{rest} for {whose}, who took them"
    others = "whom it ranks above you"
    if missed.decided_by != "ranking":
        others = "who came before you" if letter.by_lists else "whom it does not rank below you"
    rest = "the others not assigned in advance" if missed.fixed_seats else "the others"
    return f"gave reserved places to {whose}, and filled {rest} with {doctors} {others}"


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
    if ceiling.kind == "apart":
        return "it had someone from whom you were to be kept apart"
    if not ceiling.ceiling:
        return f"{owner(words, ceiling)} takes no {words.doctor.plural}{in_category(ceiling.type)}"
    most = counted(words, ceiling.ceiling, ceiling)
    return f"{owner(words, ceiling)} had reached its maximum of {most}"


def _kept(words: Words, missed: Preferred) -> str:
    kept = []
    for floor in missed.kept_for:
        where = "" if floor.kind == "hospital" else f" in the {words.region} {floor.name}"
        if floor.kind == "load":
            kept.append(f"{words.doctor.plural} who must have a certain number")
        elif floor.level is None:
            kept.append(figure(words, floor) + where)
        else:
            asked = f" (lowered from the {floor.floor:,} asked for)"
            kept.append(counted(words, floor.level, floor) + where + asked)
    return f"places were kept for {listing(list(dict.fromkeys(kept)))}"


def _needed(letter: Letter, missed: Preferred) -> str:
    words, floors, more = letter.words, missed.floors, missed.more_floors or 0
    if letter.at_turn(missed):
        return f"had you taken it, {unmet(words, floors, more, 'could')}"
    given_up = missed.in_place_of if letter.has_several else None
    source = f" from {given_up}" if given_up else ""
    if missed.free_seat and missed.reason == "needed-for-floors":
        return f"had you alone moved there{source}, {unmet(words, floors, more, 'would')}"
    left = f"left {given_up} and " if given_up else ""
    return f"had you {left}simply replaced someone there, {unmet(words, floors, more, 'would')}"


def _free_seat(letter: Letter, missed: Preferred) -> str:
    if missed.shared_ceilings:
        return f"had a free place, and your move would have broken no rule{_shared(letter, missed)}"
    return "had a free place, which no minimum or maximum kept from you"


def _passed_over(letter: Letter, missed: Preferred) -> str:
    doctor = letter.words.doctor
    if letter.by_aims:
        return f"gave places to other {doctor.plural}"
    if missed.to_a_team and not missed.own_reserve:
        return "gave places to a team, not all of whom ranked above you there"
    gave = f"a place to {doctor.a} who did not rank above you there"
    if missed.own_reserve:
        reserved = f"reserved for your category, {missed.own_reserve.type},"
        gave = f"a place {reserved} to {doctor.a} outside it"
    return f"gave {gave}, which no minimum or maximum required{_shared(letter, missed)}"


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
    return f"gave {_places_on_offer(missed)} to other {doctors}, in line with the aims below"


def _places_kept(_: Letter, missed: Preferred) -> str:
    state = "has a free place, but" if missed.free_seat else "is full, and"
    return f"{state} the places already published were kept"


def _all_posts(_: Letter, missed: Preferred) -> str:
    return (
        "could not be added, as you have as many places as you may, and your place at "
        f"{missed.in_place_of} was assigned in advance"
    )


def _clash(_: Letter, missed: Preferred) -> str:
    clauses = []
    for slot in missed.ceilings:
        yours = f"your {'place' if len(slot.held) == 1 else 'places'} at {listing(slot.held)}"
        clauses.append(
            f"clashes with {yours}, as you may have only {slot.ceiling:,} in {slot.name}"
        )
    return ", and ".join(clauses)


def _team(letter: Letter, missed: Preferred) -> str:
    assert missed.team
    size, free = letter.entry.team_size or 0, missed.team.free_seats
    if not missed.team.takes_all:
        return "was not possible for everyone in your team"
    if letter.by_choosing:
        return "was not taken by your team, which chose from another member's list"
    if 0 < free < size:
        return f"had {count(free, 'free place')}, too few for your team of {size:,}"
    return f"{'had free places, but' if free else 'was full, and'} you go only where your team goes"


def _out_of_reach(_: Letter, missed: Preferred) -> str:
    state = "had a free place, but" if missed.free_seat else "is full, and"
    return f"{state} at your turn no result within the rules and the earlier choices gave it to you"


WORDINGS: Mapping[Cause, Wording] = {
    "forbidden": Wording(
        "was ruled out for you by the rules of this round", "ruled out by `forbidden`"
    ),
    "ineligible": Wording(_ineligible, "not of a type that it takes"),
    "unacceptable": Wording("did not list you among the {doctors} it can take", "not on its list"),
    "closed": Wording("did not open in this round", "turned away because it is cancelled"),
    "no-seats": Wording("had no places", "turned away because it has no seats"),
    "fixed-seats": Wording(
        "had all its places assigned in advance", "turned away because its seats were all fixed"
    ),
    "filled": Wording(_filled, "ranked below all whom it admitted"),
    "filled-before-turn": Wording(
        "was already full when your turn came", "whose turn came after it had filled"
    ),
    "reserved": Wording(_reserved, "ranked below all whom it admitted, but for reserved seats"),
    "ceiling": Wording(_stopped_by_rules, "kept out by a full ceiling"),
    "kept-for-type": Wording(_stopped_by_rules, "kept out by seats kept for another type"),
    "needed-for-floors": Wording(_stopped_by_rules, "needed for the floors"),
    "free-seat": Wording(_free_seat, "whom no floor or ceiling keeps from a free seat"),
    "passed-over": Wording(
        _passed_over,
        "with a better claim than someone whom it took, and no floor or ceiling as the reason",
    ),
    "aim": Wording(_aim, "whose coming would not have served the mechanism's aims"),
    "places-kept": Wording(_places_kept, "not moved there, since published places were kept"),
    "all-posts": Wording(_all_posts, "with no post left but those that are fixed"),
    "clash": Wording(_clash, "for whom it clashes with another post"),
    "apart": Wording(_stopped_by_rules, "kept apart from someone there"),
    "team": Wording(_team, "who go only where their team goes"),
    "out-of-reach": Wording(_out_of_reach, "for whom the rules and earlier choices ruled it out"),
}
