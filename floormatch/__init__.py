"""Matching with floor constraints (Akin 2021).

The names in `__all__` are the whole public API; docs/library.md describes them.
"""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from floormatch.errors import InputError, InputWarning, OutOfTimeError
from floormatch.version import VERSION as _VERSION

__version__ = _VERSION
# The library's names are loaded on first use; a type checker gets them from the import below.
# ruff: noqa: F405
__all__ = [
    "Check",
    "InputError",
    "InputWarning",
    "Market",
    "OutOfTimeError",
    "Result",
    "Solution",
    "check_pareto",
    "check_stability",
    "compare",
    "diff",
    "enumerate_stable",
    "explain",
    "find_manipulation",
    "from_dict",
    "generate",
    "import_tables",
    "load",
    "simulate",
    "solve",
    "what_if",
]

if _TYPE_CHECKING:
    from floormatch.library import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """Load the library on first use, so that a command pays only for what it runs."""
        if name not in __all__:
            raise AttributeError(f"module 'floormatch' has no attribute {name!r}")
        from floormatch import library

        return getattr(library, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
