"""Seeded replications over a grid of settings, on one core, several, or a Dask cluster."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass

from floormatch.errors import OutOfTimeError
from floormatch.market import ticket
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import mechanism_named, usual_rivals
from floormatch.messages import Warn
from floormatch.study.cluster import run_on_cluster
from floormatch.study.compare import Measured, Skipped, compare
from floormatch.study.generate import generate
from floormatch.study.settings import OPTIONAL, SETTINGS, Settings

Row = dict[str, str]
"""One run, as its line of the CSV, so that a resumed run and a fresh one are the same thing."""

KEY = (*SETTINGS, "replication", "seed", "mechanism")
MEASURES = (
    "feasible",
    "mean_rank",
    "first_choice",
    "outside_list",
    "unassigned",
    "envy",
    "waste",
    "better",
    "worse",
    "departs_from_feasible_da",
)
COLUMNS = (*KEY, "status", *MEASURES)


@dataclass(frozen=True)
class Replication:
    """One market, to be given to each mechanism."""

    settings: Settings
    number: int
    seed: int
    mechanisms: tuple[Mechanism, ...]
    time_limit: float

    def row_keys(self) -> list[tuple[str, ...]]:
        """The cells under `KEY` of each mechanism's row."""
        shared = (*asdict(self.settings).values(), self.number, self.seed)
        return [(*map(str, shared), mechanism.name) for mechanism in self.mechanisms]


def plan(
    grid: Sequence[Settings],
    mechanisms: Sequence[Mechanism],
    replications: int,
    seed: int,
    limit: float,
) -> list[Replication]:
    """The replications of each cell of the grid.

    Replication k has one seed in every cell (common random numbers), so cells differ only by their
    settings. The optimal mechanisms, which take the longest, run only if they are named.
    """
    mechanisms = mechanisms or usual_rivals(with_ceilings=any(cell.ceilings for cell in grid))
    seeds = [int.from_bytes(ticket(seed, str(k))[:4]) for k in range(1, replications + 1)]
    return [
        Replication(settings, number, own_seed, tuple(mechanisms), limit)
        for settings in grid
        for number, own_seed in enumerate(seeds, 1)
    ]


def unused_in(cells: Iterable[Mapping[str, object]]) -> set[str]:
    """The `OPTIONAL` settings that need no column."""
    used = {name for cell in cells for name, text in OPTIONAL.items() if str(cell[name]) != text}
    return OPTIONAL.keys() - used


def _measures(row: Measured, da: Measured) -> list[float | None]:
    """The run's figures, in the order of `MEASURES`. Counts are shares of the doctors."""
    doctors = len(row.matching)
    ranks = row.ranks
    counts = [ranks.by_choice.get(1, 0), ranks.outside_list, ranks.unassigned]
    assert row.envious is not None and row.claiming_free_seat is not None
    counts += [row.envious, row.claiming_free_seat, row.better, row.worse]
    departs = row.matching != da.matching if da.feasible else None
    return [row.feasible, ranks.mean, *(n / doctors for n in counts), departs]


def run(replication: Replication) -> list[Row]:
    """A row for each mechanism, from one random market."""
    market = generate(replication.settings, replication.seed)
    by_name = {one.name: one for one in (*replication.mechanisms, mechanism_named("da"))}
    try:
        compared = compare(market, list(by_name.values()), replication.time_limit, with_audit=False)
    except OutOfTimeError as error:
        compared = dict.fromkeys(by_name, Skipped(str(error), out_of_time=True))
    rows = []
    for key in replication.row_keys():
        row, da = compared[key[-1]], compared["da"]
        if isinstance(row, Skipped):
            cells = ["unknown" if row.out_of_time else "not-applicable", *[""] * len(MEASURES)]
        else:
            assert isinstance(da, Measured)
            cells = ["ok", *("" if m is None else f"{m:.6g}" for m in _measures(row, da))]
        rows.append(dict(zip(COLUMNS, (*key, *cells), strict=True)))
    return rows


def run_all(
    work: Sequence[Replication], jobs: int, scheduler: str | None, warn: Warn
) -> Iterator[list[Row]]:
    """The rows of each replication, as it finishes."""
    if scheduler:
        yield from run_on_cluster(run, work, scheduler, warn)
    elif jobs == 1:
        yield from map(run, work)
    else:
        from joblib import Parallel, delayed

        yield from Parallel(n_jobs=jobs, return_as="generator_unordered")(map(delayed(run), work))
