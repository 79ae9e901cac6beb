"""Systems with redundancy: their results, and the builder."""
