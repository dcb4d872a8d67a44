"""`solve --keep`."""

from dataclasses import replace

from floormatch.answers.base.answer import answered
from floormatch.answers.changes import changes_between, note_strangers
from floormatch.answers.parts.names import assignment_of, hospital_names
from floormatch.answers.solution import Solution, solution_of, unsolved
from floormatch.files.results.placements import Placements
from floormatch.market import Market
from floormatch.mechanisms.running.keeping import keep
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Warn


def solve_keeping(
    market: Market, mechanism: Mechanism, given: Placements, time_limit: float, warn: Warn
) -> Solution:
    mechanism.check_applies(market)
    note_strangers(market, given, warn)
    blank, places = unsolved(market, mechanism.name), given.numbered(market)
    published = {d: h for d, h in enumerate(places) if given.places.get(market.doctors[d])}

    def work() -> Solution:
        outcome = keep(market, mechanism, published)
        solution = solution_of(blank, market, outcome)
        if not (solution.feasible or mechanism.ignores_rules):
            raise AssertionError("the outcome breaks a rule")
        now = Placements("", assignment_of(market, outcome.matching))
        changes = changes_between(market, given, now)
        moved = [one.doctor for one in changes if one.from_ is not None and one.change != "left"]
        return replace(
            solution,
            closed=hospital_names(market, outcome.closed),
            kept=len(published) - len(moved),
            moved=moved,
            changes=changes,
        )

    return answered(market, time_limit, blank, work)
