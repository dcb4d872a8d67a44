"""What the benchmark holds floormatch to. Times are the processor time of whole processes.

T is `floormatch solve national.yaml --json -o FILE`. A target is the most that a ratio may be,
unless its name says "least".
"""

from typing import NamedTuple


class Work(NamedTuple):
    """A question about a benchmark market, and its targets as multiples of T's time and memory."""

    question: str
    market: str
    time: float | None
    memory: float | None = None
    mechanism: str | None = None
    megabytes: float | None = None
    """A target for the memory itself, where it is not set by T's."""

    @property
    def label(self):
        flag = f" --mechanism {self.mechanism}" if self.mechanism else ""
        return f"`{self.question} {self.market}{flag}`"


WORK = [
    Work("solve", "plain", 1),  # level with a compiled program for the same problem
    Work("solve", "tenfold", 20, 11),  # not 10, since a look-up among more names costs more
    Work("solve", "overlap", 2),
    Work("solve", "short", 2),
    Work("solve", "optional", 3),
    Work("solve", "crossed", 3),
    Work("solve", "capped", 4),
    Work("solve", "typed", 4),
    Work("solve", "subjects", 4),
    Work("solve", "projects", 4),
    Work("solve", "reserved", 4, 3),
    Work("solve", "stretched", 4, 3),
    Work("solve", "loaded", 4),
    Work("solve", "national", 4, 3, mechanism="adaptive-da"),
    Work("solve", "national", None, mechanism="min-rank"),  # see OR_TOOLS
    Work("solve", "district", 4, mechanism="min-rank"),
    Work("solve", "projects", 8, mechanism="greedy"),
    Work("solve", "electives", 6, mechanism="min-rank", megabytes=1000),
    Work("solve", "camp", 6, mechanism="min-rank", megabytes=1000),
    Work("solve", "teams", 6, mechanism="min-rank", megabytes=1000),
    Work("what-if", "district", 4),
    # Each of these must also prove the outcome of `two-stage` stable.
    Work("check-stability", "national", 2),
    Work("check-stability", "optional", 3),
    Work("check-stability", "overlap", 3),
    Work("check-stability", "short", 4),
    Work("check-stability", "crossed", 4),
    Work("check-stability", "capped", 4),
    Work("check-stability", "typed", 4),
    Work("check-stability", "projects", 4),
]

LOADING_TIME = LOADING_MEMORY = 0.5
"""T over only loading its file with PyYAML's `CSafeLoader`."""
DRAINING_TIME = 2
"""T over only draining libyaml's events from its file."""
START_UP = 2
"""Solving Example 1 over importing Typer, rich, pydantic and PyYAML."""
RIVALS = 10
"""Each rival mechanism over `two-stage`, on `district`."""
FOURFOLD = 6
"""An unkind shape over the same at a quarter of the size. Quadratic work would give 16."""

TIMETABLE = 60
"""Seconds for each mechanism on `timetable`: the default time limit."""

PAGE_TIME = 2
"""Each step of `serve` over the whole process of its command, by the clock."""
PAGE_MEGABYTES = 1
"""The largest page of a round on `national`."""

OR_TOOLS = {"national": (2, 2), "district": (2, None)}
"""By market: the time and the memory of `min-rank` over those of OR-Tools' min-cost flow."""

LEAST_LEAD = 1
LEAST_LEADS = {("algmatch", "plain"): 100}
"""The time of a Python package for DA over floormatch's: in general, and where more is asked."""
