"""Running jobs on a Dask cluster, and saying what became of it."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from floormatch.errors import InputError, quote
from floormatch.messages import Message, Setting, Warn
from floormatch.version import VERSION

Job = TypeVar("Job")
Done = TypeVar("Done")

_PATIENCE = 10.0
"""Seconds for which a scheduler may be silent."""
_PATIENCE_WITHOUT_WORKERS = 20.0
_POLL = 0.5
_SCHEDULER = Message(Setting("scheduler"), ": ")
"""The place of each fault."""


class ClusterError(InputError):
    """The cluster stopped serving. What it had finished stands."""


def run_on_cluster(
    work: Callable[[Job], Done], jobs: Sequence[Job], address: str, warn: Warn
) -> Iterator[Done]:
    """Each job's result, as it finishes."""
    import cloudpickle
    from distributed import KilledWorker

    with _client_of(address) as client:
        try:
            task = _checked_task()
            for version, _ in client.run(task, callback_timeout=_PATIENCE).values():
                _require_this_version(version, address)
            packed = [cloudpickle.dumps(partial(work, job)) for job in jobs]
            futures = client.map(task, packed, pure=False)
            for future in _as_finished(client, futures, address, warn):
                version, result = future.result(timeout=_PATIENCE)
                _require_this_version(version, address)  # a worker may have joined since
                yield result
        except KilledWorker as error:
            raise ClusterError(
                _SCHEDULER + f"workers at {quote(address)} keep dying at one run, "
                "perhaps for want of memory. Their logs will say."
            ) from error
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or client.status != "running":
                raise ClusterError(
                    _SCHEDULER + f"the cluster at {quote(address)} went away. Start it again."
                ) from error
            raise


@contextmanager
def _client_of(address: str) -> Iterator[Any]:
    """A client of the scheduler, which is closed afterwards."""
    from distributed import Client

    # Dask logs a traceback for each thing that a lost scheduler breaks.
    logs = [logging.getLogger(f"distributed.{part}") for part in ("client", "batched", "core")]
    for log in logs:
        log.addFilter(_has_no_traceback)
    try:
        try:
            client = Client(address, timeout=_PATIENCE, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                _SCHEDULER + f"no Dask scheduler answers at {quote(address)}. "
                "Start one with `dask scheduler` and give the address that it prints."
            ) from error
        try:
            yield client
        finally:
            with suppress(OSError, CancelledError):
                client.close(timeout=_POLL)
    finally:
        for log in logs:
            log.removeFilter(_has_no_traceback)


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info


def _checked_task() -> Callable[..., tuple[str | None, Any]]:
    """A task that gives the worker's version and, if that is ours, the packed job's result.

    A local function travels as code, so it runs even where floormatch is absent or another.
    """

    def task(packed: bytes = b"", wanted: str = VERSION) -> tuple[str | None, Any]:
        import pickle

        try:
            from floormatch import version
        except ImportError:
            return None, None
        same = wanted == version.VERSION
        return version.VERSION, pickle.loads(packed)() if packed and same else None

    return task


def _require_this_version(version: str | None, address: str) -> None:
    if version != VERSION:
        has = f"floormatch {version}" if version else "no floormatch"
        raise ClusterError(
            _SCHEDULER + f"a worker at {quote(address)} has {has}, and this is {VERSION}. "
            "Install the same on every worker, and restart them."
        )


def _as_finished(client: Any, futures: list[Any], address: str, warn: Warn) -> Iterator[Any]:
    """Each future, as it finishes. Raises if the cluster is lost, or stays without workers."""
    finished: SimpleQueue[Any] = SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    left, idle_since = len(futures), None
    while left:
        with suppress(Empty):
            yield finished.get(timeout=_POLL)
            left, idle_since = left - 1, None
            continue
        if client.status != "running":
            raise ConnectionError
        if client.nthreads(callback_timeout=_PATIENCE):
            idle_since = None
        elif idle_since is None:
            idle_since = time.monotonic()
            warn(
                f"The cluster at {quote(address)} has no workers. "
                f"Waiting {_PATIENCE_WITHOUT_WORKERS:g} seconds for one."
            )
        elif time.monotonic() - idle_since > _PATIENCE_WITHOUT_WORKERS:
            raise ClusterError(
                _SCHEDULER + f"the cluster at {quote(address)} has no workers. "
                "Start some with `dask worker` and that address."
            )
