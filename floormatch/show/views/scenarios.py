"""`what-if`: one scenario, or the table of what each rule costs."""

import json

from floormatch.answers.changes import fates
from floormatch.answers.parts.figures import Ranks
from floormatch.answers.parts.rules import Floor, Reserve
from floormatch.answers.scenarios import Scenario, Standing, WhatIf
from floormatch.errors import listing
from floormatch.messages import Message, Setting
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import OUT_OF_TIME, RAISE_TIME_LIMIT, levels, rule_name
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, Sheets, about, with_details
from floormatch.show.views.changes import change_header, change_row, ends, show_changes, summary
from floormatch.show.views.conflict import show_conflict

_MOST_RULES = 10


def show_what_if(page: Page, answer: WhatIf) -> None:
    """Show the scenario that was set, or else what each rule costs."""
    if answer.baseline is None:
        page.line(OUT_OF_TIME, "undecided")
    elif answer.binding is None:
        _show_scenario(page, answer, answer.baseline, answer.scenarios[0])
    else:
        _show_costs(page, answer, answer.binding)


def settings(scenario: Scenario) -> list[str]:
    """The scenario's edits, each written `PATH=VALUE`."""
    return [
        f"{path}={value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
        for path, value in scenario.to_dict()["set"].items()
    ]


def _show_scenario(page: Page, answer: WhatIf, baseline: Standing, scenario: Scenario) -> None:
    if scenario.mechanism:
        run = f"under {scenario.mechanism} instead of {answer.mechanism}"
    else:
        run = f"under {answer.mechanism}"
    page.line(f"With {listing(settings(scenario))}, {run}:")
    if scenario.ranks is None:
        show_conflict(page, scenario.conflict)
        if baseline.ranks is None:
            page.paragraph(["As the market stands, they can't be met either."])
        return
    if baseline.ranks is None:
        page.line("The rules can then be met. As the market stands, they can't.", "yes")
    elif scenario.changes:
        page.line(f"{summary(page.words, scenario.changes)}.", "title")
        show_changes(page, scenario.changes)
    else:
        page.line("Nobody's place changes.", "title")
    if scenario.changes or baseline.ranks is None:
        both = (("As it stands", baseline.ranks), ("Changed", scenario.ranks))
        nothing = ">Unfilled" if page.words.has_posts else ">Unassigned"
        page.table(
            ["Market", ">1st choice", ">Later choice", ">Off the list", nothing],
            ((label, *_figures(ranks)) for label, ranks in both if ranks),
        )
    page.paragraph(
        [*_on_points(baseline, scenario), *_on_soft_floors(baseline, scenario), *_broken(answer)]
    )


def _on_points(baseline: Standing, scenario: Scenario) -> list[str]:
    """The sentence that gives the points, if the changed market has them."""
    if scenario.total_points is None:
        return []
    before = "" if baseline.total_points is None else f" (now {baseline.total_points:,})"
    return [f"Points in all: {scenario.total_points:,}{before}."]


def _on_soft_floors(baseline: Standing, scenario: Scenario) -> list[str]:
    """Sentences on the soft floors that fall short. They name only those whose levels change."""
    before, after = set(baseline.shortfalls), set(scenario.shortfalls)
    notes = []
    if new := [one for one in scenario.shortfalls if one not in before]:
        notes.append(f"Soft floors then fall short at {levels(new)}.")
    if old := [one for one in baseline.shortfalls if one not in after]:
        notes.append(f"As the market stands, they fall short at {levels(old)}.")
    if same := [one for one in scenario.shortfalls if one in before]:
        notes.append(f"Either way, soft floors fall short at {levels(same)}.")
    if before and not after:
        notes.insert(0, "No soft floor then falls short.")
    return notes


def _figures(ranks: Ranks) -> tuple[int, ...]:
    """How many got a first choice, a later one, a place off their lists, and no place."""
    first = ranks.by_choice.get("1", 0)
    return first, sum(ranks.by_choice.values()) - first, ranks.outside_list, ranks.unassigned


def _broken(answer: WhatIf) -> list[str]:
    """The sentence that says that the outcome breaks the rules, if it does."""
    if answer.feasible:
        return []
    mechanism = next((one.mechanism for one in answer.scenarios if one.mechanism), answer.mechanism)
    return [f"The outcome of {mechanism} breaks the rules."]


