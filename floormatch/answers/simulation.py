"""`simulate`: the runs still to do, the file that keeps them, and the summary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from floormatch.answers.base.answer import Answer
from floormatch.errors import InputError
from floormatch.files.output import write_all
from floormatch.files.results.runs import Key, RunsFile, as_csv
from floormatch.messages import Warn
from floormatch.study.intervals import SUMMARY_COLUMNS, summarise
from floormatch.study.settings import OPTIONAL
from floormatch.study.simulate import KEY, MEASURES, Replication, Row, run_all, unused_in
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


def study_of(rows: Sequence[Row]) -> Study:
    skipped: dict[str, tuple[str, ...]] = {}
    for status, mechanism in sorted({(row["status"], row["mechanism"]) for row in rows}):
        if status != "ok":
            skipped[status] = (*skipped.get(status, ()), mechanism)
    return Study(
        format=FORMAT,
        version=VERSION,
        verdict="unknown" if "unknown" in skipped else None,
        runs=len(rows),
        resumed=0,
        skipped=skipped,
        files=(),
        summary=summarise(rows),
    )


class Simulation:
    """A study whose runs are kept in a file as they finish. The `copies` are written at the end."""

    def __init__(
        self,
        work: Sequence[Replication],
        path: Path,
        resume: bool,
        copies: Sequence[Path],
        warn: Warn,
    ) -> None:
        paths = [path, *copies]
        if clash := next((one for one in map(_beside, paths) if one in paths), None):
            raise InputError(f"{clash}: the summary goes there. Name another file.")
        self._unused = unused_in(vars(replication.settings) for replication in work)
        self._files = [RunsFile(one, KEY, MEASURES, OPTIONAL, self._unused) for one in paths]
        self._file = self._files[0]
        self._warn = warn
        self._planned = dict.fromkeys(key for replication in work for key in replication.row_keys())
        self._runs: dict[Key, Row] = {}
        for file in self._files:
            self._runs |= file.read(self._planned, warn) if resume and file.path.exists() else {}
        self._resumed = len(self._runs)
        self._work = [r for r in work if not all(key in self._runs for key in r.row_keys())]

    @property
    def done(self) -> int:
        return len(self._runs)

    def _rewrite(self) -> None:
        """In the planned order, so that the bytes don't depend on which run finished first."""
        self._file.write(self._runs[key] for key in self._planned if key in self._runs)

    def run(self, jobs: int, scheduler: str | None) -> Iterator[tuple[int, int]]:
        """Do the remaining runs, telling how many are done and how many are planned."""
        for number, rows in enumerate(run_all(self._work, jobs, scheduler, self._warn)):
            if not number:  # not before, so that a cluster that never answers costs no old file
                self._rewrite()
            fresh = {key: row for row in rows if (key := self._file.key_of(row)) not in self._runs}
            self._file.append(fresh.values())
            self._runs |= fresh
            yield self.done, len(self._planned)

    def finish(self) -> Study:
        rows = [self._runs[key] for key in self._planned]
        study, contents = study_of(rows), dict[Path, str]()
        columns = [name for name in SUMMARY_COLUMNS if name not in self._unused]
        for file in self._files:
            contents[file.path] = file.text(rows)
            contents[_beside(file.path)] = as_csv(columns, study.summary)
        write_all(contents)
        return replace(study, resumed=self._resumed, files=list(map(str, contents)))


def _beside(path: Path) -> Path:
    return path.with_stem(f"{path.stem}-summary")
