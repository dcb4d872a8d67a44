"""`find-manipulation`."""

from collections.abc import Sequence

from floormatch.answers.base.answer import tone
from floormatch.answers.manipulations import DoctorLie, HospitalLie, Search
from floormatch.errors import count
from floormatch.messages import Message, Setting, Text
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import place, rests_on

_MOST = 40
_MOST_NAMES = 20


def show_manipulations(page: Page, answer: Search) -> None:
    found = answer.manipulations
    words = page.words
    noun = words.doctor if answer.side == "doctors" else words.hospital
    sure = sum(lie.verdict == "found" for lie in found)
    groups = f", alone or in a group of up to {answer.group_size}," if answer.group_size > 1 else ""
    headlines: dict[str, Text] = {
        "found": f"Found: {noun.count(sure)} can gain by lying under {answer.mechanism}.",
        "none": f"None: no {noun}{groups} gains by lying under {answer.mechanism}.",
        "depends": (
            f"Depends: a lie can change {noun.a}'s staff, to one that its ranking can't compare."
        ),
        "unknown": Message(
            "Unknown: no profitable lie was proved, but the time ran out. Raise ",
            Message.joined(" or ", [Setting("time_limit"), Setting("jobs")]),
            ".",
        ),
    }
    page.line(headlines[answer.verdict], tone(answer))
    runs, agents = count(answer.reports_tried, "run"), noun.count(answer.agents)
    if answer.complete:
        page.line(f"The search over {agents} is complete, after {runs} of the mechanism.")
    else:
        share = int(answer.covered * 1000) / 10
        page.line(f"In the time limit, {runs} covered {share}% of the search over {agents}.")
    if not found and (rests := rests_on(words, answer.rests_on)):
        page.line(f"It {rests}.")
    shown = found if page.every_row else found[:_MOST]
    for lie in shown:
        _show_lie(page, lie)
    page.left_out(len(found) - len(shown))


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
