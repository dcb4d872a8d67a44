"""Bytes to text: what the file marks is followed, and a doubtful code page is never guessed."""

import codecs

from floormatch.errors import InputError, quote
from floormatch.files.code_pages import is_utf8_beyond_ascii, legacy_text
from floormatch.messages import Message, Setting, Warn

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
"""The byte order marks. UTF-32's come first, since one of them starts like one of UTF-16's."""
_ENCODING = Setting("encoding")
_END_OF_FILE = "\x1a"
"""The mark with which programs for MS-DOS end a text."""
_SAMPLE_BYTES = 4000


def decode(data: bytes, name: str, encoding: str | None, warn: Warn) -> str:
    """The file's text, without a byte order mark.

    A mark decides the encoding; then valid UTF-8 beyond ASCII; then the given `encoding`. Failing
    those, a legacy code page is read only if it is beyond doubt, and otherwise asked for.
    """
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if codec := marked or _applicable(encoding, data, name, warn) or _unmarked_utf16(data):
        text = _decoded_as(codec, data, name, is_given=codec == encoding)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            text = legacy_text(data, name, _line_at(data, error.start), warn)
    if not marked and (zero := text.find("\0")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise InputError(f"{name}:{line}: this is not a text file. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip(_END_OF_FILE)


def _applicable(encoding: str | None, data: bytes, name: str, warn: Warn) -> str | None:
    """The given encoding, unless the file is plainly UTF-8. One setting serves several files."""
    if not encoding or not is_utf8_beyond_ascii(data):
        return encoding
    if encoding.lower().replace("_", "-") not in ("utf-8", "utf8", "utf-8-sig"):
        warn(Message(f"{name} is UTF-8, so ", _ENCODING, f" {encoding} was not applied to it."))
    return None


def _decoded_as(codec: str, data: bytes, name: str, is_given: bool) -> str:
    """The text in this codec, which the file marks or a user has given."""
    try:
        text = data.decode(codec)
        if is_given:  # a few codecs can give half of a character, which then can't be encoded
            text.encode()
    except LookupError:
        raise InputError(
            Message(_ENCODING, f": {quote(codec)} is unknown. Try cp1252 or utf-8.")
        ) from None
    except UnicodeError as error:
        line = _line_at(data, getattr(error, "start", 0))
        mend = Message("Save the file again as UTF-8, or give its true ", _ENCODING, ".")
        raise InputError(f"{name}:{line}: this is not valid {codec}. " + mend) from None
    return text


def _line_at(data: bytes, position: int) -> int:
    """The number of the line that holds this byte."""
    return data.count(b"\n", 0, position) + 1


def _unmarked_utf16(data: bytes) -> str | None:
    """The UTF-16 codec that the zero bytes point to, or None if they point to neither.

    In UTF-16 one byte of each ASCII character is zero, and always on the same side.
    """
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    are_many = max(even, odd) > len(sample) / 10
    are_on_one_side = min(even, odd) <= (even + odd) / 4
    if len(data) % 2 == 0 and are_many and are_on_one_side:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
