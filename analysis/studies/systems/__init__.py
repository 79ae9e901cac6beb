"""Systems with redundancy: reading their description, solving them, and saying what was found."""
