"""An import from end to end: read the sources, ask what is open, and check the market."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from floormatch.errors import InputError, count, listing, quote, suggest
from floormatch.files.documents.document import document_of
from floormatch.files.markets.reader import market_of, unlisted_by_side
from floormatch.files.markets.writer import unlisted_value
from floormatch.importing import priority
from floormatch.importing.details import written_words
from floormatch.importing.hospitals import with_defaults
from floormatch.importing.job import Job, names_in, tiers_of
from floormatch.importing.peers.read import import_peer
from floormatch.importing.questions import OpenQuestionsError, Question, in_words, reply
from floormatch.importing.request import Request
from floormatch.importing.spreadsheets import import_spreadsheets
from floormatch.importing.tables import Tables
from floormatch.market import Market
from floormatch.version import FORMAT

_KEYS = "words doctors types hospitals regions fixed forbidden priority priority_from details"
_MOST_CELLS_TRIED = 1_500_000


@dataclass(frozen=True)
class Imported:
    data: dict[str, Any]
    """The market file."""
    market: Market
    job: Job


def import_market(request: Request, tables: Tables) -> Imported:
    """Raises OpenQuestionsError where flags can settle what is open, and otherwise InputError."""
    job = Job(request)
    try:
        data = _data(job, tables)
        job.settle()
    except OpenQuestionsError as error:
        error.questions = _with_samples(error, tables)
        raise
    return Imported(data, market_of(document_of("the imported market", data)), job)


def _data(job: Job, tables: Tables) -> dict[str, Any]:
    request = job.request
    if request.peer and request.file and not request.doctors:
        read = import_peer(job, tables.source(request.file), tables.of(job))
    elif request.doctors and not (request.peer or request.file):
        read = import_spreadsheets(job, tables.of(job))
    else:
        raise InputError("Give either --doctors FILE, or --from FORMAT FILE.")
    read["hospitals"] = with_defaults(job, read["hospitals"])
    read["words"] = written_words(job)
    _check_flags(job)
    sides = _unlisted(job, read)
    order = read.pop("priority")
    read |= priority.written(job, order, read["doctors"])
    _doubt_outcomes(job, read, sides)
    _describe_order(job, order.source, read)
    drawn = isinstance(read.get("priority"), list) and len(read["priority"]) < len(read["doctors"])
    data: dict[str, Any] = {"format": FORMAT} | ({"name": request.name} if request.name else {})
    data |= {"seed": request.seed or 0} if request.seed or drawn else {}
    data |= {"unlisted": unlisted_value(sides)} if sides else {}
    return data | {
        k: read[k] for k in _KEYS.split() if read.get(k) or k in ("doctors", "hospitals")
    }


def _check_flags(job: Job) -> None:
    """A flag that met nothing was probably misspelt."""
    request = job.request
    for flag, named in (
        ("--column", [reference for _, reference in request.columns]),
        ("--ignore-column", request.ignore_column),
        ("--keep-column", request.keep_column),
    ):
        for reference in named:
            if reference not in job.found:
                mend = suggest(reference, job.headers_seen, "Check it against the headers.")
                job.fault(flag, f"no table has a column {quote(reference)}. {mend}")
    for value in request.unlisted_value:
        if value not in job.found:
            job.doubt("--unlisted-value", f"no preference is {quote(value)}. Check its spelling.")


def _unlisted(job: Job, read: dict[str, Any]) -> dict[str, str]:
    sides = unlisted_by_side(read.get("unlisted")) | unlisted_by_side(job.request.unlisted)
    rankers = [*read["hospitals"].items(), *read.get("regions", {}).items()]
    rankings = {name: spec["ranking"] for name, spec in rankers if "ranking" in spec}
    for side, lists, others in (
        ("doctors", read["doctors"], "hospitals"),
        ("hospitals", rankings, "doctors"),
    ):
        partial = (who for who, own in lists.items() if len(names_in(own)) < len(read[others]))
        if side not in sides and (owner := next(partial, None)):
            given = "".join(f"{known}={meaning}," for known, meaning in sides.items())
            flag = f"{given}{side}=" if given else ""
            job.ask(
                f"The list of {quote(owner)}",
                "this list is partial. What of those that it leaves out?",
                reply(
                    "they are ruled out, so a doctor may be left without a place",
                    ("unlisted", f"{flag}unacceptable"),
                ),
                reply(
                    "they follow, so a doctor may be sent to one of them",
                    ("unlisted", f"{flag}last"),
                ),
            )
            break
    return sides


def _doubt_outcomes(job: Job, read: dict[str, Any], sides: dict[str, str]) -> None:
    """What is read rightly, but will hardly turn out as it was meant."""
    request, lists = job.request, read["doctors"]
    empty = [name for name, entries in lists.items() if not entries]
    if 2 * len(empty) > len(lists):
        which = (
            "every one is" if len(empty) == len(lists) else f"{len(empty):,} of {len(lists):,} are"
        )
        job.doubt("The lists", f"{which} empty. Check how the table was read.")
    if sides.get("doctors") == "last":
        order = read["priority"] if isinstance(read.get("priority"), list) else list(lists)
        ahead = names_in(order)[: len(lists) - len(empty)]
        drawn = read.get("priority") == "lottery" or len(order) < len(lists)
        if empty and not request.empty_lists and (drawn or not all(map(lists.get, ahead))):
            job.doubt(
                f"{count(len(empty), 'doctor')} gave no list ({listing(empty, 3)})",
                "with --unlisted last, they may take seats that others asked for. "
                "--empty-lists last puts them last in priority.",
            )
        if refusals := [value for value in request.unlisted_value if value in job.found]:
            job.doubt(
                "--unlisted last",
                f"a doctor may be sent to a hospital marked {quote(refusals[0])}. "
                "--unlisted unacceptable rules that out.",
            )


def _describe_order(job: Job, source: str, read: dict[str, Any]) -> None:
    regions, hospitals = read.get("regions", {}).values(), read["hospitals"]
    ranked = {name for name, spec in hospitals.items() if "ranking" in spec}
    ranked.update(name for spec in regions if "ranking" in spec for name in spec["hospitals"])
    origin = {"lottery": "a lottery", "file": "the order of the file (see --priority)"}.get(source)
    told = [f"The priority is {origin}."] * bool(origin)
    if silent := [quote(name) for name in hospitals if name not in ranked]:
        who = listing(silent, 5) if ranked else f"every {job.noun('hospital')}"
        told.append(f"With no ranking, {who} will rank by priority.")
    job.understood += [" ".join(told)] * bool(told)


def _with_samples(error: OpenQuestionsError, tables: Tables) -> list[Question]:
    """Try each reply, after the likeliest to the earlier questions, to show the first list."""
    questions: list[Question] = []
    tries = _MOST_CELLS_TRIED // (tables.cells + 20_000)
    for question in error.questions:
        if question.shown_by and (tries := tries - len(question.replies)) >= 0:
            earlier = [flag for other in questions for flag in other.replies[0].flags]
            replies = [
                replace(
                    own,
                    sample=_sample(
                        error.request.with_flags([*earlier, *own.flags]), tables, question.shown_by
                    ),
                )
                for own in question.replies
            ]
            question = replace(question, replies=replies)
        questions.append(question)
    return questions


def _sample(request: Request, tables: Tables, table: str) -> str:
    job = Job(request)
    with suppress(InputError):
        _data(job, tables)
    if table not in job.first_lists:
        return ""
    owner, entries = job.first_lists[table]
    return f"{owner}: {in_words(tiers_of(entries))}"
