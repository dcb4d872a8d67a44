"""How a table of preferences is to be read, and why."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.questions import Question
from floormatch.importing.tables.column import Column
from floormatch.importing.wording.cells import figure, value_of
from floormatch.importing.wording.names import Known
from floormatch.messages import Text

_AFTER_ALL_FIGURES = 1e300


@dataclass(frozen=True)
class Side:
    """Whose lists a table holds, and of whom."""

    table: str
    """`doctors`, `rankings` or `eligibility`, as the names of its settings begin."""
    owner: str
    """What each list belongs to, such as `doctor`."""
    target: str
    """What the lists hold, such as `hospital`."""
    owners: Known | None
    targets: Known | None
    """None where no other table names them."""

    @property
    def layout_setting(self) -> str:
        """The name of the setting that states this table's layout."""
        return f"{self.table}_layout"


@dataclass
class Evidence:
    """What was noticed on the way to a reading. The job gets it only if that reading is chosen."""

    grounds: list[str] = field(default_factory=list)
    """What speaks for a reading."""
    doubts: list[Text] = field(default_factory=list)
    """What leaves it likely but not sure."""
    questions: list[Question] = field(default_factory=list)
    """What speaks against it."""


@dataclass(frozen=True)
class Scale:
    """What the cells of a matrix mean."""

    direction: str = "ranks"
    unlisted: frozenset[str] = frozenset()
    """The values that mean "not this one", as `value_of` gives them."""
    words: tuple[str, ...] = ()
    """Values in words, best first. They follow any figures."""

    def key(self, cell: str) -> tuple[float, int] | None:
        """Where the cell stands, the lowest first; None if it is no value of this scale."""
        if (value := value_of(cell)) in self.words:
            return _AFTER_ALL_FIGURES, self.words.index(value)
        if (found := figure(cell)) is None:
            return None
        return (-found if self.direction == "scores" else found), 0


@dataclass(frozen=True)
class Reading:
    """All that is needed to read a table of lists mechanically."""

    layout: str
    names: list[Column]
    """The columns that, joined, name each row. With none, a row is named by its number."""
    columns: list[Column]
    """Those that hold the preferences; choices are in their order."""
    targets: Known
    subjects: dict[Column, str] = field(default_factory=dict)
    """For a matrix: whom each column stands for."""
    wording: str = ""
    """What the headers say beside that, such as a form's question."""
    periods: dict[str, list[Column]] = field(default_factory=dict)
    """For a series of choices in each period: its columns, the best first."""
    figure: Column | None = None
    """For pairs: the rank or score."""
    separator: str = ";"
    """For a list in one cell."""
    tied: bool = False
    """Whether all that a doctor names is one tie, as ticks are."""
    scale: Scale = Scale()
    evidence: Evidence = field(default_factory=Evidence)

    @property
    def has_figures(self) -> bool:
        """Whether figures or words give the order, rather than the places of the cells."""
        return self.layout in ("matrix", "transposed") or self.figure is not None

    @property
    def targets_of_rows(self) -> list[str]:
        """For a transposed matrix: each row's target, by its place if no column names it."""
        return self.names[0].cells if self.names else list(self.targets)

    def figure_cells(self) -> Iterator[list[str]]:
        """Each owner's figures as they are written."""
        if self.layout == "matrix":
            yield from map(list, zip(*(column.cells for column in self.columns), strict=True))
        elif self.layout == "transposed":
            yield from (column.cells for column in self.columns)
        elif self.figure:
            by_owner: dict[tuple[str, ...], list[str]] = {}
            for cell, *name in zip(self.figure.cells, *(c.cells for c in self.names), strict=True):
                by_owner.setdefault(tuple(map(folded, name)), []).append(cell)
            yield from by_owner.values()


_LAYOUTS = {
    "choices": "a column for each choice",
    "periods": "a series of choices for each period",
    "matrix": "a row for each {owner} and a column for each {target}",
    "transposed": "a column for each {owner} and a row for each {target}",
    "pairs": "a row for each pair",
    "list": "a list in one cell",
    "columns": "a column for each {owner}, with the choices running down",
}


def layout_in_words(layout: str, owner: str, target: str) -> str:
    """What a layout is, with these words for the two sides."""
    return _LAYOUTS[layout].format(owner=owner, target=target)
