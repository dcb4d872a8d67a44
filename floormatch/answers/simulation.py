"""`simulate`: the runs still to do, the file that keeps them, and the summary."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from floormatch.answers.base.answer import Answer
from floormatch.errors import InputError
from floormatch.files.output import write_all
from floormatch.files.results.runs import Key, RunsFile, as_csv
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Message, Setting, Warn
from floormatch.study.cluster import ClusterError
from floormatch.study.intervals import SUMMARY_COLUMNS, summarise
from floormatch.study.settings import OPTIONAL, Settings
from floormatch.study.simulate import (
    COLUMNS,
    KEY,
    MEASURES,
    Replication,
    Row,
    plan,
    run_all,
    unused_in,
)
from floormatch.version import FORMAT, VERSION

Line = Mapping[str, Any]
"""A row of the summary's CSV."""


class Study(Answer):
    """How the mechanisms fare on a grid of random markets."""

    version: str
    runs: int
    resumed: int
    """The runs that were kept from before."""
    skipped: Mapping[str, Sequence[str]]
    """The mechanisms that have runs of the status `not-applicable` or `unknown`."""
    files: Sequence[str]
    summary: Sequence[Line]
    """Each has the settings, `mechanism`, `measure`, `runs`, `mean`, `low` and `high`."""


@dataclass(frozen=True)
class Design:
    """What a study runs."""

    grid: Sequence[Settings]
    mechanisms: Sequence[Mechanism]
    """With none, the usual rivals are run."""
    replications: int
    seed: int
    time_limit: float
    """For each run."""


def simulate(
    design: Design,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    files: Sequence[Path] = (),
    resume: bool = False,
    on_progress: Callable[[int, int], None] | None = None,
    on_finish: Callable[[str], None] | None = None,
    warn: Warn,
) -> Study:
    """The summary of the design's runs, which are done on `jobs` cores or on a Dask cluster.

    The runs go to the first of the `files` as they finish, and to the others at the end. With
    `resume`, those that the files already hold are not done again. `on_progress` is told how many
    runs are done, and how many are planned. `on_finish` is given the CSV of all the runs.
    """
    if min(design.replications, jobs) < 1:
        raise InputError("replications and jobs must each be 1 or more.")
    work = plan(design.grid, design.mechanisms, design.replications, design.seed, design.time_limit)
    simulation = Simulation(work, files, resume, warn)
    try:
        for done, planned in simulation.run(jobs, scheduler):
            if on_progress:
                on_progress(done, planned)
    except ClusterError as error:
        if not files:
            raise
        lead = f"The finished runs are in {files[0]}; add " if simulation.done else "Then add "
        raise InputError(
            error.message, Message(lead, Setting("resume", True), " to go on.")
        ) from None
    if on_finish:
        on_finish(simulation.runs_as_csv())
    return simulation.finish()


class Simulation:
    """A study under way: the finished runs, those still to do, and the files that keep them."""

    def __init__(
        self, work: Sequence[Replication], paths: Sequence[Path], resume: bool, warn: Warn
    ) -> None:
        for summary in map(_summary_beside, paths):
            if summary in paths:
                raise InputError(f"{summary}: the summary goes there. Name another file.")
        self._warn = warn
        self._unused = unused_in(vars(replication.settings) for replication in work)
        self._files = [RunsFile(path, KEY, MEASURES, OPTIONAL, self._unused) for path in paths]
        self._planned = dict.fromkeys(key for replication in work for key in replication.row_keys())
        self._runs: dict[Key, Row] = {}
        for file in self._files:
            if resume and file.path.exists():
                self._runs |= file.read(self._planned, warn)
        self._resumed = len(self._runs)
        self._work = [r for r in work if not all(key in self._runs for key in r.row_keys())]

    @property
    def done(self) -> int:
        """How many runs are finished."""
        return len(self._runs)

    def _finished_rows(self) -> list[Row]:
        """The rows in the planned order, so that no bytes depend on which run finished first."""
        return [self._runs[key] for key in self._planned if key in self._runs]

    def run(self, jobs: int, scheduler: str | None) -> Iterator[tuple[int, int]]:
        """Do the remaining runs, telling how many are done and how many are planned."""
        for number, rows in enumerate(run_all(self._work, jobs, scheduler, self._warn)):
            by_key = {tuple(row[column] for column in KEY): row for row in rows}
            fresh = {key: row for key, row in by_key.items() if key not in self._runs}
            if self._files:
                # Not sooner, so that a cluster that never answers costs no old file.
                if number == 0:
                    self._files[0].write(self._finished_rows())
                self._files[0].append(fresh.values())
            self._runs |= fresh
            yield self.done, len(self._planned)

    def runs_as_csv(self) -> str:
        """The text that a file of the finished runs would hold."""
        columns = [name for name in COLUMNS if name not in self._unused]
        return as_csv(columns, self._finished_rows())

    def finish(self) -> Study:
        """The study's answer. Every file is written whole, with the summary beside it."""
        rows = self._finished_rows()
        summary = summarise(rows)
        columns = [name for name in SUMMARY_COLUMNS if name not in self._unused]
        contents: dict[Path, str] = {}
        for file in self._files:
            contents[file.path] = file.text(rows)
            contents[_summary_beside(file.path)] = as_csv(columns, summary)
        write_all(contents)
        skipped = _skipped(rows)
        return Study(
            format=FORMAT,
            version=VERSION,
            verdict="unknown" if "unknown" in skipped else None,
            runs=len(rows),
            resumed=self._resumed,
            skipped=skipped,
            files=list(map(str, contents)),
            summary=summary,
        )


def _skipped(rows: Sequence[Row]) -> dict[str, tuple[str, ...]]:
    """For each status but `ok`, the mechanisms that have a run with that status."""
    skipped: dict[str, tuple[str, ...]] = {}
    for status, mechanism in sorted({(row["status"], row["mechanism"]) for row in rows}):
        if status != "ok":
            skipped[status] = (*skipped.get(status, ()), mechanism)
    return skipped


def _summary_beside(path: Path) -> Path:
    return path.with_stem(f"{path.stem}-summary")
