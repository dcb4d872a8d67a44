"""What passes between the server and the child process that answers a request."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from floormatch.errors import InputError

_OUT_OF_DATE = "That is no longer on this page. Reload it, and try again."


@dataclass(frozen=True)
class Upload:
    """A file from the browser. Its `name` is only a wish, and is never used as a path."""

    control: str
    name: str
    content: bytes


@dataclass(frozen=True)
class Visit:
    """A request that has passed the guards."""

    folder: Path
    method: str
    route: str
    stamp: str
    """The state of the folder when the request came."""
    fields: Mapping[str, Sequence[str]] = field(default_factory=dict)
    uploads: Sequence[Upload] = ()

    def text(self, name: str) -> str:
        """The field's last value, or nothing. A ticked box comes after its hidden default."""
        return self.fields.get(name, [""])[-1]

    def number(self, name: str, default: int = 0) -> int:
        """The field as a whole number, or the default if it is none."""
        text = self.text(name).strip()
        return int(text) if text.isdecimal() and len(text) < 10 else default

    def index(self, name: str, items: Sequence[object]) -> int:
        """The field as an index into the items. Raises InputError if it is none."""
        index = self.number(name, len(items))
        if index >= len(items):
            raise out_of_date()
        return index


def out_of_date() -> InputError:
    """The error for a field that names something which the page doesn't offer."""
    return InputError(_OUT_OF_DATE)


@dataclass(frozen=True)
class Shown:
    """A page."""

    html: str
    status: int = 200
    has_own_style: bool = False
    """Whether it is a self-contained document, with its style inline and no script."""


@dataclass(frozen=True)
class Download:
    """A file for the browser to save."""

    name: str
    content: bytes


Files = Mapping[str, str | bytes]
"""Contents by their paths within a folder."""


@dataclass(frozen=True)
class Saving:
    """Files for the server to write, unless the folder has changed, and the page to go to then."""

    then: str
    files: Files = field(default_factory=dict)
    result: Files = field(default_factory=dict)
    """The files of a result to publish under the next number."""


Response = Shown | Download | Saving
