"""A solution in sentences, which the terminal and the report share."""

from collections.abc import Sequence

from floormatch.answers.parts.figures import Ranks
from floormatch.answers.parts.rules import FloorCount, Shortfall
from floormatch.answers.solution import Guarantees, Solution, rows_of
from floormatch.errors import count, listing
from floormatch.messages import Text, technical
from floormatch.show.sentences.glossary import OPTIMAL
from floormatch.show.sentences.phrases import levels, nth, rests_on, rule_name
from floormatch.show.sentences.words import Words, capital

CROSSING = (
    "These rules cross, so stability is not guaranteed, and no stable matching need exist."
    + technical(" Test a result with check-stability.")
)
_KEPT = "Since published places were kept, stability is not guaranteed" + technical(
    ": try check-stability.", "."
)
_MOST_NAMES = 8
_ALL_GUARANTEES = Guarantees(
    floor_respecting_stable=True,
    pareto_efficient=True,
    fair=True,
    non_wasteful=True,
    strategy_proof=True,
)


def rank_rows(ranks: Ranks, most: int, *, of_posts: bool = False) -> list[tuple[str, int]]:
    """Each choice's label and how many got it, with those after the `most`-th taken together."""
    by_choice = {int(rank): doctors for rank, doctors in ranks.by_choice.items()}
    last = max(by_choice, default=0)
    shown = last if last <= most + 1 else most
    rows = [(f"{nth(rank)} choice", by_choice.get(rank, 0)) for rank in range(1, shown + 1)]
    if last > shown:
        later = sum(n for rank, n in by_choice.items() if rank > shown)
        rows.append((f"{nth(shown + 1)} to {nth(last)}", later))
    extra = [
        ("off the list", ranks.outside_list),
        ("unfilled" if of_posts else "unassigned", ranks.unassigned),
    ]
    return rows + [row for row in extra if row[1]]


def _missed_floors(floors: Sequence[FloorCount]) -> list[FloorCount]:
    """The unmet floors, but for the soft that are at their levels, and those of a met `any_of`."""
    unmet = [f for f in floors if not f.met and (f.level is None or f.count < f.level)]
    met_entries = {floor.entry for floor in floors} - {floor.entry for floor in unmet} - {None}
    return [floor for floor in unmet if not (floor.entry and met_entries)]


def headline(answer: Solution, subject: str = "") -> str:
    """The sentence that says whether the rules are met. `subject` replaces the mechanism's name."""
    kinds = []
    if answer.floors:
        kinds.append("floors")
    if answer.ceilings:
        kinds.append("ceilings")
    if not answer.feasible:
        return _breaking(answer, subject, kinds)
    if short := [one for one in answer.floors if one.short_by]:
        return _falling_short(short)
    if not kinds:
        return "Solved. This market has no floors."
    but = ", except where cancelled" if any(floor.closed for floor in answer.floors) else ""
    return f"All {listing(kinds)} are met{but}."


def _breaking(answer: Solution, subject: str, kinds: Sequence[str]) -> str:
    """The headline of an outcome that breaks rules. `kinds` are those that the market has."""
    faults = []
    if missed := [rule_name(floor) for floor in _missed_floors(answer.floors)]:
        faults.append(f"misses {count(len(missed), 'floor')}: {listing(missed)}")
    if over := [rule_name(ceiling) for ceiling in answer.ceilings if not ceiling.met]:
        faults.append(f"exceeds {count(len(over), 'ceiling')}: {listing(over)}")
    if not faults and answer.size.apart and not subject:
        return f"{answer.mechanism} ignores `apart`, and puts some of a group together."
    predicate = "; and ".join(faults)
    if subject:
        return f"{subject} {predicate or 'breaks the rules'}."
    if answer.mechanism in ("da", "hospital-da"):
        predicate = f"ignores the {listing(kinds)} and {predicate}"
    return f"{answer.mechanism} {predicate}."


def _falling_short(floors: Sequence[FloorCount]) -> str:
    """The headline of an outcome that meets the rules, in which these soft floors fall short."""
    named = levels(
        [
            Shortfall(name=one.name, kind=one.kind, type=one.type, floor=one.floor, level=one.count)
            for one in floors
        ]
    )
    lack = sum(one.short_by or 0 for one in floors)
    if len(floors) == 1:
        return f"Solved, but a soft floor falls short by {lack:,}: {named}."
    return f"Solved, but {len(floors):,} soft floors fall short, by {lack:,} in all: {named}."


