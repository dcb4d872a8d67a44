"""The doubts about the finished market, with the mends that an import offers."""

from dataclasses import replace

from floormatch.errors import count, listing
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.market import Market
from floormatch.messages import Message, Setting
from floormatch.study.doubts.doubt import Doubt, Origins
from floormatch.study.doubts.judge import doubts_about

_MOST_TO_DROP = {"seldom named": 5, "always last": 1}
"""By kind of doubt: more names than this point to a misread column, and not to stray answers."""


def judge_market(job: Job, market: Market) -> None:
    """Record the doubts about the market. A name that is renamed to itself is beyond doubt."""
    meant = {folded(old) for old, new in job.request.renames.items() if folded(old) == folded(new)}
    names = (*market.doctors, *market.hospitals, *(named.name for named in market.regions))
    names += tuple(one.name for one in market.types)
    confirmed = {name for name in names if meant and folded(name) in meant}
    origins = Origins(job.inferred, bool(job.hospital_columns), confirmed | job.made)
    job.judged += (_with_settings(job, doubt) for doubt in doubts_about(market, origins))
    _doubt_large_teams(job, market)


def _doubt_large_teams(job: Job, market: Market) -> None:
    """Doubt the largest team if no hospital can hold it, as a long chain of friends may make it."""
    most = max(market.capacities, default=0)
    teams = ([member.name for member in team.members] for team in market.constraints.teams)
    largest = max(teams, key=len, default=[])
    if len(largest) > most:
        job.doubt(
            f"The team of {listing(largest, 5)}",
            f"it has {len(largest):,} members, and no {job.noun('hospital')} has more than "
            f"{count(most, 'seat')}, so it gets no place. Remove some of the wishes.",
        )


def _with_settings(job: Job, doubt: Doubt) -> Doubt:
    """The doubt, with a mend that needs no edit to a table if there is one."""
    is_inferred = doubt.about in job.inferred and doubt.names[0] in job.inferred[doubt.about]
    in_headers = doubt.about == "hospital" and bool(job.hospital_columns)
    if doubt.kind == "doctor's name":
        ways = [Setting(name) for name in ("separator", "header_row", "last_row", "column")]
        mend = Message("Check how the table was read; see ", Message.joined(", ", ways), ".")
        return replace(doubt, mend=mend)
    if not is_inferred:
        return doubt
    if doubt.kind in ("near twins", "longer name") and not in_headers and "=" not in doubt.names[0]:
        return _mended_by(doubt, "If they are one", [Setting("rename", "=".join(doubt.names))])
    if doubt.kind == "never named" and in_headers:
        columns = [job.hospital_columns[name] for name in doubt.names]
        return _mended_by(doubt, _if_none(doubt), [Setting("ignore_column", c) for c in columns])
    if len(doubt.names) <= _MOST_TO_DROP.get(doubt.kind, 0):
        dropping = [Setting("unlisted_value", name) for name in doubt.names]
        return _mended_by(doubt, _if_none(doubt), dropping)
    if doubt.kind in ("seldom named", "always together", "several in one", "figures in names"):
        mend = Message(" A table of them, given by ", Setting("hospitals", "FILE"), ", settles it.")
        return replace(doubt, mend=doubt.mend + mend)
    return doubt


def _if_none(doubt: Doubt) -> str:
    return "To leave it out" if len(doubt.names) == 1 else "To leave them out"


def _mended_by(doubt: Doubt, condition: str, settings: list[Setting]) -> Doubt:
    more = " and so on" if len(settings) > 5 else ""
    mend = Message(f"{condition}, give ", Message.joined(" ", settings[:5]), f"{more}.")
    return replace(doubt, mend=mend, settings=tuple(settings))
