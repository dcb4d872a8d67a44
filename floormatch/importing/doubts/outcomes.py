"""What is read rightly, but will hardly turn out as it was meant."""

from typing import Any

from floormatch.errors import count, listing, quote
from floormatch.importing.dialogue.entries import names_in
from floormatch.importing.dialogue.job import Job
from floormatch.messages import Message, Setting

_MANY_EMPTY = 5


def doubt_outcomes(job: Job, read: dict[str, Any], unlisted: dict[str, str]) -> None:
    """Record doubts about the market as a whole. `unlisted` is what an omission means, by side."""
    lists = read["doctors"]
    empty = [name for name, entries in lists.items() if not entries]
    if 2 * len(empty) > len(lists) or len(empty) >= max(_MANY_EMPTY, len(lists) / 10):
        which = (
            "every one is" if len(empty) == len(lists) else f"{len(empty):,} of {len(lists):,} are"
        )
        such_as = f", such as that of {quote(empty[0])}"
        job.doubt("The lists", f"{which} empty{such_as}. Check how the table was read.")
    if unlisted.get("doctors") != "last":
        return
    if empty and not job.request.empty_lists and _may_come_early(read, len(empty)):
        job.doubt(
            f"{count(len(empty), 'doctor')} gave no list ({listing(empty, 3)})",
            Message(
                "with ",
                Setting("unlisted", "last"),
                ", they may take seats that others asked for. ",
                Setting("empty_lists", "last"),
                " puts them last in priority.",
            ),
        )
    if refusals := [value for value in job.request.unlisted_value if value in job.found]:
        cause = f"a doctor may be sent to a hospital marked {quote(refusals[0])}. "
        job.doubt(
            Setting("unlisted", "last"),
            Message(cause, Setting("unlisted", "unacceptable"), " rules that out."),
        )


def _may_come_early(read: dict[str, Any], empty: int) -> bool:
    """Whether one of the doctors with an empty list may come before a doctor with a list."""
    lists, priority = read["doctors"], read.get("priority")
    order = priority if isinstance(priority, list) else list(lists)
    if priority == "lottery" or len(order) < len(lists):
        return True
    ahead = names_in(order)[: len(lists) - empty]
    return not all(lists.get(name) for name in ahead)
