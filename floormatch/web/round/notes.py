"""`round.json`: what the page has been told, and no other file has room for."""

from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError
from floormatch.files.documents.dump import as_json
from floormatch.importing.dialogue.request import Request
from floormatch.messages import Setting
from floormatch.web.round.folder import NOTES
from floormatch.web.visit import Files


class Pending(BaseModel):
    """A change to the market that has been asked for, and not yet accepted."""

    label: str
    edits: list[tuple[str, Any]]
    """Each path with its value, as `what-if` takes them."""


class Notes(BaseModel):
    """The file's contents."""

    settings: list[tuple[str, str | int | bool]] = []
    """The tables and settings of the import."""
    seen: list[str] = []
    """The digests of the doubts that have been looked at."""
    imported: str | None = None
    """The digest of the market file as the last import wrote it."""
    imported_with: list[tuple[str, str | int | bool]] = []
    """The tables and settings of that import."""
    priority: dict[str, Any] = {}
    """The keys of a written priority that another has replaced, so that it can be had back."""
    pending: list[Pending] = []
    move_up: bool = False
    time_limit: int = Field(default=int(DEFAULT_TIME_LIMIT), ge=0)

    def request(self) -> Request:
        """The request of the import. Raises InputError if a setting won't do."""
        try:
            return Request().with_settings(Setting(*pair) for pair in self.settings)
        except (TypeError, AttributeError):
            raise _damaged() from None

    def but(self, **changes: Any) -> "Notes":
        """The notes with these fields changed."""
        return self.model_copy(update=changes)

    def with_settings(self, settings: Iterable[Setting]) -> "Notes":
        """The notes with only these settings for the import. Raises InputError for a bad one."""
        request = Request().with_settings(settings)
        return self.but(settings=[tuple(setting) for setting in request.settings()])

    def as_file(self) -> Files:
        """The file to write."""
        return {NOTES: as_json(self.model_dump())}


def notes_in(content: bytes | None) -> Notes:
    """The notes in the file's bytes, or empty ones if there is no file."""
    try:
        return Notes() if content is None else Notes.model_validate_json(content)
    except ValidationError:
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError(
        f"{NOTES} in this round's folder is damaged. Undo your edit to it, or delete it: "
        "the rules and the published results are in other files."
    )
