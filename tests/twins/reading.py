"""A market file with any mix of keys, read as the manual words it.

Each function takes one key out of a document. `Reading` applies them all, and hands what is left to
the other twins.
"""

from copy import deepcopy
from functools import cached_property
from hashlib import sha256
from itertools import islice

from tests.twins import stability
from tests.twins.manipulation import rounded_up
from tests.twins.model import Model
from tests.twins.posts import PostsModel
from tests.twins.reserves import Larger
from tests.twins.soft import bounds_of, hardened


def without_withdrawn(document):
    """The document as if the withdrawn had been deleted from the whole file."""
    gone = document.get("withdrawn", [])

    def pruned(value):
        if isinstance(value, dict):
            return {key: pruned(item) for key, item in value.items() if key not in gone}
        if isinstance(value, list):
            items = (pruned(item) for item in value if item not in gone)
            return [item for item in items if item != []]
        return value

    present = pruned(document)
    return present | {"together": [team for team in present.get("together", []) if len(team) > 1]}


def without_shares(document):
    """The document with each share as a figure: a ceiling rounded down, and the others up."""
    document = deepcopy(document)
    for hospital in document["hospitals"].values():
        for spec in [hospital, *hospital.get("types", {}).values()]:
            for key in {"floor", "reserve"} & set(spec):
                spec[key] = rounded_up(spec[key], hospital["capacity"])
            if isinstance(spec.get("ceiling"), str):
                spec["ceiling"] = -rounded_up(spec["ceiling"], -hospital["capacity"])
    return document


def ties_of(entries):
    return [entry if isinstance(entry, list) else [entry] for entry in entries]


def without_regions_in_lists(document):
    """The document with each region in a doctor's list as a tie of its hospitals."""

    def spelt_out(entries):
        named = {name for tie in ties_of(entries) for name in tie}
        for entry in entries:
            if isinstance(entry, list) or entry in document["hospitals"]:
                yield entry
            elif tie := [h for h in document["regions"][entry]["hospitals"] if h not in named]:
                named.update(tie)
                yield tie

    return document | {"doctors": {d: [*spelt_out(own)] for d, own in document["doctors"].items()}}


def without_ties(document):
    """The document with hospitals' ties broken by priority, and all others by lottery tickets."""

    def ticket(*names):
        return sha256("\n".join([str(document.get("seed", 0)), *names]).encode()).digest()

    def broken(entries, key):
        return [name for tie in ties_of(entries) for name in sorted(tie, key=key)]

    doctors = list(document["doctors"])
    written = document.get("priority", doctors)
    priority = broken([doctors] if written == "lottery" else written, ticket)
    strict = deepcopy(document) | {"priority": priority}
    for d, entries in document["doctors"].items():
        strict["doctors"][d] = broken(entries, lambda h, d=d: ticket(d, h))
    for spec in [*strict["hospitals"].values(), *strict.get("regions", {}).values()]:
        if "ranking" in spec:
            spec["ranking"] = broken(spec["ranking"], priority.index)
    return strict


def without_soft_floors(document):
    """The document with each soft floor at its level, or at 0 if the other rules can't be met."""
    if not any(spec.get("soft") for spec in bounds_of(document)):
        return document
    at_zero = deepcopy(document)
    for spec in bounds_of(at_zero):
        if spec.pop("soft", False):
            spec["floor"] = 0
    candidates = PostsModel(at_zero | {"place": None}).feasible

    def with_one_witness(levelled):
        """Only whether any matching is feasible matters, and higher floors only rule some out."""
        model = PostsModel(levelled)
        model.feasible = list(islice(filter(model.meets_rules, candidates), 1))
        return model

    return hardened(document, with_one_witness) or at_zero


class Reading:
    """A matching gives each doctor a tuple of hospitals, even where each has one post."""

    def __init__(self, document):
        self.written = without_regions_in_lists(without_shares(without_withdrawn(document)))
        """The document with its ties and its soft floors, and nothing else that is shorthand."""
        self.model = PostsModel(
            without_soft_floors(without_ties(self.written)), self.written["doctors"]
        )
        self._larger = {}

    @cached_property
    def has_reserves(self):
        return any(spec.get("reserve") for spec in bounds_of(self.written))

    @cached_property
    def of_one_post(self):
        """The `Model` of a market in which each doctor has one post."""
        fixed = {d: h for d, (h,) in self.model.fixed_at.items()}
        return Model(self.model.document | {"fixed": fixed}, self.model.written_lists)

    @cached_property
    def binding_slots(self):
        """The regions whose `per_doctor` is less than some doctor could otherwise have there."""
        model = self.model

        def could_have(d, hospitals):
            able = [
                h for h in hospitals if model.acceptable(d, h) or h in model.fixed_at.get(d, ())
            ]
            return min(model.most[d], len(able))

        return [
            name
            for name, region in self.written.get("regions", {}).items()
            if "per_doctor" in region
            and any(
                could_have(d, region["hospitals"]) > region["per_doctor"] for d in model.doctors
            )
        ]

    @cached_property
    def stability_defined(self):
        return not (self.model.teams or self.binding_slots or any(self.model.fewest.values()))

    @cached_property
    def of_posts(self):
        """The `Model` in which each post is a doctor, held to any slots, teams and loads too."""
        market = Model(self.model.of_posts())
        if not self.stability_defined:
            within_rules = filter(market.meets_rules, market.matchings)
            market.feasible = [
                m for m in within_rules if self.model.folded(m) in self.model.feasible
            ]
        return market

    def audited(self, matching):
        """The market of posts, with each reserve as a hospital; and the matching as one of it.

        What the matching leaves empty is closed.
        """
        places = self.model.unfolded(matching)
        if not self.has_reserves:
            return self.of_posts, places
        closed = tuple(self.model.closed(matching))
        if closed not in self._larger:
            self._larger[closed] = Larger(self.of_posts.document, closed)
        return self._larger[closed].model, self._larger[closed].seated(places)

    def verdict(self, matching, notion="floor-respecting"):
        """`infeasible`, `stable`, `depends` or `blocked`. The notion may be `pareto`."""
        if matching not in self.model.feasible:
            return "infeasible"
        return stability.verdict(*self.audited(matching), notion)

    def envious(self, matching):
        """The doctors with justified envy of a seat at a hospital that they lack."""
        pairs = stability.envy(*self.audited(matching))
        whole = ((post.split("#")[0], part.split("/")[0]) for post, part in pairs)
        return {d for d, h in whole if h not in matching[d]}

    def claiming_free_seat(self, matching):
        """The doctors who could move a post up to a free seat, with the rules still met."""
        posts = stability.claiming_free_seat(self.of_posts, self.model.unfolded(matching))
        return {post.split("#")[0] for post in posts}
