"""The regions, types and pairs of a market file, numbered, and the rules made of them."""

from collections.abc import Iterator
from typing import Any
from unicodedata import normalize

from floormatch.errors import quote
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets import schema
from floormatch.files.markets.names import Roster, declared_names
from floormatch.files.markets.shares import seats_of
from floormatch.market import Constraints, DoctorType, Rule


def mapping(value: object) -> dict[str, Any]:
    """The value if it is a mapping, and otherwise an empty one.

    So names are checked even where the shape is wrong, and all faults are told at once.
    """
    return value if isinstance(value, dict) else {}


def by_doctor(document: Document, section: str, doctors: Roster) -> Iterator[tuple[int, Path, Any]]:
    """The doctor's number, the path and the value of each entry in a section keyed by doctor."""
    entries = mapping(document.data.get(section))
    declared_names(document, entries, (section,))
    for name, value in entries.items():
        if (doctor := doctors.find_key(name, (section,))) is not None:
            yield doctor, (section, name), value


class RulesReader:
    """Numbers the names in the rules, recording each fault."""

    def __init__(self, document: Document, doctors: Roster, hospitals: Roster) -> None:
        self._document, self._doctors, self._hospitals = document, doctors, hospitals
        written = mapping(document.data.get("types"))
        self._types = Roster(document, "type", declared_names(document, written, ("types",)))
        self.types = tuple(
            DoctorType(name, doctors.members(written[key], ("types", key)))
            for name, key in zip(self._types.names, written, strict=True)
        )
        self.regions = list(self._regions())
        """The name and hospitals of each region, then of each floor of `any_of`."""
        self.eligible = self._eligible()
        self.forbidden = {
            doctor: barred
            for doctor, path, listed in by_doctor(document, "forbidden", doctors)
            if (barred := hospitals.members(listed, path))
        }
        self.fixed = dict(self._fixed())

    def _eligible(self) -> dict[int, tuple[DoctorType, ...]]:
        """The types that each hospital takes, for those that take only some."""
        eligible: dict[int, tuple[DoctorType, ...]] = {}
        shared: dict[int, tuple[DoctorType, ...]] = {}  # for aliases of one list
        for hospital, (name, entry) in enumerate(self._document.data["hospitals"].items()):
            self._check_types(entry, ("hospitals", name))
            if isinstance(listed := mapping(entry).get("eligible"), list):
                numbers = self._types.untied(listed, ("hospitals", name, "eligible"))
                if id(listed) not in shared:
                    shared[id(listed)] = tuple(map(self.types.__getitem__, numbers))
                eligible[hospital] = shared[id(listed)]
        return eligible

    def _check_types(self, entry: object, path: Path) -> None:
        """Record a fault for each unknown type that a hospital's or a region's entry bounds."""
        if bounds := mapping(mapping(entry).get("types")):
            declared_names(self._document, bounds, (*path, "types"))
            for name in bounds:
                self._types.find(name, (*path, "types", name))

    def _regions(self) -> Iterator[tuple[str, tuple[int, ...]]]:
        """The name and hospitals of each region, then of each floor of `any_of`."""
        document = self._document
        sections: list[tuple[Path, object]] = [(("regions",), document.data.get("regions"))]
        if isinstance(entries := document.data.get("any_of"), list):
            sections += [(("any_of", place), entry) for place, entry in enumerate(entries)]
        for path, section in sections:
            regions = mapping(section)
            for name, key in zip(declared_names(document, regions, path), regions, strict=True):
                self._check_types(regions[key], (*path, key))
                listed = mapping(regions[key]).get("hospitals")
                listed = listed if isinstance(listed, list) else []
                yield name, self._hospitals.untied(listed, (*path, key, "hospitals"))

    def _fixed(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Each fixed doctor with her hospitals. A pair that is also barred is a fault."""
        for doctor, path, written in by_doctor(self._document, "fixed", self._doctors):
            if isinstance(written, list):
                hospitals = self._hospitals.untied(written, path)
            else:
                hospital = self._hospitals.find(written, path)
                hospitals = () if hospital is None else (hospital,)
            for hospital in hospitals:
                self._check_not_barred(doctor, hospital, path)
            if hospitals:
                yield doctor, hospitals

    def _check_not_barred(self, doctor: int, hospital: int, path: Path) -> None:
        name, types = quote(self._hospitals.names[hospital]), self.eligible.get(hospital)
        if hospital in self.forbidden.get(doctor, ()):
            self._document.fault(path, f"{name} is also `forbidden`. Remove one.")
        elif types is not None and not any(doctor in one.doctors for one in types):
            self._document.fault(
                path,
                f"this doctor has no type that is `eligible` at {name}. "
                "Add the type, or remove this line.",
            )

    def _own_rules(self, number: int, hospital: schema.Hospital) -> Iterator[Rule]:
        """The rules of one hospital: for all its doctors, then for each type."""
        if not (hospital.floor or hospital.types):
            return
        name, capacity = self._hospitals.names[number], hospital.capacity
        # A hospital's floor of 0 is the default, whereas a region's was written and is reported.
        if floor := seats_of(hospital.floor, capacity, "floor"):
            yield Rule(name, (number,), floor, "hospital", soft=hospital.soft)
        for key, bounds in (hospital.types or {}).items():
            if bounds.floor is None and bounds.ceiling is None:
                continue
            floor = seats_of(bounds.floor or 0, capacity, "floor")
            ceiling = (
                None if bounds.ceiling is None else seats_of(bounds.ceiling, capacity, "ceiling")
            )
            counted = self._type(key)
            yield Rule(name, (number,), floor, "hospital", 0, ceiling, counted, soft=bounds.soft)

    def _region_rules(
        self, name: str, hospitals: tuple[int, ...], region: schema.Region
    ) -> Iterator[Rule]:
        """The rules of one region: for all its doctors, then for each type."""
        bounded: list[tuple[DoctorType | None, schema.Region | schema.Bounds]] = [(None, region)]
        bounded += [(self._type(key), bounds) for key, bounds in (region.types or {}).items()]
        for counted, bounds in bounded:
            if bounds.floor is not None or bounds.ceiling is not None:
                floor, ceiling = bounds.floor or 0, bounds.ceiling
                yield Rule(name, hospitals, floor, ceiling=ceiling, type=counted, soft=bounds.soft)

    def _type(self, key: str) -> DoctorType:
        return self.types[self._types.number[normalize("NFC", key)]]

    def constraints(self, spec: schema.MarketFile) -> Constraints:
        """The capacities, floors and ceilings. Ask only once the document has no fault."""
        hospitals = list(spec.hospitals.values())
        numbered_regions = iter(self.regions)  # in the order in which the loops below meet them
        rules: list[Rule] = []
        for number, hospital in enumerate(hospitals):
            rules += self._own_rules(number, hospital)
        for region in (spec.regions or {}).values():
            name, members = next(numbered_regions)
            rules += self._region_rules(name, members, region)
        for entry, floors in enumerate(spec.any_of or [], 1):
            for alternative in floors.values():
                name, members = next(numbered_regions)
                rules.append(Rule(name, members, alternative.floor, "any_of", entry))
        return Constraints(
            tuple(hospital.capacity for hospital in hospitals),
            tuple(rules),
            len(spec.any_of or []),
            frozenset(number for number, hospital in enumerate(hospitals) if hospital.may_close),
        )
