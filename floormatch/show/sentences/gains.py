"""What other settings would gain, and at what cost, for the terminal and the report."""

from floormatch.answers.base.answer import Priority
from floormatch.answers.parts.gains import Gain, More, Trial
from floormatch.answers.parts.reserving import AsReserves
from floormatch.errors import listing
from floormatch.messages import Message, Setting, Text, technical
from floormatch.show.sentences.phrases import levels
from floormatch.show.sentences.words import Words

_MOST_NAMES = 4


def more_notes(words: Words, more: More | None, priority: Priority | None = None) -> list[Text]:
    """The sentence that recommends `min-rank`, or else says how more is possible; if either."""
    if more is None:
        return []
    if more.recommended:
        return [_recommendation(words, more.recommended, priority)]
    doctors = words.doctor
    ways = []
    if gain := more.placed:
        placed = f"{'fill' if words.has_posts else 'place'} {words.counted.count(gain.doctors)}"
        ways.append((gain, f"{placed} ({gain.more:,} more)"))
    if gain := more.within_lists:
        within = f"{doctors.count(gain.doctors)} within their own lists"
        ways.append((gain, f"place {within} ({gain.more:,} more)"))
    if gain := more.without_envy:
        ways.append((gain, f"heed the rankings for {gain.more:,} more of the {doctors.plural}"))
    clauses = [
        Message(_settings(gain), f" would {benefit}", _but(words, gain, more.by_priority))
        for gain, benefit in ways
    ]
    return [Message("More is possible: ", Message.joined("; and ", clauses), ".")]


def reserve_notes(found: AsReserves | None, *, in_full: bool = True) -> list[Text]:
    """The sentences that point from floors on types to reserves, and `in_full` give the cost."""
    if found is None:
        return []
    held_back = f"Floors on types hold back {listing(found.held_back, _MOST_NAMES)}. "
    if not in_full:
        return [Message(held_back, Setting("advice"), " shows what `reserve` would change.")]
    effects = [f"{found.tried.better:,} would do better and {found.tried.worse:,} worse"]
    if found.unmet:
        effects.append(f"{levels(found.unmet, _MOST_NAMES)} would fall short")
    if "floor_respecting_stable" in found.gives_up:
        effects.append("stability would be lost")
    return [
        held_back
        + technical("With `reserve` for `floor`", "With seats reserved as their kind")
        + f" at {listing(found.hospitals, _MOST_NAMES)}, {'; '.join(effects)}."
    ]


def recommending(words: Words, priority: Priority | None) -> str:
    """The words that lead to a recommendation of `min-rank`.

    A priority that someone wrote, such as an exam's order, is a claim that `min-rank` overrules.
    """
    if priority and priority.source == "list":
        return "Recommended, if the priority may be overruled: "
    return f"Recommended, since no {words.hospital} ranks: "


def _recommendation(words: Words, gain: Gain, priority: Priority | None) -> Text:
    assert gain.tried
    return Message(
        recommending(words, priority),
        _settings(gain),
        f" gives {listing(_figures(words, gain.tried))}{_but(words, gain, by_priority=True)}.",
    )


def _figures(words: Words, trial: Trial) -> list[str]:
    """The figures that would change: `0 off their lists (now 14)`."""
    then, now = trial.ranks, trial.ranks_now
    counts = {
        "posts unfilled" if words.has_posts else "unassigned": (then.unassigned, now.unassigned),
        "posts off the lists" if words.has_posts else "off their lists": (
            then.outside_list,
            now.outside_list,
        ),
    }
    figures = [f"{new:,} {what} (now {old:,})" for what, (new, old) in counts.items() if new != old]
    # The mean leaves out those off their lists, so that it rises as they come in says nothing.
    if then.mean and now.mean and then.mean < now.mean:
        figures.append(f"a mean choice of {then.mean:.2f} (now {now.mean:.2f})")
    return figures


def _settings(gain: Gain) -> Message:
    return Message.joined(" ", (Setting(name, value) for name, value in gain.settings.items()))


def _but(words: Words, gain: Gain, by_priority: bool) -> str:
    """The clause that says what a gain costs, with its leading comma."""
    trial = gain.tried
    costs = []
    if trial and trial.worse:
        costs.append(f"leaves {trial.worse:,} worse off")
    if trial and trial.mixed:
        costs.append(f"gives {trial.mixed:,} a better post and a worse one")
    costs += _against_the_order(words, gain, by_priority)
    names = {"pareto_efficient": "gives up efficiency", "non_wasteful": "wastes a seat"}
    if trial:  # untried, the outcome might well keep these
        costs += [name for lost, name in names.items() if lost in gain.gives_up]
    if "strategy_proof" in gain.gives_up:
        costs.append("may reward lying")
    if trial is None:
        costs.append("may leave some worse off (it was not run)")
    return f", but {listing(costs)}" if costs else ", and leaves nobody worse off"


def _against_the_order(words: Words, gain: Gain, by_priority: bool) -> list[str]:
    """The cost, if any, to the hospitals' rankings; or to the priority, where that is all."""
    trial = gain.tried
    loses_stability = "floor_respecting_stable" in gain.gives_up
    order = "priority" if by_priority else "rankings"
    if trial is None or trial.justified_envy is None or trial.justified_envy_now is None:
        return [f"may overrule the {order}"]
    if loses_stability and not by_priority:
        return ["gives up stability"]
    if trial.justified_envy > trial.justified_envy_now:
        against = words.doctor.count(trial.justified_envy)
        return [f"overrules the {order} against {against} (now {trial.justified_envy_now:,})"]
    return ["overrules the priority"] if loses_stability else []
