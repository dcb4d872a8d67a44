"""`find-manipulation`."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import field, replace
from typing import Literal

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import Record
from floormatch.answers.parts.names import doctor_names, hospital_names, numbers_of, place_name
from floormatch.answers.parts.unwritten import Unwritten, unwritten_orders
from floormatch.errors import InputError, NotApplicableError, require_choice
from floormatch.manipulation import search
from floormatch.manipulation.doctors import Doctors
from floormatch.manipulation.hospitals import Hospitals
from floormatch.manipulation.trials import Manipulation, NotRepeatableError, Side
from floormatch.market import Market, Matching
from floormatch.market.features import crosses
from floormatch.mechanisms.running.mechanism import Mechanism, SuppliedMechanism
from floormatch.messages import Message, Setting
from floormatch.preparation.posts import in_posts

_PROPOSITIONS = {"two-stage": "Proposition 5 of Akin (2021)"}
"""For a mechanism of the paper, the result by which no single doctor gains."""


class Misreport(Record):
    report: Sequence[str]
    capacity: int | None = None


class Lie(Record):
    agent: str
    true_list: Sequence[str]
    report: Sequence[str]
    verdict: Literal["found", "depends"]
    group: Mapping[str, Misreport]
    """The reports of all who lie together."""


class DoctorLie(Lie):
    truthful: str | None
    truthful_rank: int | None
    misreported: str | None
    misreported_rank: int | None


class HospitalLie(Lie):
    true_capacity: int
    capacity: int
    truthful: Sequence[str]
    misreported: Sequence[str]


class Search(MarketAnswer):
    """Whether lying pays."""

    mechanism: str
    side: str
    agents: int
    """How many agents were searched."""
    named: Sequence[str] = ()
    """Those agents, if they were given by name. The verdict is then of them alone."""
    group_size: int
    reports: str
    """The class of reports that was searched: `all` or `simple`."""
    verdict: str = field()
    """`found`, `none` (the whole class was covered), `depends`, `unknown` or `infeasible`."""
    reports_tried: int
    complete: bool
    covered: float
    """The mean share of each agent's or group's reports that is settled."""
    simple_clear: bool | None = None
    """For doctors: whether all their simple reports were covered, and none pays."""
    ruled_out_by: str | None = None
    """Where the simple reports are clear: the theorem, if any, that rules out those not covered."""
    manipulations: Sequence[DoctorLie | HospitalLie]
    """One for each agent who can gain."""
    rests_on: Sequence[Unwritten] = ()
    """The orders that nobody wrote, and that are taken as the truth."""


def side_and_agents(
    side: str | None, doctors: Sequence[str], hospitals: Sequence[str]
) -> tuple[str, Sequence[str]]:
    """The side that lies, and those of it who are named. Naming a hospital implies its side."""
    side = side or ("hospitals" if hospitals else "doctors")
    agents, others = (doctors, hospitals) if side == "doctors" else (hospitals, doctors)
    if others:
        for_doctors = Message(Setting("doctor"), " with ", Setting("side", "doctors"))
        for_hospitals = Message(Setting("hospital"), " with ", Setting("side", "hospitals"))
        raise InputError(
            Message("One search covers one side. Give ", for_doctors, ", or ", for_hospitals, ".")
        )
    return side, agents


def find_manipulation(
    market: Market,
    mechanism: Mechanism,
    side: str,
    agents: Sequence[str],
    group_size: int,
    jobs: int,
    time_limit: float,
    on_progress: Callable[[int], None] | None = None,
    reports: str = "all",
) -> Search:
    """The lies that pay for the named agents of a side, or with no names for any of them."""
    require_choice("side", side, ("doctors", "hospitals"))
    _refuse_posts_and_teams(market)
    _check_reports(reports, side, group_size)
    if group_size < 1 or jobs < 1:
        raise InputError("The group size and the number of jobs must each be 1 or more.")
    names = market.doctors if side == "doctors" else market.hospitals
    named = numbers_of(market, "doctor" if side == "doctors" else "hospital", agents)
    chosen = named or range(len(names))
    if agents and group_size > len(chosen):
        raise InputError(
            f"Groups are formed among those named, and there are fewer than {group_size}. "
            "Name more of them, or none."
        )
    mechanism.check_applies(market)
    blank = Search(
        **head(market),
        mechanism=mechanism.name,
        side=side,
        agents=len(chosen),
        named=[names[agent] for agent in named],
        group_size=group_size,
        reports=reports,
        verdict="unknown",
        reports_tried=0,
        complete=False,
        covered=0.0,
        simple_clear=False if side == "doctors" else None,
        manipulations=(),
    )

    def work() -> Search:
        liars = _liars(market, mechanism, side)
        result = search.find_manipulations(
            liars, chosen, group_size, jobs, on_progress, only_simple=reports == "simple"
        )
        answer = replace(
            blank,
            verdict=result.verdict,
            reports_tried=result.reports_tried,
            complete=result.complete,
            covered=1.0 if result.complete else min(round(result.covered, 6), 0.999999),
            simple_clear=result.simple_clear if side == "doctors" else None,
            manipulations=_lies(liars, result.found.values()),
            rests_on=unwritten_orders(market, liars.truthful) or (),
        )
        return replace(answer, ruled_out_by=_theorem_for_the_rest(answer, mechanism, market))

    with _blaming_a_supplied_mechanism(mechanism):
        return answered(market, time_limit, blank, work)


@contextmanager
def _blaming_a_supplied_mechanism(mechanism: Mechanism) -> Iterator[None]:
    """Turn two outcomes for one market into an InputError, unless the fault is floormatch's."""
    try:
        yield
    except NotRepeatableError:
        if not isinstance(mechanism, SuppliedMechanism):
            raise
        raise InputError(
            f"{mechanism.name} gave two different outcomes for the same market, so no lie can be "
            "judged. Make it deterministic: seed any lottery afresh in each call, keep no state "
            "between calls, and don't rely on the order of a set."
        ) from None


