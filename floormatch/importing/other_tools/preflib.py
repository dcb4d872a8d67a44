"""PrefLib's orders (.soc, .soi, .toc, .toi, .cat): voters are doctors, alternatives hospitals."""

import re
from itertools import pairwise

from floormatch.errors import listing, quote
from floormatch.files.source import Source
from floormatch.files.tables.spelling import trimmed
from floormatch.importing.dialogue.entries import Entries, entries_of
from floormatch.importing.dialogue.job import Job
from floormatch.importing.other_tools.lines import numbered_lines, require_few, tiers_in
from floormatch.importing.recognising.values.values import unlisted_values
from floormatch.importing.wording.cells import value_of
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting

Facts = dict[str, tuple[str, str]]
"""Each header line's value and place, by its key."""


class Preflib:
    """A PrefLib file: its header lines, and each order with the number of voters who gave it."""

    def __init__(self, job: Job, source: Source) -> None:
        self._job, self._name = job, source.name
        self._facts: Facts = {}
        self._orders: list[tuple[str, int, str]] = []
        voters = entries = 0
        for place, line in numbered_lines(source):
            key, _, value = line.lstrip("# ").partition(":")
            if line.startswith("#"):
                self._facts[" ".join(key.split())] = trimmed(value), place
                data_type = self._facts.get("DATA TYPE", ("soc", ""))[0]
                if data_type not in ("soc", "soi", "toc", "toi", "cat"):
                    why = "holds no orders. Give a soc, soi, toc, toi or cat file."
                    raise job.stop(place, f"the data type {quote(data_type)} {why}")
            elif not self._facts:
                break
            elif re.fullmatch("[0-9]{1,18}", key.strip()):
                voters += int(key)
                entries += int(key) * (value.count(",") + 1)
                require_few(place, voters, entries)
                self._orders.append((place, int(key), value))
            else:
                raise job.stop(
                    place,
                    Message(
                        "this line should read `count: order`. Mend it, or check ",
                        Setting("peer"),
                        ".",
                    ),
                )
        self.options = self._numbered("ALTERNATIVE NAME ")
        if not self.options:
            why = "no `# ALTERNATIVE NAME` lines. Give a file in PrefLib's present format."
            raise job.stop(f"{source.name}:1", why)

    def _numbered(self, prefix: str) -> Facts:
        """The facts whose keys are the prefix and a number, by that number."""
        return {k.removeprefix(prefix): f for k, f in self._facts.items() if k.startswith(prefix)}

    def names(self, known: Known | None) -> dict[str, str]:
        """Each alternative's hospital, which a table may give by name or by number."""
        names = {number: name or number for number, (name, _) in self.options.items()}
        if known is not None:
            by_number = known.share(names) > known.share(names.values())
            for number, (_, place) in self.options.items():
                names[number] = (
                    known.resolve(number if by_number else names[number], place) or number
                )
        if len(set(names.values())) < len(names):
            twice = {
                quote(a) for a, following in pairwise(sorted(names.values())) if a == following
            }
            why = f"two alternatives share the name {listing(sorted(twice))}. Rename one."
            raise self._job.stop(self._name, why)
        return names

    def doctors(self, names: dict[str, str]) -> dict[str, Entries]:
        """Each voter's list, with the alternatives under these `names`."""
        job, dropped = self._job, self._dropped_categories()
        doctors: dict[str, Entries] = {}
        for place, voters, order in self._orders:
            tiers = enumerate(tiers_in(job, order, place, "alternative", names), 1)
            entries = entries_of([[names[n] for n in t] for i, t in tiers if str(i) not in dropped])
            first = len(doctors) + 1
            doctors.update((f"v{number}", entries) for number in range(first, first + voters))
        stated, place = self._facts.get("NUMBER VOTERS", (str(len(doctors)), ""))
        if stated != str(len(doctors)):
            why = f"it states {quote(stated)} voters but holds {len(doctors)}."
            job.fault(place, f"{why} Check that it is whole.")
        job.understood.append(
            f"{self._name}: the voters are named v1 to v{len(doctors)} in file order, "
            "which groups equal lists."
        )
        return doctors

    def _dropped_categories(self) -> set[str]:
        """The numbers of the categories in a `cat` file that the request says mean no."""
        job, unlisted = self._job, unlisted_values(self._job, "doctors")
        categories = {n: name or n for n, (name, _) in self._numbered("CATEGORY NAME ").items()}
        dropped = {n for n, name in categories.items() if value_of(name) in unlisted}
        job.found.update(unlisted[value_of(categories[n])] for n in dropped)
        if kept := [name for n, name in categories.items() if n not in dropped]:
            told = f"the categories {listing(list(map(quote, kept)))} are listed, in that order."
            if dropped:
                job.understood.append(f"{self._name}: {told}")
            else:
                mend = f'{told} If one means "not this one", give it, as in '
                job.doubt(self._name, Message(mend, Setting("unlisted_value", kept[-1]), "."))
        return dropped
