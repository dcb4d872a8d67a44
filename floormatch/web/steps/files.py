"""Step 1: the responses, the further tables, a market file, or an example."""

import re
from collections.abc import Iterator
from importlib.resources import files as package_files
from itertools import count
from pathlib import PurePosixPath
from unicodedata import normalize

from floormatch.errors import InputError, quote
from floormatch.files import limits
from floormatch.files.markets.reader import market_of
from floormatch.files.markets.rewriting import rewritten
from floormatch.files.source import Source
from floormatch.files.tables.reader import TABLE_ENDINGS
from floormatch.importing.dialogue.settings import TABLES
from floormatch.messages import Setting
from floormatch.web.round.folder import MARKET, UPLOADS
from floormatch.web.round.market_file import market_document
from floormatch.web.round.notes import Notes
from floormatch.web.round.round import Round
from floormatch.web.steps.attempt import import_command
from floormatch.web.visit import Saving, Shown, Upload, out_of_date

_MARKET_ENDINGS = (".yaml", ".yml", ".json")
_EXAMPLE = {"doctors": "club-choices.csv", "hospitals": "clubs.csv"}
_LONGEST_STEM = 50
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def show(round_: Round) -> Shown:
    request = round_.notes.request()
    return round_.page(
        "files.html",
        tables=TABLES,
        given={table: PurePosixPath(file.path).name for table, file in request.files.items()},
        has_market=round_.folder.has(MARKET),
        commands=[import_command(request)] if request.doctors else [],
    )


def add(round_: Round) -> Saving:
    """Save a table that was chosen, dropped or pasted, or open a market file."""
    uploads = [*round_.visit.uploads, *_pasted(round_)]
    if len(uploads) != 1:
        raise InputError("Choose one file, or paste a table, and then press the button again.")
    (upload,) = uploads
    if not upload.content.strip():
        raise InputError(f"{quote(upload.name)} is empty. Check that it is the right file.")
    if len(upload.content) > limits.TABLE_BYTES:
        most = limits.TABLE_BYTES // 2**20
        raise InputError(f"{quote(upload.name)} is larger than the limit of {most} MB.")
    if upload.control == "market" or upload.name.lower().endswith(_MARKET_ENDINGS):
        round_.tell_progress("Reading the file")
        return _opened(round_, _as_yaml(upload))
    if upload.control not in TABLES:
        raise out_of_date()
    return _with_tables(round_, [upload], _settings_beside(round_, upload), "/files")


def remove(round_: Round) -> Saving:
    """Leave a table out of the import. Its file stays among the uploads."""
    settings = _settings_without(round_, round_.visit.text("table"))
    return Saving("/files", round_.notes.with_settings(settings).as_file())


def start_example(round_: Round) -> Saving:
    """Begin with made-up tables, or with the market that `init` writes."""
    if round_.visit.text("example") == "market":
        starter = package_files("floormatch.files.markets") / "starter.yaml"
        return _opened(round_, starter.read_bytes())
    uploads = list(map(_example_table, _EXAMPLE))
    settings = [Setting("name", "Autumn clubs"), Setting("words", "doctor=pupil,hospital=club")]
    return _with_tables(round_, uploads, [*settings, Setting("priority", "lottery")], "/check")


def _pasted(round_: Round) -> Iterator[Upload]:
    if (text := round_.visit.text("pasted")).strip():
        ending = ".tsv" if "\t" in text else ".csv"  # a spreadsheet copies its cells with tabs
        content = text.encode(errors="replace")
        yield Upload(round_.visit.text("table") or "doctors", f"pasted{ending}", content)


def _as_yaml(upload: Upload) -> bytes:
    """The bytes of a market file, converted if they are JSON. A fault names the user's own file."""
    source = Source(upload.name, upload.content, warn=lambda _: None)
    document = market_document(source)
    market_of(document)
    return rewritten("", {}, document.data).encode() if source.ending == ".json" else source.data


def _opened(round_: Round, content: bytes) -> Saving:
    """Make the content the round's market. The old market is kept."""
    notes = Notes(time_limit=round_.notes.time_limit)
    return Saving("/rules", {**round_.replacing_market(content, keep_old=True), **notes.as_file()})


def _settings_beside(round_: Round, upload: Upload) -> list[Setting]:
    """The settings that stay when a table is added. A corrected file keeps its columns' roles."""
    request = round_.notes.request()
    old = request.files.get(upload.control)
    if old and upload.control == "doctors" and _is_example(round_.folder.read(old.path)):
        return []  # her own round begins
    if old and old.path.endswith(PurePosixPath(upload.name).suffix.lower()):
        return request.settings()
    return _settings_without(round_, upload.control)


def _is_example(content: bytes | None) -> bool:
    return content == _example_table("doctors").content


def _example_table(table: str) -> Upload:
    name = _EXAMPLE[table]
    return Upload(table, name, (package_files("floormatch.web") / "examples" / name).read_bytes())


def _settings_without(round_: Round, table: str) -> list[Setting]:
    """The import's settings, less the table and those that say where in its file it lies."""

    def concerns_table(setting: Setting) -> bool:
        by_position = re.search(rf"(^|=){table}[=:]", str(setting.value))
        return setting.name in (table, f"{table}_sheet") or bool(by_position)

    return [one for one in round_.notes.request().settings() if not concerns_table(one)]


def _with_tables(
    round_: Round, uploads: list[Upload], settings: list[Setting], then: str
) -> Saving:
    paths = [_path_for(round_, upload) for upload in uploads]
    pairs = list(zip(paths, uploads, strict=True))
    tables = [Setting(upload.control, path) for path, upload in pairs]
    notes = round_.notes.with_settings([*settings, *tables])
    return Saving(then, {**{path: upload.content for path, upload in pairs}, **notes.as_file()})


def _path_for(round_: Round, upload: Upload) -> str:
    """A path among the uploads, made of the harmless part of the file's name, and free for it."""
    name = PurePosixPath(normalize("NFC", upload.name).replace("\\", "/"))
    ending = name.suffix.lower() if name.suffix.lower() in TABLE_ENDINGS else ".txt"
    stem = re.sub(r"\W+", "-", name.stem)[:_LONGEST_STEM].strip("-")
    if not stem or _RESERVED_ON_WINDOWS.fullmatch(stem):
        stem = "table"
    paths = (f"{UPLOADS}/{stem}{f'-{n}' if n > 1 else ''}{ending}" for n in count(1))
    return next(path for path in paths if round_.folder.read(path) in (None, upload.content))