def _check_reports(reports: str, side: str, group_size: int) -> None:
    """Raises InputError unless the class of reports is defined for these liars."""
    require_choice("class of reports", reports, ("all", "simple"))
    if reports == "simple" and (side != "doctors" or group_size > 1):
        other = Setting("side", side) if side != "doctors" else Setting("group_size", group_size)
        cause = Message(Setting("reports", reports), " is a class of one doctor's lies")
        raise InputError(cause + Message(", so it can't go with ", other, ". Leave one out."))


def _theorem_for_the_rest(answer: Search, mechanism: Mechanism, market: Market) -> str | None:
    """The theorem that rules out what a clear search of single doctors left, if there is one.

    It is only ever cited. The verdict rests on the runs alone.
    """
    left_some = answer.reports == "simple" or not answer.complete
    is_clear = answer.simple_clear and not answer.manipulations and answer.group_size == 1
    if not (left_some and is_clear and "strategy_proof" in mechanism.guarantees(market)):
        return None
    return _PROPOSITIONS.get(mechanism.name, f"the strategy-proofness of {mechanism.name}")


def _liars(market: Market, mechanism: Mechanism, side: str) -> Side:
    """The side that lies, after one run of the mechanism on the truth."""
    return (Doctors if side == "doctors" else Hospitals)(
        market,
        mechanism.run,
        literal=_is_literal(mechanism, market, side),
        supplied=isinstance(mechanism, SuppliedMechanism),
    )


def _is_literal(mechanism: Mechanism, market: Market, side: str) -> bool:
    """Whether padding a list, or cutting it short, can matter beyond the order that it gives."""
    if side == "hospitals":
        return isinstance(mechanism, SuppliedMechanism) or _compares_ranks(market)
    if isinstance(mechanism, SuppliedMechanism):  # it sees each list with its tail
        return not market.doctors_accept_unlisted
    return mechanism.optimises or bool(market.constraints.may_close)


def _compares_ranks(market: Market) -> bool:
    """Whether a doctor's rank at one hospital, or in one reserve, may be set against another's.

    That happens under a ceiling, and under a typed rule that spans hospitals or their parts.
    """
    constraints = market.constraints
    typed_over_parts = bool(market.reserves and constraints.counted_types)
    return constraints.has_ceilings or crosses(market) or typed_over_parts


def _lies(liars: Side, found: Iterable[Manipulation]) -> list[DoctorLie | HospitalLie]:
    """One lie for each agent who can gain, in file order: the first found, and sure if any is."""
    market, by_doctors = liars.market, isinstance(liars, Doctors)
    describe = _doctor_lies if by_doctors else _hospital_lies
    by_agent: dict[str, DoctorLie | HospitalLie] = {}
    for one in sorted(found, key=lambda one: one.certainty != "surely"):
        for lie in describe(market, liars.truthful, one):
            by_agent.setdefault(lie.agent, lie)
    names = market.doctors if by_doctors else market.hospitals
    return [by_agent[name] for name in names if name in by_agent]


def _doctor_lies(market: Market, truthful: Matching, found: Manipulation) -> Sequence[DoctorLie]:
    group = {
        market.doctors[doctor]: Misreport(report=hospital_names(market, report))
        for doctor, report in found.reports.items()
    }
    return [
        DoctorLie(
            agent=name,
            true_list=hospital_names(market, market.preferences[doctor]),
            report=group[name].report,
            verdict="found" if found.certainty == "surely" else "depends",
            group=group,
            truthful=place_name(market, truthful[doctor]),
            truthful_rank=market.choice(doctor, truthful[doctor]),
            misreported=place_name(market, found.matching[doctor]),
            misreported_rank=market.choice(doctor, found.matching[doctor]),
        )
        for doctor, name in zip(found.reports, group, strict=True)
    ]


def _hospital_lies(
    market: Market, truthful: Matching, found: Manipulation
) -> Sequence[HospitalLie]:
    def staff(matching: Matching, hospital: int) -> Sequence[str]:
        doctors = (doctor for doctor, place in enumerate(matching) if place == hospital)
        return doctor_names(market, sorted(doctors, key=lambda d: market.hospital_key(hospital, d)))

    group = {
        market.hospitals[h]: Misreport(
            report=doctor_names(market, lie.ranking), capacity=lie.capacity
        )
        for h, lie in found.reports.items()
    }
    return [
        HospitalLie(
            agent=name,
            true_list=doctor_names(
                market, market.priority if (ranking := market.rankings[h]) is None else ranking
            ),
            report=group[name].report,
            verdict="found" if found.certainty == "surely" else "depends",
            group=group,
            true_capacity=market.capacities[h],
            capacity=found.reports[h].capacity,
            truthful=staff(truthful, h),
            misreported=staff(found.matching, h),
        )
        for h, name in zip(found.reports, group, strict=True)
    ]


def _refuse_posts_and_teams(market: Market) -> None:
    """Raise NotApplicableError unless each doctor has one post and reports alone."""
    keys = {"`posts`": in_posts(market).posts, "teams (`together`)": market.constraints.teams}
    if refused := [key for key, present in keys.items() if present]:
        raise NotApplicableError(
            f"find-manipulation doesn't take {' or '.join(refused)}.",
            "what-if tries any one report, as the new value of `doctors.NAME`.",
        )
