"""The public API. docs/library.md is its contract; every other module is private.

`floormatch.__all__` lists these names, and loads this package when one of them is first used.
"""

# Each name is repeated after `as`, which tells type checkers that it is passed on.
# ruff: noqa: I001

from floormatch.library.changes import diff as diff, what_if as what_if
from floormatch.library.importing import import_tables as import_tables
from floormatch.library.market import Market as Market, from_dict as from_dict, load as load
from floormatch.library.questions import (
    check_pareto as check_pareto,
    check_stability as check_stability,
    compare as compare,
    enumerate_stable as enumerate_stable,
    explain as explain,
    find_manipulation as find_manipulation,
    solve as solve,
)
from floormatch.library.results import Check as Check, Result as Result, Solution as Solution
from floormatch.library.studies import generate as generate, simulate as simulate
