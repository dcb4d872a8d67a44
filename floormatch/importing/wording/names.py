"""The names of one side, and how a cell is matched to them."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cached_property

from floormatch.errors import quote, suggest
from floormatch.files.tables.spelling import folded, whole_id
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import Reply, reply
from floormatch.importing.wording.cells import (
    is_blank,
    is_moment,
    is_ordinal,
    means_no_choice,
    own_name,
)
from floormatch.messages import Setting
from floormatch.study.doubts.misspellings import alike

SEPARATORS = (";", ",", ">", "|", "\n", "/", "、", "=")
NUMBERING = re.compile(r"(?:[#(]?[0-9]{1,3}\s*(?:[.):]\s*|[-–]\s+)|\(?[A-Za-z]\) )(?=\D)")


class Known:
    """Names are found in spite of letter case, spacing, a trailing `.0` and a form's labels."""

    def __init__(self, job: Job, noun: str, names: Iterable[str], is_open: bool = False) -> None:
        """If it `is_open`, no table lists these names, so that an unknown one is a new one."""
        self._job = job
        self.noun = noun
        """What each name is, such as `hospital`."""
        self.is_open = is_open
        self._renames = {folded(old): new.strip() for old, new in job.request.renames.items()}
        self._names: dict[str, str] = {}
        for name in names:
            name = self._renames.get(folded(name), whole_id(name)) if is_open else name
            self._names.setdefault(folded(name), name)
        self.exact = {name for name in self._names.values() if folded(name) not in self._renames}
        """The names that stand for themselves, for a quick look-up."""
        self._found: dict[str, str | None] = {}
        self._asked: set[str] = set()
        self._labels: dict[str, str] = {}

    def also_by_number(self) -> "Known":
        """These names, found by `7` as well as by `Topic 7` if all are one word and a number."""
        matches = [re.fullmatch(r"(\D+)([0-9]{1,9})", name) for name in self]
        if not all(matches) or len({match[1] for match in matches if match}) != 1:
            return self
        known = Known(self._job, self.noun, self)
        known._renames = {match[2]: match[0] for match in matches if match} | known._renames
        return known

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names.values())

    def __contains__(self, cell: str) -> bool:
        return cell in self.exact or self.find(cell) is not None

    def find(self, cell: str) -> str | None:
        """The name that the cell means, if any. Unlike `resolve`, this records nothing."""
        if cell not in self._found:
            if len(self._found) > 200_000:
                self._found.clear()
            self._found[cell] = self._look_up(cell)
        return self._found[cell]

    def has_as_written(self, cell: str) -> bool:
        """Whether the cell is a name but for case and spacing, with no label around it."""
        name = self.find(cell)
        return name is not None and folded(name) == folded(cell)

    def _look_up(self, cell: str) -> str | None:
        key = folded(cell)
        if key in self._renames and (name := self._names.get(folded(self._renames[key]))):
            return name
        if key in self._names or len(cell) > 500:
            return self._names.get(key)
        found = {self._names.get(folded(part)) for part in _unlabelled(cell)} - {None}
        return found.pop() if len(found) == 1 else None

    def resembles(self, cell: str) -> bool:
        """Whether the cell is a name, or close to one."""
        if cell in self:
            return True
        if not cell or len(cell) > 200:
            return False
        return len(self) < 3000 and bool(get_close_matches(folded(cell), self._names, 1, 0.8))

    def share(self, cells: Iterable[str]) -> float:
        """The share of the cells that are names, among those that aren't blank."""
        known = [cell in self for cell in cells if not is_blank(cell) or cell in self.exact]
        return sum(known) / len(known) if known else 0.0

    def resolve(self, cell: str, place: str, otherwise: Reply | None = None) -> str | None:
        """The name that the cell means, with any repair, question or fault recorded.

        `otherwise` is the reply that would pass over a name that is unknown.
        """
        name, key = self.find(cell), folded(cell)
        if name is None and self.is_open:
            name = self._names[key] = own_name(self._job, cell, place)
            self._found.clear()
        elif name is None:
            self._unknown(cell, place, otherwise)
        elif name != cell:
            self._job.repair(
                self._kind_of_repair(cell, name), place, f"{quote(cell)} is {quote(name)}"
            )
            if key != folded(name) and key not in self._renames:
                self._note_label(NUMBERING.sub("", key, 1), name, place)
        return name

    def _kind_of_repair(self, cell: str, name: str) -> str:
        if folded(cell) != folded(name):
            return "renamed" if folded(cell) in self._renames else "label around a name"
        return "id written as a decimal" if whole_id(cell) == name else "letter case or spacing"

    def _note_label(self, label: str, name: str, place: str) -> None:
        """Doubt it, if two different labels are read as one name."""
        if label != folded(name) and self._labels.setdefault(name, label) != label:
            both = f"{quote(self._labels[name])} and {quote(label)}"
            if name not in self._asked:
                self._asked.add(name)
                self._job.doubt(place, f"{both} are both read as {quote(name)}. Are they one?")

    def _unknown(self, cell: str, place: str, otherwise: Reply | None) -> None:
        """Ask about an unknown name, once. With no reply to offer, it is a fault."""
        if folded(cell) in self._asked:
            return
        self._asked.add(folded(cell))
        near = (
            get_close_matches(folded(cell)[:200], self._names, 2, 0.5) if len(self) < 3000 else []
        )
        mend = suggest(cell, self, f"Add it to the {self.noun}s, or remove it.")
        cause = f"there is no {self.noun} {quote(cell)}. {mend}"
        replies = [otherwise] if otherwise else []
        # Where names are numbers, a 0 may show that the lists count from 0.
        may_be_a_name = cell == "0" and "1" in self
        is_likely = otherwise is not None and means_no_choice(cell) and not may_be_a_name
        if near and "=" not in cell:
            name = self._names[near[0]]
            rename = reply(f"it is {quote(name)}", Setting("rename", f"{cell}={name}"))
            replies.insert(0 if alike(cell, name) else len(replies), rename)
            if alike(cell, name):  # `Biology Lab` is no slip for `Biology`
                has_rival = any(alike(cell, self._names[other]) for other in near[1:])
                is_likely = not (has_rival or _stands_in(name, cell))
        if replies and cell.isprintable() and len(cell) < 200:
            self._job.ask(place, cause, *replies, is_likely=is_likely)
        else:
            self._job.fault(place, cause)

    @cached_property
    def _characters(self) -> set[str]:
        return set("".join(self._names))

    def split(self, cell: str, separator: str) -> list[str]:
        """The names in a cell. Pieces are joined again where a known name holds the separator."""
        pieces, names = cell.split(separator), []
        if separator not in self._characters:
            return list(filter(None, map(str.strip, pieces)))
        pieces.reverse()
        while pieces:
            spans = range(min(12 if separator == " " else 6, len(pieces)), 1, -1)
            joined = {n: separator.join(reversed(pieces[-n:])).strip() for n in spans}
            span = next((n for n, name in joined.items() if folded(name) in self._names), 1)
            names.append(joined.get(span, pieces[-1].strip()))
            del pieces[-span:]
        return list(filter(None, names))

    def separator(self, cells: Iterable[str]) -> str | None:
        """What separates the names in these cells; None if they aren't lists of names."""
        several = [unwrapped(c)[:2000] for c in cells if c and folded(c) not in self._names][:60]

        def hits(separator: str) -> int:
            parted = (c for c in several if separator in ",;" or not is_moment(c))
            lists = (self.split(cell, separator) for cell in parted if separator in cell)
            names = (name for own in lists if len(own) > 1 for name in own)
            return sum(name in self or name.strip("()") in self for name in names)

        best = max(SEPARATORS, key=hits)
        if hits(best) and 4 * hits(best) > len(several):
            return best
        pieces = sum(len(self.split(cell, " ")) for cell in several)
        return " " if hits(" ") > len(several) and 2 * hits(" ") > pieces else None