def _show_costs(page: Page, answer: WhatIf, binding: int) -> None:
    """Show a row for each rule whose easing moves someone, and name the others."""
    scenarios = answer.scenarios
    page.line(_what_was_eased(page.words, answer, binding), "title")
    if answer.verdict:
        page.line(
            f"Unknown: the time ran out after {len(scenarios):,} of them, so a costlier one may "
            "be missing. " + RAISE_TIME_LIMIT,
            "undecided",
        )
    shown = [one for one in scenarios if one.changes or page.every_row]
    if shown:
        _show_table_of_costs(page, shown)
    notes = []
    if idle := [_bound_name(one) for one in scenarios if not (one.changes or page.every_row)]:
        notes.append(f"Easing these moves nobody: {listing(idle)}.")
    page.paragraph(notes + _broken(answer))
    if moving := next((one for one in scenarios if one.changes), None):
        page.hint(Message("To see who moves, add ", Setting("set", settings(moving)[0])))


def _what_was_eased(words: Words, answer: WhatIf, binding: int) -> str:
    """The first line: which mechanism was run, and how many rules there were to ease."""
    under = f"Under {answer.mechanism},"
    if not binding:
        return f"{under} no floor or ceiling binds, so there is none to ease."
    has_reserves = any(isinstance(one.rule, Reserve) for one in answer.scenarios)
    kinds = "floors, ceilings and reserves" if has_reserves else "floors and ceilings"
    line = f"{under} {kinds} that bind: {binding:,}. Each was eased by one."
    if any(one.closed for one in answer.scenarios):
        rules = f"{binding:,} rules bind or cancel {words.hospital.a}. Each"
        if binding == 1:
            rules = f"1 rule cancels {words.hospital.a}. It"
        line = (
            f"{under} {rules} was eased by one, or further if that lets the {words.hospital} run."
        )
    if answer.baseline and answer.baseline.shortfalls:
        line += " A soft floor that falls short goes to one below its level."
    return line


def _show_table_of_costs(page: Page, scenarios: list[Scenario]) -> None:
    doctors = page.words.doctor.plural
    page.line(f"A rule's cost is the {doctors} who are then better off, less those worse off.")
    rows = (
        (*_rule(one), one.cost, one.better, one.worse, fates(one.changes).total(), _example(one))
        for one in scenarios
    )
    headers = ["Rule", "Eased", ">Cost", ">Better", ">Worse", ">Moved", "For example"]
    page.table(headers, rows, _MOST_RULES)


def _bound_name(scenario: Scenario) -> str:
    """The rule that was eased: `the floor of rural`."""
    rule = scenario.rule
    assert rule
    if isinstance(rule, Reserve):
        return f"the reserve of {rule.hospital} ({rule.type})"
    return f"the {'floor' if isinstance(rule, Floor) else 'ceiling'} of {rule_name(rule)}"


def _rule(scenario: Scenario) -> tuple[str, str]:
    """The name of the rule that was eased, and how: `floor 3 to 2`."""
    rule = scenario.rule
    (value,) = scenario.set.values()
    assert rule
    if isinstance(rule, Reserve):
        return f"{rule.hospital} ({rule.type})", f"reserve {rule.seats:,} to {value:,}"
    old = f"floor {rule.floor:,}" if isinstance(rule, Floor) else f"ceiling {rule.ceiling:,}"
    opens = ", and it opens" if scenario.opens else ""
    return rule_name(rule), f"{old} to {value:,}{opens}"


def _example(scenario: Scenario) -> str:
    """The first doctor who gains, and what she gets; empty if nobody gains."""
    gaining = [one for one in scenario.changes if one.change == "better"]
    return f"{gaining[0].doctor} gets {ends(gaining[0])[1]}" if gaining else ""


def what_if_sheets(words: Words, answer: WhatIf) -> Sheets:
    """The sheets of `what-if`. The one that answers the question comes first, for a CSV."""
    changes: Rows = [["set", *change_header(words)]]
    scenarios: Rows = [["set", "feasible", "cost", "better", "worse", "changes"]]
    for one in answer.scenarios:
        name = "; ".join(settings(one))
        scenarios.append([name, one.feasible, one.cost, one.better, one.worse, len(one.changes)])
        changes += [[name, *change_row(change)] for change in one.changes]
    sheets = {"changes": with_details(words, changes, 1), "scenarios": scenarios}
    first = "changes" if answer.binding is None else "scenarios"
    facts = about(words, answer, mechanism=answer.mechanism, feasible=answer.feasible)
    return {first: sheets[first], **sheets, "about": facts}
