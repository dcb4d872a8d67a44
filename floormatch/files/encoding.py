"""Bytes to text: what the file marks is followed, and a doubtful code page is never guessed."""

import codecs
import re
from itertools import islice

from floormatch.errors import AmbiguousError, InputError, quote
from floormatch.messages import Message, Setting, Warn

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257")
_COMMON_PAGES = (
    *_LATIN_PAGES,
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "big5",
    "cp949",
    "cp874",
    "mac_roman",
    "cp850",
    "koi8_r",
)
_ENCODING = Setting("encoding")
_ACCENTED_WORD = rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*"


def decode(data: bytes, name: str, encoding: str | None, warn: Warn) -> str:
    """The file's text, without a byte order mark.

    A mark decides the encoding; then valid UTF-8 beyond ASCII; then the given `encoding`. Failing
    those, a legacy code page is read only if it is beyond doubt, and otherwise asked for.
    """
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if encoding and not marked and _is_utf8_beyond_ascii(data):
        if encoding.lower().replace("_", "-") not in ("utf-8", "utf8", "utf-8-sig"):
            warn(Message(f"{name} is UTF-8, so ", _ENCODING, f" {encoding} was not applied to it."))
        encoding = None
    codec = marked or encoding or _unmarked_utf16(data) or "utf-8"
    try:
        text = data.decode(codec)
        if encoding:
            text.encode()  # some codecs give halves of characters
    except LookupError:
        raise InputError(
            Message(_ENCODING, f": {quote(codec)} is unknown. Try cp1252 or utf-8.")
        ) from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = data.count(b"\n", 0, start) + 1
        if marked or encoding or codec != "utf-8":
            mend = Message("Save the file again as UTF-8, or give its true ", _ENCODING, ".")
            raise InputError(f"{name}:{line}: this is not valid {codec}. " + mend) from None
        text = _legacy(data, name, line, warn)
    if not marked and (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"{name}:{line}: this is not a text file. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _is_utf8_beyond_ascii(data: bytes) -> bool:
    if data.isascii() or b"\0" in data:
        return False
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _unmarked_utf16(data: bytes) -> str | None:
    """The UTF-16 codec that the zero bytes point to, if many fall on odd or on even places."""
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if (
        len(data) % 2
        or max(even, odd) * 10 <= min(len(data), 4000)
        or min(even, odd) * 4 > even + odd
    ):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes, name: str, line: int, warn: Warn) -> str:
    """The text, if its accented words read alike in the Latin Windows code pages; else ask."""
    words = list(dict.fromkeys(word[0] for word in re.finditer(_ACCENTED_WORD, data)))
    if all(map(_looks_latin, words)):
        readings = {b" ".join(words).decode(page, "replace") for page in _LATIN_PAGES}
        if len(readings) == 1 and not any(map(_is_utf8_beyond_ascii, words)):
            example = quote(words[0].decode("cp1252"))
            warn(
                f"{name} is not UTF-8. It was read as cp1252 (Windows-1252), which gives {example}."
            )
            return data.decode("cp1252")
    from charset_normalizer import from_bytes

    # The second byte of an East Asian character may look like a bracket, or a digit.
    runs = (run[0] for run in re.finditer(rb"[0-9@-\xff]+", data) if not run[0].isascii())
    whole = list(dict.fromkeys(islice(runs, 50_000)))
    sample = b" ".join(whole[:5000])
    likely = [match.encoding for match in from_bytes(sample, cp_isolation=list(_COMMON_PAGES))]
    shown = b" ".join(whole[:4])
    examples: dict[str, str] = {}
    for page in (*_LATIN_PAGES, *likely) if _looks_latin(words[0]) else (*likely, *_COMMON_PAGES):
        if "\ufffd" not in sample.decode(page, "replace") or page in likely:
            examples.setdefault(shown.decode(page, "replace"), page)
    samples = {page: f"reads {quote(text)}" for text, page in list(examples.items())[:4]}
    options = [
        Message(Setting("encoding", page), f" {reading}") for page, reading in samples.items()
    ]
    raise AmbiguousError(
        f"{name}:{line}",
        "this is not UTF-8, and its code page can't be told for sure.",
        "Save it as UTF-8, or name the code page: " + Message.joined("; ", options) + ".",
        samples,
    )


def _looks_latin(word: bytes) -> bool:
    """Whether the word has plain letters, and its other bytes could be accented letters."""
    return bool(re.search(rb"[A-Za-z]", word)) and not re.search(
        rb"[\x80-\xbf]|[\xc0-\xff]{3}|[a-z][\xc0-\xde]", word
    )
