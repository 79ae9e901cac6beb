"""Which jobs of a line should share a stop, and how often the line should stop."""