def outcome_notes(words: Words, answer: Solution) -> list[str]:
    """Sentences on who and what stands out. They name no mechanism, and use no term of art."""
    listed = _standing_out(words, answer)
    notes = [f"{label}: {listing(names, _MOST_NAMES)}." for label, names in listed.items() if names]
    if answer.closed:
        notes.append(_cancelled_note(answer))
    for floor in answer.floors:
        if floor.kind == "most" and floor.met:
            placed = "posts are filled" if words.has_posts else "are placed"
            notes.append(f"{floor.count:,} {placed}, the most that the rules allow.")
    if answer.total_points is not None:
        notes.append(f"Points in all: {answer.total_points:,}.")
    return notes + _reserve_notes(words, answer)


def _is_proved_optimum(answer: Solution) -> bool:
    """Whether an optimal mechanism finished, with no places to keep and no later moves."""
    is_its_own = answer.kept is None and not answer.moved_up and answer.best_found is None
    return answer.mechanism in OPTIMAL and is_its_own


def _cancelled_note(answer: Solution) -> str:
    """The hospitals that closed, with the reason where one is proved."""
    names = listing(answer.closed)
    if _is_proved_optimum(answer):
        which = "it" if len(answer.closed) == 1 else "any"
        return f"Cancelled: {names}. No result that runs {which} is better."
    if answer.mechanism in (None, *OPTIMAL) or answer.kept is not None:
        return f"Cancelled, with nobody placed there: {names}."
    return f"Cancelled: {names}. That was settled first, to serve the lists best within the rules."


def _reserve_notes(words: Words, answer: Solution) -> list[str]:
    """The sentences on how far the reserves were taken up, and which way they work."""
    seats = sum(one.seats for one in answer.reserves)
    if not seats:
        return []
    filled = sum(one.filled for one in answer.reserves)
    rest = "; the rest were open to others" if filled < seats else ""
    way = f"{capital(words.doctor.a)} of the type who would get in anyway uses one up."
    if answer.reserves_on_top:
        way = "They come on top of the seats won on merit."
    return [f"Reserved seats that went to their type: {filled:,} of {seats:,}{rest}. {way}"]


def _standing_out(words: Words, answer: Solution) -> dict[str, list[str]]:
    """The names of the doctors and rules that a reader should notice, under their labels."""
    rows = list(rows_of(answer))
    return {
        **_left_short(answer),
        "Placed off their own lists": list(
            dict.fromkeys(row.doctor for row in rows if row.hospital and row.rank is None)
        ),
        "Fixed in advance": list(dict.fromkeys(row.doctor for row in rows if row.stage == 0)),
        f"Floors that bind, with no {words.doctor} to spare": [
            rule_name(floor) for floor in _binding_floors(answer)
        ],
        "Ceilings that are full": [rule_name(one) for one in answer.ceilings if one.binding],
    }


def _binding_floors(answer: Solution) -> list[FloorCount]:
    """The floors with nobody to spare. If too many to name, those of regions come first."""
    binding = [one for one in answer.floors if one.binding and one.met and one.kind != "most"]
    if len(binding) > _MOST_NAMES:
        binding.sort(key=lambda floor: floor.kind == "hospital")
    return binding


def _left_short(answer: Solution) -> dict[str, list[str]]:
    """Those who have no place, and those who have some but fewer than they may, by label."""
    if answer.posts is None:
        return {"Unassigned": [d for d, at in (answer.assignment or {}).items() if at is None]}
    held = {doctor: len(answer.posts[doctor]) for doctor in answer.unfilled}
    return {
        "Unassigned": [doctor for doctor, posts in held.items() if not posts],
        "With fewer posts than they may have": [
            f"{doctor} ({posts:,} of {posts + answer.unfilled[doctor]:,})"
            for doctor, posts in held.items()
            if posts
        ],
    }


def method_notes(words: Words, answer: Solution, *, suggest_audit: bool = True) -> list[Text]:
    """Sentences on how the mechanism went, and what is guaranteed of it.

    Where kept places or crossing rules cost the guarantee of stability, they suggest an audit.
    """
    if answer.mechanism is None or answer.guarantees is None:
        return []
    suggest_audit = suggest_audit and answer.stability_defined
    if answer.kept is not None:
        return [_KEPT] if suggest_audit else []
    if _is_plain_deferred_acceptance(answer):
        plain = "With no rules but capacities, two-stage is plain deferred acceptance."
        return [plain, *_guarantee_notes(words, answer, _ALL_GUARANTEES)]
    notes = [*_cutoff_notes(words, answer), *_guarantee_notes(words, answer, answer.guarantees)]
    if any("moving up" in causes for causes in answer.lost_to.values()):
        notes.append(_on_lapsing(answer))
    unstable = answer.shape == "crossing" and not answer.guarantees.floor_respecting_stable
    if suggest_audit and unstable:
        notes.append(CROSSING)
    return [*notes, *_notes_on_lying(words, answer)]


