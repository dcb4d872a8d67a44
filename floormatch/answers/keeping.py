"""`solve --keep`: who goes where, with the fewest moved from the places that were published."""

from dataclasses import replace

from floormatch.answers.changes import changes_between, note_strangers
from floormatch.answers.parts.names import hospital_names, posts_of
from floormatch.answers.solution import (
    PassedOver,
    Solution,
    Solved,
    answered_or_best_found,
    filled_in,
    require_rules_met,
    unsolved,
)
from floormatch.files.results.placements import Placements
from floormatch.market import Market
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Warn
from floormatch.preparation.posts import in_posts
from floormatch.study.passed_over import passed_over
from floormatch.study.procedure import Procedure


def solve_keeping(
    market: Market,
    mechanism: Mechanism,
    published: Placements,
    time_limit: float,
    *,
    move_up: bool,
    warn: Warn,
) -> Solved:
    """The solution that moves the fewest from their `published` places, and how it was made."""
    mechanism.check_applies(market)
    note_strangers(market, published, warn)
    procedure = Procedure(
        mechanism, published.of_the_placed(market), move_up, published.surplus(market)
    )
    return Solved(_keeping(market, procedure, published, time_limit), procedure)


def _keeping(
    market: Market, procedure: Procedure, published: Placements, time_limit: float
) -> Solution:
    """The outcome that keeps the most published places, with a list of the changes."""
    blank = unsolved(market, procedure.mechanism.name)
    places = procedure.published or {}
    doctors, hospitals = in_posts(market).doctors, market.hospitals

    def work() -> Solution:
        outcome = procedure.run(market)
        solution = filled_in(blank, market, outcome, procedure.guarantees(market, outcome))
        require_rules_met(solution, procedure.mechanism)
        now = Placements("", posts_of(market, outcome.matching))
        changes = changes_between(market, published, now)
        elsewhere = [one for one in changes if one.from_ is not None and one.change != "left"]
        standing = sum(len(published.posts.get(doctor, ())) for doctor in market.doctors)
        moved_up = set(solution.moved_up or ())
        moved = [c.doctor for c in elsewhere if not (c.change == "better" and c.doctor in moved_up)]
        return replace(
            solution,
            closed=hospital_names(market, outcome.closed),
            kept=standing - len(elsewhere),
            moved=list(dict.fromkeys(moved)),
            changes=changes,
            passed_over=[
                PassedOver(doctor=doctors[doctor], hospital=hospitals[hospital], by=doctors[by])
                for doctor, hospital, by in passed_over(
                    market, places, outcome.matching, procedure.surplus
                )
            ],
        )

    return answered_or_best_found(market, time_limit, blank, work, procedure)
