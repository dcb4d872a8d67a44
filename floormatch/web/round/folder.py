"""The folder, which is the only state of a round.

- `uploads/` holds the files as they were given.
- `market.yaml` is the market.
- `results/1/`, `results/2/` and so on each hold a published result, and the market as it was then.
- `round.json` holds what the page has been told and no other file has room for.
"""

import hashlib
import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from floormatch.errors import InputError
from floormatch.files.output import unwritable, write_all, write_atomically
from floormatch.web.visit import Files

STEPS = ("files", "check", "rules", "result", "publish", "changes")
MARKET, NOTES, UPLOADS, RESULTS = "market.yaml", "round.json", "uploads", "results"
_LAST_STEP = ".last-step"


class Folder:
    """A round's folder. Every name that it is given comes from the program, not the browser."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def read(self, name: str) -> bytes | None:
        """The file's bytes, or None if there is no such file."""
        try:
            return (self.path / name).read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"{name}: can't be read ({error.strerror}). Check the file.") from None

    def has(self, name: str) -> bool:
        """Whether there is such a file."""
        return (self.path / name).exists()

    def published(self) -> list[int]:
        """The numbers of the published results, rising."""
        names = (entry.name for entry in (self.path / RESULTS).glob("*/"))
        return sorted(int(name) for name in names if name.isdecimal() and name == str(int(name)))

    def uploads_stamp(self) -> str:
        """Text that changes whenever an upload does."""
        with suppress(OSError):
            files = [(file.name, file.stat()) for file in sorted((self.path / UPLOADS).iterdir())]
            return repr([(name, status.st_size, status.st_mtime_ns) for name, status in files])
        return ""

    def stamp(self) -> str:
        """A digest that changes whenever anything that a page shows may have."""
        digest = hashlib.sha256(f"{self.uploads_stamp()}{self.published()}".encode())
        for name in (MARKET, NOTES):
            digest.update(hashlib.sha256(self.read(name) or b"").digest())
        return digest.hexdigest()[:24]

    def old_markets(self) -> list[str]:
        """The names of the earlier market files that were kept."""
        return sorted(file.name for file in self.path.glob("market.old*.yaml"))

    def name_for_old_market(self) -> str:
        """The first free name of `market.old.yaml`, `market.old-2.yaml` and so on."""
        names = (f"market.old{f'-{number}' if number > 1 else ''}.yaml" for number in count(1))
        return next(name for name in names if not self.has(name))

    def last_step(self) -> str:
        """The step that was last shown; or for a folder never opened, the first that is useful."""
        step = (self.read(_LAST_STEP) or b"").decode(errors="replace").strip()
        if step in STEPS:
            return step
        return "rules" if self.has(MARKET) else "files"

    def remember_step(self, step: str) -> None:
        """Note the step at which to reopen. A failure is no reason to withhold the page."""
        with suppress(InputError):
            if step != self.last_step():
                write_atomically(self.path / _LAST_STEP, step + "\n")

    def save(self, files: Files, result: Files) -> None:
        """Write the files, all or none, and then publish the result under the next number.

        The result is drafted first, so that only a rename is left to fail. A rename can't replace
        a folder that holds anything, so no published result is ever overwritten.
        """
        draft = self.path / RESULTS / f".draft-{os.urandom(6).hex()}"
        try:
            _write_within(draft, result)
            _write_within(self.path, files)
            if result:
                draft.rename(draft.with_name(str(max(self.published(), default=0) + 1)))
        except OSError as error:
            raise unwritable(self.path, error) from None
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def _write_within(folder: Path, files: Files) -> None:
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
    write_all({folder / name: content for name, content in files.items()})
