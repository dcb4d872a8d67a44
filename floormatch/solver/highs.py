"""Running HiGHS so that Ctrl-C and the time limit take effect at once.

Python handles no signal while HiGHS has the main thread. HiGHS's interrupt callbacks aren't called
in presolve, and it looks at its own time limit only now and then. So it runs on another thread
while the caller waits, and a caller who stops waiting tells it to stop and leaves it behind.
"""

import atexit
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Literal

from floormatch import clock
from floormatch.errors import OutOfTimeError

_TINY_ENTRIES, _TINY_NODES = 400, 10
"""A matrix and a search so small that they take a fraction of a second at most."""
_ANY_NODES = 2**31 - 1
"""The value by which HiGHS means no limit on branch and bound."""
_POLL = 0.1
"""Seconds of each wait, since on Windows Ctrl-C can't end one."""
_GRACE = 0.5
"""Seconds for which a program that is ending waits for a run that was left behind."""


class _Worker(Thread):
    """A thread that runs each `highspy.Highs` put in `jobs`, until it is sent None.

    After each run it puts what was raised, or None, in `errors`. It is kept between runs, because
    HiGHS sets up a scheduler for each thread, which outweighs a small run.
    """

    def __init__(self) -> None:
        super().__init__(name="HiGHS", daemon=True)
        self.jobs: SimpleQueue[Any] = SimpleQueue()
        self.errors: SimpleQueue[Exception | None] = SimpleQueue()
        self.start()

    def run(self) -> None:
        while (highs := self.jobs.get()) is not None:
            try:
                highs.run()
            except Exception as error:
                self.errors.put(error)
            else:
                self.errors.put(None)
            del highs  # or the model's memory is held until the next job
        import highspy

        highspy.Highs.resetThreadScheduler(False)  # or a thread that ends may deadlock on Windows


_idle: list[_Worker] = []
_left_behind: list[_Worker] = []


def new_highs() -> Any:
    """A silent `highspy.Highs` that proves an optimum with no gap."""
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.0)
    # This heuristic costs more than the whole solve on the small programs asked here.
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    return highs


def run(highs: Any) -> Literal["optimal", "infeasible"]:
    """Solve the bounded model that this `highspy.Highs` holds, from its last basis if it has one.

    After OutOfTimeError or KeyboardInterrupt the object may still be at work: don't use it again.
    """
    clock.check()
    # Its clock runs on from one run of a linear program to the next.
    highs.setOptionValue("time_limit", highs.getRunTime() + clock.remaining())
    if not _settled_at_once(highs):
        _run_aside(highs)
    status = highs.getModelStatus()
    if status.name == "kOptimal":
        return "optimal"
    if status.name in ("kInfeasible", "kUnboundedOrInfeasible"):
        return "infeasible"
    if status.name == "kTimeLimit":
        raise OutOfTimeError("The time limit ran out.")
    if status.name == "kMemoryLimit":
        raise MemoryError
    raise ArithmeticError(f"HiGHS stopped with {highs.modelStatusToString(status)}")


def _settled_at_once(highs: Any) -> bool:
    """Whether the program is tiny, and a short try on this thread has solved it.

    A search runs thousands of such programs, and handing one to a worker takes as long as the run.
    """
    if highs.getNumNz() > _TINY_ENTRIES:
        return False
    highs.setOptionValue("mip_max_nodes", _TINY_NODES)
    highs.run()
    highs.setOptionValue("mip_max_nodes", _ANY_NODES)
    if highs.getModelStatus().name != "kSolutionLimit":
        return True
    highs.clearSolver()
    return False


def _run_aside(highs: Any) -> None:
    """Run HiGHS on a worker and wait. If the wait is cut short, tell the run to stop."""
    worker = _idle_worker()
    try:
        worker.jobs.put(highs)
        error = _wait_for(worker)
    except BaseException:
        _left_behind.append(worker)
        worker.jobs.put(None)
        highs.setOptionValue("time_limit", 0.0)  # presolve and simplex read this as they go
        highs.HandleUserInterrupt = True  # and branch and bound asks this
        highs.cancelSolve()
        raise
    _idle.append(worker)
    if error:
        raise error


def _idle_worker() -> _Worker:
    """A worker that has nothing to do: a kept one, or else a new one."""
    while True:
        try:
            worker = _idle.pop()  # with no test beforehand, since another thread may take the last
        except IndexError:
            return _Worker()
        if worker.is_alive():  # a fork keeps no threads
            return worker


def _wait_for(worker: _Worker) -> Exception | None:
    """What the worker's run raised, if anything, once it has ended. Raises OutOfTimeError."""
    while True:
        try:
            return worker.errors.get(timeout=min(_POLL, clock.remaining()))
        except Empty:
            pass
        clock.check()


def still_running() -> bool:
    """Whether a run that was left behind has yet to notice."""
    _left_behind[:] = filter(Thread.is_alive, _left_behind)
    return bool(_left_behind)


@atexit.register
def _let_runs_end() -> None:
    """Wait briefly for runs left behind: one that ends during shutdown can abort the process."""
    for worker in _left_behind:
        worker.join(_GRACE / len(_left_behind))
