"""Several posts and teams: every feasible matching, and the market of posts written out."""

from functools import cached_property
from itertools import combinations

from tests.twins.model import Model


class PostsModel(Model):
    """A matching gives each doctor a tuple of hospitals, in file order."""

    def __init__(self, document, written_lists=None):
        fixed = document.get("fixed", {})
        super().__init__(document | {"fixed": {}}, written_lists)
        self.document = document
        self.fixed_at = {d: h if isinstance(h, list) else [h] for d, h in fixed.items()}
        written = document.get("posts", 1)
        loads = written if isinstance(written, dict) else dict.fromkeys(self.doctors, written)
        bounds = {d: n if isinstance(n, dict) else {"ceiling": n} for d, n in loads.items()}
        self.fewest = {d: bounds.get(d, {}).get("floor", 0) for d in self.doctors}
        self.most = {d: bounds.get(d, {}).get("ceiling", 1) for d in self.doctors}
        self.slots = [r for r in document.get("regions", {}).values() if "per_doctor" in r]
        self.teams = document.get("together", [])
        self.apart = document.get("apart", [])

    @cached_property
    def draft_order(self):
        """Each post, as its doctor and its turn from 0."""
        turns = range(max(self.most.values(), default=0))
        orders = (self.priority[::-1] if turn % 2 else self.priority for turn in turns)
        return [
            (d, turn) for turn, order in enumerate(orders) for d in order if turn < self.most[d]
        ]

    def bundles(self, d):
        """Each set of hospitals that the doctor may have."""
        fixed = set(self.fixed_at.get(d, ()))
        possible = [h for h in self.hospitals if h in fixed or self.acceptable(d, h)]
        return [
            bundle
            for size in range(self.fewest[d], self.most[d] + 1)
            for bundle in combinations(possible, size)
            if fixed <= set(bundle)
            and all(len({*bundle} & {*r["hospitals"]}) <= r["per_doctor"] for r in self.slots)
        ]

    @staticmethod
    def heads(matching, hospitals, doctors):
        return sum(h in hospitals for d in doctors for h in matching[d])

    def count(self, rule, matching):
        return self.heads(matching, rule.hospitals, rule.doctors)

    def closed(self, matching):
        return [h for h in self.may_close if not self.heads(matching, [h], self.doctors)]

    @cached_property
    def matchings(self):
        """Every matching that respects the capacities, and each doctor's own limits."""
        found = [{}]
        for d in self.doctors:
            bundles = self.bundles(d)
            found = [
                earlier | {d: bundle}
                for earlier in found
                for bundle in bundles
                if all(self.heads(earlier, [h], earlier) < self.capacity[h] for h in bundle)
            ]
        return found

    def meets_rules(self, matching):
        def met(entry):
            return all(self.heads(matching, hs, self.doctors) >= n for hs, n in entry.values())

        return (
            all(self.keeps(rule, matching) for rule in self.rules)
            and (not self.any_of or any(map(met, self.any_of)))
            and all(len({matching[d] for d in team}) == 1 for team in self.teams)
            and all(self.heads(matching, [h], g) <= 1 for g in self.apart for h in self.hospitals)
        )

    @cached_property
    def feasible(self):
        found = list(filter(self.meets_rules, self.matchings))
        if self.document.get("place") != "most":
            return found
        sizes = [sum(map(len, matching.values())) for matching in found]
        return [matching for matching, n in zip(found, sizes, strict=True) if n == max(sizes)]

    def of_posts(self):
        """The document in which each post is a doctor, named as in `ada#0`.

        It states neither floors on doctors, nor `per_doctor`, nor teams.
        """
        document = self.document

        def posts(doctors):
            most = {d: min(self.most[d], len(self.hospitals)) for d in doctors}
            return [f"{d}#{turn}" for d in doctors for turn in range(most[d])]

        def restated(spec):
            kept = {key: value for key, value in spec.items() if key != "per_doctor"}
            return kept | ({"ranking": posts(spec["ranking"])} if "ranking" in spec else {})

        def once(h):
            several = [d for d in self.doctors if len(posts([d])) > 1]
            able = [d for d in several if self.acceptable(d, h) or h in self.fixed_at.get(d, ())]
            return {name: {"ceiling": 1} for name in [*(f"{d}'s" for d in able), *groups]}

        groups = {f"apart{i}": posts(group) for i, group in enumerate(self.apart)}
        everyone = posts(self.doctors)
        left_out = ("posts", "together", "apart", "points")
        return {key: value for key, value in document.items() if key not in left_out} | {
            "doctors": {post: document["doctors"][post.split("#")[0]] for post in everyone},
            "hospitals": {
                h: restated(spec) | {"types": spec.get("types", {}) | once(h)}
                for h, spec in document["hospitals"].items()
            },
            "regions": {name: restated(r) for name, r in document.get("regions", {}).items()},
            "priority": [p for d, turn in self.draft_order if (p := f"{d}#{turn}") in everyone],
            "types": {name: posts(members) for name, members in self.types.items()}
            | {f"{d}'s": posts([d]) for d in self.doctors}
            | groups,
            "fixed": {f"{d}#{i}": h for d, own in self.fixed_at.items() for i, h in enumerate(own)},
            "forbidden": {
                post: barred
                for d, barred in document.get("forbidden", {}).items()
                for post in posts([d])
            },
        }

    def best_first(self, d, hospitals):
        """The hospitals in her order, and then any that she doesn't accept, as they are fixed."""
        order = [*self.lists[d], *self.fixed_at.get(d, ()), *self.hospitals]
        return sorted(hospitals, key=order.index)

    def by_post(self, d, hospitals):
        """The hospital of each of her posts, or None: the fixed, and then the others best first."""
        fixed = [h for h in self.fixed_at.get(d, ()) if h in hospitals]
        others = self.best_first(d, set(hospitals) - set(fixed))
        unfilled = min(self.most[d], len(self.hospitals)) - len(hospitals)
        return [*fixed, *others, *[None] * unfilled]

    def unfolded(self, matching):
        """A matching of this market as one of `of_posts`."""
        return {
            f"{d}#{turn}": h
            for d, own in matching.items()
            for turn, h in enumerate(self.by_post(d, own))
        }

    def folded(self, of_posts):
        """A matching of `of_posts` as one of this market."""
        held = {(post.split("#")[0], h) for post, h in of_posts.items()}
        return {d: tuple(h for h in self.hospitals if (d, h) in held) for d in self.doctors}
