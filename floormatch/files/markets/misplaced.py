"""Lines that stand in the wrong section of a market file, and would be misread as names."""

from floormatch.files.documents.document import Document
from floormatch.files.markets.key_places import if_meant_as_key
from floormatch.files.markets.names import Roster, names_in
from floormatch.files.markets.rules import mapping
from floormatch.files.markets.schema import MarketFile


def refuse_misplaced_lines(document: Document, doctors: Roster, hospitals: Roster) -> None:
    """Raise the faults so far if a section is so wrong that its names would only add false ones."""
    if not all(isinstance(document.data.get(side), dict) for side in ("doctors", "hospitals")):
        document.raise_faults()
    _refuse_keys_among_doctors(document, hospitals)
    _refuse_hospitals_among_details(document, doctors, hospitals)


def _refuse_keys_among_doctors(document: Document, hospitals: Roster) -> None:
    """Raise the faults if a key that holds a list, such as `priority`, is indented as a doctor."""
    regions = names_in(list(mapping(document.data.get("regions"))))
    for key in MarketFile.model_fields:
        entries = document.data["doctors"].get(key)
        if not (isinstance(entries, list) and entries):
            continue
        if not any(name in hospitals.number or name in regions for name in names_in(entries)):
            document.fault(("doctors", key), f"this lists no hospital. {if_meant_as_key(key)}")
            document.raise_faults()


def _refuse_hospitals_among_details(document: Document, doctors: Roster, hospitals: Roster) -> None:
    """Raise the faults if the top-level `details`, which are the doctors', name a hospital."""
    named = names_in(list(mapping(document.data.get("details"))))
    not_doctors = [n for n in named if n not in doctors.number and not doctors.is_withdrawn(n)]
    misplaced = [name for name in not_doctors if name in hospitals.number]
    for name in misplaced:
        document.fault(
            ("details", name),
            "a hospital's details belong in its own entry (`hospitals.NAME.details`), not here. "
            "Move them there.",
        )
    if misplaced:
        document.raise_faults()
