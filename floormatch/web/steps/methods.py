"""The plain questions that pick a mechanism, and the figures of the alternatives."""

from dataclasses import dataclass
from typing import Any

from floormatch.answers.comparison import Measured
from floormatch.answers.parts.gains import no_hospital_ranks
from floormatch.mechanisms.running.registry import (
    DEFAULT,
    NAMES,
    mechanism_named,
    takers_of,
    worth_comparing,
)
from floormatch.show.sentences.glossary import descriptions
from floormatch.web.round.market_file import MarketFile
from floormatch.web.round.round import Round
from floormatch.web.visit import Saving, Shown, out_of_date

_QUEUE, _AVERAGE = "serial-dictatorship", "min-rank"


@dataclass(frozen=True)
class Option:
    """One answer to a question: the field that it sends, and what it says."""

    field: str
    value: str
    label: str
    meaning: str
    is_chosen: bool


def questions(file: MarketFile) -> dict[str, list[Option]]:
    """The options of each question that follows from the answers so far.

    The answers are stored nowhere: they are read off the file's `mechanism` and `place`.
    """
    mechanism, takers = file.mechanism, takers_of(file.market)
    doctor, hospital = file.words.doctor, file.words.hospital

    def method(name: str, label: str, meaning: str) -> list[Option]:
        option = Option("mechanism", name, label, meaning, name == mechanism.name)
        return [option] if name in takers else []

    by_order = [
        *method(
            DEFAULT,
            "The priority" if no_hospital_ranks(file.market) else f"Each {hospital}'s ranking",
            "Those who come first keep the seats, unless a minimum needs them elsewhere.",
        ),
        *method(_QUEUE, "One queue", f"Each {doctor} in turn takes the best place that is left."),
    ]
    by_aim = [
        *method(_AVERAGE, "The best average choice", "A first choice counts 1, a second 2."),
        *method("greedy", "The most first choices", "Some may get a poor choice in return."),
        *method("generous", "The fewest poor choices", "Fewer may get their first choice."),
        *method("max-points", "The most points", "By the points that the round gives choices."),
    ]
    if no_hospital_ranks(file.market) and mechanism.name != _QUEUE and len(by_order) > 1:
        by_order = by_order[:1]  # without rankings, the two hardly differ
    asked = {"What matters most?": _first_options(file, by_order, by_aim, mechanism.name in takers)}
    if mechanism.name not in takers:
        return asked
    if mechanism.optimises:
        asked["What is best overall?"] = by_aim
    else:
        if len(by_order) > 1:
            asked["Whose order counts?"] = by_order
        asked["May that order give way, so that more get a place?"] = _place_options(file)
    return asked


def _first_options(
    file: MarketFile, by_order: list[Option], by_aim: list[Option], is_answered: bool
) -> list[Option]:
    """The choice between an order and an aim. Each stands for the first method of its family."""
    doctor, optimises = file.words.doctor, file.mechanism.optimises
    families = [
        (
            by_order,
            "Respect who comes first",
            f"Each place can be defended by the {doctor}'s standing.",
            is_answered and not optimises,
        ),
        (
            by_aim,
            "Give the best choices overall",
            f"Someone early in the order may give way, if that helps other {doctor.plural} more.",
            is_answered and optimises,
        ),
    ]
    return [
        Option("mechanism", file.mechanism.name if chosen else own[0].value, label, text, chosen)
        for own, label, text, chosen in families
        if own
    ]


def _place_options(file: MarketFile) -> list[Option]:
    most = file.market.place_most
    return [
        Option("place", "any", "No, keep to the order", "Even if some go without.", not most),
        Option("place", "most", "Place as many as possible", "Some may get a later choice.", most),
    ]


def why_no_aims(file: MarketFile) -> str | None:
    """Why the best choices overall are not on offer; None if they are."""
    if file.market.reserves and _AVERAGE not in takers_of(file.market):
        return (
            "The methods that give the best choices overall can't reserve seats. To try them, "
            "change “Seats reserved” to “As near as possible” among the rules."
        )
    return None


def every_method(file: MarketFile) -> dict[str, str]:
    """The description of each mechanism that takes the market and keeps its rules."""
    described, takers = descriptions(file.words), takers_of(file.market)
    return {name: described.get(name, "") for name in NAMES if name in takers}


def choose(round_: Round) -> Saving:
    """Write an answer to the market file, so that the commands give the same result."""
    file, visit = round_.file, round_.visit
    changes: list[tuple[str, Any]] = []
    if name := visit.text("mechanism"):
        if name not in NAMES:
            raise out_of_date()
        mechanism_named(name).check_applies(file.market)
        changes += [("mechanism", name)] if name != file.mechanism.name else []
    if (place := visit.text("place")) and (place == "most") != file.market.place_most:
        changes.append(("place", "most" if place == "most" else None))
    return Saving("/result", round_.amending_market(file.after(changes)) if changes else {})


def alternatives(round_: Round) -> Shown:
    """The figures of each method that the questions lead to."""
    file = round_.file
    round_.tell_progress("Trying the other methods")
    quick_enough = {mechanism.name for mechanism in worth_comparing(file.market)}
    takers = takers_of(file.market)
    optimal = [name for name in takers if mechanism_named(name).optimises]
    names = [name for name in (DEFAULT, _QUEUE) if name in takers]
    names += optimal if _AVERAGE in quick_enough else []
    names = list(dict.fromkeys([*names, file.mechanism.name]))
    comparison = file.comparison(tuple(names))
    rows = [row for row in comparison.mechanisms if row.mechanism in names]
    return round_.page(
        "alternatives.html",
        measured=[row for row in rows if isinstance(row, Measured)],
        untried=[name for name in optimal if name not in names],
        skipped=[row.mechanism for row in rows if not isinstance(row, Measured)],
        chosen=file.mechanism.name,
        recommended=comparison.recommended,
        doctors=comparison.doctors,
        is_published=round_.current is not None,
    )
