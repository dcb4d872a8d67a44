"""Text that is not Unicode: read where its code page is beyond doubt, and otherwise asked about."""

import re
from itertools import islice

from floormatch.errors import AmbiguousError, InputError, quote
from floormatch.messages import Message, Setting, Warn

_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257")
"""The Western, Central European, Turkish and Baltic code pages of Windows."""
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
_ACCENTED_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_WORD_IN_ANY_SCRIPT = re.compile(rb"[0-9@-\xff]+")
"""The second byte of an East Asian character may look like a bracket, or a digit."""
_UNLIKE_LATIN = re.compile(rb"[\x80-\xbf]|[\xc0-\xff]{3}|[a-z][\xc0-\xde]")
"""In cp1252: a sign, three accented letters in a row, or a capital after a small letter."""
_REPLACEMENT = "\ufffd"
"""What decoding gives for a byte that the code page doesn't have."""
_MOST_READINGS = 4


def is_utf8_beyond_ascii(data: bytes) -> bool:
    """Whether the bytes are UTF-8 text that isn't all ASCII, which rarely happens by chance."""
    if data.isascii() or b"\0" in data:
        return False
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def legacy_text(data: bytes, name: str, line: int, warn: Warn) -> str:
    """The text as cp1252, if the Latin code pages all agree on it. Else raises `AmbiguousError`.

    `line` is the first that is not UTF-8.
    """
    words = list(dict.fromkeys(word[0] for word in _ACCENTED_WORD.finditer(data)))
    if _read_alike(words):
        example = quote(words[0].decode("cp1252"))
        warn(f"{name} is not UTF-8. It was read as cp1252 (Windows-1252), which gives {example}.")
        return data.decode("cp1252")
    readings = _sample_readings(data, latin_first=_looks_latin(words[0]))
    if not readings:
        raise InputError(
            f"{name}:{line}: this is not UTF-8, and no common code page can read it. "
            "Save it as UTF-8."
        )
    options = [Message(Setting("encoding", page), f" {text}") for page, text in readings.items()]
    raise AmbiguousError(
        f"{name}:{line}",
        "this is not UTF-8, and its code page can't be told for sure.",
        "Save it as UTF-8, or name the code page: " + Message.joined("; ", options) + ".",
        readings,
    )


def _read_alike(words: list[bytes]) -> bool:
    """Whether the words are Latin, the same in each Latin code page, and none of them UTF-8."""
    if not all(map(_looks_latin, words)) or any(map(is_utf8_beyond_ascii, words)):
        return False
    return len({b" ".join(words).decode(page, "replace") for page in _LATIN_PAGES}) == 1


def _looks_latin(word: bytes) -> bool:
    """Whether the word has plain letters, and its other bytes could be accented letters."""
    return bool(re.search(rb"[A-Za-z]", word)) and not _UNLIKE_LATIN.search(word)


def _sample_readings(data: bytes, latin_first: bool) -> dict[str, str]:
    """A few code pages that differ on the file's first words, the likeliest first, with samples."""
    from charset_normalizer import from_bytes

    found = (word[0] for word in _WORD_IN_ANY_SCRIPT.finditer(data) if not word[0].isascii())
    words = list(dict.fromkeys(islice(found, 50_000)))
    tested, shown = b" ".join(words[:5000]), b" ".join(words[:4])
    likely = [match.encoding for match in from_bytes(tested, cp_isolation=list(_COMMON_PAGES))]
    pages = (*_LATIN_PAGES, *likely) if latin_first else (*likely, *_COMMON_PAGES)
    first_page_to_give: dict[str, str] = {}
    for page in pages:
        if page in likely or _REPLACEMENT not in tested.decode(page, "replace"):
            first_page_to_give.setdefault(shown.decode(page, "replace"), page)
    offered = islice(first_page_to_give.items(), _MOST_READINGS)
    return {page: f"reads {quote(text)}" for text, page in offered}
