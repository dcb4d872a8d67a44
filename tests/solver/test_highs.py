"""Each hard program here would run for hours, so a test that ends has shown that it stopped."""

import _thread
import signal
from random import Random
from threading import Event, Timer
from unittest.mock import patch

import highspy
import pytest

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.solver import highs
from floormatch.solver.program import Program


def market_split(rows, columns):
    rng, program = Random(1), Program()
    variables = [program.variable() for _ in range(columns)]
    for _ in range(rows):
        weights = [rng.randrange(100) for _ in variables]
        half = sum(weights) // 2
        program.require(list(zip(variables, weights, strict=True)), half, half)
    return program


def assert_stopped_and_ready():
    for worker in highs._left_behind:
        worker.join(60)
    assert not highs.still_running()
    assert market_split(1, 500).solve()


@pytest.fixture
def ctrl_c_heeded():
    """A job that a shell starts in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_heeded")
@pytest.mark.parametrize("size", [(6, 50), (8, 70)])
def test_ctrl_c_stops_the_solver(size):
    with clock.limited_to(30), pytest.raises(KeyboardInterrupt):
        Timer(0.3, _thread.interrupt_main).start()
        market_split(*size).solve()
    assert_stopped_and_ready()


def test_the_time_limit_holds_where_the_solver_does_not_look_at_its_clock():
    released = Event()
    with patch.object(highspy.Highs, "run", lambda _: released.wait(60)):
        with clock.limited_to(0.1), pytest.raises(OutOfTimeError):
            market_split(8, 70).solve()
        assert highs.still_running()
    released.set()
    assert_stopped_and_ready()


def test_a_tiny_program_that_needs_a_search_is_still_decided():
    with patch.object(highs, "_run_aside", wraps=highs._run_aside) as aside:
        assert market_split(4, 20).solve() is None
    assert aside.called


def test_what_the_solver_raises_reaches_the_caller():
    with patch.object(highspy.Highs, "run", side_effect=MemoryError), pytest.raises(MemoryError):
        market_split(8, 70).solve()
