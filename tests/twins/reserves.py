"""The larger market in which each reserve is a hospital, with every list written out."""

from tests.twins.mechanisms import propose
from tests.twins.model import Model


class Larger:
    """`document` and `model` are the larger market's. These hospitals are closed."""

    def __init__(self, document, closed=()):
        self.written = written = Model(document)
        self.on_top = document.get("reserves") == "on-top"
        self.parts = {h: self._parts(h, h in closed) for h in written.hospitals}
        """For each hospital, by the name of each part: its type, or None, and its seats."""
        self.whole = {part: h for h, parts in self.parts.items() for part in parts} | {None: None}
        self.fixed = {}
        self.fixed = self.seated(written.fixed)
        self.document = self._document(document, closed)
        self.model = Model(self.document)

    def _parts(self, h, is_closed):
        types = self.written.document["hospitals"][h].get("types", {})
        parts = {f"{h}/{t}": (t, own["reserve"]) for t, own in types.items() if own.get("reserve")}
        parts[f"{h}/"] = None, self.written.capacity[h] - sum(n for _, n in parts.values())
        return {part: (kind, 0 if is_closed else n) for part, (kind, n) in parts.items()}

    def tried(self, d, h):
        parts = self.parts[h]
        own = [part for part, (kind, _) in parts.items() if kind and d in self.written.types[kind]]
        others = [part for part, (kind, _) in parts.items() if kind and part not in own]
        return [f"{h}/", *own, *others] if self.on_top else [*own, f"{h}/", *others]

    def type_first(self, doctors, kind):
        members = self.written.types.get(kind, ())
        return [d for d in doctors if d in members] + [d for d in doctors if d not in members]

    def seated(self, matching):
        """Each staff in its parts by DA among itself, around the fixed doctors."""

        def choose(offers):
            return [
                (d, part)
                for h, parts in self.parts.items()
                for part, (kind, seats) in parts.items()
                for d in [
                    d
                    for d in self.type_first(self.written.order_of(h), kind)
                    if (d, part) in offers
                ][: seats - list(self.fixed.values()).count(part)]
            ]

        lists = {d: self.tried(d, h) if h else [] for d, h in matching.items()}
        seated = propose({d: own for d, own in lists.items() if d not in self.fixed}, choose)
        overflow = {d: f"{matching[d]}/" for d, part in seated.items() if matching[d] and not part}
        return seated | overflow | self.fixed

    def folded(self, matching):
        return matching and {d: self.whole[part] for d, part in matching.items()}

    def _over_parts(self, spec, hospitals, waived=False):
        def bounds(own):
            keys = ["ceiling"] if waived else ["floor", "ceiling"]
            return {key: own[key] for key in keys if key in own}

        types = {kind: bounds(own) for kind, own in spec.get("types", {}).items() if bounds(own)}
        parts = [part for h in hospitals for part in self.parts[h]]
        return {"hospitals": parts, **bounds(spec), **({"types": types} if types else {})}

    def _document(self, document, closed):
        written = self.written
        hospitals, regions = {}, {}
        for h, spec in document["hospitals"].items():
            for part, (kind, seats) in self.parts[h].items():
                ranking = self.type_first(written.rankings[h], kind)
                hospitals[part] = {"capacity": seats, "ranking": ranking}
                if "eligible" in spec:
                    hospitals[part]["eligible"] = spec["eligible"]
            own = self._over_parts(spec, [h], waived=h in closed)
            if len(self.parts[h]) > 1:
                regions[f"{h}'s own"] = own
            else:
                hospitals[own.pop("hospitals")[0]] |= own
        for name, spec in document.get("regions", {}).items():
            regions[name] = self._over_parts(spec, spec["hospitals"])
        any_of = [
            {name: self._over_parts(spec, spec["hospitals"]) for name, spec in entry.items()}
            for entry in document.get("any_of", [])
        ]
        # Where nobody ranks, nobody is left off a ranking, whatever that would mean.
        rankers = [*document["hospitals"].values(), *document.get("regions", {}).values()]
        ranks_any = any("ranking" in spec for spec in rankers)
        optional = {"regions": regions, "any_of": any_of, "place": document.get("place")}
        forbidden = {
            d: [part for h in barred for part in self.parts[h]]
            for d, barred in document.get("forbidden", {}).items()
        }
        return {
            "doctors": {
                d: [part for h in listed for part in self.tried(d, h)]
                for d, listed in written.lists.items()
            },
            "hospitals": hospitals,
            "priority": written.priority,
            "unlisted": written.unlisted | ({} if ranks_any else {"hospitals": "last"}),
            "types": written.types,
            "fixed": self.fixed,
            "forbidden": forbidden,
            **{key: value for key, value in optional.items() if value},
        }