def _stands_in(name: str, cell: str) -> bool:
    """Whether the name is whole words of the cell, or the cell whole words of the name."""
    shorter, longer = sorted((folded(name), folded(cell)), key=len)
    return bool(re.search(rf"(?<![^\W_]){re.escape(shorter)}(?![^\W_])", longer))


def braced(cell: str) -> list[str]:
    """The places in a list such as `{Kiln} {} {Loom}`, less the empty; none in any other cell."""
    if not (cell.startswith("{") and re.fullmatch(r"(?:\{[^{}]*\} *)+", cell)):
        return []
    places = [place.strip() for place in re.findall(r"\{([^{}]*)\}", cell)]
    if len(places) == 1 and re.search("[;,|]", cell):
        return []  # a single tie, as `{Kiln, Loom}` is
    return list(filter(None, places)) or [""]


def unwrapped(cell: str) -> str:
    """A list such as `['a', 'b']`, `{a} {b}` or `1. a 2. b`, made plain."""
    if places := braced(cell):
        return ";".join(places)
    if re.match(r"1[.)] ?[^;,|>\n]+ 2[.)] ?\D", cell[:2000]):
        return re.sub(r" (?=[0-9]{1,2}[.)] ?\D)", ";", cell)
    if not (cell.startswith("[") and cell.endswith("]")) or "[" in cell[1:]:
        return cell
    return re.sub(r"""(?:^|(?<=,))\s*(['"])(.*?)\1\s*(?=,|$)""", r"\2", cell[1:-1][:100_000])


def _unlabelled(cell: str) -> Iterator[str]:
    """The names that may stand in `1. Kiln`, `Kiln (2 seats)`, `Kiln:2`, `07` or `P7 - Kiln`."""
    if is_ordinal(cell):
        return
    if numbered := NUMBERING.match(cell):
        yield cell[numbered.end() :]
    if cell.endswith(")") and " (" in cell:
        yield cell.rpartition(" (")[0]
    if before_a_digit := re.fullmatch(r"([0-9]{1,3})[.)] ([0-9].*)", cell):  # `4. 3D printing`
        yield from before_a_digit.groups()
    if re.fullmatch(r"0+[1-9][0-9]*", cell):
        yield cell.lstrip("0")
    if marked := re.fullmatch(r"(.+?): ?(?:[0-9]{1,3}|[A-Z])", cell):
        yield marked[1]
    coded = re.fullmatch(r"([\w.-]*[0-9]\w*|\w+ [0-9]+)(?: [-–]|:|\.|\)) (\D.*)", cell)
    # A second code would make the cell a list of such labels.
    if coded and not re.search(r"[;,|>\n]\s*[\w.-]*[0-9]", coded[2]):
        yield from coded.groups()
