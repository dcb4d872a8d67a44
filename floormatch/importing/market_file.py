"""The data of a market file, put together from what the tables and the settings say."""

from typing import Any

from floormatch.errors import InputError, listing, quote
from floormatch.files.markets.reader import unlisted_by_side
from floormatch.files.markets.writer import unlisted_value
from floormatch.importing.dialogue.entries import names_in
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.dialogue.request import Request
from floormatch.importing.doubts.outcomes import doubt_outcomes
from floormatch.importing.doubts.unmet_settings import check_settings_were_met
from floormatch.importing.other_tools.formats import read_other_tool
from floormatch.importing.reading.all_tables import read_all_tables
from floormatch.importing.reading.hospitals import with_defaults
from floormatch.importing.reading.nouns import written_words
from floormatch.importing.reading.points import written_points
from floormatch.importing.reading.posts import written_posts
from floormatch.importing.reading.priority import written_priority
from floormatch.importing.reading.soft_floors import settle_soft
from floormatch.importing.tables.loading import Loader
from floormatch.messages import Message, Setting, Text
from floormatch.version import FORMAT

_KEYS = (
    "words",
    "doctors",
    "types",
    "hospitals",
    "regions",
    "posts",
    "together",
    "apart",
    "points",
    "fixed",
    "forbidden",
    "priority",
    "priority_from",
    "details",
)
"""What the sources give, in the order in which the file has it."""


def market_file(job: Job, loader: Loader) -> dict[str, Any]:
    """The market file's data, which is sound only if the job then has no fault and no question."""
    read = _read_sources(job, loader)
    read["hospitals"] = with_defaults(job, read["hospitals"])
    settle_soft(job, read)
    read["posts"] = written_posts(job, read)
    read["points"] = written_points(job, read)
    read["words"] = written_words(job)
    check_settings_were_met(job)
    unlisted = _meaning_of_unlisted(job, read)
    priority = read.pop("priority")
    read |= written_priority(job, priority, read["doctors"])
    doubt_outcomes(job, read, unlisted)
    _describe_order(job, priority.source, read)
    if job.request.mechanism:
        job.understood.append(f"The mechanism is {job.request.mechanism}.")
    return _in_order(job.request, read, unlisted)


def with_mechanism(data: dict[str, Any], mechanism: str) -> dict[str, Any]:
    """The market file with this mechanism, in its usual place after the name."""
    head = {key: data[key] for key in ("format", "name") if key in data}
    return head | {"mechanism": mechanism} | data


def _read_sources(job: Job, loader: Loader) -> dict[str, Any]:
    request = job.request
    if request.peer and request.file and not request.doctors:
        return read_other_tool(job, loader.source(job, request.file), loader.tables(job))
    if request.doctors and not (request.peer or request.file):
        return read_all_tables(job, loader.tables(job))
    raise InputError(
        Message(
            "Give either ", Setting("doctors", "FILE"), ", or ", Setting("peer", "FORMAT"), " FILE."
        )
    )


def _meaning_of_unlisted(job: Job, read: dict[str, Any]) -> dict[str, str]:
    """What an omission means, by side. Asks about the first partial list for which that is open."""
    meanings = unlisted_by_side(read.get("unlisted")) | unlisted_by_side(job.request.unlisted)
    rankers = [*read["hospitals"].items(), *read.get("regions", {}).items()]
    rankings = {name: spec["ranking"] for name, spec in rankers if "ranking" in spec}
    for side, lists, others in (
        ("doctors", read["doctors"], read["hospitals"]),
        ("hospitals", rankings, read["doctors"]),
    ):
        partial = (owner for owner, own in lists.items() if len(names_in(own)) < len(others))
        if side not in meanings and (owner := next(partial, None)):
            given = "".join(f"{known}={meaning}," for known, meaning in meanings.items())
            start = f"{given}{side}=" if given else ""
            job.ask(
                f"The list of {quote(owner)}",
                "this list is partial. What does it mean to be left off a list?",
                reply(
                    "it rules the pair out, so someone may be left without a place",
                    Setting("unlisted", f"{start}unacceptable"),
                ),
                reply(
                    "it means last, so someone may get a place that is not on her list",
                    Setting("unlisted", f"{start}last"),
                ),
                is_likely=True,
            )
            break
    return meanings


def _describe_order(job: Job, source: str, read: dict[str, Any]) -> None:
    """Tell where the priority comes from, if not from a column, and who will rank by it."""
    sentences: list[Text] = []
    if source == "lottery":
        sentences.append("The priority is a lottery.")
    elif source == "file":
        sentences.append(
            Message("The priority is the order of the file (see ", Setting("priority"), ").")
        )
    ranking = {name for name, spec in read["hospitals"].items() if "ranking" in spec}
    for region in read.get("regions", {}).values():
        if "ranking" in region:
            ranking.update(region["hospitals"])
    if silent := [quote(name) for name in read["hospitals"] if name not in ranking]:
        who = listing(silent, 5) if ranking else f"every {job.noun('hospital')}"
        sentences.append(f"With no ranking, {who} will rank by priority.")
    if sentences:
        job.understood.append(Message.joined(" ", sentences))


def _in_order(request: Request, read: dict[str, Any], unlisted: dict[str, str]) -> dict[str, Any]:
    """The file's keys in their usual order, without those that hold nothing."""
    data: dict[str, Any] = {"format": FORMAT}
    if request.name:
        data["name"] = request.name
    if request.mechanism:
        data["mechanism"] = request.mechanism
    priority = read.get("priority")
    has_ties = isinstance(priority, list) and len(priority) < len(read["doctors"])
    if request.seed or has_ties:
        data["seed"] = request.seed or 0
    if unlisted:
        data["unlisted"] = unlisted_value(unlisted)
    for key in _KEYS:
        if read.get(key) or key in ("doctors", "hospitals"):
            data[key] = read[key]
    return data