def _is_plain_deferred_acceptance(answer: Solution) -> bool:
    """Whether two-stage ran on a market whose only rules are capacities and who is acceptable.

    The guarantees of deferred acceptance then hold. The key `guarantees` has only two-stage's own.
    """
    has_rules = answer.floors or answer.ceilings or answer.reserves or answer.size.apart
    has_fixed = 0 in answer.stage.values()
    causes_of_loss = {cause for causes in answer.lost_to.values() for cause in causes}
    return (
        answer.mechanism == "two-stage"
        and not (has_rules or has_fixed or answer.moved_up)
        and causes_of_loss <= {"outside options"}
    )


def _on_lapsing(answer: Solution) -> str:
    """The sentence that blames moving up for the guarantees that it cost."""
    if answer.moved_up:
        return f"The guarantees of {answer.mechanism} itself lapsed when the waiting lists moved."
    return "Other lists could make the waiting lists move, so lying is not ruled out."


def _cutoff_notes(words: Words, answer: Solution) -> list[Text]:
    """The sentence on how many doctors each stage placed, if the mechanism has stages."""
    if (cutoff := answer.cutoff) is None or answer.mechanism == "da":
        return []
    if answer.posts is not None:
        return [_cutoff_in_posts(answer, cutoff)]
    second = sum(stage == 2 for stage in answer.stage.values())
    if answer.place and second and not cutoff and answer.mechanism != "serial-dictatorship":
        return [_all_needed_note(words, answer)]
    return [
        f"Cutoff {cutoff:,}: {words.doctor.count(cutoff)} placed by deferred acceptance (stage 1), "
        f"{second:,} choosing in turn within the floors (stage 2)."
    ]


def _cutoff_in_posts(answer: Solution, cutoff: int) -> str:
    """The sentence on how many posts each stage had, whether or not it filled them."""
    fixed = sum(row.stage == 0 for row in rows_of(answer))
    second = (answer.size.posts or 0) - fixed - cutoff
    if answer.mechanism == "serial-dictatorship":
        return "The posts chose in turn, in draft order, within the rules (stage 2)."
    return (
        f"Cutoff {cutoff:,}: in draft order, {count(cutoff, 'post')} went through deferred "
        f"acceptance (stage 1), and {second:,} chose in turn within the rules (stage 2)."
    )


def _all_needed_note(words: Words, answer: Solution) -> Text:
    """The sentence for a cutoff of 0 that is due to `place: most`."""
    note = (
        f"Cutoff 0: placing the most needs every {words.doctor}, so all chose in priority "
        f"order, and the rankings of the {words.hospital.plural} were ignored"
    )
    if answer.shape == "crossing":
        return f"{note} until blocking pairs moved at the end."
    return f"{note}."


def _guarantee_notes(words: Words, answer: Solution, given: Guarantees) -> list[str]:
    """Sentences on which properties are proved for this mechanism in this market."""
    properties = {
        "floor respecting stable": given.floor_respecting_stable,
        "Pareto efficient": given.pareto_efficient,
        "free of justified envy": given.fair,
        "non-wasteful": given.non_wasteful,
        f"strategy-proof for {words.doctor.plural}": given.strategy_proof,
    }
    held = [name for name, holds in properties.items() if holds]
    others = [name for name, holds in properties.items() if not holds]
    if not held and _is_proved_optimum(answer):
        return [
            f"Guaranteed: the best result within the rules, by the aims of {answer.mechanism}. "
            "Nothing else is: a false list might pay."
        ]
    notes = []
    if held:
        notes.append(f"Guaranteed: {', '.join(held)}.")
        if answer.rests_on:
            notes.append(f"That {rests_on(words, answer.rests_on)}.")
        if answer.stability_defined and answer.posts is not None:
            notes.append("Each post is judged alone: to trade a better for a worse isn't counted.")
        if answer.closed:
            notes.append(f"It holds among the {words.hospital.plural} that are open.")
    if others:
        notes.append(f"Not guaranteed: {', '.join(others)}.")
    return notes


def _notes_on_lying(words: Words, answer: Solution) -> list[str]:
    """The sentence that blames outside options for lying, where they alone cost the guarantee.

    Without a floor they cost nothing, since deferred acceptance is strategy-proof with them.
    """
    has_floor = any(rule.floor for rule in answer.floors)
    if not has_floor or answer.lost_to.get("strategy_proof") != ("outside options",):
        return []
    is_stable = answer.guarantees and answer.guarantees.floor_respecting_stable
    if is_stable and answer.unlisted.doctors == "unacceptable":
        return [
            f"Where {words.doctor.plural} can refuse {words.hospital.plural}, "
            "no stable mechanism is strategy-proof (Akin 2021, Section 7.3)."
        ]
    return ["Strategy-proofness is proved only where everyone is acceptable."]
