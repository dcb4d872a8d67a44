"""Settings that met nothing in any table, and so were probably misspelt."""

from floormatch.errors import quote, suggest
from floormatch.importing.dialogue.job import Job
from floormatch.messages import Setting


def check_settings_were_met(job: Job) -> None:
    """Record a fault for each column that wasn't found, and a doubt for each such value."""
    request = job.request
    for name, references in (
        ("column", [reference for _, reference in request.columns]),
        ("ignore_column", request.ignore_column),
        ("keep_column", request.keep_column),
    ):
        for reference in references:
            if reference not in job.found:
                mend = suggest(reference, job.headers_seen, "Check it against the headers.")
                job.fault(Setting(name), f"no table has a column {quote(reference)}. {mend}")
    for value in request.unlisted_value:
        if value not in job.found:
            job.doubt(
                Setting("unlisted_value"), f"no preference is {quote(value)}. Check its spelling."
            )
