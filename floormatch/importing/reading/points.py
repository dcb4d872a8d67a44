"""What each choice is worth: the points that the request lists, or the table's own scores."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.markets.schema import thousandths
from floormatch.importing.dialogue.job import Job
from floormatch.importing.reading.lists import Response
from floormatch.importing.tables.headed import HeadedTable
from floormatch.market.posts import POINT, in_points
from floormatch.messages import Message, Setting

_Points = list[int | float]
_TOO_MANY_POINTS = 1_000_000


def own_points(table: HeadedTable, responses: Sequence[Response]) -> dict[str, _Points] | None:
    """Each doctor's scores, if the table has scores and the request keeps them; otherwise None."""
    job = table.job
    if table.values != "scores":
        return None
    if job.request.points is None:
        job.understood.append(
            Message(
                "Only the order of the scores is kept; ",
                Setting("points", "scores"),
                " keeps the figures.",
            )
        )
    if job.request.points != "scores":
        return None
    job.understood.append("Each score is kept as points.")
    return {one.name: _scores_of(job, one) for one in responses if one.scores}


def _scores_of(job: Job, response: Response) -> _Points:
    """The scores to three decimals, which is all that points have."""
    if not all(0 <= score < _TOO_MANY_POINTS for score in response.scores):
        job.fault(
            response.place,
            Message(
                "a score is no figure from 0 to 999999, as points must be. Change it, or give ",
                Setting("unlisted_value", "V"),
                ' if it means "not this one".',
            ),
        )
        return []
    points = [in_points(round(score * POINT)) for score in response.scores]
    for score, kept in zip(response.scores, points, strict=True):
        if abs(score - kept) > 1e-9:
            job.repair("score rounded", response.place, f"{score} is worth {kept} points")
    return points


def written_points(job: Job, read: dict[str, Any]) -> _Points | dict[str, _Points] | None:
    """The market file's `points`; None if there are none, or after a fault."""
    given, own = job.request.points, read.get("points")
    if given is None or own is not None:
        return own
    if given == "scores":
        cause = "the doctors' lists hold no scores. List the points, as in "
        job.fault(Setting("points", "scores"), Message(cause, Setting("points", "10,6,2"), "."))
        return None
    try:
        points = [in_points(thousandths(part.strip())) for part in given.split(",")]
    except ValueError as error:
        job.fault(Setting("points"), f"{error} Give a list such as 10,6,2, or `scores`.")
        return None
    if any(later > earlier for earlier, later in pairwise(points)):
        job.fault(Setting("points"), f"{quote(given)} rises. Put the highest first.")
    told = f"Points, from the first choice on: {listing(list(map(str, points)), 12)}."
    if any(len(entries) > len(points) for entries in read["doctors"].values()):
        told += " Later choices are worth 0."
    job.understood.append(told)
    return points
