"""The values that an import's settings take. The help imports this, so it must stay light."""

from floormatch.mechanisms.running.registry import NAMES as MECHANISMS

TERMS = ("doctor", "hospital", "region")
"""What a round may have its own word for."""

TABLES = ("doctors", "hospitals", "rankings", "regions", "supervisors", "eligibility")

MOST_POSTS = 1000
"""For one doctor. A larger figure is rather an id or a year."""

_LISTS = ("doctors", "rankings", "eligibility")
_GROUPS = ("regions", "supervisors")
ROLES = {
    "doctor": _LISTS,
    "choice": _LISTS,
    "figure": _LISTS,
    "veto": ("doctors",),
    "fixed": ("doctors",),
    "type": ("doctors",),
    "posts": ("doctors",),
    "together": ("doctors",),
    "apart": ("doctors",),
    "hospital": ("hospitals", *_LISTS, *_GROUPS),
    "capacity": ("hospitals", *_GROUPS),
    "floor": ("hospitals", *_GROUPS),
    "soft": ("hospitals", *_GROUPS),
    "reserve": ("hospitals",),
    "slot": ("hospitals",),
    "period": ("hospitals",),
    "target": ("hospitals",),
    "eligible": ("hospitals", "doctors"),
    "may close": ("hospitals",),
    "supervisor": ("hospitals", *_GROUPS),
    "region": ("hospitals", *_GROUPS),
    "region floor": ("hospitals", *_GROUPS),
    "region ceiling": ("hospitals", *_GROUPS),
    "ceiling": _GROUPS,
}
"""What a column can be, and in which tables. A bare letter counts in the first that is given."""

_LAYOUTS = ("choices", "matrix", "transposed", "pairs", "list", "columns", "ticks")
_VALUES = ("ranks", "scores")
CHOICES = {
    "peer": ("graphmatching", "matchingproblems", "algmatch", "preflib"),
    "doctors_layout": (*_LAYOUTS, "periods"),
    "rankings_layout": _LAYOUTS,
    "doctors_values": _VALUES,
    "rankings_values": _VALUES,
    "priority_values": _VALUES,
    "zero": ("unlisted", "value"),
    "duplicates": ("first", "last", "all"),
    "dates": ("day-first", "month-first"),
    "empty_lists": ("last", "keep"),
    "mechanism": MECHANISMS,
}
"""The settings that take one of a few words."""


REPEATABLE = (
    "separator",
    "header_row",
    "last_row",
    "column",
    "ignore_column",
    "keep_column",
    "unlisted_value",
    "rename",
    "words",
)
"""The settings that take several values."""
