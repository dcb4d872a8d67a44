"""What a blocking coalition may do, under each notion."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from floormatch.errors import NotApplicableError, require_choice
from floormatch.messages import Message, Setting

if TYPE_CHECKING:
    from floormatch.market import Market
    from floormatch.market.features import Feature

# The features are named one by one, so that a new one is refused until the audit is taught it.
_FLOORS_ALONE: "frozenset[Feature]" = frozenset(
    {"outside options", "fixed", "own floors", "shared floors", "overlap", "closing", "reserves"}
)
_ANY_RULES: "frozenset[Feature]" = _FLOORS_ALONE | {"ceilings", "types", "crossing", "posts"}


@dataclass(frozen=True)
class Notion:
    """One meaning of "block"."""

    may_fire: bool
    """Whether a doctor can be left with no place."""
    may_reassign: bool = False
    """Whether a doctor outside the coalition can be sent elsewhere, against condition (iv)."""
    pairs_only: bool = False
    """Whether a block has one hire, and at most one firing, at the same hospital."""
    consults_all: bool = False
    """Whether a hospital that only loses doctors must agree too."""
    keeps_shares: bool = False
    """Whether, under a full ceiling, no hospital may raise its *share*: its count of the doctors
    whom that ceiling counts."""
    takes: "frozenset[Feature]" = _ANY_RULES
    """The features that a market may have, for the notion to be defined on it."""


NOTIONS = {
    "floor-respecting": Notion(may_fire=True, keeps_shares=True),  # Definition 1
    "strong": Notion(may_fire=True),
    "pairwise": Notion(may_fire=True, pairs_only=True, keeps_shares=True),  # Section 4.4
    # Definition 1 without (iv)
    "no-consent": Notion(may_fire=True, may_reassign=True, takes=_FLOORS_ALONE),
    # Definition 1 with (1) of Section 4.2 in the place of (iv)
    "no-firing": Notion(may_fire=False, may_reassign=True, takes=_FLOORS_ALONE),
}
DEFAULT_NOTION = "floor-respecting"
PARETO = Notion(may_fire=False, consults_all=True)  # Section 4.3
TIES = ("break", "keep")
"""Whether a check judges the lists as they were made strict, or as they were written."""


def why_not_audited(market: "Market") -> str | None:
    """Why no notion is defined for the market, as the rest of a sentence on the audit; or None."""
    # Imported here because `--help` reads this module for its names, and needs no market.
    from floormatch.market.features import refusal
    from floormatch.preparation.posts import in_posts

    return refusal(_ANY_RULES, in_posts(market))


def require_auditable(market: "Market") -> None:
    """Raise NotApplicableError if the market ties one post to another, as a team does."""
    if cause := why_not_audited(market):
        raise NotApplicableError(
            f"The audit judges each post alone, and so {cause}.",
            Message("To see whether a matching meets the rules, give ", Setting("matching"))
            + " to `validate`.",
        )


def notion_for(name: str, market: "Market") -> Notion:
    """The notion of this name. Raises NotApplicableError if it isn't defined for the market."""
    from floormatch.market.features import refusal
    from floormatch.preparation.posts import in_posts

    require_choice("notion", name, NOTIONS)
    require_auditable(market)
    notion = NOTIONS[name]
    if cause := refusal(notion.takes, in_posts(market)):
        mend = "Use floor-respecting, strong or pairwise."
        raise NotApplicableError(f"The notion {name} {cause}.", mend)
    return notion
