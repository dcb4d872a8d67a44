"""Warnings and remedies as data, so that each way in can spell them in its own manner.

A remedy often names a setting. The command line calls one `--time-limit` and the library calls it
`time_limit`, so the layers below them put a `Setting` in a `Message` and leave the spelling open.
A phrase that names a command or a key of the market file is `technical`. It carries another wording
for someone who works with controls, and types neither.
"""

import shlex
from collections.abc import Callable, Iterable
from typing import NamedTuple


class Setting(NamedTuple):
    """Something that a user can set, by its name in the library, and perhaps a value for it."""

    name: str
    value: object = None


Spelling = Callable[[Setting], str]


def as_flag(setting: Setting) -> str:
    """The setting as it is typed in a shell: `--time-limit 5`."""
    flag = "--" + setting.name.replace("_", "-")
    if setting.value is None or setting.value is True:
        return flag
    return f"{flag} {shlex.quote(str(setting.value))}"


def as_argument(setting: Setting) -> str:
    """The setting as it is passed to the library: `time_limit=5`."""
    if setting.value is None:
        return f"`{setting.name}`"
    return f"{setting.name}={setting.value!r}"


class Technical(NamedTuple):
    """A phrase in two wordings. Make one with `technical`."""

    usually: "Message"
    plainly: "Message"


class Message:
    """Text for a person, with the settings that it names kept apart.

    Build one from parts, or with `+`. An f-string would fix the spelling, so don't put one in it.
    """

    def __init__(self, *parts: "str | Setting | Technical | Message") -> None:
        flat: list[str | Setting | Technical] = []
        for part in parts:
            if isinstance(part, Message):
                flat.extend(part.parts)
            else:
                flat.append(part)
        self.parts: tuple[str | Setting | Technical, ...] = tuple(flat)

    @classmethod
    def joined(cls, separator: str, items: Iterable["str | Setting | Message"]) -> "Message":
        """The items with the separator between them, as `str.join` gives for text."""
        parts: list[str | Setting | Message] = []
        for item in items:
            parts += [separator, item] if parts else [item]
        return cls(*parts)

    def spelt(self, spelling: Spelling) -> str:
        """The whole text, with each setting in this spelling."""
        return "".join(_spelt_part(part, spelling) for part in self.parts)

    def __str__(self) -> str:
        return self.spelt(as_argument)

    def __repr__(self) -> str:
        return f"Message{self.parts!r}"

    def __add__(self, other: "str | Setting | Message") -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and str(other) == str(self)

    def __hash__(self) -> int:
        return hash(str(self))


Text = str | Message
"""Plain text will do wherever no setting is named."""

Warn = Callable[[Text], None]
"""Where warnings go. Whoever asks for some work passes one, and prints or keeps what it gets."""


def technical(usually: Text, plainly: Text = "") -> Message:
    """A phrase that names a command or a key, with what to say instead where none is typed."""
    return Message(Technical(Message(usually), Message(plainly)))


def plain(text: Text) -> Message:
    """The text with each `technical` phrase in its plain wording. Its settings stay unspelt."""
    parts = Message(text).parts
    return Message(*(part.plainly if isinstance(part, Technical) else part for part in parts))


def _spelt_part(part: str | Setting | Technical, spelling: Spelling) -> str:
    if isinstance(part, Technical):
        return part.usually.spelt(spelling)
    return part if isinstance(part, str) else spelling(part)


def spelt(text: Text, spelling: Spelling) -> str:
    """The text, with any settings in this spelling."""
    return text if isinstance(text, str) else text.spelt(spelling)
