"""Visits answered in child processes, with their progress, and a way to cancel each.

A child is kept for the next visit, since it remembers the market that it has read and solved. It
writes nothing, so it may be killed at any moment.
"""

import gc
import multiprocessing
import os
import secrets
import signal
import threading
import time
from collections.abc import Callable
from typing import Any, Self

from floormatch.web.visit import Response, Visit

_MOST_CHILDREN = 3
_SECONDS_FOR_A_BUSY_CHILD = 1.0
"""How long a visit waits for a child to come free before another is started."""
_SECONDS_UNTIL_ABANDONED = 10.0
"""A page that is being made is asked for every second, for as long as anyone is waiting for it."""
_MOST_JOBS_KEPT = 20


class _Child:
    """A process that answers one visit after another."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # forking is unsafe beside threads
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_answer_visits, args=[far_end], daemon=True)
        self.process.start()
        far_end.close()


def _answer_visits(pipe: Any) -> None:
    """The child's life: for each visit, send some lines of progress and then the response."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which ends this
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(1_000_000)  # a large market is millions of objects, and none is garbage
    from floormatch.web.steps.routes import respond

    try:
        while True:
            pipe.send(respond(pipe.recv(), pipe.send))
    except (EOFError, ConnectionError):
        return


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


class Job:
    """One visit on its way through a child."""

    def __init__(self, visit: Visit) -> None:
        self.id = secrets.token_hex(8)
        self.visit = visit
        self.progress = "Starting"
        self.response: Response | None = None
        """None after the end if the job was cancelled, or if its child died."""
        self.cancelled = False
        self.child: _Child | None = None
        self._started = self._last_asked = time.monotonic()
        self.ended = threading.Event()

    @property
    def seconds(self) -> int:
        """The whole seconds since it began."""
        return int(time.monotonic() - self._started)

    @property
    def is_abandoned(self) -> bool:
        """Whether it only makes a page, for which nobody is waiting any more."""
        unasked = time.monotonic() - self._last_asked
        return self.visit.method == "GET" and unasked > _SECONDS_UNTIL_ABANDONED

    def wait(self, seconds: float) -> bool:
        """Whether it has ended, after waiting this long at most."""
        self._last_asked = time.monotonic()
        return self.ended.wait(seconds)


class Workers:
    """The children, and the recent jobs. As a context manager, it ends the children on leaving."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._idle = [_Child()]
        self._jobs: dict[str, Job] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._changed:
            for job in self._jobs.values():
                self.cancel(job)
            for child in self._idle:
                child.process.kill()

    def start(self, visit: Visit, conclude: Callable[[Visit, Response], Response]) -> Job:
        """A job for the visit. Unless it is cancelled, `conclude` has the last word on it."""
        job = Job(visit)
        with self._changed:
            ended = [other for other in self._jobs.values() if other.ended.is_set()]
            for other in ended[:-_MOST_JOBS_KEPT]:
                del self._jobs[other.id]
            self._jobs[job.id] = job
        threading.Thread(target=self._run, args=[job, conclude], daemon=True).start()
        return job

    def job(self, job_id: str) -> Job | None:
        """The recent job with this id, if any."""
        return self._jobs.get(job_id)

    def cancel(self, job: Job) -> None:
        """Stop the job at once, unless it has ended."""
        with self._changed:
            if not job.ended.is_set():
                job.cancelled = True
                if job.child:
                    job.child.process.kill()
                job.ended.set()
                self._changed.notify_all()

    def _run(self, job: Job, conclude: Callable[[Visit, Response], Response]) -> None:
        try:
            if child := self._child_for(job):
                child.pipe.send(job.visit)
                while isinstance(message := child.pipe.recv(), str):
                    job.progress = message
                with self._changed:  # so that a job is either cancelled or concluded, never both
                    if not job.cancelled:
                        self._idle.append(child)
                        job.child = None
                        job.response = conclude(job.visit, message)
                        job.ended.set()
        except (EOFError, OSError):
            pass  # the child was killed, which the lack of a response tells
        finally:
            with self._changed:
                job.ended.set()
                self._changed.notify_all()

    def _child_for(self, job: Job) -> _Child | None:
        """The child that was last used, if it is free, or else a new one; None if cancelled."""
        with self._changed:
            while not job.cancelled:
                self._idle = [child for child in self._idle if child.process.is_alive()]
                if not self._idle and self._busy():
                    self._changed.wait(_SECONDS_FOR_A_BUSY_CHILD)
                    for other in self._busy():
                        if other.is_abandoned:
                            self.cancel(other)
                if not job.cancelled and (self._idle or len(self._busy()) < _MOST_CHILDREN):
                    job.child = self._idle.pop() if self._idle else _Child()
                    return job.child
        return None

    def _busy(self) -> list[Job]:
        return [job for job in self._jobs.values() if job.child and not job.ended.is_set()]
