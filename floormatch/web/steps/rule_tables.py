"""The rows of the tables of rules, and the edits that changes to their cells stand for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from floormatch.files.markets.names import names_in
from floormatch.files.markets.rules import mapping
from floormatch.web.round.edits import path, value_at
from floormatch.web.round.market_file import Edits, MarketFile
from floormatch.web.visit import Visit

_SEPARATOR = ";"
"""Between the regions of a hospital that is in several."""


@dataclass(frozen=True)
class RuleRow:
    """A hospital, a region, or one type of doctor at either."""

    id: str
    """The start of its fields' names."""
    keys: tuple[str, ...]
    """The way to its entry in the market file."""
    entry: dict[str, Any]
    regions: Sequence[str] = ()

    @property
    def name(self) -> str:
        return self.keys[1]

    @property
    def cells(self) -> dict[str, str]:
        """The text in each of its controls."""
        entry = self.entry
        only_reserves = "reserve" in entry and "floor" not in entry
        kind = "reserve" if only_reserves else "soft" if _is_yes(entry.get("soft")) else "hard"
        figures = {key: str(entry.get(key) or "") for key in ("capacity", "ceiling", "per_doctor")}
        return figures | {
            "minimum": str(entry.get("reserve" if only_reserves else "floor") or ""),
            "kind": kind,
            "may_close": "yes" if _is_yes(entry.get("may_close")) else "",
            "regions": f"{_SEPARATOR} ".join(self.regions),
        }

    def sent(self, visit: Visit) -> dict[str, str]:
        """The cells as the form sent them. Those that it lacks are as they were."""
        return {
            key: visit.text(name).strip() if (name := f"{self.id}-{key}") in visit.fields else text
            for key, text in self.cells.items()
        }


def _is_yes(value: object) -> bool:
    return str(value).casefold() in ("true", "yes")


def hospital_rows(file: MarketFile) -> list[RuleRow]:
    """A row for each hospital."""
    around: dict[str, list[str]] = {}
    for region, members in _members(file).items():
        for hospital in members:
            around.setdefault(hospital, []).append(region)
    entries = zip(file.market.hospitals, file.data["hospitals"].values(), strict=True)
    return [
        RuleRow(f"h{number}", ("hospitals", name), entry, around.get(name, ()))
        for number, (name, entry) in enumerate(entries)
    ]


def region_rows(file: MarketFile) -> list[RuleRow]:
    """A row for each region."""
    entries = mapping(file.data.get("regions")).items()
    return [RuleRow(f"r{n}", ("regions", name), entry) for n, (name, entry) in enumerate(entries)]


def type_rows(owners: Sequence[RuleRow]) -> list[RuleRow]:
    """A row for each type that has a rule at one of these hospitals or regions."""
    return [
        RuleRow(f"{owner.id}t{number}", (*owner.keys, "types", name), mapping(entry))
        for owner in owners
        for number, (name, entry) in enumerate(mapping(owner.entry.get("types")).items())
    ]


def _members(file: MarketFile) -> dict[str, list[str]]:
    return {
        region: [normalize("NFC", name) for name in names_in(entry["hospitals"])]
        for region, entry in mapping(file.data.get("regions")).items()
    }


def table_edits(file: MarketFile, visit: Visit) -> Edits:
    """The edits for every cell that the form sent, and that differs from the file."""
    hospitals = hospital_rows(file)
    owners = [*hospitals, *region_rows(file)]
    on_the_page = {name.partition("-")[0] for name in visit.fields}
    rows = [row for row in (*owners, *type_rows(owners)) if row.id in on_the_page]
    edits = [edit for row in rows for edit in row_edits(row, row.sent(visit))]
    return [*edits, *_membership_edits(file, [r for r in rows if r.id[1:].isdecimal()], visit)]


def row_edits(row: RuleRow, sent: dict[str, str]) -> Edits:
    """The edits that give the row these cells, but for its regions. An emptied row goes."""
    wanted = _changed_keys(row.cells, sent)
    changed = {key: value for key, value in wanted.items() if value != row.entry.get(key)}
    if changed and all(value is None for value in (row.entry | changed).values()):
        return [(path(*row.keys), None)]
    return [(path(*row.keys, key), value) for key, value in changed.items()]


def _changed_keys(old: dict[str, str], sent: dict[str, str]) -> dict[str, Any]:
    """The keys of the market file behind the cells that differ. None removes a key."""
    values = {
        "capacity": sent["capacity"],  # even if it is empty, so that the fault says so
        "ceiling": sent["ceiling"] or None,
        "per_doctor": sent["per_doctor"] or None,
        "may_close": True if sent["may_close"] else None,
    }
    keys = {key: value for key, value in values.items() if sent[key] != old[key]}
    if (sent["minimum"], sent["kind"]) == (old["minimum"], old["kind"]):
        return keys
    return keys | _minimum(sent["minimum"] or None, sent["kind"], old["kind"])


def _minimum(figure: str | None, kind: str, old_kind: str) -> dict[str, Any]:
    """The keys of a minimum of this kind. None removes a key."""
    if kind == "reserve":
        return {"reserve": figure, "floor": None, "soft": None}
    keys = {"floor": figure, "soft": True if kind == "soft" and figure else None}
    return keys | {"reserve": None} if old_kind == "reserve" else keys


def _membership_edits(
    file: MarketFile, rows: Sequence[RuleRow], visit: Visit
) -> Iterator[tuple[str, Any]]:
    """The edits that put hospitals in the regions that were typed. An emptied region goes."""
    before = _members(file)
    after = {region: list(members) for region, members in before.items()}
    for row in rows:
        if (typed := row.sent(visit)["regions"]) == row.cells["regions"]:
            continue
        spellings = {region.casefold(): region for region in after}
        names = filter(None, map(str.strip, typed.split(_SEPARATOR)))
        wanted = [spellings.get(name.casefold(), name) for name in names]
        for region in set(row.regions).difference(wanted):
            after[region].remove(row.name)
        for region in dict.fromkeys(name for name in wanted if name not in row.regions):
            after.setdefault(region, []).append(row.name)
    for region, members in after.items():
        if region not in before:
            yield path("regions", region), {"hospitals": members}
        elif members != before[region]:
            has_rules = len(value_at(file.data, "regions", region)) > 1
            if members or has_rules:
                yield path("regions", region, "hospitals"), members
            else:
                yield path("regions", region), None
