"""A region's name in a doctor's list, which stands for a tie of its hospitals."""

from typing import Any
from unicodedata import normalize

from floormatch.files.documents.document import Document
from floormatch.files.markets.names import Roster, names_in
from floormatch.files.markets.rules import mapping


class RegionsInLists:
    """Writes out the regions that lists name. A hospital of the same name wins."""

    def __init__(self, document: Document, hospitals: Roster) -> None:
        self._members = {
            name: [h for h in names_in(mapping(entry).get("hospitals")) if h in hospitals.number]
            for key, entry in mapping(document.data.get("regions")).items()
            if (name := normalize("NFC", key)) not in hospitals.number
        }
        self._written_out: dict[int, list[Any]] = {}
        """By the `id` of a list in the document, so that aliases stay shared."""

    def written_out(self, entries: list[Any]) -> list[Any]:
        """The list with a tie for each region that it names; the list itself if it names none.

        The tie has those of the region's hospitals that the list names neither itself nor through
        an earlier entry. If none is left, the entry is dropped.
        """
        if not self._members:
            return entries
        if id(entries) not in self._written_out:
            named = set(names_in(entries))
            has_region = not named.isdisjoint(self._members)
            self._written_out[id(entries)] = (
                self._with_ties(entries, named) if has_region else entries
            )
        return self._written_out[id(entries)]

    def _with_ties(self, entries: list[Any], named: set[str]) -> list[Any]:
        ties = []
        for entry in entries:
            tie = []
            for name in entry if isinstance(entry, list) else [entry]:
                region = (
                    self._members.get(normalize("NFC", name)) if isinstance(name, str) else None
                )
                if region is None:
                    tie.append(name)
                else:
                    tie += [hospital for hospital in region if hospital not in named]
                    named.update(region)
            if tie or entry == []:  # an empty tie that was written stays, as a fault
                ties.append(tie[0] if len(tie) == 1 and not isinstance(entry, list) else tie)
        return ties
