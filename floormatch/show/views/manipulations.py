"""`find-manipulation`."""

from collections.abc import Sequence

from floormatch.answers.base.answer import tone
from floormatch.answers.manipulations import DoctorLie, HospitalLie, Search
from floormatch.errors import count
from floormatch.messages import Message, Setting, Text
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import place, rests_on
from floormatch.show.sentences.words import Noun, Words

_MOST = 40
_MOST_NAMES = 20
_MEANS = {"all": "lying", "simple": "a simple lie"}
"""The name in a sentence of each class of reports."""


def show_manipulations(page: Page, answer: Search) -> None:
    """Show the verdict, how far the search got, and each lie that it found."""
    found, words = answer.manipulations, page.words
    noun = words.doctor if answer.side == "doctors" else words.hospital
    page.line(_headline(answer, noun), tone(answer))
    page.lines(_extent(answer, noun, words))
    if not found and (rests := rests_on(words, answer.rests_on)):
        page.line(f"It {rests}.")
    shown = found if page.every_row else found[:_MOST]
    for lie in shown:
        _show_lie(page, lie)
    page.left_out(len(found) - len(shown))


def _headline(answer: Search, noun: Noun) -> Text:
    """The verdict, as a sentence that claims only the agents and the lies that were searched.

    `noun` is the word for those who lie.
    """
    if answer.verdict == "found":
        return f"Found: {_who_gains(answer, noun)}."
    if answer.verdict == "none":
        return f"None: {_nobody_gains(answer, noun, answer.reports)}."
    if answer.verdict == "depends":
        return f"Depends: a lie can change {noun.a}'s staff, to one that its ranking can't compare."
    known = "no profitable lie was proved, but the time ran out"
    if answer.simple_clear:
        known = f"{_nobody_gains(answer, noun, 'simple')}, but the time ran out on the other lies"
    more_time = Message.joined(" or ", [Setting("time_limit"), Setting("jobs")])
    return Message(f"Unknown: {known}. Raise ", more_time, ".")


def _who_gains(answer: Search, noun: Noun) -> str:
    """The clause that counts those who surely gain: `2 doctors can gain by lying under da`."""
    sure = sum(lie.verdict == "found" for lie in answer.manipulations)
    who = noun.count(sure) + _scope(answer, answer.reports)
    if len(answer.named) == 1:
        who = answer.named[0]
    elif not answer.complete:
        who = f"at least {who}"
    return f"{who} can gain by {_MEANS[answer.reports]} under {answer.mechanism}"


def _nobody_gains(answer: Search, noun: Noun, reports: str) -> str:
    """The clause that clears a class of reports: `no doctor gains by lying under da`."""
    claim = f"no {noun}{_scope(answer, reports)} gains"
    if len(answer.named) == 1:
        claim = f"{answer.named[0]} doesn't gain"
    return f"{claim} by {_MEANS[reports]} under {answer.mechanism}"


def _scope(answer: Search, reports: str) -> str:
    """The words after `no doctor` that say who was searched. A simple lie is never a group's."""
    scope = f" of the {len(answer.named):,} named" if answer.named else ""
    if answer.group_size > 1 and reports == "all":
        among = " of them" if answer.named else ""
        scope += f", alone or in a group of up to {answer.group_size}{among},"
    return scope


def _extent(answer: Search, noun: Noun, words: Words) -> list[str]:
    """Sentences on what the search covered, and on what is known of the rest."""
    runs, agents = count(answer.reports_tried, "run"), noun.count(answer.agents)
    only_simple = answer.reports == "simple"
    search = "search for simple lies" if only_simple else "search"
    if answer.complete and not answer.reports_tried:
        lines = [f"The {search} over {agents} is complete: the true outcome leaves no lie to try."]
    elif answer.complete:
        lines = [f"The {search} over {agents} is complete, after {runs} of the mechanism."]
    else:
        share = int(answer.covered * 1000) / 10
        lines = [f"In the time limit, {runs} covered {share}% of the {search} over {agents}."]
    if only_simple or (answer.verdict == "unknown" and answer.simple_clear):
        lines.append(
            f"A simple lie moves a better {words.hospital} to the top or, where a list's length "
            "counts, names it alone or cuts the list short."
        )
    if answer.ruled_out_by:
        lines.append(f"Other lies are ruled out by {answer.ruled_out_by}, not by this search.")
    elif only_simple:
        lines.append("Other lies were not searched.")
    return lines


def _show_lie(page: Page, lie: DoctorLie | HospitalLie) -> None:
    def names(listed: Sequence[str], capacity: int | None = None) -> str:
        shown = listed if page.every_row else listed[:_MOST_NAMES]
        text = ", ".join(shown) or "(nobody)"
        if len(shown) < len(listed):
            text += ", ..."
        return text if capacity is None else f"{text}; capacity {capacity}"

    if isinstance(lie, HospitalLie):
        rows = [
            ("truth", names(lie.true_list, lie.true_capacity), names(lie.truthful)),
            ("lie", names(lie.report, lie.capacity), names(lie.misreported)),
        ]
    else:
        rows = [
            ("truth", names(lie.true_list), place(lie.truthful, lie.truthful_rank)),
            ("lie", names(lie.report), place(lie.misreported, lie.misreported_rank)),
        ]
    page.table([lie.agent.lstrip(">"), "Reports", "Gets"], rows)
    for member, own in lie.group.items():
        if member != lie.agent:
            page.line(f"Together with {member}, who reports {names(own.report, own.capacity)}.")
    if isinstance(lie, DoctorLie) and (lie.truthful_rank or 0) == lie.misreported_rank:
        page.line(f"The gain rests on a tie in the list of {lie.agent} that was broken on loading.")
    if isinstance(lie, DoctorLie) and lie.truthful is not None and not lie.misreported_rank:
        hospitals = page.words.hospital.plural
        page.line(f"The gain rests on the file order of {hospitals} left out by {lie.agent}.")
    if lie.verdict == "depends":
        page.line("Whether that is a gain depends on how it compares these two staffs.")
