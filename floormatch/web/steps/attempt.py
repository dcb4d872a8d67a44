"""An attempt to import a round's tables, as far as it got."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from floormatch.answers.imports import Import, import_answer
from floormatch.errors import InputError
from floormatch.files.documents.dump import as_yaml
from floormatch.files.tables.grid import Table
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import OpenQuestionsError, Question
from floormatch.importing.dialogue.request import Request
from floormatch.importing.dialogue.settings import CHOICES
from floormatch.importing.dialogue.uses import TableUse
from floormatch.importing.importer import Imported, Importer
from floormatch.importing.tables.loading import Loader
from floormatch.messages import Message, Setting, Text, as_flag
from floormatch.show.sentences.words import Noun, Words
from floormatch.web.pages.controls import as_control, from_the_import
from floormatch.web.round.folder import MARKET
from floormatch.web.round.round import Round


@dataclass(frozen=True)
class Doubt:
    """A doubt in words, and the settings that would mend it, if any would."""

    text: str
    settings: Sequence[Setting] = ()

    @property
    def digest(self) -> str:
        """What stands for the doubt among those that have been looked at."""
        return digest_of(self.text.encode(errors="replace"))


@dataclass(frozen=True)
class Attempt:
    """The tables, and either what is still open about them or the market that they make."""

    words: Words
    tables: dict[str, Table] = field(default_factory=dict)
    uses: Sequence[TableUse] = ()
    questions: Sequence[Question] = ()
    faults: Text = ""
    answer: Import | None = None
    """The read-back: if questions are open, as it would be after the likeliest replies."""
    doubts: Sequence[Doubt] = ()
    market: bytes | None = None
    """The market file, once nothing is open."""


def digest_of(content: bytes) -> str:
    """A short digest of the bytes."""
    return hashlib.sha256(content).hexdigest()[:16]


def import_command(request: Request) -> str:
    """The command that makes this request."""
    return " ".join(["floormatch import", *map(as_flag, request.settings()), "-o", MARKET])


def attempt_in(round_: Round) -> Attempt:
    """The attempt with the round's present tables and settings."""
    request = round_.notes.request()
    if not request.doctors:
        raise InputError("There are no responses to check. Add them in the first step.")
    round_.tell_progress("Reading the tables")
    attempt = _attempt(round_.folder.path, round_.folder.uploads_stamp(), request)
    round_.words, round_.name = attempt.words, request.name
    return attempt


@lru_cache(maxsize=1)
def _readers(folder: Path, uploads_stamp: str) -> tuple[Importer, Loader]:
    """An importer, and a loader for the grids. Both remember files until the uploads change."""
    return Importer(Request()), Loader({})


@lru_cache(maxsize=2)
def _attempt(folder: Path, uploads_stamp: str, request: Request) -> Attempt:
    importer, loader = _readers(folder, uploads_stamp)
    nouns: dict[str, Any] = {term: Noun(*forms) for term, forms in request.nouns.items()}
    attempt = Attempt(Words(**nouns), _tables(loader, request))
    importer.request = request
    try:
        imported = importer.attempt()
    except OpenQuestionsError as error:
        attempt = _foreseen(attempt, importer, error)
        faults = InputError(*error.faults).message if error.faults else ""
        return replace(attempt, uses=error.tables, questions=error.questions, faults=faults)
    except InputError as error:
        return replace(attempt, faults=error.message)
    attempt = _read_back(attempt, imported)
    return replace(
        attempt,
        uses=imported.job.tables,
        doubts=_doubts(imported, attempt.words),
        market=as_yaml(imported.data).encode(),
    )


def _tables(loader: Loader, request: Request) -> dict[str, Table]:
    """Each table as it stands in its file. The importer itself tells why one can't be read."""
    tables: dict[str, Table] = {}
    for table in request.files:
        others = [Setting(other, None) for other in request.files if other != table]
        with suppress(InputError):
            tables |= loader.tables(Job(request.with_settings(others)))
    return tables


def _foreseen(attempt: Attempt, importer: Importer, error: OpenQuestionsError) -> Attempt:
    """The attempt with the read-back that the likeliest replies would give, if they give one."""
    if error.has_likely_replies:
        with suppress(InputError):
            importer.request = importer.request_if_likeliest(error.questions)
            return _read_back(attempt, importer.attempt())
    return attempt


def _read_back(attempt: Attempt, imported: Imported) -> Attempt:
    words = Words.of(imported.market)
    answer = import_answer(imported, MARKET, lambda setting: as_control(setting, words))
    return replace(attempt, words=words, answer=answer)


def _doubts(imported: Imported, words: Words) -> list[Doubt]:
    mends = {
        from_the_import(f"{doubt.cause} " + doubt.mend, words): doubt.settings
        for doubt in imported.job.judged
    }
    doubts = {from_the_import(doubt, words): doubt for doubt in imported.job.doubts}
    return [
        Doubt(text, mends.get(text) or _other_reading(doubt, imported.job.request))
        for text, doubt in doubts.items()
    ]


def _other_reading(doubt: Message, request: Request) -> Sequence[Setting]:
    """The setting that a doubt proposes, if it names just one with a value from a menu."""
    named = (part for part in doubt.parts if isinstance(part, Setting))
    given = request.settings()
    proposed = [one for one in named if one.value in CHOICES.get(one.name, ()) and one not in given]
    return proposed if len(proposed) == 1 else ()
