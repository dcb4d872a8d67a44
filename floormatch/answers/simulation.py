"""`simulate`: the runs still to do, the file that keeps them, and the summary."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from floormatch.answers.common import Answer
from floormatch.files.output import write_atomically
from floormatch.files.runs import append_runs, as_csv, key_of, read_runs
from floormatch.study.intervals import SUMMARY_COLUMNS, summarise
from floormatch.study.simulate import COLUMNS, Replication, run_all
from floormatch.version import FORMAT, VERSION


class Simulation:
    def __init__(self, work: Sequence[Replication], path: Path, resume: bool) -> None:
        self._path = path
        self._planned = dict.fromkeys(key for replication in work for key in replication.row_keys())
        self._runs = read_runs(path, self._planned) if resume and path.exists() else {}
        self._resumed = len(self._runs)
        self._work = [r for r in work if not all(key in self._runs for key in r.row_keys())]

    def _rewrite(self) -> None:
        """In the planned order, so that the bytes don't depend on which run finished first."""
        rows = (self._runs[key] for key in self._planned if key in self._runs)
        write_atomically(self._path, as_csv(COLUMNS, rows))

    def run(self, jobs: int, scheduler: str | None) -> Iterator[tuple[int, int]]:
        """Do the remaining runs, telling how many are done and how many are planned."""
        for number, rows in enumerate(run_all(self._work, jobs, scheduler)):
            if not number:  # not before, so that a cluster that never answers costs no old file
                self._rewrite()
            fresh = [row for row in rows if key_of(row) not in self._runs]
            append_runs(self._path, fresh)
            self._runs.update((key_of(row), row) for row in fresh)
            yield len(self._runs), len(self._planned)

    def finish(self) -> Answer:
        self._rewrite()
        rows = [self._runs[key] for key in self._planned]
        summary, beside = summarise(rows), self._path.with_stem(f"{self._path.stem}-summary")
        write_atomically(beside, as_csv(SUMMARY_COLUMNS, summary))
        skipped: dict[str, list[str]] = {}
        for status, mechanism in sorted({(row["status"], row["mechanism"]) for row in rows}):
            if status != "ok":
                skipped.setdefault(status, []).append(mechanism)
        return {
            "format": FORMAT,
            "version": VERSION,
            **({"verdict": "unknown"} if "unknown" in skipped else {}),
            "runs": len(rows),
            "resumed": self._resumed,
            "skipped": skipped,
            "files": [str(self._path), str(beside)],
            "summary": summary,
        }
