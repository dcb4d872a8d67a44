"""A round as one visit finds it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from floormatch.errors import InputError
from floormatch.files.markets.rewriting import loses_comments
from floormatch.show.sentences.words import Words
from floormatch.web.pages.rendering import rendered
from floormatch.web.round.folder import MARKET, NOTES, STEPS, Folder
from floormatch.web.round.market_file import MarketFile, market_file
from floormatch.web.round.notes import Notes, notes_in
from floormatch.web.round.published import Published, published_in
from floormatch.web.visit import Files, Shown, Visit


class Round:
    """The folder's files, each read when it is first needed, and the visit that needs them."""

    def __init__(self, visit: Visit, tell_progress: Callable[[str], None]) -> None:
        self.visit = visit
        self.folder = Folder(visit.folder)
        self.tell_progress = tell_progress
        self.words = Words()
        """The round's own words, once its market or its tables have been read."""
        self.name: str | None = None

    @cached_property
    def notes(self) -> Notes:
        return notes_in(self.folder.read(NOTES))

    @cached_property
    def file(self) -> MarketFile:
        """The market file. Raises InputError if there is none, or if it isn't sound."""
        content = self.folder.read(MARKET)
        if content is None:
            raise InputError("This round has no rules yet. Begin with its files, and check them.")
        self.tell_progress("Reading the round")
        file = market_file(content, self.notes.time_limit)
        self.words, self.name = file.words, file.market.name
        return file

    def published(self, number: int) -> Published:
        """The published result with this number."""
        return published_in(self.folder, number, self.notes.time_limit)

    @cached_property
    def latest(self) -> Published | None:
        """The result that was published last, if any."""
        numbers = self.folder.published()
        return self.published(numbers[-1]) if numbers else None

    @property
    def current(self) -> Published | None:
        """The latest result, unless the market has changed since it was published."""
        latest = self.latest
        return latest if latest and latest.market_content == self.file.content else None

    def replacing_market(self, content: bytes, *, keep_old: bool) -> Files:
        """The files to write for a new market, with a copy of the old one if that is to be kept."""
        old = self.folder.read(MARKET)
        if keep_old and old and old != content:
            return {self.folder.name_for_old_market(): old, MARKET: content}
        return {MARKET: content}

    def amending_market(self, edited: MarketFile) -> Files:
        """The files to write for an edited market. The old one is kept if a comment is lost."""
        keep_old = loses_comments(self.file.text, edited.text)
        return self.replacing_market(edited.content, keep_old=keep_old)

    def open_steps(self) -> list[str]:
        """The steps that have something to show."""
        has_market = self.folder.has(MARKET)
        is_open = {
            "files": True,
            "check": any(name == "doctors" for name, _ in self.notes.settings),
            "changes": has_market and bool(self.folder.published()),
        }
        return [step for step in STEPS if is_open.get(step, has_market)]

    def page(self, template: str, status: int = 200, **context: Any) -> Shown:
        """The template as a page of the step that is being visited."""
        html = rendered(
            template,
            self.words,
            visit=self.visit,
            step=self.visit.route.partition("/")[0],
            steps=STEPS,
            open_steps=self.open_steps(),
            tables_changed=self.notes.settings != self.notes.imported_with,
            round_name=self.name or self.folder.path.name,
            **context,
        )
        return Shown(html, status)
