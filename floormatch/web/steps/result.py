"""Step 4: the result, with its charts and its audit."""

import json
import shlex
from typing import Any

from floormatch.answers.base.answer import tone
from floormatch.answers.checks import check_stability
from floormatch.answers.parts.gains import no_hospital_ranks
from floormatch.answers.report import Report
from floormatch.answers.solution import Solution, described, matching_of
from floormatch.errors import InputError, NotApplicableError
from floormatch.messages import Setting, as_flag
from floormatch.show.report.findings import audit_lines
from floormatch.show.sentences.gains import more_notes, reserve_notes
from floormatch.show.sentences.outcome import rank_rows
from floormatch.show.sentences.phrases import OUT_OF_TIME, rule_name, rule_state
from floormatch.show.views.advised import show_advised
from floormatch.stability.notions import DEFAULT_NOTION
from floormatch.web.pages.blocks import Blocks
from floormatch.web.pages.controls import from_a_refusal
from floormatch.web.pages.paging import paged
from floormatch.web.round.edits import pairs_under
from floormatch.web.round.folder import MARKET
from floormatch.web.round.market_file import Edits
from floormatch.web.round.round import Round
from floormatch.web.steps import best_found, methods, people
from floormatch.web.steps.conflicts import clash_in
from floormatch.web.steps.fates import Fates
from floormatch.web.visit import Shown

_MOST_CHOICES = 7
_HOSPITALS_ON_A_PAGE = 100
_MOST_FOUND = 20


def shown_solution(round_: Round) -> Solution:
    """The published result while the market is as it was then, and otherwise a fresh one."""
    if published := round_.current:
        return published.solution
    round_.tell_progress(f"Placing the {round_.file.words.doctor.plural}")
    return round_.file.solved.solution


def _without_solving(round_: Round) -> dict[str, Any]:
    """What the page can show before there is a result."""
    file = round_.file
    return {
        "questions": methods.questions(file),
        "every_method": methods.every_method(file),
        "why_no_aims": methods.why_no_aims(file),
        "chosen": file.mechanism.name,
        "published": round_.current,
        "latest": round_.latest,
        "commands": [f"floormatch solve {MARKET}", f"floormatch compare {MARKET}"],
    }


def show_questions(round_: Round) -> Shown:
    """The questions alone, for someone who has cancelled a slow mechanism."""
    return round_.page("no_result.html", clash=None, why=None, **_without_solving(round_))


def show(round_: Round) -> Shown:
    file, context = round_.file, _without_solving(round_)
    try:
        solution = shown_solution(round_)
    except NotApplicableError as error:
        why = from_a_refusal(error.message, file.words)
        return round_.page("no_result.html", clash=None, why=why, **context)
    if solution.ranks is None and solution.best_found:
        return round_.page("best_found.html", **best_found.offer(file.words, solution), **context)
    if solution.ranks is None:
        clash = clash_in(solution, file.words)
        return round_.page("no_result.html", clash=clash, why=OUT_OF_TIME, **context)
    round_.tell_progress("Checking the result")
    advice = None if round_.current else file.advice
    account = Blocks(file.words)
    show_advised(account, solution, advice, asked=True)
    own_floors = (one for one in solution.floors if one.kind == "hospital" and not one.type)
    gains = more_notes(file.words, advice.more, solution.priority) if advice else []
    fates = Fates(solution)
    search = _search(round_, solution, fates)
    context["commands"] += _commands(round_, search)
    return round_.page(
        "result.html",
        solution=solution,
        choices=rank_rows(solution.ranks, _MOST_CHOICES, of_posts=solution.posts is not None),
        fills=paged(list(solution.hospitals.items()), _HOSPITALS_ON_A_PAGE, round_.visit),
        minimums={floor.name: floor.floor for floor in own_floors},
        unmet=[
            f"{rule_name(f)} ({rule_state(f)})" for f in solution.floors if f.soft and not f.met
        ],
        fates=fates,
        decided_by_rows=len(advice.file_order.doctors) if advice and advice.file_order else 0,
        caveats=best_found.caveats(file.words, solution),
        more=advice and [*gains, *reserve_notes(advice.as_reserves)],
        account=account.blocks,
        pairs={section: pairs_under(file, section) for section in ("fixed", "forbidden")},
        **search,
        **context,
    )


def _search(round_: Round, solution: Solution, fates: Fates) -> dict[str, Any]:
    """What the search found: some people, or one with her letter and any pair that is tried."""
    visit = round_.visit
    names = people.found(round_.file, visit.text("person"))
    person = names[0] if len(names) == 1 else None
    trial, trial_fault = None, None
    if visit.text("how"):
        try:
            trial = people.trial_of(round_, people.asked_pair(round_), solution)
        except InputError as error:
            trial_fault = error.message
    return {
        "found": {name: fates.in_words(name) for name in names[:_MOST_FOUND]},
        "found_count": len(names),
        "person": person,
        "letter": people.letter_to(round_, person) if person else "",
        "trial": trial,
        "trial_fault": trial_fault,
    }


def _commands(round_: Round, search: dict[str, Any]) -> list[str]:
    stored = f"{round_.current.folder}/result.json" if round_.current else None
    commands = [shlex.join(["floormatch", "check-stability", MARKET, *filter(None, [stored])])]
    if person := search["person"]:
        settings = [Setting("doctor", person), *([Setting("matching", stored)] if stored else [])]
        commands.append(" ".join([f"floormatch explain {MARKET}", *map(as_flag, settings)]))
    if (trial := search["trial"]) and trial.pair.edits:
        commands.append(what_if_command(trial.pair.edits))
    return commands


def what_if_command(edits: Edits) -> str:
    """The command that tries these edits."""
    texts = (f"{path}={json.dumps(value, ensure_ascii=False)}" for path, value in edits)
    return " ".join([f"floormatch what-if {MARKET}", *(as_flag(Setting("set", t)) for t in texts)])


def audit(round_: Round) -> Shown:
    """The audit of the result that is shown, in the report's plain words."""
    file, solution = round_.file, shown_solution(round_)
    if solution.assignment is None:
        raise InputError("There is no result to audit.")
    round_.tell_progress("Auditing the result")
    if not solution.stability_defined:
        return _audit_of_the_rules(round_, solution)
    matching = matching_of(file.market, solution)
    answer = check_stability(file.market, matching, DEFAULT_NOTION, file.time_limit)
    is_own_optimum = file.mechanism.optimises and solution.kept is None and not solution.best_found
    optimal = is_own_optimum and no_hospital_ranks(file.market)
    lines = audit_lines(file.words, Report(**vars(solution), optimal=optimal, audit=answer))
    return round_.page("audit.html", lines=lines, tone=tone(solution if optimal else answer))


def _audit_of_the_rules(round_: Round, solution: Solution) -> Shown:
    """The audit of a round in which stability has no meaning."""
    file = round_.file
    checked = described(file.market, matching_of(file.market, solution), file.time_limit)
    findings = {
        True: "The result keeps every rule.",
        False: "The result breaks the rules.",
        None: "The check ran out of time, so nothing is claimed.",
    }
    limit = (
        "With teams, time slots or a least number of places for one person, only the rules can be "
        "checked, and not whether some group could do better together."
    )
    return round_.page("audit.html", lines=[findings[checked.feasible], limit], tone=tone(checked))
