"""A solution in sentences, which the terminal and the report share."""

from collections.abc import Sequence

from floormatch.answers.parts.figures import Ranks
from floormatch.answers.parts.rules import FloorCount
from floormatch.answers.solution import Solution
from floormatch.errors import count, listing
from floormatch.show.sentences.glossary import OPTIMAL
from floormatch.show.sentences.phrases import nth, rests_on, rule_name
from floormatch.show.sentences.words import Words, capital

CROSSING = (
    "These rules cross, so stability is not guaranteed, and no stable matching need exist. "
    "Test a result with check-stability."
)


def rank_rows(ranks: Ranks, most: int) -> list[tuple[str, int]]:
    """How many got each choice, with those after the `most`-th taken together."""
    by_choice = {int(rank): doctors for rank, doctors in ranks.by_choice.items()}
    last = max(by_choice, default=0)
    shown = last if last <= most + 1 else most
    rows = [(f"{nth(rank)} choice", by_choice.get(rank, 0)) for rank in range(1, shown + 1)]
    if last > shown:
        later = sum(n for rank, n in by_choice.items() if rank > shown)
        rows.append((f"{nth(shown + 1)} to {nth(last)}", later))
    extra = [("off the list", ranks.outside_list), ("unassigned", ranks.unassigned)]
    return rows + [row for row in extra if row[1]]


def missed_floors(floors: Sequence[FloorCount]) -> list[FloorCount]:
    """The unmet floors, without those of `any_of` if one of its entries is met."""
    unmet = [floor for floor in floors if not floor.met]
    entries = {floor.entry for floor in floors} - {floor.entry for floor in unmet} - {None}
    return [floor for floor in unmet if not (floor.entry and entries)]


def headline(answer: Solution, subject: str = "") -> str:
    """`subject` stands for the mechanism's name."""
    kinds = ["floors"] * bool(answer.floors) + ["ceilings"] * bool(answer.ceilings)
    if answer.feasible:
        return f"All {listing(kinds)} are met." if kinds else "Solved. This market has no floors."
    missed = [rule_name(floor) for floor in missed_floors(answer.floors)]
    over = [rule_name(ceiling) for ceiling in answer.ceilings if not ceiling.met]
    faults = [f"misses {count(len(missed), 'floor')}: {listing(missed)}"] * bool(missed)
    faults += [f"exceeds {count(len(over), 'ceiling')}: {listing(over)}"] * bool(over)
    ignores = f"ignores the {listing(kinds)} and " * (answer.mechanism in ("da", "hospital-da"))
    if subject:
        return f"{subject} {'; and '.join(faults) or 'breaks the rules'}."
    return f"{answer.mechanism} {ignores}{'; and '.join(faults)}."


def outcome_notes(words: Words, answer: Solution) -> list[str]:
    """Who and what stands out. It names no mechanism, and uses no term of art."""
    assignment = answer.assignment or {}
    listed = {
        "Unassigned": [doctor for doctor, hospital in assignment.items() if hospital is None],
        "Placed off their own lists": [
            d for d, rank in answer.rank.items() if rank is None and assignment[d] is not None
        ],
        "Fixed in advance": [doctor for doctor, stage in answer.stage.items() if stage == 0],
        f"Floors that bind, with no {words.doctor} to spare": [
            rule_name(floor) for floor in answer.floors if floor.binding and floor.kind != "most"
        ],
        "Ceilings that are full": [rule_name(one) for one in answer.ceilings if one.binding],
    }
    notes = [f"{label}: {listing(names)}." for label, names in listed.items() if names]
    if answer.closed:
        best = "the result that serves the lists best, within the rules,"
        which = "the result" if answer.mechanism in (None, *OPTIMAL) or answer.kept else best
        notes.append(
            f"Closed: {listing(answer.closed)}. {capital(words.hospital.a)} that may close is "
            f"closed if {which} leaves it empty."
        )
    for floor in answer.floors:
        if floor.kind == "most" and floor.met:
            notes.append(f"{floor.count:,} are placed, the most that the rules allow.")
    return notes


def method_notes(words: Words, answer: Solution) -> list[str]:
    """How the mechanism went, and what is guaranteed of it."""
    if answer.mechanism is None:
        return []
    if answer.kept is not None:
        return [
            "Since published places were kept, stability is not guaranteed: try check-stability."
        ]
    return _cutoff_notes(words, answer) + _guarantee_notes(words, answer)


def _cutoff_notes(words: Words, answer: Solution) -> list[str]:
    if (cutoff := answer.cutoff) is None or answer.mechanism == "da":
        return []
    second = sum(stage == 2 for stage in answer.stage.values())
    if answer.place and second and not cutoff and answer.mechanism != "serial-dictatorship":
        other = answer.mechanism == "two-stage" and answer.shape != "crossing"
        return [
            f"Cutoff 0: placing the most needs every {words.doctor}, so all chose in priority "
            f"order, and the rankings of the {words.hospital.plural} were ignored"
            + " until blocking pairs moved at the end" * (answer.shape == "crossing")
            + "."
            + " --mechanism max-cutoff uses them where it can." * other
        ]
    return [
        f"Cutoff {cutoff:,}: {words.doctor.count(cutoff)} placed by deferred acceptance (stage 1), "
        f"{second:,} choosing in turn within the floors (stage 2)."
    ]


def _guarantee_notes(words: Words, answer: Solution) -> list[str]:
    if (given := answer.guarantees) is None:
        return []
    properties = {
        "floor respecting stable": given.floor_respecting_stable,
        "Pareto efficient": given.pareto_efficient,
        "free of justified envy": given.fair,
        "non-wasteful": given.non_wasteful,
        f"strategy-proof for {words.doctor.plural}": given.strategy_proof,
    }
    held = [name for name, holds in properties.items() if holds]
    others = [name for name, holds in properties.items() if not holds]
    notes = [f"Guaranteed: {', '.join(held)}."] * bool(held)
    if held and answer.rests_on:
        notes.append(f"That {rests_on(words, answer.rests_on)}.")
    if held and answer.closed:
        notes.append(f"It holds among the {words.hospital.plural} that are open.")
    notes += [f"Not guaranteed: {', '.join(others)}."] * bool(others)
    if answer.shape == "crossing" and not given.floor_respecting_stable:
        notes.append(CROSSING)
    if answer.outside_options and not given.strategy_proof:
        notes.append(
            f"Where {words.doctor.plural} can refuse {words.hospital.plural}, "
            "no stable mechanism is strategy-proof (Akin 2021, Section 7.3)."
            if answer.unlisted.doctors == "unacceptable"
            else "Strategy-proofness is proved only where everyone is acceptable."
        )
    return notes
